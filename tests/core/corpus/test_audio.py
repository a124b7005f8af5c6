import hashlib

import numpy as np
import pytest
import soxr
from scipy import signal

from tests.core.corpus.recordings import encode, messages, speech, texts, write
from voicebuilder_core.corpus.audio import read_audio
from voicebuilder_core.corpus.loading import load_corpus
from voicebuilder_core.errors import CorpusError

CLEAN = speech(2.0)
WIDE = soxr.resample(speech(6.0), 16000, 48000)
CODECS = {"m4a": "aac", "webm": "libopus", "opus": "libopus", "mp3": "libmp3lame"}


def load(folder):
    for path in list(folder.iterdir()):
        path.with_suffix(".txt").write_text("Some words.")
    return load_corpus(folder)


def likeness(first, second):
    peak = np.abs(signal.correlate(first, second)).max()
    return peak / np.linalg.norm(first) / np.linalg.norm(second)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        *(("a.wav", {"subtype": s}) for s in ("PCM_U8", "PCM_16", "PCM_24", "PCM_32", "FLOAT")),
        ("a.wav", {"format": "WAVEX"}),
        ("a.wav", {"format": "FLAC"}),
        *((name, {}) for name in ("a.WAV", "a.flac", "a.ogg", "a.aiff", "a.mp3")),
    ],
)
def test_formats_of_editors(tmp_path, name, options):
    samples, rate = read_audio(write(tmp_path / name, CLEAN, **options))
    assert (rate, samples.dtype) == (16000, np.float32)
    assert likeness(samples, CLEAN) > 0.93
    assert samples.std() == pytest.approx(CLEAN.std(), rel=0.1)
    corpus = load(tmp_path)
    assert list(texts(corpus)) == ["a"] and not corpus.problems


@pytest.mark.parametrize("suffix", CODECS)
def test_formats_of_phones_and_browsers(tmp_path, suffix):
    samples, rate = read_audio(encode(tmp_path / f"a.{suffix}", WIDE, 48000, CODECS[suffix]))
    assert rate == 48000 and likeness(samples, WIDE) > 0.9
    assert load(tmp_path).seconds == pytest.approx(6, abs=0.1)


@pytest.mark.parametrize("suffix", ["wav", "flac", "aiff", "ogg", *CODECS])
def test_a_truncated_file_is_named(tmp_path, suffix, capfd):
    path = tmp_path / f"a.{suffix}"
    encode(path, WIDE, 48000, CODECS[suffix]) if suffix in CODECS else write(path, WIDE, 48000)
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 2 // 3])
    assert "damaged" in messages(load(tmp_path))["a"]
    assert not capfd.readouterr().err


@pytest.mark.parametrize("size", [b"\xff\xff\xff\xff", b"\0\0\0\0"])
def test_a_streamed_wav_has_no_length_in_its_header(tmp_path, size):
    path = write(tmp_path / "a.wav", CLEAN)
    data = path.read_bytes()
    path.write_bytes(data[:4] + size + data[8:40] + size + data[44:])
    assert len(read_audio(path)[0]) == len(CLEAN)


def test_a_playlist_is_not_followed(tmp_path):
    write(tmp_path / "other.wav")
    (tmp_path / "a.m4a").write_text("ffconcat version 1.0\nfile other.wav\n")
    with pytest.raises(CorpusError, match="not audio"):
        read_audio(tmp_path / "a.m4a")


@pytest.mark.parametrize("gains", [(1, 1), (0, 1), (1, 0), (1, -1), (0, 0, -1, 1)])
def test_speech_survives_dead_and_inverted_channels_and_offset(tmp_path, gains):
    samples, _ = read_audio(write(tmp_path / "a.wav", np.outer(CLEAN, gains) + 0.2))
    assert likeness(samples, CLEAN) > 0.999
    assert samples.std() == pytest.approx(CLEAN.std(), rel=0.01)
    assert abs(samples.mean()) < 1e-5


def test_resampling_keeps_pitch_and_length(tmp_path):
    path = write(
        tmp_path / "a.wav", 0.5 * np.sin(2 * np.pi * 440 * np.arange(44100) / 44100), 44100
    )
    samples, rate = read_audio(path, rate=16000)
    assert (rate, len(samples), np.abs(np.fft.rfft(samples)).argmax()) == (16000, 16000, 440)


