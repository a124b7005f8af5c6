"""Forward-backward and Viterbi for a hidden semi-Markov model on a graph without cycles.

Each state may only occupy a window of frames, which keeps time and memory linear in the
utterance's length. Values for each state and frame lie end to end in one array of "cells".
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from voicebuilder_core.arrays import Array, Indices, Vector
from voicebuilder_core.execution.jit import kernel

START = -1

_NEGLIGIBLE_LOG = -16.0  # relative to the largest term of a sum
_NEGLIGIBLE_MASS = 1e-8
_TAIL_DEVIATIONS = 4.0
_LONGEST_TABLE = 60


@dataclass(frozen=True)
class Graph:
    """States in an order in which every arc leads forward. The last row of arcs ends the path.

    Arcs into state s are `first_arc[s]` up to `first_arc[s + 1]`; each has a source state, or
    START, and a log probability.
    """

    first_arc: Indices
    sources: Indices
    log_weights: Vector

    @classmethod
    def chain(cls, states: int) -> "Graph":
        return cls(np.arange(states + 2), np.arange(START, states), np.zeros(states + 1))


@dataclass(frozen=True)
class Windows:
    """State s may occupy frames `first[s]` up to `stop[s]`, of `frames` in all."""

    first: Indices
    stop: Indices
    frames: int

    @classmethod
    def around(cls, first: Array, stop: Array, *, margin: int, frames: int) -> "Windows":
        lower = np.clip(first - margin, 0, frames - 1).astype(np.int64)
        return cls(lower, np.clip(stop + margin, lower + 1, frames).astype(np.int64), frames)

    @cached_property
    def offsets(self) -> Indices:
        """(states + 1,): where each state's cells begin."""
        return np.concatenate([[0], np.cumsum(self.stop - self.first)])


@dataclass(frozen=True)
class Durations:
    """log p(d) is `table[s, d - 1]` up to `limit[s]`, then changes by `log_stay[s]` a frame."""

    table: Array
    limit: Indices
    log_stay: Vector

    @classmethod
    def geometric(cls, means: Vector) -> "Durations":
        """The durations of a plain HMM, which are cheap to search."""
        leave = 1 / np.maximum(means, 1.2)
        return cls(np.log(leave)[:, None], np.ones(len(means), np.int64), np.log1p(-leave))

    @classmethod
    def gaussian(cls, means: Vector, variances: Vector) -> "Durations":
        """Gaussians that go on along their tangent, so that no duration is impossible."""
        reach = np.ceil(means + _TAIL_DEVIATIONS * np.sqrt(variances))
        limit = np.clip(reach, 2, _LONGEST_TABLE).astype(np.int64)
        distance = np.arange(1, limit.max() + 1) - means[:, None]
        table = -0.5 * (np.log(2 * np.pi * variances)[:, None] + distance**2 / variances[:, None])
        return cls(table, limit, -np.maximum((limit - means) / variances, 1 / _LONGEST_TABLE))

    def log_probability(self, lengths: Indices) -> Vector:
        """Of each state lasting its number of frames."""
        listed = np.minimum(lengths, self.limit)
        return self.table[np.arange(len(listed)), listed - 1] + (lengths - listed) * self.log_stay


@dataclass(frozen=True)
class Posterior:
    """occupancy: per cell. duration_moments: (states, 3), the expected 1, d and d² of a visit."""

    log_likelihood: float
    occupancy: Vector
    duration_moments: Array


@kernel
def log_duration(durations: tuple, s: int, length: int) -> float:
    """log p(`length` frames in state s), from the three arrays of a `Durations`."""
    table, limit, log_stay = durations
    listed = min(length, limit[s])
    return table[s, listed - 1] + (length - listed) * log_stay[s]


@kernel
def _combine(a: float, b: float, best: bool) -> float:
    high, low = max(a, b), min(a, b)
    if best or low == -np.inf or low - high < _NEGLIGIBLE_LOG:
        return high
    return high + np.log1p(np.exp(low - high))


@kernel
def _arc_score(arcs: tuple, cells: tuple, exits: Vector, arc: int, frame: int) -> float:
    """Of all paths that take `arc` just before `frame`."""
    _, sources, log_weights = arcs
    first, stop, offsets = cells
    source = sources[arc]
    if source == START:
        return log_weights[arc] if frame == 0 else -np.inf
    if first[source] < frame <= stop[source]:
        return log_weights[arc] + exits[offsets[source] + frame - 1 - first[source]]
    return -np.inf


