"""Reverberation: measured wherever the speaker stops short, and foretold from that measure."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.ndimage import uniform_filter
from scipy.signal import lfilter

from voicebuilder_core.acoustics.cleaning.spectra import (
    BIN_HZ,
    SHIFT_SECONDS,
    inner_frames,
    noise_floor,
    short_time_spectra,
)
from voicebuilder_core.acoustics.loudness import decibels
from voicebuilder_core.arrays import Frames, Samples

_EDGES_HZ = np.array([250, 625, 1125, 1750, 2750, 3750])
_FOLLOWED_FRAMES = 26
_ABOVE_NOISE = 60.0  # in power: a fall that starts lower is lost in the noise at once
_NEAR_THE_TOP = 0.1  # of a band's loud frames
_SHARPEST_PERCENT = 4
_FEWEST_FALLS = 100
# Before these frames the window still holds the speech itself, and later the next sound begins.
_TAIL = np.arange(6, 15)
_LATE_FRAMES = 5  # sooner than this, an echo is heard as part of the sound
_LEAST_KEPT = 0.03  # of the power, so that a steady vowel is never taken for its own echo
_TINY = 1e-14


@dataclass(frozen=True)
class Echo:
    """level_db: what is left of a sound 80 ms after it stops. In a studio, -25 dB or less.

    seconds: the time in which it would fall by 60 dB. It means little when the level is that low.
    """

    level_db: float
    seconds: float


def measure_echo(clips: Sequence[Samples], rate: int) -> Echo | None:
    """None if too little of the speech stands clear of the noise."""
    falls = np.concatenate([np.zeros((0, _FOLLOWED_FRAMES)), *(_falls(c, rate) for c in clips)])
    if len(falls) < _FEWEST_FALLS:
        return None
    remaining = falls[:, _TAIL[0] :].mean(axis=1)
    sharpest = falls[remaining <= np.percentile(remaining, _SHARPEST_PERCENT)]
    tail_db = decibels(np.maximum(np.median(sharpest[:, _TAIL], axis=0), 1e-5))
    db_per_second = np.polyfit(SHIFT_SECONDS * _TAIL, tail_db, 1)[0]
    # Rounded, so that a few more recordings seldom change how the others are cleaned.
    seconds = round(float(60 / max(-db_per_second, 20)) * 20) / 20
    return Echo(float(round(tail_db.mean())), seconds)


def share_without_echo(power: Frames, echo: Echo) -> Frames:
    """(frames, bands): how much of `power` is more than the echo of the frames before it.

    The echo is taken to die away exponentially.
    """
    kept = 10 ** (-6 * SHIFT_SECONDS / echo.seconds)
    first = 10 ** (echo.level_db / 10) / kept ** (_TAIL.mean() - _LATE_FRAMES)
    late = lfilter([0] * _LATE_FRAMES + [first * (1 - kept)], [1, -kept], power, axis=0)
    share = 1 - uniform_filter(late, (1, 3)) / (uniform_filter(power, (3, 3)) + _TINY)
    return np.clip(share, _LEAST_KEPT, 1)


def _falls(clip: Samples, rate: int) -> Frames:
    """The power above the noise after each loud frame of each band, as a share of that frame's."""
    bins = np.square(np.abs(inner_frames(short_time_spectra(clip, rate))))
    if len(bins) < _FOLLOWED_FRAMES:
        return np.zeros((0, _FOLLOWED_FRAMES))
    power = np.add.reduceat(bins, (_EDGES_HZ / BIN_HZ).astype(int), axis=1)[:, :-1]
    noise = noise_floor(power)
    runs = sliding_window_view(power - noise, _FOLLOWED_FRAMES, axis=0)
    least = np.maximum(_ABOVE_NOISE * noise, _NEAR_THE_TOP * np.percentile(power, 95, axis=0))
    loud = runs[runs[..., 0] > least]
    return loud / loud[:, :1]
