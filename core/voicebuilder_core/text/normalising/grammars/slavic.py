"""What Russian and Polish share: a preposition sets the case of a number and of its noun."""

import functools

from voicebuilder_core.text.normalising.rules import Place
from voicebuilder_core.text.normalising.values import (
    ACCUSATIVE,
    GENITIVE,
    MASCULINE,
    NOMINATIVE,
    Amount,
    Date,
    Figure,
    Form,
    Noun,
)
from voicebuilder_core.text.normalising.wording import Wording

YEARS = range(1000, 2200)
DIRECT = (NOMINATIVE, ACCUSATIVE)


class Slavic(Wording):
    def cases(self, place: Place) -> tuple[str, ...]:
        """Those that the preposition before a place allows, the likeliest first."""
        skipped = int(place.word_before() in self.listed("hedges") | {"минус", "minus"})
        if place.word_before() == self.word("and") and place.word_before(2) in self.listed(
            "between"
        ):
            skipped = 2
        return self._governed.get(place.word_before(skipped), ())

    def case(self, amount: Amount, place: Place) -> str:
        return (self.cases(place) or (NOMINATIVE,))[0]

    def declined(self, noun: Noun, case: str, *, plural: bool) -> str:
        """In a case that the noun's four counting forms do not give."""
        raise NotImplementedError

    def noun_form(self, noun: Noun, figure: Figure, case: str) -> str:
        category = self.plural_category(figure)
        if figure.places or (figure.integer and figure.integer % 1000 == 0):
            return noun.form(category)  # which follows "tenths" or "thousand", in any case
        if case == GENITIVE:
            return noun.form("other" if category == "one" else "many")
        if case == NOMINATIVE or (case == ACCUSATIVE and category != "one") or len(noun.forms) == 1:
            return noun.form(category)
        return self.declined(noun, case, plural=category != "one")

    def range(self, low: Figure, high: Amount, place: Place) -> str:
        """After a preposition the two ends stand side by side. Otherwise they get their own."""
        noun = high.scale or high.unit
        if not noun and place.word_before() in self.listed("labels"):
            return f"{self.figure(low)} {self.figure(high.figure)}"
        if self.cases(place) and place.word_before() != self.word("from"):
            form = (
                Form(self.gender(noun.singular), self.case(high, place))
                if noun
                else self.agreement(high.figure, place)
            )
            joint = self.word("and") if place.word_before() in self.listed("between") else ""
            return f"{self.figure(low, form)} {joint} {self.amount(high, place)}"
        gender = self.gender(noun.singular) if noun else self.agreement(high.figure, place).gender
        form = Form(gender, GENITIVE)
        last = self.measure(high, GENITIVE) if noun else self.figure(high.figure, form)
        if (
            not noun
            and place.word_after()
            and self.plural_category(high.figure) != "many"
            and self.agreement(high.figure, place).gender
        ):
            # The noun is written to follow the plain number: "2–3 дня".
            return f"{self.figure(low, Form(gender))} {self.bare(high.figure, place)}"
        return self.from_to(self.figure(low, form), last, place)

    def date(self, date: Date, place: Place) -> str:
        said = [self.ordinal(date.day, self.day_form(place))] if date.day else []
        said += [self.month(date.month)] if date.month else []
        if date.year is not None:
            said += [self.ordinal(date.year, Form(MASCULINE, GENITIVE)), self.word("of_year")]
        return " ".join(said)

    def day_form(self, place: Place) -> Form:
        """That of the ordinal for a day of the month."""
        raise NotImplementedError

    def from_to(self, first: str, last: str, place: Place, opening: str = "") -> str:
        """Two ends in the genitive."""
        opening = "" if GENITIVE in self.cases(place) else opening or self.word("from")
        return f"{opening} {first} {self.word('range')} {last}"

    def agreement(self, figure: Figure, place: Place) -> Form:
        """That of a cardinal with the noun after it. It has no gender if there is no noun."""
        raise NotImplementedError

    @functools.cached_property
    def _governed(self) -> dict[str, tuple[str, ...]]:
        table = self.tables["prepositions"].items()
        return {word: tuple(cases.split()) for cases, words in table for word in words.split()}
