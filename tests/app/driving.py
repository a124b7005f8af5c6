"""The real window, and what a user does to it."""

import contextlib
import json
import shutil
import warnings

import numpy as np
import pytest
import soundfile
from PySide6.QtCore import QEvent, QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from voicebuilder.app.play_button import PlayButton
from voicebuilder.app.sidebar import WORDS
from voicebuilder.app.theme import COLOURS, apply_theme
from voicebuilder.app.window import MainWindow

PATIENCE = {"timeout": 120_000}


@pytest.fixture(scope="module")
def kept_windows():
    windows = []
    yield windows
    for window in windows:
        _discard(window)


@pytest.fixture
def window(request, qtbot, device, kept_windows, monkeypatch):
    """A window takes a second to make, so a module with SHARES_A_WINDOW set makes only one."""
    monkeypatch.setattr("voicebuilder.app.listen.page.warm_up", lambda *_: None)
    window = kept_windows.pop() if kept_windows else MainWindow()
    window.show()
    yield window
    if getattr(request.module, "SHARES_A_WINDOW", False):
        window.close_project()
        for play_button in window.findChildren(PlayButton):
            play_button.player.shutdown()
        kept_windows.append(window)
    else:
        window.close()
        qtbot.waitUntil(window.isHidden, **PATIENCE)
        _discard(window)


def _discard(window):
    window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)  # or windows pile up


@pytest.fixture
def built_window(qtbot, window, small_project, tmp_path):
    """With a copy of `small_project` open."""
    drop(qtbot, window, shutil.copytree(small_project.folder, tmp_path / "copy.project"))
    return window


def drop(qtbot, window, *paths):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    actions = Qt.DropAction.CopyAction | Qt.DropAction.MoveAction
    how = (actions, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ShiftModifier)
    with warnings.catch_warnings():  # only the newest Qt takes a QPointF here
        warnings.simplefilter("ignore", DeprecationWarning)
        QApplication.sendEvent(window, QDragEnterEvent(QPoint(400, 300), *how))
    event = QDropEvent(QPointF(400, 300), *how)
    QApplication.sendEvent(window, event)
    assert event.isAccepted() and event.dropAction() == Qt.DropAction.CopyAction
    wait_for_opening(qtbot, window)


def wait_for_opening(qtbot, window):
    qtbot.waitUntil(lambda: not window.opener.busy, **PATIENCE)
    reviewed(qtbot, window)


def reviewed(qtbot, window):
    qtbot.waitUntil(lambda: not window.corpus_page.overview.reviewer.busy, **PATIENCE)


def click(qtbot, button):
    assert button.isVisible() and button.isEnabled()
    qtbot.mouseClick(button, Qt.MouseButton.LeftButton)


def look_at(qtbot, window, page, view):
    window.go_to(page)
    page.tabs.setCurrentWidget(view)
    assert view.isVisible()
    loaded(qtbot, view)
    window.grab()  # painting may fail too
    return view


def loaded(qtbot, view):
    qtbot.waitUntil(lambda: not view.loading, **PATIENCE)


def open_steps(window):
    items = (window.sidebar.steps.item(n) for n in range(1, window.sidebar.steps.count()))
    return [item.text() for item in items if item.flags() & Qt.ItemFlag.ItemIsEnabled]


def standings(window):
    items = (window.sidebar.steps.item(n) for n in range(window.sidebar.steps.count()))
    return {item.text(): item.data(WORDS) for item in items}


@contextlib.contextmanager
def themed(*, dark=False):
    """Other tests go without the style sheet, which is slow."""
    application = QApplication.instance()
    apply_theme(application, dark=dark)
    try:
        yield
    finally:
        if COLOURS["surface"] != "#ffffff":
            apply_theme(application)
        application.setStyleSheet("")


def point_project_at(project, corpus):
    path = project / "project.json"
    recipe = json.loads(path.read_text())
    path.write_text(json.dumps({**recipe, "corpus": str(corpus), "corpus_from_project": "gone"}))


def write_corpus(folder, lines):
    """`lines` of metadata.csv, each with a second or so of buzzing that passes for speech."""
    (folder / "wavs").mkdir(parents=True)
    for number, line in enumerate(lines):
        time = np.arange(24000 + 1600 * number) / 16000
        buzz = (time * 140) % 1 - 0.5 + 0.1 * np.random.default_rng(number).normal(size=len(time))
        samples = 0.4 * buzz * (np.maximum(np.sin(2 * np.pi * 2.5 * time), 0) + 0.001)
        soundfile.write(folder / "wavs" / f"{line.split('|')[0]}.wav", samples, 16000)
    (folder / "metadata.csv").write_text("\n".join(lines), encoding="utf-8")
    return folder
