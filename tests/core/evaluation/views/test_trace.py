from dataclasses import replace

import numpy as np
import pytest

from voicebuilder_core.evaluation.views.reading import Reading, ReadingOrder
from voicebuilder_core.evaluation.views.trace import History, joined
from voicebuilder_core.evaluation.views.tracer import Spectrogram, dimensions
from voicebuilder_core.generation.blockwise import Blocks
from voicebuilder_core.methods.synthesis import Synthesis
from voicebuilder_core.voice.controls import Controls
from voicebuilder_core.voice.speaking import stream

TEXT = "Please hold the line. Somebody will answer soon."


@pytest.fixture(scope="module")
def voice(voice):
    """Only a method that solves blocks has their load and distortion."""
    return replace(voice, default_method="trajectory")


def traces(voice, text=TEXT, controls=None, **settings):
    take = Reading(ReadingOrder(voice, text, Synthesis(**settings)), controls or Controls())
    return [take.traces.popleft() for _ in take.perform()]


def test_the_spectrogram_places_a_tone_however_it_is_cut():
    samples = 0.03 * np.sin(2 * np.pi * 2000 * np.arange(8000) / 16000) * (np.arange(8000) >= 4000)
    whole, pieces = Spectrogram(80).push(samples), Spectrogram(80)
    assert np.array_equal(whole, np.vstack([pieces.push(p) for p in np.array_split(samples, 77)]))
    assert not whole[:49].any()
    assert set(whole[52:].argmax(axis=1) * 8000 / (whole.shape[1] - 1)) == {2000}


def test_words_are_found_at_the_engines_own_times(voice):
    controls, history = Controls(rate=1.7), History()
    for trace in traces(voice, controls=controls):
        history.add(trace)
    stamps = [s for block in stream(voice, TEXT, controls=controls) for s in block.timestamps]
    words = [stamp for stamp in stamps if stamp.kind == "word"]
    assert len(words) == 8
    for word in words:
        assert history.word_at(word.start + 0.006).span == word.span
        assert history.word_at(word.end - 0.006).span == word.span
    assert history.word_at(0.0) is None


def test_the_history_forgets(voice):
    history = History(seconds=1)
    for trace in traces(voice):
        history.add(trace)
    assert history.end_seconds > 2
    assert history.end_seconds - history.start_seconds == pytest.approx(1, abs=0.17)
    assert history.between(0, 0.5) is None


def test_distortion_is_that_between_the_two_ways_to_generate(voice):
    plain = {"gv_spectrum": False, "gv_f0": False}
    blocks = Blocks(16, 1, "none")
    cut, whole = (joined(traces(voice, blocks=b, **plain)) for b in (blocks, None))
    squares = np.square(cut.cepstrum - whole.cepstrum)[:, 1:].sum(axis=1)
    assert cut.distortion_db.max() > 0.5
    assert cut.distortion_db == pytest.approx(10 / np.log(10) * np.sqrt(2 * squares), abs=1e-3)
    assert not whole.distortion_db.any()


def test_the_load_follows_the_schedule_and_the_rate(voice):
    blocks, width = Blocks(20, 6, "none"), dimensions(voice.frame_format)
    trace = joined(traces(voice, "Please hold the line.", Controls(rate=2), blocks=blocks))
    assert trace.load[:12].tolist() == [26 * width, *[0] * 9, 26 * width, 0]


def test_a_take_is_made_again_with_every_change(voice):
    take, played = Reading(ReadingOrder(voice, TEXT, Synthesis()), Controls()), []
    changes = {0: Controls(pitch=3), 4: Controls(rate=1.3, volume=-6), 9: Controls(gv_strength=0)}
    for number, piece in enumerate(take.perform()):
        played.append(piece)
        take.controls = changes.get(number, take.controls)
        if number == 9:
            midway = take.replay()
    for replay in (midway, take.replay()):
        assert np.array_equal(np.concatenate([b.samples for b in replay]), np.concatenate(played))
    assert len(np.concatenate(played)) != len(stream(voice, TEXT).collect())
