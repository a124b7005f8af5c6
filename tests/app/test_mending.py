"""Mending a word where it is spoken, and not losing what was mended."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QApplication, QMessageBox

from tests.app.driving import PATIENCE, drop
from voicebuilder.app.listen.words import word_around
from voicebuilder_core import load_voice, synthesize

SHARES_A_WINDOW = True
Button = QMessageBox.StandardButton


@pytest.fixture
def tab(qtbot, window, voice, tmp_path):
    replace(voice, models={"hmm": voice.model("hmm")}, default_method="hmm").save(
        tmp_path / "lone.voice"
    )
    drop(qtbot, window, tmp_path / "lone.voice")
    yield window.listen_page.speak
    if window.session.voice:
        window.lexicon_editor.unsaved.note_saved(window.session.voice)


def choose_mending(widget, place, reason=QContextMenuEvent.Reason.Mouse):
    QApplication.sendEvent(widget, QContextMenuEvent(reason, place, widget.mapToGlobal(place)))
    menu = QApplication.activePopupWidget()
    menu.actions()[0].trigger()
    menu.close()


def settle(qtbot, dialog):
    qtbot.waitUntil(lambda: not dialog.busy, **PATIENCE)


def mend(qtbot, dialog, spelling):
    qtbot.keyClicks(dialog.spelling, spelling)
    qtbot.keyClick(dialog.spelling, Qt.Key.Key_Return)
    settle(qtbot, dialog)


def question(window):
    return window.findChild(QMessageBox, "unsaved")


def test_a_word_is_found_without_its_markup():
    text = "<b>Jean-Luc</b>’s [O'Neil](x) - नमस्ते"
    found = [word_around(text, text.index(part)) for part in ("Luc", "</b", "Neil", "- ", "ते")]
    assert found == ["Jean-Luc", "Jean-Luc", "O'Neil", "", "नमस्ते"]


def test_a_name_in_the_text_is_mended_by_its_sound(qtbot, window, tab):
    dialog, box = window.lexicon_editor.mender, tab.text_box
    box.setPlainText("😀 Ask **Nguyen's** aunt")
    choose_mending(box.viewport(), box.cursorRect(box.document().find("Ngu")).center())
    assert dialog.isVisible() and dialog.word.text() == "Nguyen"
    mend(qtbot, dialog, "--")
    assert "nothing to say" in dialog.status.text() and not window.session.voice.lexicon
    dialog.spelling.clear()
    mend(qtbot, dialog, "win")
    voice = window.session.voice
    np.testing.assert_array_equal(synthesize(voice, "Nguyen's"), synthesize(voice, "win's"))
    np.testing.assert_array_equal(dialog.play_button.clip[0], synthesize(voice, "win"))

    box.setTextCursor(box.document().find("aunt"))
    choose_mending(box, QPoint(0, 0), QContextMenuEvent.Reason.Keyboard)
    assert dialog.word.text() == "aunt"


def test_a_word_in_the_plots_is_mended_by_ear(qtbot, window, tab):
    dialog, played = window.lexicon_editor.mender, []
    dialog.play_button.player.play = lambda samples, rate: played.append(samples)
    tab.text_box.setPlainText("Hi Jorge")
    with qtbot.waitSignal(tab.transport.rested, **PATIENCE):
        tab.play()
    start, end, _ = tab.plots.words.marks.words[-1]
    tape, (left, right) = tab.plots.words.tape, tab.plots.view_seconds
    choose_mending(
        tape, QPoint(round(((start + end) / 2 - left) / (right - left) * tape.width()), 5)
    )
    settle(qtbot, dialog)
    (french,) = dialog.guess_list.findItems("As in French", Qt.MatchFlag.MatchExactly)
    dialog.guess_list.setCurrentItem(french)
    settle(qtbot, dialog)
    assert len(played) == 1 and not window.session.voice.lexicon
    dialog.keep_button.click()
    settle(qtbot, dialog)
    assert window.session.voice.lexicon == {"jorge": ("ZH AO1 R ZH",)}
    np.testing.assert_array_equal(played[0], synthesize(window.session.voice, "Jorge"))


def test_entries_of_an_opened_voice_are_not_lost_unasked(qtbot, window, tab, tmp_path, monkeypatch):
    dialog, unsaved = window.lexicon_editor.mender, window.lexicon_editor.unsaved
    assert unsaved.allows_quitting()
    dialog.bring_up("Aoife")
    mend(qtbot, dialog, "EE-fa")
    assert not window.close() and "1 word" in question(window).text()
    question(window).button(Button.Cancel).click()
    assert window.isVisible() and not question(window)

    paths = [tmp_path / "kept.voice", tmp_path / "lone.voice" / "inside a file.voice"]
    monkeypatch.setattr("voicebuilder.app.file_dialogs.ask_new_file", lambda *_: paths.pop())
    window.close_project()
    question(window).button(Button.Save).click()
    qtbot.waitUntil(lambda: question(window) is not None)
    assert "cannot be written" in question(window).text()
    question(window).button(Button.Save).click()
    qtbot.waitUntil(unsaved.allows_quitting, **PATIENCE)
    assert load_voice(tmp_path / "kept.voice").lexicon == {"aoife": ("IY1 F AH0",)}


def test_warnings_and_skipped_signs_are_shown(qtbot, tab):
    tab.text_box.setPlainText('<speak><say-as interpret-as="song">La</say-as> 𓀀</speak>')
    tab.play()
    qtbot.waitUntil(lambda: tab.transport.message.text().endswith("skips: 𓀀"), **PATIENCE)
    assert '"song" is not known' in tab.transport.message.text()
