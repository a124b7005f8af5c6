"""Open JTalk's full-context labels as sentences.

A mora is a syllable, an accent phrase a word, and a breath group a phrase. Each mora has a high or
a low tone, and the accent nucleus has the stress. Parts of speech are not kept.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from voicebuilder_core.text.general import ipa
from voicebuilder_core.text.phones import PAUSE
from voicebuilder_core.text.sentence import Pronunciation, Sentence, Syllable, Word

TONES = HIGH, LOW = ("H", "L")

_LABEL = re.compile(
    r"/A:(?:-?\d+|xx)\+(?P<mora>\d+|xx)\+.*"
    r"/F:(?:\d+|xx)_(?P<accent>\d+|xx)#(?P<asks>\d|xx)_[^@]*@(?P<phrase>\w+?)_.*/K:"
)
_SOUNDS = {
    **{"u": "ɯ", "A": "ḁ", "I": "i̥", "U": "ɯ̥", "E": "e̥", "O": "o̥", "N": "ɴ̩", "cl": "ʔ"},
    **{"sh": "ɕ", "ch": "tɕ", "j": "dʑ", "y": "j", "r": "ɾ", "ry": "ɾʲ", "f": "ɸ", "hy": "ç"},
}


class _Place(NamedTuple):
    phrase: str
    accent: int
    asks: bool


def is_label(label: str) -> bool:
    return _LABEL.search(label) is not None


def classes(phone: str) -> frozenset[str]:
    return ipa.classes(_SOUNDS.get(phone, phone))


def sentence(phones: Sequence[str], labels: Sequence[str]) -> Sentence:
    """Every label must be one that `is_label`."""
    words: list[Word] = []
    for place, group in groupby(zip(phones, labels, strict=True), key=lambda row: _place(*row)):
        if place is None:
            words[-1:] = [_before_pause(word, ",") for word in words[-1:]]
            continue
        moras = [
            tuple(phone for phone, _ in rows)
            for _, rows in groupby(group, key=lambda row: _field(row[1], "mora"))
        ]
        form = _accented([Syllable(mora, 0) for mora in moras], place.accent)
        text = "".join(phone for mora in moras for phone in mora)
        words.append(Word(text, (form,), punctuation="?" * place.asks, by_context=True))
    words[-1:] = [
        replace(word, punctuation=word.punctuation.strip(",") or ".") for word in words[-1:]
    ]
    return Sentence(tuple(words))


def unaccented(form: Pronunciation) -> Pronunciation:
    """The commonest pattern, for text, in which nothing shows the accent."""
    return _accented(form, len(form))


def _accented(moras: Sequence[Syllable], nucleus: int) -> Pronunciation:
    """Pitch rises after the first mora and falls after the nucleus, which counts from 1."""
    nucleus = nucleus or len(moras)
    return tuple(
        Syllable(
            mora.phones,
            int(number == nucleus),
            HIGH if number == nucleus or 1 < number < nucleus else LOW,
        )
        for number, mora in enumerate(moras, 1)
    )


def _before_pause(word: Word, mark: str) -> Word:
    return replace(word, pause_after=True, punctuation=word.punctuation or mark)


def _field(label: str, name: str) -> str:
    match = _LABEL.search(label)
    return match[name] if match else "xx"


def _place(phone: str, label: str) -> _Place | None:
    if phone == PAUSE:
        return None
    accent = _field(label, "accent")
    nucleus = int(accent) if accent.isdecimal() else 0
    return _Place(_field(label, "phrase"), nucleus, _field(label, "asks") == "1")
