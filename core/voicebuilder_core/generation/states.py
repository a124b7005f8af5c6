"""Static and dynamic features, and the sequence of Gaussians that a trajectory is drawn from."""

from dataclasses import dataclass

import numpy as np

from voicebuilder_core.arrays import Array, Frames, Indices, Mask

WINDOWS = 3  # static, delta (-0.5, 0, 0.5) and delta-delta (1, -2, 1)


def has_dynamics(active: Mask) -> Mask:
    """Frames whose windows stay inside one active stretch, such as a voiced one."""
    inside = np.zeros(len(active), dtype=bool)
    inside[1:-1] = active[:-2] & active[1:-1] & active[2:]
    return inside


def with_dynamics(static: Frames) -> Array:
    """o = Wc (Zen 2004, eq. 6), as (frames, WINDOWS, dimensions). Both ends get no dynamics."""
    observed = np.zeros((len(static), WINDOWS, static.shape[1]), dtype=static.dtype)
    observed[:, 0] = static
    observed[1:-1, 1] = 0.5 * (static[2:] - static[:-2])
    observed[1:-1, 2] = static[2:] - 2 * static[1:-1] + static[:-2]
    return observed


@dataclass(frozen=True)
class StateSequence:
    """One stream's Gaussians along an utterance.

    means, precisions: (states, WINDOWS, dimensions), float64.
    states: (frames,), each frame's row in them.
    active: (frames,), false where the stream has no value, as F0 has none in unvoiced frames.
        Those frames come out as their static mean and have no pull on the others.
    """

    means: Array
    precisions: Array
    states: Indices
    active: Mask

    def __post_init__(self) -> None:
        if self.means.shape != self.precisions.shape or self.means.shape[1] != WINDOWS:
            raise ValueError("means and precisions must both be (states, WINDOWS, dimensions)")
        if len(self.states) != len(self.active) or len(self.states) == 0:
            raise ValueError("states and active must have one value for each of some frames")
        if self.states.min() < 0 or self.states.max() >= len(self.means):
            raise ValueError("a frame names a state that does not exist")

    def __len__(self) -> int:
        return len(self.states)

    @property
    def dimensions(self) -> int:
        return self.means.shape[2]
