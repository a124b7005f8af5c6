"""How loud, how wide and how clean a recording is."""

from dataclasses import dataclass

import numpy as np
from scipy import fft

from voicebuilder_core.acoustics.loudness import (
    BLOCK_SECONDS,
    active_level_db,
    block_powers,
    decibels,
    stretch_levels_db,
)
from voicebuilder_core.arrays import Frames, Samples, Vector

_BAND_HZ = 125
_LOWEST_CUT_HZ = 3200  # below this, a kilohertz is wide enough for a voice to fade in
_CLIFF_DB = 18.0
_SPECTRA = 64  # frames of a recording that stand for its spectrum


@dataclass(frozen=True)
class SignalMeasures:
    """level_db, floor_db: of active speech and of the quietest stretch, relative to full scale.

    swing_db: from the quietest to the loudest stretch. tonal: nothing but one or two sine waves.
    speech_end: seconds until the last quarter of a second that is nearly as loud as speech.
    """

    level_db: float
    floor_db: float
    swing_db: float
    bandwidth_hz: float
    tonal: bool
    speech_end: float


def measure(samples: Samples, rate: int) -> SignalMeasures:
    """samples: at least a tenth of a second."""
    power = block_powers(samples, rate)
    stretches = stretch_levels_db(power)
    spectra, bin_hz = _loud_spectra(samples, rate)
    level_db = active_level_db(power)
    loud = np.convolve(decibels(power) > level_db - 10, np.ones(12))[: len(power)] > 9
    return SignalMeasures(
        level_db=level_db,
        floor_db=float(stretches.min()),
        swing_db=float(stretches.max() - stretches.min()),
        bandwidth_hz=_bandwidth_hz(spectra.mean(axis=0), bin_hz, rate),
        tonal=_is_tonal(spectra),
        speech_end=BLOCK_SECONDS * float(np.flatnonzero(loud).max(initial=0)),
    )


def clipped_share(channels: Frames) -> float:
    """The share of samples that lie on a flat top, at whatever level it was scaled to."""
    size = np.abs(channels)
    peak = size.max()
    if peak < 0.05:  # the steps of a faint recording are flat too
        return 0.0
    top = size >= 0.999 * peak
    return float((top[2:] & top[1:-1] & top[:-2]).sum(axis=0).max() / len(channels))


def _loud_spectra(samples: Samples, rate: int) -> tuple[Frames, float]:
    """Power spectra of frames spread over the speech, and the width of a bin."""
    size = 1 << int(np.ceil(np.log2(0.03 * rate)))
    frames = samples[: len(samples) // size * size].reshape(-1, size)
    power = np.einsum("fs,fs->f", frames, frames)
    loud = np.flatnonzero(power >= 1e-3 * power.max())
    frames = frames[loud[:: 1 + len(loud) // _SPECTRA]]
    spectra = np.abs(fft.rfft(frames * np.blackman(size).astype(np.float32)))
    return spectra.astype(np.float64) ** 2, rate / size


def _bandwidth_hz(spectrum: Vector, bin_hz: float, rate: int) -> float:
    """The first cliff after which the spectrum stays down.

    A voice, however dark, fades over octaves. Only a filter takes 18 dB within a kilohertz.
    """
    width = max(1, round(_BAND_HZ / bin_hz))
    bands = decibels(spectrum[: len(spectrum) // width * width].reshape(-1, width).mean(axis=1))
    band_hz = width * bin_hz
    highest_above = np.maximum.accumulate(bands[::-1])[::-1]
    span = round(1000 / band_hz)
    if len(bands) <= 2 * span:
        return rate / 2
    # The lower quartile of the kilohertz below, so that a formant's flank is no cliff.
    windows = np.sort(np.lib.stride_tricks.sliding_window_view(bands, span), axis=1)
    plateau = windows[: len(bands) - 2 * span, span // 4]
    for start in np.flatnonzero(plateau - highest_above[2 * span :] >= _CLIFF_DB):
        if (start + span) * band_hz >= _LOWEST_CUT_HZ:
            return float(band_hz * np.argmax(highest_above <= plateau[start] - _CLIFF_DB))
    return rate / 2


def _is_tonal(spectra: Frames) -> bool:
    """Whether most frames are one peak that does not move. A voice has harmonics, and wavers."""
    peaks = spectra.argmax(axis=1)
    near = np.abs(np.arange(spectra.shape[1]) - peaks[:, None]) <= 3
    pure = (spectra * ~near).sum(axis=1) < 1e-3 * spectra.sum(axis=1)
    return bool(pure.mean() > 0.7 and len(set(peaks[pure])) <= 3)
