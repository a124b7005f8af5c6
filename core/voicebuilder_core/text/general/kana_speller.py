"""Kana as Open JTalk's phones, for a voice that was built from its labels alone."""

import functools
import re
import unicodedata
from collections.abc import Sequence

from voicebuilder_core.text.general import inventory, japanese
from voicebuilder_core.text.general.syllables import Sound
from voicebuilder_core.text.general.writing import SpeltWord, WrittenWord
from voicebuilder_core.text.phones import PhoneSet

# Unicode names kana in Nihon-shiki spelling.
_NAME = re.compile(r"(?:HIRAGANA|KATAKANA) LETTER (SMALL )?([B-DF-HJ-NP-TV-Z]?)([AEIOU]?)")
_ONSETS = {"si": "sh", "ti": "ch", "tu": "ts", "hu": "f", "zi": "j", "di": "j", "du": "z"}
_ONSETS |= {"wo": "", "wi": "", "we": ""}
_PALATAL = ("sh", "ch", "j")
_LONG, _MORAIC = "ー", ("N", "cl")
_PHONES = "a i u e o N cl b by ch d dy f g gy h hy j k ky m my n ny p py r ry s sh t ts ty v w y z"


@functools.cache
def phone_set() -> PhoneSet:
    return inventory.phone_set_of(_PHONES.split(), japanese.classes)


class KanaSpeller:
    """See `front_end.Speller`."""

    tonal = False

    def can_say(self, character: str) -> bool:
        return all(one in f"{_LONG}\u3099\u309a" or _parts(one) for one in _composed(character))

    def spell(self, phrase: Sequence[WrittenWord]) -> list[SpeltWord]:
        return [SpeltWord([*map(_sound, _phones(_composed(word.text)))]) for word in phrase]


def _composed(text: str) -> str:
    return unicodedata.normalize("NFKC", text)


def _parts(character: str) -> tuple[bool, str, str] | None:
    """Whether it is small, its consonant and its vowel."""
    match = _NAME.fullmatch(unicodedata.name(character, ""))
    return (bool(match[1]), match[2].lower(), match[3].lower()) if match else None


def _phones(word: str) -> list[str]:
    """A は that ends a word is taken for the particle, as in こんにちは, unless that is はは."""
    moras: list[tuple[str, str]] = []
    for character in re.sub("(?<!^は)は$", "わ", word):
        onset, vowel = moras[-1] if moras else ("", "")
        if (parts := _parts(character)) is None:
            moras += [("", vowel)] * (character == _LONG)
            continue
        small, consonant, own = parts
        if not own or (small and consonant == "t"):
            moras.append(("", "cl" if own else "N"))
        elif small and consonant == "y" and onset:
            moras[-1] = (onset if onset in _PALATAL else f"{onset[0]}y", own)
        elif small and not consonant and moras and vowel not in (own, *_MORAIC):
            moras[-1] = (onset or ("w" if vowel == "u" else "y"), own)
        elif (vowel, consonant, own) == ("o", "", "u"):
            moras.append(("", "o"))
        else:
            moras.append((_ONSETS.get(consonant + own, consonant), own))
    return [phone for mora in moras for phone in mora if phone]


def _sound(phone: str) -> Sound:
    return Sound(phone, 0 if phone in (*"aiueo", *_MORAIC) else None)
