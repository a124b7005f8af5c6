"""The mel log spectrum approximation filter (Imai 1983), in float32 and free of allocation.

H(z) = exp b(0) · exp F1(z) · exp F2(z), where F1 holds b(1) and F2 the rest. Each exponential is
a Padé approximant: a chain of PADE_ORDER copies of F, fed back and forward.
"""

from typing import Any, TypeAlias

import numpy as np

from voicebuilder_core.arrays import Array, Samples, Vector
from voicebuilder_core.execution.jit import kernel

PADE_ORDER = 5
# The modified Padé coefficients that SPTK and hts_engine use, from the first power up.
_PADE = np.array([0.4999391, 0.1107098, 0.01369984, 0.0009564853, 0.00003041721], np.float32)
_LARGEST_EXPONENT = 7.0  # the approximant has a pole where |F| is 7.65
_RUNAWAY = 1e3  # 60 dB over full scale

_Links: TypeAlias = tuple[Any, ...]  # a float32 for each link, held in registers
_ZEROS: _Links = (np.float32(0),) * PADE_ORDER


def filter_memory(order: int) -> Array:
    """(order + 3, PADE_ORDER), a column for each link of the chains.

    Row 0 holds F2's inputs and row m its tap m. The last two rows are the same for F1.
    """
    return np.zeros((order + 3, PADE_ORDER), np.float32)


def exponent_basis(order: int, alpha: float) -> Array:
    """(2, points, order + 1): real and imaginary parts of what each b(m) adds to F2(ω)."""
    warped = np.linspace(0, np.pi, 2 * order + 1)[:, None]
    taps = np.arange(order + 1)
    basis = (taps >= 2) * np.exp(-1j * warped * (taps - 1)) * (np.exp(-1j * warped) + alpha)
    return np.stack([basis.real, basis.imag]).astype(np.float32)


@kernel
def filter_coefficients(mel_cepstrum: Vector, alpha: np.float32, b: Vector) -> None:
    """b(m) = c(m) - α b(m + 1)."""
    following = np.float32(0)
    for m in range(len(b) - 1, -1, -1):
        following = b[m] = mel_cepstrum[m] - alpha * following


@kernel
def keep_stable(b: Vector, alpha: np.float32, basis: Array) -> None:
    """Flatten a spectrum whose range is too wide for the approximant, by as little as will do."""
    largest = np.float32(_LARGEST_EXPONENT)
    steepest = largest / (np.float32(1) + abs(alpha))
    excess = b[1] - min(max(b[1], -steepest), steepest)
    b[1] -= excess
    b[0] += alpha * excess  # c(0), the mean level, stays
    peak = np.float32(0)
    for point in range(basis.shape[1]):
        real = imag = np.float32(0)
        for m in range(2, len(b)):
            real += b[m] * basis[0, point, m]
            imag += b[m] * basis[1, point, m]
        peak = max(peak, real * real + imag * imag)
    if peak > largest * largest:
        shrink = largest / np.sqrt(peak)
        for m in range(2, len(b)):
            b[m] *= shrink


@kernel
def filter_samples(
    samples: Samples, before: Vector, after: Vector, alpha: np.float32, memory: Array
) -> None:
    """Filter in place, while the coefficients move in a straight line from `before` to `after`."""
    first = len(before)  # F1's first row
    step = np.float32(1) / np.float32(len(samples))
    gain, growth = np.exp(before[0]), np.exp((after[0] - before[0]) * step)
    scale = np.float32(1) - alpha * alpha
    for i in range(len(samples)):
        position = np.float32(i) * step
        b = before[1] + position * (after[1] - before[1])
        for link in range(PADE_ORDER):
            memory[first + 1, link] = scale * memory[first, link] + alpha * memory[first + 1, link]
        taps = _row(memory, first + 1)
        x, inputs = _close_loop(samples[i] * gain, _add_scaled(_ZEROS, b, taps))
        _set_row(memory, first, inputs)

        # A link takes what the link before gave a sample ago, so the five run side by side.
        old = _row(memory, 1)
        taps = _add_scaled(_add_scaled(_ZEROS, scale, _row(memory, 0)), alpha, old)
        _set_row(memory, 1, taps)
        outputs = _ZEROS
        for m in range(2, first):
            held = _row(memory, m)
            taps = _add_scaled(_add_scaled(old, alpha, held), -alpha, taps)  # the all-pass section
            _set_row(memory, m, taps)
            outputs = _add_scaled(outputs, before[m] + position * (after[m] - before[m]), taps)
            old = held
        x, inputs = _close_loop(x, outputs)
        _set_row(memory, 0, inputs)

        if not abs(x) < _RUNAWAY:
            memory[:] = 0
            x = np.float32(0)
        samples[i] = x
        gain *= growth


@kernel
def _close_loop(x: Any, y: _Links) -> tuple[Any, _Links]:
    """From the input and the links' outputs: the approximant's output, and the links' inputs."""
    odd = _PADE[0] * y[0] + _PADE[2] * y[2] + _PADE[4] * y[4]
    even = _PADE[1] * y[1] + _PADE[3] * y[3]
    fed_back = x + odd - even
    return fed_back + odd + even, (fed_back, y[0], y[1], y[2], y[3])


@kernel
def _add_scaled(x: _Links, a: Any, y: _Links) -> _Links:
    return x[0] + a * y[0], x[1] + a * y[1], x[2] + a * y[2], x[3] + a * y[3], x[4] + a * y[4]


@kernel
def _row(memory: Array, m: int) -> _Links:
    return memory[m, 0], memory[m, 1], memory[m, 2], memory[m, 3], memory[m, 4]


@kernel
def _set_row(memory: Array, m: int, values: _Links) -> None:
    memory[m, 0], memory[m, 1], memory[m, 2], memory[m, 3], memory[m, 4] = values
