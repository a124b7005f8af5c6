from dataclasses import replace

import numpy as np
import pytest

from voicebuilder_core import load_corpus
from voicebuilder_core.corpus.audio import read_audio
from voicebuilder_core.voice.controls import Controls
from voicebuilder_core.voice.speaking import synthesize

PATIENCE = {"timeout": 30_000}


@pytest.fixture
def tab(page):
    page.tabs.setCurrentWidget(page.compare)
    return page.compare


def test_sides_are_switched_and_changed_while_playing(qtbot, tab, device, session, voice):
    session.set_voice(replace(voice, models={voice.default_method: voice.model()}))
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
