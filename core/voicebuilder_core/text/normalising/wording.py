"""Numbers, amounts, dates and times in a language's words.

This class needs only Unicode's data and the language's tables. Those in `grammars` and in
`text.english` add what data cannot hold, such as agreement in gender and case.
"""

import re
from collections.abc import Sequence

from voicebuilder_core.text.normalising.rules import Place, Rule
from voicebuilder_core.text.normalising.values import (
    COUNTING,
    MASCULINE,
    NOMINATIVE,
    Amount,
    Clock,
    Date,
    Figure,
    Form,
    Noun,
)
from voicebuilder_core.text.normalising.vocabulary import Vocabulary

_CENT_DIGITS = 2
_LONGEST_GROUP = 3  # digits of a telephone number, or after a decimal point, said as one number
_DATE_FIELD = re.compile(r"'([^']*)'|(d+\.?|M+|y+)|([^\W\d_A-Za-z]+)")


class Wording(Vocabulary):
    def figure_rules(self) -> Sequence[Rule]:
        """The language's own rules for what starts with a digit. They go before the shared ones."""
        return ()

    def word_rules(self) -> Sequence[Rule]:
        """As `figure_rules`, for what starts with a letter or a sign."""
        return ()

    def gender(self, noun: str) -> str:
        """Empty where it makes no difference to a number, or the word is no noun."""
        return ""

    def case(self, amount: Amount, place: Place) -> str:
        """That of an amount with a unit, which the words around it govern."""
        return NOMINATIVE

    def ordinal_form(self, place: Place) -> Form:
        """That of an ordinal whose figure does not show it."""
        return Form(self.gender(place.word_after()))

    def opens_sentence(self, word: str) -> bool:
        """Whether a word shows that the dot before it ended a sentence."""
        return word[:1].isupper()

    def stop(self, place: Place) -> str:
        """The full stop to say after a stretch whose abbreviation's dot also ends a sentence."""
        ends = place.text[place.end - 1] == "." and self.opens_sentence(place.word_after())
        return " ." if ends else ""

    def cardinal(self, number: int, form: Form = COUNTING) -> str:
        """Digits are left for eSpeak NG where Unicode's rules are missing or serve it worse."""
        agreeing = ["-".join(filter(None, ("cardinal", *form)))] if form.gender else []
        return self._spelt(number, *agreeing, "numbering") or str(number)

    def ordinal(self, number: int, form: Form = COUNTING) -> str:
        gendered = f"ordinal-{form.gender or MASCULINE}"
        return self._spelt(number, gendered, "ordinal", "ordinal-common") or self.cardinal(number)

    def year(self, number: int) -> str:
        return self._spelt(number, "numbering-year") or self.cardinal(number)

    def digits(self, text: str) -> str:
        return " ".join(self.cardinal(int(digit)) for digit in text if digit.isdecimal())

    def group(self, digits: str) -> str:
        """A few digits as one number, after any zeros that they start with."""
        rest = digits.lstrip("0")
        if len(rest) > _LONGEST_GROUP:
            return self.digits(digits)
        zeros = self.digits(digits.removesuffix(rest))
        return f"{zeros} {self.cardinal(int(rest)) if rest else ''}"

    def figure(self, figure: Figure, form: Form = COUNTING) -> str:
        if figure.places and not self.point:
            return f"{figure.whole or 0}{self.decimal_sign}{figure.places}"
        if figure.is_code or not figure.whole:
            whole = self.digits(figure.whole)
        else:
            whole = self.cardinal(figure.integer, COUNTING if figure.places else form)
        if not figure.places:
            return whole
        places = self.group if self.has("whole_decimals") else self.digits
        return f"{whole} {self.point} {places(figure.places)}"

    def bare(self, figure: Figure, place: Place) -> str:
        """A figure without a unit, which may count the word after it."""
        return self.figure(figure)

    def noun_form(self, noun: Noun, figure: Figure, case: str) -> str:
        return noun.form(self.plural_category(figure))

    def counted(self, figure: Figure, noun: Noun, case: str = NOMINATIVE) -> str:
        number = self.figure(figure, Form(self.gender(noun.singular), case))
        return around(number, self.noun_form(noun, figure, case))

    def after_scale(self, unit: Noun, scale: Noun) -> str:
        """The unit as it follows a word such as "million"."""
        return unit.form("many")

    def amount(self, amount: Amount, place: Place) -> str:
        if amount.low:
            return self.range(amount.low, amount._replace(low=None), place)
        if amount.unit or amount.scale:
            return self.measure(amount, self.case(amount, place))
        return self.bare(amount.figure, place)

    def measure(self, amount: Amount, case: str) -> str:
        """One figure with its scale, its unit or both."""
        figure, scale, unit, _ = amount
        if not unit:
            return self.counted(figure, scale, case) if scale else self.figure(figure)
        if scale:
            words = around(self.counted(figure, scale, case), self.after_scale(unit, scale))
        elif unit.is_money and len(figure.places) == _CENT_DIGITS:
            words = self._money(figure, unit, case)
        else:
            words = self.counted(figure, unit, case)
        return f"{words} {unit.rate}"

    def with_cents(self, whole: str, cents: Figure, name: Noun, case: str) -> str:
        is_short = self.tables.get("cents") == "short"
        said = self.figure(cents) if is_short else self.counted(cents, name, case)
        return f"{whole} {self.word('cents')} {said}"

    def range(self, low: Figure, high: Amount, place: Place) -> str:
        first = self.figure(low) if high.unit or high.scale else self.bare(low, place)
        return self.joined(first, self.amount(high, place), place)

    def joined(self, first: str, last: str, place: Place) -> str:
        """The two ends of a range."""
        is_between = place.word_before() in self.listed("between")
        return f"{first} {self.word('and' if is_between else 'range') or ','} {last}"

    def fraction(
        self, whole: int | None, top: int, bottom: int, unit: Noun | None, place: Place
    ) -> str | None:
        """None where the language has no rule. The stroke is then said as a sign."""
        return None

    def telephone(self, text: str) -> str:
        groups = re.findall(r"\d+", text)
        if self.has("grouped_telephones"):
            groups = [
                part
                for group in groups
                for part in re.findall(r"^\d{1,3}$|^\d{3}(?=(?:\d\d)+$)|\d\d?", group)
            ]
        say = self.group if self.has("grouped_telephones") else self.digits
        plus = self.sign("+") or "+" if text.startswith("+") else ""
        return f"{plus} {' , '.join(map(say, groups))}"

    def date(self, date: Date, place: Place) -> str:
        """In the order of the locale's long form, with the words that it holds."""
        pattern, words = self.locale.date_pattern("long"), []
        for quoted, field, word in _DATE_FIELD.findall(pattern):
            if field.startswith("d") and date.day:
                words.append((self.ordinal if "." in field else self.cardinal)(date.day))
            elif field.startswith("M") and date.month:
                name = self.month(date.month) if len(field) > 2 else ""
                name = re.sub(r"\d+", lambda digits: self.cardinal(int(digits[0])), name)
                words.append(name or self.cardinal(date.month))
            elif field.startswith("y") and date.year is not None:
                words.append(self.year(date.year))
            elif None not in date and len(quoted) != 1:  # one letter abbreviates "year"
                words.append(quoted.strip(". ") or word)
        return " ".join(words)

    def clock(self, clock: Clock, place: Place) -> str:
        """The table's patterns are for the full hour, other times, and minutes under ten."""
        patterns = self.tables.get("clock", ["{hour} {padded}"])
        chosen = 0 if not clock.minute else 1 if clock.minute >= 10 else 2
        return str(patterns[min(chosen, len(patterns) - 1)]).format(
            hour=self.cardinal(clock.hour),
            minute=self.cardinal(clock.minute),
            padded=self.group(f"{clock.minute:02}"),
        ) + self.seconds(clock)

    def seconds(self, clock: Clock) -> str:
        return f" {self.word('and')} {self.duration(0, 0, clock.second)}" if clock.second else ""

    def clock_range(self, first: Clock, last: Clock, place: Place) -> str:
        return self.joined(self.clock(first, place), self.clock(last, place), place)

    def duration(self, hours: int, minutes: int, seconds: int, case: str = NOMINATIVE) -> str:
        parts = {"h": hours, "min": minutes, "s": seconds}
        parts = {symbol: count for symbol, count in parts.items() if count} or {"s": 0}
        *most, last = (
            self.counted(Figure.of(count), self.unit(symbol) or Noun.parse(symbol), case)
            for symbol, count in parts.items()
        )
        joint = [self.word("and")] if most and self.has("joined_durations") else []
        return " ".join([*most, *joint, last])

    def roman(self, value: int, place: Place) -> str | None:
        """A Roman numeral. None leaves it to eSpeak NG."""
        return None

    def inflected(self, words: str, place: Place) -> str:
        """An abbreviation's words as the table has them, in the case that its place asks for."""
        return words

    def weekdays(self, first: str, last: str, place: Place) -> str:
        return self.joined(first, last, place)

    def address(self, text: str) -> str | None:
        """What markup calls an address. None leaves it to the usual rules."""
        return None

    def spelt_out_measure(self, text: str) -> str | None:
        """What markup calls a measure, where its unit is a word that may not agree: "10 foot"."""
        match = re.fullmatch(rf"({self.number}) ?(\D+)", text)
        units = filter(None, map(self.unit, sorted(self.unit_symbols))) if match else ()
        unit = next((one for one in units if match and one.singular == match[2]), None)
        return self.counted(self.parse(match[1]), unit) if match and unit else None

    def _money(self, figure: Figure, unit: Noun, case: str) -> str:
        whole, cents = Figure(figure.whole or "0"), Figure.of(int(figure.places))
        if not cents.integer:
            return self.counted(whole, unit, case)
        if not unit.cents:
            return self.counted(figure, unit, case)
        if not whole.integer:
            return self.counted(cents, unit.cents, case)
        return self.with_cents(self.counted(whole, unit, case), cents, unit.cents, case)

    def _spelt(self, number: int, *rule_sets: str) -> str | None:
        # For these Unicode's words lack the vowels or need kanji, or the engine confuses numbers.
        if self.language in self.listed("left_in_figures"):
            return None
        words = self.locale.spelt(number, *rule_sets)
        for wrong, right in self.tables.get("corrections", {}).items():
            words = words and re.sub(wrong, right, words)
        return words


def around(number: str, noun: str) -> str:
    """A number's words in their place in a noun's form."""
    return noun.replace("{0}", f" {number} ") if "{0}" in noun else f"{number} {noun}"
