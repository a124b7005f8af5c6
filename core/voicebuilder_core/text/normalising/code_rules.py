"""Rules for figures that name something and count nothing: telephone numbers, codes, versions."""

import re

from voicebuilder_core.text.normalising.rules import Match, Place, Rule, bound
from voicebuilder_core.text.normalising.values import Figure
from voicebuilder_core.text.normalising.wording import Wording

_GROUPS = r"(?:(?:[ .-]| ?\(|\) ?-?| ?/ ?)\d+){0,7}"
_FEWEST_DIGITS = 7  # of a telephone number
_CALL_REACH, _CODE_REACH = 6, 4  # words from a cue such as "call" or "code" to its figure


def telephone_rules(wording: Wording) -> list[Rule]:
    return bound(
        wording,
        (rf"(?<!\d)\+\d+{_GROUPS}", _telephone),
        (rf"\(?0\d+{_GROUPS}", _telephone),
        (r"(?:[18][-. ]?)?\(\d{2,5}\) ?\d{3,5}(?:[-. ]\d{2,4}){1,2}(?!\d)", _telephone),
        (r"(?:1[-. ])?\d{3}[-.]\d{3}[-.]\d{4}(?!\d)", _telephone),
        (r"(?:8[ -])?(?:\d{3} )?\d{3,}(?:-\d{2,}){2,}", _telephone),
        (r"\d+(?:-\d+){3,}", _telephone),
        (rf"\d+{_GROUPS}", _dialled),
    )


def code_rules(wording: Wording) -> list[Rule]:
    return bound(
        wording,
        (r"\d{3,}(?:[ .-]\d{2,})*(?![\w%]|[.,]\d)", _code),
        (r"\d+(?:\.\d+){2,}|\d+(?:,\d+){2,}", _series),
    )


def _telephone(say: Wording, match: Match) -> str | None:
    digits = re.sub(r"\D", "", match[0])
    is_amount = re.fullmatch(r"\+?\d{1,3}(?:[ .]\d{3})*[ .]000|0\.\d+(?:[ -]\d+\.\d+)*", match[0])
    return say.telephone(match[0]) if len(digits) >= _FEWEST_DIGITS and not is_amount else None


def _dialled(say: Wording, match: Match) -> str | None:
    """A figure that only a word such as "call" shows to be a telephone number."""
    place = Place.of(match)
    if not any(place.word_before(n) in say.listed("calls") for n in range(_CALL_REACH)):
        return None
    if match[0] in say.listed("short_numbers") and not place.precedes(r"[,.]\d| \w{4,}s\b"):
        return say.telephone(match[0])
    is_years_or_decimal = re.fullmatch(r"[12]\d{3}-[12]\d{3}|\d+\.\d+", match[0])
    return None if is_years_or_decimal else _telephone(say, match)


def _code(say: Wording, match: Match) -> str | None:
    place = Place.of(match)
    for skipped in range(_CODE_REACH):
        word = place.word_before(skipped)
        if word in say.listed("codes") or word.rpartition("-")[2] in say.listed("codes"):
            return " , ".join(map(say.digits, re.findall(r"\d+", match[0])))
        if word not in say.listed("before_codes") and word != "#":
            break
    return None


def _series(say: Wording, match: Match) -> str | None:
    """A version such as 17.4.1, or a list without spaces."""
    if re.fullmatch(say.number, match[0]):
        return None
    joint = "," if "," in match[0] else say.word("point" if say.language == "en" else "dot") or ","
    return f" {joint} ".join(say.figure(Figure(part)) for part in re.findall(r"\d+", match[0]))
