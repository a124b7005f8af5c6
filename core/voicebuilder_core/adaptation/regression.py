"""Kernel ridge regression: the mean of a Gaussian process, on a few of its points (Nyström)."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import cho_factor, cho_solve, solve_triangular

from voicebuilder_core.arrays import Array, Frames, Mask, Vector

_LINEAR_SHARE = 0.3  # of the kernel. That part is one affine transform for all sounds, as in MLLR
_JITTER = 1e-3
_ROWS_AT_A_TIME = 4096
_NOISE_LEVELS = (1.0, 3.0, 10.0, 30.0, 100.0, 300.0)
_USUAL_NOISE = 10.0  # with nothing held out to choose by


@dataclass(frozen=True)
class Regression:
    """origin, spread: bring the inputs to a mean of 0 and a mean square length of 1.

    error: the mean squared error on the held-out rows, before they were learned too.
    """

    origin: Vector
    spread: float
    centres: Frames
    weights: Array
    mean: Vector
    error: float

    def predict(self, inputs: Frames) -> Frames:
        scaled = ((inputs - self.origin) / self.spread).astype(np.float32)
        return self.mean + kernel(scaled, self.centres) @ self.weights


def kernel(rows: Frames, centres: Frames) -> Array:
    """A rational quadratic, plus a linear part."""
    products = rows @ centres.T
    values = -2 * products
    values += 1 + np.square(rows).sum(axis=1, keepdims=True)
    values += np.square(centres).sum(axis=1)
    np.reciprocal(values, out=values)
    products *= _LINEAR_SHARE
    values += products
    return values


def fit_regression(inputs: Frames, targets: Frames, held_out: Mask, *, centres: int) -> Regression:
    """The rows in `held_out` choose the noise level. Then all rows are learned."""
    origin, mean = inputs.mean(axis=0), targets.mean(axis=0, dtype=float)
    spread = float(np.sqrt(np.square(inputs - origin).sum(axis=1).mean())) or 1.0
    rows = ((inputs - origin) / spread).astype(np.float32)
    chosen = rows[np.linspace(0, len(rows) - 1, min(centres, len(rows))).astype(int)]
    identity = np.eye(len(chosen))
    exact = chosen.astype(float)
    factor = np.linalg.cholesky(kernel(exact, exact) + _JITTER * identity)
    # In this basis the prior is the identity, and single precision is enough for the sums.
    whitening = solve_triangular(factor, identity, lower=True).T
    rough_whitening, wanted = whitening.astype(np.float32), (targets - mean).astype(np.float32)

    def sums(part: Mask) -> tuple[Array, Array]:
        gram, side = 0 * identity, np.zeros((len(chosen), len(mean)))
        numbers = np.flatnonzero(part)
        for start in range(0, len(numbers), _ROWS_AT_A_TIME):
            some = numbers[start : start + _ROWS_AT_A_TIME]
            basis = kernel(rows[some], chosen) @ rough_whitening
            gram += basis.T @ basis
            side += basis.T @ wanted[some]
        return gram, side

    def solve(gram: Array, side: Array, noise: float) -> Array:
        return cho_solve(cho_factor(gram + noise * identity), side)

    (seen_gram, seen_side), (unseen_gram, unseen_side) = sums(~held_out), sums(held_out)

    def held_out_error(noise: float) -> float:
        weights = solve(seen_gram, seen_side, noise)
        change = (weights * (unseen_gram @ weights - 2 * unseen_side)).sum()
        return float((np.square(wanted[held_out]).sum(dtype=float) + change) / held_out.sum())

    errors = {_USUAL_NOISE: 0.0}
    if held_out.any() and not held_out.all():
        errors = {noise: held_out_error(noise) for noise in _NOISE_LEVELS}
    noise = min(errors, key=errors.__getitem__)
    weights = whitening @ solve(seen_gram + unseen_gram, seen_side + unseen_side, noise)
    return Regression(origin, spread, chosen, weights.astype(np.float32), mean, errors[noise])
