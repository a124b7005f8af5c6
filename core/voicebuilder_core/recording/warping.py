"""Dynamic time warping: how well a take's frames follow an expected run of frames."""

import numpy as np

from voicebuilder_core.arrays import Array, Frames, Indices, Vector
from voicebuilder_core.execution.jit import kernel

UNEVEN_STEP_COST = 0.2  # for staying on an expected frame, or passing over one


def best_path(likeness: Frames, *, whole: bool) -> tuple[Indices, Vector]:
    """For each heard frame, the expected one that it is paired with, and what that pair gains.

    likeness: (heard frames, expected frames). Each heard frame moves the path on by 0, 1 or 2.
    whole: the path runs from the first expected frame to the last, which must be within its reach.
    """
    if whole and likeness.shape[1] >= 2 * len(likeness):
        raise ValueError("too few frames were heard for a path to reach the end")
    path = _search(np.ascontiguousarray(likeness, np.float32), whole)
    uneven = np.diff(path, prepend=path[0] - 1) != 1
    return path, likeness[np.arange(len(path)), path] - UNEVEN_STEP_COST * uneven


@kernel
def _search(likeness: Frames, whole: bool) -> Array:
    heard, expected = likeness.shape
    totals = likeness[0].astype(np.float64)  # of the best path that ends on each expected frame
    if whole:
        totals[1:] = -np.inf
    steps = np.zeros((heard, expected), np.int8)
    for time in range(1, heard):
        for frame in range(expected - 1, -1, -1):  # downwards, so that one row is enough
            best, step = totals[frame] - UNEVEN_STEP_COST, 0
            if frame >= 1 and totals[frame - 1] > best:
                best, step = totals[frame - 1], 1
            if frame >= 2 and totals[frame - 2] - UNEVEN_STEP_COST > best:
                best, step = totals[frame - 2] - UNEVEN_STEP_COST, 2
            totals[frame], steps[time, frame] = best + likeness[time, frame], step
    path = np.empty(heard, np.int64)
    path[-1] = expected - 1 if whole else totals.argmax()
    for time in range(heard - 1, 0, -1):
        path[time - 1] = path[time] - steps[time, path[time]]
    return path
