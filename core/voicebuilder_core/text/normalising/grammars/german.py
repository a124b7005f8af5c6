"""German: the endings of "ein" and of ordinals, years, and times with "Uhr"."""

import re
from collections.abc import Sequence

from voicebuilder_core.text.normalising.rules import DASH, LETTERS, Match, Place, Rule, Said
from voicebuilder_core.text.normalising.values import (
    ACCUSATIVE,
    COUNTING,
    DATIVE,
    FEMININE,
    MASCULINE,
    NEUTER,
    NOMINATIVE,
    Amount,
    Clock,
    Date,
    Figure,
    Form,
    Noun,
    roman_value,
)
from voicebuilder_core.text.normalising.wording import Wording

_WEAK, _WEAK_OBLIQUE = Form(FEMININE), Form(MASCULINE, ACCUSATIVE)  # the forms in -e and in -en
# An adjective's ending where no article shows the case.
_STRONG = {
    MASCULINE: {NOMINATIVE: "er", ACCUSATIVE: "en", DATIVE: "em"},
    FEMININE: {NOMINATIVE: "e", ACCUSATIVE: "e", DATIVE: "er"},
    NEUTER: {NOMINATIVE: "es", ACCUSATIVE: "es", DATIVE: "em"},
}
_DETERMINER = r"(?:[dkms]?ein|ihr|unser|eue?r|jed|dies)(e[mnrs]?)?"
_NAMES = r"(?:\b[A-ZÄÖÜ]\w+ ){1,3}"  # a ruler's, with the title
_YEARS = range(1100, 2000)  # which are said in hundreds


