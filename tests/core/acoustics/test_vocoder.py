import subprocess
import sys
import tracemalloc
from itertools import pairwise

import numpy as np
import pytest
import soundfile
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import welch

from tests.core.acoustics.signals import changing_frames, decibels, steady_frames, vowel
from voicebuilder_core.acoustics.analysis import analyse
from voicebuilder_core.acoustics.features import FrameFormat, log_amplitude
from voicebuilder_core.acoustics.pitch import WIDEST_RANGE, PitchRange
from voicebuilder_core.acoustics.vocoder import VOCODERS, open_vocoder, vocode
from voicebuilder_core.errors import SettingsError

FORMAT = FrameFormat.for_rate(16000)
FORMATS = [
    FORMAT,
    FrameFormat.for_rate(8000, order=1),
    FrameFormat.for_rate(22050, order=24),
    FrameFormat.for_rate(44100, order=59),
    FrameFormat.for_rate(48000, order=127),
    FrameFormat(8000, 8, 12, 0.0, (0.0, 2000.0, 4000.0)),
    FrameFormat(16000, 320, 30, -0.3, (0.0, 1000.0, 3000.0, 8000.0)),
]
FORMANTS = (-4.0, 1.2, -0.4, 0.5, -0.3, 0.2, 0.1, -0.2)

each_vocoder = pytest.mark.parametrize("name", VOCODERS)


