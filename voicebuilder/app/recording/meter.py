"""The level meter."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from voicebuilder.app.theme import COLOURS

_LOWEST_DB = -60.0
_GOOD_DB = (-24.0, -6.0)  # for the peaks of speech
_FALL_DB = 2.0  # at each update, so that the bar can be followed
_BAR_HEIGHT = 14


class Meter(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Microphone level")
        self.setFixedHeight(_BAR_HEIGHT + self.fontMetrics().height() + 6)
        self.level_db, self.clipping = _LOWEST_DB, False

    def show_level(self, peak_db: float, clipping: bool) -> None:
        self.level_db = max(peak_db, self.level_db - _FALL_DB, _LOWEST_DB)
        self.clipping = clipping
        self.update()

    def clear(self) -> None:
        self.level_db, self.clipping = _LOWEST_DB, False
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        def span(low_db: float, high_db: float, top: float, height: float) -> QRectF:
            left, right = (self.width() * (1 - db / _LOWEST_DB) for db in (low_db, high_db))
            return QRectF(left, top, right - left, height)

        zones = {"quiet": (_LOWEST_DB, _GOOD_DB[0]), "good": _GOOD_DB, "loud": (_GOOD_DB[1], 0.0)}
        colour = (
            "error" if self.clipping else "highlight" if self.level_db > _GOOD_DB[1] else "green"
        )
        with QPainter(self) as painter:
            painter.setPen(QColor(COLOURS["muted"]))
            for name, zone in zones.items():
                ground = "selection" if name == "good" else "line"
                painter.fillRect(span(*zone, 0, _BAR_HEIGHT), QColor(COLOURS[ground]))
                below = span(*zone, _BAR_HEIGHT, self.height() - _BAR_HEIGHT)
                painter.drawText(below, Qt.AlignmentFlag.AlignCenter, name)
            painter.fillRect(
                span(_LOWEST_DB, self.level_db, 0, _BAR_HEIGHT), QColor(COLOURS[colour])
            )
            for db in _GOOD_DB:
                painter.fillRect(span(db, db + 0.1, 0, _BAR_HEIGHT + 5), QColor(COLOURS["muted"]))
