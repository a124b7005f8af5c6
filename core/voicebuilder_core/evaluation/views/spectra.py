"""Pictures of sound: its level at each time and frequency."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from voicebuilder_core.acoustics.features import FrameFormat, log_amplitude
from voicebuilder_core.arrays import Frames, Samples

_WINDOW_SECONDS = 0.012
_BINS = 257


@dataclass(frozen=True)
class Spectra:
    """decibels: (frames, bins), from 0 Hz to half the rate."""

    decibels: Frames
    frame_format: FrameFormat

    @classmethod
    def of_samples(cls, samples: Samples, frame_format: FrameFormat) -> "Spectra":
        size = round(_WINDOW_SECONDS * frame_format.rate)
        emphasised = np.append(samples[:1], samples[1:] - 0.97 * samples[:-1])
        frames = sliding_window_view(np.pad(emphasised, (size // 2, size)), size)
        frames = frames[: len(samples) : frame_format.hop] * np.hanning(size)
        amplitudes = np.abs(np.fft.rfft(frames, max(size, 2 * (_BINS - 1))))
        return cls(20 * np.log10(amplitudes + 1e-7), frame_format)

    @classmethod
    def of_mel_cepstrum(cls, mel_cepstrum: Frames, frame_format: FrameFormat) -> "Spectra":
        nepers = log_amplitude(mel_cepstrum, frame_format, bins=_BINS)
        return cls(20 / np.log(10) * nepers, frame_format)

    @property
    def top_db(self) -> float:
        """The level to draw brightest. A single click must not darken all the rest."""
        return float(np.percentile(self.decibels[::4], 99.9))

    @property
    def seconds(self) -> float:
        return len(self.decibels) * self.frame_format.frame_shift_ms / 1000
