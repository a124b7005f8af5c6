"""Learning a kernel's hyperparameters: stochastic ascent of the exact marginal likelihood.

Each step takes a few hundred points, half from one block and half from anywhere, since the PIC
approximation relies on the kernel both within blocks and across them.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import expit, logit

from voicebuilder_core.arrays import Frames, Indices, Vector
from voicebuilder_core.execution.progress import SILENT
from voicebuilder_core.methods.gp.events import TERMS, Events, Points
from voicebuilder_core.methods.gp.kernel import Kernel, recording_lags
from voicebuilder_core.methods.gp.lapack import inverse_from_cholesky

_SCALARS = ("additive", "product", "white", "drift", "drift_seconds", "offset")
_LARGEST_DECAY = 0.6  # beyond it, the Hermite functions that are left out would matter
_LEAST_WHITE = 2e-3  # keeps single-precision factorisations safe
_BATCH = 512
_STEPS = (20, 600)
_POINTS_PER_STEP = 150
_LEARNING_RATE = 0.1


def first_kernel(events: Events, *, interactions: bool = True) -> Kernel:
    """For targets of variance 1. Without `interactions` it is the paper's kernel alone."""
    reach = np.array([term.reach for term in TERMS])
    relevance = np.full(events.spans[:, 1].sum(), 0.06)
    decay = np.full(len(TERMS), 0.35)
    return Kernel(
        events.spans, relevance, 2 / reach, decay, 0.3, 0.7 * interactions, 0.15, 0.1, 0.1, 0.02
    )


def pack(kernel: Kernel) -> Vector:
    """The hyperparameters on scales without bounds."""
    scalars = np.maximum([getattr(kernel, name) for name in _SCALARS], 1e-30)
    positive = np.log(np.concatenate([scalars, kernel.relevance, kernel.sharpness]))
    return np.concatenate([positive, logit(kernel.decay / _LARGEST_DECAY)])


def unpack(values: Vector, like: Kernel) -> Kernel:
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

    by_entry = (0.5 * (weights @ weights.T - inverse)).astype(dtype)
    together, lags = recording_lags(points, rows)
    fading = kernel.drift * by_entry * together * np.exp(-lags / kernel.drift_seconds)
    by_scalar = [
        kernel.additive * np.vdot(by_entry, dots),
        kernel.product * np.vdot(by_entry, nearness),
        kernel.white * np.trace(by_entry),
        fading.sum(),
        np.vdot(fading, lags) / kernel.drift_seconds,
        kernel.offset * by_entry[together].sum(),
    ]
    by_distance = kernel.product * by_entry * nearness**2
    by_vector = 2 * (kernel.additive * by_entry + 2 * by_distance) @ vectors
    by_vector -= 4 * by_distance.sum(axis=1)[:, None] * vectors
    by_scale = np.einsum("ij,ij->j", by_vector, vectors)
    by_slope = np.einsum("ij,ij->j", by_vector, kernel.embed(points, rows, slope=True, dtype=dtype))
    term, degree, event = kernel.layout
    decay = kernel.decay[term]
    by_decay = by_scale * 0.5 * (degree - decay**2 / (1 - decay**2)) * (1 - decay / _LARGEST_DECAY)
    sums = (np.bincount(event, by_scale), np.bincount(term, by_slope), np.bincount(term, by_decay))
    return float(value), np.concatenate([by_scalar, *sums])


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
    random, values = np.random.default_rng(0), pack(start)
    mean, square = np.zeros_like(values), np.zeros_like(values)
    steps = int(np.clip(len(rows) // _POINTS_PER_STEP, *_STEPS))
    for step in range(1, steps + 1):
        report(step / steps)
        anywhere = random.integers(len(rows), size=_BATCH // 2)
        block = np.searchsorted(edges, anywhere[0], side="right") - 1
        near = random.permutation(np.arange(edges[block], edges[block + 1]))[: _BATCH // 2]
        batch = np.union1d(anywhere, near)
        _, gradient = marginal_likelihood(
            unpack(values, start), points, rows[batch], targets[batch]
        )
        mean += 0.2 * (gradient - mean)
        square += 0.02 * (gradient**2 - square)
        rate = _LEARNING_RATE * min(1.0, 2 * (1 - step / (steps + 1)))
        values += rate * mean / (1 - 0.8**step) / (np.sqrt(square / (1 - 0.98**step)) + 1e-3)
        white = _SCALARS.index("white")
        values[white] = max(values[white], np.log(_LEAST_WHITE))
    return unpack(values, start)
