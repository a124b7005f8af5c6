"""A text as one chain of states, two for each letter."""

import itertools
import re
import unicodedata
from collections import Counter
from dataclasses import dataclass

import numpy as np

from voicebuilder_core.arrays import Indices, Vector
from voicebuilder_core.corpus.chapters.cutting import break_after

BETWEEN_WORDS, ANY_SOUND = 0, 1  # the states that belong to no letter

_MOST_LETTERS = 120
_LETTERS_IN_A_DIGIT = 4
_SPOKEN_SIGNS = "$€£¥%&@+=°§"
_UNSPACED = "\u3040-\u30ff\u3400-\u9fff"  # where any sign may start a word
_WORD = re.compile(rf"[{_UNSPACED}][^\w\s]*|[^\s{_UNSPACED}]+?(?:—|--|(?![^\s{_UNSPACED}]))")


@dataclass(frozen=True)
class LetterChain:
    """Boundary n lies before word n, and the last one after all words. For each boundary:

    offsets: its place in the text. positions: that of its state in the chain. lengths: the
    letters before it. breaks: 2 after a sentence, 1 after other punctuation, else 0.
    """

    text: str
    chain: Indices
    offsets: Indices
    positions: Indices
    lengths: Vector
    breaks: Indices

    @property
    def words(self) -> int:
        return len(self.offsets) - 1

    def written(self, first: int, stop: int) -> str:
        return self.text[self.offsets[first] : self.offsets[stop]].strip()

    def states(self, first: int, stop: int) -> Indices:
        return self.chain[self.positions[first] : self.positions[stop] + 1]


def spell(text: str) -> LetterChain:
    words = [(m.start(), signs) for m in _WORD.finditer(text) if (signs := _signs(m[0]))]
    counts = Counter(sign for _, signs in words for sign in signs if sign != "?")
    numbers = {sign: 2 + 2 * n for n, (sign, _) in enumerate(counts.most_common(_MOST_LETTERS))}
    chain, positions = [BETWEEN_WORDS], [0]
    for _, signs in words:
        for sign in signs:
            chain += (numbers[sign], numbers[sign] + 1) if sign in numbers else (ANY_SOUND,) * 2
        positions.append(len(chain))
        chain.append(BETWEEN_WORDS)
    offsets = [0, *(start for start, _ in words[1:]), len(text)][: len(words) + 1]
    breaks = [break_after(text[a:b].rstrip()) for a, b in itertools.pairwise(offsets[:-1])]
    return LetterChain(
        text,
        np.array(chain),
        np.array(offsets),
        np.array(positions),
        np.cumsum([0.0, *(len(signs) + 0.5 for _, signs in words)]),
        np.array([2, *breaks, 2][: len(words) + 1]),
    )


def _signs(word: str) -> str:
    """Its letters without accents, doubled ones once, and "?" for sounds that are not spelt."""
    signs = ""
    for sign in "".join(unicodedata.normalize("NFKD", each) for each in word.casefold()):
        if sign.isdigit() or sign in _SPOKEN_SIGNS:
            signs += "?" * _LETTERS_IN_A_DIGIT
        elif unicodedata.category(sign)[0] in "LM" and not unicodedata.combining(sign):
            signs += "" if signs.endswith(sign) else sign
    return signs
