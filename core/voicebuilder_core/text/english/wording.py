"""Numbers, amounts, dates and times in English of any kind.

The commonest words are in the project's own tables, which a device needs too. So most English is
read without loading Unicode's data.
"""

import functools
import re

from voicebuilder_core.text.english import address_rules, numbers, resources
from voicebuilder_core.text.english.calendar_rules import MONTHS, month_number
from voicebuilder_core.text.normalising.rules import Place, letters
from voicebuilder_core.text.normalising.values import (
    COUNTING,
    Amount,
    Clock,
    Date,
    Figure,
    Form,
    Noun,
)
from voicebuilder_core.text.normalising.wording import Wording

_YEARS = range(1000, 2100)
_EARLIEST_UNCUED_YEAR = 1100
_YEAR_CUES = ("in", "since", "until", "till", "year", "the", "circa", "during", "early", "late")
_IRREGULAR_PLURALS = ("people", "men", "women", "children", "feet")
_ARTICLES = ("a", "an")
_INDIAN_SCALES = ((10**7, "crore"), (10**5, "lakh"))


@functools.lru_cache(maxsize=8)
def english_wording(tag: str) -> "EnglishWording":
    return EnglishWording(tag)


class EnglishWording(Wording):
    def __init__(self, tag: str) -> None:
        super().__init__(tag)
        self.is_british = self.has("british")
        symbols = resources.table("symbols")
        self._currencies = symbols["currencies"]
        units = {symbol: "|".join(forms) for symbol, forms in symbols["units"].items()}
        self.tables = self.tables | {
            "unit_names": units | self.tables["unit_names"],
            "weekdays": resources.table("abbreviations")["weekdays"],
        }

    @property
    def decimal_sign(self) -> str:
        return "."

    def plural_category(self, figure: Figure) -> str:
        return "one" if figure.whole == "1" and not figure.places else "other"

    def month(self, number: int) -> str:
        return MONTHS[number - 1]

    def unit(self, symbol: str) -> Noun | None:
        unit = super().unit(symbol)
        if not unit or not self.is_british:
            return unit
        return Noun({k: re.sub("(met|lit)er", r"\1re", form) for k, form in unit.forms.items()})

    def currency(self, sign: str) -> Noun | None:
        if sign not in self._currencies:
            return super().currency(sign)
        one, many, *cents = self._currencies[sign]
        return Noun(
            {"one": one, "other": many}, True, Noun.parse("|".join(cents)) if cents else None
        )

    def stop(self, place: Place) -> str:
        """None is needed: English is cut into sentences before it is read."""
        return ""

    def cardinal(self, number: int, form: Form = COUNTING) -> str:
        return numbers.cardinal(number, with_and=self.is_british)

    def ordinal(self, number: int, form: Form = COUNTING) -> str:
        return numbers.as_ordinal(self.cardinal(number))

    def year(self, number: int) -> str:
        return numbers.in_pairs(number) or self.cardinal(number)

    def figure(self, figure: Figure, form: Form = COUNTING) -> str:
        if not re.match(r"\d\d?,\d\d,", figure.written) or figure.is_code:
            return super().figure(figure)
        words, rest = [], figure.integer
        for value, name in _INDIAN_SCALES:
            count, rest = divmod(rest, value)
            words += [self.cardinal(count), name] if count else []
        if rest or figure.places:
            words.append(super().figure(Figure(str(rest) if rest else "", figure.places)))
        return " ".join(words)

    def bare(self, figure: Figure, place: Place) -> str:
        """Four digits are a year, unless they count something."""
        if not figure.is_plain or figure.is_code or figure.integer not in _YEARS:
            return self.figure(figure)
        before, after = place.word_before(), place.word_after()
        is_plural = after.islower() and after.endswith("s") and len(after) > 3
        counts = is_plural or after in _IRREGULAR_PLURALS or figure.integer < _EARLIEST_UNCUED_YEAR
        is_year = before in _YEAR_CUES or month_number(before) or not counts
        return self.year(figure.integer) if is_year else self.figure(figure)

    def amount(self, amount: Amount, place: Place) -> str:
        """A unit is singular where the amount describes a noun: "a $5 bill", "10-km race"."""
        unit, before, after = amount.unit, place.word_before(), place.word_after().lower()
        describes = (
            after and after not in self.listed("not_nouns") and before in self.listed("determiners")
        )
        is_joined = re.search(r"\d-\D+$", place.text[place.start : place.end])
        if unit and (describes or is_joined):
            amount = amount._replace(unit=unit._replace(forms={"other": unit.form("one")}))
        return super().amount(amount, place)

    def range(self, low: Figure, high: Amount, place: Place) -> str:
        is_bare = not (high.unit or high.scale)
        if (
            is_bare
            and (low.integer in _YEARS) != (high.figure.integer in _YEARS)
            and len(high.figure.whole) > 2
        ):
            return self.joined(self.figure(low), self.figure(high.figure), place)
        return super().range(low, high, place)

    def with_cents(self, whole: str, cents: Figure, name: Noun, case: str) -> str:
        if self.is_british and cents.integer >= 10:
            return f"{whole} {self.figure(cents)}"
        return f"{whole} and {self.counted(cents, name)}"

    def fraction(
        self, whole: int | None, top: int, bottom: int, unit: Noun | None, place: Place
    ) -> str:
        words, after = numbers.fraction(top, bottom), place.word_after()
        if whole:
            words = _with_article(words.removeprefix("one ")) if top == 1 else words
            return f"{self.cardinal(whole)} and {words} {unit.form('other') if unit else ''}"
        is_measure = unit or after in self.listed("measures")
        if words == "one half" and (is_measure or after in _ARTICLES):
            words = "half"
        elif is_measure:
            words += " of"
        if unit:
            return f"{words} {_with_article(unit.singular)}"
        return f"{words} {_with_article(after).removesuffix(after)}" if is_measure else words

    def telephone(self, text: str) -> str:
        words = super().telephone(text)
        words = re.sub(r"^(one , )?eight zero zero ,", r"\1eight hundred ,", words.strip())
        return words.replace("zero", "oh") if self.is_british else words

    def date(self, date: Date, place: Place) -> str:
        day = self.ordinal(date.day) if date.day else ""
        month = self.month(date.month) if date.month else ""
        year = (
            "" if date.year is None else (numbers.pair if date.year < 100 else self.year)(date.year)
        )
        if self.is_british and day and month:
            return f"{'' if place.word_before() == 'the' else 'the'} {day} of {month} {year}"
        return f"{month} {day} {year}"

    def clock(self, clock: Clock, place: Place) -> str:
        on_the_hour = "" if clock.suffix else "o'clock" if 1 <= clock.hour <= 12 else "hundred"
        minute = numbers.pair(clock.minute) if clock.minute else on_the_hour
        return f"{self.cardinal(clock.hour)} {minute}{self.seconds(clock)} {letters(clock.suffix)}"

    def clock_range(self, first: Clock, last: Clock, place: Place) -> str:
        if not first.minute and not first.suffix and last.suffix:
            return self.joined(self.cardinal(first.hour), self.clock(last, place), place)
        return super().clock_range(first, last, place)

    def address(self, text: str) -> str | None:
        return address_rules.whole_address(self, text)


def _with_article(noun: str) -> str:
    return f"{'an' if noun.startswith((*'aeio', 'hour')) else 'a'} {noun}"
