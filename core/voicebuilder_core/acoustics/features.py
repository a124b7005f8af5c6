"""What a frame of speech is made of, for analysis, models and vocoders alike."""

import functools
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from voicebuilder_core.arrays import Frames, Mask, Vector
from voicebuilder_core.storage.records import require

FRAME_SHIFT_MS = 5.0
LOWEST_RATE, HIGHEST_RATE = 8000, 48000
UNVOICED = 0.0  # log F0 of a frame without pitch

# All-pass constants that bring the frequency axis near the mel scale, as HTS uses them.
_ALPHAS = {8000: 0.31, 12000: 0.37, 16000: 0.42, 22050: 0.45, 32000: 0.50, 48000: 0.55}
_INNER_BAND_EDGES_HZ = (1000.0, 2000.0, 4000.0, 6000.0)
_MAPPING_BINS = 512


@dataclass(frozen=True)
class FrameFormat:
    """Frame t is centred on sample `t * hop`."""

    rate: int
    hop: int
    order: int
    alpha: float
    band_edges_hz: tuple[float, ...]

    def __post_init__(self) -> None:
        require(
            LOWEST_RATE <= self.rate <= HIGHEST_RATE,
            f"the sample rate is not {LOWEST_RATE:,} to {HIGHEST_RATE:,} Hz",
        )
        require(
            self.rate // 1000 <= self.hop <= self.rate // 50, "the frame shift is not 1 to 20 ms"
        )
        require(1 <= self.order <= 127, "the mel-cepstrum's order is not 1 to 127")
        require(abs(self.alpha) < 1, "the mel-cepstrum's all-pass constant is not between -1 and 1")
        edges = self.band_edges_hz
        require(len(edges) > 2, "there are fewer than two bands of aperiodicity")
        require(all(a < b for a, b in pairwise(edges)), "the bands' edges do not rise")

    @classmethod
    def for_rate(cls, rate: int, *, order: int = 39) -> "FrameFormat":
        """The hop is a whole number of samples, so at 22,050 Hz the shift is 4.99 ms."""
        alpha = float(np.interp(rate, list(_ALPHAS), list(_ALPHAS.values())))
        inner = (edge * min(1.0, rate / 16000) for edge in _INNER_BAND_EDGES_HZ)
        hop = round(rate * FRAME_SHIFT_MS / 1000)
        return cls(rate, hop, order, round(alpha, 2), (0.0, *inner, rate / 2))

    @property
    def frame_shift_ms(self) -> float:
        return 1000 * self.hop / self.rate

    @property
    def bands(self) -> int:
        return len(self.band_edges_hz) - 1


@dataclass(frozen=True)
class Features:
    """A run of frames.

    mel_cepstrum: (frames, order + 1); log |H(ω)| = Σ c(m) cos(m ω̃), where |H|² is WORLD's envelope.
    log_f0: (frames,), natural log of Hz, or UNVOICED.
    aperiodicity_db: (frames, bands), 20 log10 of WORLD's aperiodicity; 0 is all noise.
    """

    mel_cepstrum: Frames
    log_f0: Vector
    aperiodicity_db: Frames

    def __len__(self) -> int:
        return len(self.log_f0)

    def __getitem__(self, frames: slice) -> "Features":
        return Features(
            self.mel_cepstrum[frames], self.log_f0[frames], self.aperiodicity_db[frames]
        )

    @property
    def voiced(self) -> Mask:
        return self.log_f0 != UNVOICED

    @property
    def f0_hz(self) -> Vector:
        """0 where unvoiced."""
        return np.where(self.voiced, np.exp(self.log_f0), 0.0)


def warped_frequencies(alpha: float, bins: int) -> Vector:
    """ω̃, the all-pass filter's phase, at `bins` frequencies from 0 to π."""
    omega = np.linspace(0, np.pi, bins)
    return omega + 2 * np.arctan2(alpha * np.sin(omega), 1 - alpha * np.cos(omega))


def cepstrum_mapping(own: FrameFormat, wanted: FrameFormat) -> Frames:
    """(own order + 1, wanted order + 1): to the closest log spectrum on the new warped axis.

    Above half of its own rate, a spectrum runs on level.
    """
    if (own.rate, own.alpha) == (wanted.rate, wanted.alpha):
        return np.eye(own.order + 1, wanted.order + 1)
    even = np.linspace(0, np.pi, _MAPPING_BINS)
    linear = warped_frequencies(-wanted.alpha, _MAPPING_BINS) * wanted.rate / own.rate
    source = np.interp(linear, even, warped_frequencies(own.alpha, _MAPPING_BINS))
    spectra = np.cos(np.outer(source, np.arange(own.order + 1)))
    basis = np.cos(np.outer(even, np.arange(wanted.order + 1)))
    return np.linalg.lstsq(basis, spectra)[0].T


def log_amplitude(mel_cepstrum: Frames, frame_format: FrameFormat, *, bins: int) -> Frames:
    """Natural log of |H|, (frames, bins), from 0 Hz to half the rate."""
    quefrencies = np.arange(mel_cepstrum.shape[1])
    return mel_cepstrum @ np.cos(
        np.outer(quefrencies, warped_frequencies(frame_format.alpha, bins))
    )


@functools.cache
def band_interpolation(frame_format: FrameFormat, bins: int) -> Frames:
    """(bands, bins): spreads band values over a spectrum, in straight lines through their centres.

    The outer lines run on to both ends, so clip the result at 0 dB.
    """
    edges = np.array(frame_format.band_edges_hz)
    centres = (edges[:-1] + edges[1:]) / 2
    frequencies = np.linspace(0, frame_format.rate / 2, bins)
    lower = np.clip(np.searchsorted(centres, frequencies) - 1, 0, len(centres) - 2)
    position = (frequencies - centres[lower]) / (centres[lower + 1] - centres[lower])
    weights = np.zeros((len(centres), bins))
    weights[lower, np.arange(bins)] = 1 - position
    weights[lower + 1, np.arange(bins)] = position
    return weights
