"""A pronunciation from what a word sounds like: "win" for Nguyen, "shiv-AWN" for Siobhan."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import replace

from voicebuilder_core.errors import TextError
from voicebuilder_core.text.english import cmu_dictionary, lexicon
from voicebuilder_core.text.english.cmu_dictionary import Symbols
from voicebuilder_core.text.languages import ENGLISH, FrontEnd, front_end, is_english
from voicebuilder_core.text.markup import resources
from voicebuilder_core.text.sentence import Pronunciation
from voicebuilder_core.text.user_lexicon import Lexicon, entry_key

LONGEST_SPELLING = 100  # characters

_EXAMPLE = 'Write it as words or syllables, with the stressed one in capitals, as in "shiv-AWN".'
_BETWEEN_PARTS = re.compile(r"[-‐‑–·.]+|(?<=[a-z])(?=[A-Z]{2})|(?<=[A-Z]{2})(?=[a-z]{2})")
_CYRILLIC_VOWEL = re.compile("[аеёиоуыэюяіїє]")
_PLAIN_A = re.compile("[^aeiouy]*a[lmns]?")  # without stress it is weak, as in "SEER-sha"
_OF_THE_KEY = re.compile("[aeiou]h(?![aeiou])|zh")
_WEAK_VOWELS = ("AH", "ER", "IH", "IY")


def sounds_like(spelling: str, reader: FrontEnd) -> Pronunciation:
    """`spelling` is in the reader's language. Hyphens may part its syllables, and capitals then
    show the stressed one. Raises TextError if it cannot be read."""
    if len(spelling) > LONGEST_SPELLING:
        raise TextError(f"The spelling has more than {LONGEST_SPELLING} characters. {_EXAMPLE}")
    spelling = unicodedata.normalize("NFC", spelling).strip().strip('"“”„«»')
    if skipped := reader.unspeakable(spelling):
        raise TextError(f'This voice cannot say "{skipped}". Use the letters of its language.')
    words = [list(filter(None, _BETWEEN_PARTS.split(word))) for word in spelling.split()]
    words = [parts for parts in words if any(map(str.isalnum, "".join(parts)))]
    has_small_letters = spelling != spelling.upper()
    if has_small_letters and any(len(part) > 1 and part.isupper() for w in words for part in w):
        words = [[part for parts in words for part in parts]] if _is_english(reader) else words
    read = _english_word if _is_english(reader) else _word
    form = tuple(syllable for parts in words for syllable in read(parts, has_small_letters, reader))
    if not form:
        raise TextError(f'"{spelling}" has nothing to say. {_EXAMPLE}')
    return form


def respelt_entries(pairs: Iterable[str], reader: FrontEnd) -> Lexicon:
    """The lexicon's entries for texts such as "Nguyen=win"."""
    entries = {}
    for pair in pairs:
        word, _, spelling = pair.rpartition("=")
        if len(word.split()) != 1:
            raise TextError(f'"{pair}": give one word and how it sounds, as in "Nguyen=win".')
        try:
            entries[entry_key(word)] = (reader.format_entry(sounds_like(spelling, reader)),)
        except TextError as error:
            raise TextError(f'"{pair}": {error}') from None
    return entries


def stressed_on(form: Pronunciation, index: int) -> Pronunciation:
    return tuple(replace(one, stress=int(place == index)) for place, one in enumerate(form))


def _is_english(reader: FrontEnd) -> bool:
    """Whether it takes the sounds of the built-in English."""
    return is_english(reader.language) and not (reader.spelling and reader.spelling.letters)


def _stressed_part(parts: Sequence[str], has_small_letters: bool) -> int | None:
    capitals = [index for index, part in enumerate(parts) if part.isupper()]
    longer = [index for index in capitals if len(parts[index]) > 1]
    return (longer or capitals)[0] if capitals and has_small_letters and len(parts) > 1 else None


def _read(text: str, reader: FrontEnd) -> Pronunciation:
    return tuple(one for word in reader.read(text).words for one in word.pronunciations[0])


def _word(parts: Sequence[str], has_small_letters: bool, reader: FrontEnd) -> Pronunciation:
    """By the language's own rules, as one word, so that no syllable is taken for an initial."""
    stressed = _stressed_part(parts, has_small_letters)
    small = [part.lower() for part in parts]
    if stressed is None:
        return _read("".join(small), reader)
    if _CYRILLIC_VOWEL.search(small[stressed]):  # the other vowels are weakened accordingly
        small[stressed] = _CYRILLIC_VOWEL.sub("\\g<0>\u0301", small[stressed], count=1)
        return _read("".join(small), reader)
    form = _read("".join(small), reader)
    before = len(_read("".join(small[:stressed]), reader))
    return form if any(one.tone for one in form) else stressed_on(form, min(before, len(form) - 1))


def _english_word(parts: Sequence[str], has_small_letters: bool, reader: FrontEnd) -> Pronunciation:
    marked = _stressed_part(parts, has_small_letters)
    is_spelt = all(len(part) == 1 for part in parts)  # B-B-C
    main = len(parts) - 1 if is_spelt else marked or 0
    symbols: list[str] = []
    for index, part in enumerate(parts):
        own = _english_part(part, is_alone=len(parts) == 1, is_letter=is_spelt)
        if index != main:
            if _PLAIN_A.fullmatch(part.lower()) and not is_spelt and index:
                own = tuple("AH1" if symbol[-1] == "1" else symbol for symbol in own)
            own = tuple(_weakened(symbol, fully=marked is not None) for symbol in own)
        symbols += own[bool(symbols) and own[:1] == (symbols[-1],) and own[0].isalpha() :]
    return reader.parse_phones(" ".join(symbols), "arpabet") if symbols else ()


def _weakened(symbol: str, *, fully: bool) -> str:
    name = symbol.rstrip("12")
    return symbol if name == symbol else name + ("0" if fully or name in _WEAK_VOWELS else "2")


def _english_part(part: str, *, is_alone: bool, is_letter: bool) -> Symbols:
    """With a main stress. The dictionary has many short names, such as "Mi" and "Ko", whose sounds
    are not what a syllable written so means. So such a syllable is read by the usual key."""
    text = "".join(c for c in unicodedata.normalize("NFD", part.lower()) if c.isascii())
    text = text.replace("'", "") if not is_alone else text
    if not re.fullmatch("[a-z']+", text):
        return lexicon.symbols_of(_read(part, front_end(ENGLISH)))
    if is_letter:
        return lexicon.symbols_of(lexicon.letter_name(text))
    by_key = _by_key(text)
    is_syllable = sum(symbol[-1].isdigit() for symbol in by_key) <= 1
    is_long = len(text) >= (3 if is_alone else 4)
    is_word = is_long and not _OF_THE_KEY.search(text) and bool(cmu_dictionary.look_up(text))
    if is_syllable and not (is_word or text in resources.table("respelling")["words"].split()):
        return by_key
    forms = lexicon.look_up(text).pronunciations
    full = next((form for form in forms if any(one.stress for one in form)), forms[0])
    return lexicon.symbols_of(full)


def _by_key(text: str) -> Symbols:
    """By the first pattern of the table that fits at each place."""
    symbols: list[str] = []
    position = 0
    while position < len(text):
        for pattern, sounds in resources.table("respelling")["key"].items():
            if match := re.compile(pattern).match(text, position):
                symbols += sounds.split()
                break
        position = match.end() if match else position + 1
    return tuple(symbols)
