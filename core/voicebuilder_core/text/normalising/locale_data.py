"""Unicode's locale data (CLDR), through babel and unicode-rbnf.

Both take tens of milliseconds to load, so neither is imported before a text needs it.
"""

import functools
import threading
from decimal import Decimal
from typing import TYPE_CHECKING

from voicebuilder_core.text.normalising.tables import subtags
from voicebuilder_core.text.normalising.values import Noun

if TYPE_CHECKING:
    from babel import Locale
    from unicode_rbnf import RbnfEngine

# A bare "pt" is Portugal's to eSpeak NG, and Brazil's to Unicode.
_USUAL_REGIONS = {"pt": "PT"}
_spelling = threading.Lock()  # the engine changes its rules as it uses them


class LocaleData:
    """Where Unicode has nothing for the language, the answers are empty or None."""

    def __init__(self, tag: str) -> None:
        language, *rest = subtags(tag)
        region = rest[0].upper() if rest else _USUAL_REGIONS.get(language, "")
        self._names = [f"{language}_{region}", language] if region else [language]

    def spelt(self, number: int, *rule_sets: str) -> str | None:
        """By the first of the rule sets, such as "ordinal-feminine", that the language has."""
        from unicode_rbnf.engine import RbnfError

        engine = self._engine
        for name in (f"spellout-{one}" for one in rule_sets):
            if engine and name in engine.rulesets:
                try:
                    with _spelling:
                        words = "".join(engine.iter_format_number(number, name))
                except RbnfError:
                    continue
                return words.replace("\xad", "").replace(",", "").replace("\u200b", " ")
        return None

    @property
    def minus(self) -> str:
        return self._special("negative_number")

    @property
    def point(self) -> str:
        return self._special("improper_fraction")

    @functools.cached_property
    def decimal_sign(self) -> str:
        return str(self._locale.number_symbols["latn"]["decimal"]) if self._locale else "."

    def plural_category(self, value: Decimal) -> str:
        return self._locale.plural_form(value) if self._locale else "other"

    def months(self, width: str = "wide") -> dict[int, str]:
        """As they stand in a date, which in some languages is the genitive."""
        return dict(self._locale.months["format"][width]) if self._locale else {}

    def date_pattern(self, length: str) -> str:
        return self._locale.date_formats[length].pattern if self._locale else "d M y"

    def unit(self, name: str) -> Noun | None:
        """By Unicode's name for it, such as "length-meter". The form "per" is as in "per meter"."""
        if not self._locale:
            return None
        # babel's own formatter has no way to leave the number's place open.
        patterns = self._locale._data["unit_patterns"].get(name, {})
        forms = {key: form.replace("\xa0", " ") for key, form in patterns.get("long", {}).items()}
        is_in_words = forms.get("other") not in (None, patterns.get("short", {}).get("other"))
        is_in_words = is_in_words or len(forms.get("other", "")) > len("{0} km/h")
        return (
            Noun({k: form.removeprefix("{0}").strip() for k, form in forms.items()})
            if is_in_words
            else None
        )

    def currency(self, code: str) -> Noun | None:
        if not self._locale or code not in self._locale.currencies:
            return None
        forms = dict(self._locale._data["currency_names_plural"].get(code, {}))
        return Noun({"other": self._locale.currencies[code]} | forms)

    def own_currency(self, sign: str) -> str | None:
        """The code that a sign such as "$" or "kr" has here."""
        symbols = self._locale.currency_symbols.items() if self._locale else ()
        return next((code for code, symbol in symbols if symbol == sign), None)

    def _special(self, kind: str) -> str:
        """The words that a rule for negative or decimal numbers puts around its digits."""
        from unicode_rbnf.engine import RbnfSpecialRule, TextRulePart

        rule_sets = self._engine.rulesets if self._engine else {}
        for name, rule_set in rule_sets.items():
            rule = rule_set.find_special_rule(RbnfSpecialRule(kind), rule_sets)
            parts = [p.text for p in rule.parts if isinstance(p, TextRulePart)] if rule else []
            if name.startswith("spellout") and (words := " ".join(parts).strip(" \u200b")):
                return words.replace("\xad", "")
        return ""

    @functools.cached_property
    def _locale(self) -> "Locale | None":
        from babel import Locale, localedata

        known = (name for name in self._names if name.isascii() and localedata.exists(name))
        return next((Locale.parse(name) for name in known), None)

    @functools.cached_property
    def _engine(self) -> "RbnfEngine | None":
        from unicode_rbnf import RbnfEngine

        known = RbnfEngine.get_supported_languages()
        return next((RbnfEngine.for_language(name) for name in self._names if name in known), None)