def last_second_spectrum(samples, rate):
    """Power in 1 Hz bins. A sound with a whole-number F0 fills only its harmonics."""
    return 2 * np.abs(np.fft.rfft(samples[-rate - rate // 10 : -rate // 10]) / rate) ** 2


@each_vocoder
@given(frame_format=st.sampled_from(FORMATS), cuts=st.lists(st.integers(0, 60), max_size=40))
def test_output_does_not_depend_on_the_blocks(name, frame_format, cuts):
    features = changing_frames(frame_format, 60, seed=len(cuts))
    stream = open_vocoder(name, frame_format)
    blocks = [stream.push(features[a:b]) for a, b in pairwise([0, *sorted(cuts), 60])]
    samples = np.concatenate([*blocks, stream.finish()])
    assert samples.dtype == np.float32
    assert len(samples) == 60 * frame_format.hop
    assert samples.tobytes() == vocode(features, frame_format, name=name).tobytes()


@each_vocoder
@pytest.mark.parametrize("count", [0, 1, 2, 3])
def test_the_shortest_streams_have_their_length(name, count):
    assert len(vocode(changing_frames(FORMAT, count), FORMAT, name=name)) == count * FORMAT.hop


@each_vocoder
def test_few_frames_are_held_back(name):
    stream = open_vocoder(name, FORMAT)
    assert len(stream.push(changing_frames(FORMAT, 10))) >= 6 * FORMAT.hop


@each_vocoder
def test_streams_share_no_state(name):
    features = changing_frames(FORMAT, 20)
    one, other = open_vocoder(name, FORMAT), open_vocoder(name, FORMAT)
    start = one.push(features[:10])
    other.push(changing_frames(FORMAT, 15, seed=1))
    samples = np.concatenate([start, one.push(features[10:]), one.finish()])
    np.testing.assert_array_equal(samples, vocode(features, FORMAT, name=name))


@each_vocoder
@pytest.mark.parametrize("rate", [8000, 22050, 48000])
@pytest.mark.parametrize("f0_hz", [30, 61, 217, 1500])
def test_harmonics_have_the_pitch_and_the_envelope(name, rate, f0_hz):
    frame_format = FrameFormat.for_rate(rate)
    features = steady_frames(frame_format, 260, f0_hz=f0_hz, cepstrum=FORMANTS)
    power = last_second_spectrum(vocode(features, frame_format, name=name), rate)
    harmonics = np.arange(f0_hz, int(0.38 * rate), f0_hz)
    harmonics = harmonics[harmonics > 50][:100]
    envelope = np.exp(2 * log_amplitude(features.mel_cepstrum[:1], frame_format, bins=len(power)))
    error_db = decibels(power[harmonics] / (2 * f0_hz / rate * envelope[0, harmonics]))
    assert np.abs(error_db).max() < 1.2
    # Pulses rounded to whole samples would leave far more between the harmonics.
    between = np.delete(power[: harmonics[-1]], slice(0, None, f0_hz))
    assert decibels(between.sum() / power.sum()) < -27
    assert decibels(power[0] / power.sum()) < -40


@each_vocoder
def test_unvoiced_noise_has_the_envelope(name):
    features = steady_frames(FORMAT, 2000, f0_hz=0, cepstrum=FORMANTS)
    hz, density = welch(vocode(features, FORMAT, name=name), FORMAT.rate, nperseg=128)
    envelope = np.exp(2 * log_amplitude(features.mel_cepstrum[:1], FORMAT, bins=65))[0]
    error_db = decibels(density * FORMAT.rate / 2 / envelope)
    assert np.abs(error_db[(hz > 700) & (hz < 7800)]).max() < 1


@each_vocoder
def test_aperiodicity_is_the_share_of_noise_in_each_band(name):
    bands_db = np.array([-30.0, -25.0, -17.0, -9.0, -3.0])
    features = steady_frames(FORMAT, 260, f0_hz=200, aperiodicity_db=bands_db)
    power = last_second_spectrum(vocode(features, FORMAT, name=name), FORMAT.rate)
    for centre, expected in zip([500, 1500, 3000, 5000, 7000], bands_db, strict=True):
        start = centre // 200 * 200 - 100
        band = power[start : start + 400]
        noise = np.delete(band, [100, 300]).sum()
        assert decibels(noise / band.sum()) == pytest.approx(expected, abs=1.5)


@each_vocoder
@pytest.mark.parametrize("f0_hz", [0, 1000])
def test_frames_are_centred_on_multiples_of_the_hop(name, f0_hz):
    features = steady_frames(FORMAT, 2000, f0_hz=f0_hz, cepstrum=(-5.0,))
    features.mel_cepstrum[5::10, 0] = -2
    energy = (vocode(features, FORMAT, name=name).reshape(-1, 10 * FORMAT.hop) ** 2).sum(axis=0)
    centre = np.average(np.arange(len(energy)), weights=energy)
    assert centre == pytest.approx(5 * FORMAT.hop, abs=4)


@each_vocoder
@pytest.mark.parametrize("f0_hz", [70, 200])
def test_resynthesis_keeps_the_level(name, f0_hz):
    samples = vowel(f0_hz, FORMAT.rate)
    copy = vocode(analyse(samples, FORMAT, pitch_range=WIDEST_RANGE), FORMAT, name=name)
    assert abs(decibels(copy[1600:8000].var() / samples[1600:8000].var())) < 1


@each_vocoder
@pytest.mark.parametrize("frame_format", FORMATS)
def test_wild_parameters_give_finite_samples_and_leave_no_trace(name, frame_format):
    random = np.random.default_rng(0)
    wild = changing_frames(frame_format, 200)
    for array in (wild.mel_cepstrum, wild.log_f0, wild.aperiodicity_db):
        array *= random.choice([1, 30, -30, 1e30], array.shape)
        array.flat[random.integers(array.size, size=6)] = [np.nan, np.inf, -np.inf] * 2
    calm = steady_frames(frame_format, frame_format.rate // frame_format.hop, f0_hz=200)
    stream = open_vocoder(name, frame_format)
    assert np.abs(stream.push(wild)).max() < 1e4
    ending = stream.push(calm)[-frame_format.rate // 4 :]
    assert ending.std() == pytest.approx(np.exp(-3), rel=0.15)


@each_vocoder
def test_memory_and_pitch_hold_over_a_long_stream(name):
    frame_format = FrameFormat.for_rate(8000, order=4)
    block = steady_frames(frame_format, 1000, f0_hz=123)
    stream = open_vocoder(name, frame_format)
    stream.push(block)
    tracemalloc.start()
    for _ in range(40):
        samples = stream.push(block)
    held, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert held < 2 * samples.nbytes
    power = last_second_spectrum(samples, 8000)[:3000]
    assert power[::123].sum() > 0.99 * power.sum()


@each_vocoder
def test_resynthesised_speech_analyses_alike(name, test_data):
    samples, _ = soundfile.read(next((test_data / "arctic_slt" / "wav").glob("arctic_a0001.*")))
    features = analyse(samples, FORMAT, pitch_range=PitchRange(100, 400))
    copy = vocode(features, FORMAT, name=name)[: len(samples)]
    again = analyse(copy, FORMAT, pitch_range=PitchRange(100, 400))
    voiced = features.voiced & again.voiced
    difference = (features.mel_cepstrum - again.mel_cepstrum)[voiced, 1:25]
    assert voiced.sum() > 0.9 * features.voiced.sum()
    assert np.median(np.abs(features.log_f0 - again.log_f0)[voiced]) < 0.005
    assert 10 * np.sqrt(2) / np.log(10) * np.linalg.norm(difference, axis=1).mean() < 3
    assert abs(decibels(copy.var() / samples.var())) < 1.2


def test_misuse_is_refused():
    with pytest.raises(SettingsError, match="world or mlsa"):
        open_vocoder("straight", FORMAT)
    features, stream = changing_frames(FORMAT, 5), open_vocoder("world", FORMAT)
    with pytest.raises(ValueError, match="do not fit"):
        stream.push(changing_frames(FrameFormat.for_rate(16000, order=24), 5))
    stream.finish()
    with pytest.raises(ValueError, match="finished"):
        stream.push(features)


def test_slow_imports_stay_out():
    script = "import sys, voicebuilder_core.acoustics.vocoder; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"pyworld", "pysptk", "scipy.signal"} & set(modules)
