"""The order in which the shared rules and a language's own are tried."""

from collections.abc import Sequence

from voicebuilder_core.text.normalising import calendar_rules, code_rules, sign_rules, word_rules
from voicebuilder_core.text.normalising.amount_rules import AmountRules
from voicebuilder_core.text.normalising.rules import Rule, compiled
from voicebuilder_core.text.normalising.wording import Wording


class RuleBook:
    """A language's own rules are for what starts with a digit, a letter or a sign.

    They come before the shared rules that they refine, but `last_words` come after all.
    """

    def __init__(
        self,
        say: Wording,
        *,
        figures: Sequence[Rule],
        words: Sequence[Rule],
        last_words: Sequence[Rule],
        signs: Sequence[Rule],
    ) -> None:
        amounts, telephones = AmountRules(say), code_rules.telephone_rules(say)
        self._addresses = word_rules.address_rules(say)
        self._figures = [
            *calendar_rules.date_rules(say),
            *telephones,
            *code_rules.code_rules(say),
            *figures,
            *calendar_rules.time_rules(say),
            *amounts.figures(),
        ]
        self._words = [
            *words,
            *sign_rules.operator_rules(say),
            *amounts.before_figures(),
            *word_rules.weekday_rules(say),
            *last_words,
        ]
        self._signs = [
            *signs,
            *telephones,
            *amounts.before_figures(),
            *amounts.decimals(),
            *sign_rules.rules(say),
        ]

    def at(self, text: str, position: int, *, is_letter: bool) -> Sequence[Rule]:
        """The rules that may fit at a position."""
        if not is_letter and not text[position].isdecimal():
            return self._signs
        rules = self._words if is_letter else self._figures
        has_dot = compiled(r"[^ ]*\.\w").match(text, position)
        return [*self._addresses, *rules] if has_dot else rules
