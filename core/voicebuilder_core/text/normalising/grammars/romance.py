"""French, Spanish, Italian and Portuguese: gender, ordinals, and "of" after millions."""

import re
from collections.abc import Sequence

from voicebuilder_core.text.normalising.rules import LETTERS, Match, Place, Rule, Said, any_of
from voicebuilder_core.text.normalising.values import (
    COUNTING,
    FEMININE,
    MASCULINE,
    Amount,
    Clock,
    Date,
    Figure,
    Form,
    Noun,
    roman_value,
)
from voicebuilder_core.text.normalising.wording import Wording

_MILLION = 10**6
_VOWEL = "[aeiouhéèêàâîô]"
_SHORT = "masculine-adjective"  # Spanish "primer" and "tercer", before a noun


class Romance(Wording):
    def figure_rules(self) -> Sequence[Rule]:
        irregular = self.tables.get("ordinal_words", {})
        return (
            (rf"{any_of(irregular)}\b", lambda match: irregular[match[0]]),
            (rf"(\d{{1,4}})\.?({self._endings}|°)(?!\w)", self._ordinal),
            (rf"(\d\d?)(?: de)? ({LETTERS})(\.(?= \d| [a-z]))?", self._day),
            (r"(\d\d?)/(\d\d?)(?![\d/])", self._day_and_month),
            (r"\d{5}-\d{3}(?!\d)", lambda match: self.telephone(match[0])),  # Brazil's postcodes
        )

    def word_rules(self) -> Sequence[Rule]:
        return (
            (rf"([IVX]{{1,6}})\.?({self._endings})(?!\w)", self._roman_ordinal),
            (r"s\.(?= [IVX]+\b)", lambda _: self.word("century") or None),
            (
                r"(?<=[e] )s\.",
                lambda m: self.word("century") if Place.of(m).follows("[IVX]e ") else None,
            ),
        )

    @property
    def point(self) -> str:
        return self.word("dot" if self.decimal_sign == "." and self.language == "es" else "point")

    def gender(self, noun: str) -> str:
        word = re.split("[ '-]", noun.lower())[0]
        if not word or word in self.listed("not_nouns"):
            return ""
        singulars = {
            word,
            word.removesuffix("s"),
            word.removesuffix("es"),
            re.sub("ces$", "z", word),
            re.sub("ones$", "ón", word),
        }
        if singulars & self.listed("feminine_words"):
            return FEMININE
        endings = tuple(self.listed("feminine"))
        is_feminine = any(singular.endswith(endings) for singular in singulars)
        return (
            FEMININE
            if is_feminine and not singulars & self.listed("masculine_words")
            else MASCULINE
        )

    def ordinal_form(self, place: Place) -> Form:
        gender = self.gender(place.word_after())
        return Form(_SHORT if gender == MASCULINE and self.language == "es" else gender)

    def cardinal(self, number: int, form: Form = COUNTING) -> str:
        if self.language == "it" and number != 1:
            return super().cardinal(number)
        words = super().cardinal(number, form)
        if self.language == "es" and form.gender == FEMININE:  # as in "doscientas mil personas"
            return re.sub(r"ientos\b(?!.*mill)", "ientas", words)
        return words

    def bare(self, figure: Figure, place: Place) -> str:
        noun, before = place.word_after(), place.word_before()
        gender = self.gender(noun) if noun.islower() else ""
        if before in self.listed("labels") or figure.places:
            gender = ""
        elif not gender and before in self.listed("feminine_articles"):  # of hours: "a la una"
            gender = FEMININE
        words = self._before(self.figure(figure, Form(gender)), noun if gender else "")
        if gender and noun and _is_in_millions(figure):
            return f"{words} {self._of(noun).removesuffix(noun)}"
        return words

    def counted(self, figure: Figure, noun: Noun, case: str = "") -> str:
        name = self.noun_form(noun, figure, case)
        number = self._before(self.figure(figure, Form(self.gender(noun.singular))), name)
        return f"{number} {self._of(name) if _is_in_millions(figure) else name}"

    def after_scale(self, unit: Noun, scale: Noun) -> str:
        is_noun = len(scale.forms) > 1  # as "million" is, and "mil" is not
        return self._of(unit.form("other")) if is_noun else unit.form("other")

    def range(self, low: Figure, high: Amount, place: Place) -> str:
        gender = self.gender(high.unit.singular if high.unit else place.word_after())
        first = self.figure(low, Form(FEMININE) if gender == FEMININE else COUNTING)
        return self.joined(first, self.amount(high, place), place)

    def joined(self, first: str, last: str, place: Place) -> str:
        is_led = place.word_before() in self.listed("from") | self.listed("between")
        return f"{'' if is_led else self.word('from')} {super().joined(first, last, place)}"

    def weekdays(self, first: str, last: str, place: Place) -> str:
        return self._span("weekday_range", first, last, place)

    def clock_range(self, first: Clock, last: Clock, place: Place) -> str:
        return self._span("clock_range", self.clock(first, place), self.clock(last, place), place)

    def fraction(
        self, whole: int | None, top: int, bottom: int, unit: Noun | None, place: Place
    ) -> str:
        noun = unit.singular if unit else place.word_after()
        gender = self.gender(noun)
        ordinal = self.ordinal(bottom)
        plural = f"{ordinal[:-1]}i" if self.language == "it" else f"{ordinal}s"
        name = Noun.parse(self.tables["fractions"].get(str(bottom), f"{ordinal}|{plural}"))
        part = f"{self.cardinal(top, Form(MASCULINE))} {name.form('one' if top == 1 else 'other')}"
        half = self.tables["half"].split("|")[gender == FEMININE] if (top, bottom) == (1, 2) else ""
        if whole:
            count = (
                self.counted(Figure.of(whole), unit) if unit else self.cardinal(whole, Form(gender))
            )
            return f"{count} {self.word('and')} {half or part}"
        if half and gender:
            article = self.cardinal(1, Form(gender)) if self.language == "fr" else ""
            return f"{article} {'demi' if article else half} {noun if unit else ''}"
        if gender:
            return f"{part} {self._of(noun) if unit else self._of(noun).removesuffix(noun)}"
        return part

    def date(self, date: Date, place: Place) -> str:
        fields = {
            "day": "" if date.day is None else self._day_words(date.day),
            "month": self.month(date.month) if date.month else "",
            "year": "" if date.year is None else self.cardinal(date.year),
        }
        joint = self.word("in_dates")
        return f" {joint} ".join(filter(None, fields.values()))

    def clock(self, clock: Clock, place: Place) -> str:
        hour, minute = (self.cardinal(number, Form(FEMININE)) for number in clock[:2])
        hours = self.duration(clock.hour, 0, 0) if clock.hour else f"{hour} {self._hour.singular}"
        if self.language == "fr":
            words = f"{hours} {minute if clock.minute else ''}"
        elif self.language == "pt" and (clock.suffix or not clock.minute):
            words = f"{hours} e {self.duration(0, clock.minute, 0)}" if clock.minute else hours
        else:
            joint = "" if self.language == "es" and clock.minute >= 10 else self.word("and")
            words = f"{hour} {joint} {self.cardinal(clock.minute)}" if clock.minute else hour
            if clock.suffix:
                half_day = self.tables["abbreviations"].get(f"{clock.suffix[0].lower()}. m.")
                words += f" {half_day or self._hour.form('other')}"
        return words + self.seconds(clock)

    def roman(self, value: int, place: Place) -> str:
        before, after = place.word_before(), place.word_after().lower()
        limits = self.tables["roman"]
        if {before, after} & self.listed("centuries"):
            is_ordinal, gender = value <= limits["centuries_up_to"], MASCULINE
        elif before in self.listed("numbered"):
            is_ordinal, gender = self.language == "it", self.gender(before)
        elif place.token_before().istitle() and before not in self.listed("openers"):
            is_ordinal = value <= limits["ordinal_up_to"]
            gender = FEMININE if before in self.listed("queens") else MASCULINE
        else:  # it stands before its noun: "la II Guerra Mundial"
            return (
                self.ordinal(value, self.ordinal_form(place))
                if self.gender(after)
                else self.cardinal(value)
            )
        return self.ordinal(value, Form(gender)) if is_ordinal else self.cardinal(value)

    def inflected(self, words: str, place: Place) -> str:
        """An Italian title has its last vowel, unless a name follows."""
        is_cut = self.language == "it" and words.endswith(("or", "er")) and " " not in words
        return f"{words}e" if is_cut and not place.word_after().istitle() else words

    @property
    def _hour(self) -> Noun:
        return self.unit("h") or Noun.parse("h")

    @property
    def _endings(self) -> str:
        return any_of(" ".join(self.tables["ordinal_endings"].values()).split())

    def _span(self, name: str, first: str, last: str, place: Place) -> str:
        """By a pattern such as "du {0} au {1}", less its first word if the text has one for it."""
        if place.word_before() in self.listed("between"):
            return self.joined(first, last, place)
        words = str(self.tables[name]).format(first, last)
        return words.partition(" ")[2] if place.word_before() in self.listed("from") else words

    def _of(self, noun: str) -> str:
        elides = self.language == "fr" and re.match(_VOWEL, noun)
        return f"d'{noun}" if elides else f"{self.word('of')} {noun}"

    def _before(self, number: str, noun: str) -> str:
        """Italian's "un" is "uno" before some consonants, and "una" loses its vowel to another."""
        if self.language != "it":
            return number
        if number == "un" and re.match("s[^aeiou]|z|gn|ps|x|y", noun):
            return "uno"
        return "un'" if number == "una" and re.match(_VOWEL, noun) else number

    def _day_words(self, day: int) -> str:
        return self.word("first") if day == 1 and self.word("first") else self.cardinal(day)

    def _day(self, match: Match) -> Said | None:
        month = self.month_numbers.get(match[2].lower())
        if not month or not 1 <= int(match[1]) <= 31:
            return None
        is_short = match[2].lower() != self.month(month)
        if is_short and not (match[3] or Place.of(match).precedes(r"\.?$| \d{4}")):
            return None  # "2 sept" and "3 mar" may be other words
        end = match.end() if is_short else match.end(2)
        return Said(self.date(Date(int(match[1]), month), Place.of(match)), end)

    def _day_and_month(self, match: Match) -> str | None:
        day, month, place = int(match[1]), int(match[2]), Place.of(match)
        is_date = place.word_before() in self.listed("before_dates") or "0" in (
            match[1][0],
            match[2][0],
        )
        is_date = is_date and not place.precedes(r" d[eiu]")
        return (
            self.date(Date(day, month), place)
            if is_date and 1 <= day <= 31 and 1 <= month <= 12
            else None
        )

    def _ordinal(self, match: Match) -> str | None:
        place = Place.of(match)
        if match[2] == "°":  # typed for º, or else degrees
            noun = place.word_after()
            is_ordinal = self.gender(noun) or (
                place.word_before() in self.listed("before_dates") and noun
            )
            if (
                self.language == "fr"
                or not is_ordinal
                or noun in ("C", "F")
                or place.follows("[-−+]")
            ):
                return None
        return self._ordinal_words(int(match[1]), match[2], place)

    def _roman_ordinal(self, match: Match) -> str | None:
        is_word = (
            len(match[1]) == 1 and match[2].isascii() and match[0] not in ("Ier", "Ire", "Ve", "Xe")
        )
        if is_word or (self.language != "fr" and match[2].isascii()):
            return None
        return self._ordinal_words(roman_value(match[1]), match[2], Place.of(match))

    def _ordinal_words(self, number: int, ending: str, place: Place) -> str:
        endings = self.tables["ordinal_endings"]
        if ending in endings["feminine"].split():
            return self.ordinal(number, Form(FEMININE))
        is_short = ending in endings.get("short", "").split() or (
            self.language == "es" and self.gender(place.word_after())
        )
        return self.ordinal(number, Form(_SHORT if is_short else MASCULINE))


def _is_in_millions(figure: Figure) -> bool:
    return not figure.places and figure.integer > 0 and figure.integer % _MILLION == 0
