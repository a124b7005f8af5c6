"""Viterbi search with delayed decisions under the trajectory likelihood (section 4.2).

A frame's likelihood depends on all states before it, so paths cannot be merged exactly. Each path
carries the Cholesky recursion of R, which gives its likelihood frame by frame, and two paths are
merged only once their last `delay` states are the same.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from voicebuilder_core.arrays import Array, Frames, Indices, Mask, Vector
from voicebuilder_core.execution.jit import kernel, vector_kernel
from voicebuilder_core.generation.states import has_dynamics, with_dynamics
from voicebuilder_core.hmm.lattice import Durations, Windows, log_duration

DELAY = 3
_MOST_PATHS = 12  # a delay of 7 and 64 paths gain a twentieth more, for four times the work
_SMALLEST_PRODUCT, _LARGEST_PRODUCT = 1e-200, 1e200  # well inside a double's range

# A path's recursion is (_RECURSION_ROWS, dimensions). For the two frames still open it holds their
# 2 by 2 block of R, and their two values of r.
_FIRST, _LINK, _SECOND, _FIRST_SIDE, _SECOND_SIDE = range(5)
_RECURSION_ROWS = 5


@dataclass(frozen=True)
class Track:
    """One stream of an utterance. means, precisions: (states, windows, dimensions)."""

    static: Frames
    active: Mask
    means: Array
    precisions: Array


def delayed_decision_viterbi(
    tracks: Sequence[Track],
    durations: Durations,
    windows: Windows,
    frame_scores: Vector,
    *,
    delay: int = DELAY,
    most_paths: int = _MOST_PATHS,
) -> tuple[Indices, float]:
    """The frames in each state of a chain, and log P(c, q) for them (eq. 22).

    frame_scores: for each cell of `windows`, what a frame adds besides its trajectory likelihood.
    Each window must end later than the one before, and start no later than that one ends.
    """
    states, frames = len(windows.first), windows.frames
    advancing = (np.diff(windows.stop) > 0).all()
    touching = (windows.first[1:] <= windows.stop[:-1]).all()
    spanning = windows.first[0] == 0 and windows.stop[-1] == frames
    if not (advancing and touching and spanning):
        raise ValueError("a path could be trapped in these windows")
    if any(len(track.static) != frames or len(track.means) != states for track in tracks):
        raise ValueError(f"a track does not have the windows' {frames} frames and {states} states")
    widths = [track.static.shape[1] for track in tracks]
    active = np.repeat(np.transpose([track.active for track in tracks]), widths, axis=1)
    dynamic = np.repeat(
        np.transpose([has_dynamics(track.active) for track in tracks]), widths, axis=1
    )
    path, score = _search(
        observed=with_dynamics(np.hstack([track.static for track in tracks], dtype=float)),
        present=np.ascontiguousarray(np.stack([active, dynamic], axis=1), dtype=float),
        means=np.concatenate([track.means for track in tracks], axis=2, dtype=float),
        precisions=np.concatenate([track.precisions for track in tracks], axis=2, dtype=float),
        durations=(durations.table, durations.limit, durations.log_stay),
        likeliest=durations.table.argmax(axis=1) + 1,
        cells=(windows.first, windows.stop, windows.offsets),
        frame_scores=frame_scores,
        histories=2 ** (delay - 1),
        most_paths=most_paths,
    )
    return np.bincount(path, minlength=states), score - 0.5 * np.log(2 * np.pi) * active.sum()


@vector_kernel
def _extend(
    before: Array,
    after: Array,
    work: Array,
    observed: Array,
    present: Array,
    mean: Array,
    precision: Array,
) -> tuple[float, float]:
    """One more frame of the Cholesky recursion, for the error of the trajectory from the data.

    before, after: a path's recursion. work: (2, dimensions), scratch. present: (2, dimensions),
    whether the frame has a value, and whether it has deltas. The rest are (windows, dimensions).

    Returns the log likelihood of the frame now closed, which is final, and that of the two open
    ones if the utterance were to end here.
    """
    closed = still_open = 0.0
    for d in range(len(mean[0])):
        active, dynamic = present[0, d], present[1, d]
        level = active * precision[0, d]
        slope = 0.25 * dynamic * precision[1, d]
        curve = dynamic * precision[2, d]
        slope_pull = 2 * slope * (mean[1, d] - observed[1, d])
        curve_pull = curve * (mean[2, d] - observed[2, d])
        # This frame's windows are the last to reach the older open frame, which is now eliminated.
        pivot = before[_FIRST, d] + slope + curve
        side = before[_FIRST_SIDE, d] + curve_pull - slope_pull
        near = before[_LINK, d] - 2 * curve  # its links to the next frame, and to the one after
        far = curve - slope
        inverse = 1 / pivot
        # A frame without a value stands alone with precision 1, and so adds nothing.
        first = before[_SECOND, d] + level + (1 - active) + 4 * curve - near * near * inverse
        link = -2 * curve - near * far * inverse
        second = slope + curve - far * far * inverse
        first_side = (
            before[_SECOND_SIDE, d] + level * (mean[0, d] - observed[0, d]) - 2 * curve_pull
        )
        first_side -= near * side * inverse
        second_side = curve_pull + slope_pull - far * side * inverse
        after[_FIRST, d], after[_LINK, d], after[_SECOND, d] = first, link, second
        after[_FIRST_SIDE, d], after[_SECOND_SIDE, d] = first_side, second_side

        # Were the utterance to end here, both open frames would be eliminated in turn.
        last = second - link * link / first + (1 - dynamic)
        last_side = second_side - link * first_side / first
        work[0, d], work[1, d] = pivot, first * last
        closed -= side * side * inverse
        still_open -= first_side * first_side / first + last_side * last_side / last
    return 0.5 * (closed + _log_product(work[0])), 0.5 * (still_open + _log_product(work[1]))


@kernel
def _log_product(factors: Vector) -> float:
    """The sum of the logarithms, with as few of them as the product's range allows."""
    total, product = 0.0, 1.0
    for d in range(len(factors)):
        product *= factors[d]
        if not _SMALLEST_PRODUCT < product < _LARGEST_PRODUCT:
            total, product = total + np.log(product), 1.0
    return total + np.log(product)


