import os
import subprocess
import sys

import pytest

from voicebuilder.app import display

pytestmark = pytest.mark.usefixtures("linux")  # for its displays and signals

_DISPLAY_NAMES = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
# Once the window is open: a fault, a look at its dialog, and Ctrl-C.
_FAULT_THEN_INTERRUPT = """
import signal, sys
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMessageBox
from voicebuilder.app import launch, window, workers

sys.modules["sounddevice"] = None

def look():
    for widget in QApplication.topLevelWidgets():
        if isinstance(widget, QMessageBox) and widget.isVisible():
            print(widget.text(), widget.informativeText())
    signal.raise_signal(signal.SIGINT)

def opened(self, path):
    for _ in range(2):
        QTimer.singleShot(0, lambda: 1 / 0)
    workers.run_in_background(
        lambda _: {}["é"], on_result=print, on_error=lambda _: later(), parent=self
    )

def later():
    QTimer.singleShot(400, look)

window.MainWindow.open = opened
sys.exit(launch.run_app("anything"))
"""


def python(*arguments, **environment):
    inherited = {name: value for name, value in os.environ.items() if name not in _DISPLAY_NAMES}
    return subprocess.run(
        [sys.executable, *arguments],
        env=inherited | environment,
        capture_output=True,
        text=True,
        timeout=120,
    )


def test_no_display_is_a_message():
    result = python("-m", "voicebuilder")
    assert result.returncode == 1 and "There is no display" in result.stderr


def test_a_plug_in_that_does_not_load_is_a_message_and_no_abort():
    result = python("-m", "voicebuilder", QT_QPA_PLATFORM="absent")
    assert result.returncode == 1 and result.stderr.startswith("Error: The app cannot open")


def test_a_missing_library_is_named_by_its_package(monkeypatch):
    monkeypatch.setattr(display, "_loads", lambda name: name != "libxcb-icccm.so.4")
    assert display.why_qt_failed("xcb-cursor0 is needed").endswith("apt install libxcb-icccm4")


def test_a_fault_gives_a_dialog_and_a_log_and_ctrl_c_ends_the_app(private_folders):
    result = python("-c", _FAULT_THEN_INTERRUPT, QT_QPA_PLATFORM="offscreen")
    (log,) = private_folders.rglob("voicebuilder.log")
    assert "fault in Voicebuilder" in result.stdout and str(log) in result.stdout, result.stderr
    logged = log.read_text(encoding="utf-8")
    assert logged.count("ZeroDivisionError") == 1 and "KeyError: 'é'" in logged
    assert result.returncode == 130
