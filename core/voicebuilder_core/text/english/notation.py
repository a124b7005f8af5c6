"""Pronunciations that a user types, in ARPAbet or IPA."""

import re
import unicodedata

from voicebuilder_core.errors import TextError
from voicebuilder_core.text.english import resources
from voicebuilder_core.text.english.syllables import syllabify
from voicebuilder_core.text.sentence import Pronunciation

_STRESS_MARKS = {"ˈ": "1", "'": "1", "ˌ": "2"}
_PASSED_OVER = " .-/[]ːˑ:ʰʲʷ˞‿"

_Phones = list[tuple[str, str]]  # each with its stress digit, or "" where none was given


def from_arpabet(text: str) -> Pronunciation:
    phones = []
    for symbol in text.replace(".", " ").split():
        name, stress = re.split("(?=[012]$)", f"{symbol.lower()}", maxsplit=1)[0], symbol[-1]
        if name not in resources.phone_set().names[1:]:
            known = " ".join(resources.phone_set().names[1:]).upper()
            raise TextError(f'"{symbol}" is not an ARPAbet phone. Use these, with spaces: {known}.')
        phones.append((name, stress if stress.isdigit() else ""))
    return _syllables(phones)


def from_ipa(text: str) -> Pronunciation:
    """Sounds that American English lacks become their nearest, where there is a near one."""
    table = resources.table("ipa")
    text = unicodedata.normalize("NFD", text).replace("\u0329", "=")  # a syllabic consonant
    text = "".join(c for c in text if not unicodedata.combining(c) and c != "ː")
    phones, stress, position = [], "", 0
    while position < len(text):
        pieces = (text[position : position + size] for size in (2, 1))
        symbol = next((piece for piece in pieces if piece in table), text[position])
        position += len(symbol)
        stress = _STRESS_MARKS.get(symbol, stress)
        if symbol not in table and symbol not in _STRESS_MARKS and symbol not in _PASSED_OVER:
            raise TextError(f'The IPA symbol "{symbol}" is no English sound. Use its nearest one.')
        for name in table.get(symbol, "").split():
            is_vowel = name in resources.phone_set().vowels
            phones.append((name, stress if is_vowel else ""))
            stress = "" if is_vowel else stress
    return _syllables(phones)


def _syllables(phones: _Phones) -> Pronunciation:
    """With no stress marked, the first full vowel takes it."""
    if not phones:
        raise TextError("The pronunciation is empty. Give at least one phone.")
    vowels = resources.phone_set().vowels
    needs_stress = not any(stress for _, stress in phones)
    symbols = []
    for name, stress in phones:
        if needs_stress and name in vowels and name != "ax":
            stress, needs_stress = "1", False
        symbols.append(name.replace("ax", "ah") + (stress or "0") if name in vowels else name)
    return syllabify(symbols)
