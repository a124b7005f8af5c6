"""Reading aloud in the booth, into the fake microphone."""

import numpy as np
from PySide6.QtCore import Qt

from tests.app.driving import PATIENCE
from tests.core.corpus.recordings import speech


def said(rate=48000, seed=0):
    samples = np.pad(speech(1.5, rate, seed=seed), rate // 4)
    return samples + 1e-4 * np.random.default_rng(seed).normal(size=len(samples))


def listening(qtbot, booth, device):
    qtbot.waitUntil(booth.isVisible, **PATIENCE)
    qtbot.waitUntil(booth.record_button.isEnabled, **PATIENCE)
    booth.activateWindow()  # Xvfb has no window manager to do it
    qtbot.waitUntil(booth.isActiveWindow)
    return device.streams[-1]


def record(qtbot, booth, stream, samples, key=Qt.Key.Key_Space, **options):
    stream.hear(np.full(999, 0.3))  # before the key, so no part of the take
    qtbot.keyClick(booth, key)
    stream.hear(samples, **options)
    qtbot.keyClick(booth, Qt.Key.Key_Space)
