"""English rules for figures, beside those that every language has."""

import re

from voicebuilder_core.text.english import numbers
from voicebuilder_core.text.normalising.rules import Match, Place, Rule, Said, bound
from voicebuilder_core.text.normalising.values import Figure
from voicebuilder_core.text.normalising.wording import Wording

_FIRST_YEAR = 1000  # that is said in pairs
_TOLL_FREE = r"(?:1-)?8(?:00|33|44|55|66|77|88)"
_SAID_WITHOUT_A_STROKE = ("24/7", "9/11", "50/50", "20/20", "60/40", "80/20", "70/30", "7/7")


def rules(wording: Wording) -> list[Rule]:
    return bound(
        wording,
        (rf"{_TOLL_FREE}(?=-(?:\d+-)?[A-Z]{{2}})", _before_letters),
        (r"(\d{3})-(\d{4})(?!\d)", _local_telephone),
        (r"(\d{1,3}(?:,\d{3}){1,4}|\d{1,15})(?i:st|nd|rd|th)\b", _ordinal),
        (r"(\d{1,4}(?:\.\d)?)/(\d{1,4})(?![\d/]|\.\d)", _pair),
        (r"(\d)' ?(\d\d?)(?:\"|'')", _height),
        (r"(\d{1,4})'?s\b", _plural),
        (r"(\d{1,9}(?:\.\d+)?)[eE]([-+]?)(\d{1,3})\b", _scientific),
        (r"(\d{1,3}(?:\.\d+)?)([KMB])\b", _short_scale),
        (r"(\d{3,4})(?=[pi]\b)", lambda say, match: _in_pairs(say, match[0])),  # 1080p
        (r"\d{3,4}(?![\d%]|[-.,:/]\d)", _label),
        (r"(?<=[A-Z])\d{3,}|(?<=#)\d{5,}", lambda say, match: say.digits(match[0])),
    )


def extension_rules(wording: Wording) -> list[Rule]:
    return bound(
        wording, (r"(?<=\d[-.]\d{4} )x ?(\d+)", lambda say, m: f"extension {say.digits(m[1])}")
    )


def _before_letters(say: Wording, match: Match) -> str:
    """The start of a telephone number such as 1-800-FLOWERS."""
    return say.telephone(f"{match[0]}-0").rpartition(" , ")[0]


def _local_telephone(say: Wording, match: Match) -> str | None:
    is_range = match[1].endswith("0") and match[2].endswith("00")
    return None if is_range else say.telephone(match[0])


def _ordinal(say: Wording, match: Match) -> str:
    return say.ordinal(int(match[1].replace(",", "")))


def _pair(say: Wording, match: Match) -> str | Said | None:
    """Two figures with a stroke that are no fraction: blood pressure, a mark, or "24/7"."""
    place, first, second = Place.of(match), say.parse(match[1]), say.parse(match[2])
    if place.precedes(" ?mm ?Hg") or re.search(r"(?i)pressure|\bBP\b", place.behind):
        return Said(f"{_in_pairs(say, match[1])} over", match.start(2))
    cues = {place.word_before(), place.word_before(1), place.word_after()}
    is_mark = not cues.isdisjoint(say.listed("marks")) or first.places or first == second
    if match[0] in _SAID_WITHOUT_A_STROKE:
        return f"{say.figure(first)} {say.figure(second)}"
    return (
        f"{say.figure(first)} out of {say.figure(second)}"
        if is_mark and first.value <= second.value
        else None
    )


def _height(say: Wording, match: Match) -> str:
    return f"{say.cardinal(int(match[1]))} foot {say.cardinal(int(match[2]))}"


def _plural(say: Wording, match: Match) -> str:
    """As in "two 5s" and "the 1960s", unless it is a number of seconds."""
    number, place = int(match[1]), Place.of(match)
    if place.word_before() in say.listed("before_seconds") and number < _FIRST_YEAR:
        return say.duration(0, 0, number)
    words = say.year(number) if number >= _FIRST_YEAR else say.figure(Figure(match[1]))
    return numbers.plural(words.removeprefix("one ") if number else words)


def _scientific(say: Wording, match: Match) -> str:
    exponent = f"{say.minus if match[2] == '-' else ''} {say.cardinal(int(match[3]))}"
    return f"{say.figure(say.parse(match[1]))} times ten {say.word('power')} {exponent}"


def _short_scale(say: Wording, match: Match) -> str | None:
    """As in "2.5M users", and unlike "4K" and "seat 12B"."""
    after = Place.of(match).word_after()
    counts = after in ("people", "dollars") or (
        after.islower() and after.endswith("s") and len(after) > 3
    )
    if not (counts or "." in match[1]) or match[0] in ("4K", "8K"):
        return None
    return f"{say.figure(say.parse(match[1]))} {say.tables['scales'][match[2]]}"


def _label(say: Wording, match: Match) -> str | None:
    """The number of a room, a road or a flight, which may follow its airline's code."""
    place = Place.of(match)
    label = place.word_before(bool(place.follows(r" [A-Z]{2} ?")))
    return _in_pairs(say, match[0]) if label in say.listed("paired") else None


def _in_pairs(say: Wording, digits: str) -> str:
    is_pairs = digits.isdecimal() and digits[0] != "0"
    return (numbers.in_pairs(int(digits)) if is_pairs else None) or say.figure(say.parse(digits))
