"""A float32 FFT that kernels can call, whose result never depends on what else is in a batch.

It is Pease's constant-geometry form: every stage is the same long loop, which compiles to SIMD.
"""

import numpy as np

from voicebuilder_core.arrays import Array, Indices, Vector
from voicebuilder_core.execution.jit import vector_kernel


def twiddle_factors(size: int) -> Array:
    """(stages, 2, size / 2): real and imaginary parts. `size` is a power of two."""
    stages = np.arange(size.bit_length() - 1)[::-1, None]
    angles = -2 * np.pi / size * (np.arange(size // 2) >> stages << stages)
    return np.stack([np.cos(angles), np.sin(angles)], axis=1).astype(np.float32)


def bit_reversal(size: int) -> Indices:
    """Where `fft` expects each point of its input."""
    positions = np.zeros(1, np.uint32)
    while len(positions) < size:
        positions = np.concatenate([2 * positions, 2 * positions + 1])
    return positions


@vector_kernel
def fft(work: Vector, twiddles: Array) -> Vector:
    """Transform the first half of `work`, and return the half that holds the bins.

    work: (4 * size,). A half is `size` real parts, then `size` imaginary parts. The input is in
    bit-reversed order, and both halves are overwritten.
    """
    # Unsigned offsets into one array: views and signed indices cost more than the arithmetic.
    half, one = np.uint64(twiddles.shape[2]), np.uint64(1)
    size = half + half
    source, target = np.uint64(0), size + size
    for stage in range(len(twiddles)):
        for i in range(half):
            pair, low = source + np.uint64(2 * i), target + np.uint64(i)
            a_real, a_imag = work[pair], work[pair + size]
            b_real, b_imag = work[pair + one], work[pair + size + one]
            cos, sin = twiddles[stage, 0, i], twiddles[stage, 1, i]
            b_real, b_imag = b_real * cos - b_imag * sin, b_real * sin + b_imag * cos
            work[low], work[low + size] = a_real + b_real, a_imag + b_imag
            work[low + half], work[low + half + size] = a_real - b_real, a_imag - b_imag
        source, target = target, source
    return work[source : source + size + size]
