"""Reading aloud in the booth, into the fake microphone."""

import numpy as np
from PySide6.QtCore import Qt

from tests.app.driving import PATIENCE
from tests.core.recording.readings import said


def listening(qtbot, booth, device, *, skip_check=True):
    qtbot.waitUntil(booth.isVisible, **PATIENCE)
    qtbot.waitUntil(lambda: booth.recorder.microphone.listening, **PATIENCE)
    booth.activateWindow()  # Xvfb has no window manager to do it
    qtbot.waitUntil(booth.isActiveWindow)
    if booth.checking and skip_check:
        qtbot.keyClick(booth, Qt.Key.Key_S)
    return device.streams[-1]


def record(qtbot, booth, stream, samples=None, key=Qt.Key.Key_Space, **options):
    """The prompt, unless other `samples` are given. Gives back what was said."""
    stream.hear(np.full(999, 0.3))  # before the key, so no part of the take
    qtbot.keyClick(booth, key)
    if samples is None:
        samples = said(booth.card.prompt.text(), stream.samplerate)
    stream.hear(samples, **options)
    qtbot.keyClick(booth, Qt.Key.Key_Space)
    return samples


def quiet(stream, seconds):
    return 1e-4 * np.random.default_rng(1).normal(size=round(seconds * stream.samplerate))
