"""The phonetic classes of a phone, from the IPA chart.

A name that is not IPA, such as a letter of another script or "sh", is read as well as it can be.
"""

import functools
import re
import unicodedata

from voicebuilder_core.text.general.resources import table
from voicebuilder_core.text.phones import VOWEL

_TIES = "\u0361\u035c"
_AFFRICATES = ("ts", "dz", "tʃ", "dʒ", "tɕ", "dʑ", "ʈʂ", "ɖʐ", "tʂ", "dʐ", "pf")
# What a second letter says of the consonant before it, as in "kh" or "ky".
_SECOND_LETTERS = {"h": "ʰ", "j": "ʲ", "y": "ʲ", "w": "ʷ"}
_EDGES = {"high and front": "iɪyʏjɥe", "rounded": "uʊoɔyʏøœwɥʉɵɒ", "open": "aɑæɐɒʌ"}


@functools.lru_cache(maxsize=4096)
def classes(phone: str) -> frozenset[str]:
    text = table("ipa")["other spellings"].get(phone) or "".join(map(_as_ipa, _respelt(phone)))
    chart = _chart()
    letters = [letter for letter in text if letter in chart]
    if len(letters) > 1 and letters[0] in "jwʔ" and VOWEL in chart[letters[1]]:
        letters = letters[1:]
    found: set[str] = set()
    if letters and VOWEL in chart[letters[0]]:
        vowels = list(dict.fromkeys(letter for letter in letters if VOWEL in chart[letter]))
        found |= chart[letters[0]] | {"diphthong" if len(vowels) > 1 else "monophthong"}
    elif len(letters) > 1 and "stop" in chart[letters[0]] and _is_friction(letters[1]):
        found |= chart[letters[1]] - {"fricative"} | {"affricate"}
    elif letters:
        found |= chart[letters[0]]
        text += _SECOND_LETTERS.get(letters[1], "") if len(letters) > 1 else ""
    text += "ː" * (len(letters) > 1 and letters[0] == letters[1])
    found |= {name for name, marks in table("ipa")["marks"].items() if set(marks) & set(text)}
    for quality, members in _EDGES.items():
        for edge, letter in zip(("starts", "ends"), letters[:1] + letters[-1:], strict=False):
            if letter in members:
                found.add(f"sound that {edge} {quality}")
    return _completed(found)


def is_vowel(phone: str) -> bool:
    """Syllabic consonants count."""
    return VOWEL in classes(phone)


def is_vowel_letter(letter: str) -> bool:
    return VOWEL in _chart().get(letter, ())


def is_letter(character: str) -> bool:
    return character in _chart()


@functools.cache
def class_names() -> frozenset[str]:
    """Every class that `classes` can give."""
    names = {"affricate", "diphthong", "monophthong"}.union(*_chart().values())
    names |= {f"sound that {edge} {quality}" for edge in ("starts", "ends") for quality in _EDGES}
    return frozenset(
        names.union(*(table("ipa")[part] for part in ("marks", "unions", "intersections")))
    )


def segments(text: str) -> list[str]:
    """IPA without spaces, cut into phones. Stress marks, dots and tones stand alone.

    Neighbouring vowels make a diphthong if the second is marked as non-syllabic, or is a short
    high vowel after another short one.
    """
    phones: list[str] = []
    for character in unicodedata.normalize("NFC", text).replace("g", "ɡ").replace(":", "ː"):
        last = phones[-1] if phones else ""
        if last and _continues(last, character):
            phones[-1] += character
            if character == "\u032f" and len(phones) > 1 and is_vowel(phones[-2]):
                phones[-2:] = [phones[-2] + phones[-1]]
        else:
            phones.append(character)
    return [re.sub(f"[{_TIES}]", "", phone) for phone in phones]


def _continues(phone: str, character: str) -> bool:
    if character in "˥˦˧˨˩" or character.isdecimal():
        return phone[-1] in "˥˦˧˨˩" or phone[-1].isdecimal()
    if character in "ˈˌ" or phone in "ˈˌ":
        return False
    if unicodedata.category(character) in ("Mn", "Lm", "Sk") or phone[-1] in _TIES:
        return True
    glides = is_vowel_letter(phone) and character in "ɪʊʏ" and character != phone
    return glides or phone + character in _AFFRICATES


def _is_friction(letter: str) -> bool:
    return "fricative" in _chart()[letter] and letter != "h"


def _respelt(phone: str) -> str:
    text = unicodedata.normalize("NFC", phone).lower()
    return table("ipa")["other spellings"].get(text, text)


def _as_ipa(character: str) -> str:
    if other := table("ipa")["other letters"].get(character):
        return other
    parts = unicodedata.normalize("NFD", character)
    if parts != character:
        return "".join(map(_as_ipa, parts))
    name = unicodedata.name(character, "").partition(" WITH ")[0]
    has_sound = unicodedata.category(character) in ("Ll", "Lo") or "VOWEL" in name
    if character in _chart() or not has_sound:
        return character
    # Unicode names most letters by their sound: "ARMENIAN SMALL LETTER BEN", "… VOWEL SIGN II".
    word = re.split("[ -]", name)[-1].lower()
    is_vowel_sign = "VOWEL" in name or "JUNGSEONG" in name
    start = re.search("[aeiou]+" if is_vowel_sign else "^[aeiou]+$|[b-df-hj-np-tv-z]+", word)
    sound = start[0][:2].replace("y", "j").replace("g", "ɡ") if start else ""
    return table("ipa")["other spellings"].get(sound, sound)


def _completed(found: set[str]) -> frozenset[str]:
    if "devoiced sound" in found:
        found = found - {"voiced"} | {"unvoiced"}
    if "syllabic consonant" in found:
        found = found - {"consonant"} | {VOWEL}
    if "non-syllabic vowel" in found and "monophthong" in found:
        found = found - {VOWEL, "monophthong"} | {"consonant", "glide", "approximant"}
    for name, members in table("ipa")["unions"].items():
        if found.intersection(members):
            found.add(name)
    both = table("ipa")["intersections"].items()
    return frozenset(found | {name for name, members in both if found.issuperset(members)})


@functools.cache
def _chart() -> dict[str, frozenset[str]]:
    """Each cell of the table holds two groups of letters: voiceless and voiced, or unrounded and
    rounded."""
    chart: dict[str, set[str]] = {}
    for manner, row in table("ipa")["consonants"].items():
        for place, cell in row.items():
            for voicing, letters in zip(("unvoiced", "voiced"), cell.split(), strict=True):
                chart |= {letter: {"consonant", manner, place, voicing} for letter in letters}
    for height, row in table("ipa")["vowels"].items():
        for place, cell in row.items():
            for lips, letters in zip(("unrounded", "rounded"), cell.split(), strict=True):
                own = {VOWEL, "voiced", *(f"{quality} vowel" for quality in (height, place, lips))}
                chart |= {letter: set(own) for letter in letters}
    for name, letters in table("ipa")["letter classes"].items():
        for letter in letters:
            chart[letter].add(name)
    return {letter: frozenset(own) for letter, own in chart.items() if letter != "-"}
