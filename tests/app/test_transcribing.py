import threading
from pathlib import Path

import pytest
from PySide6.QtCore import Qt

from tests.app.driving import PATIENCE, click, drop, wait_for_opening
from tests.core.corpus.recordings import texts
from tests.core.transcription.fakes import FakeRecogniser, hearing, record
from voicebuilder.app.transcribing.dialog import TranscribingDialog
from voicebuilder_core.facade import transcribing

SHARES_A_WINDOW = True


@pytest.fixture
def folder(tmp_path):
    return record(tmp_path / "takes", "a.wav", "b.wav", "c.wav")


@pytest.fixture
def shown(qtbot, window):
    """Gives the dialog that is open, once it has listed the recordings."""

    def dialogs():
        return [each for each in window.findChildren(TranscribingDialog) if each.isVisible()]

    def shown():
        (dialog,) = dialogs()
        idle(qtbot, dialog)
        return dialog

    yield shown
    for dialog in dialogs():
        dialog.reject()


def idle(qtbot, dialog):
    qtbot.waitUntil(lambda: not dialog.busy, **PATIENCE)


def rows(dialog):
    return [(line.clip.id, line.text) for line in dialog.editor.model.rows]


def test_typed_texts_are_kept_and_become_the_corpus(qtbot, window, shown, folder, monkeypatch):
    monkeypatch.setattr("voicebuilder_core.transcription.models._PACKAGES", ("not_installed",))
    drop(qtbot, window, folder)
    dialog = shown()
    click(qtbot, dialog.transcribe_button)
    assert 'the extra "transcribe"' in dialog.notice.label.text()
    editor, played = dialog.editor, []
    monkeypatch.setattr(editor.play_button.player, "play", lambda *clip: played.append(clip))
    qtbot.keyClicks(editor.field, "<b>One</b> | two")
    qtbot.keyClick(editor.field, Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: bool(played))
    assert [len(samples) / rate for samples, rate in played] == [1.1]
    qtbot.keyClicks(editor.field, "Half")
    qtbot.waitUntil(lambda: "b|Half" in editor.texts.path.read_text())
    qtbot.keyClicks(editor.field, " a line")
    dialog.close()
    drop(qtbot, window, folder)
    dialog = shown()
    assert dict(rows(dialog)) == {"c": "", "a": "<b>One</b> | two", "b": "Half a line"}
    dialog.language.set_language("de")
    click(qtbot, dialog.use_button)
    wait_for_opening(qtbot, window)
    assert texts(window.session.corpus)["b"] == "Half a line"
    assert window.builder.settings.language == "de"
    assert sorted(path.name for path in folder.iterdir()) == ["a.wav", "b.wav", "c.wav"]


def test_it_asks_before_a_download_and_spares_what_is_being_typed(
    qtbot, window, shown, folder, monkeypatch
):
    typed = threading.Event()
    answers = {10: lambda: typed.wait(30) and hearing("Too late."), 12: hearing("Unsure.", 0.1)}
    download = transcribing.Download("some/model", "hub.example", Path("cache"), {"w": 3_000_000})
    monkeypatch.setattr(transcribing, "missing_extra", lambda: "")
    monkeypatch.setattr(transcribing, "find_model", lambda _: download)
    monkeypatch.setattr(transcribing, "load_recogniser", lambda *_, **__: FakeRecogniser(answers))
    drop(qtbot, window, folder)
    dialog = shown()
    click(qtbot, dialog.transcribe_button)
    qtbot.waitUntil(dialog.notice.isVisible)
    assert "3 MB" in dialog.notice.label.text() and not dialog.busy
    click(qtbot, dialog.notice.offer_button)
    qtbot.keyClicks(dialog.editor.field, "Mine ")
    typed.set()
    idle(qtbot, dialog)
    assert rows(dialog) == [("c", "Unsure."), ("b", "Some words are said."), ("a", "Mine")]
    assert dialog.editor.field.toPlainText() == "Mine "
    dialog.language.chosen.emit("de")
    click(qtbot, dialog.notice.offer_button)
    idle(qtbot, dialog)
    assert dict(rows(dialog)) == {"a": "Mine", "b": "", "c": ""}


def test_recordings_that_a_list_lacks_are_added_to_it(qtbot, window, shown, folder):
    (folder / "metadata.csv").write_text("a|First.\nb|Second.\n")
    drop(qtbot, window, folder)
    project = window.session.project
    click(qtbot, window.corpus_page.overview.text_offer.button)
    dialog = shown()
    assert rows(dialog) == [("c", "")]
    qtbot.keyClicks(dialog.editor.field, "Third.")
    dialog.close()
    drop(qtbot, window, folder)
    assert texts(window.session.corpus) == {"a": "First.", "b": "Second.", "c": "Third."}
    assert window.session.project.folder == project.folder
    assert (folder / "metadata.csv").read_text() == "a|First.\nb|Second.\n"
