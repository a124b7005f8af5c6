"""Band aperiodicities to and from the filters of HTS's third stream.

In a voiced frame hts_engine passes its pulses through the filter H, and its noise through 1 - H.
"""

import numpy as np

from voicebuilder_core.acoustics.excitation import NEPERS_PER_DB
from voicebuilder_core.acoustics.features import FrameFormat, band_interpolation
from voicebuilder_core.arrays import Array, Frames

LEAST_APERIODICITY_DB = -50.0

_BINS = 257


def band_aperiodicities(taps: Frames, frame_format: FrameFormat) -> Frames:
    """(filters, taps) to (filters, bands): the noise's share of each band, in dB."""
    phases = np.outer(np.arange(taps.shape[1]) - taps.shape[1] // 2, np.linspace(0, np.pi, _BINS))
    response = taps @ np.exp(-1j * phases)
    pulses, noise = np.abs(response) ** 2, np.abs(1 - response) ** 2
    share_db = 10 * np.log10(noise / (pulses + noise) + 1e-12)
    weights = np.maximum(band_interpolation(frame_format, _BINS), 0)
    weights /= np.maximum(weights.sum(axis=1, keepdims=True), 1e-9)
    return np.maximum(share_db, LEAST_APERIODICITY_DB) @ weights.T


def filter_taps(aperiodicity_db: Frames, frame_format: FrameFormat, *, reach: int) -> Array:
    """(filters, bands) to (filters, 2 * reach + 1), for the same ratio of noise to pulses."""
    spread_db = np.minimum(aperiodicity_db @ band_interpolation(frame_format, _BINS), 0)
    noise = np.exp(NEPERS_PER_DB * spread_db)
    pulses = np.sqrt(1 - noise**2)
    time = np.arange(-reach, reach + 1)
    window = np.cos(np.pi * time / (2 * reach + 2)) ** 2
    return np.fft.irfft(pulses / (pulses + noise))[:, time] * window
