import numpy as np
from PySide6.QtCore import Qt

from tests.app.driving import PATIENCE, click, drop, write_corpus
from voicebuilder.app.builder import State
from voicebuilder.app.lexicon.table import OWN
from voicebuilder_core import load_voice, synthesize

LINES = ["a|The zorblax met a quenk.", "b|One quenk, two quenk.", "c|Hello there."]


def opened(qtbot, window):
    editor = window.lexicon_editor
    editor.bring_up()
    settle(qtbot, editor)
    return editor


def settle(qtbot, editor):
    qtbot.waitUntil(lambda: not editor.busy, **PATIENCE)


def enter(qtbot, editor, phones, word=None):
    for field, text in ((editor.form.word, word), (editor.form.phones, phones)):
        if text is not None:
            field.clear()
            qtbot.keyClicks(field, text)
    qtbot.keyClick(editor.form.phones, Qt.Key.Key_Return)
    settle(qtbot, editor)


def rows(editor):
    model = editor.model
    return [[model.index(row, n).data() for n in range(4)] for row in range(model.rowCount())]


def test_guesses_are_listed_by_frequency_and_corrected_before_a_build(qtbot, window, tmp_path):
    drop(qtbot, window, folder := write_corpus(tmp_path / "corpus", LINES))
    editor = opened(qtbot, window)
    assert [row[:2] for row in rows(editor)] == [["quenk", "3"], ["zorblax", "1"]]

    editor.table.selectRow(0)
    qtbot.keyClicks(editor.form.spelling, "kwink")
    qtbot.keyClick(editor.form.spelling, Qt.Key.Key_Return)
    settle(qtbot, editor)
    assert editor.form.phones.text() == "K W IH1 NG K" == rows(editor)[0][2]
    click(qtbot, editor.undo_button)
    settle(qtbot, editor)
    enter(qtbot, editor, "K QQ1 NG K")
    assert '"QQ1" is not an ARPAbet phone' in editor.status.text() and not window.session.lexicon
    enter(qtbot, editor, "K IY1 NG K; K EH1 NG K")
    entries = {"quenk": ("K IY1 NG K", "K EH1 NG K")}
    assert rows(editor)[0][2:] == ["K IY1 NG K; K EH1 NG K", "You"]
    assert window.session.project.lexicon() == entries and editor.form.play_button.clip

    drop(qtbot, window, folder)
    settle(qtbot, editor)
    assert editor.store.lexicon == entries
    assert [row[0] for row in rows(editor)] == ["zorblax"]


def test_a_changed_entry_is_played_and_travels_with_the_voice(qtbot, built_window, tmp_path):
    editor, session = opened(qtbot, built_window), built_window.session
    expected, played = synthesize(session.voice, "telephone"), []
    editor.form.play_button.player.play = lambda samples, rate: played.append(samples)
    phones = session.voice.front_end.read("telephone").words[0].pronunciations[0]
    enter(qtbot, editor, session.voice.front_end.format_entry(phones), "Zorb")
    np.testing.assert_array_equal(*played, expected)
    assert built_window.builder.state is State.OUT_OF_DATE
    session.voice.save(tmp_path / "saved.voice")
    np.testing.assert_array_equal(
        synthesize(load_voice(tmp_path / "saved.voice"), "zorb"), expected
    )

    click(qtbot, editor.form.remove_button)
    settle(qtbot, editor)
    assert session.voice.lexicon == session.project.lexicon() == {}
    assert editor.form.phones.text().startswith("Z ") and built_window.builder.state is State.DONE


def test_a_lone_voice_imports_exports_and_undoes(qtbot, window, voice, tmp_path):
    voice.save(tmp_path / "lone.voice")
    drop(qtbot, window, tmp_path / "lone.voice")
    editor, path = opened(qtbot, window), tmp_path / "words.dict"
    path.write_text("<B>  B IY1\nZORB  Z AO1 R B\nBAD  B QQ D\n")
    editor.import_file(path)
    settle(qtbot, editor)
    assert "line 3" in editor.status.text() and window.session.voice.lexicon == {}

    path.write_text("<B>  B IY1\nZORB  Z AO1 R B\n")
    editor.import_file(path)
    settle(qtbot, editor)
    editor.view.setCurrentText(OWN)
    qtbot.keyClicks(editor.search, "Zo")
    assert rows(editor) == [["zorb", "", "Z AO1 R B", "You"]]
    editor.export_file(tmp_path / "out.dict")
    qtbot.waitUntil(lambda: "Wrote 2 words" in editor.status.text())
    assert (tmp_path / "out.dict").read_text() == "<b>  B IY1\nzorb  Z AO1 R B\n"

    click(qtbot, editor.undo_button)
    settle(qtbot, editor)
    assert window.session.voice.lexicon == {} and not editor.undo_button.isEnabled()
