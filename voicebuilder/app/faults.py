"""Unexpected errors: each goes to the log file, and is told once in a dialog."""

import contextlib
import faulthandler
import importlib.metadata
import logging
import platform
import sys
import threading
import traceback
from collections import deque
from pathlib import Path
from types import TracebackType
from typing import TextIO

import platformdirs
from PySide6.QtCore import Qt, QTimer, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QMessageBox

from voicebuilder.app.workers import describe_error

_LONGEST_LOG_BYTES = 1_000_000
_POLL_MS = 100
_log = logging.getLogger("voicebuilder")


def log_file() -> Path:
    return platformdirs.user_log_path("voicebuilder", appauthor=False) / "voicebuilder.log"


def show_log_folder() -> None:
    QDesktopServices.openUrl(QUrl.fromLocalFile(str(log_file().parent)))


class _Faults(logging.Filter):
    """Passes each fault once, and queues it. A timer or a painter may repeat one without end."""

    def __init__(self) -> None:
        super().__init__()
        self.waiting: deque[tuple[str, str]] = deque()
        self._seen: set[str] = set()

    def filter(self, record: logging.LogRecord) -> bool:
        if not record.exc_info or (error := record.exc_info[1]) is None:
            return True
        details = "".join(traceback.format_exception(error))
        if details in self._seen:
            return False
        self._seen.add(details)
        self.waiting.append((describe_error(error), details))
        return True


class _Log(logging.Handler):
    """Writes to standard error and, if it can be opened, to the log file."""

    def __init__(self) -> None:
        super().__init__()
        self.setFormatter(logging.Formatter("%(asctime)s %(threadName)s: %(message)s"))
        self.file: TextIO | None
        path = log_file()
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            if path.exists() and path.stat().st_size > _LONGEST_LOG_BYTES:
                path.replace(path.with_suffix(".old.log"))
            self.file = path.open("a", buffering=1, encoding="utf-8", errors="backslashreplace")
            self.file.write(
                f"\nVoicebuilder {importlib.metadata.version('voicebuilder')}, "
                f"Python {platform.python_version()}, {sys.platform} {platform.machine()}\n"
            )
            faulthandler.enable(self.file)  # a crash in a C library leaves its place there too
        except OSError:
            self.file = None

    def emit(self, record: logging.LogRecord) -> None:
        for stream in filter(None, (sys.stderr, self.file)):
            with contextlib.suppress(OSError):  # a full disk may be the fault itself
                stream.write(f"{self.format(record)}\n")


class FaultDialog(QMessageBox):
    """One dialog for all faults, so that they cannot bury the window."""

    def __init__(self) -> None:
        super().__init__()
        self.setWindowTitle("Voicebuilder")
        self.setIcon(QMessageBox.Icon.Critical)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setStandardButtons(QMessageBox.StandardButton.Close)
        self._faults = _Faults()

    def watch(self) -> None:
        """Take over the reporting of what no code catches, in every thread."""
        handler = _Log()
        handler.addFilter(self._faults)
        _log.addHandler(handler)
        sys.excepthook = _report
        threading.excepthook = lambda it: _report(it.exc_type, it.exc_value, it.exc_traceback)
        if handler.file:
            self.setInformativeText(f"The details are in {log_file()}")
            show = self.addButton("Show the log", QMessageBox.ButtonRole.HelpRole)
            show.clicked.connect(show_log_folder)
        self.setEscapeButton(QMessageBox.StandardButton.Close)
        self.setDefaultButton(QMessageBox.StandardButton.Close)
        timer = QTimer(self, interval=_POLL_MS)
        timer.timeout.connect(self._tell_waiting)
        timer.start()

    def tell(self, text: str, details: str) -> None:
        self.setText(text)
        self.setDetailedText(details)
        self.show()

    def _tell_waiting(self) -> None:
        """The first of a run is told, since the others may only follow from it."""
        while self._faults.waiting:
            fault = self._faults.waiting.popleft()
            if not self.isVisible():
                self.tell(*fault)


def _report(
    kind: type[BaseException], error: BaseException | None, trace: TracebackType | None
) -> None:
    if error is not None:
        _log.error("Unexpected error", exc_info=(kind, error, trace))
