import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import soundfile
from PySide6.QtCore import Qt
from PySide6.QtGui import QTextDocument
from PySide6.QtWidgets import QInputDialog, QLabel, QLineEdit

from tests.app.driving import (
    PATIENCE,
    click,
    drop,
    loaded,
    open_steps,
    point_project_at,
    reviewed,
    standings,
    wait_for_opening,
    write_corpus,
)
from tests.rooms import Simulated, in_room
from voicebuilder.app.builder import State
from voicebuilder.app.corpus.table import RecordingTable
from voicebuilder_core.corpus.audio import read_audio
from voicebuilder_core.corpus.contents import Corpus, Problem, Utterance
from voicebuilder_core.corpus.edits import Edits
from voicebuilder_core.corpus.sample import SAMPLE_CREDIT

SHARES_A_WINDOW = True
LINES = ["a|Good morning.", "b|Thank you.", "c|Hold the line."]


@pytest.fixture
def corpus(tmp_path):
    return write_corpus(tmp_path / "my takes é", LINES)


def change_folder(qtbot, window, folder):
    window.opener.change_project_folder(folder)
    wait_for_opening(qtbot, window)
    return window.session.project.folder


def column(tab, number):
    return [tab.model.index(row, number).data() for row in range(tab.model.rowCount())]


def test_the_chosen_recording_is_the_one_drawn_and_played(qtbot, window, device, corpus):
    tab, device.speed = window.corpus_page.overview.recordings, 20
    drop(qtbot, window, corpus)
    tab.table.sortByColumn(RecordingTable.LENGTH, Qt.SortOrder.DescendingOrder)
    assert column(tab, RecordingTable.ID) == ["c", "b", "a"]
    qtbot.keyClicks(tab.search, "THANK")
    loaded(qtbot, tab.preview)
    assert np.nanmedian(tab.preview.f0.yData) == pytest.approx(140, abs=2)
    assert tab.preview.wave.xData[-1] == 1.6
    qtbot.keyClick(tab.table, Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: not tab.preview.play_button.player.playing, **PATIENCE)
    samples, _ = read_audio(corpus / "wavs" / "b.wav")
    assert np.array_equal(device.streams[-1].sound, samples[samples != 0])

    device.unplug_all()
    click(qtbot, tab.preview.play_button)
    qtbot.waitUntil(lambda: "No sound device" in tab.preview.status.text())
    qtbot.keyClicks(tab.search, " nobody")
    assert not tab.preview.play_button.isEnabled() and not tab.exclude_button.isEnabled()


