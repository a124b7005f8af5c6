"""Reduce Unicode text to the characters that the English rules know."""

import functools
import re
import unicodedata

from voicebuilder_core.text.normalising.sign_rules import ARROWS, SUPERSCRIPTS
from voicebuilder_core.text.normalising.tables import tables

_KEPT = "£€¥₹¢°§×÷±µ—…©"
_NEGATION = "\u0338"  # the stroke through ≠ and its like, which is no accent
_GREEK_WORD = re.compile("[\u0370-\u03ff\u1f00-\u1fff]{3,}")  # fewer letters are symbols
_REPLACED = {
    **dict.fromkeys("‘’‚‛ʼʻʽʾʿ′´`", "'"),
    **dict.fromkeys("“”„‟«»‹›″", '"'),
    **dict.fromkeys("‐‑‒–−", "-"),
    **dict.fromkeys("•·●▪―", "—"),
    **dict.fromkeys("®™¿¡†‡¶", " "),
    **{"ß": "ss", "æ": "ae", "Æ": "Ae", "œ": "oe", "Œ": "Oe", "ø": "o", "Ø": "O", "ł": "l"},
    **{"Ł": "L", "đ": "d", "Đ": "D", "ð": "th", "Ð": "Th", "þ": "th", "Þ": "Th", "ı": "i"},
    **{"⁄": "/", "μ": "µ", "º": "°", "²": "^2", "³": "^3", "。": ".", "、": ",", "№": "No."},
}


@functools.lru_cache(maxsize=4096)
def plain(character: str) -> str | None:
    """The character as ASCII or a common sign, perhaps as nothing. None if it has no such form."""
    if character in _KEPT or " " <= character <= "~":
        return character
    if character in _REPLACED:
        return _REPLACED[character]
    if character == _NEGATION:
        return None
    category = unicodedata.category(character)
    if category in ("Mn", "Me", "Cf"):  # accents, soft hyphens, joiners and byte-order marks
        return ""
    if character.isspace() or category == "Cc":
        return " "
    if category == "Nd":
        return str(unicodedata.decimal(character))
    parts = unicodedata.normalize("NFKD", character)
    if parts == character:
        return None
    pieces = [plain(part) for part in parts]
    if None in pieces:
        return None
    return " " * ("⁄" in parts) + "".join(piece or "" for piece in pieces)


def plain_text(text: str) -> str:
    return "".join(" " if (piece := plain(c)) is None else piece for c in text)


@functools.lru_cache(maxsize=4096)
def readable(character: str) -> str | None:
    """As `plain`, but it keeps the further signs and Greek letters that have names."""
    own = tables("en")
    if character in ("\u2126", "μ", "º"):  # the ohm, and what is typed for "micro" and "degree"
        return plain(character) or "Ω"
    is_named = character in own["signs"] or character in own["currency_signs"]
    if is_named or character.lower() in own["greek"] or character in f"{ARROWS}{SUPERSCRIPTS}·⩽⩾":
        return character
    unaccented = unicodedata.normalize("NFD", character)[0]
    return unaccented if unaccented.lower() in own["greek"] else plain(character)


def readable_text(text: str) -> str:
    """It keeps the stroke of negation, which the rules read after an equals sign."""
    pieces = (c if c == _NEGATION else readable(c) for c in text)
    return "".join(" " if piece is None else piece for piece in pieces)


def unspeakable(text: str) -> str:
    text = text.replace(f"={_NEGATION}", "≠")
    greek = set("".join(_GREEK_WORD.findall(text)))
    return "".join(c for c in dict.fromkeys(text) if c in greek or readable(c) is None)
