"""A language's words for signs, units and currencies: its own tables first, then Unicode's."""

import functools
import re

from voicebuilder_core.text.normalising.locale_data import LocaleData
from voicebuilder_core.text.normalising.rules import any_of
from voicebuilder_core.text.normalising.tables import subtags, tables
from voicebuilder_core.text.normalising.values import Figure, Noun

_GROUPED = r"[1-9]\d{{0,2}}(?:{}\d{{3}})+(?!\d)"
_IN_LAKHS = r"[1-9]\d?(?:,\d\d)+,\d{3}(?!\d)"
_LONGEST_SIGN_IN_LETTERS = 3  # "KSh" may stand before its figure, but not "Euro"


class Vocabulary:
    def __init__(self, tag: str) -> None:
        self.tag = tag
        self.language = subtags(tag)[0]
        self.tables = tables(tag)
        self.locale = LocaleData(tag)
        self.listed = functools.cache(self._listed)

    def has(self, trait: str) -> bool:
        return trait in self.tables.get("traits", "").split()

    def word(self, name: str) -> str:
        """One of the small words that join figures, such as "range". Empty if there is none."""
        return str(self.tables["words"].get(name, ""))

    def sign(self, sign: str) -> str | None:
        """What is said for a sign in running text."""
        if sign in self.tables["signs"]:
            return str(self.tables["signs"][sign])
        noun = self.currency(sign) or self.unit(sign)
        return noun.form("many").replace("{0}", "") if noun else None

    @property
    def minus(self) -> str:
        return self.word("minus") or self.locale.minus or "minus"

    @property
    def point(self) -> str:
        return self.word("point") or self.locale.point

    @property
    def decimal_sign(self) -> str:
        return self.locale.decimal_sign

    def plural_category(self, figure: Figure) -> str:
        return self.locale.plural_category(figure.value)

    def month(self, number: int) -> str:
        return self.locale.months().get(number, "")

    @functools.cached_property
    def month_numbers(self) -> dict[str, int]:
        """By name or abbreviation, in lower case and without a dot."""
        months = [*self.locale.months("abbreviated").items(), *self.locale.months().items()]
        return {name.lower().rstrip("."): number for number, name in months}

    def unit(self, symbol: str) -> Noun | None:
        if forms := self.tables["unit_names"].get(symbol):
            return Noun.parse(forms)
        name = self.tables["units"].get(symbol)
        return self.locale.unit(name) if name else None

    def currency(self, sign: str) -> Noun | None:
        """By its sign or its ISO 4217 code."""
        if sign not in self.currency_signs:
            return None
        code = self.locale.own_currency(sign) if sign in "$¥" else None
        return self.currency_of(code or self.tables["currency_signs"].get(sign, sign))

    def currency_of(self, code: str) -> Noun | None:
        main, _, cents = self.tables["currencies"].get(code, "").partition(";")
        noun = Noun.parse(main) if main else self.locale.currency(code)
        return noun and noun._replace(is_money=True, cents=Noun.parse(cents) if cents else None)

    @functools.cached_property
    def currency_signs(self) -> frozenset[str]:
        return frozenset([*self.tables["currency_signs"], *self.tables["currency_codes"].split()])

    @functools.cached_property
    def leading_currency(self) -> str:
        """A pattern for the signs that may stand before a figure."""
        return any_of(
            sign
            for sign in self.currency_signs
            if not sign[0].islower()
            and not (sign.isalpha() and len(sign) > _LONGEST_SIGN_IN_LETTERS)
        )

    @functools.cached_property
    def unit_symbols(self) -> frozenset[str]:
        return frozenset([*self.tables["units"], *self.tables["unit_names"]])

    @functools.cached_property
    def number(self) -> str:
        """A pattern for an unsigned number. Where the comma is decimal, a lone dot is so too."""
        if self.decimal_sign == ",":
            groups = [_GROUPED.format(mark) for mark in (r"\.", " ", "'")]
            return rf"(?:(?:{'|'.join(groups)}|\d+)(?:[,.]\d+)?)"
        groups = [_GROUPED.format(","), _IN_LAKHS, _GROUPED.format("'")]
        groups += [_GROUPED.format(" ")] if self.language != "en" else []
        return rf"(?:(?:{'|'.join(groups)}|\d+)(?:\.\d+)?|\.\d+)"

    def parse(self, written: str) -> Figure:
        """What `number` matched."""
        parts = re.fullmatch(r"(.*)([.,])(\d+)", written)
        is_grouping = re.fullmatch(_GROUPED.format(r"\."), written) and self.decimal_sign == ","
        if not parts or is_grouping or (parts[2] == "," and self.decimal_sign != ","):
            return Figure(re.sub(r"\D", "", written), written=written)
        return Figure(re.sub(r"\D", "", parts[1]), parts[3], parts[2], written)

    def _listed(self, name: str) -> frozenset[str]:
        return frozenset(self.tables["lists"].get(name, "").split())
