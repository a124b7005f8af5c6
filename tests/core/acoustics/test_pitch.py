import numpy as np
import pytest
from scipy.signal import butter, sosfilt

from tests.core.acoustics.signals import vowel
from voicebuilder_core.acoustics.pitch import (
    WIDEST_RANGE,
    PitchRange,
    estimate_pitch_range,
    track_f0,
)


def track(samples, pitch_range=WIDEST_RANGE):
    return track_f0(samples, rate=16000, hop=80, pitch_range=pitch_range)


def test_a_glide_is_followed_in_time():
    f0 = 100 * 2 ** (np.arange(16000) / 16000)
    phase = 2 * np.pi * np.cumsum(f0) / 16000
    samples = sum(0.1 / k * np.sin(k * phase) for k in range(1, 20))
    np.testing.assert_allclose(track(samples)[20:180], f0[::80][20:180], rtol=0.005)


def test_voicing_starts_and_stops_with_the_vowel():
    samples = np.pad(vowel(200, 16000), 4000)
    samples += 1e-4 * np.random.default_rng(0).standard_normal(len(samples))
    voiced = np.flatnonzero(track(samples, PitchRange(100, 400)))
    assert voiced[[0, -1]] == pytest.approx([50, 170], abs=4)


def test_faint_noise_beside_speech_is_unvoiced_in_the_widest_range():
    noise = 1e-5 * np.random.default_rng(0).standard_normal(48000)
    assert not track(np.concatenate([noise, vowel(200, 16000)]))[:590].any()


@pytest.mark.parametrize("f0_hz", [60, 200, 500])
def test_the_estimated_range_holds_the_speaker(f0_hz):
    samples = vowel(f0_hz, 16000)
    pitch_range = estimate_pitch_range([track(samples)])
    assert 0.5 * f0_hz < pitch_range.floor_hz < 0.8 * f0_hz
    assert 1.5 * f0_hz < pitch_range.ceiling_hz < 2.5 * f0_hz
    np.testing.assert_allclose(track(samples, pitch_range)[30:90], f0_hz, rtol=0.01)


def test_octave_errors_and_hum_do_not_move_the_range():
    speech = np.full(100, 200.0)
    errors = np.repeat([50.0, 400.0, 0.0], 15)
    assert estimate_pitch_range([speech, errors]) == estimate_pitch_range([speech])


def test_no_voicing_gives_the_widest_range():
    assert estimate_pitch_range([np.zeros(10)]) == WIDEST_RANGE


def test_rumble_under_a_fricative_is_not_voiced():
    rate, rng = 16000, np.random.default_rng(0)
    voiced = vowel(180, rate)
    rumble = sosfilt(
        butter(2, (100, 140), "bandpass", fs=rate, output="sos"), rng.normal(size=rate)
    )
    hiss = sosfilt(butter(4, 4000, "highpass", fs=rate, output="sos"), rng.normal(size=rate))
    fricative = voiced.std() * (0.005 * rumble / rumble.std() + 0.3 * hiss)
    samples = np.concatenate([voiced, fricative])
    f0 = track_f0(samples, rate=rate, hop=80, pitch_range=PitchRange(100, 380))
    assert f0[20 : len(voiced) // 80 - 20].all() and not f0[len(voiced) // 80 + 5 :].any()


def test_a_pitch_as_low_as_the_settings_allow_is_tracked():
    f0 = track_f0(vowel(36, 16000, 1.0), rate=16000, hop=80, pitch_range=PitchRange(30, 120))
    assert f0[40:-40] == pytest.approx(36, rel=0.02)
