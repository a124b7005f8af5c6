import shutil
import threading

import numpy as np
from PySide6.QtCore import QSize

from tests.app.driving import PATIENCE, click, drop, open_steps, write_corpus
from voicebuilder.app import builder as builder_module
from voicebuilder.app import workers
from voicebuilder.app.builder import State
from voicebuilder.app.theme import apply_theme
from voicebuilder_core import BuildSettings, ProjectError, load_voice, synthesize
from voicebuilder_core.progress import Task

ALL_STEPS = ["Corpus", "Acoustic model", "Prosody", "Listen"]


def listing(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*")}


def test_from_a_dropped_folder_through_cancel_and_resume_to_speech(
    qtbot, window, device, small_corpus, private_folders, tmp_path
):
    untouched, builder, page = listing(small_corpus), window.builder, window.acoustic_page
    assert open_steps(window) == ["Corpus"]
    drop(qtbot, window, small_corpus)
    assert window.corpus_page.recordings.rowCount() == 40
    assert window.session.project.folder.is_relative_to(private_folders)

    builder.set_settings(BuildSettings(methods=("hmm",)))  # the quickest
    click(qtbot, window.corpus_page.build_button)
    assert page.isVisible()
    qtbot.waitUntil(lambda: builder.fractions.get("analysis", 0) > 0.4, **PATIENCE)
    qtbot.waitUntil(lambda: page.bar.value() > 0 and "left" in page.detail.text())
    click(qtbot, page.cancel_button)
    qtbot.waitUntil(lambda: builder.state is State.STOPPED, **PATIENCE)
    assert window.session.voice is None and open_steps(window) == ALL_STEPS[:2]

    drop(qtbot, window, small_corpus)
    assert window.corpus_page.build_button.text() == "Resume build"
    window.go_to(page)
    click(qtbot, page.build_button)
    qtbot.waitUntil(lambda: bool(page.training.plots) or not builder.running, **PATIENCE)
    assert builder.running, builder.error
    qtbot.waitUntil(lambda: not builder.running, **PATIENCE)
    assert builder.state is State.DONE, builder.error
    assert open_steps(window) == ALL_STEPS and window.session.voice.methods == ("hmm",)
    stages = window.session.build.stages
    assert {name: plot.values for name, plot in page.training.plots.items()} == {
        name: {curve: list(values) for curve, values in stage.curves.items()}
        for name, stage in stages.items()
        if stage.curves
    }
    assert "minutes of speech" in page.training.messages.toPlainText()

    click(qtbot, page.listen_button)
    speak = window.listen_page.speak
    speak.text_box.clear()
    qtbot.keyClicks(speak.text_box, "Please try again.")
    click(qtbot, speak.transport.play_button)
    qtbot.waitUntil(lambda: not speak.transport.player.playing, **PATIENCE)
    heard = device.streams[-1].sound
    assert len(heard) > 0.6 * window.session.voice.rate and np.abs(heard).max() > 0.05

    window.save_voice(tmp_path / "mine.voice")
    qtbot.waitUntil(lambda: "Saved" in window.notice.label.text(), **PATIENCE)
    expected = synthesize(load_voice(tmp_path / "mine.voice"), "Please try again.")
    np.testing.assert_allclose(heard, expected[expected != 0], atol=1e-4)
    assert listing(small_corpus) == untouched

    drop(qtbot, window, small_corpus)
    assert builder.state is State.DONE


def test_a_project_brings_back_its_corpus_settings_and_build(built_window):
    window, build = built_window, built_window.session.build
    assert open_steps(window) == ALL_STEPS and window.builder.state is State.DONE
    assert len(window.session.corpus.utterances) == 40
    assert window.builder.settings.test_ids == ("take_07", "take_21")
    shown = window.acoustic_page.training.plots["hmm"].values["training"]
    assert shown == list(build.stages["hmm"].curves["training"])


def test_a_voice_opens_on_listen_and_a_damaged_one_changes_nothing(qtbot, window, voice, tmp_path):
    voice.save(tmp_path / "a.voice")
    drop(qtbot, window, tmp_path / "a.voice")
    assert window.listen_page.isVisible() and open_steps(window) == ["Corpus", "Prosody", "Listen"]
    opened = window.session.voice
    (tmp_path / "<b>.voice").write_text("no voice")
    drop(qtbot, window, tmp_path / "<b>.voice")
    assert window.notice.isVisible() and "<b>.voice: not a" in window.notice.label.text()
    assert window.session.voice is opened

    window.save_voice(tmp_path / "a.voice" / "b.voice")
    qtbot.waitUntil(lambda: "cannot be written" in window.notice.label.text())


def test_a_project_with_a_damaged_build_can_be_built_again(qtbot, window, small_project, tmp_path):
    folder = shutil.copytree(small_project.folder, tmp_path / "copy.project")
    (folder / "last-build").write_bytes(b"")
    drop(qtbot, window, folder / "project.json")
    assert "damaged" in window.notice.label.text()
    assert window.session.voice is None and window.corpus_page.build_button.isEnabled()


def test_closing_cancels_a_build_and_waits_for_it(qtbot, window, tmp_path, monkeypatch):
    may_stop = threading.Event()

    def slow_build(*_, progress, **__):
        assert may_stop.wait(60)
        Task(progress, "analysis").check()
        raise AssertionError("the build was not cancelled")

    monkeypatch.setattr(builder_module, "build_voice", slow_build)
    corpus = write_corpus(tmp_path / "corpus", ["a|Good morning."])
    drop(qtbot, window, corpus)
    click(qtbot, window.corpus_page.build_button)
    drop(qtbot, window, corpus)
    assert "cancel it first" in window.notice.label.text()

    assert not window.close()
    qtbot.wait(250)
    assert window.isVisible()
    may_stop.set()
    qtbot.waitUntil(window.isHidden, **PATIENCE)
    assert workers.all_stopped()
    qtbot.waitUntil(lambda: window.builder.state is State.STOPPED)


def test_a_failed_build_says_why_and_can_be_tried_again(qtbot, window, tmp_path, monkeypatch):
    def fail(*_, **__):
        raise ProjectError("The disk is full.")

    monkeypatch.setattr(builder_module, "build_voice", fail)
    drop(qtbot, window, write_corpus(tmp_path / "corpus", ["a|Good morning."]))
    click(qtbot, window.corpus_page.build_button)
    page = window.acoustic_page
    qtbot.waitUntil(lambda: page.detail.text() == "The disk is full.")
    assert page.build_button.isVisible() and page.build_button.text() == "Try again"


def test_every_page_fits_a_small_screen_whatever_the_names(qtbot, qapp, request, tmp_path):
    look = (qapp.palette(), qapp.styleSheet())
    apply_theme(qapp)
    try:
        window = request.getfixturevalue("built_window")
        sizes = [window.minimumSizeHint()]
        drop(qtbot, window, write_corpus(tmp_path / ("W" * 200), [f"{'W' * 200}|Good morning."]))
        drop(qtbot, window, tmp_path / ("M" * 200))
        qtbot.wait(10)
        sizes.append(window.minimumSizeHint())
    finally:
        qapp.setPalette(look[0])
        qapp.setStyleSheet(look[1])
    assert all(size.boundedTo(QSize(1280, 680)) == size for size in sizes), sizes
