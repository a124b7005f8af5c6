"""A button that plays one clip, and moves a line across plots as it does."""

from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QPushButton

from voicebuilder.app.audio.clip_player import ClipPlayer
from voicebuilder.app.theme import COLOURS, icon
from voicebuilder_core.facade.basics import Samples

_FRAME_MS = 33


class PlayButton(QPushButton):
    failed = Signal(str)
    moved = Signal(float)

    def __init__(self, text: str = "Play") -> None:
        super().__init__(icon("play"), text)
        self.setAccessibleName(text)
        self.clip: tuple[Samples, int] | None = None
        self.player = ClipPlayer(self)
        self.player.finished.connect(self.stop)
        self.player.failed.connect(self._fail)
        self._lines: list[Any] = []
        self._timer = QTimer(self, interval=_FRAME_MS)
        self._timer.timeout.connect(self._move)
        self.clicked.connect(self._toggle)
        self.setEnabled(False)

    def follow_on(self, plot: Any) -> None:
        line = pg.InfiniteLine(pen=pg.mkPen(COLOURS["highlight"], width=2))
        line.setZValue(10)
        line.hide()
        plot.addItem(line, ignoreBounds=True)
        self._lines.append(line)

    def set_clip(self, samples: Samples | None, rate: int = 0) -> None:
        self.stop()
        self.clip = None if samples is None else (samples, rate)
        self.setEnabled(self.clip is not None)

    def play(self) -> None:
        if self.clip is not None:
            self.player.play(*self.clip)
            self.setIcon(icon("stop"))
            self._timer.start()

    def stop(self) -> None:
        self.player.stop()
        self._timer.stop()
        self.setIcon(icon("play"))
        for line in self._lines:
            line.hide()

    def hideEvent(self, event: QHideEvent) -> None:
        self.stop()
        super().hideEvent(event)

    def _toggle(self) -> None:
        if self.player.playing:
            self.stop()
        else:
            self.play()

    def _move(self) -> None:
        seconds = self.player.position_seconds
        for line in self._lines:
            line.setPos(seconds)
            line.show()
        self.moved.emit(seconds)

    def _fail(self, message: str) -> None:
        self.stop()
        self.failed.emit(message)
