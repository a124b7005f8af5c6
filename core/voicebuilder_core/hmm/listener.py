"""A plain recogniser of one speaker's phones: a mean for each state, one covariance for all."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from voicebuilder_core.arrays import Array, Frames, Indices, Mask, Vector
from voicebuilder_core.hmm.utterances import STATES, Aligned
from voicebuilder_core.storage.records import require
from voicebuilder_core.text.contexts import COLUMNS, column

STRIDE = 2  # neighbouring frames say the same

_COEFFICIENTS = 20
_SLOPE_FRAMES = 3
_FEWEST_EXAMPLES = 3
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


@dataclass(frozen=True)
class Listener:
    """means: (phones, STATES, width), whitened. known: (phones,), those that it can name.

    sentences: the contexts of those that a voice is asked to say to it.
    """

    means: Array
    whitening: Array
    known: Mask
    sentences: tuple[Indices, ...]

    def __post_init__(self) -> None:
        phones, width = len(self.known), len(self.whitening)
        require(self.known.dtype == bool, "the listener's phones are not marked true or false")
        require(self.whitening.shape == (width, width), "the listener's whitening is not square")
        require(self.means.shape == (phones, STATES, width), "the listener's means do not fit")
        for contexts in self.sentences:
            fits = contexts.ndim == 2 and len(contexts) and contexts.shape[1] == len(COLUMNS)
            require(fits and contexts.dtype.kind == "i", "a listener's sentence is malformed")
            said = contexts[:, _PHONE]
            require(((said >= 0) & (said < phones)).all(), "a listener's phone is unknown")

    @classmethod
    def of(
        cls, training: Sequence[Aligned], phones: int, sentences: Sequence[Indices]
    ) -> "Listener":
        heard = StateSums(training, phones)
        counts = heard.counts.reshape(phones, STATES, 1)
        sums = heard.sums.reshape(phones, STATES, -1)
        # A short state may have no frame in the stride, so each is lent one of its whole phone.
        whole = sums.sum(axis=1, keepdims=True) / np.maximum(counts.sum(axis=1, keepdims=True), 1)
        means = (sums + whole) / (counts + 1) @ heard.whitening
        said = np.concatenate([one.alignment.contexts[:, _PHONE] for one in training])
        known = np.bincount(said, minlength=phones) >= _FEWEST_EXAMPLES
        known[0] = False  # the pause
        arrays = (means.astype(np.float32), heard.whitening.astype(np.float32))
        return cls(*arrays, known, tuple(sentences))

    def scores(self, mel_cepstrum: Frames, state_durations: Indices) -> Array:
        """(phones said, phones): the log likelihood per frame of each as each, less a constant."""
        values = outlines(mel_cepstrum) @ self.whitening
        lengths = state_durations.ravel()
        sums = np.add.reduceat(values, np.cumsum(lengths) - lengths)
        sums = sums.reshape(len(state_durations), -1)
        fit = sums @ self.means.reshape(len(self.means), -1).T
        fit -= 0.5 * state_durations @ np.square(self.means).sum(axis=2).T
        return np.where(self.known, fit / state_durations.sum(axis=1, keepdims=True), -np.inf)
