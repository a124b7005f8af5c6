"""What the rules of every language have in common.

A rule is a pattern and a function from its match to the words to say, or to None to pass. In those
words a lone capital is a letter's name, and a comma or a full stop by itself is that mark.
"""

import functools
import re
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeAlias

DASH = "[-–−]"
# No letter or digit follows, but for those of the scripts that put no space after a figure.
WORD_END = r"(?![^\W\u3040-\ud7af])"
LETTERS = r"[^\W\d_]+"

_NEIGHBOURHOOD = 60  # characters that a rule looks back or ahead, which keeps time linear
_OPENERS = "\"'([“‘„«¿¡"


class Said(NamedTuple):
    """Words that stand for the text up to `end`, which need not be where the match ended."""

    words: str
    end: int


Match: TypeAlias = re.Match[str]
Rule: TypeAlias = tuple[str, Callable[[Match], str | Said | None]]


@functools.cache
def compiled(pattern: str) -> re.Pattern[str]:
    """On first use: most sentences need few patterns, and compiling all would delay the first."""
    return re.compile(pattern)


def first_said(rules: Iterable[Rule], text: str, position: int) -> Said | None:
    """By the first rule that fits at the position."""
    for pattern, rule in rules:
        match = compiled(pattern).match(text, position)
        if match and (words := rule(match)) is not None:
            return Said(words, match.end()) if isinstance(words, str) else words
    return None


def bound(first: object, *rules: tuple[str, Callable[[Any, Match], Any]]) -> list[Rule]:
    """Rules whose functions take a first argument, such as a language's wording."""
    return [(pattern, functools.partial(rule, first)) for pattern, rule in rules]


def any_of(texts: Iterable[str]) -> str:
    """A pattern for the longest of the texts. The space after a dot in one may be left out."""
    ordered = sorted(texts, key=len, reverse=True)
    choices = "|".join(re.escape(text).replace(r"\.\ ", r"\. ?") for text in ordered)
    return f"(?:{choices or '(?!)'})"


class Place(NamedTuple):
    """A stretch of a text, for asking what stands around it."""

    text: str = ""
    start: int = 0
    end: int = 0

    @classmethod
    def of(cls, match: Match) -> "Place":
        return cls(match.string, *match.span())

    @property
    def behind(self) -> str:
        return self.text[max(self.start - _NEIGHBOURHOOD, 0) : self.start]

    @property
    def ahead(self) -> str:
        return self.text[self.end : self.end + _NEIGHBOURHOOD]

    def token_before(self, skipped: int = 0) -> str:
        """As written, or empty. A figure's own sign does not count."""
        tokens = self.behind.rstrip("-–−+±~≈").split()
        return tokens[-1 - skipped].lstrip(_OPENERS) if skipped < len(tokens) else ""

    def word_before(self, skipped: int = 0) -> str:
        """In lower case, without the dot of an abbreviation or a colon."""
        return self.token_before(skipped).lower().rstrip(".:")

    def word_after(self, skipped: int = 0) -> str:
        """As written. Empty if punctuation or a figure comes first."""
        word = compiled(rf"(?: {LETTERS}){{{skipped}}} ({LETTERS})").match(self.ahead)
        return word[1] if word else ""

    def precedes(self, pattern: str) -> Match | None:
        return compiled(pattern).match(self.ahead)

    def follows(self, pattern: str) -> Match | None:
        return compiled(f"(?:{pattern})$").search(self.behind)

    def first_in_list(self, conjunction: str) -> "Place":
        """That of the first amount in a list such as "1 book, 2 pens and 3 pencils"."""
        earlier = self.follows(rf"(?<![\w.,])(?:\d[\d.,]* {LETTERS}(?:,| {conjunction}) )+")
        return self._replace(start=self.start - len(earlier[0])) if earlier else self

    @property
    def opens_sentence(self) -> bool:
        return bool(self.follows(r"(?:^|[.!?] )[\W_]*"))


def words_before(match: Match) -> list[str]:
    """The last two tokens before the match, as written; empty strings where there are none."""
    return ["", "", *Place.of(match).behind.split()][-2:]


def word_before(match: Match) -> str:
    return words_before(match)[1].lstrip(_OPENERS)


def word_after(match: Match) -> str:
    """The letters or digits after the next space; empty if punctuation comes between."""
    following = compiled(r" +(\w+)").match(match.string, match.end())
    return following[1] if following else ""


def letters(text: str) -> str:
    return " ".join(character.upper() for character in text if character.isalpha())
