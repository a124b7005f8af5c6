"""Each word's part of speech, from a small bidirectional LSTM.

A word is judged from the states on either side of it, which have not read the word itself (as in
context2vec: Melamud, Goldberger and Dagan 2016). So the tagger can say what its place in the
sentence calls for, apart from what the word usually is. That lets a rare reading win.
"""

import functools
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from voicebuilder_core.arrays import Array, Frames, Vector
from voicebuilder_core.storage.records import require

PARTS = (
    *("noun", "plural", "name", "adjective", "comparative", "adverb"),
    *("infinitive", "present", "third", "past", "participle", "gerund"),
    *("auxiliary", "preposition", "particle", "determiner", "pronoun", "conjunction", "other"),
)
LOWER, CAPITAL, NO_CASE = CASES = range(3)
EDGE = "|"  # stands before and after a sentence
MARKS = ',.?!;:—()"'
# A word outside the vocabulary is known by the first of these that it ends in.
ENDINGS = ("ing", "ed", "ly", "ness", "tion", "ous", "al", "ic", "er", "est", "ss", "s", "")

_CLITIC = re.compile(r"(.+?)(n't|'(?:s|ll|d|ve|re|m))")
_LONGEST_TITLE_WORD_IN_LOWER_CASE = 4  # "with", "from"


class Line(NamedTuple):
    """A sentence as the models read it: in lower case, with marks and clitics standing apart."""

    tokens: list[str]  # with EDGE at both ends
    cases: list[int]  # per token
    places: list[int]  # per word, its token


def line_of(words: Sequence[str], punctuation: Sequence[str]) -> Line:
    """`words` as written, each with the marks that follow it."""
    later = words[1:]
    # Capitals say nothing in text that is all in one case, or in a title.
    has_case = any(word[:1].isupper() for word in words) and (
        any(word.islower() and len(word) > _LONGEST_TITLE_WORD_IN_LOWER_CASE for word in later)
        or sum(word.islower() for word in later) >= sum(word[:1].isupper() for word in later)
    )
    line, opens = Line([EDGE], [NO_CASE], []), True
    for word, marks in zip(words, punctuation, strict=True):
        split = _CLITIC.fullmatch(word.lower())
        pieces = [*(split.groups() if split else [word.lower()])]
        pieces += [mark for mark in dict.fromkeys(marks) if mark in MARKS]
        case = LOWER if word.islower() else CAPITAL
        is_telling = has_case and (word.islower() or not (opens or word.isupper()))
        line.places.append(len(line.tokens))
        line.tokens.extend(pieces)
        line.cases.extend([case if is_telling else NO_CASE] + [NO_CASE] * (len(pieces) - 1))
        opens = any(mark in '.?!:"' for mark in marks)
    line.tokens.append(EDGE)
    line.cases.append(NO_CASE)
    return line


def stand_in(word: str) -> str:
    """The vocabulary's entry for a word that it lacks."""
    return next(f"-{ending}" for ending in ENDINGS if word.endswith(ending))


class Tags(NamedTuple):
    """Log chances of PARTS, (words, parts)."""

    by_place: Frames  # from the rest of the sentence alone
    by_word: Frames  # from the word as well


@dataclass(frozen=True)
class Tagger:
    """Weights are stored in 8 or 16 bits. Gates are in the order input, forget, output, cell."""

    vocabulary: str  # its entries, with spaces between
    vectors: Array  # (entries, width) int8
    vector_steps: Vector  # (width,), the value of 1 in each column
    case_vectors: Array  # (cases, width)
    input_weights: Array  # (2 directions, width, 4 * cells)
    state_weights: Array  # (2, cells, 4 * cells)
    gate_biases: Array  # (2, 4 * cells)
    place_weights: Array  # (2 * cells, hidden)
    case_biases: Array  # (cases, hidden)
    word_weights: Array  # (width, hidden)
    part_weights: Array  # (2, hidden, parts): by place, and by word
    part_biases: Array  # (2, parts)
    part_shares: Vector  # (parts,), of the words that it was trained on

    def __post_init__(self) -> None:
        require(self.vocabulary.count(" ") + 1 == len(self.vectors), "words lack their vectors")
        require(self.part_biases.shape == (2, len(PARTS)), "it has other parts of speech")

    @functools.cached_property
    def entries(self) -> dict[str, int]:
        return dict(zip(self.vocabulary.split(), range(len(self.vectors)), strict=True))

    @functools.cached_property
    def _wide(self) -> "Tagger":
        """NumPy multiplies 16-bit floats slowly, so they are converted once."""
        halves = (name for name in self.__dataclass_fields__ if name.endswith("_weights"))
        return replace(self, **{name: getattr(self, name).astype(np.float32) for name in halves})

    def tag(self, line: Line, places: Sequence[int]) -> Tags:
        """For the tokens at `places`."""
        entries, cases, at = self.entries, np.array(line.cases), np.array(places)
        rows = [entries[token if token in entries else stand_in(token)] for token in line.tokens]
        words, wide = self.vectors[rows] * self.vector_steps, self._wide
        states = wide._states(words + self.case_vectors[cases])
        around = np.hstack([states[at - 1, 0], states[::-1][at + 1, 1]])
        hidden = around @ wide.place_weights + self.case_biases[cases[at]]
        both = np.maximum(np.stack([hidden, hidden + words[at] @ wide.word_weights]), 0)
        scores = both @ wide.part_weights + self.part_biases[:, None]
        return Tags(*(scores - np.logaddexp.reduce(scores, axis=-1, keepdims=True)))

    def _states(self, inputs: Frames) -> Array:
        """(tokens, 2, cells). Both directions run in one loop, so the second is in reverse."""
        gates = np.stack([inputs, inputs[::-1]]) @ self.input_weights + self.gate_biases[:, None]
        cells = self.state_weights.shape[1]
        states = np.zeros((len(inputs) + 1, 2, 1, cells), np.float32)
        memory = states[0]
        for step in range(len(inputs)):
            total = gates[:, step, None] + states[step] @ self.state_weights
            opened = 0.5 + 0.5 * np.tanh(0.5 * total[..., : 3 * cells])  # the logistic function
            new = opened[..., :cells] * np.tanh(total[..., 3 * cells :])
            memory = new + opened[..., cells : 2 * cells] * memory
            states[step + 1] = opened[..., 2 * cells :] * np.tanh(memory)
        return states[1:, :, 0]
