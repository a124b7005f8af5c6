"""Rules for numbers, ranges, money, measures and fractions."""

import re

from voicebuilder_core.text.normalising.rules import (
    DASH,
    WORD_END,
    Match,
    Place,
    Rule,
    Said,
    any_of,
    compiled,
)
from voicebuilder_core.text.normalising.sign_rules import in_equation
from voicebuilder_core.text.normalising.values import Amount, Figure, Noun
from voicebuilder_core.text.normalising.wording import Wording

_USUAL_DENOMINATORS = (*range(2, 11), 12, 16, 32, 64, 100, 1000)
_POWERS = {"2": "²", "3": "³", "^2": "²", "^3": "³"}
# One-letter symbols that are words or labels too: "5 A", "в 5 с половиной".
_ALSO_WORDS = {"A": r" \w", "N": r"\.? \w", "in": "", "с": r" \w", "p": r"\.", "W": r"\.? [A-Z\d]"}
_ALSO_LABELS = ("A", "N", "J")  # as in "seat 12A"
_YEAR_DIGITS = 4


class AmountRules:
    def __init__(self, wording: Wording) -> None:
        self._say = wording
        self._currency = rf"({wording.leading_currency}) ?"
        self._scale = rf" ?({any_of(wording.tables['scales'])}){WORD_END}"
        self._symbols = any_of(wording.unit_symbols | wording.currency_signs)
        self._unit = rf"([ -]?)({self._symbols})(\^?[23]|[²³])?(?:(?<!\w)|{WORD_END})(?!'\w)"

    def before_figures(self) -> list[Rule]:
        return [(rf"{self._currency}(?={DASH}?\.?\d)", self._after_currency)]

    def figures(self) -> list[Rule]:
        return [
            (r"(?:(\d{1,6})(?: +|-))?(\d{1,4})[/⁄](\d{1,4})(?![\d/]|[.,]\d)", self._fraction),
            (r"(?=\d)", lambda match: self._amount(Place.of(match), match.end())),
        ]

    def decimals(self) -> list[Rule]:
        """For one without its nought, such as ".5"."""
        return [(r"(?<![\w.])(?=\.\d)", lambda match: self._amount(Place.of(match), match.end()))]

    def _after_currency(self, match: Match) -> Said | None:
        currency, is_negative = self._say.currency(match[1]), Place.of(match).precedes(DASH)
        said = currency and self._amount(Place.of(match), match.end() + bool(is_negative), currency)
        return (
            said._replace(words=f"{self._say.minus} {said.words}") if said and is_negative else said
        )

    def _amount(self, place: Place, start: int, currency: Noun | None = None) -> Said | None:
        """A figure, then whichever follow of a range's other end, a scale and a unit."""
        text, say = place.text, self._say
        number = compiled(say.number).match(text, start)
        if not number:
            return None
        amount, end = Amount(say.parse(number[0]), unit=currency), number.end()
        other = compiled(rf"( ?)[-–]\1(?:{self._currency})?({say.number})").match(text, end)
        if other and _is_range(amount.figure, say.parse(other[3]), place._replace(end=end)):
            amount, end = Amount(say.parse(other[3]), None, currency, amount.figure), other.end()
        if no_cents := compiled(r"[.,][-–](?![\w-])").match(text, end):  # "20,– €"
            end = no_cents.end()
        amount, end = self._with_scale(amount, text, end)
        if not currency and (found := self._unit_at(text, end, amount.figure)):
            amount, end = amount._replace(unit=found[0]), found[1]
        if amount.unit and (rate := self._rate(text, end)):
            amount, end = amount._replace(unit=amount.unit._replace(rate=rate.words)), rate.end
        place = place._replace(end=end)
        return Said(self._words(amount, place) + say.stop(place), end)

    def _words(self, amount: Amount, place: Place) -> str:
        figure, say = amount.figure, self._say
        is_version = figure.point == "." != say.decimal_sign and amount == Amount(figure)
        if is_version and say.word("dot"):
            return (
                f"{say.figure(Figure(figure.whole))} {say.word('dot')} {say.group(figure.places)}"
            )
        return say.amount(amount, place)

    def _with_scale(self, amount: Amount, text: str, end: int) -> tuple[Amount, int]:
        """A scale is left as it is written, unless it is abbreviated or a unit goes with it."""
        scale = compiled(self._scale).match(text, end)
        scale = scale or compiled(rf" ?({any_of(self._say.tables['scales'])})(?<=\.)").match(
            text, end
        )
        if not scale:
            return amount, end
        noun = Noun.parse(self._say.tables["scales"][scale[1]])
        found = self._unit_at(text, scale.end(), amount.figure)
        unit = amount.unit or (found[0] if found else None)
        if len(scale[1]) == 1 and scale[1].isascii():
            fits = bool(unit and unit.is_money) and (scale[0] == scale[1] or not amount.unit)
        else:
            fits = bool(unit) or scale[1].lower() not in map(str.lower, noun.forms.values())
        return (amount._replace(scale=noun), scale.end()) if fits else (amount, end)

    def _unit_at(self, text: str, position: int, figure: Figure) -> tuple[Noun, int] | None:
        match = compiled(self._unit).match(text, position)
        if not match:
            return None
        space, symbol, power = match[1], self._spaced(match[2]), match[3] or ""
        place = Place.of(match)
        is_word = space and symbol in _ALSO_WORDS and place.precedes(_ALSO_WORDS[symbol])
        if is_word and not place.precedes("/") and not power:
            return None
        if symbol in _ALSO_LABELS and not space and not figure.places:
            return None
        unit = self._say.currency(symbol) or self._say.unit(symbol + _POWERS.get(power, power))
        # A symbol takes no dot, but one that a small letter follows ends no sentence.
        dot = place.precedes(r"\.(?:,| (\w))")
        return (
            (unit, match.end() + bool(dot and (dot[1] is None or dot[1].islower())))
            if unit
            else None
        )

    def _spaced(self, symbol: str) -> str:
        """As the tables have it, which is with a space after each inner dot."""
        return symbol if symbol in self._say.unit_symbols else re.sub(r"\.(?=\w)", ". ", symbol)

    def _rate(self, text: str, position: int) -> Said | None:
        if not text.startswith("/", position):
            return None  # which spares a long pattern's compiling
        per = self._say.word("per")
        symbol = compiled(rf"/({self._symbols}[²³]?)(?:(?<!\w)|{WORD_END})").match(text, position)
        if symbol and (unit := self._say.unit(symbol[1]) or self._say.currency(symbol[1])):
            words = unit.forms.get("per", "")
            if words and "/" not in words:
                return Said(words.replace("{0}", ""), symbol.end())
            return Said(f"{per} {unit.singular}", symbol.end()) if per else None
        return Said(per, position + 1) if per and compiled(r"/\w").match(text, position) else None

    def _fraction(self, match: Match) -> Said | None:
        whole, top, bottom = int(match[1]) if match[1] else None, int(match[2]), int(match[3])
        if (
            not 0 < top < bottom
            or bottom not in _USUAL_DENOMINATORS
            or match[2][0] == "0"
            or match[3][0] == "0"
        ):
            return None
        unit, end = self._unit_at(match.string, match.end(), Figure.of(top)) or (None, match.end())
        words = self._say.fraction(
            whole, top, bottom, unit, Place(match.string, match.start(), end)
        )
        return Said(words, end) if words else None


def _is_range(low: Figure, high: Figure, place: Place) -> bool:
    """Not a score, a subtraction or a code."""
    if low.is_code or high.is_code or in_equation(place):
        return False
    are_years = low.is_plain and len(low.whole) == _YEAR_DIGITS and len(high.written) == 2
    return low.value < high.value or (are_years and low.whole[2:] < high.whole)
