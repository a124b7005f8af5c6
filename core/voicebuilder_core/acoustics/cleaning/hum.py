"""Mains hum: finding it, and subtracting it without touching the speech at its frequencies."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft
from scipy.ndimage import gaussian_filter1d, uniform_filter1d

from voicebuilder_core.acoustics.loudness import decibels
from voicebuilder_core.arrays import Array, Indices, Samples, Vector

MAINS_HZ = (50.0, 60.0)

_HIGHEST_HZ = 1000.0
_SURVEY_SECONDS = 0.5  # a window that tells the harmonics of 50 Hz from those of 60
_QUIET_PERCENTILE = 25
_STANDS_OUT_DB = 3.0
_CHANCE_DB = 45.0  # over the root of the number of windows: how far noise alone can stand out
_NEIGHBOURS = np.array([-5, -4, -3, 3, 4, 5])  # bins, clear of the window's main lobe
_DRIFTS_HZ = np.linspace(-0.3, 0.3, 61)  # how far a grid and a cheap clock can be out
_PERIODS = 4  # of the hum, in a frame
_STEADY_SECONDS = 1.5
_SURE_SHARE = 0.25
_TINY = 1e-20


@dataclass(frozen=True)
class Hum:
    """harmonics: those that are heard, from 1. level_db: of them all, relative to full scale."""

    hz: float
    harmonics: tuple[int, ...]
    level_db: float


def find_hum(clips: Sequence[Samples], rate: int) -> Hum | None:
    """Hum is what stands out at multiples of the mains frequency even in the quietest moments."""
    size = round(_SURVEY_SECONDS * rate)
    window = np.hanning(size).astype(np.float32)
    bins = round(_HIGHEST_HZ * _SURVEY_SECONDS) + _NEIGHBOURS.max() + 1
    spectra = [
        fft.rfft(sliding_window_view(clip, size)[:: size // 2] * window)[:, :bins]
        for clip in clips
        if len(clip) >= size
    ]
    if not spectra:
        return None
    sine_powers = 2 * np.square(np.abs(np.concatenate(spectra)) / window.sum())
    quiet = np.percentile(sine_powers, _QUIET_PERCENTILE, axis=0)
    found = []
    for hz in MAINS_HZ:
        numbers = np.arange(1, int(_HIGHEST_HZ / hz) + 1)
        lines = np.rint(numbers * hz * _SURVEY_SECONDS).astype(int)
        around = quiet[lines[:, None] + _NEIGHBOURS].mean(axis=1)
        heights_db = decibels(quiet[lines]) - decibels(around)
        if heights_db.max() > _STANDS_OUT_DB + _CHANCE_DB / np.sqrt(len(sine_powers)):
            stands_out = heights_db > _STANDS_OUT_DB
            level_db = float(decibels(quiet[lines[stands_out]].sum()))
            found.append(Hum(hz, tuple(numbers[stands_out].tolist()), level_db))
    return max(found, key=lambda hum: hum.level_db, default=None)


def without_hum(samples: Samples, rate: int, hum: Hum) -> Samples:
    """Each harmonic's strength and phase are measured where speech is faintest, and carried on.

    A notch filter that was as narrow would ring like a room.
    """
    hop = round(rate / hum.hz)
    size = _PERIODS * hop
    if len(samples) < 2 * size:
        return samples
    frames = sliding_window_view(samples, size)[::hop]
    times = (hop * np.arange(len(frames)) + size / 2) / rate
    numbers = np.array(hum.harmonics)
    harmonics_hz = hum.hz * numbers
    window = np.hanning(size + 1)[:-1]
    probes = _turning((np.arange(size) - size / 2) / rate, -harmonics_hz) * window[:, None]
    heard = 2 / window.sum() * (frames @ probes) * _turning(times, -harmonics_hz)
    trust = 1 / (uniform_filter1d(np.square(np.abs(heard)), 2 * _PERIODS, axis=0) + _TINY) ** 2

    drift = _turning(times, _drift_hz(heard, trust, times, numbers) * numbers)
    steady = _local_mean(heard / drift, trust, hum.hz)
    # Where there is no hum the mean is chance, and small beside what it is the mean of.
    power = _local_mean(np.square(np.abs(heard)), trust, hum.hz) + _TINY
    share = np.minimum(np.square(np.abs(steady)) / (_SURE_SHARE * power), 1)
    amplitudes = share * steady * drift * _turning(times, harmonics_hz)
    return samples - _sines(amplitudes, harmonics_hz / rate, hop, len(samples))


def _turning(times: Vector, frequencies: Vector) -> Array:
    """(times, frequencies): points that go round the unit circle."""
    return np.exp(2j * np.pi * np.outer(times, frequencies))


def _local_mean(values: Array, weights: Array, frames_per_second: float) -> Array:
    spread = _STEADY_SECONDS * frames_per_second
    total, weight = (gaussian_filter1d(x, spread, axis=0) for x in (values * weights, weights))
    return total / weight


def _drift_hz(heard: Array, trust: Array, times: Vector, numbers: Indices) -> float:
    """The change of the mains frequency with which the harmonics keep their phases best."""
    fits = np.zeros(len(_DRIFTS_HZ))
    for number, values, weights in zip(numbers, heard.T, trust.T, strict=True):
        coherent = np.abs((values * weights) @ _turning(times, -number * _DRIFTS_HZ))
        fits += (coherent / (np.abs(values) @ weights + _TINY)) ** 4
    return float(_DRIFTS_HZ[fits.argmax()])


def _sines(amplitudes: Array, cycles_per_sample: Vector, hop: int, length: int) -> Samples:
    """amplitudes: complex, (frames, sines), at each frame's centre. The outer frames run on."""
    before, after = _PERIODS // 2, _PERIODS // 2 + 1
    earlier = amplitudes[0] * _turning(hop * np.arange(-before, 0), cycles_per_sample)
    later = amplitudes[-1] * _turning(hop * np.arange(1, after + 1), cycles_per_sample)
    rows = np.concatenate([earlier, amplitudes, later])
    return (rows @ _turning(np.arange(hop), cycles_per_sample).T).real.ravel()[:length]
