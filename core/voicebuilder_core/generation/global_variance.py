"""Global variance (GV): giving averaged trajectories the spread of natural ones.

`generate_with_gv` is Toda and Tokuda's (2005) method, which needs the whole utterance.
`widen` is the streaming one: each dimension is stretched about the speaker's mean by a factor
fixed in training, so a frame needs nothing but itself.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from voicebuilder_core.arrays import Frames, Mask, Vector
from voicebuilder_core.generation.banded import multiply
from voicebuilder_core.generation.states import WINDOWS, StateSequence
from voicebuilder_core.generation.whole import generate, normal_equations
from voicebuilder_core.storage.records import require

GradientMethod = Literal["newton", "steepest"]

_ITERATIONS = 30
_FIRST_STEP = 0.5
_STEP_AFTER_SUCCESS, _STEP_AFTER_FAILURE = 1.2, 0.5  # factors
_LEAST_SPREAD = 0.05  # of the GV's mean; it matters only when there are very few utterances
_TINY_VARIANCE = 1e-12
_LARGEST_SCALE = 4.0  # a dimension that the model barely moves would turn into noise
_FADE = np.hanning(11)[1:-1] / np.hanning(11).sum()
# Over fewer speech frames than this, an utterance's variance is mostly a matter of which few
# phones it has, and a sentence's variance is the wrong target.
_SENTENCE_FRAMES = 200


@dataclass(frozen=True)
class GlobalVariance:
    """All are (dimensions,).

    mean, variance: the Gaussian of natural utterances' GV.
    centre: the mean of generated speech frames.
    scale: the factor that takes generated trajectories, on average, to the natural GV.
    """

    mean: Vector
    variance: Vector
    centre: Vector
    scale: Vector

    def __post_init__(self) -> None:
        shapes = {x.shape for x in (self.mean, self.variance, self.centre, self.scale)}
        require(len(shapes) == 1 and self.mean.ndim == 1, "the GV's arrays differ in size")
        require((self.mean >= 0).all(), "a GV's mean is negative")
        require((self.variance > 0).all(), "a GV's variance is not positive")


def global_variance(trajectory: Frames, *, speech: Mask) -> Vector:
    """Variance of each dimension over the speech frames (eq. 17).

    trajectory: (frames, dimensions). speech: (frames,), false in pauses.
    """
    return trajectory[speech].var(axis=0, dtype=np.float64)


def fit_global_variance(
    natural: Sequence[Vector], generated: Sequence[Vector], *, centre: Vector
) -> GlobalVariance:
    """From the GV of each natural utterance, and of the same utterances generated without GV."""
    mean = np.mean(natural, axis=0)
    variance = np.maximum(np.var(natural, axis=0), (_LEAST_SPREAD * mean) ** 2 + _TINY_VARIANCE**2)
    scale = np.sqrt(mean / np.maximum(np.mean(generated, axis=0), _TINY_VARIANCE))
    return GlobalVariance(mean, variance, centre, np.minimum(scale, _LARGEST_SCALE))


def fade_at_pauses(speech: Mask) -> Vector:
    """1 in speech and 0 in pauses, with a short fade between, so that scaling makes no step."""
    padded = np.pad(speech.astype(float), len(_FADE) // 2, mode="edge")
    return np.convolve(padded, _FADE, mode="valid")


def widen(trajectory: Frames, model: GlobalVariance, *, weight: Vector) -> Frames:
    """Streaming GV. weight: (frames,), from 0 for no change to 1 for the natural variance."""
    return trajectory + weight[:, None] * (model.scale - 1) * (trajectory - model.centre)


class GvCriterion:
    """L of eq. 19 for each dimension, up to a constant, and its derivatives.

    It is a trajectory's log likelihood under the states, scaled to that of one value, plus the log
    likelihood of its variance under the Gaussian of `mean` and `variance`.
    """

    def __init__(self, sequence: StateSequence, mean: Vector, variance: Vector, speech: Mask):
        self._bands, self._side = normal_equations(sequence)
        self._omega = 1 / (WINDOWS * np.count_nonzero(sequence.active))
        self._mean = mean
        self._precision = 1 / variance
        self._speech = speech
        self._count = np.count_nonzero(speech)

    def _spread(self, trajectory: Frames) -> tuple[Frames, Vector]:
        """Deviations from the mean, 0 outside speech, and v(C) - μ."""
        deviation = (trajectory - trajectory[self._speech].mean(axis=0)) * self._speech[:, None]
        return deviation, (deviation**2).sum(axis=0) / self._count - self._mean

    def value(self, trajectory: Frames) -> Vector:
        fit = (trajectory * (self._side - 0.5 * multiply(self._bands, trajectory))).sum(axis=0)
        return self._omega * fit - 0.5 * self._precision * self._spread(trajectory)[1] ** 2

    def gradient(self, trajectory: Frames) -> Frames:
        """Eq. 21 to 23."""
        deviation, excess = self._spread(trajectory)
        fit = self._omega * (self._side - multiply(self._bands, trajectory))
        return fit - 2 / self._count * self._precision * excess * deviation

    def curvature(self, trajectory: Frames) -> Frames:
        """The Hessian's diagonal (eq. 25 to 29), with its sign turned."""
        deviation, excess = self._spread(trajectory)
        spread = (self._count - 1) * excess * self._speech[:, None] + 2 * deviation**2
        return self._omega * self._bands[:, 0] + 2 / self._count**2 * self._precision * spread


