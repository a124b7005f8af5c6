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
    open_ended = (np.diff(windows.stop) > 0).all() and (
        windows.first[1:] <= windows.stop[:-1]
    ).all()
    if not open_ended or windows.first[0] != 0 or windows.stop[-1] != frames:
        raise ValueError("a path could be trapped in these windows")
    if any(len(track.static) != frames or len(track.means) != states for track in tracks):
        raise ValueError("a track does not match the windows")
    widths = [track.static.shape[1] for track in tracks]
    active = np.repeat(np.transpose([track.active for track in tracks]), widths, axis=1)
    dynamic = np.repeat(
        np.transpose([has_dynamics(track.active) for track in tracks]), widths, axis=1
    )
    path, score = _search(
        with_dynamics(np.hstack([track.static for track in tracks], dtype=float)),
        np.ascontiguousarray(np.stack([active, dynamic], axis=1), dtype=float),
        np.concatenate([track.means for track in tracks], axis=2, dtype=float),
        np.concatenate([track.precisions for track in tracks], axis=2, dtype=float),
        (durations.table, durations.limit, durations.log_stay),
        durations.table.argmax(axis=1) + 1,
        (windows.first, windows.stop, windows.offsets),
        frame_scores,
        2 ** (delay - 1),
        most_paths,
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

    A path holds, for the two frames still open, their block of R (three values) and of r (two).
    Returns the log likelihood of the frame now closed, which is final, and that of the two open
    ones if the utterance were to end here.
    """
    closed = still_open = 0.0
    for d in range(len(mean[0])):
        active, dynamic = present[0, d], present[1, d]
        level = active * precision[0, d]
        slope, curve = 0.25 * dynamic * precision[1, d], dynamic * precision[2, d]
        slope_pull = 2 * slope * (mean[1, d] - observed[1, d])
        curve_pull = curve * (mean[2, d] - observed[2, d])
        pivot, side = before[0, d] + slope + curve, before[3, d] + curve_pull - slope_pull
        near, far = before[1, d] - 2 * curve, curve - slope
        inverse = 1 / pivot
        # A frame without a value stands alone with precision 1, and so adds nothing.
        first = before[2, d] + level + (1 - active) + 4 * curve - near * near * inverse
        link = -2 * curve - near * far * inverse
        second = slope + curve - far * far * inverse
        first_side = before[4, d] + level * (mean[0, d] - observed[0, d]) - 2 * curve_pull
        first_side -= near * side * inverse
        second_side = curve_pull + slope_pull - far * side * inverse
        after[0, d], after[1, d], after[2, d] = first, link, second
        after[3, d], after[4, d] = first_side, second_side

        last = second - link * link / first + (1 - dynamic)
        last_side = second_side - link * first_side / first
        work[0, d], work[1, d] = pivot, first * last
        closed -= side * side * inverse
        still_open -= first_side * first_side / first + last_side * last_side / last
    return 0.5 * (closed + _log_product(work[0])), 0.5 * (still_open + _log_product(work[1]))


@kernel
def _log_product(factors: Vector) -> float:
    total, product = 0.0, 1.0
    for d in range(len(factors)):
        product *= factors[d]
        if not 1e-200 < product < 1e200:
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
    first, stop, offsets = cells
    frames, _, dimensions = observed.shape
    room = 2 * most_paths
    # Paths of even and of odd frames take turns in the two halves of these arrays.
    recursion, work = np.zeros((2, room, 5, dimensions)), np.empty((2, dimensions))
    history, stay = np.zeros((2, room), np.int64), np.zeros((2, room), np.int64)
    settled, rank = np.zeros((2, room)), np.zeros(room)
    state, parent = np.zeros((frames + 1, room), np.int32), np.zeros((frames + 1, room), np.int16)
    recursion[0, 0, 0] = 1.0
    alive = np.zeros(1, np.int64)
    for t in range(frames):
        old, new, count = t % 2, 1 - t % 2, 0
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
                state[t + 1, count], parent[t + 1, count], settled[new, count] = s, path, score
                stay[new, count] = 1 if step else stay[old, path] + 1
                history[new, count] = (2 * history[old, path] + step) % histories
                # A state that may go on is credited with the best length that it can still reach.
                length = (
                    stay[new, count] if t == frames - 1 else max(stay[new, count], likeliest[s])
                )
                rank[count] = score + still_open + log_duration(durations, s, length)
                count += 1
        alive = _survivors(rank[:count], state[t + 1], history[new], most_paths)
    best, route = alive[0], np.empty(frames, np.int64)
    score = rank[best]
    for t in range(frames, 0, -1):
        route[t - 1], best = state[t, best], parent[t, best]
    return route, score


@kernel
def _survivors(rank: Vector, state: Indices, history: Indices, most_paths: int) -> Indices:
    """The best path of each recent history, with the very best first.

    Each state's best is taken before any second, lest near-copies of one path fill every place.
    """
    kept, count, order = np.empty(most_paths, np.int64), 0, np.argsort(-rank)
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
