"""Rooms, noises and microphones drawn at random, for `train_cleaner.py`."""

import numpy as np
from scipy import fft
from scipy.ndimage import gaussian_filter1d
from scipy.signal import fftconvolve

from voicebuilder_core.acoustics.cleaning.spectra import BIN_HZ, short_time_spectra
from voicebuilder_core.acoustics.loudness import active_level_db, block_powers, decibels
from voicebuilder_core.arrays import Samples, Vector

RATE = 16000

_KNOTS_HZ = np.geomspace(60, RATE / 2, 9)
_FILTERED_SHARE = 0.8  # of recordings at this rate, which lack the last few hundred hertz
_FULL_UP_TO_HZ = 6800
_DRY_SHARE, _QUIET_SHARE, _NARROW_SHARE = 0.17, 0.12, 0.02


def with_full_treble(samples: Samples, speed: float, rng: np.random.Generator) -> Samples:
    """Dull corpora and slower speeds would teach that there is nothing under noise above 6 kHz.

    So the treble is raised to a usual slope, and what is missing is mirrored from below.
    """
    hz, spectrum = fft.rfftfreq(len(samples), 1 / RATE), fft.rfft(samples)
    top = int(np.searchsorted(hz, min(speed * _FULL_UP_TO_HZ, RATE / 2)))
    spectrum[top:] = np.conj(spectrum[top - 1 :: -1][: len(spectrum) - top])
    power = np.square(np.abs(short_time_spectra(fft.irfft(spectrum, len(samples)), RATE)))
    low = power[:, : round(1000 / BIN_HZ)].sum(axis=1)
    vowels_db = gaussian_filter1d(decibels(power[low >= np.percentile(low, 70)]).mean(axis=0), 5)
    bins_hz = BIN_HZ * np.arange(len(vowels_db))
    usual_db = np.interp(4500, bins_hz, vowels_db) - rng.uniform(2, 10) * (bins_hz - 4500) / 1000
    raised_db = np.clip(usual_db - vowels_db, 0, 35) * (bins_hz > 4500)
    return fft.irfft(spectrum * 10 ** (np.interp(hz, bins_hz, raised_db) / 20), len(samples))


def coloured(samples: Samples, rng: np.random.Generator) -> Samples:
    """As through another microphone, now and then a telephone's."""
    hz = fft.rfftfreq(len(samples), 1 / RATE)
    shape = _shape(hz, slope_db=rng.normal(0, 1.2), ripple_db=2.5, rng=rng)
    if rng.random() < _FILTERED_SHARE:
        shape *= np.clip((rng.uniform(7300, 7900) - hz) / 400, 0, 1) ** 2
    if rng.random() < _NARROW_SHARE:
        shape *= hz < rng.uniform(3400, 6000)
    return fft.irfft(fft.rfft(samples) * shape.astype(np.float32), len(samples))


def in_random_room(dry: Samples, rng: np.random.Generator) -> tuple[Samples, Samples]:
    """What a microphone hears, and the dry sound at the loudness that the room gives it."""
    heard = dry
    if rng.random() > _DRY_SHARE:
        heard = fftconvolve(dry, _impulse_response(rng))[: len(dry)]
    above_noise_db = rng.uniform(35, 60) if rng.random() < _QUIET_SHARE else rng.uniform(7, 32)
    noise_db = active_level_db(block_powers(heard, RATE)) - above_noise_db
    return heard + 10 ** (noise_db / 20) * _noise(len(dry), rng), dry


def _impulse_response(rng: np.random.Generator) -> Vector:
    """With an energy of 1: the direct sound, single reflections, and a tail that thickens."""
    seconds = np.exp(rng.uniform(np.log(0.18), np.log(0.85)))
    size = fft.next_fast_len(round(1.1 * seconds * RATE), real=True)
    times, hz = np.arange(size) / RATE, fft.rfftfreq(size, 1 / RATE)
    density = np.minimum((times / rng.uniform(0.001, 0.06)) ** 2 + 0.01, 1)
    density[times < rng.uniform(0.0005, 0.008)] = 1e-9
    reflections = rng.standard_normal(size) * (rng.random(size) < density) / np.sqrt(density)
    spectrum, tail = fft.rfft(reflections), np.zeros(size)
    relative = np.exp([rng.normal(0.05, 0.15), 0, rng.normal(-0.2, 0.2)])
    for alone, factor in zip(np.eye(3), relative, strict=True):
        band = fft.irfft(spectrum * np.interp(hz, (200, 1200, 7000), alone), size)
        tail += band * 10 ** (-3 * times / (factor * seconds))
    tail *= 10 ** (-np.clip(rng.normal(3, 5), -7, 16) / 20) / np.linalg.norm(tail)
    tail[0] = 1
    return (tail / np.linalg.norm(tail)).astype(np.float32)


def _noise(length: int, rng: np.random.Generator) -> Samples:
    """With a power of 1: hiss or rumble, which may whine and waver."""
    hz = fft.rfftfreq(length, 1 / RATE)
    shape = _shape(hz, slope_db=rng.uniform(-7, 1), ripple_db=rng.uniform(0, 4), rng=rng)
    spectrum = shape * (rng.standard_normal(len(hz)) + 1j * rng.standard_normal(len(hz)))
    if rng.random() < 0.3:
        lines = np.searchsorted(hz, rng.choice([50, 60, rng.uniform(80, 900)]) * np.arange(1, 8))
        spectrum[lines] *= 10 ** (rng.uniform(0, 30, len(lines)) / 20)
    noise = fft.irfft(spectrum, length)
    turns = 2 * np.pi * (rng.uniform(0.2, 4) * np.arange(length) / RATE + rng.random())
    noise *= 1 + rng.choice([0, 0, 0.1, 0.2]) * np.sin(turns)
    return (noise / noise.std()).astype(np.float32)


def _shape(hz: Vector, *, slope_db: float, ripple_db: float, rng: np.random.Generator) -> Vector:
    """slope_db: for each octave."""
    knots_db = slope_db * np.log2(np.maximum(_KNOTS_HZ, 150) / 1000)
    knots_db += rng.normal(0, ripple_db, len(_KNOTS_HZ))
    return 10 ** (np.interp(np.log(hz + 1), np.log(_KNOTS_HZ), knots_db) / 20)
