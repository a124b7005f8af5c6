"""Whole builds from corpora as people bring them."""

import numpy as np
import pytest
import soundfile
import soxr

from tests.core.corpus.chapters import RATE, chapter
from tests.core.corpus.recordings import encode, textgrid, write
from voicebuilder_core import BuildSettings, Synthesis, build_voice, load_corpus, synthesize
from voicebuilder_core.corpus.audio import read_audio
from voicebuilder_core.text.contexts import column
from voicebuilder_core.text.hts_labels import format_labels

HMM = BuildSettings(methods=("hmm",), base="none")
SENTENCE = "Please enter the number, and then press pound."


def at(rate, samples):
    return soxr.resample(samples, RATE, rate)


FORMS = {
    "8 bits.wav": lambda path, x: write(path, 0.95 * x / np.abs(x).max(), subtype="PCM_U8"),
    "FAINT.WAV": lambda path, x: write(path, at(44100, x) / 30, 44100, subtype="PCM_24"),
    "float.wav": lambda path, x: write(path, x / 2 + 0.2, subtype="FLOAT", format="WAVEX"),
    "dead channel.flac": lambda path, x: write(path, np.outer(at(48000, x), [0, 0.5]), 48000),
    "inverted.aiff": lambda path, x: write(path, np.outer(x, [0.5, -0.5])),
    "digital silence.wav": lambda path, x: write(path, np.pad(x, (5 * RATE, RATE))),
    "no silence.wav": lambda path, x: write(path, x[slice(*np.flatnonzero(x > 0.01)[[0, -1]])]),
    "vorbis.ogg": lambda path, x: write(path, x / 2),
    "phone.m4a": lambda path, x: encode(path, at(44100, x) / 2, 44100, "aac"),
    "browser.webm": lambda path, x: encode(path, at(48000, x) / 2, 48000, "libopus"),
    "lossy.mp3": lambda path, x: encode(path, at(22050, x) / 2, 22050, "mp3"),
}


def mean_spectrum_db(samples):
    frames = samples[: len(samples) // 64 * 64].reshape(-1, 64)
    power = np.abs(np.fft.rfft(frames * np.hanning(64))) ** 2
    return 10 * np.log10(power.mean(axis=0))[1:26]


def test_mixed_files_and_a_long_clip_give_the_voice_of_clean_ones(small_corpus, voice, tmp_path):
    clips, folder = load_corpus(small_corpus).utterances, tmp_path / "mixed"
    folder.mkdir()
    for (name, save), clip in zip(FORMS.items(), clips, strict=False):
        save(folder / name, read_audio(clip.path)[0])
        (folder / name).with_suffix(".txt").write_text(clip.text, encoding="utf-16")
    long = chapter(clips[-14:])
    soundfile.write(folder / "long.flac", long.samples, RATE)
    (folder / "long.txt").write_text(long.text, encoding="utf-8")
    build = build_voice(load_corpus(folder), tmp_path / "project", settings=HMM)
    assert not build.excluded and build.voice.rate == RATE
    assert sum(name.startswith("long@") for name in build.recordings) >= 10
    hmm = Synthesis(method="hmm")
    mixed, clean = (synthesize(one, SENTENCE, synthesis=hmm) for one in (build.voice, voice))
    assert len(mixed) == pytest.approx(len(clean), rel=0.15)
    assert np.abs(mean_spectrum_db(mixed) - mean_spectrum_db(clean)).mean() < 4


@pytest.mark.parametrize("layout", ["marytts", "hts", "mfa"])
def test_another_tools_folder_builds_as_it_is(small_corpus, small_project, tmp_path, layout):
    earlier, folder = small_project.last_build(), tmp_path / "corpus"
    phone_set = earlier.voice.phone_set

    def save(name, content):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())

    for name in earlier.split.training[:3]:
        recording = earlier.recordings[name]
        aligned, samples = recording.alignment, read_audio(small_corpus / f"{name}.wav")[0]
        frames = np.append(0, aligned.state_durations.sum(axis=1).cumsum())
        edges = 0.005 * (aligned.first_frame + frames)
        phones = [phone_set.names[n] for n in aligned.contexts[:, column("phone")]]
        rows = list(zip(edges, edges[1:], phones, strict=False))
        if layout == "marytts":
            write(folder / f"wav/{name}.wav", samples)
            save(f"text/{name}.txt", recording.text)
            lines = (f"{end:.3f} 125 {phone.replace('pau', '_')}\n" for _, end, phone in rows)
            save(f"lab/{name}.lab", "#\n" + "".join(lines))
        elif layout == "hts":
            save(f"data/raw/{name}.raw", (at(48000, samples) * 2**14).astype("<i2").tobytes())
            labels = format_labels(aligned.contexts, phone_set, times_ms=1000 * edges)
            save(f"data/labels/full/{name}.lab", labels)
            save("data/questions/questions_qst001.hed", 'QS "C-Nasal" {*-m+*,*-n+*}\n')
        else:
            write(folder / f"allison/{name}.wav", samples)
            save(f"allison/{name}.lab", recording.text)
            tier = [(start, end, phone.replace("pau", "").upper()) for start, end, phone in rows]
            save(f"aligned/allison/{name}.TextGrid", textgrid({"phones": tier}))
    corpus = load_corpus(folder, raw_rate=48000 if layout == "hts" else None)
    assert corpus.layout == layout and all(one.labels for one in corpus.utterances)
    build = build_voice(corpus, tmp_path / "project", settings=HMM)
    assert build.used == 3 and 0.005 < synthesize(build.voice, SENTENCE).std() < 0.5
