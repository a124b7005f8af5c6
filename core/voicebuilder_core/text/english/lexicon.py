"""A word's pronunciations: from the dictionary, from a word in it, or else from its letters."""

import functools
import re
from collections.abc import Iterator
from typing import NamedTuple

from voicebuilder_core.text.english import cmu_dictionary, letter_to_sound, numbers, resources
from voicebuilder_core.text.english.cmu_dictionary import Symbols
from voicebuilder_core.text.english.syllables import syllabify
from voicebuilder_core.text.sentence import Pronunciation

_SIBILANTS = ("S", "Z", "SH", "ZH", "CH", "JH")
_VOICELESS = ("P", "T", "K", "F", "TH", "S", "SH", "CH")
SUFFIXES = {"ing": "IH0 NG", "ly": "L IY0", "ness": "N AH0 S", "less": "L AH0 S", "ful": "F AH0 L"}
CLITICS = {"'ll": "AH0 L", "'d": "D", "'ve": "AH0 V", "'re": "ER0"}
PREFIXES = {"un": "AH0 N", "non": "N AA2 N", "over": "OW2 V ER0", "under": "AH2 N D ER0"}
_AMERICAN_SPELLINGS = (
    (r"(?<=\w\w)our", "or"),
    (r"(?<=\w\w[iy])s(?=e[dsr]?$|ing$|ation)", "z"),
    (r"(?<=[tb])re(?=s?$)", "er"),
    (r"ence(?=s?$)", "ense"),
    (r"ll(?=ed$|ing$|ers?$|ous)", "l"),
)
# Spellings that no English word would have, at its start, within it, or at its end.
_AWKWARD = (
    r"^(?![^aeiouy][hlrwy]|s[ckmnpqt])[^aeiouy]{2}|^[aeiou]{2}|[^aeiouy]{3}|[^aeiouyrl][lrmnvq]$"
)
_SHORTEST_STEM = 4
_LONGEST_WORD = 40


class DictionaryEntry(NamedTuple):
    pronunciations: tuple[Pronunciation, ...]
    guessed: bool


@functools.lru_cache(maxsize=8192)
def look_up(word: str, in_capitals: bool = False) -> DictionaryEntry:
    """`word` is in lower case. One that was written in capitals may be an acronym."""
    found = _listed(word)
    guessed = not found
    if not found and word.endswith("'s") and len(word) > 2:
        stem = look_up(word[:-2], in_capitals)
        return DictionaryEntry(tuple(map(possessive, stem.pronunciations)), stem.guessed)
    found = found or [_guess(word, in_capitals)]
    return DictionaryEntry(tuple(dict.fromkeys(map(syllabify, found))), guessed)


@functools.cache
def letter_name(letter: str) -> Pronunciation:
    return syllabify(_spell(letter))


def possessive(pronunciation: Pronunciation) -> Pronunciation:
    return syllabify(with_s(symbols_of(pronunciation)))


def symbols_of(pronunciation: Pronunciation) -> Symbols:
    """The inverse of `syllabify`."""
    vowels = resources.phone_set().vowels
    return tuple(
        f"{phone.replace('ax', 'ah').upper()}{syllable.stress if phone in vowels else ''}"
        for syllable in pronunciation
        for phone in syllable.phones
    )


def _listed(word: str) -> list[Symbols]:
    own = resources.table("pronunciations").get(word)
    return [tuple(form.split()) for form in own] if own else cmu_dictionary.look_up(word)


def _guess(word: str, in_capitals: bool) -> Symbols:
    may_be_plural = in_capitals and re.fullmatch(r"(?=.*[aeiouy])\w{3,}s", word)
    if may_be_plural and _is_acronym(word[:-1], in_capitals):
        return with_s(_spell(word[:-1]))
    if _is_acronym(word, in_capitals):
        return _spell(word)
    derived = next(_derivations(word), None) if len(word) <= _LONGEST_WORD else None
    # Nobody says a third "o" in "sooo".
    guess = derived or letter_to_sound.shipped_model().guess(re.sub(r"(.)\1\1+", r"\1\1", word))
    return guess if any(symbol[-1].isdigit() for symbol in guess) else _spell(word)


def _is_acronym(word: str, in_capitals: bool) -> bool:
    if not re.search("[aeiouy]", word):
        return True
    return in_capitals and (len(word) <= 3 or (len(word) <= 5 and bool(re.search(_AWKWARD, word))))


def _spell(word: str) -> Symbols:
    """Letter by letter, with the main stress on the last."""
    names = [cmu_dictionary.look_up(f"{letter}.")[0] for letter in word if letter != "'"]
    return (*(symbol for name in names[:-1] for symbol in _weakened(name)), *names[-1])


def _weakened(symbols: Symbols) -> Symbols:
    return tuple(symbol.replace("1", "2") for symbol in symbols)


def with_s(stem: Symbols) -> Symbols:
    if stem[-1] in _SIBILANTS:
        return (*stem, "IH0", "Z")
    return (*stem, "S" if stem[-1] in _VOICELESS else "Z")


def with_ed(stem: Symbols) -> Symbols:
    if stem[-1] in ("T", "D"):
        return (*stem, "IH0", "D")
    return (*stem, "T" if stem[-1] in _VOICELESS else "D")


def _derivations(word: str) -> Iterator[Symbols]:
    """Ways to build the word from listed ones, the surest first.

    Compounds in general are left to the model: so many names are listed that most splits are false.
    """
    if parts := _number_words(word):
        yield tuple(symbol for part in parts for symbol in _listed(part)[0])
    if re.search("'[aeiou]", word):  # an ʻokina, as in Hawaiʻi
        yield from _listed(word.replace("'", ""))
    for pattern, replacement in _AMERICAN_SPELLINGS:
        yield from _listed(re.sub(pattern, replacement, word))
    for clitic, sound in CLITICS.items():
        if word.endswith(clitic):
            yield from ((*stem, *sound.split()) for stem in _listed(word.removesuffix(clitic)))
    yield from map(with_s, _stems(word, "s"))
    if word.endswith(("ses", "xes", "zes", "hes", "ies")):
        yield from map(with_s, _stems(word, "es"))
    yield from map(with_ed, _stems(word, "ed"))
    for suffix, sound in SUFFIXES.items():
        for stem in _stems(word, suffix):
            ending = sound.split()
            yield (*stem, *ending[stem[-1] == ending[0] :])
    for prefix, sound in PREFIXES.items():
        if word.startswith(prefix) and len(word) - len(prefix) >= _SHORTEST_STEM:
            yield from ((*sound.split(), *stem) for stem in _listed(word.removeprefix(prefix)))


def _stems(word: str, suffix: str) -> list[Symbols]:
    """The pronunciations of the word without its suffix, with the spelling changes undone."""
    stem = word.removesuffix(suffix)
    if stem == word or len(stem) < _SHORTEST_STEM or (suffix == "s" and stem.endswith("s")):
        return []
    spellings = [f"{stem[:-1]}y", stem] if stem.endswith("i") and suffix != "s" else [stem]
    if suffix in ("ed", "ing"):
        spellings = [stem, stem[:-1]] if stem[-1] == stem[-2] else [f"{stem}e", *spellings]
    return [symbols for spelling in spellings for symbols in _listed(spelling)]


def _number_words(word: str) -> list[str] | None:
    """The parts of numbers written as one word, such as "sixtythree"."""
    for end in range(len(word), 2, -1):
        if word[:end] in numbers.WORDS:
            rest = [] if end == len(word) else _number_words(word[end:])
            if rest is not None:
                return [word[:end], *rest]
    return None
