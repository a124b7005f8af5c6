"""Polish: ordinals, which Unicode's rules lack, and agreement by the endings of nouns."""

import re
from collections.abc import Sequence

from voicebuilder_core.text.normalising.grammars.slavic import DIRECT, YEARS, Slavic
from voicebuilder_core.text.normalising.rules import DASH, LETTERS, Match, Place, Rule, Said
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

# An adjective's endings, in the order of `CASES`.
_ENDINGS = {
    MASCULINE: ("y", "ego", "emu", "y", "ym", "ym"),
    NEUTER: ("e", "ego", "emu", "e", "ym", "ym"),
    FEMININE: ("a", "ej", "ej", "ą", "ą", "ej"),
    PLURAL: ("e", "ych", "ym", "e", "ymi", "ych"),
}
_PLURAL_ENDINGS = {LOCATIVE: "ach", INSTRUMENTAL: "ami", DATIVE: "om"}
_SOFTENED = {"r": "rze", "t": "cie", "d": "dzie", "m": "mie", "n": "nie", "b": "bie"}
_FEMININE_PLURALS = ("cje", "sje", "ości", "ice", "czki", "anki", "awy", "iny", "tki", "żki")
_IN_COMPOUNDS = {1: "jedno", 2: "dwu", 3: "trzy", 4: "cztero", 100: "stu"}
_LAST_ORDINAL = 9999
_DECADE_CUES = ("lata", "lat", "latach")


