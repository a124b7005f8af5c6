"""From "Make my voice" to a voice that speaks, and back for more."""

import functools
import shutil
import threading

import numpy as np
import pytest
from PySide6.QtCore import Qt

from tests.app.driving import (
    PATIENCE,
    click,
    drop,
    loaded,
    open_steps,
    wait_for_opening,
    write_corpus,
)
from tests.app.reading import listening, record
from tests.core.corpus.recordings import speech
from tests.core.recording.readings import said, write_takes
from voicebuilder.app import builder, projects
from voicebuilder.app.builder import State
from voicebuilder.app.window import MainWindow
from voicebuilder_core import BuildSettings, Cancelled, CorpusError, load_corpus
from voicebuilder_core.corpus.audio import read_audio
from voicebuilder_core.corpus.checks.amounts import phone_count
from voicebuilder_core.project.folder import Project
from voicebuilder_core.recording.folder import RecordingPlan
from voicebuilder_core.recording.script import built_in_script
from voicebuilder_core.recording.takes import Takes
from voicebuilder_core.text.languages import front_end

RATE = 16000


@pytest.fixture(autouse=True)
def quick_microphone(device):
    device.rates, device.speed = {RATE}, 20
    device.query_devices = functools.partial(at_rate, device.query_devices)


def at_rate(query, kind=None):
    found = query(kind)
    for each in [found] if kind else found:
        each["default_samplerate"] = RATE
    return found


def begun(folder, count):
    """With that many takes of sentences that each count as one."""
    prompts, reader = built_in_script("en").prompts[:120], front_end("en")
    ordinary = [one for one in prompts if 12 <= phone_count(reader.read(one)) <= 50]
    takes = [(text, speech(0.8, seed=seed)) for seed, text in enumerate(ordinary[:count])]
    return write_takes(folder, RecordingPlan("en", tuple(ordinary), name="Ann"), takes)


def test_a_first_voice_speaks_after_twenty_and_recording_goes_on(
    qtbot, window, device, small_corpus, private_folders, tmp_path, monkeypatch
):
    quickest = functools.partial(BuildSettings, methods=("hmm",), f0_range_hz=(100, 450))
    monkeypatch.setattr(projects, "BuildSettings", quickest)
    spoken = {path.read_text(): path.with_suffix(".wav") for path in small_corpus.glob("*.txt")}
    (tmp_path / "text.txt").write_text("\n".join(sorted(spoken)))
    setup, booth = window.corpus_page.setup, window.corpus_page.booth
    click(qtbot, window.welcome_page.make_button)
    qtbot.keyClicks(setup.name, "Ann <b>")
    qtbot.waitUntil(lambda: setup.microphones.count() == 3)
    qtbot.keyClick(setup.microphones, Qt.Key.Key_End)
    setup.choose_text(tmp_path / "text.txt")
    loaded(qtbot, setup)
    click(qtbot, setup.start_button)
    stream, takes = listening(qtbot, booth, device), booth.recorder.takes
    assert (
        stream.device == "USB <b>mic</b>" and takes.folder.parent == private_folders / "Documents"
    )

    while takes.sentences < 20:
        assert booth.progress.text() == f"{takes.sentences} of 50 sentences"
        assert not booth.hear_button.isEnabled()
        if path := spoken.get(booth.card.prompt.text()):
            record(qtbot, booth, stream, read_audio(path)[0])
        else:  # a part of a recording that has two sentences
            qtbot.keyClick(booth, Qt.Key.Key_S)
    upcoming = booth.card.prompt.text()
    click(qtbot, booth.hear_button)
    qtbot.waitUntil(window.listen_page.isVisible, **PATIENCE)
    assert stream.closed and window.builder.state is State.DONE
    qtbot.waitUntil(lambda: np.abs(device.streams[-1].sound).max(initial=0) > 0.05, **PATIENCE)
    voice, project = window.session.voice, window.session.project
    assert (
        voice.name == "Ann <b>"
        and "my own voice" in window.listen_page.speak.text_box.toPlainText()
    )
    assert "from 20 of 50" in window.notice.label.text()

    click(qtbot, window.notice.offer_button)
    stream = listening(qtbot, booth, device)
    assert booth.card.prompt.text() == upcoming and open_steps(window) == ["Corpus"]
    record(qtbot, booth, stream)
    click(qtbot, booth.done_button)
    wait_for_opening(qtbot, window)
    assert window.session.project == project and window.builder.state is State.OUT_OF_DATE
    assert len(window.session.screened.utterances) == len(takes.takes) + 1
    assert len(window.recent.entries()) == 1


