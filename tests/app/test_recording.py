import sys

import numpy as np
import pytest
from PySide6.QtCore import Qt

from tests.app.driving import PATIENCE, click, loaded, wait_for_opening
from tests.app.reading import listening, record, said
from voicebuilder.app.audio import microphone
from voicebuilder.app.recording.booth import Booth
from voicebuilder_core.corpus.audio import read_audio
from voicebuilder_core.recording.takes import RecordingPlan, Takes, write_plan


@pytest.fixture
def booth(qtbot, device, tmp_path):
    write_plan(tmp_path / "mine", RecordingPlan("en", ("It cost $4.", "Go.")))
    booth = Booth()
    qtbot.addWidget(booth)
    booth.recorder.set_takes(Takes(tmp_path / "mine"))
    return booth


def test_from_no_corpus_to_one_that_is_continued_with_the_users_text(
    qtbot, window, device, tmp_path
):
    page, folder, device.speed = window.corpus_page, tmp_path / "my voice", 20
    setup, booth = page.setup, page.booth
    click(qtbot, window.welcome_page.make_button)
    setup.choose_folder(folder)
    assert "built-in" in setup.script_label.text() and not device.streams
    click(qtbot, setup.start_button)
    stream, first = listening(qtbot, booth, device), booth.prompt.text()

    stream.hear(np.clip(3 * said(), -1, 1))
    qtbot.waitUntil(lambda: "Too loud" in booth.warning.text() and booth.meter.clipping)
    record(qtbot, booth, stream, np.clip(3 * said(), -1, 1))
    assert "clipped" in booth.findings.text() and booth.prompt.text() != first
    record(qtbot, booth, stream, said(), Qt.Key.Key_R)
    assert "clean" in booth.findings.text()
    (path,) = folder.glob("takes/*.wav")
    samples, rate = read_audio(path)
    assert rate == 48000 and np.abs(samples - said()).max() < 1e-3
    qtbot.keyClick(booth, Qt.Key.Key_P)
    qtbot.waitUntil(lambda: not booth.recorder.player.playing, **PATIENCE)
    assert np.array_equal(device.streams[-1].sound, samples[samples != 0])

    qtbot.keyClick(booth.done_button, Qt.Key.Key_Return)
    wait_for_opening(qtbot, window)
    assert stream.closed and [u.text for u in window.session.screened.utterances] == [first]

    click(qtbot, page.overview.record_button)
    listening(qtbot, booth, device)
    click(qtbot, booth.text_button)
    (tmp_path / "book.txt").write_text(f"{first} Thank <3 you. Go.")
    setup.choose_text(tmp_path / "book.txt")
    loaded(qtbot, setup)
    assert setup.folder == folder and "3 sentences" in setup.script_label.text()
    click(qtbot, setup.start_button)
    stream = listening(qtbot, booth, device)
    assert booth.prompt.text() == "Thank <3 you." and "2 sentences left" in booth.advice.text()
    qtbot.keyClick(booth, Qt.Key.Key_S)
    record(qtbot, booth, stream, said(seed=1))
    assert not booth.record_button.isEnabled()
    window.close()
    assert stream.closed and [take.text for take in Takes(folder).takes] == [first, "Go."]


def test_a_refused_rate_a_gap_and_an_unplugged_microphone(qtbot, booth, device):
    device.rates, device.channels = {44100}, {1}
    booth.show()
    stream, takes = listening(qtbot, booth, device), booth.recorder.takes
    assert booth.spoken.text() == "Say: it cost four dollars"
    record(qtbot, booth, stream, said(44100), overflow=True)
    assert "gap" in booth.findings.text() and not takes.takes

    qtbot.keyClick(booth, Qt.Key.Key_Space)
    stream.hear(said(44100))
    stream.unplug()
    qtbot.waitUntil(lambda: "unplugged" in booth.warning.text())
    assert not booth.record_button.isEnabled() and not takes.takes
    assert len(list(takes.folder.glob(".spare/*.wav"))) == 2

    booth.devices.setCurrentText("USB <b>mic</b>")
    booth.devices.activated.emit(booth.devices.currentIndex())
    stream = listening(qtbot, booth, device)
    record(qtbot, booth, stream, said(44100))
    assert stream.device == "USB <b>mic</b>" and not booth.warning.text()
    assert [(take.text, take.seconds) for take in takes.takes] == [("It cost $4.", 2)]


@pytest.mark.parametrize(
    ("harm", "message"),
    [
        (lambda device, _: device.unplug_all(), "No microphone was found"),
        (lambda device, _: setattr(device, "rates", ()), "does not open (Invalid sample rate"),
        (lambda device, _: setattr(device, "refuses_to_start", True), "does not start"),
        (lambda *_: sys.modules.update(sounddevice=None), "install the package libportaudio2"),
        (lambda _, patch: patch.setattr(microphone, "STALL_SECONDS", 0.1), "unplugged"),
    ],
)
def test_without_a_microphone_there_is_a_message(qtbot, booth, device, monkeypatch, harm, message):
    harm(device, monkeypatch)
    booth.show()
    qtbot.waitUntil(lambda: message in booth.warning.text())
    assert not booth.record_button.isEnabled()
    booth.hide()
    assert all(stream.closed for stream in device.streams)


def test_a_take_that_cannot_be_saved_says_so_and_its_prompt_stays(qtbot, booth, device):
    booth.show()
    (booth.recorder.takes.folder / ".spare").write_text("in the way")
    record(qtbot, booth, listening(qtbot, booth, device), said())
    assert "not saved" in booth.findings.text() and booth.prompt.text() == "It cost $4."