def test_each_bad_file_is_named_and_the_rest_load(tmp_path):
    noise = np.random.default_rng(0).standard_normal(len(CLEAN))
    beep = np.pad(0.3 * np.sin(0.4 * np.arange(8000)), 4000)
    bad = {
        "silent": np.zeros(16000),
        "no speech": 0.05 * noise,
        "tone": beep,
        "NaN": np.append(CLEAN, np.nan),
        "too short": CLEAN[:800],
        "header": np.zeros(0),
        "clipped": np.clip(300 * CLEAN, -1, 1),
        "cannot be cut": np.tile(CLEAN, 31),
    }
    for cause, samples in bad.items():
        write(tmp_path / f"{cause}.wav", samples, subtype="FLOAT")
    (tmp_path / "empty.wav").touch()
    (tmp_path / "not audio.wav").write_text("<html>Not found</html>")
    (tmp_path / "rate.raw").write_bytes(bytes(3200))
    (tmp_path / "no such file.wav").symlink_to(tmp_path / "gone")
    write(tmp_path / "good.wav")
    corpus = load(tmp_path)
    assert list(texts(corpus)) == ["good"]
    assert len(messages(corpus)) == len(bad) + 4
    for cause, message in messages(corpus).items():
        assert message.startswith(cause) and cause in message.partition(":")[2]


def test_a_corpus_of_only_bad_files_loads_empty(tmp_path):
    (tmp_path / "a.wav").touch()
    corpus = load(tmp_path)
    assert (corpus.utterances, list(messages(corpus)), corpus.seconds) == ((), ["a"], 0)


def test_slight_clipping_and_noise_only_warn(tmp_path):
    write(tmp_path / "clipped.wav", np.clip(CLEAN, -0.12, 0.12))
    write(tmp_path / "noisy.wav", CLEAN + 0.008 * np.random.default_rng(0).standard_normal(32000))
    corpus = load(tmp_path)
    assert list(texts(corpus)) == list(messages(corpus, "warning")) == ["clipped", "noisy"]


def test_level_follows_gain_and_ignores_silence(tmp_path):
    write(tmp_path / "a.wav", CLEAN)
    write(tmp_path / "b.wav", 0.1 * CLEAN + 0.3)
    write(tmp_path / "c.wav", np.pad(CLEAN, (160_000, 0)))
    plain, faint, late = load(tmp_path).utterances
    assert plain.level_db == pytest.approx(20 * np.log10(CLEAN.std()), abs=1)
    assert faint.level_db == pytest.approx(plain.level_db - 20, abs=0.1)
    assert late.level_db == pytest.approx(plain.level_db, abs=0.3)
    assert plain.digest == hashlib.sha256(plain.path.read_bytes()).hexdigest()


def test_long_clips_and_extreme_voices_are_used(tmp_path):
    write(tmp_path / "bass.wav", speech(f0=60))
    write(tmp_path / "child.wav", speech(f0=500))
    write(tmp_path / "long.wav", np.tile(CLEAN, 20))
    corpus = load(tmp_path)
    assert len(corpus.utterances) == 3 and not corpus.problems


@pytest.mark.parametrize("true_rate", [8000, 16000, 22050, 24000, 32000, 44100, 48000])
def test_upsampling_does_not_raise_the_best_rate(tmp_path, true_rate):
    write(tmp_path / "a.wav", soxr.resample(speech(1, true_rate), true_rate, 48000), 48000)
    corpus = load(tmp_path)
    assert corpus.best_rate(48000) == true_rate
    assert corpus.best_rate() == min(true_rate, 24000)
    assert ("telephone" in messages(corpus, "warning").get("", "")) == (true_rate == 8000)


def test_a_dark_voice_keeps_its_rate(tmp_path):
    dark = signal.sosfilt(signal.butter(3, 900, fs=48000, output="sos"), speech(1, 48000))
    write(tmp_path / "a.wav", dark, 48000)
    assert load(tmp_path).best_rate() == 24000


def test_a_few_odd_files_do_not_decide_the_rate(tmp_path):
    for number, rate in enumerate([8000, 48000, *[22050] * 8]):
        write(tmp_path / f"{number}.wav", rate=rate)
    corpus = load(tmp_path)
    assert corpus.best_rate(48000) == 22050
    assert list(messages(corpus, "warning")) == ["0"]