def test_the_fiftieth_take_starts_the_build_and_no_mishap_loses_one(
    qtbot, window, device, tmp_path, monkeypatch
):
    given, stop = [], threading.Event()

    def build_voice(corpus, *_, **__):
        given.append(len(corpus.utterances))
        if len(given) == 1:
            raise CorpusError("It cannot be.")
        stop.wait(60)
        raise Cancelled

    monkeypatch.setattr(builder, "build_voice", build_voice)
    folder, booth = begun(tmp_path / "mine", 49), window.corpus_page.booth
    booth._last_look.setInterval(1)
    window.welcome_page.more_wanted.emit(folder)
    stream = listening(qtbot, booth, device)
    last = record(qtbot, booth, stream)
    assert "the last one" in booth.card.prompt.text() and not booth.card.record_button.isEnabled()
    qtbot.keyClick(booth, Qt.Key.Key_R)
    qtbot.wait(20)
    assert booth.recorder.recording and not window.opener.busy
    stream.hear(last)
    qtbot.keyClick(booth, Qt.Key.Key_Space)
    qtbot.waitUntil(lambda: window.builder.state is State.FAILED, **PATIENCE)
    assert window.acoustic_page.isVisible() and "is saved" in window.notice.label.text()

    click(qtbot, window.notice.offer_button)
    record(qtbot, booth, listening(qtbot, booth, device))
    assert booth.progress.text().startswith("51 sentences") and booth.card.record_button.isEnabled()
    click(qtbot, booth.hear_button)
    qtbot.waitUntil(lambda: len(given) == 2, **PATIENCE)
    assert not window.acoustic_page.cancel_button.hasFocus()  # or Space, by habit, would stop it
    click(qtbot, window.acoustic_page.cancel_button)
    stop.set()
    qtbot.waitUntil(window.notice.offer_button.isVisible, **PATIENCE)
    assert given == [50, 51] and len({take.text for take in Takes(folder).takes}) == 51


def test_a_window_closed_in_mid_take_offers_to_go_on_another_day(qtbot, window, device):
    setup, booth = window.corpus_page.setup, window.corpus_page.booth
    click(qtbot, window.welcome_page.make_button)
    qtbot.keyClick(setup.name, Qt.Key.Key_Return)
    stream = listening(qtbot, booth, device)
    record(qtbot, booth, stream)
    folder, interrupted = setup.folder, booth.card.prompt.text()
    qtbot.keyClick(booth, Qt.Key.Key_Space)
    stream.hear(said(interrupted))
    window.close()
    qtbot.waitUntil(window.isHidden, **PATIENCE)

    again = MainWindow()
    qtbot.addWidget(again)
    again.show()
    welcome, setup, booth = again.welcome_page, again.corpus_page.setup, again.corpus_page.booth
    assert welcome.projects.item(0).text() == "My voice\n1 of 50 sentences"
    click(qtbot, welcome.make_button)
    assert setup.folder_note.isVisible() and setup.start_button.text() == "Continue recording"
    qtbot.keyClicks(setup.name, "Bo")
    assert not setup.folder_note.isVisible() and setup.folder != folder
    setup.language.set_language("de")
    setup.language.chosen.emit("de")
    assert "Choose a text" in setup.script_label.text() and not setup.start_button.isEnabled()

    again.go_to(welcome)
    moved = folder.rename(folder.with_name("elsewhere"))
    click(qtbot, welcome.more_button)
    assert "are not there" in setup.status.text() and not setup.start_button.isEnabled()
    moved.rename(folder)
    again.go_to(welcome)
    click(qtbot, welcome.more_button)
    listening(qtbot, booth, device)
    assert booth.card.prompt.text() == interrupted and booth.recorder.takes.folder == folder


def test_a_project_from_the_command_line_grows_too(qtbot, window, device, tmp_path):
    folder, project = begun(tmp_path / "mine", 1), Project(tmp_path / "own.project")
    project.remember("Own", load_corpus(folder), BuildSettings(order=24))
    drop(qtbot, window, project.folder)
    booth = window.corpus_page.booth
    click(qtbot, window.corpus_page.overview.record_button)
    record(qtbot, booth, listening(qtbot, booth, device))
    click(qtbot, booth.done_button)
    wait_for_opening(qtbot, window)
    assert window.session.project == project and len(window.session.corpus.utterances) == 2


@pytest.mark.parametrize("zipped", [False, True])
def test_imported_recordings_grow_inside_their_project(qtbot, window, device, tmp_path, zipped):
    corpus = write_corpus(tmp_path / "theirs", ["take_0001|Go.", "b|Good day."])
    before = sorted(corpus.rglob("*"))
    page, session = window.corpus_page, window.session
    drop(qtbot, window, shutil.make_archive(str(corpus), "zip", corpus) if zipped else corpus)
    project = session.project
    click(qtbot, page.overview.record_button)
    assert "same speaker" in page.setup.folder_note.text() and not page.setup.language.isEnabled()
    click(qtbot, page.setup.start_button)
    record(qtbot, page.booth, listening(qtbot, page.booth, device))
    click(qtbot, page.booth.done_button)
    wait_for_opening(qtbot, window)
    *imported, own = session.corpus.utterances
    assert session.project == project and own.path.is_relative_to(project.folder)
    assert len(imported) == 2 and sorted(corpus.rglob("*")) == before

    page.overview.reviewer.exclude([own])
    window.opener.change_project_folder(tmp_path / "moved")
    wait_for_opening(qtbot, window)
    assert session.corpus.utterances[-1].path.is_relative_to(tmp_path / "moved")
    assert len(session.screened.utterances) == 2
    window.close_project()
    click(qtbot, window.welcome_page.more_button)
    listening(qtbot, page.booth, device)
    assert page.booth.card.prompt.text() == own.text  # as its take was excluded
