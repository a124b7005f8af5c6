"""The trajectory likelihood of one stream, and the products and gradients that training needs.

The symbols are the paper's. c is a track of static values, W adds its deltas to make o, and S picks
each frame's leaf. The Gaussians give the banded precision matrix R = WᵀΣ⁻¹W and r = WᵀΣ⁻¹μ, and c
is then Gaussian with covariance P = R⁻¹ about c̄ = P r, the track that synthesis generates.

Every dimension is a problem of its own, and all of them are carried side by side. Time and memory
are linear in the frames: of the covariance P only the band is ever formed.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from voicebuilder_core.arrays import Array, Frames, Indices, Mask, Vector
from voicebuilder_core.execution.jit import vector_kernel
from voicebuilder_core.generation.banded import (
    factorise,
    precision_bands,
    right_hand_side,
    substitute,
)
from voicebuilder_core.generation.states import has_dynamics

_FRAMES_PER_LOGARITHM = 16  # a product of so many factors does not overflow


@dataclass(frozen=True)
class StreamFrames:
    """The frames of an utterance in which a stream has values, with the leaf of each.

    Voiced stretches lie end to end; no dynamic window crosses from one to the next.
    dynamic: true for a frame that has deltas, which takes a neighbour on either side.
    """

    static: Frames
    leaves: Indices
    dynamic: Mask

    @classmethod
    def of(cls, static: Frames, active: Mask, leaves: Indices) -> "StreamFrames":
        kept = static if active.all() else static[active]
        return cls(np.ascontiguousarray(kept), leaves[active], has_dynamics(active)[active])

    @classmethod
    def join(cls, stretches: Sequence["StreamFrames"]) -> "StreamFrames":
        if len(stretches) == 1:
            return stretches[0]
        fields = ((one.static, one.leaves, one.dynamic) for one in stretches)
        return cls(*map(np.concatenate, zip(*fields, strict=True)))

    def add_windowed(self, totals: Array, track: Frames) -> None:
        """Add each frame's value and deltas to its leaf's totals: totals += SᵀW track."""
        _add_windowed(totals, track.astype(float, copy=False), self.leaves, self.dynamic)

    def factor(self, precisions: Array) -> Array:
        """R, factorised, for the leaves' `precisions`."""
        bands = precision_bands(precisions, self.leaves, self.dynamic)
        factorise(bands)
        return bands

    def mean(self, factor: Array, weighted_means: Array) -> Frames:
        """The generated track c̄ (eq. 16). weighted_means: the means times their precisions."""
        track = right_hand_side(weighted_means, self.leaves, self.dynamic)
        substitute(factor, track)
        return track

    def log_likelihood(self, factor: Array, mean: Frames) -> Vector:
        """Eq. 24 for each dimension, as log N(c | c̄, P)."""
        return _log_density(factor, self.static - mean)

    def add_precision_gradient(
        self, totals: Array, factor: Array, mean: Frames, means: Array
    ) -> None:
        """Add the gradient in each leaf's precisions (eq. 32). P's band overwrites `factor`."""
        _invert_band(factor)
        _add_precision_gradient(
            totals, factor, self.static.astype(float), mean, means, self.leaves, self.dynamic
        )


@vector_kernel
def _add_windowed(totals: Array, track: Frames, leaves: Indices, dynamic: Mask) -> None:
    frames, dimensions = track.shape
    for t in range(frames):
        leaf = leaves[t]
        for d in range(dimensions):
            totals[leaf, 0, d] += track[t, d]
        if dynamic[t]:
            for d in range(dimensions):
                totals[leaf, 1, d] += 0.5 * (track[t + 1, d] - track[t - 1, d])
                totals[leaf, 2, d] += track[t + 1, d] - 2 * track[t, d] + track[t - 1, d]


@vector_kernel
def _log_density(factor: Array, error: Frames) -> Vector:
    """With R = L D Lᵀ, log |R| is the sum of log D, and eᵀR e that of D (Lᵀe)²."""
    frames, dimensions = error.shape
    total = np.full(dimensions, frames * np.log(2 * np.pi))
    product = np.ones(dimensions)
    for t in range(frames):
        one, two = min(t + 1, frames - 1), min(t + 2, frames - 1)
        for d in range(dimensions):
            whitened = (
                error[t, d] + factor[t, 1, d] * error[one, d] + factor[t, 2, d] * error[two, d]
            )
            total[d] += whitened * whitened / factor[t, 0, d]
            product[d] *= factor[t, 0, d]
        if (t + 1) % _FRAMES_PER_LOGARITHM == 0 or t == frames - 1:
            for d in range(dimensions):
                total[d] += np.log(product[d])
                product[d] = 1.0
    return -0.5 * total


@vector_kernel
def _invert_band(factor: Array) -> None:
    """From the factor of R to the band of P = R⁻¹, in place (Takahashi's recursion)."""
    frames, _, dimensions = factor.shape
    for t in range(frames - 2, -1, -1):
        two = min(t + 2, frames - 1)
        for d in range(dimensions):
            near, far = factor[t, 1, d], factor[t, 2, d]
            first = -near * factor[t + 1, 0, d] - far * factor[t + 1, 1, d]
            second = -near * factor[t + 1, 1, d] - far * factor[two, 0, d]
            factor[t, 0, d] -= near * first + far * second
            factor[t, 1, d], factor[t, 2, d] = first, second


@vector_kernel
def _add_precision_gradient(
    totals: Array,
    band: Array,
    static: Frames,
    mean: Frames,
    means: Array,
    leaves: Indices,
    dynamic: Mask,
) -> None:
    """Each window adds ½ (its variance under P + (ō - μ)² - (o - μ)²)."""
    frames, dimensions = static.shape
    for t in range(frames):
        leaf = leaves[t]
        for d in range(dimensions):
            made, seen = mean[t, d] - means[leaf, 0, d], static[t, d] - means[leaf, 0, d]
            totals[leaf, 0, d] += 0.5 * (band[t, 0, d] + made * made - seen * seen)
        if not dynamic[t]:
            continue
        for d in range(dimensions):
            made = 0.5 * (mean[t + 1, d] - mean[t - 1, d]) - means[leaf, 1, d]
            seen = 0.5 * (static[t + 1, d] - static[t - 1, d]) - means[leaf, 1, d]
            variance = 0.25 * (band[t - 1, 0, d] + band[t + 1, 0, d]) - 0.5 * band[t - 1, 2, d]
            totals[leaf, 1, d] += 0.5 * (variance + made * made - seen * seen)
        for d in range(dimensions):
            made = mean[t + 1, d] - 2 * mean[t, d] + mean[t - 1, d] - means[leaf, 2, d]
            seen = static[t + 1, d] - 2 * static[t, d] + static[t - 1, d] - means[leaf, 2, d]
            variance = band[t - 1, 0, d] + 4 * band[t, 0, d] + band[t + 1, 0, d]
            variance += 2 * band[t - 1, 2, d] - 4 * (band[t - 1, 1, d] + band[t, 1, d])
            totals[leaf, 2, d] += 0.5 * (variance + made * made - seen * seen)
