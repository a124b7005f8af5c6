"""Learning a kernel's hyperparameters: stochastic ascent of the exact marginal likelihood.

Each step takes a few hundred points, half from one block and half from anywhere, since the PIC
approximation relies on the kernel both within blocks and across them.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import expit, logit

from voicebuilder_core.arrays import Array, Frames, Indices, Vector
from voicebuilder_core.execution.progress import SILENT
from voicebuilder_core.methods.gp.events import TERMS, Events, Points
from voicebuilder_core.methods.gp.kernel import Kernel, recording_lags
from voicebuilder_core.methods.gp.lapack import inverse_from_cholesky

_SCALARS = ("additive", "product", "white", "drift", "drift_seconds", "offset")
_LARGEST_DECAY = 0.6  # beyond it, the Hermite functions that are left out would matter
_LEAST_WHITE = 2e-3  # keeps single-precision factorisations safe
_LEAST_SCALAR = 1e-30  # stands for 0, which has no logarithm

# First guesses. How far each term's events act is guessed in TERMS.
_FIRST_RELEVANCE = 0.06
_FIRST_DECAY = 0.35
_FIRST_SHARPNESS = 2  # over a term's reach

_BATCH = 512  # points
_FEWEST_STEPS, _MOST_STEPS = 20, 600
_POINTS_PER_STEP = 150  # between those, the steps grow in number with the data
_LEARNING_RATE = 0.1
# Adam's 1 - β₁, 1 - β₂ and ε (Kingma and Ba 2015). Its memory is short, as the steps are few.
_NEWEST_IN_MEAN = 0.2
_NEWEST_IN_SQUARE = 0.02
_LEAST_GRADIENT = 1e-3


def first_kernel(events: Events, *, interactions: bool = True) -> Kernel:
    """For targets of variance 1. Without `interactions` it is the paper's kernel alone."""
    return Kernel(
        spans=events.spans,
        relevance=np.full(events.spans[:, 1].sum(), _FIRST_RELEVANCE),
        sharpness=_FIRST_SHARPNESS / np.array([term.reach for term in TERMS]),
        decay=np.full(len(TERMS), _FIRST_DECAY),
        additive=0.3,
        product=0.7 if interactions else 0.0,
        white=0.15,
        drift=0.1,
        drift_seconds=0.1,
        offset=0.02,
    )


def pack(kernel: Kernel) -> Vector:
    """The hyperparameters on scales without bounds: logarithms, and the decays' log odds."""
    scalars = np.maximum([getattr(kernel, name) for name in _SCALARS], _LEAST_SCALAR)
    positive = np.log(np.concatenate([scalars, kernel.relevance, kernel.sharpness]))
    return np.concatenate([positive, logit(kernel.decay / _LARGEST_DECAY)])


def unpack(values: Vector, like: Kernel) -> Kernel:
    """The inverse of `pack`. What is not learned comes from `like`."""
    scalars, relevance, sharpness, decay = np.split(
        values, np.cumsum([len(_SCALARS), len(like.relevance), len(TERMS)])
    )
    named: dict[str, Any] = dict(zip(_SCALARS, np.exp(scalars).tolist(), strict=True))
    return replace(
        like,
        relevance=np.exp(relevance),
        sharpness=np.exp(sharpness),
        decay=_LARGEST_DECAY * expit(decay),
        **named,
    )


def marginal_likelihood(
    kernel: Kernel, points: Points, rows: Indices, targets: Frames, *, dtype: type = np.float32
) -> tuple[float, Vector]:
    """log p(targets), less its constant, and its gradient in the values of `pack`.

    The columns of `targets` share the kernel and count as one output, each by its variance.
    Below, `by_x` is the derivative of that log likelihood in x.
    """
    vectors = kernel.embed(points, rows, dtype=dtype)
    dots = vectors @ vectors.T
    norms = np.diag(dots)
    nearness = 1 / (1 + np.maximum(norms[:, None] + norms - 2 * dots, 0))
    covariance = kernel.additive * dots + kernel.product * nearness + kernel.noise(points, rows)
    factor = np.linalg.cholesky(covariance.astype(float))
    inverse = inverse_from_cholesky(factor)
    weights = inverse @ targets
    value = -0.5 * np.vdot(weights, targets) - np.log(np.diag(factor)).sum()

    by_entry = (0.5 * (weights @ weights.T - inverse)).astype(dtype)  # of the covariance
    by_scalar = [  # in the order of _SCALARS
        kernel.additive * np.vdot(by_entry, dots),
        kernel.product * np.vdot(by_entry, nearness),
        *_noise_gradient(kernel, points, rows, by_entry),
    ]
    by_distance = kernel.product * by_entry * nearness**2  # but for its sign
    by_vector = 2 * (kernel.additive * by_entry + 2 * by_distance) @ vectors
    by_vector -= 4 * by_distance.sum(axis=1)[:, None] * vectors
    slopes = kernel.embed(points, rows, slope=True, dtype=dtype)
    by_shape = _embedding_gradient(kernel, vectors, slopes, by_vector)
    return float(value), np.concatenate([by_scalar, by_shape])


