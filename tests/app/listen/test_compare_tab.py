from dataclasses import replace

import numpy as np
import pytest

from voicebuilder.app.listen.comparison import SpeechVersion, Switch, differences, render
from voicebuilder_core import load_corpus
from voicebuilder_core.corpus.audio import read_audio
from voicebuilder_core.errors import TextError
from voicebuilder_core.methods.synthesis import Synthesis
from voicebuilder_core.voice.controls import Controls
from voicebuilder_core.voice.speaking import synthesize

PATIENCE = {"timeout": 30_000}
USUAL = SpeechVersion(Synthesis(), Controls())


@pytest.fixture
def tab(page):
    page.tabs.setCurrentWidget(page.compare)
    return page.compare


def test_the_switch_keeps_its_place_and_fades(voice):
    one, _ = render(voice, "Hello.", (USUAL, USUAL))
    ramp = np.linspace(0.1, 1, 3200, dtype=np.float32)
    switch = Switch((replace(one, samples=ramp), replace(one, samples=-ramp)), 0, repeat=True)
    pieces = switch.pieces()
    first = [next(pieces) for _ in range(13)]
    switch.heard, switch.repeat = 1, False
    gain = np.concatenate([*first, *pieces]) / np.tile(ramp, 2)
    assert (gain[:4160] == 1).all()
    assert (gain[4480:] == -1).all()
    assert np.abs(np.diff(gain)).max() < 0.01


def test_differences_are_in_decibels_and_cents(voice):
    higher = SpeechVersion(Synthesis(), Controls(pitch=2, volume=-6))
    assert differences(*render(voice, "Hello there.", (USUAL, higher))) == pytest.approx((0, 200))


@pytest.mark.parametrize("text", ["", "<speak><break/></speak>", "Hold the line. " * 500])
def test_no_words_and_too_many_are_refused(voice, text):
    with pytest.raises(TextError):
        render(voice, text, (USUAL, USUAL))


def test_sides_are_switched_and_changed_while_playing(qtbot, tab, device, session, voice):
    session.set_voice(replace(voice, models={"hmm": voice.model()}, default_method="hmm"))
    tab.text_edit.selectAll()
    qtbot.keyClicks(tab.text_edit, "Thank you.")
    tab.transport.play_button.click()

    def hear(**controls):
        samples = synthesize(voice, "Thank you.", controls=Controls(**controls))
        sign = samples[samples.argmax() :][:20].tobytes()
        qtbot.waitUntil(lambda: any(sign in s.sound.tobytes() for s in device.streams), **PATIENCE)

    hear()
    tab.sides[1].button.click()
    hear(gv_strength=0)
    tab.sides[1].gv_strength.setValue(50)
    hear(gv_strength=0.5)
    assert len(device.streams) == 1
    assert all(curve.isVisible() for curve in tab.plots.coefficients[0].curves)
    assert "differ by" in tab.difference.text()


def test_a_held_out_recording_lies_over_its_synthesis(
    qtbot, tab, session, small_project, small_corpus
):
    build = small_project.last_build()
    session.set_build(small_project, build)
    tab.sentence_box.setCurrentIndex(tab.sentence_box.findData("take_21"))
    qtbot.waitUntil(lambda: '"take_21" is not at hand' in tab.transport.message.text(), **PATIENCE)

    session.set_corpus(load_corpus(small_corpus))
    qtbot.waitUntil(lambda: tab.traces is not None, **PATIENCE)
    spoken, recorded = tab.traces
    recording = build.recordings["take_21"]
    audio, _ = read_audio(small_corpus / "take_21.wav", rate=build.voice.rate)
    audio = audio[recording.alignment.first_frame * build.frame_format.hop :][: len(spoken.samples)]
    assert tab.text_edit.text() == recording.text
    assert len(recorded.samples) == len(spoken.samples)
    assert np.corrcoef(audio, recorded.samples[: len(audio)])[0, 1] > 0.999
    assert np.corrcoef(spoken.cepstrum[:, 0], recorded.cepstrum[:, 0])[0, 1] > 0.7
    assert recorded.samples.std() == pytest.approx(spoken.samples.std(), rel=0.5)

    tab.sentence_box.setCurrentIndex(0)
    assert tab.sides[1].method.currentData() in build.voice.methods
