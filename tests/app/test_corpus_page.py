import shutil
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QTextDocument
from PySide6.QtWidgets import QInputDialog, QLabel

from tests.app.driving import (
    PATIENCE,
    click,
    drop,
    loaded,
    open_steps,
    point_project_at,
    wait_for_opening,
    write_corpus,
)
from voicebuilder.app.builder import State
from voicebuilder.app.corpus.tables import RecordingTable
from voicebuilder_core.corpus.audio import read_audio
from voicebuilder_core.corpus.model import Utterance
from voicebuilder_core.corpus.sample import SAMPLE_CREDIT

LINES = ["a|Good morning.", "b|Thank you.", "c|Hold the line."]


@pytest.fixture
def corpus(tmp_path):
    return write_corpus(tmp_path / "my takes é", LINES)


def change_folder(qtbot, window, folder):
    window.opener.change_project_folder(folder)
    wait_for_opening(qtbot, window)
    return window.session.project.folder


def test_the_chosen_recording_is_the_one_played(qtbot, window, device, corpus):
    page = window.corpus_page
    drop(qtbot, window, corpus)
    page.table.sortByColumn(RecordingTable.LENGTH, Qt.SortOrder.DescendingOrder)
    assert [each.id for each in page.recordings.rows] == ["c", "b", "a"]
    qtbot.keyClicks(page.search, "THANK")
    loaded(qtbot, page.preview)
    click(qtbot, page.preview.play_button)
    qtbot.waitUntil(lambda: not page.preview.play_button.player.playing, **PATIENCE)
    samples, _ = read_audio(corpus / "wavs" / "b.wav")
    assert np.array_equal(device.streams[-1].sound, samples[samples != 0])

    device.unplug_all()
    click(qtbot, page.preview.play_button)
    qtbot.waitUntil(lambda: "No sound device" in page.preview.status.text())
    qtbot.keyClicks(page.search, " nobody")
    assert not page.preview.play_button.isEnabled()


def test_problems_of_files_and_of_text_are_named(qtbot, window, tmp_path):
    folder = write_corpus(tmp_path / "corpus", [*LINES, "d|" + "far too many words " * 30])
    (folder / "wavs" / "a.wav").write_bytes(b"")
    drop(qtbot, window, folder)
    page = window.corpus_page
    assert [each.id for each in page.recordings.rows] == ["b", "c"]
    assert {each.id for each in page.problems.rows if each.severity == "error"} == {"a", "d"}
    assert "2 left out" in page.summary.text() and page.build_button.isEnabled()


def test_with_nothing_usable_the_problems_show_and_nothing_builds(qtbot, window, corpus):
    for path in (corpus / "wavs").iterdir():
        path.write_bytes(b"")
    drop(qtbot, window, corpus)
    page = window.corpus_page
    assert page.tabs.tabText(page.tabs.currentIndex()) == "Problems (3)"
    assert not page.build_button.isEnabled() and open_steps(window) == ["Corpus"]


def test_several_files_stand_for_their_folder_even_with_a_foreign_project_file(
    qtbot, window, corpus
):
    (corpus / "project.json").write_text('{"tool": "another"}')
    drop(qtbot, window, corpus / "wavs", corpus / "metadata.csv")
    assert window.corpus_page.recordings.rowCount() == 3


def test_one_of_several_speakers_is_asked_for(qtbot, window, tmp_path):
    lines = [f"t{n}|{'ann' if n < 4 else 'bob'}|Please dial number {n} now." for n in range(7)]
    folder, projects = write_corpus(tmp_path / "corpus", lines), set()
    for speaker, recordings in (("bob", 3), ("ann", 4)):
        drop(qtbot, window, folder)
        dialog = next(each for each in window.findChildren(QInputDialog) if each.isVisible())
        assert dialog.comboBoxItems() == ["ann", "bob"]
        dialog.setTextValue(speaker)
        dialog.accept()
        wait_for_opening(qtbot, window)
        assert window.corpus_page.recordings.rowCount() == recordings
        projects.add(window.session.project)
    assert len(projects) == 2


def test_the_sample_comes_with_its_credit(qtbot, window, corpus, monkeypatch):
    monkeypatch.setattr("voicebuilder.app.opener.sample_corpus", lambda progress: corpus)

    def credited():
        labels = window.findChildren(QLabel)
        return any(label.isVisible() and label.text() == SAMPLE_CREDIT for label in labels)

    assert credited()
    click(qtbot, window.corpus_page.start_view.sample_button)
    wait_for_opening(qtbot, window)
    assert window.corpus_page.table.isVisible() and credited()
    drop(qtbot, window, corpus)
    assert not credited()


def test_a_cancelled_opening_leaves_what_was_open(qtbot, window, corpus, tmp_path):
    drop(qtbot, window, corpus)
    window.open(write_corpus(tmp_path / "other", LINES[:1]))
    window.opener.cancel()
    qtbot.wait(300)
    assert window.session.corpus.root == corpus and window.corpus_page.table.isVisible()


def test_the_project_folder_can_be_changed_and_is_remembered(qtbot, window, corpus, tmp_path):
    drop(qtbot, window, corpus)
    default = window.session.project.folder
    assert change_folder(qtbot, window, corpus / "wavs") == default
    assert "among the recordings" in window.notice.label.text()
    chosen = change_folder(qtbot, window, tmp_path)
    assert chosen == tmp_path / "my takes é.project"
    drop(qtbot, window, corpus)
    assert window.corpus_page.project_label.text() == str(chosen)


def test_a_project_follows_moved_recordings_and_notices_an_edit(
    qtbot, window, small_project, small_corpus, tmp_path
):
    project = shutil.copytree(small_project.folder, tmp_path / "copy.project")
    moved = shutil.copytree(small_corpus, tmp_path / "moved")
    drop(qtbot, window, moved)
    assert change_folder(qtbot, window, project) != project
    assert "other recordings" in window.notice.label.text()

    point_project_at(project, tmp_path / "gone")
    assert change_folder(qtbot, window, project) == project
    assert window.builder.state is State.DONE
    (moved / "take_03.txt").write_text("Other words.")
    drop(qtbot, window, moved)
    assert window.builder.state is State.OUT_OF_DATE and window.session.voice is not None


def test_markup_in_names_stays_text(qtbot, window, tmp_path):
    drop(qtbot, window, write_corpus(tmp_path / "<i>takes", ["<b>a|Fish & chips < 3."]))
    for label in window.corpus_page.findChildren(QLabel):
        if "<" in label.text() or "&" in label.text():
            assert label.textFormat() == Qt.TextFormat.PlainText
    table, tooltip = window.corpus_page.recordings, QTextDocument()
    for column, text in ((table.ID, "<b>a.wav"), (table.TEXT, "Fish & chips < 3.")):
        tooltip.setHtml(table.index(0, column).data(Qt.ItemDataRole.ToolTipRole))
        assert text in tooltip.toPlainText()


def test_a_long_table_reads_only_the_rows_in_view(window):
    read, data = set(), RecordingTable.data

    class Watched(RecordingTable):
        def data(self, index, role=Qt.ItemDataRole.DisplayRole):
            read.add(index.row())
            return data(self, index, role)

    rows = [Utterance(f"t{n}", "Hi.", Path("t"), n, 16000, 8000, -20, "") for n in range(20_000)]
    model, view = Watched(window), window.corpus_page.table
    model.set_recordings(rows, [])
    view.setModel(model)
    view.sortByColumn(model.LENGTH, Qt.SortOrder.DescendingOrder)
    view.grab()
    assert 0 < len(read) < 100 and model.rows[0].id == "t19999"
