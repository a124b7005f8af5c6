"""Dynamic time warping: how well a take's frames follow an expected run of frames."""

import numpy as np

from voicebuilder_core.arrays import Array, Frames
from voicebuilder_core.execution.jit import kernel

UNEVEN_STEP_COST = 0.2  # for staying on an expected frame, or passing over one


def best_path(likeness: Frames, *, whole: bool) -> tuple[float, int, int]:
    """The mean likeness along the best path, and the first and last expected frame on it.

    likeness: (heard frames, expected frames). Each heard frame moves the path on by 0, 1 or 2.
    whole: the path runs from the first expected frame to the last. If none can, the mean is -inf.
    """
    totals, firsts = _last_row(np.ascontiguousarray(likeness, np.float32), whole)
    last = len(totals) - 1 if whole else int(totals.argmax())
    return float(totals[last]) / len(likeness), int(firsts[last]), last


@kernel
def _last_row(likeness: Frames, whole: bool) -> tuple[Array, Array]:
    """For each expected frame, the best total of a path that ends there, and where it began."""
    totals = likeness[0].astype(np.float64)
    firsts = np.arange(len(totals))
    if whole:
        totals[1:] = -np.inf
    for row in likeness[1:]:
        for frame in range(len(totals) - 1, -1, -1):  # downwards, so that one row is enough
            best, source = totals[frame] - UNEVEN_STEP_COST, frame
            if frame >= 1 and totals[frame - 1] > best:
                best, source = totals[frame - 1], frame - 1
            if frame >= 2 and totals[frame - 2] - UNEVEN_STEP_COST > best:
                best, source = totals[frame - 2] - UNEVEN_STEP_COST, frame - 2
            totals[frame] = best + row[frame]
            firsts[frame] = firsts[source]
    return totals, firsts
