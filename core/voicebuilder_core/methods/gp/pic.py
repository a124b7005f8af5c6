"""Gaussian processes under the partially independent conditional (PIC) approximation.

Within a block the kernel is exact. Between blocks it passes through the pseudo-points (Snelson
and Ghahramani 2007). With L Lᵀ their kernel matrix and V = L⁻¹ K(pseudo-points, block), the
covariance of the data is VᵀV + Λ, where Λ is block-diagonal.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial

import numpy as np
from scipy.linalg import cho_solve, solve_triangular
from scipy.special import expit

from voicebuilder_core.arrays import Array, Frames, Indices, Mask, Vector
from voicebuilder_core.execution.parallel import ordered_map
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.methods.gp.events import Points
from voicebuilder_core.methods.gp.kernel import Kernel, norms
from voicebuilder_core.methods.gp.lapack import solve_lower
from voicebuilder_core.storage.records import require

JITTER = 1e-3  # added to the pseudo-points' variance, relative to its mean

_KEPT_BLOCKS = 512  # about half a megabyte each
_NEWTON_STEPS = 12
_SETTLED = 0.002  # root mean square change of the probabilities
_LEAST_CURVATURE = 1e-4
# For the progress bar.
_GATHERING_SHARE = 0.6
_LEFT_AFTER_A_STEP = 0.75  # of what was left before it, as the number of steps is not known


@dataclass(frozen=True)
class Process:
    """A posterior. Block b holds `rows[edges[b]:edges[b + 1]]` of the training points.

    Its mean is k(x, pseudo-points) `pseudo_weights[b]` + k(x, block) `weights` of the block.
    spread: the Cholesky factor of I + V Λ⁻¹ Vᵀ, where predictive variances are wanted.
    """

    kernel: Kernel
    pseudo_rows: Indices
    rows: Indices
    edges: Indices
    weights: Frames
    pseudo_weights: Array
    spread: Array | None = None

    def __post_init__(self) -> None:
        indices = (self.pseudo_rows, self.rows, self.edges)
        require(
            all(x.ndim == 1 and x.dtype.kind == "i" for x in indices),
            "a process's rows or block edges are no list of integers",
        )
        require(
            self.weights.ndim == 2 and len(self.weights) == len(self.rows),
            "a process does not have one row of weights for each training point",
        )
        blocks, pseudo_points = len(self.edges) - 1, len(self.pseudo_rows)
        require(
            self.pseudo_weights.shape == (blocks, pseudo_points, self.weights.shape[1]),
            "a process does not have weights for each pseudo-point in each block",
        )
        require(
            self.spread is None or self.spread.shape == (pseudo_points, pseudo_points),
            "a process's spread does not have a row and a column for each pseudo-point",
        )
        rising = self.edges[0] == 0 and (np.diff(self.edges) >= 0).all()
        require(
            rising and self.edges[-1] == len(self.rows),
            "a process's blocks do not run in order from its first point to its last",
        )

    def span(self, block: int) -> slice:
        return slice(self.edges[block], self.edges[block + 1])


class _PseudoPoints:
    """A few of the training points, through which the blocks learn from each other."""

    def __init__(self, kernel: Kernel, points: Points, rows: Indices) -> None:
        self.kernel = kernel
        self.points = points
        self.vectors = kernel.embed(points, rows)

    @cached_property
    def whitener(self) -> Array:
        """L⁻¹."""
        matrix = self.kernel.matrix(self.vectors, self.vectors).astype(float)
        unit = np.eye(len(self.vectors))
        factor = np.linalg.cholesky(matrix + JITTER * np.diag(matrix).mean() * unit)
        return solve_triangular(factor, unit, lower=True).astype(np.float32)

    def project(self, vectors: Frames) -> Array:
        """V: (pseudo-points, vectors). VᵀV is the part of the kernel that passes through them."""
        return self.whitener @ self.kernel.matrix(self.vectors, vectors)

    def block(
        self, rows: Indices, extra_noise: Vector | float = 0.0
    ) -> tuple[Frames, Array, Array]:
        """A block's vectors, its V, and the Cholesky factor of its Λ."""
        vectors = self.kernel.embed(self.points, rows)
        projected = self.project(vectors)
        local = (
            self.kernel.matrix(vectors, vectors)
            - projected.T @ projected
            + self.kernel.noise(self.points, rows)
        )
        local[np.diag_indices(len(rows))] += extra_noise
        return vectors, projected, np.linalg.cholesky(local)


