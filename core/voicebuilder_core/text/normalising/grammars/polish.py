"""Polish dates, times, Roman numerals and abbreviations, each in its case."""

import re
from collections.abc import Sequence

from voicebuilder_core.text.normalising.grammars.polish_numbers import HOUR_WORDS, PolishNumbers
from voicebuilder_core.text.normalising.grammars.slavic import DIRECT
from voicebuilder_core.text.normalising.rules import DASH, LETTERS, Match, Place, Rule, Said
from voicebuilder_core.text.normalising.values import (
    CASES,
    DATIVE,
    FEMININE,
    GENITIVE,
    INSTRUMENTAL,
    LOCATIVE,
    MASCULINE,
    NOMINATIVE,
    Clock,
    Form,
)

# The case of a man's name by its ending.
_NAME_ENDINGS = {"a": GENITIVE, "owi": DATIVE, "em": INSTRUMENTAL, "e": LOCATIVE, "u": LOCATIVE}
_CENTURY = {NOMINATIVE: "wiek", INSTRUMENTAL: "wiekiem"}  # otherwise "wieku"
_GOVERNING_ENDINGS = ("u", "a", "ie", "ec")  # as in "początku", "połowa", "koniec"
_IN_COMPOUNDS = {1: "jedno", 2: "dwu", 3: "trzy", 4: "cztero", 100: "stu"}


