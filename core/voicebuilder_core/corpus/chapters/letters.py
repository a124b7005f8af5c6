"""What each letter sounds like in one recording, learned from the recording itself."""

from collections.abc import Mapping, Sequence

import numpy as np

from voicebuilder_core.arrays import Frames, Indices, Vector
from voicebuilder_core.corpus.chapters.letter_chain import ANY_SOUND, BETWEEN_WORDS
from voicebuilder_core.execution.jit import kernel

SKIP_COST = 1.0  # of a state, as silent letters need

_PRIOR_FRAMES = 8.0  # that draw a state's mean towards that of all speech
_WEIGHT = 0.4  # neighbouring frames are no independent evidence
_WORST_COST = 6.0
_QUIET_PERCENTILE = 3


class LetterModels:
    """A mean for each state and one covariance for all. No stretch is evidence for itself."""

    def __init__(self, frames: Sequence[Frames], paths: Mapping[int, Indices], states: int) -> None:
        """paths: the state of each frame, for those stretches whose words are known."""
        self._frames, self._paths, self._states = frames, paths, states
        values = np.concatenate([frames[number] for number in paths]).astype(float)
        self._centre = values.mean(axis=0)
        values -= self._centre
        quiet = values[:, 0] <= np.percentile(values[:, 0], _QUIET_PERCENTILE)
        self._quiet = values[quiet].mean(axis=0)
        self._counts, self._sums = self._statistics(values, np.concatenate(list(paths.values())))
        between = self._sums.T @ (self._sums / (self._counts[:, None] + _PRIOR_FRAMES))
        covariance = (values.T @ values - between) / len(values) + 1e-4 * np.eye(values.shape[1])
        self._whitening = np.linalg.inv(np.linalg.cholesky(covariance)).T

    def costs(self, number: int) -> Frames:
        """(frames, states): how much worse than any sound at all each state explains a frame."""
        values, counts, sums = self._frames[number] - self._centre, self._counts, self._sums
        if number in self._paths:
            own_counts, own_sums = self._statistics(values, self._paths[number])
            counts, sums = counts - own_counts, sums - own_sums
        means = sums / (counts[:, None] + _PRIOR_FRAMES)
        means[BETWEEN_WORDS] = self._quiet
        means = means @ self._whitening
        scores = values @ self._whitening @ means.T - 0.5 * (means**2).sum(axis=1)
        scores -= scores.max(axis=1, keepdims=True)
        anything = np.log(np.exp(scores) @ ((counts + 1) / (counts + 1).sum()))
        costs = _WEIGHT * np.minimum(anything[:, None] - scores, _WORST_COST)
        costs[:, ANY_SOUND] = 0
        return costs

    def _statistics(self, values: Frames, path: Indices) -> tuple[Vector, Frames]:
        sums = [np.bincount(path, track, self._states) for track in values.T]
        return np.bincount(path, minlength=self._states), np.stack(sums, axis=1)


def even_path(chain: Indices, frames: int) -> Indices:
    letters = chain[chain != BETWEEN_WORDS]
    return letters[np.arange(frames) * len(letters) // frames]


def best_path(costs: Frames, chain: Indices) -> tuple[float, Indices]:
    """The cost of saying all of `chain`, infinite if it is too long, and each frame's state."""
    entry = np.full(len(chain), np.inf)
    entry[0] = 0
    totals, paths = search(costs, chain, entry, np.array([len(chain) - 1]))
    return float(totals[0]), chain[paths[0, 1:]]


def search(costs: Frames, chain: Indices, entry: Vector, ends: Indices) -> tuple[Vector, Indices]:
    """Viterbi's search, from anywhere in the chain at the cost in `entry`, to each of `ends`.

    The ends lie between words, a state that may be left out. Returns each one's cost, and its
    positions in the chain: before the first frame, and then at each frame.
    """
    skips = np.where(np.roll(chain, 1) == BETWEEN_WORDS, 0, SKIP_COST)
    return _search(costs, chain, skips, entry, ends)


@kernel
def _search(
    costs: Frames, chain: Indices, skips: Vector, entry: Vector, ends: Indices
) -> tuple[Vector, Indices]:
    frames, size = len(costs), len(chain)
    moves = np.empty((frames, size), np.uint8)
    old, new = np.full(size + 2, np.inf), np.full(size + 2, np.inf)
    for at in range(size):
        old[at + 2] = entry[at]
    for frame in range(frames):
        for at in range(size):
            stay, step, skip = old[at + 2], old[at + 1], old[at] + skips[at]
            near = min(stay, step)
            moves[frame, at] = 2 if skip < near else step < stay
            new[at + 2] = min(near, skip)
        for at in range(size):
            new[at + 2] += costs[frame, chain[at]]
        old, new = new, old
    totals, paths = np.empty(len(ends)), np.empty((len(ends), frames + 1), np.int64)
    for number, end in enumerate(ends):
        at = end - 1 if old[end + 1] < old[end + 2] else end
        totals[number] = old[at + 2]
        for frame in range(frames, 0, -1):
            paths[number, frame] = at
            at -= moves[frame - 1, at]
        paths[number, 0] = at
    return totals, paths