@kernel
def _search(
    observed: Array,
    present: Array,
    means: Array,
    precisions: Array,
    durations: tuple,
    likeliest: Indices,
    cells: tuple,
    frame_scores: Vector,
    histories: int,
    most_paths: int,
) -> tuple[Indices, float]:
    """Each frame's state on the best path, and that path's score.

    likeliest: each state's likeliest length. histories: how many recent pasts are told apart.
    """
    first, stop, offsets = cells
    frames, _, dimensions = observed.shape
    room = 2 * most_paths  # each path may stay in its state or step to the next
    # Paths of even and of odd frames take turns in the two halves of these four arrays.
    recursion = np.zeros((2, room, _RECURSION_ROWS, dimensions))
    history = np.zeros((2, room), np.int64)  # a bit for each recent frame: 1 for a step
    stay = np.zeros((2, room), np.int64)  # frames spent in the present state
    settled = np.zeros((2, room))  # the part of the score that no later frame can change
    rank = np.zeros(room)  # that, and a guess at the rest
    state = np.zeros((frames + 1, room), np.int32)
    parent = np.zeros((frames + 1, room), np.int16)
    work = np.empty((2, dimensions))
    recursion[0, 0, _FIRST] = 1.0
    alive = np.zeros(1, np.int64)
    for t in range(frames):
        old, new = t % 2, 1 - t % 2
        count = 0
        for path in alive:
            for step in range(2 if t else 1):
                s = state[t, path] + step
                if s == len(first) or not first[s] <= t < stop[s]:
                    continue
                closed, still_open = _extend(
                    recursion[old, path],
                    recursion[new, count],
                    work,
                    observed[t],
                    present[t],
                    means[s],
                    precisions[s],
                )
                score = settled[old, path] + closed + frame_scores[offsets[s] + t - first[s]]
                if step:
                    score += log_duration(durations, s - 1, stay[old, path])
                state[t + 1, count] = s
                parent[t + 1, count] = path
                settled[new, count] = score
                stay[new, count] = 1 if step else stay[old, path] + 1
                history[new, count] = (2 * history[old, path] + step) % histories
                # A state that may go on is credited with the best length that it can still reach.
                length = stay[new, count]
                if t < frames - 1:
                    length = max(length, likeliest[s])
                rank[count] = score + still_open + log_duration(durations, s, length)
                count += 1
        alive = _survivors(rank[:count], state[t + 1], history[new], most_paths)
    return _trace_back(state, parent, alive[0]), rank[alive[0]]


@kernel
def _trace_back(state: Indices, parent: Indices, path: int) -> Indices:
    """The state of each frame, for a `path` of the last frame. Row t + 1 is frame t's."""
    route = np.empty(len(state) - 1, np.int64)
    for t in range(len(route), 0, -1):
        route[t - 1] = state[t, path]
        path = parent[t, path]
    return route


@kernel
def _survivors(rank: Vector, state: Indices, history: Indices, most_paths: int) -> Indices:
    """The best path of each recent history, with the very best first.

    Each state's best is taken before any second, lest near-copies of one path fill every place.
    """
    order = np.argsort(-rank)
    kept = np.empty(most_paths, np.int64)
    count = 0
    for by_history in (False, True):
        for path in order:
            beaten = count == most_paths
            for k in range(count):
                other = kept[k]
                beaten |= state[other] == state[path] and (
                    history[other] == history[path] or not by_history
                )
            if not beaten:
                kept[count] = path
                count += 1
    return kept[:count]
