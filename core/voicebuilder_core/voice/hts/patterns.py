"""HTS's questions: lists of patterns, in which `*` is any text and `?` any one character."""

import functools
import re
from collections.abc import Sequence

import numpy as np

from voicebuilder_core.arrays import Mask

Patterns = tuple[str, ...]


def answers(questions: Sequence[Patterns], labels: Sequence[str]) -> Mask:
    """(labels, questions): whether any pattern of the question matches the whole label."""

    @functools.cache
    def matched(pattern: str) -> Mask:
        search = expression(pattern).search
        return np.array([search(label) is not None for label in labels], bool)

    table = np.zeros((len(questions), len(labels)), bool)
    for row, patterns in zip(table, questions, strict=True):
        for pattern in patterns:
            row |= matched(pattern)
    return table.T


@functools.lru_cache(maxsize=8192)
def expression(pattern: str) -> re.Pattern[str]:
    """For `search`. Groups are atomic, so that many stars cannot make it take for ever."""
    first, *rest = (".".join(map(re.escape, part.split("?"))) for part in pattern.split("*"))
    if not rest:
        return re.compile(rf"\A{first}\Z")
    *inner, last = rest
    if not first and not last and len(inner) == 1:
        return re.compile(inner[0])  # the usual case, and the quickest
    middle = "".join(f"(?>.*?{part})" for part in inner)
    return re.compile(rf"\A{first}{middle}.*{last}\Z")
