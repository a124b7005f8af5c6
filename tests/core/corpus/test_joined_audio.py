"""Files with tags, padding or several recordings in them, and those that only look whole."""

import av
import numpy as np
import pytest
import soxr

from tests.core.corpus.recordings import encode, speech, write
from voicebuilder_core.corpus.audio import open_long, read_audio
from voicebuilder_core.errors import CorpusError

SECONDS = 2
CLEAN = speech(SECONDS)
ID3V1 = b"TAG" + bytes(125)
LYRICS3 = b"LYRICSBEGININD0000210LYR00300" + b"la " * 100 + b"000329LYRICS200" + ID3V1
APE = b"APETAGEX" + np.random.default_rng(0).bytes(3000)


def cover_art(size=40_000):
    """An ID3v2.3 tag with a picture, and a title that is not the UTF-8 it claims to be."""
    frames = {b"APIC": b"\0image/jpeg\0\3\0\xff\xd8\xff" + np.random.default_rng(1).bytes(size)}
    frames[b"TIT2"] = b"\3caf\xe9"
    body = b"".join(name + len(data).to_bytes(4) + b"\0\0" + data for name, data in frames.items())
    return b"ID3\3\0\0" + bytes(len(body) >> shift & 127 for shift in (21, 14, 7, 0)) + body


@pytest.fixture(scope="module")
def mp3(tmp_path_factory):
    """Bytes by kind: with an index frame, bare frames, and stereo at another rate."""
    path = tmp_path_factory.mktemp("mp3") / "a.mp3"
    wide = soxr.resample(CLEAN, 16000, 44100)
    return {
        "indexed": encode(path, CLEAN, 16000, "libmp3lame", id3v2_version="0").read_bytes(),
        "bare": encode(
            path, CLEAN, 16000, "libmp3lame", id3v2_version="0", write_xing="0"
        ).read_bytes(),
        "stereo": encode(path, wide, 44100, "libmp3lame", layout="stereo").read_bytes(),
    }


def seconds_in(path, data):
    path.write_bytes(data)
    samples, rate = read_audio(path)
    assert open_long(path).length == len(samples)
    return len(samples) / rate


@pytest.mark.parametrize("kind", ["indexed", "bare"])
@pytest.mark.parametrize("tail", [bytes(5000), b"\xff" * 999, LYRICS3, APE], ids=len)
def test_tags_and_padding_are_not_sound(tmp_path, mp3, kind, tail):
    plain = seconds_in(tmp_path / "a.mp3", mp3[kind])
    assert plain == pytest.approx(SECONDS, abs=0.1)
    assert seconds_in(tmp_path / "b.mp3", cover_art() + bytes(300) + mp3[kind] + tail) == plain


@pytest.mark.parametrize("between", [b"", bytes(700), LYRICS3 + cover_art()], ids=len)
@pytest.mark.parametrize("kinds", ["indexed indexed", "bare bare", "indexed bare", "bare stereo"])
def test_joined_mp3s_are_read_to_the_end(tmp_path, mp3, kinds, between):
    joined = between.join(mp3[kind] for kind in kinds.split())
    assert seconds_in(tmp_path / "a.mp3", joined) == pytest.approx(2 * SECONDS, abs=0.2)


def test_missing_sound_is_noticed_behind_cover_art_and_joins(tmp_path, mp3):
    whole, bare = mp3["indexed"], mp3["bare"]
    for data in (
        cover_art() + whole[:4000],
        whole + whole[:4000],
        whole[:4000] + whole,
        bare[:2000] + bytes(1000) + bare[3000:],
    ):
        with pytest.raises(CorpusError, match="truncated or damaged"):
            seconds_in(tmp_path / "a.mp3", data)


@pytest.mark.parametrize("suffix", ["webm", "mka", "m4a"])
def test_times_may_start_above_zero(tmp_path, suffix):
    codec = "aac" if suffix == "m4a" else "libopus"
    path = encode(tmp_path / f"a.{suffix}", CLEAN, 16000, codec, start=7)
    assert seconds_in(path, path.read_bytes()) == pytest.approx(SECONDS, abs=0.15)


@pytest.mark.parametrize("subtypes", ["VORBIS VORBIS", "OPUS OPUS", "VORBIS OPUS"])
def test_every_link_of_a_chained_ogg_file_is_read(tmp_path, subtypes):
    path = tmp_path / "a.ogg"
    first, second = (
        write(path, gain * CLEAN, subtype=subtype).read_bytes()
        for gain, subtype in zip((1, 0.5), subtypes.split(), strict=True)
    )
    assert seconds_in(path, first + second + first) == pytest.approx(3 * SECONDS, abs=0.1)
    levels = [third.std() / CLEAN.std() for third in np.array_split(read_audio(path)[0], 3)]
    assert levels == pytest.approx([1, 0.5, 1], rel=0.2)
    with pytest.raises(CorpusError, match="truncated"):
        seconds_in(path, first + second[:-500])


@pytest.mark.parametrize("name", ["SA1.WAV", "a.sph"])
def test_nist_sphere(tmp_path, name):
    header = (
        f"NIST_1A\n   1024\nchannel_count -i 1\nsample_count -i {len(CLEAN)}\n"
        "sample_rate -i 16000\nsample_n_bytes -i 2\nsample_byte_format -s2 01\nend_head\n"
    )
    data = header.encode().ljust(1024) + (CLEAN * 2**15).astype("<i2").tobytes()
    assert seconds_in(tmp_path / name, data) == SECONDS
    assert np.allclose(read_audio(tmp_path / name)[0], CLEAN, atol=1e-3)
    with pytest.raises(CorpusError, match="truncated"):
        seconds_in(tmp_path / name, data[:30000])


def test_pyav_19_is_not_given_the_argument_that_it_lacks(tmp_path, mp3, monkeypatch):
    def open_19(file, mode, *, format, container_options):
        return real_open(file, mode, format=format, container_options=container_options)

    real_open = av.open
    monkeypatch.setattr(av, "open", open_19)
    monkeypatch.setattr(av, "__version__", "19.0.0")
    assert seconds_in(tmp_path / "a.mp3", mp3["indexed"]) == pytest.approx(SECONDS, abs=0.1)
