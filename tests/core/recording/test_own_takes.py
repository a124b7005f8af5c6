"""Takes and phrases that were recorded into the project of an imported corpus."""

import shutil
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from tests.core.corpus.recordings import load_list, speech
from tests.core.recording.readings import write_takes
from voicebuilder_core import (
    BuildSettings,
    Controls,
    ExportSettings,
    FileFormatError,
    Synthesis,
    build_voice,
    export_voice,
    load_corpus,
    load_voice,
    stream,
    synthesize,
)
from voicebuilder_core.corpus.audio import read_audio
from voicebuilder_core.corpus.checks.signal_measures import measure
from voicebuilder_core.corpus.contents import CorpusLabels
from voicebuilder_core.corpus.levels import SPEECH_LEVEL_DB
from voicebuilder_core.evaluation.views.reading import Reading, ReadingOrder
from voicebuilder_core.evaluation.views.trace import joined
from voicebuilder_core.methods.plan import PlannedWord
from voicebuilder_core.methods.registry import METHODS
from voicebuilder_core.pipeline.screening import uses_labels
from voicebuilder_core.project.folder import Project
from voicebuilder_core.project.own_takes import with_own_takes
from voicebuilder_core.recording.folder import RecordingPlan
from voicebuilder_core.voice.planning import text_plans
from voicebuilder_core.voice.stream import SpeechStream

RATE = 16000
NAME = "Call the BBC, Xiomwen!"  # its take says other words, as a name may seem to an aligner


@pytest.fixture(scope="module")
def made(small_corpus, tmp_path_factory):
    """The build, the text of a phrase, and its take."""
    home, texts = tmp_path_factory.mktemp("own"), sorted(small_corpus.glob("*.txt"))
    (home / "theirs").mkdir()
    for text in texts[:8]:
        for path in (text, text.with_suffix(".wav")):
            shutil.copy(path, home / "theirs")
    own = [(path.read_text(), read_audio(path.with_suffix(".wav"))[0]) for path in texts[8:13]]
    phrase, sound = own[0]
    own[:2] = [(phrase, np.pad(sound / 5, RATE)), (NAME, own[1][1])]
    corpus, project = load_corpus(home / "theirs"), Project(home / "my.project")
    settings = BuildSettings(methods=("hmm",), f0_range_hz=(100, 450), base="none", mdl_factor=1)
    project.remember("my", corpus, settings)
    plan = RecordingPlan("en", (), phrases=(phrase, NAME, own[2][0], "Never recorded."))
    write_takes(project.folder / "booth", plan, own)
    *_, excluded, corrected, _ = with_own_takes(project, corpus).utterances
    edits = project.edits().with_excluded([excluded], True)
    project.save_edits(edits.with_text(corrected, f"{corrected.text}!"))
    return build_voice(corpus, project.folder, settings=settings), phrase, sound


@pytest.fixture
def speaker(made, voice):
    """The session's voice, which has every method, with the phrases."""
    return replace(voice, phrases=made[0].voice.phrases)


def holds(samples, phrase, gain=1.0):
    own = gain * phrase.samples / 32767
    start = int(np.abs(samples).argmax() - np.abs(own).argmax())
    part = samples[max(start, 0) : start + len(own)]
    return len(part) == len(own) and np.allclose(part, own, atol=1e-5)


def test_a_build_takes_both_kinds_with_their_edits(made):
    build, phrase, _ = made
    assert {"take_00", "booth+take_0001", "booth+take_0005"} <= set(build.recordings)
    assert build.recordings["booth+take_0004"].text.endswith("!")
    assert {"booth+take_0002", "booth+take_0003"} <= {one.id for one in build.excluded}
    assert [one.text for one in build.voice.phrases] == [phrase, NAME]


def test_adding_the_takes_twice_adds_them_once_even_in_a_project_among_the_recordings(tmp_path):
    corpus, project = load_list(tmp_path, "a|Go.\nb|Stop.\nc|Wait."), Project(tmp_path / "p")
    project.remember("p", corpus, BuildSettings())
    folder = write_takes(project.folder / "booth", RecordingPlan("en", ()), [("Hi.", speech())] * 2)
    (folder / "takes" / "take_0002.wav").write_text("damaged")
    once = with_own_takes(project, load_corpus(tmp_path))
    assert [one.id for one in once.utterances] == ["a", "b", "c", "booth+take_0001"]
    assert [one.id for one in once.problems] == ["booth+take_0002"]
    assert with_own_takes(project, once) == once

    labelled = (replace(corpus.utterances[0], labels=CorpusLabels(("g", "ow"))),) * 20
    assert uses_labels(replace(corpus, utterances=labelled), "auto")
    assert not uses_labels(with_own_takes(project, replace(corpus, utterances=labelled)), "auto")