class Polish(PolishNumbers):
    def figure_rules(self) -> Sequence[Rule]:
        return (
            (rf"(\d\d?)(?:{DASH}(\d\d?))?(?:\.|-go)? ({LETTERS})", self._day),
            (rf"(\d{{3,4}})(?:{DASH}(\d{{4}}))?(?: ?(r\.|r\b)|(?= rok(?:u|iem)?\b))", self._year),
            (
                r"(\d{1,3})\.(?= [a-ząćęłńóśźż]|,)",
                lambda m: self.ordinal(int(m[1]), self.ordinal_form(Place.of(m))),
            ),
            # A house before its flat, where "m." is not metres.
            (r"\d{1,3}(?= m\. ?\d)", lambda match: self.cardinal(int(match[0]))),
            (r"(\d{1,3})-([a-ząćęłńóśźż]{4,})", self._compound),
            (r"(\d\d)-(\d{3})(?= [A-ZĆŁŚŹŻ])", lambda m: f"{self.group(m[1])} {self.group(m[2])}"),
        )

    def word_rules(self) -> Sequence[Rule]:
        return (
            (r"[śŚ]w\.(?= \w+([aiy])\b)", lambda m: "świętego" if m[1] == "a" else "świętej"),
            (r"(?<=[IVX] )w\.", self._century),
        )

    def clock(self, clock: Clock, place: Place) -> str:
        if place.word_before() in HOUR_WORDS:
            place = place._replace(start=place.start - len(place.token_before()) - 1)
        return self._clock(clock, self._case_of_name(place, hour=True))

    def clock_range(self, first: Clock, last: Clock, place: Place) -> str:
        return self.from_to(self._clock(first, GENITIVE), self._clock(last, GENITIVE), place)

    def roman(self, value: int, place: Place) -> str:
        name = place.token_before()
        if place.precedes(r"(?:[-–][IVX]+)? w\."):
            return self.ordinal(value, Form(MASCULINE, self._case_of_century(place)))
        is_name = name.istitle() and name.isalpha() and not self.cases(place)
        if not is_name or place.word_after() in self.listed("numbered") | self.listed("centuries"):
            return self.ordinal(value, self.ordinal_form(place))
        if name.lower().startswith(tuple(self.listed("queens"))):
            return self.ordinal(value, self._form_of(name.lower(), ()))
        cases = (case for ending, case in _NAME_ENDINGS.items() if name.endswith(ending))
        return self.ordinal(value, Form(MASCULINE, next(cases, NOMINATIVE)))

    def inflected(self, words: str, place: Place) -> str:
        """The tables give a declined word in the order of `CASES`."""
        forms, name = words.split("|"), place.word_after()
        is_hour = forms[0] == "godzina"
        is_woman = forms[0] in self.listed("titles") and name.endswith(("ą", "ej", "ska", "cka"))
        if len(forms) == 1 or is_woman:
            return forms[0]
        if is_hour and place.word_before() == "w" and place.precedes(rf" [\d:.]+ ?{DASH}"):
            return "godzinach"
        is_with = INSTRUMENTAL in self.cases(place) and name.endswith(("em", "im", "ą"))
        case = INSTRUMENTAL if is_with else self._case_of_name(place, hour=is_hour)
        return forms[CASES.index(case)]

    def weekdays(self, first: str, last: str, place: Place) -> str:
        genitives = self.tables["weekdays_genitive"]
        return self.from_to(genitives[first], genitives[last], place)

    def _case_of_name(self, place: Place, *, hour: bool = False) -> str:
        """That of a place or a time, which is mostly where or when, and not whither."""
        cases, before = self.cases(place), place.word_before()
        is_between = hour and before in ("a", "i") and "między" in place.behind.lower()
        if is_between or before == "pod":
            return INSTRUMENTAL
        if LOCATIVE in cases and not (hour and before == "na"):
            return LOCATIVE
        return cases[0] if cases else NOMINATIVE

    def _case_of_century(self, numeral: Place) -> str:
        if self.cases(numeral):
            return self._case_of_name(numeral)
        return GENITIVE if numeral.word_before().endswith(_GOVERNING_ENDINGS) else NOMINATIVE

    def day_form(self, place: Place) -> Form:
        ends_clause = place.precedes(r"(?: \d{4} \w+)?\W*$|,")
        if place.word_before() in self.listed("today") and ends_clause:
            return Form(MASCULINE)
        if self.cases(place)[:1] == (INSTRUMENTAL,):
            return Form(MASCULINE, INSTRUMENTAL)
        return Form(MASCULINE, LOCATIVE if place.word_before() == "po" else GENITIVE)

    def _clock(self, clock: Clock, case: str) -> str:
        hour = self.ordinal(clock.hour, Form(FEMININE, case)) if clock.hour else "zero"
        minute = self.group(f"{clock.minute:02}") if clock.minute else ""
        return f"{hour} {minute}{self.seconds(clock)}"

    def _century(self, match: Match) -> str:
        place = Place.of(match)
        numeral = place._replace(start=place.start - len(place.token_before()) - 1)
        return _CENTURY.get(self._case_of_century(numeral), "wieku") + self.stop(place)

    def _day(self, match: Match) -> Said | None:
        month = self.month_numbers.get(match[3])
        if not month or not 1 <= int(match[1]) <= 31:
            return None
        form = self.day_form(Place.of(match))
        days = " do ".join(self.ordinal(int(day), form) for day in match.groups()[:2] if day)
        opening = "od" if match[2] and Place.of(match).word_before() != "od" else ""
        return Said(f"{opening} {days} {self.month(month)}", match.end())

    def _year(self, match: Match) -> str:
        place = Place.of(match)
        case = self._case_of_name(place, hour=True)
        if not match[3] and place.word_after() == "rok":
            case = NOMINATIVE
        elif case in DIRECT and (not match[3] or case == NOMINATIVE):
            case = GENITIVE
        noun = "rok" if case in DIRECT else "rokiem" if case == INSTRUMENTAL else "roku"
        years = " ".join(
            self.ordinal(int(year), Form(MASCULINE, case)) for year in match.groups()[:2] if year
        )
        return f"{years} {noun if match[3] else ''}{self.stop(place)}"

    def _compound(self, match: Match) -> str:
        """Such as "5-letni"."""
        number = int(match[1])
        parts = (
            [number - number % 10, number % 10] if 20 < number < 100 and number % 10 else [number]
        )
        stems = (
            _IN_COMPOUNDS.get(n) or re.sub("u$", "o", self.cardinal(n, Form(MASCULINE, GENITIVE)))
            for n in parts
        )
        return "".join(stems) + match[2]
