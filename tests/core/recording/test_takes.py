import numpy as np
import pytest
from scipy import signal

from tests.core.corpus.recordings import speech
from voicebuilder_core import ProjectError, load_corpus
from voicebuilder_core.corpus.audio import read_audio
from voicebuilder_core.recording.monitor import Monitor
from voicebuilder_core.recording.takes import RecordingPlan, Takes, write_plan

RATE = 16000
PLAN = RecordingPlan("en", ("Go.", 'Fish & "chips" | <3 beige jugs, too?', "Thank you very much."))
HISS = np.random.default_rng(0).normal(size=2 * RATE)
SAID = np.pad(speech(1.5), RATE // 4)
GOOD = SAID + 1e-4 * HISS


@pytest.fixture
def takes(tmp_path):
    write_plan(tmp_path / "my voice é", PLAN)
    return Takes(tmp_path / "my voice é")


def test_takes_are_a_corpus_at_once_and_can_be_continued(takes):
    assert takes.prompt == PLAN.prompts[2]
    take = takes.add(PLAN.prompts[1], GOOD, RATE)
    assert take.kept and take.findings.warnings == ()
    corpus = load_corpus(takes.folder)
    assert [u.text for u in corpus.utterances] == [take.text] and corpus.problems == ()
    np.testing.assert_allclose(read_audio(take.path)[0], GOOD - GOOD.mean(), atol=1e-6)

    takes.skip()
    later = Takes(takes.folder)
    assert (later.prompt, later.prompts_left, later.seconds) == ("Go.", 1, 2)
    later.add(later.prompt, GOOD, RATE)
    assert later.prompt is None
    take.path.write_bytes(b"damaged")
    assert Takes(takes.folder).prompt == take.text


def test_a_redo_replaces_a_take_only_if_it_is_usable_and_nothing_is_lost(takes):
    first = takes.add("Go.", GOOD, RATE)
    silent = takes.add("Go.", 0 * GOOD, RATE, redoes=first)
    broken = takes.add("Go.", GOOD, RATE, mishap="Gap.", redoes=first)
    assert "silent" in silent.findings.warnings[0] and not broken.kept and takes.takes == [first]
    takes.add("Go.", GOOD / 2, RATE, redoes=first)
    corpus = load_corpus(takes.folder)
    assert [u.id for u in corpus.utterances] == ["take_0004"] and corpus.problems == ()
    assert len(list(takes.folder.rglob("*.wav"))) == 4


@pytest.mark.parametrize(
    ("samples", "warning"),
    [
        (np.clip(3 * GOOD, -1, 1), "clipped"),
        (SAID + 0.004 * HISS, "noisy"),
        (GOOD / 30, "faint"),
        (GOOD[round(0.32 * RATE) :], "start may be cut off"),
        (GOOD[: round(1.43 * RATE)], "end may be cut off"),
        (signal.resample(signal.resample(GOOD, RATE), 2 * RATE), "telephone"),
    ],
)
def test_each_fault_has_its_warning(takes, samples, warning):
    (found,) = takes.add("Go.", samples, RATE).findings.warnings
    assert warning in found


def test_a_fragment_is_set_aside(takes):
    take = takes.add(PLAN.prompts[1], GOOD[: round(0.6 * RATE)], RATE)
    assert not take.kept and "too short for this sentence" in take.findings.warnings[0]
    assert takes.prompts_left == 3 and takes.sentences == 0


def test_the_click_of_the_key_is_no_cut_word(takes):
    clicked = GOOD.copy()
    clicked[:300] = clicked[-300:] = 0.1 * HISS[:300]
    assert takes.add("Go.", clicked, RATE).findings.warnings == ()


def test_other_peoples_folders_are_left_alone(tmp_path):
    (tmp_path / "takes").mkdir()
    (tmp_path / "takes" / "take_0001.wav").write_text("mine")
    with pytest.raises(ProjectError, match="holds other files"):
        write_plan(tmp_path, PLAN)
    with pytest.raises(ProjectError, match="cannot hold recordings"):
        write_plan(tmp_path / "takes" / "take_0001.wav" / "below", PLAN)


@pytest.mark.parametrize(
    ("samples", "warning"),
    [
        (np.tile(GOOD, 3), ""),
        (np.clip(3 * GOOD, -1, 1), "Too loud"),
        (np.tile(SAID + 0.01 * HISS, 3), "The background is loud (-40 dB)"),
        (np.zeros(5 * RATE), "The microphone is silent"),
    ],
)
def test_the_monitor_warns_as_sound_comes_in(samples, warning):
    monitor = Monitor(RATE)
    for block in np.array_split(samples, 301):
        monitor.hear(np.column_stack([0 * block, block]))
    assert monitor.warning.startswith(warning) and bool(monitor.warning) == bool(warning)
