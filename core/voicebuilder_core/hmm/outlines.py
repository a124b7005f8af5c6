"""The outline of the spectrum, by which phones are told apart, and its sums by state."""

from collections.abc import Sequence

import numpy as np

from voicebuilder_core.arrays import Frames, Indices, Vector
from voicebuilder_core.hmm.utterances import STATES, Aligned
from voicebuilder_core.text.contexts import column

STRIDE = 2  # neighbouring frames say the same

_COEFFICIENTS = 20
_SLOPE_FRAMES = 3
_PHONE = column("phone")


def outlines(mel_cepstrum: Frames) -> Frames:
    """Each frame's outline of the spectrum, with its slope."""
    static = mel_cepstrum[:, :_COEFFICIENTS].astype(float)
    padded = np.pad(static, ((_SLOPE_FRAMES, _SLOPE_FRAMES), (0, 0)), "edge")
    return np.hstack([static, padded[2 * _SLOPE_FRAMES :] - padded[: -2 * _SLOPE_FRAMES]])


def heard_states(one: Aligned) -> tuple[Frames, Indices]:
    """Every `STRIDE`th frame's outline, and its state among those of all phones."""
    models = STATES * one.alignment.contexts[:, _PHONE, None] + np.arange(STATES)
    states = np.repeat(models.ravel(), one.alignment.state_durations.ravel())
    return outlines(one.features.mel_cepstrum)[::STRIDE], states[::STRIDE]


class StateSums:
    """The frames of each state of each phone: their `counts` and `sums`.

    whitening: makes the covariance within the states of speech the identity.
    """

    def __init__(self, training: Sequence[Aligned], phones: int) -> None:
        self._states = phones * STATES
        width = heard_states(training[0])[0].shape[1]
        self.counts, self.sums = np.zeros(self._states), np.zeros((self._states, width))
        scatter = np.zeros((width, width))
        for one in training:
            values, states = heard_states(one)
            counts, sums = self.share_of(values, states)
            self.counts += counts
            self.sums += sums
            scatter += values[states >= STATES].T @ values[states >= STATES]
        counts, sums = self.counts[STATES:], self.sums[STATES:]
        scatter -= sums.T @ (sums / np.maximum(counts, 1)[:, None])
        covariance = scatter / max(counts.sum(), 1) + 1e-6 * np.eye(width)
        self.whitening = np.linalg.inv(np.linalg.cholesky(covariance)).T

    def share_of(self, values: Frames, states: Indices) -> tuple[Vector, Frames]:
        """The counts and sums of these frames alone."""
        sums = [np.bincount(states, track, self._states) for track in values.T]
        return np.bincount(states, minlength=self._states), np.stack(sums, axis=1)
