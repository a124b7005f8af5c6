import sys

import numpy as np
import pytest
import soundfile
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QFileDialog

from voicebuilder.app.listen.text_box import TextBox
from voicebuilder_core.generation.blockwise import Blocks
from voicebuilder_core.methods.synthesis import Synthesis
from voicebuilder_core.voice.controls import Controls
from voicebuilder_core.voice.speaking import synthesize

PATIENCE = {"timeout": 30_000}
BOOK = "Please hold the line, and somebody will answer.\n" * 5000


def play(page, text):
    page.speak.text_box.setPlainText(text)
    page.speak.transport.play_button.click()


def finish(qtbot, page):
    qtbot.waitUntil(lambda: not page.speak.transport.player.playing, **PATIENCE)


def saved(qtbot, page, path):
    page.speak.save(path)
    qtbot.waitUntil(lambda: "Saved" in page.speak.transport.message.text(), **PATIENCE)
    return soundfile.read(path, dtype="int16")[0]


def choose(box, data):
    box.setCurrentIndex(box.findData(data))
    box.activated.emit(box.currentIndex())


def pixels(widget):
    image = widget.grab().toImage().convertToFormat(QImage.Format.Format_RGB32)
    return np.array(image.constBits()).reshape(image.height(), -1, 4).astype(int)


def test_what_is_saved_is_what_was_played_with_a_slider_moved(qtbot, page, device, voice, tmp_path):
    text = "Please hold the line, and somebody will answer."
    choose(page.device_box, "USB headset")
    device.speed = 0.1
    play(page, text)
    stream = device.wait_for_sound()
    page.speak.sliders.sliders["rate"].setValue(20)
    device.speed = 4
    finish(qtbot, page)
    samples, heard = saved(qtbot, page, tmp_path / "a.wav"), np.round(stream.sound * 32767)
    assert stream.device == "USB headset"
    assert np.array_equal(samples[samples != 0], heard[heard != 0])
    fast, usual = (len(synthesize(voice, text, controls=Controls(rate=r))) for r in (2, 1))
    assert fast < len(samples) < usual

    page.speak.sliders.reset_button.click()
    assert len(saved(qtbot, page, tmp_path / "b.wav")) == usual


def test_every_setting_reaches_the_engine(qtbot, page, session, voice, tmp_path):
    session.set_gv(f0=False)
    tab = page.speak
    choose(tab.fields.method, "hmm")
    choose(tab.fields.vocoder, "mlsa")
    choose(tab.fields.schedule, "simple")
    tab.fields.length.setValue(8)
    tab.fields.discarded.setValue(2)
    for name, position in {"pitch": 5, "pitch_range": 30, "volume": -3, "gv_strength": 10}.items():
        tab.sliders.sliders[name].setValue(position)
    tab.text_box.setPlainText("Thank you.")
    synthesis = Synthesis("hmm", "mlsa", Blocks(8, 2, "simple"), gv_f0=False)
    made = synthesize(
        voice, "Thank you.", controls=Controls(1, 2.5, 1.5, -3, 0.5), synthesis=synthesis
    )
    assert tab.fields.synthesis(session) == synthesis
    assert np.array_equal(saved(qtbot, page, tmp_path / "a.wav"), np.round(made * 32767))
    assert tab.expert.memory.text() == f"{synthesis.blocks.working_bytes(46):,} bytes"
    assert tab.expert.load.text() == "mean 58, peak 60 a frame"


def test_a_book_plays_pauses_and_stops(qtbot, page, device):
    tab, marked = page.speak, set()
    transport = tab.transport
    transport.frame.connect(
        lambda: marked.update(s.cursor.selectedText() for s in tab.text_box.extraSelections())
    )
    play(page, "𓀀 " + BOOK)
    qtbot.waitUntil(lambda: len(marked) > 2, **PATIENCE)
    assert marked <= set(BOOK.replace(",", "").replace(".", "").split())
    assert transport.message.text().endswith("skips: 𓀀")
    assert "underrun" in transport.status.text()
    assert tab.plots.playhead.isVisible()

    with qtbot.waitSignal(transport.rested, **PATIENCE):
        transport.play_button.click()
    assert transport.play_button.text() == "Resume"
    position = transport.player.position_seconds
    transport.play_button.click()
    qtbot.waitUntil(lambda: transport.player.position_seconds > position + 0.1, **PATIENCE)
    transport.stop_button.click()
    qtbot.waitUntil(lambda: device.streams[0].closed, **PATIENCE)
    assert transport.play_button.text() == "Play"
    assert not tab.text_box.extraSelections()


