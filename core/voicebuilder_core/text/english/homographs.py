"""Choose among the ways to say one spelling, from the words beside it."""

from collections.abc import Sequence

from voicebuilder_core.text.english import resources
from voicebuilder_core.text.english.resources import word_list
from voicebuilder_core.text.english.syllables import syllabify
from voicebuilder_core.text.sentence import Pronunciation


def choose(
    words: Sequence[str], index: int, known: Sequence[Pronunciation]
) -> tuple[Pronunciation, bool] | None:
    """For a homograph in a phrase: how to say it, and whether the context gave a reason."""
    word = words[index]
    readings = resources.table("homographs").get(word)
    if readings:
        return _listed_reading(readings, words, index)
    stem = word.removesuffix("s")
    if stem in word_list("verbs_in_ate"):
        verbs = [form for form in known if "ey" in form[-1].phones]
    elif not word_list("stress_shifting").isdisjoint((word, stem)):
        verbs = [form for form in known if form[0].stress != 1]
    else:
        return None
    nouns = [form for form in known if form not in verbs]
    if not verbs or not nouns:
        return None
    part = _part_of_speech(words, index)
    is_verb = part == "verb" if part else stem in word_list("mostly_verbs")
    return (verbs if is_verb else nouns)[0], part is not None


def _listed_reading(
    readings: Sequence[dict[str, str]], words: Sequence[str], index: int
) -> tuple[Pronunciation, bool]:
    """A reading may name words that come "before", "after" or "near" it, and what it is used "as".

    Named words outrank the part of speech. With no evidence the first reading is taken.
    """
    seen = {"before": {_before(words, index)}, "after": words[index + 1 : index + 2], "near": words}
    part = _part_of_speech(words, index)
    fitting = [
        reading
        for place, neighbours in seen.items()
        for reading in readings
        if not set(reading.get(place, "").split()).isdisjoint(neighbours)
    ]
    fitting += [reading for reading in readings if part and reading.get("as") == part]
    return syllabify((fitting or readings)[0]["say"].split()), bool(fitting)


def _before(words: Sequence[str], index: int) -> str:
    """The previous word, looking past adverbs: "had never read"."""
    while index > 1 and words[index - 1] in word_list("adverbs"):
        index -= 1
    return words[index - 1] if index else ""


def _part_of_speech(words: Sequence[str], index: int) -> str | None:
    """Adjectives count as nouns: they are stressed alike."""
    before, after = _before(words, index), "".join(words[index + 1 : index + 2])
    if before in word_list("before_verbs") or before.endswith(("'ll", "'d")):
        return "verb"
    if before in word_list("before_nouns") or before.endswith("'s") or after == "of":
        return "noun"
    return "verb" if after in word_list("after_verbs") else None
