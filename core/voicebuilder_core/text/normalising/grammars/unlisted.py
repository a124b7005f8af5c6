"""A language with no grammar of its own here."""

from collections.abc import Sequence

from voicebuilder_core.text.general import resources
from voicebuilder_core.text.normalising.rules import Match, Place, Rule, any_of
from voicebuilder_core.text.normalising.values import Date
from voicebuilder_core.text.normalising.wording import Wording


class Unlisted(Wording):
    def figure_rules(self) -> Sequence[Rule]:
        endings = any_of(self.tables.get("ordinal_endings", {}).get("masculine", "").split())
        return (
            (rf"(\d{{1,6}}){endings}\b", lambda match: self.ordinal(int(match[1]))),
            (r"(\d\d?)/(\d\d?)(?![\d/])", self._day_and_month),
            (r"\d{1,3}(?=\. \w)|\d+(?=[':-]?[^\W\d_\u3040-\ud7af])", self._inflected),
        )

    def _day_and_month(self, match: Match) -> str | None:
        day, month, place = int(match[1]), int(match[2]), Place.of(match)
        if place.word_before() in self.listed("before_dates") and month in self.locale.months():
            return self.date(Date(day, month), place)
        return None

    def _inflected(self, match: Match) -> str | None:
        """eSpeak NG knows the ordinals of many languages, so their figures are left to it."""
        place = Place.of(match)
        if place.precedes(r"\."):
            return match[0] if resources.has(self.tag, "dotted ordinals") else None
        ending = place.precedes(r"[':-]?([^\W\d_]+)")
        is_unit = ending and (ending[1] in self.unit_symbols or ending[1] in self.currency_signs)
        return None if is_unit or not ending or ending[1].isupper() else match[0]
