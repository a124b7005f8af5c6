"""The runtime's characters: ASCII, and one byte for each sign that has a name."""

import functools
import unicodedata
from itertools import chain

from voicebuilder_core.text.english import characters
from voicebuilder_core.text.normalising.sign_rules import ARROWS, SUPERSCRIPTS
from voicebuilder_core.text.normalising.tables import tables

# The runtime's letters.h knows these bytes, and the first release's voices use some of them.
_AS_IN_WINDOWS_1252 = "£€¥¢°§×÷±µ—…©·"
_FIXED = {"₹": 0x83, "≠": 0x8A, "≤": 0x8B, "≥": 0x8C, "≈": 0x8D, "√": 0x8E, "−": 0x96, "→": 0x9B}
_FIRST_GREEK = 0xD8
_OHM = "Ω"
_SAME_AS = {**dict.fromkeys(ARROWS, "→"), "⩽": "≤", "⩾": "≥", "⁻": "^-"}
# Latin letters and accents, punctuation, currencies, letter-like signs, fractions and ligatures.
_BLOCKS = (
    *((0xA0, 0x180), (0x218, 0x21C), (0x300, 0x329), (0x391, 0x3AA), (0x2000, 0x208A)),
    *((0x20A0, 0x20C0), (0x2100, 0x2180), (0xFB00, 0xFB07)),
)
_OTHERS = "ʻʼʽʾʿμ●▪。、，！？：；\u3000\ufe0f\ufeff"


@functools.cache
def codes() -> dict[str, int]:
    """The byte of each sign beyond ASCII."""
    own = tables("en")
    fixed = {sign: sign.encode("cp1252")[0] for sign in _AS_IN_WINDOWS_1252} | _FIXED
    fixed |= {letter: code for code, letter in enumerate([*own["greek"], _OHM], _FIRST_GREEK)}
    named = {sign for sign in (*own["signs"], *own["currency_signs"]) if len(sign) == 1}
    rest = sorted(sign for sign in named - set(fixed) if not sign.isascii())
    free = sorted(set(range(0x80, 0x100)) - set(fixed.values()))
    return fixed | dict(zip(rest, free[: len(rest)], strict=True))


def device_text(text: str) -> str:
    """As the runtime sees it, with a space for each character that it skips."""
    return "".join(replacements().get(c, c if c.isascii() else " ") for c in text)


def encoded(text: str) -> bytes:
    """Of a text that `device_text` leaves as it is."""
    return bytes(ord(c) if c.isascii() else codes()[c] for c in text)


@functools.cache
def replacements() -> dict[str, str]:
    """What stands for each character beyond ASCII that the runtime reads."""
    blocks = (chr(point) for start, end in _BLOCKS for point in range(start, end))
    return {
        character: "".join(map(_folded, readable))
        for character in chain(blocks, _OTHERS, codes(), _SAME_AS)
        if (readable := characters.readable(character)) is not None
    }


def _folded(character: str) -> str:
    if character in _SAME_AS:
        return _SAME_AS[character]
    if character in SUPERSCRIPTS:
        return f"^{unicodedata.digit(character)}"
    return character if character.isascii() or character in codes() else character.lower()
