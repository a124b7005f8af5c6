import numpy as np
import pytest
from PySide6.QtCore import Qt

from tests.app.driving import PATIENCE, click, drop
from tests.core.export.toy_format import toy_format  # noqa: F401
from tests.hts_engine import TINY_LABELS, tiny_htsvoice
from voicebuilder.app import file_dialogs
from voicebuilder_core import load_voice
from voicebuilder_core.export.sizes import format_size


def settled(qtbot, window):
    window.go_to(page := window.export_page)
    qtbot.waitUntil(lambda: not page.busy, **PATIENCE)
    return page


def cells(page, row):
    return [page.formats.item(row, place).text() for place in range(1, 4)]


def test_a_device_voice_is_budgeted_heard_and_exported(
    qtbot, built_window, device, tmp_path, monkeypatch
):
    page = settled(qtbot, built_window)
    assert "Cortex-M4F" in cells(page, 0)[2] and "text2wave" in cells(page, 2)[2]
    page.options.controls["ram_bytes"].setValue(1)
    settled(qtbot, built_window)
    assert "Nothing fits in 1 KB of RAM" in page.details.toPlainText()
    assert not page.export_button.isEnabled() and not page.preview.play_button.isEnabled()
    assert page.options.controls["preset"].currentIndex() == -1

    preset = page.options.controls["preset"]
    preset.setCurrentIndex(preset.findData("tiny"))
    preset.activated.emit(preset.currentIndex())
    assert page.options.controls["flash_bytes"].value() == 256 and preset.currentData() == "tiny"
    page.options.controls["ram_bytes"].setValue(20)
    settled(qtbot, built_window)
    draft = page.drafter.outcome("device")
    assert draft.summary.ram_bytes <= 20 * 1024
    assert cells(page, 0)[1] == format_size(draft.summary.ram_bytes)
    qtbot.keyClicks(page.preview.text, "Yes.")
    qtbot.keyClick(page.preview.text, Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: bool(device.streams and len(device.streams[-1].sound)), **PATIENCE)
    assert np.array_equal(page.preview.play_button.clip[0], draft.speak("Yes."))

    # The field is not left before Export is pressed.
    qtbot.keyClicks(page.about.credit, "<b>Allison</b>")
    monkeypatch.setattr(file_dialogs, "ask_folder", lambda *_: tmp_path)
    click(qtbot, page.export_button)
    settled(qtbot, built_window)
    assert b"small\0<b>Allison</b>\0" in (tmp_path / "small-device/voice.bin").read_bytes()
    assert "it spoke" in page.status.text() and "./speak voice.bin" in page.command.text()
    assert built_window.session.project.last_build().voice.credit == "<b>Allison</b>"


@pytest.mark.usefixtures("toy_format")
def test_a_new_format_is_listed_set_and_exported(qtbot, built_window, tmp_path, monkeypatch):
    page = settled(qtbot, built_window)
    shout, method = page.options.controls["shout"], page.options.method
    assert page.formats.item(3, 0).text() == "Toy voice (.toy)" and cells(page, 3)[2] == "A toy"
    assert not shout.isVisible() and method.findData("units") == -1

    page.formats.selectRow(3)
    assert shout.isVisible() and not page.options.controls["gv"].isVisible()
    shout.click()
    method.setCurrentIndex(method.findData("units"))
    method.activated.emit(method.currentIndex())
    monkeypatch.setattr(file_dialogs, "ask_new_file", lambda *asked: tmp_path / asked[-1])
    click(qtbot, page.export_button)
    settled(qtbot, built_window)
    written = load_voice(tmp_path / "small.toy")
    assert (written.name, written.methods) == ("SMALL", ("units",))
    assert "it spoke" in page.status.text() and "Cannot be made" not in cells(page, 0)


def test_a_third_party_voice_is_heard_from_labels_and_exported(qtbot, window, device, tmp_path):
    (tmp_path / "tiny.htsvoice").write_bytes(tiny_htsvoice())
    (tmp_path / "tiny.lab").write_text(TINY_LABELS)
    drop(qtbot, window, tmp_path / "tiny.htsvoice")
    qtbot.waitUntil(lambda: window.listen_page.ready, **PATIENCE)
    speak = window.listen_page.speak
    assert speak.labels_button.isVisible()
    speak.labels_button.open(tmp_path / "tiny.lab")
    qtbot.waitUntil(lambda: speak.text_box.toPlainText() == TINY_LABELS, **PATIENCE)
    speak.play()
    device.wait_for_sound()

    page = settled(qtbot, window)
    assert cells(page, 2)[0] == "Cannot be made" and not page.preview.text.isEnabled()
    page.formats.selectRow(1)
    page.about.licence.setText("CC0")
    page.export_to(tmp_path)
    settled(qtbot, window)
    assert "is a folder" in page.status.text() and not page.command.isVisible()
    page.export_to(tmp_path / "again.htsvoice")
    settled(qtbot, window)
    assert load_voice(tmp_path / "again.htsvoice").licence == "CC0"
    assert cells(page, 1)[0] == format_size((tmp_path / "again.htsvoice").stat().st_size)
