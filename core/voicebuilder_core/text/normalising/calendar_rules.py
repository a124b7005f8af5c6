"""Rules for dates in figures, times of day and durations."""

import re
from typing import NamedTuple

from voicebuilder_core.text.normalising.rules import (
    DASH,
    WORD_END,
    Match,
    Place,
    Rule,
    Said,
    any_of,
    bound,
    compiled,
    letters,
)
from voicebuilder_core.text.normalising.values import Amount, Clock, Date, Figure
from voicebuilder_core.text.normalising.wording import Wording

_HALF_DAY = r"[AaPp](?:\. ?[Mm]\b\.?|[Mm]\b)"
_DOTTED_HALF_DAY = r"[ap]\. ?m\b\.?|pm\b|(?<=\d)am\b|[AP]M\b"
_UNIT_AHEAD = r" ?(?:[%€$£°]|per ?cent|[kcm]?[mg]\b)"
_SIXTY = r"[0-5]\d"
_LAST_HOUR, _LAST_DAY, _LAST_MONTH = 24, 31, 12


def date_rules(wording: Wording) -> list[Rule]:
    return bound(
        wording,
        (
            rf"(\d{{4}}-\d\d-\d\d)T(\d\d):({_SIXTY})(?::({_SIXTY})(?:\.(\d+))?)?(Z\b|[-+]\d\d:?\d\d)?",
            _timestamp,
        ),
        (r"\d{4}([-/.])\d\d?\1\d\d?(?![\d/]|[-.]\d)", _date),
        (r"\d\d?([-/])\d\d?\1(?:\d\d){1,2}(?![\d/]|-\d)", _date),
        (r"\d\d?\. ?\d\d?\. ?\d{4}(?!\.?\d)|(?:0\d\.\d\d|\d\d\.0\d)\.\d\d(?!\.?\d)", _date),
    )


def time_rules(wording: Wording) -> list[Rule]:
    return bound(
        wording,
        (
            rf"(?:(\d{{1,4}}) ?h ?)?(\d{{1,4}}) ?m(?:in)?(?: ?(\d\d?) ?s)?{WORD_END}",
            _duration,
        ),
        (r"\d\d?(?!\d)", _times),
    )


def parse_date(say: Wording, text: str, order: str = "") -> Date | None:
    """With no `order` the fields are in the locale's, unless that gives no date."""
    fields = re.split(r"[-/]|\. ?", text.removesuffix("."))
    if len(fields) == 1 and len(order) > 1:  # no separators, as in 20240131
        widths = {"y": r"(\d{4})", "m": r"(\d\d)", "d": r"(\d\d)"}
        packed = re.fullmatch("".join(widths[part] for part in order), text)
        fields = list(packed.groups()) if packed else fields
    if not all(field.isdecimal() and len(field) <= 4 for field in fields):
        return None
    for each in [order] if order else _likely_orders(say, fields, dotted="." in text):
        if len(each) == len(fields):
            value = dict(zip(each, map(int, fields), strict=True))
            if 1 <= value.get("m", 1) <= _LAST_MONTH and 1 <= value.get("d", 1) <= _LAST_DAY:
                return Date(value.get("d"), value.get("m"), value.get("y"))
    return None


class FoundClock(NamedTuple):
    """is_sure: its form or its neighbours show it to be a time, and not just a number."""

    clock: Clock
    end: int
    is_sure: bool


