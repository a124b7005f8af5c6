"""The runtime's homographs. It has no room for the desktop's model, so it goes by word lists."""

from voicebuilder_core.text.english import lexicon, resources
from voicebuilder_core.text.english.homograph_readings import readings
from voicebuilder_core.text.english.tagger import PARTS

_VERBS = {PARTS.index("infinitive"), PARTS.index("third")}


def homograph_rules() -> dict[str, list[dict[str, str]]]:
    """Each word's readings, the usual one first.

    A reading has the phones to "say". It may name words that come "before", "after" or "near" it,
    and whether it is used "as" a noun or a verb.
    """
    stems = resources.word_list("stress_shifting") | resources.word_list("verbs_in_ate")
    pairs = {
        word: [
            {
                "say": " ".join(lexicon.symbols_of(reading.pronunciation)),
                "as": "noun" if _VERBS.isdisjoint(reading.parts) else "verb",
            }
            for reading in readings(word)
        ]
        for stem in sorted(stems)
        for word in (stem, f"{stem}es" if stem.endswith("s") else f"{stem}s")
    }
    listed: dict[str, list[dict[str, str]]] = resources.table("device_homographs")
    return pairs | listed
