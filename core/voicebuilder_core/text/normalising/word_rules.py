"""Rules for web addresses, abbreviations, days of the week and Roman numerals."""

import functools
import re

from voicebuilder_core.text.normalising.rules import (
    DASH,
    LETTERS,
    Match,
    Place,
    Rule,
    any_of,
    bound,
)
from voicebuilder_core.text.normalising.sign_names import sign_name
from voicebuilder_core.text.normalising.values import roman_value
from voicebuilder_core.text.normalising.wording import Wording

ROMAN = r"(?=[IVXLCM])(M{0,3}(?:CM|CD|D?C{0,3})(?:XC|XL|L?X{0,3})(?:IX|IV|V?I{0,3}))"

_PATH = r"(?:[^ ]*[\w/])"
_ENDINGS = (
    "com|org|net|edu|gov|io|info|co|uk|de|fr|es|it|pl|ru|br|eu|ch|nl|dev|ai|"
    "txt|pdf|wav|html|py|js|jpg|png|csv|json"
)
_UNMISTAKABLE_UNITS = "km/h|[kc]?m[²³]|kWh|kg|km|cm|ml|mg"
_TABLES = ("before_numbers", "before_names", "abbreviations")


def address_rules(wording: Wording) -> list[Rule]:
    """Web and e-mail addresses, and files' names."""
    return bound(
        wording,
        (rf"(?i:(?:https?|ftp)://|www\.){_PATH}", _address),
        (r"\w[\w.+-]*@[\w-]+(?:\.[\w-]+)+", _address),
        (rf"\w[\w-]*(?:\.[\w-]+)*\.(?:{_ENDINGS})\b(?:/{_PATH}?)?", _address),
    )


def weekday_rules(wording: Wording) -> list[Rule]:
    days = rf"((?i:{any_of(wording.tables.get('weekdays', ()))}))"
    return bound(
        wording,
        (rf"{days}\.?(?: ?{DASH} ?| (bis|à|au|a|al|to) ){days}\b\.?", _weekdays),
        (rf"{days}(?:\.,?|,)(?= \d)", _weekday),
    )


def rules(wording: Wording) -> list[Rule]:
    """For abbreviations and Roman numerals, outside English, whose words need more care."""
    written = [key for name in _TABLES for key in wording.tables[name]]
    capitalised = (key[0].upper() + key[1:] for key in written if len(key) > 2 or "/" in key)
    return bound(
        wording,
        (rf"{any_of([*written, *capitalised])}(?:(?<=[^\w])|(?<=º)|(?![\w'-]))", _abbreviation),
        (rf"(?:{_UNMISTAKABLE_UNITS})(?![\w'/-])", _lone_unit),
        (rf"{ROMAN}(?![\w'-])", _roman),
    )


def characters(say: Wording, text: str) -> str:
    """Every character by its name, which is the English one where the language has none."""
    names = []
    for character in text:
        if character.isdecimal():
            names.append(say.digits(character))
        elif character.isalpha() and character != "µ":
            capital = character.upper() if len(character.upper()) == 1 else character
            names.append(say.tables["letters"].get(character.lower(), capital))
        elif not character.isspace():
            name = sign_name(character, say.tag) or say.sign(character)
            names.append(name or sign_name(character, "en") or character)
    return " ".join(names)


def is_abbreviation(say: Wording, token: str) -> bool:
    """Whether a token's last dot may belong to an abbreviation in the language's tables."""
    word = re.split("['’]", token.lower())[-1].lstrip('"([„«')
    return word in _dotted_parts(say) or word.endswith(tuple(say.listed("shortened_endings")))


@functools.lru_cache(maxsize=16)
def _dotted_parts(say: Wording) -> frozenset[str]:
    keys = [key for name in (*_TABLES, "scales") for key in say.tables[name]]
    keys += [*say.unit_symbols, *say.currency_signs]
    keys += [f"{day}." for day in say.tables.get("weekdays", ())]
    parts = (part for key in keys for part in (*key.split(), key.replace(" ", "")))
    return frozenset(part.lower() for part in parts if part.endswith("."))


def _address(say: Wording, match: Match) -> str:
    words = []
    for part in re.findall(f"{LETTERS}|.", match[0].lower().removesuffix("/")):
        is_word = len(part) > 1 and part not in say.listed("spelt_in_addresses")
        words.append(
            part
            if is_word
            else say.word("dot")
            if part == "." and say.word("dot")
            else characters(say, part)
        )
    return " ".join(words)


def _abbreviation(say: Wording, match: Match) -> str | None:
    place = Place.of(match)
    spaced = re.sub(r"\.(?=\w)", ". ", match[0])
    keys = [key for form in (match[0], spaced) for key in (form, form[0].lower() + form[1:])]
    listed = [(name, key) for name in _TABLES for key in keys if key in say.tables[name]]
    for name, key in listed:
        if name == "before_numbers" and not place.precedes(r" ?\d| [IVX]+\b"):
            continue
        if name == "before_names" and _is_initial(match[0], place):
            return None
        stop = say.stop(place) if name == "abbreviations" else ""
        return say.inflected(say.tables[name][key], place) + stop
    return None


def _is_initial(written: str, place: Place) -> bool:
    """Whether one letter and a dot are part of a name, as in "Jean M. Roy", or end a sentence."""
    if len(written) != 2 or written[1] != ".":
        return False
    name = place.token_before()
    after_name = name.istitle() and name.isalpha() and not place.follows(r"(?:^|[.!?] )\w+ ")
    return (written.isupper() and after_name) or not place.precedes(r" ?\w")


def _lone_unit(say: Wording, match: Match) -> str | None:
    """One without a figure, as in "pro kg"."""
    unit = say.unit(match[0]) if say.listed("per_units") else None
    if not unit:
        return None
    is_one = Place.of(match).word_before() in say.listed("per_units")
    return unit.singular if is_one else unit.form("other")


def _day(say: Wording, written: str) -> str:
    return next(
        day for key, day in say.tables["weekdays"].items() if key.lower() == written.lower()
    )


def _weekdays(say: Wording, match: Match) -> str:
    first, last = _day(say, match[1]), _day(say, match[3])
    return f"{first} {match[2]} {last}" if match[2] else say.weekdays(first, last, Place.of(match))


def _weekday(say: Wording, match: Match) -> str | None:
    """Before a date. After a figure the same letters may be a month or a unit."""
    place = Place.of(match)
    if (
        place.follows(r"\d ")
        or (match[1].islower() and say.language in ("de", "en"))
        or not place.precedes(r" \d\d?\b(?![.,]\d+ ?[^\d.])")
    ):
        return None
    return _day(say, match[1]) + " ," * match[0].endswith(",")


def _roman(say: Wording, match: Match) -> str | None:
    """Only with I, V and X, since "CD", "DI" and "MI" are more often something else."""
    numeral, place = match[1], Place.of(match)
    if not numeral or numeral.strip("IVX") or numeral == "XXX":
        return None
    if len(numeral) == 1 and not _is_lone_numeral(say, numeral, place):
        return None
    return say.roman(roman_value(numeral), place)


def _is_lone_numeral(say: Wording, letter: str, place: Place) -> bool:
    """After a name or beside a word such as "century". Otherwise it is a letter or a word."""
    name = place.token_before()
    if place.opens_sentence or (letter != "I" and place.precedes(r"\. [^\W\d]")):
        return False
    is_named = name.istitle() and name.isalpha() and (letter != "X" or name in say.listed("tenths"))
    neighbours = {place.word_before(), place.word_after().lower()}
    return is_named or bool(neighbours & (say.listed("centuries") | say.listed("numbered")))
