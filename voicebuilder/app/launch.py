"""Starting the app. Qt is imported late, so that a missing library gives a message."""

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from voicebuilder.app import display

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

_CANNOT_OPEN = 1


def run_app(path: Path | None = None) -> int:
    """Open a project folder, a voice file or a corpus, if given. Returns the exit code."""
    if not display.has_display():
        return _refuse(display.NO_DISPLAY)
    try:
        application = _start_qt()
    except ImportError as error:
        return _refuse(display.why_qt_failed(str(error)))
    from voicebuilder.app.lifetime import Lifetime

    return Lifetime(application, path).run()


def _refuse(message: str) -> int:
    sys.stderr.write(f"Error: {message}\n")
    sys.stderr.flush()
    return _CANNOT_OPEN


def _start_qt() -> "QApplication":
    from PySide6.QtCore import QtMsgType, qInstallMessageHandler
    from PySide6.QtWidgets import QApplication

    complaints: list[str] = []

    def listen(kind: QtMsgType, _context: object, text: str) -> None:
        complaints.append(text)
        if kind == QtMsgType.QtFatalMsg:  # Qt aborts as soon as this returns
            os._exit(_refuse(display.why_qt_failed(" ".join(complaints).strip())))

    qInstallMessageHandler(listen)
    try:
        application = QApplication(["voicebuilder"])
    finally:
        qInstallMessageHandler(None)
    application.setApplicationName("Voicebuilder")
    return application
