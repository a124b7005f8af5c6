"""Tokens that markup says how to read."""

import re

from voicebuilder_core.text.normalising import calendar_rules, word_rules
from voicebuilder_core.text.normalising.rules import DASH, Place
from voicebuilder_core.text.normalising.values import Figure, roman_value
from voicebuilder_core.text.normalising.wording import Wording
from voicebuilder_core.text.tokens import Token

_DURATIONS = (
    r"(\d{1,4}):(\d\d?):(\d\d?)",
    r"()(\d{1,4})[:'′] ?(\d\d?)(?:\"|″|'')?",
    r"PT(?=\d)(?:(\d{1,4})H)?(?:(\d{1,4})M)?(?:(\d{1,4})S)?",
)
_DIALLED = r"\+?\d+|[^\W\d_]+|[*#]"


def read_as(say: Wording, token: Token, text: str, place: Place) -> str | None:
    """The words for a token whose plain text is `text`.

    None where the text is not what the markup calls it, or the usual rules already read it so,
    as they do a currency. It is then read as any other.
    """
    match token.reading:
        case "characters" | "digits":
            return word_rules.characters(say, text)
        case "telephone":
            return _telephone(say, text)
        case "cardinal" | "ordinal":
            return _number(say, text, place, is_ordinal=token.reading == "ordinal")
        case "date":
            date = calendar_rules.parse_date(say, text, token.date_order)
            return say.date(date, place) if date else None
        case "time":
            return _time(say, text, place)
        case "duration":
            return _duration(say, text)
        case "fraction":
            return _fraction(say, text, place)
        case "unit":
            return say.spelt_out_measure(text)
        case "address":
            return say.address(text)
    return None


def _telephone(say: Wording, text: str) -> str | None:
    if re.fullmatch(r"\+?[-\d ()./]+", text):
        return say.telephone(text)
    if re.sub(rf"{_DIALLED}|[- ()./]", "", text):
        return None
    return " , ".join(word_rules.characters(say, group) for group in re.findall(_DIALLED, text))


def _number(say: Wording, text: str, place: Place, *, is_ordinal: bool) -> str | None:
    if re.fullmatch("[IVXLCDM]{1,15}", text):
        text = str(roman_value(text))
    match = re.fullmatch(
        rf"({DASH}?)(?:0+(?=\d))?({say.number})(?:st|nd|rd|th|e|er|\.?[ºª]|\.)?", text
    )
    if not match:
        return None
    figure, sign = say.parse(match[2])._replace(written=""), say.minus if match[1] else ""
    if is_ordinal and not figure.places and not figure.is_code:
        return f"{sign} {say.ordinal(figure.integer, say.ordinal_form(place))}"
    return f"{sign} {say.figure(figure)}"


def _time(say: Wording, text: str, place: Place) -> str | None:
    spaced = re.sub(r"^(\d\d?)([0-5]\d)(?!\d)", r"\1:\2", text)  # "1430"
    found = calendar_rules.parse_clock(say, spaced)
    if found and found.end == len(spaced):
        return say.clock(found.clock, place)
    return _duration(say, text) if "'" in text else None


def _duration(say: Wording, text: str) -> str | None:
    for pattern in _DURATIONS:
        if match := re.fullmatch(pattern, text):
            hours, minutes, seconds = (int(part or 0) for part in match.groups())
            return say.duration(hours, minutes, seconds)
    return None


def _fraction(say: Wording, text: str, place: Place) -> str | None:
    match = re.fullmatch(rf"({DASH}?)(?:(\d{{1,9}})[ +]+)?(\d{{1,9}})[/⁄](\d{{1,9}})", text)
    if not match or int(match[4]) < 2:
        return None
    whole, top, bottom = int(match[2]) if match[2] else None, int(match[3]), int(match[4])
    words = say.fraction(whole, top, bottom, None, place)
    if words is None:
        parts = [say.figure(Figure(part)) for part in match.groups()[1:] if part]
        words = f"{' , '.join(parts[:-1])} {say.sign('÷') or '÷'} {parts[-1]}"
    return f"{say.minus if match[1] else ''} {words}"
