"""What the normalisation rules have in common.

A rule is a pattern and a function from its match to the words to say, or to None to pass. In those
words a lone capital is a letter's name, and a comma is a pause.
"""

import functools
import re
from collections.abc import Callable
from typing import TypeAlias

Match: TypeAlias = re.Match[str]
Rule: TypeAlias = tuple[str, Callable[[Match], str | None]]

_NEIGHBOURHOOD = 40


@functools.cache
def compiled(pattern: str) -> re.Pattern[str]:
    """On first use: most sentences need few patterns, and compiling all would delay the first."""
    return re.compile(pattern)


def words_before(match: Match) -> list[str]:
    """The last two tokens before the match, as written; empty strings where there are none."""
    start = match.start()
    return ["", "", *match.string[max(start - _NEIGHBOURHOOD, 0) : start].split()][-2:]


def word_before(match: Match) -> str:
    return words_before(match)[1].lstrip("\"'([")


def word_after(match: Match) -> str:
    """The letters or digits after the next space; empty if punctuation comes between."""
    following = compiled(r" +(\w+)").match(match.string, match.end())
    return following[1] if following else ""


def letters(text: str) -> str:
    return " ".join(character.upper() for character in text if character.isalpha())
