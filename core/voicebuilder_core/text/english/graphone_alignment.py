"""Share out each word's phones among its letters, by expectation maximisation."""

from collections.abc import Sequence

import numpy as np

from voicebuilder_core.arrays import Array, Indices
from voicebuilder_core.execution.jit import kernel
from voicebuilder_core.text.english.cmu_dictionary import Symbols
from voicebuilder_core.text.english.letter_to_sound import LETTERS

Graphone = tuple[str, str]  # a letter, and its none, one or two symbols joined by a space

_ITERATIONS = 8


def align(entries: Sequence[tuple[str, Symbols]]) -> list[list[Graphone]]:
    """Entries with more than two phones to a letter (spelt abbreviations) are left out."""
    entries = [(word, symbols) for word, symbols in entries if len(symbols) <= 2 * len(word)]
    numbers: dict[str, int] = {}
    phones = np.array(
        [numbers.setdefault(s.rstrip("012"), len(numbers) + 1) for _, row in entries for s in row]
    )
    letters = np.array([LETTERS.index(letter) for word, _ in entries for letter in word])
    edges = np.cumsum([(0, 0)] + [(len(word), len(row)) for word, row in entries], axis=0)
    # [letter, first phone, second phone], where 0 is no phone.
    chances = np.full((len(LETTERS), len(numbers) + 1, len(numbers) + 1), 0.01)
    chances[:, :, 0] = 1
    for _ in range(_ITERATIONS):
        counts = _expected_counts(letters, phones, edges, chances) + 1e-6
        chances = counts / counts.sum(axis=(1, 2), keepdims=True)
    widths = iter(_best_widths(letters, phones, edges, chances).tolist())
    aligned = []
    for word, symbols in entries:
        rest = iter(symbols)
        aligned.append([(c, " ".join(next(rest) for _ in range(next(widths)))) for c in word])
    return aligned


@kernel
def _sound(phones: Indices, start: int, width: int) -> tuple[int, int]:
    return (phones[start] if width > 0 else 0, phones[start + 1] if width > 1 else 0)


@kernel
def _forward(letters: Indices, phones: Indices, chances: Array, best_only: bool) -> Array:
    """[i, j]: the chance that the first i letters give the first j phones."""
    table = np.zeros((len(letters) + 1, len(phones) + 1))
    table[0, 0] = 1
    for i in range(len(letters)):
        for j in range(len(phones) + 1):
            for width in range(min(2, len(phones) - j) + 1):
                first, second = _sound(phones, j, width)
                path = table[i, j] * chances[letters[i], first, second]
                known = table[i + 1, j + width]
                table[i + 1, j + width] = max(known, path) if best_only else known + path
    return table


@kernel
def _expected_counts(
    all_letters: Indices, all_phones: Indices, edges: Indices, chances: Array
) -> Array:
    counts = np.zeros_like(chances)
    for word in range(len(edges) - 1):
        letters = all_letters[edges[word, 0] : edges[word + 1, 0]]
        phones = all_phones[edges[word, 1] : edges[word + 1, 1]]
        forward = _forward(letters, phones, chances, False)
        backward = np.zeros_like(forward)
        backward[-1, -1] = 1 / forward[-1, -1]
        for i in range(len(letters) - 1, -1, -1):
            for j in range(len(phones) + 1):
                for width in range(min(2, len(phones) - j) + 1):
                    first, second = _sound(phones, j, width)
                    rest = chances[letters[i], first, second] * backward[i + 1, j + width]
                    backward[i, j] += rest
                    counts[letters[i], first, second] += forward[i, j] * rest
    return counts


@kernel
def _best_widths(
    all_letters: Indices, all_phones: Indices, edges: Indices, chances: Array
) -> Indices:
    """How many phones each letter takes. A tie goes to the earlier letter, as in "tt"."""
    widths = np.zeros(len(all_letters), np.int64)
    for word in range(len(edges) - 1):
        letters = all_letters[edges[word, 0] : edges[word + 1, 0]]
        phones = all_phones[edges[word, 1] : edges[word + 1, 1]]
        forward = _forward(letters, phones, chances, True)
        j = len(phones)
        for i in range(len(letters) - 1, -1, -1):
            for width in range(min(2, j) + 1):
                first, second = _sound(phones, j - width, width)
                path = forward[i, j - width] * chances[letters[i], first, second]
                if path >= forward[i + 1, j] * (1 - 1e-9):
                    widths[edges[word, 0] + i] = width
                    j -= width
                    break
    return widths
