"""Train the letter-to-sound model from CMUdict.

`python -m voicebuilder_core.text.english.letter_to_sound_training` replaces the shipped model.
"""

import zlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from voicebuilder_core.arrays import Indices, Mask, Vector
from voicebuilder_core.storage.archive import write_archive
from voicebuilder_core.storage.records import require
from voicebuilder_core.text.english import cmu_dictionary
from voicebuilder_core.text.english.cmu_dictionary import Symbols
from voicebuilder_core.text.english.graphone_alignment import align
from voicebuilder_core.text.english.letter_to_sound import (
    COST_PER_NAT,
    END,
    KIND,
    LETTERS,
    MODEL_PATH,
    VERSION,
    LetterToSound,
)

_ORDER = 7
_PRUNING_ROUNDS = 6
_NGRAMS = 138_000
_RAREST_GRAPHONE = 3  # rarer ones are mostly slips in the dictionary, and abbreviations
_DISCOUNTS = np.array([0, 0.8, 1.2, 1.5])  # for counts of 0, 1, 2 and more


@dataclass(frozen=True)
class _Ngrams:
    """Shortest first, then sorted by history and graphone. N-gram 0 is the empty one."""

    graphones: Indices  # the last one
    histories: Indices  # the n-gram without its last graphone
    suffixes: Indices  # the n-gram without its first graphone
    counts: Indices
    orders: list[slice]


def is_held_out(word: str) -> bool:
    """One word in twenty is never trained on, so that the shipped model can be scored."""
    return zlib.crc32(word.encode()) % 20 == 0


def plain_entries() -> list[tuple[str, Symbols]]:
    """The dictionary's words that hold only letters and apostrophes."""
    return [entry for entry in cmu_dictionary.entries() if not entry[0].strip(LETTERS)]


def train(entries: Sequence[tuple[str, Symbols]], *, ngrams: int = _NGRAMS) -> LetterToSound:
    """Kneser-Ney estimates, pruned to about `ngrams` n-grams."""
    words = align(entries)
    uses = Counter(graphone for word in words for graphone in word)
    words = [word for word in words if min(map(uses.__getitem__, word)) >= _RAREST_GRAPHONE]
    graphones = sorted({(END, "")}.union(*words))
    numbers = {graphone: number for number, graphone in enumerate(graphones)}
    begin = len(graphones)
    stream = np.array([n for word in words for n in (begin, *map(numbers.get, word[::-1]), 0)])
    table = _count(stream, begin)
    kept = _prune(table, ngrams)
    return _automaton(table, _kneser_ney(table, kept), kept, graphones)


def _count(stream: Indices, begin: int) -> _Ngrams:
    parts = [np.zeros((4, 1), np.int64)]
    orders, size = [], 1
    ending_here = np.zeros(len(stream), np.int64)  # -1 where the n-gram would leave its word
    for order in range(_ORDER):
        history = np.roll(ending_here, 1)
        valid = (history >= 0) & ((stream != begin) | (order == 0))
        keys, first, inverse, counts = np.unique(
            (history * (begin + 1) + stream)[valid], True, True, True
        )
        suffixes = ending_here[valid][first]
        parts.append(np.array([keys % (begin + 1), keys // (begin + 1), suffixes, counts]))
        ending_here = np.full(len(stream), -1)
        ending_here[valid] = size + inverse
        orders.append(slice(size, size + len(keys)))
        size += len(keys)
    graphones, histories, suffixes, counts = np.hstack(parts)
    return _Ngrams(graphones, histories, suffixes, counts, orders)


def _kneser_ney(table: _Ngrams, kept: Mask) -> Vector:
    """Each n-gram's interpolated chance of its last graphone.

    A pruned n-gram hands its count down to its suffix (Siivola, Hirsimäki and Virpioja 2007).
    """
    size = len(kept)
    counts = table.counts.astype(float)
    for order in table.orders[:0:-1]:
        handed = np.bincount(table.suffixes[order], np.where(kept[order], 1, counts[order]), size)
        counts = np.where(handed > 0, handed, counts)
    counts[[0, table.orders[0].stop - 1]] = 0  # the empty n-gram, and the start of a word
    discounts = np.where(kept, _DISCOUNTS[np.minimum(counts, 3).astype(int)], counts)
    totals = np.bincount(table.histories, counts, size)
    spare = np.bincount(table.histories, discounts, size)
    chances = np.full(size, 1 / table.orders[0].stop)
    for order in table.orders:
        history, shorter = table.histories[order], chances[table.suffixes[order]]
        mass = counts[order] - discounts[order] + spare[history] * shorter
        chances[order] = mass / totals[history]
    return chances


def _prune(table: _Ngrams, ngrams: int) -> Mask:
    """Keep the n-grams that add most likelihood, with their histories and suffixes."""
    kept = np.ones(len(table.counts), bool)
    for size in np.geomspace(len(kept), min(ngrams, len(kept)), _PRUNING_ROUNDS + 1)[1:]:
        chances = _kneser_ney(table, kept)
        gains = np.where(kept, table.counts * np.log(chances / chances[table.suffixes]), -np.inf)
        gains[: table.orders[0].stop] = np.inf
        for order in reversed(table.orders):
            np.maximum.at(gains, table.histories[order], gains[order])
            np.maximum.at(gains, table.suffixes[order], gains[order])
        kept = gains >= np.sort(gains)[-round(size)]
    return kept


def _automaton(
    table: _Ngrams, chances: Vector, kept: Mask, graphones: Sequence[tuple[str, str]]
) -> LetterToSound:
    size, begin = len(kept), table.orders[0].stop - 1
    arcs = np.setdiff1d(np.flatnonzero(kept), [0, begin])
    sources = table.histories[arcs]
    states = np.unique(sources)
    require(len(states) <= 1 << 16, "too many states for 16 bits: keep fewer n-grams")
    state_of = np.full(size, -1)  # the longest suffix that has arcs
    state_of[states] = np.arange(len(states))
    for order in table.orders:
        own = state_of[order]
        state_of[order] = np.where(own >= 0, own, state_of[table.suffixes[order]])
    left = 1 - np.bincount(sources, chances[arcs], size)[states]
    left_below = 1 - np.bincount(sources, chances[table.suffixes[arcs]], size)[states]
    backoff = np.maximum(left, 1e-9) / np.maximum(left_below, 1e-9)
    return LetterToSound(
        letters="".join(letter for letter, _ in graphones),
        sounds=tuple(sound for _, sound in graphones),
        start=int(state_of[begin]),
        first_arcs=np.searchsorted(sources, [*states, size]).astype(np.uint32),
        backoff_states=state_of[table.suffixes[states]].astype(np.uint16),
        backoff_costs=_costs(backoff),
        arc_graphones=table.graphones[arcs].astype(np.uint16),
        arc_costs=_costs(chances[arcs]),
        arc_states=state_of[arcs].astype(np.uint16),
    )


def _costs(chances: Vector) -> Indices:
    return np.clip(np.rint(-np.log(chances) * COST_PER_NAT), 0, 255).astype(np.uint8)


if __name__ == "__main__":
    model = train([entry for entry in plain_entries() if not is_held_out(entry[0])])
    write_archive(MODEL_PATH, model, kind=KIND, version=VERSION)