def generate_with_gv(
    sequence: StateSequence,
    model: GlobalVariance,
    *,
    speech: Mask,
    method: GradientMethod = "newton",
    iterations: int = _ITERATIONS,
) -> tuple[Frames, Vector]:
    """The trajectory that climbs eq. 19, and the criterion before and after each step.

    The criterion is counted from that of the rescaled trajectory, where the climb starts.
    """
    plain = generate(sequence)
    counted = speech & sequence.active
    if np.count_nonzero(counted) < 2:
        return plain, np.zeros(1)
    spread = np.maximum(global_variance(plain, speech=counted), _TINY_VARIANCE)
    trust = min(1.0, np.count_nonzero(speech) / _SENTENCE_FRAMES)
    target = trust * model.mean + (1 - trust) * np.minimum(model.mean, spread * model.scale**2)
    target = np.minimum(target, spread * _LARGEST_SCALE**2)
    stretch = fade_at_pauses(speech)[:, None] * (np.sqrt(target / spread) - 1)
    start = plain + stretch * (plain - plain[counted].mean(axis=0))
    return _climb(GvCriterion(sequence, target, model.variance, counted), start, method, iterations)


def _climb(
    criterion: GvCriterion, trajectory: Frames, method: GradientMethod, iterations: int
) -> tuple[Frames, Vector]:
    """Eq. 20, with a step size for each dimension that grows on success and shrinks on failure."""
    best = criterion.value(trajectory)
    history = [best.sum()]
    step = np.full(trajectory.shape[1], _FIRST_STEP)
    if method == "steepest":
        step /= np.abs(criterion.curvature(trajectory)).max(axis=0)
    for _ in range(iterations):
        direction = criterion.gradient(trajectory)
        if method == "newton":
            # The Hessian is not always definite; its size alone keeps the step uphill.
            direction /= np.abs(criterion.curvature(trajectory)) + _TINY_VARIANCE
        candidate = trajectory + step * direction
        value = criterion.value(candidate)
        better = value > best
        trajectory = np.where(better, candidate, trajectory)
        best = np.where(better, value, best)
        step *= np.where(better, _STEP_AFTER_SUCCESS, _STEP_AFTER_FAILURE)
        history.append(best.sum())
    return trajectory, np.array(history) - history[0]