def test_plots_drawn_piece_by_piece_are_those_drawn_at_once(qtbot, page):
    tab, plots = page.speak, page.speak.plots
    tab.expert_button.click()
    tab.fields.discarded.setValue(4)
    choose(plots.width_box, 1)
    lanes = [plots.waveform, plots.words, plots.spectrogram, plots.pitch, plots.coefficients[0]]
    lanes += [plots.blocks, plots.load, plots.distortion]
    play(page, BOOK[:500])
    qtbot.waitUntil(lambda: plots.view_seconds[0] > 3.2, **PATIENCE)
    scrolled = [pixels(lane.tape) for lane in lanes]
    plots.set_front(0)
    for lane, before in zip(lanes, scrolled, strict=True):
        inked = (before[..., :3] < 250).any(axis=2).sum()
        changed = (np.abs(pixels(lane.tape) - before) > 60).any(axis=2)[:, 5:-5].sum()
        assert inked > 50, lane.title.text()
        assert changed < 0.15 * inked, lane.title.text()
    assert tab.expert.distortion.text().startswith("mean 0.")


def test_a_word_after_an_emoji_is_marked_until_the_text_is_edited(qtbot):
    box = TextBox("😀😀 one\n😀 two")
    qtbot.addWidget(box)
    at = box.text_to_speak().index("two")
    box.mark((at, at + 3))
    assert [selection.cursor.selectedText() for selection in box.extraSelections()] == ["two"]
    box.insertPlainText("more ")
    box.mark((at, at + 3))
    assert not box.extraSelections()


@pytest.mark.parametrize(
    ("text", "message", "selected"),
    [
        ("<speak>\n😀 <s>Hello</speak>", "SSML, line 2, column 13", "s"),
        (" ... ", "The text has nothing that this voice can say", ""),
    ],
)
def test_text_that_cannot_be_spoken_is_explained(qtbot, page, tmp_path, text, message, selected):
    label = page.speak.transport.message
    play(page, text)
    finish(qtbot, page)
    assert label.text().startswith(message)
    assert label.textFormat() == Qt.TextFormat.PlainText
    assert page.speak.text_box.textCursor().selectedText() == selected
    page.speak.save(tmp_path / "a.wav")
    qtbot.waitUntil(lambda: label.text().startswith(message), **PATIENCE)
    assert not list(tmp_path.iterdir())


def test_the_save_button_asks_for_a_file_and_cancels(qtbot, page, tmp_path):
    tab = page.speak
    tab.text_box.setPlainText(BOOK)
    tab.save_button.click()
    dialog = tab.findChild(QFileDialog)
    dialog.fileSelected.emit(str(tmp_path / "book.wav"))
    dialog.close()
    qtbot.waitUntil(lambda: any(tmp_path.iterdir()), **PATIENCE)
    tab.save_button.click()
    qtbot.waitUntil(lambda: "cancelled" in tab.transport.message.text(), **PATIENCE)
    assert not list(tmp_path.iterdir())


def test_without_portaudio_plots_and_saving_work(qtbot, page, tmp_path):
    sys.modules["sounddevice"] = None
    page.rescan_button.click()
    qtbot.waitUntil(lambda: "libportaudio2" in page.device_problem.text(), **PATIENCE)
    play(page, "Hello.")
    finish(qtbot, page)
    assert "libportaudio2" in page.speak.transport.message.text()
    assert [text for _, _, text in page.speak.plots.words.marks.words] == ["hello"]
    assert saved(qtbot, page, tmp_path / "a.wav").any()


def test_an_unplugged_device_is_told_and_another_plays(qtbot, page, device):
    transport = page.speak.transport
    choose(page.device_box, "USB headset")
    play(page, BOOK[:500])
    device.wait_for_sound().unplug()
    device.plugged_in = ["Speakers"]
    qtbot.waitUntil(lambda: "unplugged" in transport.message.text(), **PATIENCE)
    position = transport.player.position_seconds
    qtbot.waitUntil(lambda: transport.player.position_seconds > position + 0.6, **PATIENCE)
    assert transport.player.playing

    page.rescan_button.click()
    qtbot.waitUntil(lambda: '"USB headset" is gone' in page.device_problem.text(), **PATIENCE)
    play(page, "Hello.")
    qtbot.waitUntil(
        lambda: len(device.streams) == 2 and len(device.streams[1].sound) > 0, **PATIENCE
    )
    assert device.streams[1].device == "Speakers"


def test_closing_the_voice_stops_the_speech(qtbot, page, session, device):
    play(page, BOOK[:500])
    stream = device.wait_for_sound()
    session.set_voice(None)
    qtbot.waitUntil(lambda: stream.closed, **PATIENCE)
    assert not page.speak.transport.play_button.isEnabled()


def test_the_unfolded_page_fits_a_small_window(page):
    page.speak.expert_button.click()
    for chooser in page.speak.plots.choosers:
        chooser.setValue(39)
    page.layout().activate()
    size = page.minimumSizeHint()
    assert size.width() <= 1080
    assert size.height() <= 690
