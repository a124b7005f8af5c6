"""Chinese and Korean, where the counter after a number chooses its words."""

import re
from collections.abc import Sequence

from voicebuilder_core.text.normalising.rules import DASH, Match, Place, Rule
from voicebuilder_core.text.normalising.values import COUNTING, Clock, Figure, Form, Noun
from voicebuilder_core.text.normalising.wording import Wording

_COUNTED = "counted"  # in place of a gender: the number stands before a counter
_LAST_NATIVE = 99  # Korean's own numerals end here


class Chinese(Wording):
    def word_rules(self) -> Sequence[Rule]:
        return ((rf"(?<!\d){DASH}(?=[\d.]+ ?(?:°|度|摄氏))", lambda _: "零下"),)

    def figure_rules(self) -> Sequence[Rule]:
        return (
            (r"1[3-9]\d{9}(?!\d)", lambda match: self.telephone(match[0])),
            (r"\d{4}(?=年)", self._year),
        )

    def gender(self, noun: str) -> str:
        return "" if "分之" in noun or "度" in noun else _COUNTED

    def cardinal(self, number: int, form: Form = COUNTING) -> str:
        """Two is 两 before a counter, and before 千, 万 and 亿."""
        words = super().cardinal(number)
        return "两" if number == 2 and form.gender else re.sub("^二(?=[千万亿])", "两", words)

    def ordinal(self, number: int, form: Form = COUNTING) -> str:
        return f"第{self.cardinal(number)}"

    def year(self, number: int) -> str:
        return self.digits(str(number))

    def bare(self, figure: Figure, place: Place) -> str:
        counts = place.ahead.lstrip()[:1] in self.listed("measure_words") and not place.follows(
            "第"
        )
        return self.figure(figure, Form(_COUNTED) if counts else COUNTING)

    def telephone(self, text: str) -> str:
        return super().telephone(text).replace("一", "幺")

    def clock(self, clock: Clock, place: Place) -> str:
        minute = self.group(f"{clock.minute:02}") if clock.minute else ""
        minute += "分" * (0 < clock.minute <= 10 or clock.second > 0)
        second = f"{self.cardinal(clock.second)}秒" if clock.second else ""
        return f"{self.cardinal(clock.hour, Form(_COUNTED))}点{minute}{second}"

    def fraction(
        self, whole: int | None, top: int, bottom: int, unit: Noun | None, place: Place
    ) -> str:
        part = f"{self.cardinal(bottom)}分之{self.cardinal(top)}{unit.singular if unit else ''}"
        return f"{self.cardinal(whole)}又{part}" if whole else part

    def _year(self, match: Match) -> str:
        return self.year(int(match[0]))


class Korean(Wording):
    def bare(self, figure: Figure, place: Place) -> str:
        counts = place.precedes(f" ?(?:{self.tables['native_counters']})")
        if counts and figure.is_plain and 0 < figure.integer <= _LAST_NATIVE:
            return self._native(figure.integer)
        return self.figure(figure)

    def clock(self, clock: Clock, place: Place) -> str:
        hour = self._native(clock.hour) if 0 < clock.hour <= 12 else self.cardinal(clock.hour)
        minute = f"{self.cardinal(clock.minute)} 분" if clock.minute else ""
        return f"{hour} 시 {minute}{self.seconds(clock)}"

    def _native(self, number: int) -> str:
        return self.locale.spelt(number, "cardinal-native-attributive") or self.cardinal(number)
