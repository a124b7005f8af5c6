"""Rules for dates and times of day."""

import re

from voicebuilder_core.text.english import numbers
from voicebuilder_core.text.english.rules import Match, Rule, letters, word_before, words_before

MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
_MONTH_NUMBERS = {name[:n]: i for i, name in enumerate(MONTHS, 1) for n in (3, 9)} | {"sept": 9}
_HALF_DAY = r"(?: ?(?P<half>[AaPp](?:\.[Mm]\b\.?|[Mm]\b)))"
_CLOCK = r"(?P<hour>\d\d?):(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d))?(?!\d)"


def month_number(word: str) -> int | None:
    return _MONTH_NUMBERS.get(word.lower().rstrip("."))


def date(text: str, order: str = "") -> str | None:
    """A date in figures. With no `order` the month comes before the day, unless it cannot."""
    fields = re.split(r"[-/.]", text)
    if len(fields) == 1 and len(order) > 1:  # no separators, as in 20240131
        widths = {"y": r"(\d{4})", "m": r"(\d\d)", "d": r"(\d\d)"}
        packed = re.fullmatch("".join(widths[part] for part in order), text)
        fields = list(packed.groups()) if packed else fields
    if not all(field.isdigit() and len(field) <= 4 for field in fields):
        return None
    order = order or _likely_order(fields)
    if len(order) != len(fields):
        return None
    value = dict(zip(order, map(int, fields), strict=True))
    if not (1 <= value.get("m", 1) <= 12 and 1 <= value.get("d", 1) <= 31):
        return None
    words = [MONTHS[value["m"] - 1]] if "m" in value else []
    words += [numbers.ordinal(str(value["d"]))] if "d" in value else []
    if "y" in value:
        words.append((numbers.pair if value["y"] < 100 else numbers.year)(value["y"]))
    return " ".join(words)


def time_of_day(text: str) -> str | None:
    match = re.fullmatch(rf"(?P<hour>\d\d?)(?:[:.]?(?P<minute>[0-5]\d))?{_HALF_DAY}?", text)
    match = match or re.fullmatch(f"{_CLOCK}{_HALF_DAY}?", text)
    return _clock(match) if match else None


def _likely_order(fields: list[str]) -> str:
    if len(fields[0]) == 4:
        return "ymd"[: len(fields)]
    if len(fields) == 2 and len(fields[1]) == 4:
        return "my"
    return ("dmy" if int(fields[0]) > 12 else "mdy")[: len(fields)]


def _clock(match: Match) -> str | None:
    hour, minute = int(match["hour"]), int(match["minute"] or 0)
    second, half = int(match.groupdict().get("second") or 0), match["half"] or ""
    if hour > 24:
        return None
    on_the_hour = "" if half else "o'clock" if 1 <= hour <= 12 else "hundred"
    words = f"{numbers.cardinal(hour)} {numbers.pair(minute) if minute else on_the_hour}"
    if second:
        words += f" and {numbers.cardinal(second)} second{'s' * (second > 1)}"
    return f"{words} {letters(half)}"


def _day_after_month(match: Match) -> str | None:
    month = word_before(match)
    is_verb = month in ("may", "march", "mar")
    if is_verb or not month_number(month) or not 1 <= int(match[0]) <= 31:
        return None
    return numbers.ordinal(match[0])


def _day_before_month(match: Match) -> str | None:
    if not month_number(match[1]) or not 1 <= int(match[0]) <= 31:
        return None
    article = "" if words_before(match)[1].lower() == "the" else "the"
    return f"{article} {numbers.ordinal(match[0])} of"


def _decade(match: Match) -> str:
    return numbers.plural(numbers.year(int(match[1])).removeprefix("one "))


RULES: tuple[Rule, ...] = (
    (r"\d{4}([-/])\d\d?\1\d\d?(?![\d/]|-\d)", lambda match: date(match[0])),
    (r"\d\d?([-/])\d\d?\1(?:\d\d){1,2}(?![\d/]|-\d)", lambda match: date(match[0])),
    (r"\d\d?\.\d\d?\.\d{4}(?!\.?\d)", lambda match: date(match[0], "dmy") or date(match[0])),
    (f"{_CLOCK}{_HALF_DAY}?", _clock),
    (rf"(?P<hour>\d\d?)(?:\.(?P<minute>[0-5]\d))?{_HALF_DAY}", _clock),
    (r"\d\d?(?![\w%]|[.,:/]\d)", _day_after_month),
    (r"\d\d?(?= ([A-Z][a-z]+)\b)", _day_before_month),
    (r"(\d{1,3}0)'?s\b", _decade),
)
