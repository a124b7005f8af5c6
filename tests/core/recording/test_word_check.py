"""Real speech by someone who is no base voice, heard against its own text and against others."""

import itertools
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import signal

from tests.core.recording.readings import said
from tests.rooms import ROOMS, in_room
from voicebuilder_core.acoustics.features import FrameFormat
from voicebuilder_core.corpus.audio import read_audio
from voicebuilder_core.corpus.checks.speech_time import speech_seconds
from voicebuilder_core.pipeline.few_texts import doubted_texts
from voicebuilder_core.pipeline.word_check import WordCheck, open_takes
from voicebuilder_core.recording.folder import RecordingPlan, write_plan
from voicebuilder_core.recording.sound_check import check_sound
from voicebuilder_core.recording.warping import UNEVEN_STEP_COST, best_path
from voicebuilder_core.text.languages import front_end

RATE = 16000


@pytest.fixture(scope="module")
def readings(small_corpus):
    paths = sorted(small_corpus.glob("*.txt"))[::8]
    return [(path.read_text(), read_audio(path.with_suffix(".wav"))[0]) for path in paths]


@pytest.fixture
def takes(tmp_path):
    write_plan(tmp_path, RecordingPlan("en", ("Go.",)))
    return open_takes(tmp_path)


@pytest.mark.parametrize("room", ["noisy", "echoing"])
def test_a_take_is_kept_for_its_own_text_alone(takes, readings, room):
    for seed, (text, samples) in enumerate(readings):
        heard = in_room(np.pad(samples, RATE // 2), RATE, ROOMS[room], seed)
        assert takes.add(readings[seed - 1][0], heard, RATE).can_be_kept_anyway
        assert takes.add(text, heard, RATE).kept


def test_a_take_that_lacks_its_start_or_its_end_is_told_so(takes, readings):
    text, samples = max(readings, key=lambda reading: speech_seconds(reading[1], RATE))
    hush, third = np.zeros(RATE // 2), len(samples) * 3 // 10
    for parts, cause in (
        ((samples[third:], hush), "The start is cut off"),
        ((hush, samples[:-third]), "The end is cut off"),
        ((hush, samples[:-third], hush), "The end is cut off"),
    ):
        take = takes.add(text, np.concatenate(parts), RATE)
        assert take.can_be_kept_anyway and cause in take.findings.warnings[0]


def test_a_few_other_words_in_a_long_sentence_are_heard(takes):
    text = "The railway company has apologized for the long delays on the northern line {}."
    heard = said(text.format("and will pay for a taxi home"))
    assert takes.add(text.format("and will pay for a taxi home"), heard, RATE).kept
    assert takes.add(text.format("which runs under the river"), heard, RATE).can_be_kept_anyway


def test_a_build_doubts_wrong_texts_among_too_few_to_compare(readings):
    reader, sounds = front_end("en"), {f"{n}": one for n, (_, one) in enumerate(readings)}
    texts = [text for text, _ in readings]
    texts[1], texts[3] = texts[3], texts[1]
    sentences = {f"{n}": reader.read(text) for n, text in enumerate(texts)}
    prepared = SimpleNamespace(
        screened=SimpleNamespace(language="en", spelling=None, sentences=sentences),
        split=SimpleNamespace(training=tuple(sounds)),
        analysis=SimpleNamespace(frame_format=FrameFormat.for_rate(RATE)),
        audio_of=sounds.get,
    )
    assert [problem.id for problem in doubted_texts(prepared)] == ["1", "3"]


def test_words_are_not_judged_where_their_sounds_are_unknown(readings):
    samples, english, toy = readings[0][1], front_end("en"), front_end("x-toy")
    assert WordCheck(english)(samples, RATE, english.read("Hello, Xiomwen Tsrebnjak.")) is None
    check = WordCheck(toy)
    assert all(check(samples, RATE, toy.read("lomi tasu pereki")) is None for _ in range(5))


@pytest.mark.parametrize("whole", [True, False])
@pytest.mark.parametrize("seed", range(3))
def test_warping_finds_the_best_of_all_paths(whole, seed):
    likeness, best = np.random.default_rng(seed).normal(size=(5, 6)), (-np.inf, [])
    for first, *steps in itertools.product(range(6), *[range(3)] * 4):
        path = np.cumsum([first, *steps])
        if path[-1] < 6 and (not whole or (first, path[-1]) == (0, 5)):
            total = likeness[range(5), path].sum() - UNEVEN_STEP_COST * (4 - steps.count(1))
            best = max(best, (total, list(path)))
    path, gains = best_path(likeness, whole=whole)
    assert list(path) == best[1] and gains.sum() == pytest.approx(best[0])


@pytest.mark.parametrize(
    ("harm", "cause"),
    [
        (lambda x: x, ""),
        (lambda x: 0 * x, "no sound at all"),
        (lambda x: 0.01 * np.random.default_rng(0).normal(size=len(x)), "No speech"),
        (lambda x: np.clip(8 * x, -0.7, 0.7), "too loud"),
        (lambda x: x / 30, "faint"),
        (lambda x: signal.resample(signal.resample(x, len(x) // 2), len(x)), "Bluetooth"),
        (lambda x: x + 0.01 * np.random.default_rng(0).normal(size=len(x)), "fan"),
        (lambda x: x + 0.01 * np.sin(2 * np.pi * 50 * np.arange(len(x)) / RATE), "hum at 50 Hz"),
        (lambda x: in_room(x, RATE, ROOMS["echoing"], 0), "echoes"),
    ],
)
def test_the_check_before_recording_names_each_fault(readings, harm, cause):
    quiet = 1e-4 * np.random.default_rng(1).normal(size=9 * RATE)
    quiet[3 * RATE :][: len(readings[1][1])] += 0.5 * readings[1][1]
    found = " ".join(check_sound(harm(quiet), RATE))
    assert cause in found and bool(found) == bool(cause)