def parse_clock(say: Wording, text: str, position: int = 0) -> FoundClock | None:
    """Such as "9", "9:05", "9.05 pm", "9h05" or "9 Uhr"."""
    words = any_of(say.tables.get("clock_words", "").split())
    hour_sign = any_of(say.tables.get("hour_sign", ""))
    half_day = _HALF_DAY if say.language == "en" else _DOTTED_HALF_DAY  # German has a word "am"
    match = compiled(
        rf"(?P<hour>\d\d?)(?:(?P<mark>[:.])(?P<minute>{_SIXTY})(?::(?P<second>{_SIXTY}))?"
        rf"| ?(?P<sign>{hour_sign})(?: ?(?P<after_sign>{_SIXTY})(?:min)?)?{WORD_END})?"
        rf"(?!\d|[.,:]\d)(?: ?(?:(?P<half>{half_day})|(?P<word>{words}){WORD_END}))?"
    ).match(text, position)
    if not match or int(match["hour"]) > _LAST_HOUR:
        return None
    place = Place.of(match)
    is_cued = place.word_before() in say.listed("hours") and not place.precedes(_UNIT_AHEAD)
    is_cued = is_cued or bool(place.precedes(rf" \w+ \d\d?\.{_SIXTY} {words}"))
    is_sure = (
        match["mark"] == ":"
        or (match["mark"] and (match["word"] or is_cued))
        or match["sign"]
        or match["half"]
        or match["word"] in say.listed("only_clock_words")
    )
    clock = Clock(
        int(match["hour"]),
        int(match["minute"] or match["after_sign"] or 0),
        int(match["second"] or 0),
        match["half"] or match["word"] or match["sign"] or "",
    )
    return FoundClock(clock, match.end(), bool(is_sure))


def _likely_orders(say: Wording, fields: list[str], *, dotted: bool) -> list[str]:
    if len(fields[0]) == 4:
        return ["ymd"[: len(fields)]]
    if len(fields) == 2 and len(fields[1]) == 4:
        return ["my"]
    orders = ["mdy", "dmy"] if say.has("month_first") and not dotted else ["dmy", "mdy"]
    return [order[: len(fields)] for order in orders]


def _date(say: Wording, match: Match) -> Said | None:
    date = parse_date(say, match[0])
    if not date:
        return None
    year_word = say.tables.get("year_words", "(?!)")  # which the date's own words include
    written = compiled(rf" ?(?:{year_word})").match(match.string, match.end())
    place = Place(match.string, match.start(), (written or match).end())
    return Said(say.date(date._replace(named=False), place) + say.stop(place), place.end)


def _timestamp(say: Wording, match: Match) -> str | None:
    """As ISO 8601 writes it."""
    date, zone = parse_date(say, match[1]), match[6] or ""
    if not date or int(match[2]) > _LAST_HOUR:
        return None
    clock = Clock(int(match[2]), int(match[3]), 0 if match[5] else int(match[4] or 0))
    at = say.word("at")
    words = [
        say.date(date, Place.of(match)),
        at or ",",
        say.clock(clock, Place(f"{at} ", len(at) + 1, len(at) + 1)),
    ]
    if match[5]:
        words += [
            say.word("and"),
            say.measure(Amount(Figure(str(int(match[4])), match[5]), unit=say.unit("s")), ""),
        ]
    if zone:
        words.append(letters("UTC"))
    if len(zone) > 1:
        sign = say.minus if zone[0] == "-" else say.sign("+") or "+"
        words += [
            sign,
            say.duration(int(zone[1:3]), int(zone[-2:]), 0)
            if zone.strip("+-0:")
            else say.cardinal(0),
        ]
    return " ".join(words)


def _duration(say: Wording, match: Match) -> str | None:
    """Beside hours or seconds, "m" is minutes."""
    if not (match[1] or match[3]) or not say.unit("h"):
        return None
    hours, minutes, seconds = (int(part or 0) for part in match.groups())
    case = say.case(Amount(Figure.of(hours or minutes), unit=say.unit("h")), Place.of(match))
    return say.duration(hours, minutes, seconds, case)


def _times(say: Wording, match: Match) -> Said | None:
    """One time, or two with a dash. Of two it is enough that one is surely a time."""
    text = match.string
    first = parse_clock(say, text, match.start())
    if not first:
        return None
    dash = compiled(rf" ?{DASH} ?").match(text, first.end)
    last = parse_clock(say, text, dash.end()) if dash else None
    if last and (last.is_sure or (first.is_sure and last.clock.minute)):
        place = Place(text, match.start(), last.end)
        return Said(say.clock_range(first.clock, last.clock, place) + say.stop(place), last.end)
    if not first.is_sure:
        return None
    place = Place(text, match.start(), first.end)
    return Said(say.clock(first.clock, place) + say.stop(place), first.end)
