import numpy as np
import pytest
from scipy import signal

from tests.core.corpus.recordings import speech
from voicebuilder_core import ProjectError, TextError, load_corpus
from voicebuilder_core.corpus.audio import read_audio
from voicebuilder_core.recording.folder import RecordingPlan, write_plan
from voicebuilder_core.recording.monitor import Monitor
from voicebuilder_core.recording.take_end import TakeEnd
from voicebuilder_core.recording.takes import Holdings, Takes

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
    assert (later.prompt, later.prompts_left) == ("Go.", 1)
    assert later.seconds == pytest.approx(1.25, abs=0.05)  # three syllables and two short gaps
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


def test_silence_makes_no_take_long_enough(takes):
    padded = np.concatenate([GOOD[: round(0.6 * RATE)], 1e-4 * HISS, 1e-4 * HISS])
    take = takes.add(PLAN.prompts[1], padded, RATE)
    assert take.can_be_kept_anyway and "too short" in take.findings.warnings[0]
    assert takes.keep(take).kept and takes.seconds < 0.4


def test_in_any_language_a_take_must_suit_the_speakers_own_pace(tmp_path):
    write_plan(tmp_path, RecordingPlan("x-toy", ("a",)))
    takes, texts = Takes(tmp_path), [f"{word} lomi tasu pereki" for word in ("ka", "ko", "ku")]
    longer = np.pad(speech(3), RATE // 4)
    assert all(takes.add(text, GOOD, RATE).kept for text in texts)
    assert "too long" in takes.add("ki lomi tasu pereki", longer, RATE).findings.warnings[0]
    assert "too short" in takes.add(f"{texts[0]} solo mitaku", GOOD, RATE).findings.warnings[0]


def test_prompts_are_chosen_for_what_the_project_lacks(tmp_path):
    prompts = ("She sells fish on the shore.", "Joy would go by a zoo, Mother.")
    write_plan(tmp_path, RecordingPlan("en", prompts))
    for held, wanted in ((prompts[0].lower(), prompts[1]), (prompts[1].lower(), prompts[0])):
        takes = Takes(tmp_path, holdings=Holdings((held,), 60))
        assert (takes.prompt, takes.sentences, takes.seconds) == (wanted, 1, 60)


def test_own_phrases_come_first_and_are_kept_in_the_plan(takes):
    takes.set_phrases("Hello.  I am Ann!\n\nhello\n")
    assert Takes(takes.folder).phrases_left == ["Hello.", "I am Ann!", "hello"]
    takes.add(takes.prompt, GOOD, RATE)
    assert takes.prompt == "I am Ann!"
    for text in ("Hi\n…", "Hi\nHi [laughs]", "Hi\n" + "uncharacteristically " * 14):
        with pytest.raises(TextError, match="Line 2"):
            takes.set_phrases(text)
    assert len(takes.plan.phrases) == 3


@pytest.mark.parametrize("noise", [1e-4, 0.01])
@pytest.mark.parametrize(("expected_seconds", "patience"), [(1.3, 0.9), (4, 2.5)])
def test_a_take_ends_after_its_speech_and_later_if_some_is_to_come(
    noise, expected_seconds, patience
):
    sound = np.pad(speech(1.25), (3 * RATE, 4 * RATE))
    sound[RATE : RATE + 300] = 0.3 * HISS[:300]  # a click
    sound += noise * np.random.default_rng(1).normal(size=len(sound))
    end, heard = TakeEnd(RATE, 0.6 * expected_seconds), 0
    while not end.has_ended and heard < len(sound):
        end.hear(sound[heard : (heard := heard + 530), None])
    assert heard / RATE == pytest.approx(4.25 + patience, abs=0.15)
    assert len(end.without_wait(sound)) / RATE == pytest.approx(len(sound) / RATE - 2.5, abs=0.1)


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