def test_a_phrase_is_its_take_trimmed_and_levelled(made):
    build, _, sound = made
    samples = build.voice.phrases[0].samples / 32767
    assert len(samples) < len(sound) + 0.25 * RATE and samples[0] == samples[-1] == 0
    assert measure(samples, RATE).level_db == pytest.approx(SPEECH_LEVEL_DB, abs=1)
    match = np.correlate(np.pad(sound, RATE // 4), samples).max()
    assert match > 0.97 * np.linalg.norm(sound) * np.linalg.norm(samples)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_plays_it_in_its_place_in_the_stream(speaker, method):
    text, synthesis = "Go.\n\ncall the bbc, xiomwen? Go.", Synthesis(method)
    blocks = list(stream(speaker, text, synthesis=synthesis))
    samples = np.concatenate([block.samples for block in blocks])
    assert len(samples) == sum(len(block.features) for block in blocks) * speaker.frame_format.hop
    words = [s for block in blocks for s in block.timestamps if s.kind == "word"]
    assert [text[slice(*word.span)] for word in words][:3] == ["Go", "call", "the"]
    assert all(a.start < a.end <= b.start + 1e-9 for a, b in pairwise(words))
    start, end = round(RATE * words[1].start) - 800, round(RATE * words[-2].end) + 2400
    assert np.allclose(samples[start:end], speaker.phrases[1].samples / 32767, atol=1e-6)
    plans = text_plans(speaker, text, method=method, phrases=True)
    in_threes = SpeechStream(speaker, plans, synthesis=synthesis, block_frames=3).collect()
    assert np.allclose(in_threes, samples, atol=1e-4)


@pytest.mark.parametrize(
    ("text", "options", "gain"),
    [
        (NAME.upper(), {}, 1),
        (NAME[:-1], {"controls": Controls(volume=-20, gv_strength=0)}, 0.1),
        (f'<speak><break time="1s"/>{NAME}<mark name="m"/></speak>', {}, 1),
        (NAME, {"synthesis": Synthesis(phrases=False)}, None),
        (NAME, {"controls": Controls(rate=1.1)}, None),
        (NAME, {"controls": Controls(pitch=1)}, None),
        (f"Please {NAME}", {}, None),
        (f'<speak><prosody rate="slow">{NAME}</prosody></speak>', {}, None),
        ('<speak>Call <break time="1s"/> the BBC, Xiomwen!</speak>', {}, None),
        ('<speak><phoneme ph="kæl">Call</phoneme> the BBC, Xiomwen!</speak>', {}, None),
    ],
)
def test_it_is_played_unless_something_else_is_asked_for(made, text, options, gain):
    voice = made[0].voice
    assert holds(synthesize(voice, text, **options), voice.phrases[1], gain or 1) == bool(gain)


def test_an_htsvoice_goes_without_them(made, tmp_path):
    export_voice(made[0].voice, tmp_path / "my.htsvoice", ExportSettings(format="htsvoice"))
    assert load_voice(tmp_path / "my.htsvoice").phrases == ()


def test_marks_pauses_and_plots_follow_the_recording(made):
    voice, text = made[0].voice, made[1]
    blocks = stream(voice, f'<speak><break time="1s"/><mark name="m"/>{text}</speak>')
    stamps = [stamp for block in blocks for stamp in block.timestamps if stamp.kind != "phone"]
    assert stamps[0].label == "m" and stamps[0].start == stamps[1].start == pytest.approx(1)
    reading = Reading(ReadingOrder(voice, text, Synthesis()), Controls())
    samples = np.concatenate(list(reading.perform()))
    trace = joined(reading.traces)
    assert holds(samples, voice.phrases[0]) and len(trace.f0_hz) * 80 == len(samples)
    assert 150 < np.median(trace.f0_hz[trace.f0_hz > 0]) < 280 and not trace.distortion_db.any()


@pytest.mark.parametrize(
    "harm",
    [
        lambda one: {},
        lambda one: {"samples": one.samples[:-1]},
        lambda one: {"samples": one.samples.astype(float)},
        lambda one: {"contexts": np.where(one.contexts > 3, 60, one.contexts)},
        lambda one: {"contexts": one.contexts[:, :3]},
        lambda one: {"state_durations": one.state_durations.astype(np.int64) << 62},
        lambda one: {"words": (PlannedWord("x", (1, 999)),)},
        lambda one: {"words": one.words[::-1]},
        lambda one: {"features": replace(one.features, log_f0=one.features.log_f0 + 900)},
        lambda one: {"features": one.features[1:]},
        lambda one: {"text": "x" * 5000},
    ],
)
def test_a_stored_phrase_is_checked_on_loading(made, tmp_path, harm):
    phrase = replace(made[0].voice.phrases[1])
    voice = replace(made[0].voice, phrases=(phrase,))
    vars(phrase).update(changes := harm(phrase))
    voice.save(tmp_path / "my.voice")
    if changes:
        with pytest.raises(FileFormatError, match="damaged"):
            load_voice(tmp_path / "my.voice")
    else:
        assert holds(synthesize(load_voice(tmp_path / "my.voice"), NAME), phrase)
