"""The pentadiagonal system R c = r (Zen 2004, eq. 12 to 14), for many dimensions at once.

A matrix is held as (frames, 3, dimensions): row t has R[t, t], R[t, t + 1] and R[t, t + 2].
Dimensions are the innermost axis, so that the recursions over time vectorise across them.
"""

import numpy as np

from voicebuilder_core.arrays import Array, Frames, Indices, Mask
from voicebuilder_core.execution.jit import vector_kernel


@vector_kernel
def precision_bands(precisions: Array, states: Indices, dynamic: Mask) -> Array:
    """R = WᵀΣ⁻¹W. Dynamics count where `dynamic` is true, but never in the first or last frame."""
    frames, dimensions = len(states), precisions.shape[2]
    bands = np.zeros((frames, 3, dimensions))
    for t in range(frames):
        s = states[t]
        for d in range(dimensions):
            bands[t, 0, d] += precisions[s, 0, d]
        if 0 < t < frames - 1 and dynamic[t]:
            for d in range(dimensions):
                slope, curve = 0.25 * precisions[s, 1, d], precisions[s, 2, d]
                bands[t - 1, 0, d] += slope + curve
                bands[t - 1, 1, d] -= 2 * curve
                bands[t - 1, 2, d] += curve - slope
            for d in range(dimensions):
                slope, curve = 0.25 * precisions[s, 1, d], precisions[s, 2, d]
                bands[t, 0, d] += 4 * curve
                bands[t, 1, d] -= 2 * curve
                bands[t + 1, 0, d] += slope + curve
    return bands


@vector_kernel
def right_hand_side(weighted_means: Array, states: Indices, dynamic: Mask) -> Frames:
    """r = WᵀΣ⁻¹μ, given each state's Σ⁻¹μ."""
    frames, dimensions = len(states), weighted_means.shape[2]
    side = np.zeros((frames, dimensions))
    for t in range(frames):
        s = states[t]
        for d in range(dimensions):
            side[t, d] += weighted_means[s, 0, d]
        if 0 < t < frames - 1 and dynamic[t]:
            for d in range(dimensions):
                slope, curve = 0.5 * weighted_means[s, 1, d], weighted_means[s, 2, d]
                side[t - 1, d] += curve - slope
                side[t, d] -= 2 * curve
                side[t + 1, d] += curve + slope
    return side


@vector_kernel
def factorise(bands: Array) -> None:
    """R = L D Lᵀ, in place: row t becomes 1 / D[t], L[t + 1, t] and L[t + 2, t]."""
    frames, _, dimensions = bands.shape
    for t in range(frames):
        if t + 2 < frames:
            for d in range(dimensions):
                bands[t + 2, 0, d] -= bands[t, 2, d] * bands[t, 2, d] / bands[t, 0, d]
        if t + 1 < frames:
            for d in range(dimensions):
                ratio = bands[t, 1, d] / bands[t, 0, d]
                bands[t + 1, 0, d] -= ratio * bands[t, 1, d]
                bands[t + 1, 1, d] -= ratio * bands[t, 2, d]
        for d in range(dimensions):
            inverse = 1.0 / bands[t, 0, d]
            bands[t, 0, d] = inverse
            bands[t, 1, d] *= inverse
            bands[t, 2, d] *= inverse


@vector_kernel
def substitute(factor: Array, side: Frames) -> None:
    """Replace r by R⁻¹ r, given R from `factorise`."""
    frames, dimensions = side.shape
    if frames > 1:
        for d in range(dimensions):
            side[1, d] -= factor[0, 1, d] * side[0, d]
    for t in range(2, frames):
        for d in range(dimensions):
            side[t, d] -= (
                factor[t - 1, 1, d] * side[t - 1, d] + factor[t - 2, 2, d] * side[t - 2, d]
            )
    for t in range(frames - 1, -1, -1):
        # L has zeros past the last frame, so the clamped rows add nothing.
        one, two = min(t + 1, frames - 1), min(t + 2, frames - 1)
        for d in range(dimensions):
            side[t, d] = (
                factor[t, 0, d] * side[t, d]
                - factor[t, 1, d] * side[one, d]
                - factor[t, 2, d] * side[two, d]
            )


def multiply(bands: Array, trajectory: Frames) -> Frames:
    """R c."""
    product = bands[:, 0] * trajectory
    for lag in (1, 2):
        product[:-lag] += bands[:-lag, lag] * trajectory[lag:]
        product[lag:] += bands[:-lag, lag] * trajectory[:-lag]
    return product