@kernel
def _entries(arcs: tuple, cells: tuple, exits: Vector, s: int, best: bool) -> Vector:
    """Of all paths that enter state s at each frame of its window."""
    first_arc, sources, log_weights = arcs
    first, stop, offsets = cells
    entries = np.full(stop[s] - first[s], -np.inf)
    for arc in range(first_arc[s], first_arc[s + 1]):
        source = sources[arc]
        if source == START:
            if first[s] == 0:
                entries[0] = _combine(entries[0], log_weights[arc], best)
            continue
        shift = offsets[source] - first[source] - 1
        for t in range(max(first[s], first[source] + 1), min(stop[s], stop[source] + 1)):
            score = exits[shift + t] + log_weights[arc]
            entries[t - first[s]] = _combine(entries[t - first[s]], score, best)
    return entries


@kernel
def _discount(entries: Vector, scores: Vector) -> tuple[Vector, Vector]:
    """Entries less the scores before them, and the running total of scores.

    A visit from i to j then scores `discounted[i] + totals[j]`, plus its duration.
    """
    totals = np.cumsum(scores)
    return entries - totals + scores, totals


@kernel
def _long_visits(discounted: Vector, durations: tuple, s: int, best: bool) -> Vector:
    """For each last frame, the visits of `limit[s]` frames or more."""
    table, limit, log_stay = durations
    tail = np.full(len(discounted), -np.inf)
    running = -np.inf
    for i in range(limit[s] - 1, len(discounted)):
        shortest = discounted[i + 1 - limit[s]] + table[s, limit[s] - 1]
        running = _combine(running + log_stay[s], shortest, best)
        tail[i] = running
    return tail


@kernel
def _forward(
    arcs: tuple, cells: tuple, durations: tuple, scores: Vector, frames: int, best: bool
) -> tuple[Vector, float]:
    """For each cell, all paths that leave the state after that frame; and all whole paths."""
    table, limit, _ = durations
    offsets = cells[2]
    exits = np.empty(len(scores))
    for s in range(len(limit)):
        entries = _entries(arcs, cells, exits, s, best)
        discounted, totals = _discount(entries, scores[offsets[s] : offsets[s + 1]])
        tail = _long_visits(discounted, durations, s, best)
        for i in range(len(entries)):
            reach = min(limit[s] - 1, i + 1)
            peak = tail[i]
            for k in range(reach):
                peak = max(peak, discounted[i - k] + table[s, k])
            if reach and not best and peak > -np.inf:
                total = np.exp(tail[i] - peak) if tail[i] - peak > _NEGLIGIBLE_LOG else 0.0
                for k in range(reach):
                    term = discounted[i - k] + table[s, k] - peak
                    if term > _NEGLIGIBLE_LOG:
                        total += np.exp(term)
                peak += np.log(total)
            exits[offsets[s] + i] = peak + totals[i]
    whole = -np.inf
    for arc in range(arcs[0][-2], arcs[0][-1]):
        whole = _combine(whole, _arc_score(arcs, cells, exits, arc, frames), best)
    return exits, whole


@kernel
def _pass_back(
    arcs: tuple,
    cells: tuple,
    exits: Vector,
    left: Vector,
    s: int,
    frame: int,
    mass: float,
    entry: float,
) -> None:
    """Share the probability of entering s at `frame` among the arcs that lead there."""
    first, _, offsets = cells
    for arc in range(arcs[0][s], arcs[0][s + 1]):
        source, score = arcs[1][arc], _arc_score(arcs, cells, exits, arc, frame)
        if source != START and score > -np.inf:
            left[offsets[source] + frame - 1 - first[source]] += mass * np.exp(score - entry)


@kernel
def _share_visits(
    left: Vector, exits: Vector, discounted: Vector, durations: tuple, s: int, moments: Vector
) -> Vector:
    """From the probability of leaving s after each frame to that of entering it at each frame."""
    table, limit, log_stay = durations
    tail = _long_visits(discounted, durations, s, False)
    entered = np.zeros(len(left))
    # Long visits that reach back to frame i, with the moments of their length beyond the limit.
    mass = extra = extra_squared = 0.0
    for i in range(len(left) - 1, -1, -1):
        if left[i] > _NEGLIGIBLE_MASS:
            for k in range(min(limit[s] - 1, i + 1)):
                share = left[i] * np.exp(discounted[i - k] + table[s, k] - exits[i])
                entered[i - k] += share
                moments[1] += share * (k + 1)
                moments[2] += share * (k + 1) ** 2
            mass += left[i] * np.exp(tail[i] - exits[i])
        if mass > _NEGLIGIBLE_MASS**2 and i + 1 >= limit[s]:
            begin = i + 1 - limit[s]
            here = min(1.0, np.exp(discounted[begin] + table[s, limit[s] - 1] - tail[i]))
            entered[begin] += here * mass
            moments[1] += here * (limit[s] * mass + extra)
            moments[2] += here * (limit[s] ** 2 * mass + 2 * limit[s] * extra + extra_squared)
            on = np.exp(tail[i - 1] + log_stay[s] - tail[i]) if begin else 0.0
            extra_squared = on * (extra_squared + 2 * extra + mass)
            extra = on * (extra + mass)
            mass *= on
        else:
            mass = extra = extra_squared = 0.0
    moments[0] = entered.sum()
    return entered


