"""Scrolling a pyqtgraph plot without drawing it anew for every frame.

The plot draws each stretch of time once, onto a pixmap that lies over its view. A frame only
shifts that pixmap, which costs a small part of a repaint.
"""

import math
from typing import Any

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QGraphicsView, QWidget

from voicebuilder.app.theme import COLOURS


class Tape(QWidget):
    """drawn_until: the time up to which the picture is final, from the view's left edge on."""

    def __init__(self, plot: Any) -> None:
        super().__init__(plot)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.placeholder = ""
        self.drawn_until = 0.0
        self._plot, self._view = plot, plot.getViewBox()
        self._pixmap = QPixmap()
        self._scale = 0.0  # device pixels for each second
        self._origin = self._left = 0  # in device pixels from time 0: the pixmap's, the view's
        self._drawn_from = 0.0
        plot.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.NoViewportUpdate)

    def wipe(self) -> None:
        self._scale = 0.0

    def look_at(self, left: float, seconds: float) -> None:
        """Show from `left` on. Up to twice `seconds` from there can be drawn."""
        area, ratio = self._view.geometry().toRect(), self.devicePixelRatioF()
        width, height = max(round(area.width() * ratio), 1), max(round(area.height() * ratio), 1)
        place = round(left * width / seconds)
        fits = self._scale == width / seconds and area == self.geometry()
        if not (fits and self._drawn_from <= left <= self.drawn_until):
            self.setGeometry(area)
            self._pixmap = QPixmap(3 * width, height)
            self._pixmap.setDevicePixelRatio(ratio)
            self._pixmap.fill(QColor(COLOURS["surface"]))
            self._scale, self._origin = width / seconds, place
            self._drawn_from = self.drawn_until = left
            self._plot.viewport().update()
        elif (shift := place - self._origin) > width:
            self._pixmap.scroll(-shift, 0, self._pixmap.rect())
            with QPainter(self._pixmap) as painter:
                freed = QRectF((3 * width - shift) / ratio, 0, shift / ratio, height / ratio)
                painter.fillRect(freed, QColor(COLOURS["surface"]))
            self._origin, self._drawn_from = place, left
        elif place == self._left:
            return
        self._left = place
        self.update()

    def draw(self, end: float, *, final_until: float) -> None:
        """Copy the plot's items, from `drawn_until` to `end`, a view's width at a time."""
        area, ratio = self._view.geometry(), self._pixmap.devicePixelRatio()
        width = self._pixmap.width() // 3
        first, last = math.floor(self.drawn_until * self._scale), math.ceil(end * self._scale) + 1
        axis = self._plot.getAxis("left")
        axis.setOpacity(0)  # it paints past any clip
        with QPainter(self._pixmap) as painter:
            for start in range(first, last, width):
                left = start / self._scale
                self._view.setXRange(left, left + area.width() * ratio / self._scale, padding=0)
                size = min(width, last - start) / ratio, area.height()
                target = QRectF((start - self._origin) / ratio, 0, *size)
                painter.fillRect(target, QColor(COLOURS["surface"]))
                scene = self._plot.scene()
                scene.prepareForPaint()
                source = QRectF(area.x(), area.y(), *size)
                scene.render(painter, target, source, Qt.AspectRatioMode.IgnoreAspectRatio)
        axis.setOpacity(1)
        self.drawn_until = max(self.drawn_until, min(end, final_until))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            # At a fractional screen scale, the pixmap may fall a pixel short.
            painter.fillRect(self.rect(), QColor(COLOURS["surface"]))
            offset = (self._origin - self._left) / self._pixmap.devicePixelRatio()
            painter.drawPixmap(QPointF(offset, 0), self._pixmap)
            if self.placeholder:
                painter.setPen(QColor(COLOURS["muted"]))
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, self.placeholder)
