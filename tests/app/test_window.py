import itertools
import shutil
import threading

import numpy as np

from tests.app.driving import PATIENCE, click, drop, open_steps, standings, write_corpus
from voicebuilder.app import builder as builder_module
from voicebuilder.app import workers
from voicebuilder.app.builder import State
from voicebuilder_core import BuildSettings, ProjectError, load_voice, synthesize
from voicebuilder_core.execution.progress import Task
from voicebuilder_core.pipeline import analysis, training


def listing(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*")}


def hold(monkeypatch, module, name, *, after=0):
    """Later calls of the function wait for the event, so that a short build can be watched."""
    function, calls, release = getattr(module, name), itertools.count(), threading.Event()

    def held(*arguments, **options):
        assert next(calls) < after or release.wait(60)
        return function(*arguments, **options)

    monkeypatch.setattr(module, name, held)
    return release


def test_from_a_dropped_folder_through_edits_cancel_and_resume_to_speech(
    qtbot, window, device, small_corpus, private_folders, tmp_path, monkeypatch
):
    corpus = tmp_path / "few"
    corpus.mkdir()
    for path in small_corpus.glob("take_0[0-5].*"):
        shutil.copy(path, corpus)
    said = (corpus / "take_01.txt").read_text()
    (corpus / "take_01.txt").write_text("Wrong words.")
    untouched, builder, page = listing(corpus), window.builder, window.acoustic_page
    assert open_steps(window) == ["Corpus"]
    drop(qtbot, window, corpus)
    assert window.session.project.folder.is_relative_to(private_folders)
    reviewer, takes = window.corpus_page.overview.reviewer, window.session.corpus.utterances
    reviewer.correct(takes[1], said)
    reviewer.exclude(takes[5:])

    builder.set_settings(BuildSettings(methods=("hmm",), f0_range_hz=(100, 450), base="none"))
    analysing = hold(monkeypatch, analysis, "analyse", after=3)
    click(qtbot, window.corpus_page.build_button)
    assert page.isVisible()
    qtbot.waitUntil(lambda: builder.fractions.get("analysis", 0) > 0.3, **PATIENCE)
    qtbot.waitUntil(lambda: page.bar.value() > 0 and "left" in page.detail.text())
    qtbot.waitUntil(lambda: standings(window)["Acoustic model"].startswith("Running, "))
    click(qtbot, page.cancel_button)
    analysing.set()
    qtbot.waitUntil(lambda: builder.state is State.STOPPED, **PATIENCE)
    assert window.session.voice is None and "Listen" not in open_steps(window)

    drop(qtbot, window, corpus)
    assert window.corpus_page.build_button.text() == "Resume build"
    window.go_to(page)
    finishing = hold(monkeypatch, training, "find_states")
    click(qtbot, page.build_button)
    qtbot.waitUntil(lambda: bool(page.training.plots) or not builder.running, **PATIENCE)
    assert builder.running, builder.error
    finishing.set()
    qtbot.waitUntil(lambda: not builder.running, **PATIENCE)
    assert builder.state is State.DONE, builder.error
    assert "Listen" in open_steps(window) and window.session.voice.methods == ("hmm",)
    build = window.session.build
    assert build.recordings["take_01"].text == said
    assert [problem.id for problem in build.excluded] == ["take_05"]
    assert {name: plot.values for name, plot in page.training.plots.items()} == {
        name: {curve: list(values) for curve, values in stage.curves.items()}
        for name, stage in build.stages.items()
        if stage.curves
    }
    assert "more sentences for a first voice" in page.training.messages.toPlainText()

    click(qtbot, page.listen_button)
    speak = window.listen_page.speak
    assert speak.isVisible() and speak.transport.player.playing  # with no further click
    click(qtbot, speak.transport.stop_button)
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
    assert listing(corpus) == untouched

    drop(qtbot, window, corpus)
    assert builder.state is State.DONE
    reviewer.exclude(takes[5:], False)
    assert standings(window)["Acoustic model"] == standings(window)["Listen"] == "Out of date"
    reviewer.undo()
    assert (standings(window)["Acoustic model"], standings(window)["Listen"]) == ("Done", "Ready")


def test_a_project_brings_back_its_corpus_settings_and_build(built_window):
    window, build = built_window, built_window.session.build
    assert open_steps(window) == list(standings(window))[1:]
    assert window.builder.state is State.DONE
    assert len(window.session.corpus.utterances) == 40
    assert window.builder.settings.test_ids == ("take_07", "take_21")
    shown = window.acoustic_page.training.plots["hmm"].values["training"]
    assert shown == list(build.stages["hmm"].curves["training"])
    window.close_project()
    assert window.welcome_page.isVisible() and open_steps(window) == ["Corpus"]
    assert window.windowTitle() == "Voicebuilder"


def test_a_voice_opens_on_listen_and_a_damaged_one_changes_nothing(qtbot, window, voice, tmp_path):
    voice.save(tmp_path / "a.voice")
    drop(qtbot, window, tmp_path / "a.voice")
    assert window.listen_page.isVisible() and "Prosody" in open_steps(window)
    assert "Acoustic model" not in open_steps(window)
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
