"""One mark in each pitch period, always at the same phase, and evenly spaced marks elsewhere."""

import numpy as np

from voicebuilder_core.arrays import Array, Indices, Samples, Vector

_LONGEST_PERIOD_SECONDS = 0.03
_SMOOTHING_PERIODS = 2  # twice over
_STEPS_PER_PERIOD = 4
_SHORTEST_GAP, _LONGEST_GAP = 0.6, 1.5  # in periods


def longest_gap(rate: int) -> int:
    return round(_LONGEST_GAP * _LONGEST_PERIOD_SECONDS * rate)


def mark_gaps(samples: Samples, f0_hz: Vector, *, rate: int, hop: int) -> Indices:
    """Samples from each mark to the next. The first is at 0, and they add up to all the samples."""
    frames = np.minimum((np.arange(len(samples)) + hop // 2) // hop, len(f0_hz) - 1)
    voiced = f0_hz[frames] > 0
    periods = np.where(f0_hz > 0, rate / np.maximum(f0_hz, 1 / _LONGEST_PERIOD_SECONDS), hop)
    marks = [0]
    pulses = _pulses(samples, f0_hz, voiced, rate, hop) if voiced.any() else np.zeros(0, int)
    for mark in pulses[voiced[pulses]].tolist():
        if min(mark - marks[-1], len(samples) - mark) >= _SHORTEST_GAP * periods[frames[mark]]:
            marks.append(mark)
    # A gap of several periods, as in unvoiced speech, is split evenly.
    gaps = []
    for mark, gap in zip(marks, np.diff([*marks, len(samples)]).tolist(), strict=True):
        period = periods[frames[mark + gap // 2]]
        parts = round(gap / period) if gap > _LONGEST_GAP * period else 1
        gaps += [gap * (part + 1) // parts - gap * part // parts for part in range(parts)]
    return np.array(gaps, np.int16)


def _pulses(samples: Samples, f0_hz: Vector, voiced: Array, rate: int, hop: int) -> Indices:
    """Where the fundamental has the phase at which the upper harmonics are mostly excited."""
    times = np.arange(len(samples))
    heard = np.flatnonzero(f0_hz)
    # The periods that F0 predicts up to each sample. The fundamental's own phase corrects them.
    cycles = np.cumsum(np.interp(times, heard * hop, f0_hz[heard])) / rate
    # Averages over whole periods cancel every harmonic but the one that was shifted to 0 Hz.
    grid = np.arange(0, cycles[-1], 1 / _STEPS_PER_PERIOD)
    shifted = np.cumsum(samples * np.exp(-2j * np.pi * cycles))
    steps = np.gradient(np.interp(grid, cycles, shifted)) if len(grid) > 1 else np.ones(1)
    box = np.ones(_SMOOTHING_PERIODS * _STEPS_PER_PERIOD)
    smooth = np.convolve(steps, np.convolve(box, box))[len(box) - 1 :][: len(grid)]
    phase = cycles + np.interp(cycles, grid, np.unwrap(np.angle(smooth))) / (2 * np.pi)
    # The second difference is large where the upper harmonics are excited. That becomes phase 0.
    sharp = np.diff(samples, 2, prepend=0, append=0) ** 2 * voiced
    phase -= np.angle(sharp @ np.exp(2j * np.pi * phase)) / (2 * np.pi)
    return np.flatnonzero(np.diff(np.floor(np.maximum.accumulate(phase))))
