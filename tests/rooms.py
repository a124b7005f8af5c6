"""Simulated rooms: a laptop's microphone, a fan, mains hum and bare walls."""

from dataclasses import dataclass

import numpy as np
from scipy import fft
from scipy.signal import fftconvolve

from voicebuilder_core.corpus.checks.signal_measures import measure

_FIRST_REFLECTION_SECONDS = 0.003
_STILL_SECONDS = 0.02  # earlier reflections are the same in each take; later ones vary as one moves
_OCTAVES_HZ = (125, 250, 500, 1000, 2000, 4000, 8000, 16000)
_DECAY_TIMES = (1.1, 1.1, 1.0, 1.0, 0.95, 0.85, 0.7, 0.5)  # of the stated time: air absorbs treble
_HUM_SHARE = 0.2  # of the noise's power
_HUM_HARMONICS = (1.0, 0.6, 0.5, 0.15, 0.25, 0.05, 0.1)


@dataclass(frozen=True)
class Simulated:
    """above_noise_db: of active speech over fan and hum together; None for silence.

    direct_db: of the direct sound over all reflections. Half a metre from the mouth in a room of
    36 m³, Sabine's theory gives 4 dB at 0.35 s and 2 dB at 0.6 s.
    fan_slope_db: of its spectrum, for each octave above 150 Hz.
    """

    above_noise_db: float | None
    reverberation_seconds: float
    direct_db: float = 3.0
    hum_hz: float | None = None
    fan_slope_db: float = -3.0


ROOMS = {
    "mild": Simulated(20, 0.35, 4, hum_hz=50),
    "noisy": Simulated(12, 0.35, 4, hum_hz=60, fan_slope_db=-4.5),
    "echoing": Simulated(20, 0.6, 2),
}


def in_room(samples, rate, room, seed):
    """`samples` as recorded in `room`, as long and as loud as they were. A seed for each take."""
    rng = np.random.default_rng(seed)
    level_db = measure(samples, rate).level_db
    heard = np.asarray(samples, float)
    if room.reverberation_seconds:
        heard = fftconvolve(heard, impulse_response(room, rate, rng))[: len(samples)]
        heard *= 10 ** ((level_db - measure(heard, rate).level_db) / 20)
    if room.above_noise_db is not None:
        gain = 10 ** ((level_db - room.above_noise_db) / 20)
        heard = heard + gain * _background(room, len(samples), rate, rng)
    return heard.astype(np.float32)


def impulse_response(room, rate, rng):
    """The direct sound, and noise that dies away (Polack's model)."""
    times = np.arange(round(1.2 * room.reverberation_seconds * rate)) / rate
    still = np.random.default_rng(0).standard_normal(len(times))
    noise = np.where(times < _STILL_SECONDS, still, rng.standard_normal(len(times)))
    spectrum, hz = fft.rfft(noise), fft.rfftfreq(len(times), 1 / rate)
    tail = np.zeros(len(times))
    for alone, relative in zip(np.eye(len(_OCTAVES_HZ)), _DECAY_TIMES, strict=True):
        band = fft.irfft(spectrum * np.interp(hz, _OCTAVES_HZ, alone), len(times))
        tail += band * 10 ** (-3 * times / (relative * room.reverberation_seconds))
    tail[times < _FIRST_REFLECTION_SECONDS] = 0
    tail *= 10 ** (-room.direct_db / 20) / np.linalg.norm(tail)
    tail[0] = 1
    return tail


def _background(room, length, rate, rng):
    """With a power of 1."""
    hz = fft.rfftfreq(size := fft.next_fast_len(length, real=True), 1 / rate)
    shape = 10 ** (room.fan_slope_db * np.log2(np.maximum(hz, 150) / 150) / 20) * (hz > 40)
    fan = fft.irfft(fft.rfft(rng.standard_normal(size)) * shape, size)[:length]
    fan /= fan.std()
    if room.hum_hz is None:
        return fan
    turns = 2 * np.pi * (room.hum_hz + rng.normal(0, 0.03)) * np.arange(length) / rate
    hum = sum(
        strength * np.sin(number * turns + rng.uniform(0, 2 * np.pi))
        for number, strength in enumerate(_HUM_HARMONICS, 1)
    )
    return np.sqrt(1 - _HUM_SHARE) * fan + np.sqrt(_HUM_SHARE) * hum / hum.std()
