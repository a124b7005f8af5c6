"""F0 tracking with DIO and StoneMask, in a range that suits the speaker."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.signal import butter, sosfilt

from voicebuilder_core.acoustics.toolkits import pyworld
from voicebuilder_core.arrays import Mask, Samples, Vector

_SHORTEST_VOICING_FRAMES = 3
_STONEMASK_FLOOR_HZ = 40.0  # it calls anything lower unvoiced
_VOICING_BAND_HZ = 1500.0
_LEAST_CORRELATION = 0.5
_FAINTEST_PERIODIC_DB, _FAINTEST_ROUGH_DB = -36.0, -22.0  # relative to the loud frames
_SILENT_POWER = 1e-9


@dataclass(frozen=True)
class PitchRange:
    floor_hz: float
    ceiling_hz: float


WIDEST_RANGE = PitchRange(45.0, 900.0)


def track_f0(samples: Samples, *, rate: int, hop: int, pitch_range: PitchRange) -> Vector:
    """F0 in Hz, 0 where unvoiced, for frames centred on every `hop`th sample."""
    signal = np.ascontiguousarray(samples, dtype=np.float64)
    rough, times = pyworld.dio(
        signal,
        rate,
        f0_floor=pitch_range.floor_hz,
        f0_ceil=pitch_range.ceiling_hz,
        frame_period=1000 * hop / rate,
    )
    f0 = np.where(rough > _STONEMASK_FLOOR_HZ, pyworld.stonemask(signal, rough, times, rate), rough)
    f0[_is_noise(signal, f0, rate, hop)] = 0
    changes = np.flatnonzero(np.diff(f0 > 0, prepend=False, append=False))
    for start, end in changes.reshape(-1, 2):
        if end - start < _SHORTEST_VOICING_FRAMES:
            f0[start:end] = 0
    return f0


def _is_noise(signal: Samples, f0: Vector, rate: int, hop: int) -> Mask:
    """DIO ignores level, and finds a pitch in hum, and in the rumble under a fricative.

    So a voiced frame must be loud in the band where voicing lies, or else repeat itself there.
    """
    low = sosfilt(butter(4, _VOICING_BAND_HZ, fs=rate, output="sos"), signal)
    lags = np.rint(rate / np.where(f0 > 0, f0, rate)).astype(int)
    margin = 2 * hop + lags.max()
    windows = sliding_window_view(np.pad(low, margin + hop), 4 * hop)
    starts = margin - hop + hop * np.arange(len(f0)) - lags // 2
    earlier, later = windows[starts], windows[starts + lags]
    power = np.sqrt(np.mean(earlier**2, axis=1) * np.mean(later**2, axis=1))
    repeats = np.mean(earlier * later, axis=1) > _LEAST_CORRELATION * power
    least_db = np.where(repeats, _FAINTEST_PERIODIC_DB, _FAINTEST_ROUGH_DB)
    return power < np.maximum(np.percentile(power, 98) * 10 ** (least_db / 10), _SILENT_POWER)


def estimate_pitch_range(tracks: Sequence[Vector]) -> PitchRange:
    """A speaker's range, from tracks made in `WIDEST_RANGE`.

    It hangs on the quartiles, which octave errors and hum barely move. The margins leave room
    for phrase-final falls and for emphasis.
    """
    voiced = np.concatenate([track[track > 0] for track in tracks])
    if len(voiced) == 0:
        return WIDEST_RANGE
    lower, upper = np.percentile(voiced, [25, 75])
    return PitchRange(
        max(WIDEST_RANGE.floor_hz, 5.0 * round(0.6 * lower / 5)),
        min(WIDEST_RANGE.ceiling_hz, 10.0 * round(2.0 * upper / 10)),
    )
