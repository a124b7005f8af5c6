"""Where the model finds each word, phone and state in a recording."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QCheckBox, QScrollBar, QWidget

from voicebuilder.app.acoustic.recorded import NO_AUDIO, RecordingPicker
from voicebuilder.app.lazy_view import LazyView
from voicebuilder.app.play_button import PlayButton
from voicebuilder.app.plots import SpectraImage
from voicebuilder.app.session import Session
from voicebuilder.app.theme import COLOURS, make_plot, plain_label
from voicebuilder.app.widgets import column, row
from voicebuilder_core.facade.building import Build
from voicebuilder_core.facade.inspecting import STATES, AlignmentPicture, Span, alignment_picture

_EXPLANATION = (
    "Where each word and each sound (phone) was found. Solid lines part the sounds; faint lines "
    f"part the {STATES} stages (states) that the model hears in each."
)
_SHOWN_MS = 2000


class Tier(QWidget):
    """Named stretches of time, in line with a plot of the same width."""

    def __init__(self, name: str, plot: Any, colour: str) -> None:
        super().__init__()
        self.spans: list[Span] = []
        self._name, self._plot, self._colour = name, plot, colour
        self.setAccessibleName(name)
        self.setFixedHeight(self.fontMetrics().height() + 8)
        plot.getViewBox().sigTransformChanged.connect(self._follow)

    def show_spans(self, spans: list[Span]) -> None:
        self.spans = spans
        self.update()

    def _follow(self) -> None:
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        view, height = self._plot.getViewBox(), self.height()
        bounds, (first, last) = view.sceneBoundingRect(), view.viewRange()[0]
        shown = QRectF(bounds.left(), 0, bounds.width(), height)
        with QPainter(self) as painter:
            painter.setPen(QColor(COLOURS["muted"]))
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, self._name)
            painter.setPen(QColor(COLOURS["text"]))
            for start, end, text in self.spans:
                if end > first and start < last:
                    left, right = (view.mapViewToScene(QPointF(t, 0)).x() for t in (start, end))
                    box = QRectF(left + 1, 0, right - left - 1, height).intersected(shown)
                    painter.fillRect(box, QColor(COLOURS[self._colour]))
                    if self.fontMetrics().horizontalAdvance(text) <= box.width() + 2:
                        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)


class AlignmentView(LazyView):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._offered: Build | None = None
        self._length_ms = 0
        self.picker, self.play_button = RecordingPicker(), PlayButton()
        self._whole = QCheckBox("Show all of it")
        self._plot = make_plot(left="Frequency (kHz)", bottom="Seconds")
        self._plot.setAccessibleName("Spectrogram")
        self._plot.getAxis("left").setWidth(self.fontMetrics().horizontalAdvance("Sounds") + 8)
        self._image = SpectraImage(self._plot)
        self._state_lines = pg.PlotCurveItem(pen=pg.mkPen(255, 255, 255, 60), connect="pairs")
        self._phone_lines = pg.PlotCurveItem(pen=pg.mkPen("w"), connect="pairs")
        for lines in (self._state_lines, self._phone_lines):
            self._plot.addItem(lines, ignoreBounds=True)
        self.words = Tier("Words", self._plot, "selection")
        self.phones = Tier("Sounds", self._plot, "groove")
        self._scroll = QScrollBar(Qt.Orientation.Horizontal)
        self._scroll.setSingleStep(_SHOWN_MS // 20)
        self._scroll.setPageStep(_SHOWN_MS)
        self._scroll.setAccessibleName("Time")
        self._scroll.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setLayout(
            column(
                row(self.play_button, (self.picker, 1), self._whole),
                plain_label(_EXPLANATION, "muted"),
                (column(self.words, self.phones, (self._plot, 1), self._scroll, spacing=1), 1),
                self.status,
                margin=12,
            )
        )
        self.play_button.follow_on(self._plot)
        self.play_button.failed.connect(self.status.complain)
        self.play_button.moved.connect(self._keep_in_view)
        self._scroll.valueChanged.connect(self._frame)
        self._whole.toggled.connect(self._frame)
        self.picker.activated.connect(self.invalidate)
        session.build_changed.connect(self.invalidate)

    def refresh(self) -> None:
        project, build, corpus = self._session.project, self._session.build, self._session.corpus
        self.play_button.set_clip(None)
        self._image.clear()
        for lines in (self._state_lines, self._phone_lines):
            lines.setData([], [])
        for tier in (self.words, self.phones):
            tier.show_spans([])
        if project is None or build is None:
            return
        if build is not self._offered:
            self._offered = build
            self.picker.offer(build, list(build.recordings))
        recording = self.picker.recording
        self.load(lambda _: alignment_picture(project, build, corpus, recording), self._show)

    def _show(self, shown: AlignmentPicture) -> None:
        rate = shown.spectra.frame_format.rate
        self._image.show(shown.spectra)
        for lines, edges in (
            (self._state_lines, shown.state_edges),
            (self._phone_lines, shown.state_edges[::STATES]),
        ):
            lines.setData(np.repeat(edges, 2), np.tile([0, rate / 2000], len(edges)))
        self.words.show_spans(shown.words)
        self.phones.show_spans(shown.phones)
        self.play_button.set_clip(shown.samples, rate)
        self.status.say(NO_AUDIO if shown.samples is None else "")
        self._length_ms = round(1000 * shown.spectra.seconds)
        self._scroll.setRange(0, max(0, self._length_ms - _SHOWN_MS))
        self._scroll.setValue(0)
        self._frame()

    def _frame(self) -> None:
        whole = self._whole.isChecked() or self._length_ms <= _SHOWN_MS
        start = 0 if whole else self._scroll.value()
        end = self._length_ms if whole else start + _SHOWN_MS
        self._scroll.setEnabled(not whole)
        self._plot.setXRange(start / 1000, end / 1000, padding=0)

    def _keep_in_view(self, seconds: float) -> None:
        if not 0 <= 1000 * seconds - self._scroll.value() <= _SHOWN_MS:
            self._scroll.setValue(int(1000 * seconds))