def test_a_noisy_room_is_named_heard_cleaned_and_can_be_left_in(qtbot, window, device, corpus):
    for seed, path in enumerate(sorted((corpus / "wavs").iterdir())):
        samples, rate = read_audio(path)
        soundfile.write(
            path, in_room(np.pad(samples, rate // 2), rate, Simulated(14, 0), seed), rate
        )
    view, device.speed = window.corpus_page.overview, 20
    drop(qtbot, window, corpus)
    reviewed(qtbot, window)
    kinds = [concern.kind for concern in view.reviewer.review.concerns]
    assert "room noise" in kinds and "noisy" not in kinds

    preview, pauses = view.recordings.preview, []
    loaded(qtbot, preview)
    for each in (preview.play_button, preview.cleaned_button):
        click(qtbot, each)
        qtbot.waitUntil(lambda playing=each: not playing.player.playing, **PATIENCE)
        pauses.append(
            (device.streams[-1].sound[:4000].std(), np.abs(preview.wave.yData[:200]).max())
        )
    assert np.all(np.divide(*pauses) > 10)

    view.tabs.setCurrentWidget(view.sound)
    assert "takes out noise" in view.sound.cleaning.text()
    qtbot.keyClick(view.sound.clean, Qt.Key.Key_End)
    reviewed(qtbot, window)
    assert window.builder.settings.clean == "off" and "is off" in view.sound.cleaning.text()
    loaded(qtbot, view.sound)


def test_problems_lead_to_edits_that_are_stored_and_can_be_undone(qtbot, window, tmp_path):
    folder = write_corpus(tmp_path / "corpus", [*LINES, "d|" + "far too many words " * 30])
    (folder / "wavs" / "a.wav").write_bytes(b"")
    samples, rate = read_audio(folder / "wavs" / "b.wav")
    soundfile.write(folder / "wavs" / "b.wav", samples.clip(-0.17, 0.17), rate)
    transcript = (folder / "metadata.csv").read_bytes()
    drop(qtbot, window, folder)
    view, project = window.corpus_page.overview, window.session.project
    tab, problems = view.recordings, view.problems
    assert "2 left out" in view.summary.text() and "Not enough yet" in view.verdict.text()
    assert column(tab, RecordingTable.STATUS) == ["Clipped", "", "Too much text"]

    def choose(kind):
        view.tabs.setCurrentWidget(problems)
        problems.kinds.setCurrentRow([each.kind for each in problems.concerns].index(kind))

    choose("too short")
    click(qtbot, problems.show_button)
    qtbot.keyClick(tab.table, Qt.Key.Key_F2)
    editor = tab.table.findChild(QLineEdit)
    qtbot.keyClicks(editor, "Few words.")
    view.reviewer.changed.emit()  # a review that ends meanwhile must not wipe what is typed
    qtbot.keyClick(editor, Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: column(tab, RecordingTable.STATUS)[2] == "Corrected")
    choose("clipped")
    click(qtbot, problems.exclude_button)
    reviewed(qtbot, window)
    assert {u.id: u.text for u in window.session.screened.utterances} == {
        "c": "Hold the line.",
        "d": "Few words.",
    }
    both = project.edits()

    click(qtbot, view.undo_button)
    click(qtbot, view.undo_button)
    assert project.edits() == Edits() and not view.undo_button.isEnabled()
    click(qtbot, view.redo_button)
    click(qtbot, view.redo_button)
    assert view.build_button.text() == "Build voice"
    assert change_folder(qtbot, window, tmp_path / "elsewhere") != project.folder
    drop(qtbot, window, folder)
    assert window.session.edits == both and (folder / "metadata.csv").read_bytes() == transcript

    tick = tab.model.index(0, RecordingTable.ID)
    assert tick.data(Qt.ItemDataRole.CheckStateRole) == Qt.CheckState.Unchecked
    qtbot.keyClick(tab.table, Qt.Key.Key_Space)
    assert not window.session.edits.exclusions
    (window.session.project.folder / "edits.json").write_text("damaged")
    qtbot.keyClick(tab.table, Qt.Key.Key_Delete)
    assert "was not made" in window.notice.label.text() and not window.session.edits.exclusions


def test_coverage_noise_and_a_pitch_range_that_can_be_changed(qtbot, window, corpus):
    drop(qtbot, window, corpus)
    view = window.corpus_page.overview
    for tab in (view.coverage, view.sound):
        view.tabs.setCurrentWidget(tab)
        loaded(qtbot, tab)
        tab.grab()
    assert "20 of 40 sounds" in view.coverage.summary.text()
    assert len(view.coverage.sentences.toPlainText().splitlines()) == 30
    assert "aa (as in " in view.verdict.text()  # though no recording has it
    sound = view.sound
    assert "clean" in sound.noise.text() and "typically at 140 Hz" in sound.pitch.text()
    assert (sound.lowest.value(), sound.highest.value()) == (85, 280)
    sound.automatic.setChecked(False)
    sound.lowest.setValue(160)
    assert "leaves out 9" in sound.pitch.text() or "leaves out 100" in sound.pitch.text()
    sound.highest.setValue(170)
    assert "out of range" in sound.status.text() and sound.highest.value() == 280
    assert window.session.project.recipe().settings.f0_range_hz == (160, 280)


def test_what_a_build_flagged_is_shown_until_it_is_corrected(qtbot, built_window):
    window, session = built_window, built_window.session
    flag = Problem("take_03", "error", "It does not match its text.", "mismatch")
    session.set_build(session.project, replace(session.build, problems=(flag,)))
    reviewed(qtbot, window)
    view = window.corpus_page.overview
    view.recordings.table.sortByColumn(RecordingTable.STATUS, Qt.SortOrder.AscendingOrder)
    assert view.recordings.preview.problem.text() == flag.message
    assert view.summary.text().startswith("39 recordings")
    assert standings(window)["Corpus"] == "1 text to check"
    view.reviewer.correct(view.recordings.current, "Other words.")
    reviewed(qtbot, window)
    assert "mismatch" not in [concern.kind for concern in view.problems.concerns]
    assert window.builder.state is State.OUT_OF_DATE


def test_with_nothing_usable_the_problems_show_and_nothing_builds(qtbot, window, corpus):
    for path in (corpus / "wavs").iterdir():
        path.write_bytes(b"")
    drop(qtbot, window, corpus)
    view = window.corpus_page.overview
    assert view.tabs.tabText(view.tabs.currentIndex()) == "Problems (3)"
    assert not view.build_button.isEnabled() and open_steps(window) == ["Corpus"]


def test_several_files_stand_for_their_folder_even_with_a_foreign_project_file(
    qtbot, window, corpus
):
    (corpus / "project.json").write_text('{"tool": "another"}')
    drop(qtbot, window, corpus / "wavs", corpus / "metadata.csv")
    assert window.corpus_page.overview.recordings.model.rowCount() == 3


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
        assert window.corpus_page.overview.recordings.model.rowCount() == recordings
        projects.add(window.session.project)
    assert len(projects) == 2


def test_the_sample_comes_with_its_credit(qtbot, window, corpus, monkeypatch):
    monkeypatch.setattr("voicebuilder.app.opener.sample_corpus", lambda progress: corpus)

    def credited():
        labels = window.findChildren(QLabel)
        return any(label.isVisible() and label.text() == SAMPLE_CREDIT for label in labels)

    assert credited()
    click(qtbot, window.welcome_page.sample_button)
    wait_for_opening(qtbot, window)
    assert window.corpus_page.overview.isVisible() and credited()
    drop(qtbot, window, corpus)
    assert not credited()


def test_a_cancelled_opening_leaves_what_was_open(qtbot, window, corpus, tmp_path):
    drop(qtbot, window, corpus)
    window.open(write_corpus(tmp_path / "other", LINES[:1]))
    window.opener.cancel()
    qtbot.wait(300)
    assert window.session.corpus.root == corpus and window.corpus_page.overview.isVisible()


def test_the_project_folder_can_be_changed_and_is_remembered(qtbot, window, corpus, tmp_path):
    drop(qtbot, window, corpus)
    default = window.session.project.folder
    assert change_folder(qtbot, window, corpus / "wavs") == default
    assert "among the recordings" in window.notice.label.text()
    chosen = change_folder(qtbot, window, tmp_path)
    assert chosen == tmp_path / "my takes é.project"
    drop(qtbot, window, corpus)
    assert window.corpus_page.overview.project_label.text() == str(chosen)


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
    table, tooltip = window.corpus_page.overview.recordings.model, QTextDocument()
    for column, text in ((table.ID, "<b>a.wav"), (table.TEXT, "Fish & chips < 3.")):
        tooltip.setHtml(table.index(0, column).data(Qt.ItemDataRole.ToolTipRole))
        assert text in tooltip.toPlainText()


def test_the_language_is_chosen_from_the_list_or_by_its_tag(qtbot, window, corpus):
    drop(qtbot, window, corpus)
    view = window.corpus_page.overview
    box, english = view.language, view.reviewer.review.coverage.phones

    def choose(number, *typed):
        box.setCurrentIndex(number)
        box.activated.emit(number)
        for text in typed:
            dialog = next(each for each in box.findChildren(QInputDialog) if each.isVisible())
            dialog.setTextValue(text)
            dialog.accept()
        reviewed(qtbot, window)
        return window.session.project.recipe().settings.language

    box.showPopup()
    box.hidePopup()
    assert choose(box.findText("German")) == "de"
    assert view.reviewer.review.coverage.phones.keys() != english.keys()
    assert choose(box.count() - 1, "no tag!", "x-mine") == box.currentText() == "x-mine"
    assert view.problems.concerns[0].kind == "language"


def test_a_long_table_reads_only_the_rows_in_view(window, monkeypatch):
    tab, read = window.corpus_page.overview.recordings, set()
    rows = [Utterance(f"t{n}", "Hi.", Path("t"), n, 16000, 8000, -20, "") for n in range(20_000)]
    monkeypatch.setattr(tab.model, "_cell", lambda utterance, _: read.add(utterance.id))
    window.session.corpus = Corpus(Path(), "", tuple(rows), (), Path())
    tab.table.sortByColumn(RecordingTable.LENGTH, Qt.SortOrder.DescendingOrder)
    tab.table.grab()
    assert "t19999" in read and len(read) < 100
