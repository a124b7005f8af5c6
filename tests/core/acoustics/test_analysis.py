import numpy as np
import pytest

from tests.core.acoustics.signals import vowel, vowel_amplitude
from voicebuilder_core.acoustics.analysis import analyse
from voicebuilder_core.acoustics.features import FrameFormat, log_amplitude
from voicebuilder_core.acoustics.pitch import WIDEST_RANGE, PitchRange
from voicebuilder_core.acoustics.toolkits import pysptk, pyworld

RATES = [8000, 16000, 22050, 48000]
SPEAKER_RANGE = PitchRange(100, 400)
MIDDLE = slice(30, 90)


def is_finite(features):
    return all(np.isfinite(array).all() for array in vars(features).values())


@pytest.mark.parametrize("rate", RATES)
def test_the_mel_cepstrum_matches_sp2mc(rate):
    frame_format = FrameFormat.for_rate(rate)
    samples = vowel(150, rate) + 0.01 * np.random.default_rng(1).standard_normal(round(0.6 * rate))
    features = analyse(samples, frame_format, pitch_range=SPEAKER_RANGE)
    times = np.arange(len(features)) * frame_format.hop / rate
    envelope = pyworld.cheaptrick(samples, features.f0_hz.astype(float), times, rate)
    expected = pysptk.sp2mc(envelope[MIDDLE], frame_format.order, frame_format.alpha)
    np.testing.assert_allclose(features.mel_cepstrum[MIDDLE], expected, atol=0.03)  # less rumble


@pytest.mark.parametrize("rate", [8000, 16000, 22050])
@pytest.mark.parametrize("f0_hz", [60, 500])
def test_a_bass_and_a_child_give_their_pitch_and_envelope(rate, f0_hz):
    frame_format = FrameFormat.for_rate(rate)
    features = analyse(vowel(f0_hz, rate), frame_format, pitch_range=WIDEST_RANGE)[MIDDLE]
    np.testing.assert_allclose(features.f0_hz, f0_hz, rtol=0.01)
    hz = np.linspace(0, rate / 2, 257)
    error = log_amplitude(features.mel_cepstrum, frame_format, bins=257) - np.log(
        vowel_amplitude(hz)
    )
    error_db = 8.686 * np.abs(error[:, (hz > f0_hz) & (hz < 0.4 * rate)])
    assert error_db.mean() < 1
    assert error_db.max() < 3
    assert features.aperiodicity_db[:, 0].max() < -30


def test_noise_in_a_band_raises_its_aperiodicity():
    frame_format, samples = FrameFormat.for_rate(16000), vowel(150, 16000)
    spectrum = np.fft.rfft(np.random.default_rng(0).standard_normal(len(samples)))
    hiss = 0.03 * np.fft.irfft(spectrum * (np.fft.rfftfreq(len(samples), 1 / 16000) > 1500))
    clean, breathy = (
        analyse(x, frame_format, pitch_range=WIDEST_RANGE).aperiodicity_db[MIDDLE, 2].mean()
        for x in (samples, samples + hiss)
    )
    assert clean + 10 < breathy <= 0


@pytest.mark.parametrize("rate", RATES)
def test_digital_silence_is_finite_quiet_and_unvoiced(rate):
    features = analyse(np.zeros(rate), FrameFormat.for_rate(rate), pitch_range=SPEAKER_RANGE)
    assert is_finite(features)
    assert features.mel_cepstrum[:, 0].max() < np.log(1e-4)
    assert not features.voiced.any()


@pytest.mark.parametrize("rate", RATES)
@pytest.mark.parametrize("hops", [0.5, 7, 29, 40.5])
def test_frames_cover_the_samples(rate, hops):
    frame_format = FrameFormat.for_rate(rate)
    samples = vowel(200, rate)[: int(hops * frame_format.hop)].astype(np.float32)
    features = analyse(samples, frame_format, pitch_range=SPEAKER_RANGE)
    assert len(samples) <= len(features) * frame_format.hop <= len(samples) + frame_format.hop
    assert is_finite(features)


def test_frames_stay_in_step_where_the_shift_is_not_five_milliseconds():
    frame_format = FrameFormat.for_rate(22050)
    samples = np.zeros(620 * frame_format.hop)
    samples[600 * frame_format.hop] = 0.5
    features = analyse(samples, frame_format, pitch_range=SPEAKER_RANGE)
    assert features.mel_cepstrum[:, 0].argmax() == 600
