"""The source that both vocoders filter: pulses at fractional times, and white noise.

A vocoder works through the `hop` samples from one frame's centre to the next. Voicing changes
half way. Both signals have a power of 1.
"""

import math

import numpy as np

from voicebuilder_core.arrays import Array, Vector
from voicebuilder_core.execution.jit import kernel

PULSE_TAPS = 12
PULSE_LEAD = PULSE_TAPS // 2  # taps before the sample at which a pulse falls due
NO_PULSE = -1.0
NOISE_SEED = 0x2545F491
# An unvoiced frame's short analysis window smears rumble and stray voicing up to about here.
UNVOICED_CUTOFF_HZ = 350.0
NEPERS_PER_DB = math.log(10) / 20
_PULSE_PHASES = 32


def pulse_shapes() -> Array:
    """(phases + 1, PULSE_TAPS): windowed sincs. Row p peaks p / phases before tap PULSE_LEAD."""
    early = np.linspace(0, 1, _PULSE_PHASES + 1)[:, None]
    time = np.arange(PULSE_TAPS) - PULSE_LEAD + early
    shapes = np.sinc(time) * np.cos(np.pi * time / (PULSE_TAPS + 1))
    return (shapes / shapes.sum(axis=1, keepdims=True)).astype(np.float32)


@kernel
def pulse_shape_index(early: float) -> int:
    """The row of `pulse_shapes` for a pulse that falls `early` samples (0 to 1) before a sample."""
    return int(early * _PULSE_PHASES + 0.5)


@kernel
def track_pitch(
    before: float, after: float, phase: Vector, frequency: Vector, early: Vector
) -> None:
    """Place the pulses between two frames, whose F0s are in cycles per sample, 0 if unvoiced.

    phase: (1,), the running part of a cycle. It wraps at each pulse, so it never loses precision.
    frequency: (hop,), receives F0 at each sample.
    early: (hop,), receives how far before each sample a pulse falls, or NO_PULSE.
    """
    hop = len(frequency)
    slope = (after - before) / np.float32(hop)
    cycle = phase[0]
    for i in range(hop):
        if before > 0 and after > 0:
            step = before + slope * np.float32(i)
        else:
            step = np.float32(before if i < hop // 2 else after)
        frequency[i] = step
        early[i] = NO_PULSE
        if step == 0:
            cycle = np.float32(1)  # so that voicing starts with a pulse
            continue
        if cycle >= 1:
            cycle -= np.float32(1)
            early[i] = min(cycle / step, np.float32(1))
        cycle += step
    phase[0] = cycle


@kernel
def draw_noise(seed: Array, noise: Vector) -> None:
    """Fill `noise` from a 32-bit linear congruential generator, whose state is `seed[0]`."""
    state = np.int64(seed[0])
    for i in range(len(noise)):
        state = (state * 1664525 + 1013904223) & 0xFFFFFFFF
        noise[i] = np.float32(state - 2**31) * np.float32(math.sqrt(3) / 2**31)
    seed[0] = state
