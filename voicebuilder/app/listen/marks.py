"""Marks of time, phones and words along a plot. Their text is painted, never parsed."""

import math
from itertools import pairwise
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from voicebuilder.app.theme import COLOURS
from voicebuilder_core.facade.inspecting import Trace

Span = tuple[float, float, str]
Box = tuple[QRectF, str]

_CENTRED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextSingleLine
_FAR = 1000.0  # above any plot's range


class MarksItem(pg.GraphicsObject):
    """Two rows of names if `labelled`, else only lines, to lie over a dark picture."""

    def __init__(self, *, labelled: bool) -> None:
        super().__init__()
        self.words: list[Span] = []
        self.phones: list[Span] = []
        self._labelled = labelled
        self._bounds = QRectF()

    def set_trace(self, trace: Trace) -> None:
        self.words, self.phones = [], []
        ends = [*(phone.seconds for phone in trace.phones), trace.end_seconds]
        for phone, (start, end) in zip(trace.phones, pairwise(ends), strict=True):
            if phone.word is None:
                continue
            self.phones.append((start, end, phone.name))
            if phone.starts_word or (self._labelled and not self.words):
                self.words.append((start, end, phone.word.text))
            elif self.words:
                self.words[-1] = (self.words[-1][0], end, phone.word.text)
        self.prepareGeometryChange()
        seconds = trace.end_seconds - trace.start_seconds
        self._bounds = QRectF(trace.start_seconds, 0, seconds, 1 if self._labelled else _FAR)
        self.show()

    def boundingRect(self) -> QRectF:
        return self._bounds

    def paint(self, painter: QPainter, *_: Any) -> None:
        view = self.getViewBox().viewRect()
        area = painter.transform().mapRect(view)
        scale = area.width() / view.width()

        def boxes(spans: list[Span], top: float, height: float) -> list[Box]:
            return [
                (
                    QRectF(area.left() + (a - view.left()) * scale, top, (b - a) * scale, height),
                    text,
                )
                for a, b, text in spans
                if b > view.left() and a < view.right()
            ]

        painter.resetTransform()
        if self._labelled:
            half = area.height() / 2
            words, phones = (
                boxes(self.words, area.top(), half),
                boxes(self.phones, area.top() + half, half),
            )
            for box, _text in words:
                painter.fillRect(box.adjusted(1, 1, 0, 0), QColor(COLOURS["selection"]))
            _lines(painter, phones, QColor(COLOURS["line"]))
            cramped = _names(painter, words, 8.5, COLOURS["text"])
            _names(painter, cramped, 6.5, COLOURS["text"], shorten=True)
            _names(painter, phones, 7, COLOURS["muted"])
        else:
            _lines(painter, boxes(self.phones, area.top(), 8), QColor(255, 255, 255, 170))
            _lines(painter, boxes(self.words, area.top(), area.height()), QColor(255, 255, 255, 90))


class RulerItem(pg.GraphicsObject):
    def __init__(self) -> None:
        super().__init__()
        self._bounds, self._step = QRectF(), 1.0

    def set_span(self, start: float, end: float, step: float) -> None:
        self.prepareGeometryChange()
        self._bounds, self._step = QRectF(start, 0, end - start, 1), step
        self.show()

    def boundingRect(self) -> QRectF:
        return self._bounds

    def paint(self, painter: QPainter, *_: Any) -> None:
        """Each number stands to the right of its tick."""
        transform, bounds = painter.transform(), self._bounds
        first, last = (math.floor(edge / self._step) for edge in (bounds.left(), bounds.right()))
        boxes = [
            (transform.mapRect(QRectF(n * self._step, 0, self._step, 1)), f" {n * self._step:g}")
            for n in range(first, last + 1)
        ]
        painter.resetTransform()
        _lines(painter, boxes, QColor(COLOURS["disabled"]))
        painter.setPen(QColor(COLOURS["muted"]))
        for box, text in boxes:
            painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, text)


def _lines(painter: QPainter, boxes: list[Box], colour: QColor) -> None:
    painter.setPen(colour)
    painter.drawLines([QLineF(box.topLeft(), box.bottomLeft()) for box, _ in boxes])


def _names(
    painter: QPainter, boxes: list[Box], points: float, colour: str, *, shorten: bool = False
) -> list[Box]:
    """Returns those that do not fit."""
    font, cramped = painter.font(), []
    font.setPointSizeF(points)
    painter.setFont(font)
    painter.setPen(QColor(colour))
    metrics = painter.fontMetrics()
    for box, text in boxes:
        fitting = metrics.elidedText(text, Qt.TextElideMode.ElideRight, int(box.width()) + 2)
        if fitting == text or (shorten and len(fitting) > 1):
            painter.drawText(box.adjusted(-1, 0, 1, 0), _CENTRED, fitting)
        else:
            cramped.append((box, text))
    return cramped
