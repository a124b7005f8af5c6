"""Short-time spectra that can be turned back into samples, and the bands that cleaning works in.

Frames last the same time at every sample rate, so bins and bands lie at the same frequencies.
"""

import functools
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft
from scipy.ndimage import uniform_filter1d

from voicebuilder_core.arrays import Array, Frames, Indices, Samples, Vector

SHIFT_SECONDS = 0.008
BIN_HZ = 31.25

_OVERLAP = 4  # frames that cover each sample
# Single bins resolve the harmonics where they are strong: (up to Hz, bins in a band).
_BAND_WIDTHS = ((1250, 1), (3000, 2), (5000, 4), (8000, 8))
_WIDEST_BAND_BINS = 16
_QUIET_FRAMES, _QUIET_PERCENTILE = 7, 4
_DIGITAL_SILENCE = 1e-12


def short_time_spectra(samples: Samples, rate: int) -> Array:
    """(frames, bins), complex. The squares of a frame's bins sum to its mean power."""
    hop = _hop(rate)
    margin = (_OVERLAP - 1) * hop
    padded = np.pad(np.asarray(samples, np.float32), (margin, margin + -len(samples) % hop))
    return fft.rfft(sliding_window_view(padded, _OVERLAP * hop)[::hop] * _window(hop))


def samples_of(spectra: Array, rate: int, length: int) -> Samples:
    """The inverse of `short_time_spectra`."""
    hop = _hop(rate)
    window = _window(hop)
    frames = fft.irfft(spectra) * (window * hop / np.square(window).sum())
    parts = frames.reshape(len(frames), _OVERLAP, hop)
    whole = len(frames) - _OVERLAP + 1
    summed = sum(parts[_OVERLAP - 1 - part :, part][:whole] for part in range(_OVERLAP))
    return np.ravel(summed)[:length]


def inner_frames(values: Array) -> Array:
    """Without the frames that reach past either end of the samples, unless few others are left."""
    return values[_OVERLAP:-_OVERLAP] if len(values) > 4 * _OVERLAP else values


def noise_floor(power: Frames) -> Vector:
    """Each column's power in its quietest moments, not counting padding with digital silence."""
    sounding = power[power.sum(axis=1) > _DIGITAL_SILENCE]
    if not len(sounding):
        return np.zeros(power.shape[1], power.dtype)
    smooth = uniform_filter1d(sounding, _QUIET_FRAMES, axis=0)
    return np.maximum(np.percentile(smooth, _QUIET_PERCENTILE, axis=0), 0)


@dataclass(frozen=True)
class Bands:
    """edges: the first bin of each band, and then the number of bins."""

    edges: Indices

    @property
    def centres_hz(self) -> Vector:
        return BIN_HZ * (self.edges[:-1] + self.edges[1:] - 1) / 2

    def powers(self, spectra: Array) -> Frames:
        """(frames, bands): the mean power of each band's bins."""
        power = np.square(spectra.real) + np.square(spectra.imag)
        widths = np.diff(self.edges).astype(np.float32)
        return np.add.reduceat(power, self.edges[:-1], axis=1) / widths

    def to_bins(self, values: Array) -> Array:
        """A value for each band, spread over the bins in straight lines between the centres."""
        bins_hz = BIN_HZ * np.arange(self.edges[-1])
        place = np.interp(bins_hz, self.centres_hz, np.arange(len(self.edges) - 1))
        lower = np.minimum(place.astype(int), len(self.edges) - 3)
        share = (place - lower).astype(np.float32)
        return values[..., lower] * (1 - share) + values[..., lower + 1] * share


@functools.cache
def bands_at(rate: int) -> Bands:
    bins, edges = _OVERLAP * _hop(rate) // 2 + 1, [0]
    while edges[-1] < bins - 1:
        widths = (width for top_hz, width in _BAND_WIDTHS if edges[-1] * BIN_HZ < top_hz)
        edges.append(edges[-1] + next(widths, _WIDEST_BAND_BINS))
    return Bands(np.array([*edges[:-1], bins]))


def _hop(rate: int) -> int:
    return round(SHIFT_SECONDS * rate)


@functools.cache
def _window(hop: int) -> Vector:
    size = _OVERLAP * hop
    window = np.hanning(size + 1)[:-1]
    return (window * np.sqrt(2 / size / np.square(window).sum())).astype(np.float32)
