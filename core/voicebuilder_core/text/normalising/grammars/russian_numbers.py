"""Russian numbers agree with their nouns, whose gender and case come from a dictionary."""

import re

from voicebuilder_core.text.normalising.grammars import russian_words as words
from voicebuilder_core.text.normalising.grammars.slavic import DIRECT, Slavic
from voicebuilder_core.text.normalising.rules import Place
from voicebuilder_core.text.normalising.values import (
    ACCUSATIVE,
    COUNTING,
    DATIVE,
    FEMININE,
    GENITIVE,
    INSTRUMENTAL,
    LOCATIVE,
    MASCULINE,
    NEUTER,
    NOMINATIVE,
    PLURAL,
    Amount,
    Figure,
    Form,
    Noun,
)

_ANY_CASE = (NOMINATIVE, ACCUSATIVE, GENITIVE, DATIVE, INSTRUMENTAL, LOCATIVE)
_MOST_PLACES = 3  # that are named, as far as thousandths


class RussianNumbers(Slavic):
    def gender(self, noun: str) -> str:
        return words.gender(noun)

    def case(self, amount: Amount, place: Place) -> str:
        cases = self.cases(place)
        if (
            LOCATIVE in cases
            and place.precedes(r" (?:от|к|\w+ее)\b")
            and place.word_before() == "в"
        ):
            return LOCATIVE  # "в 5 км от города"
        if INSTRUMENTAL in cases and GENITIVE in cases:
            return GENITIVE if "до" in place.ahead.split()[:3] else INSTRUMENTAL
        return cases[0] if cases else ACCUSATIVE if self._is_object(place) else NOMINATIVE

    def declined(self, noun: Noun, case: str, *, plural: bool) -> str:
        return words.declined(noun.singular, case, plural=plural)

    def ordinal_form(self, place: Place) -> Form:
        return self._adjective_form(place) or Form(
            MASCULINE, (self.cases(place) or [NOMINATIVE])[0]
        )

    def cardinal(self, number: int, form: Form = COUNTING) -> str:
        case = "ablative" if form.case == INSTRUMENTAL else form.case  # as Unicode names it
        said = super().cardinal(number, Form(form.gender or MASCULINE, case))
        if form.case == LOCATIVE:  # which Unicode's rules miss
            said = re.sub(r"тридцать\b", "тридцати", said)
        return re.sub("^одн[ау] (?=тысяч)", "", said)

    def ordinal(self, number: int, form: Form = COUNTING) -> str:
        hundreds = number % 1000
        if hundreds > 100 and hundreds % 100 == 0:  # which Unicode's rules give as cardinals
            head = self.cardinal(number - hundreds) if number > hundreds else ""
            plain = f"{head} {self.cardinal(hundreds // 100, Form(MASCULINE, GENITIVE))}сотый"
        else:
            plain = super().ordinal(number).removeprefix("одна ")
        return words.adjective(plain, form)

    def figure(self, figure: Figure, form: Form = COUNTING) -> str:
        if not figure.places or figure.is_code:
            return super().figure(figure, form)
        whole = self._parts(figure.integer, "целый", form.case)
        if len(figure.places) > _MOST_PLACES:
            return f"{whole} {self.digits(figure.places)}"
        name = self.ordinal(10 ** len(figure.places))
        return f"{whole} {self._parts(int(figure.places), name, form.case)}"

    def agreement(self, figure: Figure, place: Place) -> Form:
        return self._agreement(figure, place) or Form("", self.case(Amount(figure), place))

    def bare(self, figure: Figure, place: Place) -> str:
        if place.word_before() in self.listed("labels") or figure.is_code:
            return self.figure(figure)
        if form := self._agreement(figure, place):
            return self.figure(figure, form)
        if figure.is_plain and (form := self._adjective_form(place)):
            return self.ordinal(figure.integer, form)  # "на 5 этаже"
        cases, is_year = self.cases(place), figure.is_plain and figure.integer in range(1700, 2100)
        if is_year and (cases or words.is_month(place.word_before())):
            case = LOCATIVE if LOCATIVE in cases else cases[0] if cases else GENITIVE
            return self.ordinal(figure.integer, Form(MASCULINE, case))
        if (
            figure.is_plain
            and place.precedes(r" (?:по|и) \d\d? ([а-я]+)")
            and self._month_ahead(place)
        ):
            return self.ordinal(figure.integer, self.day_form(place))  # "с 1 по 5 мая"
        ahead = place.precedes(r" (?:до|или|и) \d+(?= )")  # "от 1 до 5 минут"
        gender = (
            self.agreement(Figure.of(5), place._replace(end=place.end + ahead.end())).gender
            if ahead
            else ""
        )
        return self.figure(figure, Form(gender, self.case(Amount(figure), place)))

    def fraction(
        self, whole: int | None, top: int, bottom: int, unit: Noun | None, place: Place
    ) -> str:
        case = self.case(Amount(Figure.of(top)), place)
        part = self._parts(top, self.ordinal(bottom), case)
        if whole:
            part = "с половиной" if (top, bottom) == (1, 2) else f"и {part}"
            part = f"{self.cardinal(whole, Form('', case))} {part}"
        return f"{part} {unit.form('other') if unit else ''}"

    def _parts(self, count: int, adjective: str, case: str) -> str:
        """Such as "три десятых", where the noun "доля" is left out."""
        is_one = self.plural_category(Figure.of(count)) == "one"
        form = (
            Form(FEMININE, case) if is_one else Form(PLURAL, GENITIVE if case in DIRECT else case)
        )
        return f"{self.cardinal(count, Form(FEMININE, case))} {words.adjective(adjective, form)}"

    def _is_object(self, place: Place) -> bool:
        verb = words.verb(place.first_in_list("и").word_before())
        return bool(verb) and verb not in self.listed("intransitive")

    def _agreement(self, figure: Figure, place: Place) -> Form | None:
        """The first case in which a cardinal could count the noun as it is written."""
        readings = words.noun_after(place)
        category = self.plural_category(figure)
        cases = self.cases(place) or (
            (ACCUSATIVE, *_ANY_CASE) if self._is_object(place) else _ANY_CASE
        )
        for case in cases:
            if figure.places:
                wanted = (GENITIVE, False)
            elif category == "one":
                wanted = (case, False)
            elif case in DIRECT or figure.integer % 1000 == 0:
                wanted = (GENITIVE, category != "few")
            else:
                wanted = (case, True)
            for noun in readings:
                if (noun.case, noun.plural) == wanted:
                    is_animate = noun.animate and noun.gender == MASCULINE and category == "one"
                    return Form(
                        noun.gender, GENITIVE if is_animate and case == ACCUSATIVE else case
                    )
        if category == "few" and any(
            n.animate and n.plural and n.case == GENITIVE for n in readings
        ):
            return Form(MASCULINE, GENITIVE)  # "на 2 человек"
        return None

    def _adjective_form(self, place: Place) -> Form | None:
        forms = [noun for noun in words.noun_after(place) if not noun.plural]
        for case in self.cases(place) or _ANY_CASE:
            for noun in forms:
                if noun.case == case:
                    return Form(noun.gender, case)
        return None

    def day_form(self, place: Place) -> Form:
        cases = self.cases(place)
        if cases:
            return Form(NEUTER, cases[0])
        is_named = place.word_before() in self.listed("today") and place.precedes(
            r"(?: \d{4} \w+)?\W*$|,"
        )
        return Form(NEUTER, NOMINATIVE if is_named else GENITIVE)

    def _month_ahead(self, place: Place) -> bool:
        return any(word.strip(".,") in self.month_numbers for word in place.ahead.split()[:3])
