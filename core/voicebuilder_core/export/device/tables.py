"""What the runtime's front ends look up by name, taken from the desktop's own tables."""

from collections.abc import Iterator, Mapping
from itertools import chain
from typing import TypeAlias

from voicebuilder_core.export.device import character_set, phoneme_strings
from voicebuilder_core.export.device.homograph_rules import homograph_rules
from voicebuilder_core.export.device.lexicon import LONGEST_WORD
from voicebuilder_core.export.device.rule_tables import rule_tables
from voicebuilder_core.export.device.sections import join_list
from voicebuilder_core.export.device.symbols import from_arpabet, from_pronunciation
from voicebuilder_core.export.device.table_names import DeviceTable
from voicebuilder_core.text.english import cmu_dictionary, lexicon, resources
from voicebuilder_core.text.english.front_end import BEFORE_VOWELS
from voicebuilder_core.text.english.syllables import ONSETS
from voicebuilder_core.text.phones import PhoneSet
from voicebuilder_core.text.sentence import ROLES, WORD_CLASSES, Pronunciation
from voicebuilder_core.voice.voice import Voice

# A string stands for its bytes in the runtime's character set.
_Record: TypeAlias = tuple[DeviceTable, str | bytes, str | bytes]

_NEIGHBOURS = {
    "before": DeviceTable.AFTER_WORD,
    "after": DeviceTable.BEFORE_WORD,
    "near": DeviceTable.NEAR_WORD,
}
_PARTS = {"verb": DeviceTable.AS_VERB, "noun": DeviceTable.AS_NOUN}
_LONGEST_SOUNDS = 64  # VB_LONGEST_WORD


def pack_tables(voice: Voice, *, text: bool) -> bytes:
    """Where two records have one key, the first counts."""
    records = _phone_records(voice.phone_set)
    if text:
        records = chain(records, _own_words(voice), _readings(), _affixes(), _rules(voice.language))
    values: dict[bytes, bytes] = {}
    for table, key, value in records:
        if not (text and table is DeviceTable.BEFORE_VOWEL and key in voice.lexicon):
            values.setdefault(table.value + _encoded(key), _encoded(value))
    return join_list([b"%b\0%b\0" % record for record in sorted(values.items())])


def unreadable_entries(voice: Voice) -> list[str]:
    """The words of the user's lexicon that the runtime cannot match or hold."""
    return [word for word in voice.lexicon if not _own_entry(voice, word)]


def _encoded(text: str | bytes) -> bytes:
    return text if isinstance(text, bytes) else character_set.encoded(text)


def _phone_records(phone_set: PhoneSet) -> Iterator[_Record]:
    for name, index in phoneme_strings.phone_numbers(phone_set).items():
        yield DeviceTable.PHONE, name.encode(), bytes([index])
    for tag, (kind, number) in phoneme_strings.tags(phone_set).items():
        yield DeviceTable.TAG, tag.encode(), kind[:1].encode() + bytes([number])
    for index, name in list(enumerate(phone_set.names))[1:]:
        if name in phone_set.vowels or name != "ng":
            yield (
                DeviceTable.VOWEL if name in phone_set.vowels else DeviceTable.ONSET,
                bytes([index]),
                "",
            )
    if phone_set.names == resources.phone_set().names:
        yield from ((DeviceTable.ONSET, bytes(map(phone_set.index, onset)), "") for onset in ONSETS)


def _own_entry(voice: Voice, word: str) -> tuple[str, Pronunciation] | None:
    """Its key as the runtime sees it in a text, and the pronunciation that the desktop takes."""
    key = character_set.device_text(word).lower()
    forms = [voice.front_end.parse_entry(form) for form in voice.lexicon[word]]
    usual = voice.pronunciations.get(word)
    chosen = usual if usual and usual in forms else forms[0]
    fits = len(key) <= LONGEST_WORD and len(from_pronunciation(chosen)) <= _LONGEST_SOUNDS
    return (key, chosen) if fits and key.split() == [key] else None


def _own_words(voice: Voice) -> Iterator[_Record]:
    entries = [entry for word in voice.lexicon if (entry := _own_entry(voice, word))]
    yield from ((DeviceTable.USER_WORD, key, from_pronunciation(form)) for key, form in entries)
    for key, form in entries:
        if cmu_dictionary.look_up(f"{key}'s"):  # or the dictionary's possessive would win
            yield DeviceTable.USER_WORD, f"{key}'s", from_pronunciation(lexicon.possessive(form))
    for word, form in voice.pronunciations.items():
        if word.isascii() and word.isprintable():
            yield DeviceTable.PREFERRED, word, from_pronunciation(form)


def _readings() -> Iterator[_Record]:
    for word in resources.word_list("full_before_pauses"):
        full = next(form for form in lexicon.look_up(word).pronunciations if form[0].stress)
        yield DeviceTable.BEFORE_PAUSE, word, from_pronunciation(full)
    for word, form in BEFORE_VOWELS.items():
        yield DeviceTable.BEFORE_VOWEL, word, from_pronunciation(form)
    for letter in "abcdefghijklmnopqrstuvwxyz":
        yield DeviceTable.LETTER_NAME, letter, from_pronunciation(lexicon.letter_name(letter))
    for word, readings in homograph_rules().items():
        usual = from_arpabet(readings[0]["say"].split())
        yield DeviceTable.USUAL_READING, word, usual
        for reading in readings:
            yield from _listed_reading(word, reading, usual)


def _listed_reading(word: str, reading: Mapping[str, str], usual: bytes) -> Iterator[_Record]:
    sounds = from_arpabet(reading["say"].split())
    if sounds == usual:
        sounds = b""  # which stands for them, to save flash
    if "as" in reading:
        yield _PARTS[reading["as"]], word, sounds
    for place, table in _NEIGHBOURS.items():
        yield from ((table, f"{word} {other}", sounds) for other in reading.get(place, "").split())


def _affixes() -> Iterator[_Record]:
    """Each one's usual sounds, and under a phone's code those that it takes after that phone."""
    for affix, sounds in (lexicon.PREFIXES | lexicon.CLITICS | lexicon.SUFFIXES).items():
        yield DeviceTable.AFFIX, affix, from_arpabet(sounds.split())
    for suffix, sounds in lexicon.SUFFIXES.items():
        codes = from_arpabet(sounds.split())
        yield DeviceTable.AFFIX, codes[:1] + suffix.encode(), codes[1:]
    phone_set = resources.phone_set()
    consonants = [name.upper() for name in phone_set.names[1:] if name not in phone_set.vowels]
    for ending, add in {"s": lexicon.with_s, "es": lexicon.with_s, "ed": lexicon.with_ed}.items():
        usual = add(("AH0",))[1:]
        yield DeviceTable.AFFIX, ending, from_arpabet(usual)
        for last in consonants:
            if (special := add((last,))[1:]) != usual:
                yield (
                    DeviceTable.AFFIX,
                    from_arpabet([last]) + ending.encode(),
                    from_arpabet(special),
                )


def _rules(language: str) -> Iterator[_Record]:
    for table, mapping in rule_tables(language).items():
        yield from ((table, key, value) for key, value in mapping.items())
    groups = resources.table("function_words")
    for table, name, order in (
        (DeviceTable.CLASS, "classes", WORD_CLASSES),
        (DeviceTable.ROLE, "roles", ROLES),
    ):
        for group, words in reversed(groups[name].items()):
            yield from ((table, word, bytes([order.index(group)])) for word in words.split())
    for character, plain in character_set.replacements().items():
        yield DeviceTable.CHARACTER, character.encode(), plain
