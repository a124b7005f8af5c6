"""English pronunciations on a device: a byte for each phone, three times its index plus stress.

No byte is 0, so a pronunciation is a C string.
"""

import functools
from collections.abc import Iterable

from voicebuilder_core.text.english import resources
from voicebuilder_core.text.english.lexicon import symbols_of
from voicebuilder_core.text.english.syllables import syllabify
from voicebuilder_core.text.sentence import Pronunciation

_STRESSES = 3


def from_arpabet(symbols: Iterable[str]) -> bytes:
    return bytes(map(_code, symbols))


def from_pronunciation(pronunciation: Pronunciation) -> bytes:
    return from_arpabet(symbols_of(pronunciation))


@functools.cache
def _code(symbol: str) -> int:
    (syllable,) = syllabify([symbol])
    return _STRESSES * resources.phone_set().index(syllable.phones[0]) + syllable.stress