def _noise_gradient(kernel: Kernel, points: Points, rows: Indices, by_entry: Array) -> list[float]:
    """In the logarithms of `white`, `drift`, `drift_seconds` and `offset`."""
    together, lags = recording_lags(points, rows)
    fading = kernel.drift * by_entry * together * np.exp(-lags / kernel.drift_seconds)
    return [
        kernel.white * np.trace(by_entry),
        fading.sum(),
        np.vdot(fading, lags) / kernel.drift_seconds,
        kernel.offset * by_entry[together].sum(),
    ]


def _embedding_gradient(
    kernel: Kernel, vectors: Frames, slopes: Frames, by_vector: Frames
) -> Vector:
    """In the relevances, sharpnesses and decays, each summed over the elements that it acts on."""
    term, degree, event = kernel.layout
    by_scale = np.einsum("ij,ij->j", by_vector, vectors)  # in the log of each element's scale
    by_sharpness = np.einsum("ij,ij->j", by_vector, slopes)
    decay = kernel.decay[term]
    log_scale_by_log_decay = 0.5 * (degree - decay**2 / (1 - decay**2))
    log_decay_by_log_odds = 1 - decay / _LARGEST_DECAY
    by_decay = by_scale * log_scale_by_log_decay * log_decay_by_log_odds
    return np.concatenate(
        [np.bincount(event, by_scale), np.bincount(term, by_sharpness), np.bincount(term, by_decay)]
    )


def learn_kernel(
    start: Kernel,
    points: Points,
    blocks: Sequence[Indices],
    targets: Frames,
    *,
    report: Callable[[float], None] = SILENT.report,
) -> Kernel:
    """By Adam. blocks: rows of `points`. targets: for those in turn, of total variance 1."""
    rows = np.concatenate(blocks)
    edges = np.cumsum([0, *map(len, blocks)])
    steps = int(np.clip(len(rows) // _POINTS_PER_STEP, _FEWEST_STEPS, _MOST_STEPS))
    random = np.random.default_rng(0)
    values = pack(start)
    adam = _Adam(len(values))
    white = _SCALARS.index("white")
    for step in range(1, steps + 1):
        report(step / steps)
        batch = _draw_batch(edges, random)
        kernel = unpack(values, start)
        _, gradient = marginal_likelihood(kernel, points, rows[batch], targets[batch])
        # The rate holds for the first half of the steps, and then falls evenly towards 0.
        rate = _LEARNING_RATE * min(1.0, 2 * (1 - step / (steps + 1)))
        values += adam.step(gradient, rate)
        values[white] = max(values[white], np.log(_LEAST_WHITE))
    return unpack(values, start)


def _draw_batch(edges: Indices, random: np.random.Generator) -> Indices:
    """Points from anywhere, and as many from the block that the first of those lies in."""
    anywhere = random.integers(int(edges[-1]), size=_BATCH // 2)
    block = np.searchsorted(edges, anywhere[0], side="right") - 1
    near = random.permutation(np.arange(edges[block], edges[block + 1]))[: _BATCH // 2]
    return np.union1d(anywhere, near)


class _Adam:
    """Steps along the gradient's running mean, divided by its running root mean square."""

    def __init__(self, size: int) -> None:
        self._mean = np.zeros(size)
        self._square = np.zeros(size)
        self._steps = 0

    def step(self, gradient: Vector, rate: float) -> Vector:
        self._steps += 1
        self._mean += _NEWEST_IN_MEAN * (gradient - self._mean)
        self._square += _NEWEST_IN_SQUARE * (gradient**2 - self._square)
        # Both start at 0, so early on they hold only these shares of their full weight.
        mean_share = 1 - (1 - _NEWEST_IN_MEAN) ** self._steps
        square_share = 1 - (1 - _NEWEST_IN_SQUARE) ** self._steps
        size = np.sqrt(self._square / square_share) + _LEAST_GRADIENT
        return rate * self._mean / mean_share / size