def fit_regression(
    kernel: Kernel,
    points: Points,
    blocks: Sequence[Indices],
    targets: Frames,
    pseudo_rows: Indices,
    *,
    extra_noise: Vector | None = None,
    stored_as: type = np.float32,
    jobs: int | None = None,
    task: Task = SILENT,
) -> Process:
    """targets, extra_noise: for each row of each block in turn. Memory is that of a few blocks.

    stored_as: the weights' type. The pseudo-points' weights make up for most of its rounding.
    """
    pseudo = _PseudoPoints(kernel, points, pseudo_rows)
    whitener = pseudo.whitener
    targets = targets.astype(np.float32)
    edges = np.cumsum([0, *map(len, blocks)])
    noise = np.zeros(len(targets)) if extra_noise is None else extra_noise
    spans = [slice(edges[b], edges[b + 1]) for b in range(len(blocks))]

    def gather(b: int) -> tuple[Array, Array]:
        """What a block tells the pseudo-points: its terms of V Λ⁻¹ Vᵀ and of V Λ⁻¹ targets."""
        _, projected, factor = pseudo.block(blocks[b], noise[spans[b]])
        both = solve_lower(factor, np.hstack([projected.T, targets[spans[b]]]))
        left = np.ascontiguousarray(both[:, : len(pseudo_rows)])
        return left.T @ left, left.T @ both[:, len(pseudo_rows) :]

    precision = np.eye(len(pseudo_rows))
    side = np.zeros((len(pseudo_rows), targets.shape[1]))
    filled = [b for b, rows in enumerate(blocks) if len(rows)]
    gathered = ordered_map(gather, filled, jobs=jobs, task=task.part(0, _GATHERING_SHARE))
    for part, part_side in gathered:
        precision += part
        side += part_side
    spread = np.linalg.cholesky(precision)
    shared = cho_solve((spread, True), side).astype(np.float32)

    def settle(b: int) -> tuple[Array, Array]:
        """A block's weights, for what `shared` leaves unexplained, and its pseudo-weights."""
        _, projected, factor = pseudo.block(blocks[b], noise[spans[b]])
        half = solve_lower(factor, targets[spans[b]] - projected.T @ shared)
        own: Array = solve_lower(factor, half, transposed=True).astype(stored_as)
        return own, whitener.T @ (shared - projected @ own)

    weights: Frames = np.empty(targets.shape, stored_as)
    pseudo_weights = np.tile(whitener.T @ shared, (len(blocks), 1, 1))
    settled = ordered_map(settle, filled, jobs=jobs, task=task.part(_GATHERING_SHARE, 1))
    for result, b in zip(settled, filled, strict=True):
        weights[spans[b]], pseudo_weights[b] = result
    rows = np.concatenate(blocks).astype(np.int32)
    return Process(
        kernel, pseudo_rows, rows, edges, weights, pseudo_weights, spread.astype(np.float32)
    )


def fit_classification(
    kernel: Kernel,
    points: Points,
    blocks: Sequence[Indices],
    labels: Mask,
    pseudo_rows: Indices,
    *,
    settled: float = _SETTLED,
    jobs: int | None = None,
    task: Task = SILENT,
) -> Process:
    """Laplace's approximation with a logistic link (eq. 5 and 6); the mean is the log odds.

    Each Newton step towards the posterior's mode is a regression with noise that differs by point.
    """
    latent = np.zeros(len(labels))
    for number in range(_NEWTON_STEPS):
        chance = expit(latent)
        noise = 1 / np.maximum(chance * (1 - chance), _LEAST_CURVATURE)
        targets = latent + noise * (labels - chance)
        part = task.part(1 - _LEFT_AFTER_A_STEP**number, 1 - _LEFT_AFTER_A_STEP ** (number + 1))
        process = fit_regression(
            kernel,
            points,
            blocks,
            targets[:, None],
            pseudo_rows,
            extra_noise=noise,
            jobs=jobs,
            task=part,
        )
        latent = targets - noise * process.weights[:, 0]
        if np.sqrt(np.mean((expit(latent) - chance) ** 2)) < settled:
            break
    return replace(process, spread=None)


class Predictor:
    """A process with its training points. Each new point is assigned to one of the blocks."""

    def __init__(self, process: Process, points: Points) -> None:
        self._process = process
        self._pseudo = _PseudoPoints(process.kernel, points, process.pseudo_rows)
        self._embedded = lru_cache(_KEPT_BLOCKS)(partial(_embed_block, process, points))

    def mean(self, vectors: Frames, blocks: Indices) -> Frames:
        """(points, outputs)."""
        process = self._process
        means = np.empty((len(vectors), process.weights.shape[1]))
        shared = process.kernel.matrix(vectors, self._pseudo.vectors)
        for block in np.unique(blocks).tolist():
            own = blocks == block
            known, known_norms, weights = self._embedded(block)
            local = process.kernel.matrix(vectors[own], known, other_norms=known_norms)
            means[own] = local @ weights
            means[own] += shared[own] @ process.pseudo_weights[block]
        return means

    def variance(self, vectors: Frames, blocks: Indices) -> Vector:
        """(points,): of the latent function, without the noise. It costs far more than the mean."""
        process, kernel = self._process, self._process.kernel
        if process.spread is None:
            raise ValueError("this process keeps no variances")
        through = self._pseudo.project(vectors)
        variance = kernel.diagonal(vectors) - (through**2).sum(axis=0)
        for block in np.unique(blocks).tolist():
            if len(rows := process.rows[process.span(block)]):
                own = blocks == block
                known, projected, factor = self._pseudo.block(rows)
                direct = kernel.matrix(known, vectors[own]) - projected.T @ through[:, own]
                solved = cho_solve((factor, True), direct)
                variance[own] -= (direct * solved).sum(axis=0)
                through[:, own] -= projected @ solved
        uncertain = solve_triangular(process.spread, through, lower=True)
        return np.maximum(variance + (uncertain**2).sum(axis=0), 0)


def _embed_block(process: Process, points: Points, block: int) -> tuple[Frames, Vector, Frames]:
    span = process.span(block)
    vectors = process.kernel.embed(points, process.rows[span])
    return vectors, norms(vectors), process.weights[span].astype(np.float32)
