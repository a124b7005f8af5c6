"""The app from its first window to its exit: loading, Ctrl-C, and faults."""

import gc
import importlib
import logging
import signal
import sys
from pathlib import Path

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtWidgets import QApplication, QLabel, QVBoxLayout, QWidget

from voicebuilder.app import appearance, workers
from voicebuilder.app.faults import FaultDialog
from voicebuilder.app.theme import icon, plain_label
from voicebuilder_core import Progress

_ENGINE = ("building", "corpora", "speaking", "inspecting", "judging", "exporting")
_INTERRUPTED = 130
_TICK_MS = 200
# Qt gives up the GIL at every call, and would then wait this long for a busy worker to return it.
_SWITCH_SECONDS = 0.0005
_YOUNG_OBJECTS, _COLLECTIONS_TO_NEXT_GENERATION = 5000, 10


class Lifetime(QObject):
    def __init__(self, application: QApplication, path: Path | None) -> None:
        super().__init__(application)
        self._application, self._path = application, path
        self._code = 0
        appearance.follow()
        application.setWindowIcon(icon("voicebuilder"))
        self._window: QWidget = _splash()
        self._faults = FaultDialog()

    def run(self) -> int:
        sys.setswitchinterval(_SWITCH_SECONDS)
        self._faults.watch()
        signal.signal(signal.SIGINT, self._interrupt)
        # A collection in a worker would destroy Qt's objects outside their thread. The timer also
        # lets Python see Ctrl-C while Qt waits.
        gc.disable()
        timer = QTimer(self, interval=_TICK_MS)
        timer.timeout.connect(_collect_garbage)
        timer.start()
        self._window.show()
        workers.run_in_background(
            _import_engine, on_result=self._open_window, on_error=self._fail, parent=self
        )
        self._application.exec()
        workers.cancel_all()
        workers.wait_for_all()
        return self._code

    def _open_window(self, _: None) -> None:
        try:
            from voicebuilder.app.window import MainWindow

            window = MainWindow()
        except Exception as error:
            logging.getLogger(__name__).exception("The window did not open")
            self._fail(workers.describe_error(error))
            return
        gc.freeze()  # what exists now lasts, so later collections need not pause to look at it
        window.show()
        self._window.close()
        self._window = window
        if self._path is not None:
            window.open(self._path)

    def _fail(self, message: str) -> None:
        self._code = 1
        sys.stderr.write(f"Error: {message}\n")
        self._faults.tell("Voicebuilder cannot start. Installing it again may help.", message)
        self._faults.finished.connect(self._window.close)

    def _interrupt(self, *_: object) -> None:
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # a second one ends the app at once
        self._code = _INTERRUPTED
        QTimer.singleShot(0, self._application.closeAllWindows)


def _splash() -> QWidget:
    splash = QWidget()
    splash.setWindowTitle("Voicebuilder")
    splash.setFixedSize(360, 220)
    logo = QLabel()
    logo.setPixmap(icon("voicebuilder").pixmap(64))
    layout = QVBoxLayout(splash)
    layout.setAlignment(Qt.AlignmentFlag.AlignVCenter)
    for label in (logo, plain_label("Voicebuilder", "title"), plain_label("Starting…", "muted")):
        label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        layout.addWidget(label)
    return splash


def _import_engine(_: Progress) -> None:
    for module in _ENGINE:
        importlib.import_module(f"voicebuilder_core.facade.{module}")


def _collect_garbage() -> None:
    young, *older = gc.get_count()
    if young > _YOUNG_OBJECTS:
        due = [age for age, n in enumerate(older, 1) if n >= _COLLECTIONS_TO_NEXT_GENERATION]
        gc.collect(max(due, default=0))
