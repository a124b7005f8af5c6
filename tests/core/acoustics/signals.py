"""Signals and frames whose pitch, spectrum and level are known."""

import numpy as np

from voicebuilder_core.acoustics.features import UNVOICED, Features


def vowel_amplitude(hz):
    """A smooth spectrum with two broad formants."""
    formants = np.exp(-(((hz - 700) / 500) ** 2)) + 0.7 * np.exp(-(((hz - 2200) / 600) ** 2))
    return 0.02 * np.exp(1.5 * formants - hz / 8000)


def vowel(f0_hz, rate, seconds=0.6):
    """Harmonics under `vowel_amplitude`, as pulses with a power of 1 would give."""
    hz = np.arange(f0_hz, 0.49 * rate, f0_hz)
    time = np.arange(round(seconds * rate)) / rate
    amplitudes = 2 * np.sqrt(f0_hz / rate) * vowel_amplitude(hz)
    return np.cos(2 * np.pi * np.outer(time, hz)) @ amplitudes


def steady_frames(frame_format, count, *, f0_hz, aperiodicity_db=-60.0, cepstrum=(-3.0,)):
    """`f0_hz` of 0 is unvoiced."""
    mel_cepstrum = np.zeros((count, frame_format.order + 1), np.float32)
    mel_cepstrum[:, : len(cepstrum)] = cepstrum
    log_f0 = np.full(count, np.log(f0_hz) if f0_hz else UNVOICED, np.float32)
    bands = np.full((count, frame_format.bands), aperiodicity_db, np.float32)
    return Features(mel_cepstrum, log_f0, bands)


def changing_frames(frame_format, count, *, seed=0):
    """Random spectra and pitch, with runs of voiced and unvoiced frames of every length."""
    random = np.random.default_rng(seed)
    scale = 1 / (1 + np.arange(frame_format.order + 1))
    mel_cepstrum = scale * random.standard_normal((count, len(scale)))
    mel_cepstrum[:, 0] -= 4
    voiced = np.cumsum(random.random(count) < 0.2) % 2 == 0
    log_f0 = np.where(voiced, random.uniform(np.log(30), np.log(1500), count), UNVOICED)
    bands = random.uniform(-60, 0, (count, frame_format.bands))
    return Features(*(x.astype(np.float32) for x in (mel_cepstrum, log_f0, bands)))


def decibels(power):
    return 10 * np.log10(power)
