import sys

import numpy as np
import pytest
from PySide6.QtCore import Qt

from tests.app.driving import PATIENCE, click, loaded, wait_for_opening
from tests.app.reading import listening, quiet, record, said
from tests.rooms import ROOMS, in_room
from voicebuilder.app.audio import microphone
from voicebuilder.app.recording.booth import Booth
from voicebuilder.app.recording.phrases_dialog import PhrasesDialog
from voicebuilder.app.recording.sound_check import Stage
from voicebuilder_core.corpus.audio import read_audio
from voicebuilder_core.pipeline.word_check import open_takes
from voicebuilder_core.recording.folder import RecordingPlan, write_plan
from voicebuilder_core.recording.takes import Takes


@pytest.fixture
def booth(qtbot, device, tmp_path):
    write_plan(tmp_path / "mine", RecordingPlan("en", ("It cost $4.", "Go.")))
    booth = Booth()
    qtbot.addWidget(booth)
    booth.recorder.set_takes(open_takes(tmp_path / "mine"))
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
    stream, first = listening(qtbot, booth, device), booth.card.prompt.text()

    loud = np.clip(4 * said(first, 48000), -1, 1)
    stream.hear(loud)
    qtbot.waitUntil(lambda: "Too loud" in booth.card.warning.text() and booth.card.meter.clipping)
    record(qtbot, booth, stream, loud)
    assert "clipped" in booth.card.findings.text() and booth.card.prompt.text() != first
    spoken = record(qtbot, booth, stream, key=Qt.Key.Key_R)
    assert "Saved" in booth.card.findings.text() and "clipped" not in booth.card.findings.text()
    (path,) = folder.glob("takes/*.wav")
    samples, rate = read_audio(path)
    assert rate == 48000 and np.abs(samples - spoken).max() < 1e-3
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
    assert booth.card.prompt.text() == "Thank <3 you." and "2 sentences left" in booth.advice.text()
    qtbot.keyClick(booth, Qt.Key.Key_S)
    record(qtbot, booth, stream)
    assert not booth.card.record_button.isEnabled()
    window.close()
    assert stream.closed and [take.text for take in Takes(folder).takes] == [first, "Go."]


def test_a_refused_rate_a_gap_and_an_unplugged_microphone(qtbot, booth, device):
    device.rates, device.channels = {44100}, {1}
    booth.show()
    stream, takes = listening(qtbot, booth, device), booth.recorder.takes
    assert booth.card.spoken.text() == "Say: it cost four dollars"
    record(qtbot, booth, stream, overflow=True)
    assert "gap" in booth.card.findings.text() and not takes.takes

    qtbot.keyClick(booth, Qt.Key.Key_Space)
    stream.hear(said("It cost", 44100))
    stream.unplug()
    qtbot.waitUntil(lambda: "unplugged" in booth.card.warning.text())
    assert not booth.card.record_button.isEnabled() and not takes.takes
    assert len(list(takes.folder.glob(".spare/*.wav"))) == 2

    booth.devices.setCurrentText("USB <b>mic</b>")
    booth.devices.activated.emit(booth.devices.currentIndex())
    stream = listening(qtbot, booth, device)
    record(qtbot, booth, stream)
    assert stream.device == "USB <b>mic</b>" and not booth.card.warning.text()
    assert [take.text for take in takes.takes] == ["It cost $4."]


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
    qtbot.waitUntil(lambda: message in booth.card.warning.text())
    assert not booth.card.record_button.isEnabled()
    booth.hide()
    assert all(stream.closed for stream in device.streams)


def test_a_take_that_cannot_be_saved_says_so_and_its_prompt_stays(qtbot, booth, device):
    booth.show()
    (booth.recorder.takes.folder / ".spare").write_text("in the way")
    record(qtbot, booth, listening(qtbot, booth, device))
    assert "not saved" in booth.card.findings.text() and booth.card.prompt.text() == "It cost $4."


def test_other_words_are_refused_at_once_and_can_be_kept_anyway(qtbot, booth, device):
    booth.show()
    stream, takes = listening(qtbot, booth, device), booth.recorder.takes
    record(qtbot, booth, stream, said("We never meant to leave.", 48000))
    assert "not sound like" in booth.card.findings.text() and not takes.takes
    assert booth.card.prompt.text() == "It cost $4."
    click(qtbot, booth.card.keep_button)
    assert [take.text for take in Takes(takes.folder).takes] == ["It cost $4."]
    assert booth.card.prompt.text() == "Go." and not booth.card.keep_button.isVisible()


def test_hands_free_goes_on_by_itself_with_the_users_phrases_first(qtbot, booth, device):
    booth.show()
    stream, recorder = listening(qtbot, booth, device), booth.recorder
    click(qtbot, booth.phrases_button)
    dialog = booth.findChild(PhrasesDialog)
    dialog.text.setPlainText("Good morning, Anna!\nПривет")
    click(qtbot, dialog.save_button)
    assert "Line 2" in dialog.status.text()
    dialog.text.setPlainText("Good morning, Anna!")
    click(qtbot, dialog.save_button)
    listening(qtbot, booth, device)

    qtbot.keyClick(booth, Qt.Key.Key_H)
    qtbot.keyClick(booth, Qt.Key.Key_Space)
    for number, text in enumerate(["Good morning, Anna!", "It cost $4."], 1):
        assert booth.card.prompt.text() == text and recorder.recording
        stream.hear(np.concatenate([quiet(stream, 4), said(text, 48000), quiet(stream, 1)]))
        qtbot.waitUntil(lambda number=number: len(recorder.takes.takes) == number)
    assert len(read_audio(recorder.chosen.path)[0]) < 4 * 48000  # without the wait
    stream.hear(quiet(stream, 21))
    qtbot.waitUntil(lambda: "paused" in booth.card.findings.text())
    assert not recorder.recording and len(list(recorder.takes.folder.rglob("*.wav"))) == 2


def test_the_sound_is_checked_once_before_the_first_sentence(qtbot, booth, device):
    device.rates, check = {48000}, booth.check
    booth.begin(takes := booth.recorder.takes)
    booth.show()
    stream = listening(qtbot, booth, device, skip_check=False)
    spoken = np.pad(said(takes.prompt, 48000), (4 * 48000, 2 * 48000))
    heard = in_room(spoken, 48000, ROOMS["noisy"], 0)
    qtbot.keyClick(booth, Qt.Key.Key_Space)
    stream.hear(heard[: 3 * 48000])
    qtbot.waitUntil(check.sentence.isVisible)
    stream.hear(heard[3 * 48000 :])
    qtbot.waitUntil(lambda: check.stage is Stage.TOLD, **PATIENCE)
    assert "turn off fans" in check.findings.text() and not list(takes.folder.rglob("*.wav"))
    qtbot.keyClick(booth, Qt.Key.Key_Space)
    assert booth.card.isVisible() and not booth.recorder.recording
    booth.begin(takes)
    assert booth.card.isVisible()
