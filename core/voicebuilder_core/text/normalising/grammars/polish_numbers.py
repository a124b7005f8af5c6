"""Polish numbers: ordinals, which Unicode's rules lack, and agreement by the endings of nouns."""

import re

from voicebuilder_core.text.normalising.grammars.slavic import YEARS, Slavic
from voicebuilder_core.text.normalising.rules import LETTERS, Place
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
_LAST_ORDINAL = 9999
HOUR_WORDS = ("godz", "godzina", "godziny", "godzinie", "godzinę", "godziną", "godzinach")
_DECADE_CUES = ("lata", "lat", "latach")


class PolishNumbers(Slavic):
    def gender(self, noun: str) -> str:
        word = noun.partition(" ")[0]
        if word in self.listed("neuter_words") or word.endswith(("o", "um")):
            return NEUTER
        is_feminine = word.endswith("a") and word not in self.listed("masculine_words")
        return FEMININE if is_feminine or word in self.listed("feminine_words") else MASCULINE

    def case(self, amount: Amount, place: Place) -> str:
        is_price = amount.unit and amount.unit.is_money and place.word_before() == "po"
        if cases := self.cases(place):
            return ACCUSATIVE if is_price else cases[0]
        return NOMINATIVE if place.follows(r"^\W*|[:=] |\b(?:to|jest) ") else ACCUSATIVE

    def declined(self, noun: Noun, case: str, *, plural: bool) -> str:
        head, _, rest = (noun.form("few") if plural else noun.singular).partition(" ")
        gender = self.gender(noun.singular)
        oblique_stem = noun.form("other").partition(" ")[0][:-1]  # from the genitive
        if head.startswith("złot"):
            head = _adjective("złoty", Form(PLURAL if plural else MASCULINE, case))
        elif plural:
            head = re.sub("[yea]$|(?<=[kg])i$", "", head) + _PLURAL_ENDINGS[case]
        elif case == LOCATIVE or (case == DATIVE and gender == FEMININE):
            stem = head.removesuffix("a")
            softened = _SOFTENED.get(stem[-1])
            head = stem[:-1] + softened if softened else f"{oblique_stem}u"
        elif gender == FEMININE:
            head = head[:-1] + ("ę" if case == ACCUSATIVE else "ą")
        elif case != ACCUSATIVE:
            head = oblique_stem + ("em" if case == INSTRUMENTAL else "owi")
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
        is_hour = before in HOUR_WORDS or (before == "o" and noun in ("", "nocy"))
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
        collectives = self.tables["collectives"].split()  # from two
        if (
            noun in self.listed("collective")
            and 2 <= figure.integer < len(collectives) + 2
            and GENITIVE not in cases
        ):
            return str(collectives[figure.integer - 2])
        days = place.precedes(rf" (?:do|i) \d\d? ({LETTERS})")
        if days and days[1] in self.month_numbers:
            return self.ordinal(figure.integer, Form(MASCULINE, GENITIVE))
        return self.figure(figure, self.agreement(figure, place))

    def range(self, low: Figure, high: Amount, place: Place) -> str:
        if low.is_plain and low.integer in YEARS and place.word_before() in _DECADE_CUES:
            return " ".join(self.ordinal(one.integer) for one in (low, high.figure))
        if place.word_before() in HOUR_WORDS and high.figure.integer <= 24:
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


def _adjective(plain: str, form: Form) -> str:
    ending = _ENDINGS[form.gender or MASCULINE][CASES.index(form.case)]
    if plain.endswith("y"):
        return plain[:-1] + ending
    if ending[0] == "y":
        return plain + ending[1:]
    return plain.removesuffix("i" if plain.endswith("gi") and ending[0] != "e" else "") + ending
