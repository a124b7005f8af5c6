"""F0 tracking with DIO and StoneMask, in a range that suits the speaker."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from voicebuilder_core.acoustics.toolkits import pyworld
from voicebuilder_core.arrays import Mask, Samples, Vector

_SHORTEST_VOICING_FRAMES = 3
_SILENCE_DB = 45.0  # below the loud frames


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
    f0 = pyworld.stonemask(signal, rough, times, rate)
    f0[_is_silent(signal, hop, len(f0))] = 0
    changes = np.flatnonzero(np.diff(f0 > 0, prepend=False, append=False))
    for start, end in changes.reshape(-1, 2):
        if end - start < _SHORTEST_VOICING_FRAMES:
            f0[start:end] = 0
    return f0


def _is_silent(signal: Samples, hop: int, frames: int) -> Mask:
    """DIO ignores level, and would find a pitch in hum, or now and then in faint noise."""
    energy = np.concatenate([[0], np.cumsum(signal**2)])
    centres = hop * np.arange(frames)
    before, after = (energy[np.clip(centres + 2 * hop * side, 0, len(signal))] for side in (-1, 1))
    return after - before < np.percentile(after - before, 98) * 10 ** (-_SILENCE_DB / 10)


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
