"""A float32 FFT that kernels can call, whose result never depends on what else is in a batch.

It is Pease's constant-geometry form: every stage is the same long loop, which compiles to SIMD.
"""

import numpy as np

from voicebuilder_core.arrays import Array, Indices
from voicebuilder_core.jit import vector_kernel


def twiddle_factors(size: int) -> Array:
    """(stages, 2, size / 2): real and imaginary parts. `size` is a power of two."""
    stages = np.arange(size.bit_length() - 1)[:, None]
    angles = -2 * np.pi / size * (np.arange(size // 2) >> stages << stages)
    return np.stack([np.cos(angles), np.sin(angles)], axis=1).astype(np.float32)


def bit_reversal(size: int) -> Indices:
    """Where `fft` leaves each bin."""
    bits = size.bit_length() - 1
    index = np.arange(size)
    return np.sum(
        [(index >> b & 1) << (bits - 1 - b) for b in range(bits)], axis=0, dtype=np.uint32
    )


@vector_kernel
def fft(work: Array, twiddles: Array) -> Array:
    """Transform `work[0]`, and return the half of `work` that holds the bins, bit-reversed.

    work: (2, 2, size), two buffers of real and imaginary parts. Both are overwritten.
    """
    half = twiddles.shape[2]
    for stage in range(len(twiddles)):
        source, target = stage & 1, ~stage & 1
        upper_real, upper_imag = work[source, 0, half:], work[source, 1, half:]
        for i in range(half):
            a_real, a_imag = work[source, 0, i], work[source, 1, i]
            b_real, b_imag = upper_real[i], upper_imag[i]
            cos, sin = twiddles[stage, 0, i], twiddles[stage, 1, i]
            work[target, 0, 2 * i] = a_real + b_real
            work[target, 0, 2 * i + 1] = (a_real - b_real) * cos - (a_imag - b_imag) * sin
            work[target, 1, 2 * i] = a_imag + b_imag
            work[target, 1, 2 * i + 1] = (a_real - b_real) * sin + (a_imag - b_imag) * cos
    return work[len(twiddles) & 1]