@kernel
def _backward(
    arcs: tuple,
    cells: tuple,
    durations: tuple,
    scores: Vector,
    frames: int,
    exits: Vector,
    whole: float,
) -> tuple[Vector, Array]:
    """The backward pass, on posterior probabilities, so that unlikely cells cost nothing."""
    first, _, offsets = cells
    states = len(first)
    left, occupancy, moments = np.zeros(len(scores)), np.zeros(len(scores)), np.zeros((states, 3))
    _pass_back(arcs, cells, exits, left, states, frames, 1.0, whole)
    for s in range(states - 1, -1, -1):
        own = slice(offsets[s], offsets[s + 1])
        if left[own].sum() < _NEGLIGIBLE_MASS:
            continue
        entries = _entries(arcs, cells, exits, s, False)
        discounted, totals = _discount(entries, scores[own])
        entered = _share_visits(
            left[own], exits[own] - totals, discounted, durations, s, moments[s]
        )
        inside = 0.0
        for i in range(len(entered)):
            inside += entered[i]
            occupancy[offsets[s] + i] = max(inside, 0.0)
            inside -= left[offsets[s] + i]
            if entered[i] > _NEGLIGIBLE_MASS:
                _pass_back(arcs, cells, exits, left, s, first[s] + i, entered[i], entries[i])
    return occupancy, moments


@kernel
def _trace_back(
    arcs: tuple, cells: tuple, durations: tuple, scores: Vector, frames: int, exits: Vector
) -> Indices:
    first, _, offsets = cells
    lengths = np.zeros(len(first), np.int64)
    s, frame = len(first), frames
    while frame > 0:
        top, source = -np.inf, START
        for arc in range(arcs[0][s], arcs[0][s + 1]):
            score = _arc_score(arcs, cells, exits, arc, frame)
            if score > top:
                top, source = score, arcs[1][arc]
        s, top = source, -np.inf
        entries = _entries(arcs, cells, exits, s, True)
        discounted, _ = _discount(entries, scores[offsets[s] : offsets[s + 1]])
        for length in range(1, frame - first[s] + 1):
            score = discounted[frame - first[s] - length] + log_duration(durations, s, length)
            if score > top:
                top, lengths[s] = score, length
        frame -= lengths[s]
    return lengths


@dataclass(frozen=True)
class Lattice:
    """scores: the log output probability of each cell."""

    graph: Graph
    windows: Windows
    durations: Durations
    scores: Vector

    def _arguments(self) -> tuple:
        graph, windows, durations = self.graph, self.windows, self.durations
        states = len(windows.first)
        if len(graph.first_arc) != states + 2 or len(durations.limit) != states:
            raise ValueError("the graph, windows and durations differ in their number of states")
        if len(self.scores) != windows.offsets[-1]:
            raise ValueError("the scores do not fill the windows")
        return (
            (graph.first_arc, graph.sources, graph.log_weights),
            (windows.first, windows.stop, windows.offsets),
            (durations.table, durations.limit, durations.log_stay),
            self.scores,
            windows.frames,
        )

    def forward_backward(self) -> Posterior | None:
        """Expectations over all paths, or None if no path fits the frames."""
        arguments = self._arguments()
        exits, whole = _forward(*arguments, False)  # type: ignore[call-arg]
        if not np.isfinite(whole):
            return None
        return Posterior(whole, *_backward(*arguments, exits, whole))  # type: ignore[call-arg]

    def viterbi(self) -> Posterior | None:
        """The same for the best path alone: `duration_moments[:, 1]` is its frames per state."""
        arguments = self._arguments()
        exits, whole = _forward(*arguments, True)  # type: ignore[call-arg]
        if not np.isfinite(whole):
            return None
        lengths = _trace_back(*arguments, exits)  # type: ignore[call-arg]
        return path_posterior(lengths, self.windows, log_likelihood=whole)


def path_posterior(lengths: Indices, windows: Windows, *, log_likelihood: float = 0.0) -> Posterior:
    """All probability on the one path that spends `lengths[s]` frames in each state."""
    occupancy = np.zeros(windows.offsets[-1])
    cells = np.repeat(windows.offsets[:-1] - windows.first, lengths) + np.arange(windows.frames)
    occupancy[cells] = 1
    moments = np.stack([lengths > 0, lengths, lengths**2], axis=1).astype(float)
    return Posterior(log_likelihood, occupancy, moments)
