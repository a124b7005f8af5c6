import numpy as np

from voicebuilder_core.acoustics.features import FrameFormat
from voicebuilder_core.evaluation.views.spectra import Spectra


def test_a_spectrogram_has_a_tone_at_its_time_and_frequency():
    time = np.arange(16000) / 16000
    samples = np.sin(2 * np.pi * 2000 * time) * np.exp(-(((time - 0.3) / 0.01) ** 2))
    decibels = Spectra.of_samples(samples, FrameFormat.for_rate(16000)).decibels
    assert decibels.shape == (200, 257)
    assert np.unravel_index(decibels.argmax(), decibels.shape) == (60, 64)
