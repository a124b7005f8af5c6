"""English rules for dates with a month's name, and for running times."""

from voicebuilder_core.text.normalising.calendar_rules import parse_date
from voicebuilder_core.text.normalising.rules import Match, Place, Rule, bound, word_before
from voicebuilder_core.text.normalising.wording import Wording

MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
_MONTH_NUMBERS = {name[:n]: i for i, name in enumerate(MONTHS, 1) for n in (3, 9)} | {"sept": 9}
_SHORT_MONTH = r"([A-Z][a-z]{2,8})\.?"
_DAYS = range(1, 32)


def month_number(word: str) -> int | None:
    return _MONTH_NUMBERS.get(word.lower().rstrip("."))


def rules(wording: Wording) -> list[Rule]:
    return bound(
        wording,
        (r"(\d\d?)(st|nd|rd|th)?(?: ?- ?(\d\d?)(?:st|nd|rd|th)?)?(?![\w%]|[.,:/]\d)", _days),
        (r"\d\d?/\d\d?(?![\d/])", _day_and_month),
        (r"(?:(\d\d?):)?(\d\d?):([0-5]\d)(?![\d:]| ?- ?\d| ?[AaPp]\.?[Mm]\b)", _running_time),
    )


def month_range_rules(wording: Wording) -> list[Rule]:
    return bound(wording, (rf"{_SHORT_MONTH} ?- ?{_SHORT_MONTH}(?!\w)", _months))


def _days(say: Wording, match: Match) -> str | None:
    """One day or two, after or before their month."""
    days, place = [int(day) for day in (match[1], match[3]) if day], Place.of(match)
    if not all(day in _DAYS for day in days):
        return None
    before, after, is_british = word_before(match), place.word_after(), say.has("british")
    if month_number(before) and before not in ("may", "march", "mar"):
        return " to ".join(f"{'the' * is_british} {say.ordinal(day)}" for day in days)
    if month_number(after) and after.istitle() and (is_british or not match[2]):
        said = " to the ".join(map(say.ordinal, days))
        return f"{'' if before.lower() == 'the' else 'the'} {said} of"
    return None


def _day_and_month(say: Wording, match: Match) -> str | None:
    place = Place.of(match)
    is_cued = place.word_before() in ("on", "due", "until", "dated") and match[0] not in (
        "9/11",
        "24/7",
    )
    date = parse_date(say, match[0]) if is_cued and place.word_after() != "of" else None
    return say.date(date, place) if date else None


def _running_time(say: Wording, match: Match) -> str | None:
    place = Place.of(match)
    cues = {place.word_before(), place.word_before(1), place.word_after()}
    is_timed = match[1] and "time" in (place.word_before(), place.word_before(1))
    is_cued = is_timed or not cues.isdisjoint(say.listed("durations"))
    if not is_cued or place.word_before() in ("at", "until", "by"):
        return None
    hours, minutes, seconds = (int(part or 0) for part in match.groups())
    return say.duration(hours, minutes, seconds)


def _months(say: Wording, match: Match) -> str | None:
    first, last = month_number(match[1]), month_number(match[2])
    return (
        say.joined(say.month(first), say.month(last), Place.of(match)) if first and last else None
    )
