"""Russian dates, times, Roman numerals and abbreviations, each in its case."""

from collections.abc import Sequence

from voicebuilder_core.text.normalising.grammars import russian_words as words
from voicebuilder_core.text.normalising.grammars.russian_numbers import RussianNumbers
from voicebuilder_core.text.normalising.grammars.slavic import DIRECT, YEARS
from voicebuilder_core.text.normalising.rules import DASH, Match, Place, Rule, Said
from voicebuilder_core.text.normalising.values import (
    ACCUSATIVE,
    CASES,
    DATIVE,
    FEMININE,
    GENITIVE,
    INSTRUMENTAL,
    LOCATIVE,
    MASCULINE,
    NEUTER,
    NOMINATIVE,
    PLURAL,
    Clock,
    Form,
)

_YEAR = r"(?:года?|году|годом|годы|годов|годах|годами)\b"
_YEAR_FORMS = (  # singular and plural, in the order of `CASES`
    ("год", "года", "году", "год", "годом", "году"),
    ("годы", "годов", "годам", "годы", "годами", "годах"),
)


class Russian(RussianNumbers):
    def figure_rules(self) -> Sequence[Rule]:
        return (
            (rf"(\d\d?)(?:{DASH}(\d\d?))?(?:-?(?:го|е))? ([А-Яа-я]{{3,}})\b", self._day),
            (rf"(\d{{3,4}})(?: ?{DASH} ?(\d{{4}}))?(?: ?(гг?\.|гг\b)|(?= {_YEAR}))", self._years),
            (r"(\d{1,4})-([а-яё]+)", self._with_ending),
        )

    def word_rules(self) -> Sequence[Rule]:
        return (
            (r"(?<=[IVX] )вв?\.", self._century),
            (r"г\.(?! ?[А-ЯЁ])", lambda match: match[0]),
        )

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
        is_name = name.isalpha() and (name.istitle() or name in self.listed("numbered"))
        form = words.form_of_name(name) if is_name else None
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

    def _clock(self, clock: Clock, case: str, place: Place) -> str:
        hour = self.cardinal(clock.hour, Form(MASCULINE, case))
        if clock.hour == 1 and case in DIRECT:
            hour = "час"
        if not clock.minute:
            return f"{hour} ноль ноль{self.seconds(clock)}"
        minute = self.cardinal(clock.minute, Form(FEMININE if clock.minute % 10 < 3 else "", case))
        return f"{hour} {'ноль' * (clock.minute < 10)} {minute}{self.seconds(clock)}"

    def _day(self, match: Match) -> Said | None:
        month = self.month_numbers.get(match[3].lower())
        if not month or not 1 <= int(match[1]) <= 31:
            return None
        dot = match[3].lower() != self.month(month) and match.string[match.end() :].startswith(". ")
        place = Place(match.string, match.start(), match.end() + dot)
        form = Form(NEUTER, GENITIVE) if "го " in match[0] else self.day_form(place)
        days = " ".join(self.ordinal(int(day), form) for day in match.groups()[:2] if day)
        return Said(f"{days} {self.month(month)}{self.stop(place)}", place.end)

    def _years(self, match: Match) -> str | None:
        """One or two, before a form of "год" or its abbreviation."""
        place, years = Place.of(match), [int(year) for year in match.groups()[:2] if year]
        cases, noun = self.cases(place), ""
        if match[3]:
            is_cued = LOCATIVE in cases or place.precedes(r" (?:до )?н\.")
            if years[0] not in YEARS and not is_cued:
                return None  # grams
            case = self._case_of_year(place)
            noun = _YEAR_FORMS[len(years) - 1][CASES.index(case)]
        else:
            forms = (pair for row in _YEAR_FORMS for pair in zip(CASES, row, strict=True))
            fitting = [case for case, form in forms if form == place.word_after()]
            case = DATIVE if DATIVE in cases and DATIVE in fitting else fitting[-1]
        said = " ".join(self.ordinal(year, Form(MASCULINE, case)) for year in years)
        return f"{said} {noun}{self.stop(place)}"

    def _case_of_year(self, place: Place) -> str:
        if cases := self.cases(place):
            return LOCATIVE if LOCATIVE in cases and place.word_before() != "на" else cases[0]
        return GENITIVE if words.is_noun(place.word_before()) else NOMINATIVE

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
