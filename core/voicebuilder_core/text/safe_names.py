"""Phone names that an HTS label can hold.

HTS finds a field by the delimiters around it, so a name must hold none of them, and `x` and `xx`
mean that a field is missing. Letters and digits alone suit C and Scheme as well.
"""

import re
import unicodedata
from collections.abc import Sequence

_SAFE = re.compile(r"[A-Za-z][A-Za-z0-9]{0,23}")
_RESERVED = ("x", "xx", "novowel")
# After X-SAMPA, where that has a letter for the sound.
_SPELLINGS = dict(
    pair.split("=")
    for pair in (  # noqa: SIM905
        "ɑ=A ɐ=Ax ɒ=Q æ=ae ɛ=E ə=ax ɚ=axr ɜ=Ex ɪ=I ɨ=ix ɔ=O ø=eu œ=oe ɵ=ox ʊ=U ʉ=ux ɯ=M ɤ=Gx ʌ=V "
        "ʏ=Y β=B ɕ=sj ð=D ɖ=dr ɡ=g ɣ=G ħ=Hh ɦ=hv ɟ=gj ɫ=lw ɬ=K ɭ=lr ʎ=L ɲ=J ŋ=N ɳ=nr ɸ=ph ɹ=rr "
        "ɾ=dx ʁ=R ʀ=Rr ʂ=sr ʃ=S ʈ=tr θ=T ʋ=P χ=X ʑ=zj ʐ=zr ʒ=Z ʔ=gs ʕ=Qq ɥ=H ç=C ː=L ʲ=j ʰ=h ʷ=w "
        "\u0303=n \u0329=S \u032a=d \u0308=e"
    ).split()
)


def safe_names(names: Sequence[str]) -> tuple[str, ...]:
    """A name that is safe already stays as it is."""
    kept = {name for name in names if _SAFE.fullmatch(name) and name not in _RESERVED}
    taken, result = {*kept, *_RESERVED}, []
    for name in names:
        safe = name
        if name not in kept:
            stem = "".join(map(_spell, name))[:20]
            safe = stem = stem if stem[:1].isalpha() else f"p{stem}"
            number = 1
            while safe in taken:
                number += 1
                safe = f"{stem}{number}"
            taken.add(safe)
        result.append(safe)
    return tuple(result)


def _spell(character: str) -> str:
    if character in _SPELLINGS or character.isascii():
        return _SPELLINGS.get(character, character if character.isalnum() else "")
    parts = unicodedata.normalize("NFKD", character)
    if parts != character:
        return "".join(map(_spell, parts))
    # "CYRILLIC SMALL LETTER ZHE" gives "zhe".
    last_word = re.split("[ -]", unicodedata.name(character, ""))[-1]
    return last_word.lower() if character.isalpha() else ""
