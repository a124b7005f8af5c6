"""Diagonal Gaussians, their sufficient statistics, and estimating one from the other."""

from dataclasses import dataclass

import numpy as np

from voicebuilder_core.arrays import Array, Indices, Vector
from voicebuilder_core.execution.jit import vector_kernel
from voicebuilder_core.storage.records import require

VISITS, FRAMES, COUNTS = 0, 1, 2  # columns of a row of statistics

_VARIANCE_FLOOR = 0.01  # of the variance over all data
_LEAST_WEIGHT = 1e-3
_TINY = 1e-10


@dataclass(frozen=True)
class Gaussians:
    """means, variances: (count, windows, dimensions).

    presence: (count,), how often the stream has a value. For F0 it is the weight of the voiced
    space in a multi-space distribution.
    """

    means: Array
    variances: Array
    presence: Vector

    def __post_init__(self) -> None:
        require(self.means.ndim == 3, "means are not (count, windows, dimensions)")
        require(self.means.shape == self.variances.shape, "means and variances differ in size")
        require(self.presence.shape == self.means.shape[:1], "weights and means differ in size")
        require((self.variances > 0).all(), "a variance is not positive")

    def __len__(self) -> int:
        return len(self.means)

    def __getitem__(self, rows: Array) -> "Gaussians":
        return Gaussians(self.means[rows], self.variances[rows], self.presence[rows])

    def astype(self, dtype: type) -> "Gaussians":
        return Gaussians(*(x.astype(dtype) for x in (self.means, self.variances, self.presence)))


@dataclass(frozen=True)
class Layout:
    """The shape of one stream's statistics.

    A row holds: visits to the state, frames spent in it, then for each window the frames in
    which it has a value, then the sums and the sums of squares as (windows, dimensions).
    """

    windows: int
    dimensions: int
    multi_space: bool = False
    least_variance: float = 1e-8

    @property
    def width(self) -> int:
        return COUNTS + self.windows * (1 + 2 * self.dimensions)

    def moments(self, statistics: Array) -> tuple[Array, Array, Array]:
        """Counts (rows, windows, 1), and means and variances (rows, windows, dimensions)."""
        counts = statistics[:, COUNTS : COUNTS + self.windows, None]
        shape = (len(statistics), 2, self.windows, self.dimensions)
        sums = statistics[:, COUNTS + self.windows :].reshape(shape)
        means = sums[:, 0] / np.maximum(counts, _TINY)
        return counts, means, np.maximum(sums[:, 1] / np.maximum(counts, _TINY) - means**2, 0)

    def add_scatter(self, statistics: Array, variances: Array) -> None:
        """Make `statistics` those of values that scatter by (windows, dimensions) more."""
        counts = statistics[..., COUNTS : COUNTS + self.windows, None]
        squares = statistics[..., -self.windows * self.dimensions :]
        squares += (counts * variances).reshape(squares.shape)

    def pooled(self, statistics: Array) -> Gaussians:
        """The one Gaussian of all rows together."""
        total = statistics.sum(axis=0, keepdims=True, dtype=np.float64)
        counts, means, variances = self.moments(total)
        presence = counts[:, 0, 0] / max(total[0, FRAMES], _TINY)
        return Gaussians(means, np.maximum(variances, self.least_variance), presence)

    def variance_floor(self, pooled: Gaussians) -> Array:
        """(windows, dimensions)."""
        return np.maximum(_VARIANCE_FLOOR * pooled.variances[0], self.least_variance)

    def estimate(
        self, statistics: Array, *, prior: Gaussians, prior_visits: float, floor: Array
    ) -> Gaussians:
        """Maximum likelihood, drawn towards `prior` as if that had been seen `prior_visits` times.

        Evidence is counted in visits, because the frames of one visit are far from independent.
        """
        counts, means, variances = self.moments(statistics)
        visits, frames = statistics[:, VISITS], np.maximum(statistics[:, FRAMES], _TINY)
        evidence = counts * (visits / frames)[:, None, None]
        own = evidence / (evidence + prior_visits)
        drawn = own * means + (1 - own) * prior.means
        spread = own * (variances + (means - drawn) ** 2) + (1 - own) * prior.variances
        presence = (evidence[:, 0, 0] + prior_visits * prior.presence) / (visits + prior_visits)
        return Gaussians(drawn, np.maximum(spread, floor), presence)

    def log_likelihood(self, statistics: Array, gaussians: Gaussians) -> Vector:
        """Of each row's data under the Gaussian of the same row."""
        counts, means, variances = self.moments(statistics)
        misfit = (variances + (means - gaussians.means) ** 2) / gaussians.variances
        total = -0.5 * (counts * (np.log(2 * np.pi * gaussians.variances) + misfit)).sum(
            axis=(1, 2)
        )
        if self.multi_space:
            present, absent = log_presence(gaussians)
            total += counts[:, 0, 0] * present + (statistics[:, FRAMES] - counts[:, 0, 0]) * absent
        return total


def log_presence(gaussians: Gaussians) -> tuple[Vector, Vector]:
    """Log weights of the voiced and the unvoiced space. Neither is ever impossible."""
    presence = np.clip(gaussians.presence, _LEAST_WEIGHT, 1 - _LEAST_WEIGHT)
    return np.log(presence), np.log1p(-presence)


@vector_kernel
def add_rows(totals: Array, groups: Indices, statistics: Array) -> None:
    """totals[groups[i]] += statistics[i]."""
    for i in range(len(groups)):
        group = groups[i]
        for k in range(statistics.shape[1]):
            totals[group, k] += statistics[i, k]
