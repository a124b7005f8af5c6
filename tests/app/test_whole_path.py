"""One user's way through every step of the real window, on real speech."""

import shutil

import numpy as np
import soundfile
from PySide6.QtWidgets import QTabWidget

from tests.app.driving import PATIENCE, click, loaded, open_steps, wait_for_opening
from tests.core.export.device.programs import checked
from tests.hts_engine import needs_engine
from voicebuilder.app import file_dialogs
from voicebuilder.app.builder import State
from voicebuilder.app.lazy_view import LazyView
from voicebuilder_core import Synthesis, synthesize
from voicebuilder_core.methods.registry import METHODS
from voicebuilder_core.text.contexts import contexts
from voicebuilder_core.text.hts_labels import format_labels

TEXT = "Please try again."


def look_at_every_tab(qtbot, window, page):
    window.go_to(page)
    for number in range(page.tabs.count()):
        page.tabs.setCurrentIndex(number)
        for inner in page.tabs.currentWidget().findChildren(QTabWidget):
            inner.setCurrentIndex(inner.count() - 1)
        for view in page.findChildren(LazyView):
            if view.isVisible():
                loaded(qtbot, view)
                assert view.status.property("role") != "error", view.status.text()
        assert not window.grab().isNull()


def export(qtbot, page, row):
    page.formats.selectRow(row)
    qtbot.waitUntil(lambda: not page.busy, **PATIENCE)
    click(qtbot, page.export_button)
    qtbot.waitUntil(lambda: not page.busy, **PATIENCE)
    assert "it spoke" in page.status.text()


@needs_engine
def test_from_a_folder_through_all_methods_to_playback_and_both_exports(
    qtbot, window, device, small_corpus, quick_builds, tmp_path, monkeypatch
):
    (corpus := tmp_path / "mine").mkdir()
    for path in small_corpus.glob("take_[01]*"):
        shutil.copy(path, corpus)
    monkeypatch.setattr(file_dialogs, "ask_folder", lambda *_, **__: corpus)
    click(qtbot, window.welcome_page.drop_zone.choose_button)
    wait_for_opening(qtbot, window)
    click(qtbot, window.corpus_page.build_button)
    qtbot.waitUntil(lambda: not window.builder.running, **PATIENCE)
    assert window.builder.state is State.DONE, window.builder.error
    click(qtbot, window.acoustic_page.listen_button)
    speak, voice = window.listen_page.speak, window.session.voice
    assert speak.transport.player.playing and voice.methods == tuple(METHODS)
    assert len(open_steps(window)) == 6

    click(qtbot, speak.transport.stop_button)
    speak.text_box.setPlainText(TEXT)
    for method in METHODS:
        speak.fields.method.setCurrentIndex(speak.fields.method.findData(method))
        click(qtbot, speak.transport.play_button)
        qtbot.waitUntil(lambda: not speak.transport.player.playing, **PATIENCE)
        expected = synthesize(voice, TEXT, synthesis=Synthesis(method))
        assert expected.std() > 0.005
        np.testing.assert_allclose(device.streams[-1].sound, expected[expected != 0], atol=1e-4)

    for page in (window.acoustic_page, window.prosody_page, window.units_page):
        look_at_every_tab(qtbot, window, page)

    window.go_to(window.export_page)
    monkeypatch.setattr(file_dialogs, "ask_folder", lambda *_, **__: tmp_path)
    monkeypatch.setattr(file_dialogs, "ask_new_file", lambda *_: tmp_path / "mine.htsvoice")
    export(qtbot, window.export_page, 0)
    export(qtbot, window.export_page, 1)
    table = contexts(voice.front_end.read(TEXT), voice.phone_set)
    (tmp_path / "text.lab").write_text(format_labels(table, voice.phone_set))
    checked(["hts_engine", "-m", "mine.htsvoice", "-ow", "hts.wav", "text.lab"], folder=tmp_path)
    checked(["make"], folder=(package := tmp_path / "mine-device"))
    checked(["./speak", "voice.bin", TEXT, "../device.wav"], folder=package)
    for name in ("hts.wav", "device.wav"):
        samples, rate = soundfile.read(tmp_path / name)
        assert 0.6 < len(samples) / rate < 3 and samples.std() > 0.005
