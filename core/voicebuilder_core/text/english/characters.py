"""Reduce Unicode text to the characters that the English rules know."""

import functools
import unicodedata

_KEPT = "£€¥₹¢°§×÷±µ—…©"
_REPLACED = {
    **dict.fromkeys("‘’‚‛ʼ′´`", "'"),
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
    """What stands for the character, perhaps nothing. None if it cannot be spoken."""
    if character in _KEPT or " " <= character <= "~":
        return character
    if character in _REPLACED:
        return _REPLACED[character]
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


def unspeakable(text: str) -> str:
    return "".join(character for character in dict.fromkeys(text) if plain(character) is None)
