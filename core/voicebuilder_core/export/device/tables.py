"""What the runtime's front ends look up by name, taken from the desktop's own tables."""

from collections.abc import Iterator, Mapping
from enum import Enum
from itertools import chain
from typing import TypeAlias

from voicebuilder_core.export.device import phoneme_strings
from voicebuilder_core.export.device.homograph_rules import homograph_rules
from voicebuilder_core.export.device.lexicon import LONGEST_WORD
from voicebuilder_core.export.device.sections import join_list
from voicebuilder_core.export.device.symbols import from_arpabet, from_pronunciation
from voicebuilder_core.text.english import characters, cmu_dictionary, lexicon, resources
from voicebuilder_core.text.english.calendar_rules import MONTHS, month_number
from voicebuilder_core.text.english.front_end import BEFORE_VOWELS
from voicebuilder_core.text.english.syllables import ONSETS
from voicebuilder_core.text.phones import PhoneSet
from voicebuilder_core.text.sentence import ROLES, WORD_CLASSES, Pronunciation
from voicebuilder_core.voice.voice import Voice


class DeviceTable(Enum):
    """As `enum vb_table` in the runtime's tables.h."""

    PHONE = b"a"
    VOWEL = b"b"
    ONSET = b"c"
    TAG = b"d"
    CHARACTER = b"e"
    CLASS = b"f"
    ROLE = b"g"
    USER_WORD = b"h"
    PREFERRED = b"i"
    BEFORE_PAUSE = b"j"
    BEFORE_VOWEL = b"k"
    AFTER_WORD = b"l"
    BEFORE_WORD = b"m"
    NEAR_WORD = b"n"
    AS_VERB = b"o"
    AS_NOUN = b"p"
    USUAL_READING = b"q"
    LETTER_NAME = b"r"
    AFFIX = b"s"
    TITLE = b"t"
    STREET = b"u"
    ABBREVIATION = b"v"
    BEFORE_NUMBER = b"w"
    WEEKDAY = b"x"
    MONTH = b"y"
    CURRENCY = b"z"
    UNIT = b"A"
    SYMBOL = b"B"
    SYMBOL_NAME = b"C"
    ALSO_WORDS = b"D"
    SENTENCE_OPENERS = b"E"
    SPELT_IN_CAPITALS = b"F"
    SPELT_IN_ADDRESSES = b"G"
    NUMBERED = b"H"
    MONARCHS = b"I"
    CLAUSE_OPENERS = b"J"
    PHRASE_OPENERS = b"K"
    LEANING = b"L"
    ADVERBS = b"M"
    BEFORE_VERBS = b"N"
    BEFORE_NOUNS = b"O"
    AFTER_VERBS = b"P"


# A string stands for its bytes in the runtime's character set.
_Record: TypeAlias = tuple[DeviceTable, str | bytes, str | bytes]

_WORD_LISTS = [table for table in DeviceTable if b"D" <= table.value <= b"P"]
_NEIGHBOURS = {
    "before": DeviceTable.AFTER_WORD,
    "after": DeviceTable.BEFORE_WORD,
    "near": DeviceTable.NEAR_WORD,
}
_PARTS = {"verb": DeviceTable.AS_VERB, "noun": DeviceTable.AS_NOUN}
# Latin letters and accents, punctuation, currencies, letter-like signs, fractions and ligatures.
_CHARACTERS = (
    *chain(range(0xA0, 0x180), range(0x218, 0x21C), range(0x300, 0x329), range(0x2000, 0x2070)),
    *chain(range(0x20A0, 0x20C0), range(0x2100, 0x2180), range(0xFB00, 0xFB07)),
    *map(ord, "ʼμ−●▪。、，！？：；\ufeff"),
)
_LONGEST_SOUNDS = 64  # VB_LONGEST_WORD


def pack_tables(voice: Voice, *, text: bool) -> bytes:
    """Where two records have one key, the first counts."""
    records = _phone_records(voice.phone_set)
    if text:
        records = chain(records, _own_words(voice), _readings(), _affixes(), _rules())
    values: dict[bytes, bytes] = {}
    for table, key, value in records:
        if not (text and table is DeviceTable.BEFORE_VOWEL and key in voice.lexicon):
            values.setdefault(table.value + _encoded(key), _encoded(value))
    return join_list([b"%b\0%b\0" % record for record in sorted(values.items())])


def unreadable_entries(voice: Voice) -> list[str]:
    """The words of the user's lexicon that the runtime cannot match or hold."""
    return [word for word in voice.lexicon if not _own_entry(voice, word)]


def _encoded(text: str | bytes) -> bytes:
    """Windows-1252, with the rupee in a place that English text does not need."""
    return text if isinstance(text, bytes) else text.replace("₹", "ƒ").encode("cp1252")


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
    key = characters.plain_text(word).lower()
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
        for reading in readings:
            yield from _listed_reading(word, reading)


def _listed_reading(word: str, reading: Mapping[str, str]) -> Iterator[_Record]:
    sounds = from_arpabet(reading["say"].split())
    yield DeviceTable.USUAL_READING, word, sounds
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


def _rules() -> Iterator[_Record]:
    short, symbols = resources.table("abbreviations"), resources.table("symbols")
    groups, either = resources.table("function_words"), short["title_or_street"]
    months = [key for name in MONTHS for key in (name, name[:3], name[:4]) if month_number(key)]
    mappings = {
        DeviceTable.TITLE: short["titles"] | {key: title for key, (title, _) in either.items()},
        DeviceTable.STREET: {key: street for key, (_, street) in either.items()},
        DeviceTable.ABBREVIATION: short["others"],
        DeviceTable.BEFORE_NUMBER: short["before_numbers"],
        DeviceTable.WEEKDAY: short["weekdays"],
        DeviceTable.MONTH: {key: MONTHS[(month_number(key) or 0) - 1] for key in months}
        | {chr(number): name for number, name in enumerate(MONTHS, 1)},
        DeviceTable.CURRENCY: {
            sign: "|".join(forms) for sign, forms in symbols["currencies"].items()
        },
        DeviceTable.UNIT: {sign: "|".join(forms) for sign, forms in symbols["units"].items()},
        DeviceTable.SYMBOL: symbols["spoken"],
        DeviceTable.SYMBOL_NAME: symbols["names"],
    }
    for table, mapping in mappings.items():
        yield from ((table, key, value) for key, value in mapping.items())
    for table in _WORD_LISTS:
        yield from ((table, word, "") for word in resources.word_list(table.name.lower()))
    for table, name, order in (
        (DeviceTable.CLASS, "classes", WORD_CLASSES),
        (DeviceTable.ROLE, "roles", ROLES),
    ):
        for group, words in reversed(groups[name].items()):
            yield from ((table, word, bytes([order.index(group)])) for word in words.split())
    for character in map(chr, _CHARACTERS):
        if (plain := characters.plain(character)) not in (None, " "):
            yield DeviceTable.CHARACTER, character.encode(), plain or ""
