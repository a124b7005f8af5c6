"""How loud speech is, and the background behind it, in dB relative to full scale."""

import numpy as np

from voicebuilder_core.arrays import Array, Samples, Vector

BLOCK_SECONDS = 0.02

_HANGOVER_BLOCKS = 10
_ACTIVITY_MARGIN_DB = 15.9
_TINY = 1e-14


def decibels(power: Array) -> Array:
    return 10 * np.log10(power + _TINY)


def block_powers(samples: Samples, rate: int) -> Vector:
    size = round(BLOCK_SECONDS * rate)
    blocks = samples[: len(samples) // size * size].reshape(-1, size)
    return np.einsum("bs,bs->b", blocks, blocks, dtype=np.float64) / size


def active_level_db(power: Vector) -> float:
    """Mean power while speech is active, with the margin and hangover of ITU-T P.56 method B.

    power: of each block.
    """
    level = power.mean()
    for _ in range(3):  # by then it moves by hundredths of a decibel
        loud = power >= level * 10 ** (-_ACTIVITY_MARGIN_DB / 10)
        active = np.convolve(loud, np.ones(_HANGOVER_BLOCKS + 1))[: len(power)] > 0
        level = power[active].mean()
    return float(decibels(level))


def stretch_levels_db(power: Vector) -> Vector:
    """Of each run of three blocks. The least is taken for the background."""
    return decibels(np.convolve(power, np.ones(3) / 3, "valid"))
