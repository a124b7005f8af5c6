from dataclasses import replace

import numpy as np
import pytest

from tests.core.acoustics.signals import changing_frames
from voicebuilder_core.acoustics.features import (
    UNVOICED,
    Features,
    FrameFormat,
    band_interpolation,
    log_amplitude,
)
from voicebuilder_core.acoustics.toolkits import pysptk

RATES = [8000, 11025, 16000, 22050, 44100, 48000]


@pytest.mark.parametrize("rate", RATES)
def test_every_rate_has_a_format(rate):
    frame_format = FrameFormat.for_rate(rate)
    assert frame_format.frame_shift_ms == pytest.approx(5, abs=0.03)
    assert frame_format.alpha == pytest.approx(pysptk.util.mcepalpha(rate), abs=0.02)
    assert (frame_format.bands, frame_format.band_edges_hz[-1]) == (5, rate / 2)


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"rate": 4000}, "sample rate"),
        ({"hop": 0}, "frame shift"),
        ({"order": 0}, "order"),
        ({"alpha": 1.0}, "all-pass constant"),
        ({"band_edges_hz": (0.0, 9.0, 5.0)}, "edges do not rise"),
    ],
)
def test_a_format_out_of_range_is_refused(change, named):
    with pytest.raises(ValueError, match=named):
        replace(FrameFormat.for_rate(16000), **change)


@pytest.mark.parametrize("rate", RATES)
def test_log_amplitude_matches_mc2sp(rate):
    frame_format = FrameFormat.for_rate(rate)
    mel_cepstrum = changing_frames(frame_format, 3).mel_cepstrum.astype(float)
    expected = np.log(pysptk.mc2sp(mel_cepstrum, frame_format.alpha, 1024)) / 2
    ours = log_amplitude(mel_cepstrum, frame_format, bins=513)
    np.testing.assert_allclose(ours, expected, atol=1e-6)


def test_band_interpolation_passes_through_the_centres_and_runs_on():
    values = np.array([-50.0, -30.0, -12.0, -6.0, -2.0])
    spectrum = values @ band_interpolation(FrameFormat.for_rate(16000), 17)  # 500 Hz apart
    np.testing.assert_allclose(spectrum[[1, 3, 6, 10, 14]], values)
    np.testing.assert_allclose(spectrum[[0, 2, 16]], [-60, -40, 0], atol=1e-9)


def test_a_slice_keeps_pitch_and_voicing():
    features = Features(np.zeros((3, 2)), np.array([5.0, UNVOICED, np.log(99)]), np.zeros((3, 2)))
    assert features[1:].voiced.tolist() == [False, True]
    np.testing.assert_allclose(features[1:].f0_hz, [0, 99])
