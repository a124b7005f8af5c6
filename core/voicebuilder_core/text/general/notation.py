"""Pronunciations as people type them, in any language.

Spaces part the phones, and a dot between spaces parts syllables. Stress is ˈ or ˌ before the
syllable or its vowel, or 1, 2 or 0 after the vowel. In a language with tones, digits after a
vowel are its tone, and so are tone letters such as ˧˥ in any language.
"""

import re
import unicodedata
from collections.abc import Container, Iterable
from dataclasses import replace

from voicebuilder_core.errors import TextError
from voicebuilder_core.text.general import ipa
from voicebuilder_core.text.general.inventory import OPEN, classes_in
from voicebuilder_core.text.general.syllables import Sound, sounds_of, syllabify
from voicebuilder_core.text.phones import PAUSE, VOWEL, PhoneSet
from voicebuilder_core.text.sentence import Pronunciation

_STRESS_MARKS = {"ˈ": 1, "'": 1, "ˌ": 2}
_TONE_LETTERS = str.maketrans("˩˨˧˦˥", "12345")
_SYMBOL = re.compile(r"([ˈ'ˌ]?)(.+?)(?:_?(\d+)|([˥˦˧˨˩]+))?")
_TONE = re.compile(r"[\d˥˦˧˨˩]+")


def uses_tones(symbols: Iterable[str]) -> bool:
    """Whether digits after phones go beyond those of stress."""
    numbers = (match[3] for symbol in symbols if (match := _SYMBOL.fullmatch(symbol)))
    return any(number not in (None, "0", "1", "2") for number in numbers)


def sound(symbol: str, *, tonal: bool = False) -> Sound:
    """One phone with its marks. It has a stress only if it is marked as a nucleus."""
    match = _SYMBOL.fullmatch(symbol)
    if not match or symbol.isdecimal():
        return Sound(symbol)
    mark, phone, number, contour = match.groups()
    stress = _STRESS_MARKS.get(mark)
    if contour or (number and tonal):
        return Sound(phone, stress or 0, number or contour.translate(_TONE_LETTERS))
    if number in ("0", "1", "2"):
        return Sound(phone, int(number))
    return Sound(symbol[len(mark) :], stress)


def parse(text: str, *, tonal: bool = False, phone_set: PhoneSet = OPEN) -> Pronunciation:
    """Text without a space is cut into phones as IPA is, unless it is one phone of the set."""
    text = unicodedata.normalize("NFC", text).strip()
    if len(text) > 2 and text[0] + text[-1] in ("//", "[]"):
        text = text[1:-1]
    symbols = text.split()
    known = phone_set.indices
    if len(symbols) == 1 and not (text.isupper() or sound(text, tonal=tonal).phone in known):
        symbols = ipa.segments(text)
    groups: list[list[Sound]] = [[]]
    waiting = None
    for symbol in symbols:
        if symbol in (".", "-"):
            groups.append([])
        elif symbol in _STRESS_MARKS:
            waiting = _STRESS_MARKS[symbol]
        elif _TONE.fullmatch(symbol) and groups[-1]:
            last = _last_nucleus(groups[-1])
            marked = sound(groups[-1][last].phone + symbol, tonal=tonal)
            stress = marked.stress or groups[-1][last].stress or waiting or 0
            groups[-1][last], waiting = replace(marked, stress=stress), None
        else:
            one = Sound(symbol) if symbol in known else sound(symbol, tonal=tonal)
            if one.phone == PAUSE:
                raise TextError(f'"{PAUSE}" is a pause, and cannot be in a word. Leave it out.')
            is_nucleus = VOWEL in classes_in(phone_set, one.phone) or not symbol.endswith(one.phone)
            waiting = one.stress or waiting
            groups[-1].append(replace(one, stress=(waiting or 0) if is_nucleus else None))
            waiting = None if is_nucleus else waiting
    pronunciation = tuple(syllable for group in groups for syllable in syllabify(group))
    if not pronunciation:
        raise TextError("The pronunciation is empty. Give at least one phone.")
    return pronunciation


def spell(pronunciation: Pronunciation, vowels: Container[str] = ()) -> str:
    """What `parse` reads back."""

    def symbol(one: Sound) -> str:
        return ("", "ˈ", "ˌ")[one.stress or 0] + one.phone + one.tone * one.tone.isdecimal()

    return " . ".join(" ".join(map(symbol, sounds_of((one,), vowels))) for one in pronunciation)


def _last_nucleus(sounds: list[Sound]) -> int:
    return next((i for i in reversed(range(len(sounds))) if sounds[i].stress is not None), -1)
