"""Rules for signs: minus, mathematics, and those that are said by their names."""

import unicodedata

from voicebuilder_core.text.normalising import plain_sign_rules
from voicebuilder_core.text.normalising.plain_sign_rules import OPERAND
from voicebuilder_core.text.normalising.rules import DASH, Match, Place, Rule, bound
from voicebuilder_core.text.normalising.values import Figure
from voicebuilder_core.text.normalising.wording import Wording

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
ARROWS = "→⟶➔➜➡"

_TERMS = r"(?:[-–−+*/:×·÷^²³√() \d]|[.,](?=\d)|(?<![^\W\d])[^\W\d_](?![^\W\d]))*"
_RELATIONS = "<>≤≥≠≈"
SAME_AS = {
    **{"<=": "≤", ">=": "≥", "!=": "≠", "==": "=", "+/-": "±", "+-": "±", "⩽": "≤", "⩾": "≥"},
    **{"=\u0338": "≠", "≃": "≈", "∼": "≈", "∙": "⋅", "∗": "×"},
}
_OPERATORS = {"*": "×", "x": "×", "·": "×", "/": "÷", ":": "÷", "-": "−", "–": "−"}


def operator_rules(wording: Wording) -> list[Rule]:
    """These also fit the letter x."""
    return bound(
        wording,
        (r"[-–*/:·x](?= ?[\w(√])(?![^\W\d]{2})", _operator),
        (r"(?:(?<=\d)|(?<=\d ))[x×](?= ?\d)", _dimension),
    )


def rules(wording: Wording) -> list[Rule]:
    by_neighbours = bound(
        wording,
        (rf"{DASH} ?(?=[$£€¥₹₽]?\.?\d)", _dash),
        (r"(?<=\d):(?=\d)", _ratio),
        (r"#(?= ?\d)", lambda say, _: say.word("number") or None),
        (r"~(?= ?[$£€]?\d)", lambda say, _: say.word("about") or None),
        (rf"(?<=[\w)])(?:(?:\^|\*\*)(-?\d+)(?![.,]?\d)|([{SUPERSCRIPTS}]+))", _power),
        (rf"[{SUPERSCRIPTS}]+", _raised),
        (r"(?<=[\w)])\^(?=-?[\w(])", lambda say, _: say.word("power") or None),
        (r"(?:(?<=\d)|(?<=\d ))[*·](?= ?\d)", lambda say, _: say.sign("×") or "×"),
        (rf"[{ARROWS}]|-+>|=>", _arrow),
        (r"([=+%&@~^#|\\/])\1{2,}", lambda say, _: ","),
    )
    named = bound(wording, (r"[<>!=]=|=\u0338|\+/?-|§§|°[CF]\b|[^\w\s]|[µπ]", _named))
    return [*operator_rules(wording), *by_neighbours, *plain_sign_rules.rules(wording), *named]


def in_equation(place: Place) -> bool:
    """Whether only figures, single letters and operators part a place from an equals sign."""
    return bool(place.precedes(f"{_TERMS}[=≠≈]") or place.follows(f"[=≠≈]{_TERMS}"))


def _operator(say: Wording, match: Match) -> str | None:
    place = Place.of(match)
    if not place.follows(f"{OPERAND} ?") or not in_equation(place):
        return None
    if match[0] == "x" and not (place.follows(r"\d ?") and place.precedes(r" ?\d")):
        return None
    if match[0] == ":" and place.behind[-1] != " " and place.ahead[0] == " ":
        return None
    sign = _OPERATORS[match[0]]
    return say.sign(sign) or {"−": say.minus, "×": "x"}.get(sign, sign)


def _dimension(say: Wording, match: Match) -> str | None:
    """The sign between the sides of something, as in "3 × 4 m". With small figures, a product."""
    place = Place.of(match)
    is_size = match[0] == "x" or place.precedes(r" ?(?:\d{3}|[\d.,]+ ?[a-zа-я]{1,2}\b(?! ?\d))")
    return (
        (say.word("by") if is_size and not in_equation(place) else "") or say.sign("×") or match[0]
    )


def _dash(say: Wording, match: Match) -> str | None:
    """Before a figure: a range, a score, a sign, or only a joint as in "B-52"."""
    place, is_spaced = Place.of(match), match[0].endswith(" ")
    if match[0][0] == "−" and place.follows(r"[\w)] ?") and (is_spaced or place.behind[-1] != " "):
        return say.sign("−") or say.minus
    if is_spaced:
        return say.word("range") or None if place.follows(r"\d(?:st|nd|rd|th|%| ?[ap]m) ") else None
    if place.follows(r"\d"):
        return say.word("score") if "score" in say.tables["words"] else ","
    if place.follows(r"\d(?:st|nd|rd|th|s| ?[%€]|°[CF]?| ?[ap]m|[kcm]?[mg])"):
        return say.word("range") or ","
    return None if place.follows(r"[^\W\u3040-\ud7af]|[-.)\]]") else say.minus


def _ratio(say: Wording, match: Match) -> str:
    return say.word("ratio") or say.word("score")


def _power(say: Wording, match: Match) -> str:
    exponent = match[1] or unicodedata.normalize("NFKC", match[2]).replace("−", "-")
    if named := say.word({"2": "squared", "3": "cubed"}.get(exponent, "")):
        return named
    sign = say.minus if exponent.startswith("-") else ""
    return f"{say.word('power') or '^'} {sign} {say.figure(Figure(exponent.replace('-', '')))}"


def _raised(say: Wording, match: Match) -> str:
    """With no base before it, as a footnote's number or in "²³⁵U"."""
    digits = unicodedata.normalize("NFKC", match[0].replace("⁻", ""))
    return f"{say.minus if '⁻' in match[0] else ''} {say.figure(Figure(digits))}"


def _arrow(say: Wording, match: Match) -> str:
    """Between figures it is a change, and between words a step along a path."""
    place = Place.of(match)
    if place.follows(r"[\d%] ?") and place.precedes(r" ?\W?\d") and say.word("range"):
        return say.word("range")
    return (
        ","
        if place.follows(r"\S ?") and place.precedes(r" ?\S")
        else say.tables["names"].get("→", "→")
    )


def _named(say: Wording, match: Match) -> str | None:
    sign, place = SAME_AS.get(match[0], match[0]), Place.of(match)
    if sign == "#" and not place.precedes(r"\w") and place.follows(r"^#*"):
        return ""  # a heading's mark
    if sign == "+" and place.precedes("(?i)[аеёиоуыэюяіїє]"):
        return None  # a mark of stress
    words = say.sign(sign)
    if words is None:
        return sign if sign != match[0] else None
    return (
        f"{say.word('is')} {words}"
        if sign in _RELATIONS and place.follows(f"{OPERAND} ?")
        else words
    )