class German(Wording):
    def figure_rules(self) -> Sequence[Rule]:
        return (
            (r"(\d\d?)\.(\d\d?)\.(?!\d)", self._day_and_month),
            (rf"(\d{{1,3}})\.(?:{DASH}(\d{{1,3}})\.)?(?!\d|[-–] )", self._ordinal),
            (r"(\d{1,4})-?(er|ern|mal|fach\w*|[a-zäöü]+ig\w*|x)\b(?! ?\d)", self._compound),
            (
                r"(?<=, )\d{5}(?= [A-ZÄÖÜ])|(?<=in )\d{5}(?= [A-ZÄÖÜ]\w+(?<!en)\b)",
                lambda m: self.digits(m[0]),
            ),
            (
                r"(\d\d?):(\d)(?![\d:])",
                lambda m: f"{self.cardinal(int(m[1]))} zu {self.cardinal(int(m[2]))}",
            ),
        )

    def word_rules(self) -> Sequence[Rule]:
        return (
            (rf"({LETTERS})str\.", lambda match: f"{match[1]}straße"),
            (r"([IVX]{1,6})\.", self._roman_ordinal),
        )

    def gender(self, noun: str) -> str:
        """By the longest listed ending, since a compound has the gender of its last part."""
        word = noun.lower().partition(" ")[0].partition("-")[0]
        for start in range(len(word)):
            ending = word[start:]
            for gender in (MASCULINE, NEUTER, FEMININE):
                if ending in self.listed(gender) and not (
                    start and ending in ("ei", "tor", "art", "rad", "tat")
                ):
                    return gender
        return MASCULINE

    def case(self, amount: Amount, place: Place) -> str:
        place = place.first_in_list("(?:und|oder)")
        before = place.word_before(place.word_before() in self.listed("hedges"))
        if before in self.listed("dative"):
            return DATIVE
        if before in self.listed("accusative"):
            return ACCUSATIVE
        clause = re.findall(r"\w+", re.split("[.,;:!?] ", place.behind.lower())[-1])
        is_subject = not clause or not self.listed("linking").isdisjoint(clause)
        return NOMINATIVE if is_subject or place.follows(r"[:=(] ?|[-–−+]") else ACCUSATIVE

    def ordinal_form(self, place: Place) -> Form:
        # In "vom 3. bis 5. Mai" and "am Montag, 3. Mai" the governing word stands further back.
        if earlier := place.follows(r"\d\.(?: bis| und| oder|,) |\w+(?:tag|woch|\.), "):
            start = place.start - len(earlier[0])
            place = place._replace(start=place.text.rfind(" ", 0, start) + 1)
        before, noun = place.word_before(), self._noun_after(place)
        gender = self.gender(noun) if noun and noun.lower() not in self.month_numbers else MASCULINE
        determiner = re.fullmatch(_DETERMINER, before)
        if before in self.listed("fused") or (determiner and determiner[1] in ("em", "en")):
            return _WEAK_OBLIQUE
        if before in ("der", "jeder", "dieser") or (determiner and determiner[1] == "er"):
            is_oblique = gender == FEMININE or place.word_before(1) in self.listed("dative")
            return _WEAK_OBLIQUE if is_oblique else _WEAK
        if before in ("die", "das", "ins", "ans", "jedes", "dieses") or (
            determiner and determiner[1] == "e"
        ):
            return _WEAK_OBLIQUE if noun.lower() in self.listed("plurals") else _WEAK
        if determiner and determiner[1]:
            return _WEAK_OBLIQUE
        is_governed = before in self.listed("dative") | self.listed("accusative")
        return (
            _WEAK_OBLIQUE
            if is_governed and gender == MASCULINE
            else Form(gender, DATIVE if before in self.listed("dative") else NOMINATIVE)
        )

    def opens_sentence(self, word: str) -> bool:
        """Nouns have capitals too, so only a small word shows it."""
        return word[:1].isupper() and word.lower().rstrip(",") in self.listed("openers")

    def cardinal(self, number: int, form: Form = COUNTING) -> str:
        if number != 1 or not form.gender:
            return super().cardinal(number)
        ending = _STRONG[form.gender][form.case]
        return "ein" if form.case != DATIVE and ending in ("er", "es") else f"ein{ending}"

    def ordinal(self, number: int, form: Form = COUNTING) -> str:
        ending = _STRONG[form.gender][form.case] if form.gender else "e"
        return super().ordinal(number).removesuffix("e") + ending

    def bare(self, figure: Figure, place: Place) -> str:
        noun = self._noun_after(place)
        is_label = place.word_before() in self.listed("labels") or place.follows(r"[-–−+/:]")
        if figure.is_plain and figure.integer in _YEARS and not is_label:
            is_cued = place.word_before() in (
                "jahr",
                "jahre",
                "jahres",
                "seit",
                "anno",
                *self.month_numbers,
            )
            counts = noun and (
                noun.endswith(("en", "er", "e", "s"))
                or noun.lower() in ("mal", "mann", "stück", "kilo", "gramm")
            )
            if is_cued or not counts:
                return self.year(figure.integer)
        if (
            not noun
            or place.word_before() in self.listed("labels")
            or place.follows(r"(?:str\.|straße|weg|platz) ")
        ):
            return self.figure(figure)
        return self.figure(figure, Form(self.gender(noun), self.case(Amount(figure), place)))

    def noun_form(self, noun: Noun, figure: Figure, case: str) -> str:
        name = super().noun_form(noun, figure, case)
        is_plural = self.plural_category(figure) != "one"
        return (
            re.sub(r"^(\w*(?:[Mm]eter|[Ll]iter))\b", r"\1n", name)
            if case == DATIVE and is_plural
            else name
        )

    def range(self, low: Figure, high: Amount, place: Place) -> str:
        if low.written == "1" and (high.unit or self._noun_after(place)):
            return self.joined("ein", self.amount(high, place), place)
        return super().range(low, high, place)

    def fraction(
        self, whole: int | None, top: int, bottom: int, unit: Noun | None, place: Place
    ) -> str:
        noun = unit.singular if unit else self._noun_after(place)
        part = "halb" if bottom == 2 else self.ordinal(bottom).removeprefix("ein") + "l"
        count = self.cardinal(top, Form(NEUTER))
        name = unit.form("other" if whole else "one") if unit else ""
        if whole:
            return f"{self.cardinal(whole, Form(NEUTER))}{count}{part} {name}"
        if (top, bottom) == (1, 2) and noun:
            form = Form(self.gender(noun), self.case(Amount(Figure.of(1)), place))
            count = self.cardinal(1, form)
            part += "en" if form.case == DATIVE else _STRONG[form.gender][form.case]
        return f"{count} {part} {name}"

    def date(self, date: Date, place: Place) -> str:
        form = self.ordinal_form(place._replace(end=len(place.text)))
        words = [self.ordinal(date.day, form)] if date.day else []
        if date.month:
            words.append(self.month(date.month) if date.named else self.ordinal(date.month, form))
        return " ".join([*words, "" if date.year is None else self.year(date.year)])

    def clock(self, clock: Clock, place: Place) -> str:
        minute = self.cardinal(clock.minute) if clock.minute else ""
        return f"{self.cardinal(clock.hour, Form(NEUTER))} Uhr {minute}{self.seconds(clock)}"

    def clock_range(self, first: Clock, last: Clock, place: Place) -> str:
        start = self.clock(first, place) if first.minute else self.cardinal(first.hour)
        return self.joined(start, self.clock(last, place), place)

    def roman(self, value: int, place: Place) -> str:
        return self.cardinal(value)

    def _noun_after(self, place: Place) -> str:
        """The next word, or the one after an adjective."""
        word = place.word_after()
        if word.islower() and re.search("e[mnrs]?$", word) and word not in self.listed("openers"):
            word = place.word_after(1)
        return word if word[:1].isupper() else ""

    def _day_and_month(self, match: Match) -> str | None:
        day, month, place = int(match[1]), int(match[2]), Place.of(match)
        if not (
            1 <= day <= 31 and month in self.locale.months()
        ) or place.word_before() in self.listed("labels"):
            return None
        return self.date(Date(day, month, named=False), place) + self.stop(place)

    def _ordinal(self, match: Match) -> Said | None:
        """A dot makes an ordinal, unless it ends the sentence."""
        place = Place.of(match)
        before, after = place.word_before(), place.word_after()
        month = self.month_numbers.get(after.lower()) if after[:1].isupper() else None
        is_governed = before in self.listed("fused") | {"der", "die", "das", "ins"} or re.fullmatch(
            _DETERMINER, before
        )
        goes_on = after and not self.opens_sentence(after)
        is_free = place.follows(
            r"^\W*|[,:.(] ?|\b(?:ab|bis|seit|und|als) "
        ) and before not in self.listed("labels")
        if not (
            month
            or is_governed
            or match[2]
            or after.islower()
            or place.precedes("[,/)]")
            or (goes_on and is_free)
        ):
            return None
        form = self.ordinal_form(place)
        words = " bis ".join(self.ordinal(int(number), form) for number in match.groups() if number)
        if (
            month
            and (short := place.precedes(r" \w+\.(?= \d| [a-zäöü]|,)"))
            and after != self.month(month)
        ):
            return Said(f"{words} {self.month(month)}", match.end() + short.end())
        if month:
            return Said(f"{words} {self.month(month)}", match.end() + 1 + len(after))
        return Said(words + self.stop(place), match.end())

    def _compound(self, match: Match) -> str:
        number, ending = int(match[1]), "mal" if match[2] == "x" else match[2]
        is_decade = ending in ("er", "ern") and number in _YEARS
        return (self.year(number) if is_decade else self.cardinal(number, Form(NEUTER))) + ending

    def _roman_ordinal(self, match: Match) -> str | None:
        place, value = Place.of(match), roman_value(match[1])
        name = place.token_before()
        if not (name.istitle() and name.isalpha()) or name.lower() in self.listed("openers"):
            is_ordinal = len(match[1]) > 1 and place.word_after()
            return self.ordinal(value, self.ordinal_form(place)) if is_ordinal else None
        if name.lower() in self.listed("labels") or (
            match[1] in "VX" and place.word_after().istitle()
        ):
            return None
        start = place.start - len(names[0]) if (names := place.follows(_NAMES)) else place.start
        governing = {
            place._replace(start=start).word_before(),
            place.text[start:].split()[0].lower(),
        }
        is_dative = not governing.isdisjoint(self.listed("dative"))
        articles = ("die", "der") if name.lower() in self.listed("queens") else ("der", "dem")
        ordinal = self.ordinal(value, _WEAK_OBLIQUE if is_dative else _WEAK)
        return f"{articles[is_dative]} {ordinal}{self.stop(place)}"
