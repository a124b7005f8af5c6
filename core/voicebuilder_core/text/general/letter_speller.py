"""Letters as phones, for a language that nobody has written rules for."""

import re
import unicodedata
from collections.abc import Sequence

from voicebuilder_core.text.general import ipa
from voicebuilder_core.text.general.syllables import Sound
from voicebuilder_core.text.general.writing import SpeltWord, WrittenWord

_SYLLABLE_SIGN = re.compile(
    r"(?:SYLLAB\w+|[GK]ANA LETTER|CHEROKEE .*LETTER) .*?\b([^AEIOU ]*)(\w*)$"
)
_INDIC = range(0x900, 0xE00)  # scripts whose consonants carry a vowel unless a sign follows


class LetterSpeller:
    """See `front_end.Speller`."""

    tonal = False

    def can_say(self, character: str) -> bool:
        return unicodedata.category(character)[0] in "LM"

    def spell(self, phrase: Sequence[WrittenWord]) -> list[SpeltWord]:
        return [SpeltWord(letter_sounds(word.text)) for word in phrase]


def letter_sounds(word: str) -> list[Sound]:
    """An accent stays with its letter. A sign for a whole syllable gives two phones."""
    phones: list[str] = []
    text = "".join(map(_without_blocks, unicodedata.normalize("NFC", word.lower())))
    for character, following in zip(text, f"{text[1:]} ", strict=True):
        name = unicodedata.name(character, "")
        if name.startswith("COMBINING") or "NUKTA" in name:
            phones[-1:] = ["".join(phones[-1:]) + character]
        elif sign := _SYLLABLE_SIGN.search(name):
            phones += [part.lower() for part in sign.groups() if part]
        elif unicodedata.category(character)[0] in "LM" and "VIRAMA" not in name:
            phones.append(character)
            bare = not re.search("VOWEL|VIRAMA|NUKTA", unicodedata.name(following, ""))
            if ord(character) in _INDIC and "consonant" in ipa.classes(character) and bare:
                phones.append("a")
    return [Sound(phone, 0 if ipa.is_vowel(phone) else None) for phone in phones]


def _without_blocks(character: str) -> str:
    """Korean's letters, out of their syllable blocks."""
    return unicodedata.normalize("NFD", character) if "가" <= character <= "힣" else character
