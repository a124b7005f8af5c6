"""What the rules find in a text, for a language's wording to put into words."""

from decimal import Decimal
from typing import NamedTuple

MASCULINE, FEMININE, NEUTER, PLURAL = "masculine", "feminine", "neuter", "plural"
CASES = ("", "genitive", "dative", "accusative", "instrumental", "locative")
NOMINATIVE, GENITIVE, DATIVE, ACCUSATIVE, INSTRUMENTAL, LOCATIVE = CASES

_LONGEST_NUMBER = 15  # digits that the scales can name
_LONGEST_UNGROUPED = 9  # digits; more are a code rather than an amount
_CATEGORIES = {1: ("other",), 2: ("one", "other"), 4: ("one", "few", "many", "other")}
_ROMAN = {"I": 1, "V": 5, "X": 10, "L": 50, "C": 100, "D": 500, "M": 1000}


class Form(NamedTuple):
    """How a number agrees with its noun. With no gender it is as in counting."""

    gender: str = ""
    case: str = NOMINATIVE


COUNTING = Form()


class Figure(NamedTuple):
    """An unsigned number: its digits before and after `point`, and how it was written."""

    whole: str
    places: str = ""
    point: str = ""
    written: str = ""

    @classmethod
    def of(cls, number: int) -> "Figure":
        return cls(str(number), written=str(number))

    @property
    def integer(self) -> int:
        return int(self.whole or 0)

    @property
    def value(self) -> Decimal:
        return Decimal(f"{self.whole or 0}.{self.places}")

    @property
    def is_plain(self) -> bool:
        """Digits alone, as in a year."""
        return self.written == self.whole

    @property
    def is_code(self) -> bool:
        """Whether its whole part can only be read digit by digit."""
        longest = _LONGEST_UNGROUPED if self.is_plain else _LONGEST_NUMBER
        return len(self.whole) > longest or (len(self.whole) > 1 and self.whole[0] == "0")


class Noun(NamedTuple):
    """A unit, currency or scale. A form may hold "{0}" where its number goes.

    forms: by Unicode's plural category. rate: what follows it, such as "per hour".
    """

    forms: dict[str, str]
    is_money: bool = False
    cents: "Noun | None" = None
    rate: str = ""

    @classmethod
    def parse(cls, forms: str) -> "Noun":
        """From "yen", "euro|euros", or the four forms of a Slavic noun."""
        parts = forms.split("|")
        return cls(dict(zip(_CATEGORIES[len(parts)], parts, strict=True)))

    def form(self, category: str) -> str:
        return self.forms.get(category) or self.forms["other"]

    @property
    def singular(self) -> str:
        return self.form("one").replace("{0}", "").strip()


class Amount(NamedTuple):
    """Such as "5", "5 km" or "5–7 million €", where 5 is the `low` end of a range."""

    figure: Figure
    scale: Noun | None = None
    unit: Noun | None = None
    low: Figure | None = None


class Date(NamedTuple):
    """named: the month is said by its name even where a language could say its number."""

    day: int | None = None
    month: int | None = None
    year: int | None = None
    named: bool = True


class Clock(NamedTuple):
    """suffix: what was written with it, such as "pm" or "Uhr"."""

    hour: int
    minute: int = 0
    second: int = 0
    suffix: str = ""


def roman_value(numeral: str) -> int:
    values = [_ROMAN[letter] for letter in numeral]
    pairs = zip(values, [*values[1:], 0], strict=True)
    return sum(-value if value < following else value for value, following in pairs)
