"""Maximising the trajectory likelihood of one stream for given state sequences (section 4.1).

The symbols are explained in `likelihood`.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize

from voicebuilder_core.arrays import Array, Vector
from voicebuilder_core.execution.parallel import ordered_map
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.generation.states import WINDOWS
from voicebuilder_core.methods.trajectory.likelihood import StreamFrames
from voicebuilder_core.methods.trajectory.prior import TreePrior

_STRETCHES_PER_JOB = 32
_JOINED_DIMENSIONS = 64
_SOLVED = 1e-12  # squared residual, relative to the first
_LARGEST_LOG_CHANGE = 10.0  # of a precision, from the HMM's


@dataclass(frozen=True)
class StreamParameters:
    """Both are (leaves, windows, dimensions)."""

    means: Array
    precisions: Array


@dataclass(frozen=True)
class Fit:
    """Sums over all frames, for each dimension."""

    log_likelihood: Vector
    squared_error: Vector


class StreamData:
    """A stream's frames in all utterances, under fixed state sequences."""

    def __init__(
        self, stretches: Sequence[StreamFrames], *, jobs: int | None = None, task: Task = SILENT
    ) -> None:
        kept = [stretch for stretch in stretches if len(stretch.static)]
        # A call costs more than a stretch of few dimensions does, so those are joined.
        joined = max(1, _JOINED_DIMENSIONS // kept[0].static.shape[1]) if kept else 1
        kept = [StreamFrames.join(kept[n : n + joined]) for n in range(0, len(kept), joined)]
        size = max(1, _STRETCHES_PER_JOB // joined)
        self._groups = [kept[n : n + size] for n in range(0, len(kept), size)]
        self._jobs = jobs
        self._task = task
        self.frames = sum(len(stretch.static) for stretch in kept)

    def _sum(self, shape: tuple[int, ...], add: Callable[[Array, StreamFrames], None]) -> Array:
        def run(group: Sequence[StreamFrames]) -> Array:
            self._task.check()
            totals = np.zeros(shape)
            for stretch in group:
                add(totals, stretch)
            return totals

        return sum(ordered_map(run, self._groups, jobs=self._jobs), np.zeros(shape))

    def counts(self, leaves: int) -> Array:
        """(leaves, windows, 1): the frames in which each window of each leaf counts."""

        def add(totals: Array, stretch: StreamFrames) -> None:
            totals[:, 0, 0] += np.bincount(stretch.leaves, minlength=leaves)
            totals[:, 1:] += np.bincount(stretch.leaves, stretch.dynamic, leaves)[:, None, None]

        return self._sum((leaves, WINDOWS, 1), add)

    def fit(self, parameters: StreamParameters) -> Fit:
        weighted = parameters.means * parameters.precisions

        def add(totals: Array, stretch: StreamFrames) -> None:
            factor = stretch.factor(parameters.precisions)
            mean = stretch.mean(factor, weighted)
            totals[0] += stretch.log_likelihood(factor, mean)
            totals[1] += np.square(stretch.static - mean).sum(axis=0)

        return Fit(*self._sum((2, weighted.shape[2]), add))

    def observed(self, shape: tuple[int, ...]) -> Array:
        """Each leaf's sums of the recorded values and deltas: SᵀW c, the right side of eq. 28."""
        return self._sum(
            shape, lambda totals, stretch: stretch.add_windowed(totals, stretch.static)
        )

    def generated(self, precisions: Array, weighted_means: Array) -> Array:
        """The same sums for the generated tracks: SᵀW P WᵀS `weighted_means`, eq. 28's left."""

        def add(totals: Array, stretch: StreamFrames) -> None:
            stretch.add_windowed(totals, stretch.mean(stretch.factor(precisions), weighted_means))

        return self._sum(precisions.shape, add)

    def precision_gradient(self, parameters: StreamParameters) -> tuple[float, Array]:
        """The log likelihood, and its gradient in the precisions (eq. 32)."""
        weighted = parameters.means * parameters.precisions

        def add(totals: Array, stretch: StreamFrames) -> None:
            factor = stretch.factor(parameters.precisions)
            mean = stretch.mean(factor, weighted)
            totals[-1, 0] += stretch.log_likelihood(factor, mean)
            stretch.add_precision_gradient(totals, factor, mean, parameters.means)

        # A row after the last leaf carries the likelihood through the same sum.
        totals = self._sum((len(weighted) + 1, *weighted.shape[1:]), add)
        return float(totals[-1].sum()), totals[:-1]


def solve_means(
    data: StreamData, start: StreamParameters, prior: TreePrior, *, iterations: int
) -> StreamParameters:
    """The means whose generated tracks sum, leaf by leaf, as the recorded ones do (eq. 28).

    It is solved for the change from the means of `start`, by conjugate gradients.
    The equation alone is singular, since many means give one trajectory; `prior` decides.
    """
    precisions = start.precisions
    leaves = prior.forest.leaf_nodes

    def response(means: Array) -> Array:
        return prior.on_nodes(precisions * data.generated(precisions, precisions * means))

    def dot(one: Array, other: Array) -> Vector:
        return np.einsum("kwd,kwd->d", one, other)

    # W P Wᵀ is at most Σ, so this bounds the data's part of the system, and preconditions it.
    bound = data.counts(len(precisions)) * precisions
    residual = prior.on_nodes(precisions * data.observed(precisions.shape)) - response(start.means)
    changes = np.zeros_like(residual)
    direction = prior.solve(bound, residual)
    size = first_size = dot(residual, direction)
    for _ in range(iterations):
        unsolved = size > _SOLVED * first_size
        if not unsolved.any():
            break
        product = response(direction[leaves]) + prior.pull(direction)
        step = np.divide(size, dot(direction, product), where=unsolved, out=np.zeros(len(size)))
        changes += step * direction
        residual -= step * product
        preconditioned = prior.solve(bound, residual)
        previous, size = size, dot(residual, preconditioned)
        carried = np.divide(size, previous, where=unsolved, out=np.zeros(len(size)))
        direction = preconditioned + carried * direction
    return StreamParameters(start.means + changes[leaves], precisions)


def update_precisions(
    data: StreamData,
    current: StreamParameters,
    prior: StreamParameters,
    *,
    prior_frames: float,
    iterations: int,
) -> StreamParameters:
    """Raise the likelihood by moving the log precisions, with L-BFGS and eq. 32's gradient.

    An HMM counts each frame three times, so all its precisions are far off. A change that all
    leaves share is therefore free, and only each leaf's departure from it is held back.
    """
    counts = data.counts(len(current.means))
    start = np.log(current.precisions / prior.precisions)
    # A log precision's curvature is about half its frames, so this makes every leaf's about 1.
    scale = np.sqrt(2 / (counts + prior_frames))

    def change(point: Vector) -> Array:
        moved = start + scale * point.reshape(start.shape)
        return np.clip(moved, -_LARGEST_LOG_CHANGE, _LARGEST_LOG_CHANGE)

    def loss(point: Vector) -> tuple[float, Vector]:
        moved = change(point)
        precisions = prior.precisions * np.exp(moved)
        value, gradient = data.precision_gradient(StreamParameters(current.means, precisions))
        departure = moved - moved.mean(axis=0)
        value -= 0.25 * prior_frames * np.square(departure).sum()
        gradient = gradient * precisions - 0.5 * prior_frames * departure
        unclipped = np.abs(moved) < _LARGEST_LOG_CHANGE
        return -value, -(scale * gradient * unclipped).ravel()

    options = {"maxiter": iterations, "ftol": 0.0}
    best = minimize(loss, np.zeros(start.size), jac=True, method="L-BFGS-B", options=options).x
    return StreamParameters(current.means, prior.precisions * np.exp(change(best)))