class Polish(Slavic):
    def figure_rules(self) -> Sequence[Rule]:
        return (
            (rf"(\d\d?)(?:{DASH}(\d\d?))?(?:\.|-go)? ({LETTERS})", self._day),
            (rf"(\d{{3,4}})(?:{DASH}(\d{{4}}))?(?: ?(r\.|r\b)|(?= rok(?:u|iem)?\b))", self._year),
            (
                r"(\d{1,3})\.(?= [a-ząćęłńóśźż]|,)",
                lambda m: self.ordinal(int(m[1]), self.ordinal_form(Place.of(m))),
            ),
            (r"(\d{1,3})-([a-ząćęłńóśźż]{4,})", self._compound),
            (r"(\d\d)-(\d{3})(?= [A-ZĆŁŚŹŻ])", lambda m: f"{self.group(m[1])} {self.group(m[2])}"),
        )

    def word_rules(self) -> Sequence[Rule]:
        return ((r"(?<=[IVX] )w\.", lambda m: self._period("wiek", Place.of(m))),)

    def gender(self, noun: str) -> str:
        word = noun.partition(" ")[0]
        if word in self.listed("neuter_words") or word.endswith(("o", "um")):
            return NEUTER
        is_feminine = word.endswith("a") and word not in self.listed("masculine_words")
        return FEMININE if is_feminine or word in self.listed("feminine_words") else MASCULINE

    def case(self, amount: Amount, place: Place) -> str:
        is_price = amount.unit and amount.unit.is_money and place.word_before() == "po"
        return (
            ACCUSATIVE
            if is_price
            else self.cases(place)[0]
            if self.cases(place)
            else NOMINATIVE
            if place.follows(r"^\W*|[:=] |\b(?:to|jest) ")
            else ACCUSATIVE
        )

    def declined(self, noun: Noun, case: str, *, plural: bool) -> str:
        head, _, rest = (noun.form("few") if plural else noun.singular).partition(" ")
        gender = self.gender(noun.singular)
        if head.startswith("złot"):
            head = _adjective("złoty", Form(PLURAL if plural else MASCULINE, case))
        elif plural:
            head = re.sub("[yea]$|(?<=[kg])i$", "", head) + _PLURAL_ENDINGS[case]
        elif case == LOCATIVE or (case == DATIVE and gender == FEMININE):
            stem = head.removesuffix("a")
            head = (
                stem[:-1] + _SOFTENED[stem[-1]]
                if stem[-1] in _SOFTENED
                else noun.form("other").partition(" ")[0][:-1] + "u"
            )
        elif gender == FEMININE:
            head = head[:-1] + ("ę" if case == ACCUSATIVE else "ą")
        elif case != ACCUSATIVE:
            head = noun.form("other").partition(" ")[0][:-1] + (
                "em" if case == INSTRUMENTAL else "owi"
            )
        if rest.endswith(("owe", "owy", "enne", "enny")):  # "metrach kwadratowych"
            rest = _adjective(f"{rest[:-1]}y", Form(PLURAL if plural else gender, case))
        return f"{head} {rest}"

    def ordinal_form(self, place: Place) -> Form:
        """From the ending of a noun in the singular, and the preposition."""
        if place.word_before() in _DECADE_CUES:
            return Form(PLURAL, NOMINATIVE if place.word_before() == "lata" else GENITIVE)
        return self._form_of(place.word_after().lower(), self.cases(place))

    def cardinal(self, number: int, form: Form = COUNTING) -> str:
        return super().cardinal(number, Form(form.gender or MASCULINE, form.case))

    def ordinal(self, number: int, form: Form = COUNTING) -> str:
        """The tens and units are ordinal, or else the last figure that is not nought."""
        if number > _LAST_ORDINAL:
            return self.cardinal(number)
        names = {key: words.split() for key, words in self.tables["ordinals"].items()}
        last = number % 100 or number % 1000 or number
        if last >= 100:
            parts = [
                names["thousands"][last // 1000 - 1]
                if last >= 1000
                else names["hundreds"][last // 100 - 1]
            ]
        elif last >= 20:
            parts = [names["tens"][last // 10 - 2], *[names["units"][last % 10]] * bool(last % 10)]
        else:
            parts = [names["units"][last]]
        head = [self.cardinal(number - last)] if number > last else []
        return " ".join([*head, *(_adjective(part, form) for part in parts)])

    def agreement(self, figure: Figure, place: Place) -> Form:
        noun, cases = self._noun_after(place), self.cases(place)
        if not noun:
            return Form("", cases[0] if cases else NOMINATIVE)
        if figure.written == "1":
            return self._form_of(noun, cases)
        is_feminine = noun in self.listed("feminine_words") or noun.endswith(_FEMININE_PLURALS)
        for case, ending in (
            *_PLURAL_ENDINGS.items(),
            (INSTRUMENTAL, "ćmi"),
            (INSTRUMENTAL, "źmi"),
        ):
            if noun.endswith(ending):
                return Form(MASCULINE, case)
        is_few = self.plural_category(figure) == "few"
        are_men = (
            noun in self.listed("people") or (is_few and noun.endswith("ów"))
        ) and figure.integer < 1000
        case = GENITIVE if are_men or cases[:1] == (GENITIVE,) else NOMINATIVE
        return Form(FEMININE if is_feminine else MASCULINE, case)

    def bare(self, figure: Figure, place: Place) -> str:
        before, noun, cases = place.word_before(), self._noun_after(place), self.cases(place)
        if not figure.is_plain or figure.is_code or before in self.listed("labels"):
            return self.figure(
                figure,
                COUNTING if before in self.listed("labels") else self.agreement(figure, place),
            )
        is_hour = before.startswith("godz") or (before == "o" and noun in ("", "nocy"))
        if is_hour and figure.integer <= 24:
            return self.clock(Clock(figure.integer), place)
        if figure.integer in range(1700, 2100) and (
            before in self.month_numbers or (cases and not noun)
        ):
            case = LOCATIVE if LOCATIVE in cases else cases[0] if cases else GENITIVE
            return self.ordinal(figure.integer, Form(MASCULINE, case))
        is_decade = before in _DECADE_CUES and figure.integer in range(20, 100, 10)
        if noun in self.listed("ranked") or is_decade:  # "na 3 piętrze", "w latach 90"
            return self.ordinal(figure.integer, self.ordinal_form(place))
        days = place.precedes(rf" (?:do|i) \d\d? ({LETTERS})")
        if days and days[1] in self.month_numbers:
            return self.ordinal(figure.integer, Form(MASCULINE, GENITIVE))
        return self.figure(figure, self.agreement(figure, place))

    def range(self, low: Figure, high: Amount, place: Place) -> str:
        if low.is_plain and low.integer in YEARS and place.word_before() in _DECADE_CUES:
            return " ".join(self.ordinal(one.integer) for one in (low, high.figure))
        if place.word_before().startswith("godz") and high.figure.integer <= 24:
            return self.clock_range(Clock(low.integer), Clock(high.figure.integer), place)
        return super().range(low, high, place)

    def fraction(
        self, whole: int | None, top: int, bottom: int, unit: Noun | None, place: Place
    ) -> str:
        category = self.plural_category(Figure.of(top))
        form = {"one": Form(FEMININE), "few": Form(PLURAL)}.get(category, Form(PLURAL, GENITIVE))
        part = f"{self.cardinal(top, Form(FEMININE))} {self.ordinal(bottom, form)}"
        if (top, bottom) == (1, 2) and (whole or unit or self._noun_after(place)):
            part = "pół"
        if whole:
            part = f"{self.cardinal(whole)} i {part}"
        return f"{part} {unit.form('other') if unit else ''}"

    def date(self, date: Date, place: Place) -> str:
        said = [self.ordinal(date.day, self._day_form(place))] if date.day else []
        said += [self.month(date.month)] if date.month else []
        if date.year is not None:
            said += [self.ordinal(date.year, Form(MASCULINE, GENITIVE)), "roku"]
        return " ".join(said)

    def clock(self, clock: Clock, place: Place) -> str:
        if place.word_before().startswith("godz"):
            place = place._replace(start=place.start - len(place.token_before()) - 1)
        return self._clock(clock, self._case_of_name(place, hour=True))

    def clock_range(self, first: Clock, last: Clock, place: Place) -> str:
        return self.from_to(self._clock(first, GENITIVE), self._clock(last, GENITIVE), place)

    def roman(self, value: int, place: Place) -> str:
        name = place.token_before()
        if place.precedes(r"(?:[-–][IVX]+)? w\."):
            is_direct = not self.cases(place) and not place.word_before().endswith(
                ("u", "a", "ie", "ec")
            )
            return self.ordinal(
                value,
                Form(MASCULINE, NOMINATIVE if is_direct else self._case_of_name(place) or GENITIVE),
            )
        if (
            not name.istitle()
            or not name.isalpha()
            or self.cases(place)
            or place.word_after() in self.listed("numbered") | self.listed("centuries")
        ):
            return self.ordinal(value, self.ordinal_form(place))
        if name.lower().startswith(tuple(self.listed("queens"))):
            return self.ordinal(value, self._form_of(name.lower(), ()))
        endings = {
            "a": GENITIVE,
            "owi": DATIVE,
            "em": INSTRUMENTAL,
            "ie": LOCATIVE,
            "le": LOCATIVE,
            "u": LOCATIVE,
        }
        return self.ordinal(
            value,
            Form(MASCULINE, next((c for e, c in endings.items() if name.endswith(e)), NOMINATIVE)),
        )

    def inflected(self, words: str, place: Place) -> str:
        """The tables give a declined word in the order of `CASES`."""
        forms = words.split("|")
        if len(forms) == 1:
            return words
        if (
            forms[0] == "godzina"
            and place.precedes(rf" [\d:.]+ ?{DASH}")
            and place.word_before() == "w"
        ):
            return "godzinach"
        case = self._case_of_name(place, hour=forms[0] == "godzina")
        if (
            GENITIVE in self.cases(place)
            and INSTRUMENTAL in self.cases(place)
            and place.word_after().endswith(("em", "im", "ą"))
        ):
            case = INSTRUMENTAL
        is_woman = forms[0] in self.listed("titles") and place.word_after().endswith(
            ("ą", "ej", "ska", "cka")
        )
        return forms[0] if is_woman else forms[CASES.index(case)]

    def weekdays(self, first: str, last: str, place: Place) -> str:
        genitives = self.tables["weekdays_genitive"]
        return self.from_to(genitives[first], genitives[last], place)

    def _case_of_name(self, place: Place, *, hour: bool = False) -> str:
        cases = self.cases(place)
        if (hour and place.word_before() == "i" and "między" in place.behind.lower()) or (
            hour and place.word_before() == "a"
        ):
            return INSTRUMENTAL
        if LOCATIVE in cases and not (hour and place.word_before() == "na"):
            return LOCATIVE
        return INSTRUMENTAL if place.word_before() == "pod" else cases[0] if cases else NOMINATIVE

    def _noun_after(self, place: Place) -> str:
        word = place.word_after()
        return "" if word.lower() in self.listed("not_nouns") else word.lower()

    def _form_of(self, noun: str, cases: tuple[str, ...]) -> Form:
        oblique = LOCATIVE if LOCATIVE in cases else GENITIVE
        if noun in self.listed("plural_only"):
            return Form(PLURAL, NOMINATIVE if noun.endswith(("y", "a")) else GENITIVE)
        if noun.endswith(("em", "ę", "ą")):
            return (
                Form(MASCULINE, INSTRUMENTAL)
                if noun[-1] == "m"
                else Form(FEMININE, ACCUSATIVE if noun[-1] == "ę" else INSTRUMENTAL)
            )
        is_listed = noun in self.listed("masculine_words") | self.listed("neuter_words")
        if noun.endswith("u") or (is_listed and noun.endswith(("a", "ze", "ie"))):
            return Form(MASCULINE, oblique)
        if noun.endswith(("y", "i", "ej")) or (
            noun.endswith(("ie", "ze", "ce")) and LOCATIVE in cases and not is_listed
        ):
            return Form(FEMININE, oblique)
        return Form(NEUTER if noun.endswith("e") else self.gender(noun))

    def _day_form(self, place: Place) -> Form:
        is_named = place.word_before() in self.listed("today") and place.precedes(
            r"(?: \d{4} \w+)?\W*$|,"
        )
        case = (
            INSTRUMENTAL
            if self.cases(place)[:1] == (INSTRUMENTAL,)
            else LOCATIVE
            if place.word_before() == "po"
            else GENITIVE
        )
        return Form(MASCULINE, NOMINATIVE if is_named else case)

    def _clock(self, clock: Clock, case: str) -> str:
        hour = self.ordinal(clock.hour, Form(FEMININE, case)) if clock.hour else "zero"
        minute = self.group(f"{clock.minute:02}") if clock.minute else ""
        return f"{hour} {minute}{self.seconds(clock)}"

    def _period(self, noun: str, place: Place) -> str:
        """ "Wiek" after its numeral, whose own place shows the case."""
        numeral = place._replace(
            start=place.start - len(place.token_before()) - 1, end=place.start - 1
        )
        said = self.roman(5, numeral)
        ending = (
            ""
            if said.endswith("y")
            else "iem"
            if self._case_of_name(numeral) == INSTRUMENTAL
            else "u"
        )
        return f"{noun}{ending}{self.stop(place)}"

    def _day(self, match: Match) -> Said | None:
        month = self.month_numbers.get(match[3])
        if not month or not 1 <= int(match[1]) <= 31:
            return None
        form = self._day_form(Place.of(match))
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


def _adjective(plain: str, form: Form) -> str:
    ending = _ENDINGS[form.gender or MASCULINE][CASES.index(form.case)]
    if plain.endswith("y"):
        return plain[:-1] + ending
    if ending[0] == "y":
        return plain + ending[1:]
    return plain.removesuffix("i" if plain.endswith("gi") and ending[0] != "e" else "") + ending
