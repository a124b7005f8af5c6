"""Russian: numbers agree with their nouns, whose gender and case come from a dictionary."""

import re
from collections.abc import Sequence

from voicebuilder_core.text.normalising.grammars import russian_words as words
from voicebuilder_core.text.normalising.grammars.slavic import DIRECT, YEARS, Slavic
from voicebuilder_core.text.normalising.rules import DASH, Match, Place, Rule, Said
from voicebuilder_core.text.normalising.values import (
    ACCUSATIVE,
    CASES,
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
    Clock,
    Date,
    Figure,
    Form,
    Noun,
)

_ANY_CASE = (NOMINATIVE, ACCUSATIVE, GENITIVE, DATIVE, INSTRUMENTAL, LOCATIVE)
_MOST_PLACES = 3  # that are named, as far as thousandths
_YEAR = r"(?:года?|году|годом|годы|годов|годах|годами)\b"


class Russian(Slavic):
    def figure_rules(self) -> Sequence[Rule]:
        return (
            (rf"(\d\d?)(?:{DASH}(\d\d?))?(?:-?(?:го|е))? ([а-я]{{3,}})\b", self._day),
            (rf"(\d{{3,4}})(?: ?{DASH} ?(\d{{4}}))?(?: ?(гг?\.|гг\b)|(?= {_YEAR}))", self._years),
            (r"(\d{1,4})-([а-яё]+)", self._with_ending),
        )

    def word_rules(self) -> Sequence[Rule]:
        return (
            (r"(?<=[IVX] )вв?\.", self._century),
            (r"г\.(?! ?[А-ЯЁ])", lambda match: match[0]),
        )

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
            return self.ordinal(figure.integer, self._day_form(place))  # "с 1 по 5 мая"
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

    def date(self, date: Date, place: Place) -> str:
        said = [self.ordinal(date.day, self._day_form(place))] if date.day else []
        said += [self.month(date.month)] if date.month else []
        if date.year is not None:
            said += [self.ordinal(date.year, Form(MASCULINE, GENITIVE)), "года"]
        return " ".join(said)

    def clock(self, clock: Clock, place: Place) -> str:
        cases = self.cases(place)
        return self._clock(
            clock, DATIVE if cases == (DATIVE,) else cases[0] if cases else NOMINATIVE, place
        )

    def clock_range(self, first: Clock, last: Clock, place: Place) -> str:
        return self.from_to(
            self._clock(first, GENITIVE, place), self._clock(last, GENITIVE, place), place, "с"
        )

    def roman(self, value: int, place: Place) -> str:
        name = place.token_before()
        if place.precedes(r"(?:[-–][IVX]+)? вв?\."):
            return self.ordinal(value, Form(MASCULINE, self._case_of_name(place)))
        form = words.form_of_name(name) if name.istitle() and name.isalpha() else None
        return self.ordinal(value, form or self.ordinal_form(place))

    def inflected(self, lemma: str, place: Place) -> str:
        """The tables mark with a star the words that are declined."""
        if not lemma.startswith("*"):
            return lemma
        return words.declined(lemma[1:], self._case_of_name(place), plural=False)

    def weekdays(self, first: str, last: str, place: Place) -> str:
        first, last = (
            words.declined(first, GENITIVE, plural=False),
            words.declined(last, ACCUSATIVE, plural=False),
        )
        return f"{'со' if first == 'вторника' or first == 'среды' else 'с'} {first} по {last}"

    def _case_of_name(self, place: Place) -> str:
        """That of a place or a period, which after "в" or "на" is mostly where and not whither."""
        cases = self.cases(place)
        if GENITIVE in cases and INSTRUMENTAL in cases:
            return INSTRUMENTAL if place.word_after().endswith(("ым", "ом", "ой")) else GENITIVE
        if cases:
            return LOCATIVE if LOCATIVE in cases else DATIVE if DATIVE in cases else cases[0]
        return GENITIVE if place.word_before() in self.listed("before_genitives") else NOMINATIVE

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

    def _day_form(self, place: Place) -> Form:
        cases = self.cases(place)
        if cases:
            return Form(NEUTER, cases[0])
        is_named = place.word_before() in self.listed("today") and place.precedes(
            r"(?: \d{4} \w+)?\W*$|,"
        )
        return Form(NEUTER, NOMINATIVE if is_named else GENITIVE)

    def _month_ahead(self, place: Place) -> bool:
        return any(word.strip(".,") in self.month_numbers for word in place.ahead.split()[:3])

    def _clock(self, clock: Clock, case: str, place: Place) -> str:
        hour = self.cardinal(clock.hour, Form(MASCULINE, case))
        if clock.hour == 1 and case in DIRECT:
            hour = "час"
        if not clock.minute:
            return f"{hour} ноль ноль{self.seconds(clock)}"
        minute = self.cardinal(clock.minute, Form(FEMININE if clock.minute % 10 < 3 else "", case))
        return f"{hour} {'ноль' * (clock.minute < 10)} {minute}{self.seconds(clock)}"

    def _day(self, match: Match) -> Said | None:
        month = self.month_numbers.get(match[3])
        if not month or not 1 <= int(match[1]) <= 31:
            return None
        dot = match[3] != self.month(month) and match.string[match.end() :].startswith(". ")
        place = Place(match.string, match.start(), match.end() + dot)
        form = Form(NEUTER, GENITIVE) if "го " in match[0] else self._day_form(place)
        days = " ".join(self.ordinal(int(day), form) for day in match.groups()[:2] if day)
        return Said(f"{days} {self.month(month)}{self.stop(place)}", place.end)

    def _years(self, match: Match) -> str | None:
        place, years = Place.of(match), [int(year) for year in match.groups()[:2] if year]
        cases = self.cases(place)
        if match[3]:
            if (
                years[0] not in YEARS
                and not (cases and LOCATIVE in cases)
                and not place.precedes(r" (?:до )?н\.")
            ):
                return None  # grams
            case = (
                LOCATIVE
                if LOCATIVE in cases and place.word_before() != "на"
                else cases[0]
                if cases
                else None
            )
            if case is None:
                is_dated = words.is_month(place.word_before()) or words.is_noun(place.word_before())
                case = GENITIVE if is_dated else NOMINATIVE
            noun = (
                "году"
                if case == LOCATIVE and not match[2]
                else words.declined("год", case, plural=bool(match[2]))
            )
            noun = "годов" if noun == "лет" else "годы" if match[2] and case in DIRECT else noun
        else:
            noun, endings = (
                "",
                {
                    "году": LOCATIVE,
                    "годах": LOCATIVE,
                    "года": GENITIVE,
                    "годов": GENITIVE,
                    "годом": INSTRUMENTAL,
                    "годами": INSTRUMENTAL,
                },
            )
            case = endings.get(place.word_after(), NOMINATIVE)
            case = DATIVE if case == LOCATIVE and DATIVE in cases else case
        said = " ".join(self.ordinal(year, Form(MASCULINE, case)) for year in years)
        return f"{said} {noun}{self.stop(place)}"

    def _century(self, match: Match) -> str:
        place = Place.of(match)
        numeral = place._replace(start=place.start - len(place.token_before()) - 1)
        return words.declined(
            "век", self._case_of_name(numeral), plural=match[0] == "вв."
        ) + self.stop(place)

    def _with_ending(self, match: Match) -> str | None:
        """An ordinal as "5-й", a cardinal's case as "2-х", or a compound as "5-летний"."""
        number, ending, place = int(match[1]), match[2], Place.of(match)
        genitive = self.cardinal(number, Form(MASCULINE, GENITIVE))
        if len(ending) > 3:
            stem = {1: "одно", 90: "девяносто", 100: "сто", 1000: "тысяче"}.get(number, genitive)
            return stem.replace("одного", "одно").replace(" ", "") + ending
        if genitive.endswith(ending) and ending != "го":
            return genitive
        likely = [
            Form(PLURAL if noun.plural else noun.gender, noun.case)
            for noun in words.noun_after(place)
        ]
        likely.sort(key=lambda form: form.case not in self.cases(place))
        is_decade = number % 10 == 0 and ending in ("е", "х", "ые", "ых")
        genders = (PLURAL,) if is_decade else (MASCULINE, NEUTER, FEMININE, PLURAL)
        cases = (*self.cases(place)[::-1], *CASES)
        forms = [*likely, *(Form(gender, case) for case in cases for gender in genders)]
        said = (self.ordinal(number, form) for form in forms)
        return next((one for one in said if one.endswith(ending)), None)
