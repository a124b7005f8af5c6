"""The plots that share the time axis. Each draws one aspect of a trace, or of two overlaid."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QWidget

from voicebuilder.app.listen.marks import MarksItem, RulerItem
from voicebuilder.app.listen.tape import Tape
from voicebuilder.app.plots import pen
from voicebuilder.app.theme import COLOURS, SERIES, make_plot, plain_label, spectrogram_colour_map
from voicebuilder_core.facade.basics import Vector
from voicebuilder_core.facade.inspecting import History, Trace

_TITLE_WIDTH, _AXIS_WIDTH = 92, 38
_UNSETTLED_SECONDS = 0.05  # samples and spectrogram lag the frames


def faint(colour: str, alpha: int) -> QColor:
    paint = QColor(colour)
    paint.setAlpha(alpha)
    return paint


class Lane(QWidget):
    """The vertical range only widens until `clear`, so that the picture does not breathe."""

    resized = Signal()

    context_seconds = 0.05  # of speech to either side, that the picture of a moment depends on

    def __init__(self, title: str, hint: str = "") -> None:
        super().__init__()
        self.title = plain_label(title, "muted")
        self.title.setFixedWidth(_TITLE_WIDTH)
        self.plot = make_plot()
        self.plot.setAntialiasing(False)
        self.plot.setAccessibleName(title.replace("\n", " "))
        self.plot.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.plot.getPlotItem().setContentsMargins(0, 0, 0, 0)
        self.plot.getPlotItem().layout.setContentsMargins(0, 0, 0, 0)
        for side in ("top", "bottom"):
            self.plot.hideAxis(side)
            self.plot.getAxis(side).unlinkFromView()
        self.axis = self.plot.getAxis("left")
        font = self.font()
        font.setPointSizeF(7.5)
        self.axis.setStyle(tickFont=font, tickLength=3, tickTextOffset=2)
        self.axis.setWidth(_AXIS_WIDTH)
        self.axis.setTicks([[]])
        self.view = self.plot.getViewBox()
        self.view.disableAutoRange()
        self.view.setYRange(0, 1, padding=0)
        self.view.sigResized.connect(self.resized)
        self.tape = Tape(self.plot)
        self._known_until = 0.0
        self._items: list[Any] = []
        self._range: tuple[float, float] | None = None
        self.setToolTip(hint)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        row.addWidget(self.title)
        row.addWidget(self.plot, 1)

    @property
    def known_until(self) -> float:
        """Where the picture ends, final or not."""
        return max(self._known_until, self.tape.drawn_until)

    def look_at(self, left: float, seconds: float) -> None:
        self.tape.look_at(left, seconds)
        if self.tape.drawn_until == left:
            self._known_until = left

    def extend(self, histories: Sequence[History], front: int, left: float, seconds: float) -> None:
        """Draw on as far as the speech is made, and the tape is long."""
        end = min(histories[0].end_seconds, left + 2 * seconds)
        stretch = self.tape.drawn_until - self.context_seconds, end + self.context_seconds
        traces = [trace for history in histories if (trace := history.between(*stretch))]
        if not traces:
            return
        before = self._range
        self.draw(traces, min(front, len(traces) - 1), seconds)
        if self._range != before:
            whole = self.tape.drawn_until <= left
            self.tape.wipe()
            self.look_at(left, seconds)
            if not whole:
                self.extend(histories, front, left, seconds)
                return
        self.tape.draw(end, final_until=self.final_until(traces[0]))
        self._known_until = end

    def final_until(self, trace: Trace) -> float:
        """What is drawn after this may change once more of the speech is known."""
        return trace.end_seconds - _UNSETTLED_SECONDS

    def draw(self, traces: Sequence[Trace], front: int, seconds: float) -> None:
        """Set the items' data. `traces[front]` is heard, and the view is `seconds` wide."""

    def clear(self) -> None:
        self._range = None
        self.tape.wipe()
        self.axis.setTicks([[]])
        for item in self._items:
            item.hide()

    def add(self, item: Any) -> Any:
        self.view.addItem(item, ignoreBounds=True)
        self._items.append(item)
        return item

    def add_curves(self) -> list[Any]:
        pens = (pen(colour, width=1) for colour in SERIES[:2])
        return [self.add(pg.PlotCurveItem(pen=each, antialias=True)) for each in pens]

    def draw_curves(
        self, curves: list[Any], times: Vector, series: list[Vector], front: int
    ) -> None:
        for number, (curve, values) in enumerate(zip(curves, series, strict=False)):
            curve.setData(times, values, connect="finite")
            curve.setZValue(2 if number == front else 1)
            curve.show()

    def include(self, low: float, high: float) -> None:
        if self._range and self._range[0] <= low and high <= self._range[1]:
            return
        margin = 0.1 * (high - low) or 1.0
        before = self._range or (low, high)
        low, high = self._range = min(low - margin, before[0]), max(high + margin, before[1])
        self.view.setYRange(low, high, padding=0)
        # Two or three round values, clear of the edges, where their labels would be cut.
        inner = (low + 0.08 * (high - low), high - 0.12 * (high - low))
        unit = 10 ** np.floor(np.log10((inner[1] - inner[0]) / 3))
        step = next(unit * n for n in (1, 2, 2.5, 5, 10) if 3 * unit * n >= inner[1] - inner[0])
        ticks = np.arange(np.ceil(inner[0] / step), inner[1] / step) * step + 0.0
        self.axis.setTicks([[(value, f"{value:g}") for value in ticks.tolist()]])


class TimeLane(Lane):
    def __init__(self) -> None:
        super().__init__("Seconds")
        self.ruler = self.add(RulerItem())
        self.axis.setPen(None)
        self.setFixedHeight(20)

    def draw(self, traces: Sequence[Trace], front: int, seconds: float) -> None:
        step = 0.2 if seconds < 2 else 0.5 if seconds < 5 else 1.0
        self.ruler.set_span(traces[0].start_seconds, traces[0].end_seconds, step)


class WordsLane(Lane):
    context_seconds = 1.5

    def __init__(self) -> None:
        super().__init__("Words\nand phones")
        self.marks = self.add(MarksItem(labelled=True))
        self.setFixedHeight(36)

    def draw(self, traces: Sequence[Trace], front: int, seconds: float) -> None:
        self.marks.set_trace(traces[front])

    def final_until(self, trace: Trace) -> float:
        """A word's name stands at its middle, which is known only when it has ended."""
        unfinished = trace.phones and trace.phones[-1].word
        return self.marks.words[-1][0] - 0.02 if unfinished else super().final_until(trace)


class WaveformLane(Lane):
    def __init__(self) -> None:
        super().__init__("Sound\n(waveform)")
        self.curve = self.add(pg.PlotCurveItem())

    def draw(self, traces: Sequence[Trace], front: int, seconds: float) -> None:
        trace = traces[front]
        rate = trace.frame_format.rate
        size = max(1, int(seconds * rate / max(self.tape.width(), 1) / self.devicePixelRatioF()))
        skipped = -trace.first_sample % size  # buckets keep their places as the view moves
        count = (len(trace.samples) - skipped) // size
        if count <= 0:
            return
        buckets = trace.samples[skipped : skipped + count * size].reshape(count, size)
        extremes = np.stack([buckets.min(axis=1), buckets.max(axis=1)], axis=1)
        times = (trace.first_sample + skipped + size * np.arange(count)) / rate
        self.curve.setData(np.repeat(times, 2), extremes.ravel(), pen=SERIES[front])
        self.curve.show()
        peak = max(0.35, float(np.abs(extremes).max()))
        self.include(-peak, peak)


class SpectrogramLane(Lane):
    context_seconds = 0.1

    def __init__(self) -> None:
        super().__init__("Spectrogram\n(kHz)")
        self.image = self.add(pg.ImageItem(axisOrder="row-major"))
        self.image.setLookupTable(spectrogram_colour_map().getLookupTable(nPts=256))
        self.marks = self.add(MarksItem(labelled=False))

    def draw(self, traces: Sequence[Trace], front: int, seconds: float) -> None:
        trace = traces[front]
        if not len(trace.spectrogram):
            return
        top, step = trace.frame_format.rate / 2000, trace.frame_seconds
        self.image.setImage(np.ascontiguousarray(trace.spectrogram.T), autoLevels=False)
        left, width = (trace.first_column - 0.5) * step, len(trace.spectrogram) * step
        self.image.setRect(QRectF(left, 0, width, top))
        self.image.show()
        self.marks.set_trace(trace)
        if self._range != (0, top):
            self._range = (0, top)
            self.view.setYRange(0, top, padding=0)
            spacing = max(1, round(top / 4))
            self.axis.setTicks([[(n, str(n)) for n in range(spacing, int(top), spacing)]])


class PitchLane(Lane):
    def __init__(self) -> None:
        super().__init__("Pitch\n(F0, Hz)")
        self.curves = self.add_curves()

    def draw(self, traces: Sequence[Trace], front: int, seconds: float) -> None:
        series = [np.where(trace.f0_hz > 0, trace.f0_hz, np.nan) for trace in traces]
        self.draw_curves(self.curves, traces[0].times, series, front)
        voiced = np.concatenate([trace.f0_hz[trace.f0_hz > 0] for trace in traces])
        if len(voiced):
            self.include(voiced.min(), max(voiced.max(), 1.3 * voiced.min()))


class CoefficientLane(Lane):
    def __init__(self) -> None:
        super().__init__(
            "Timbre",
            "The line is the generated mel-cepstral trajectory.\n"
            "Each grey box is one state: its mean, and one standard deviation to either side.",
        )
        self.coefficient = 0
        grey = COLOURS["muted"]
        self.boxes = self.add(bars(faint(grey, 45)))
        self.means = self.add(pg.PlotCurveItem(pen=faint(grey, 170), connect="pairs"))
        self.curves = self.add_curves()

    def set_coefficient(self, coefficient: int) -> None:
        self.coefficient = coefficient
        self.title.setText(f"{'Timbre' if coefficient else 'Loudness'}\n(c{coefficient})")
        self.clear()

    def draw(self, traces: Sequence[Trace], front: int, seconds: float) -> None:
        series = [trace.cepstrum[:, self.coefficient] for trace in traces]
        times = traces[0].times
        if not len(times):
            return
        self.draw_curves(self.curves, times, series, front)
        for trace in (traces[front], *traces):
            if trace.means is not None and trace.deviations is not None:
                means = trace.means[:, self.coefficient]
                firsts = np.flatnonzero(np.diff(means, prepend=np.nan))
                edges = np.append(times[firsts], trace.end_seconds) - trace.frame_seconds / 2
                means, spread = means[firsts], trace.deviations[firsts, self.coefficient]
                draw_bars(self.boxes, edges[:-1], edges[1:], means - spread, means + spread)
                self.means.setData(np.repeat(edges, 2)[1:-1], np.repeat(means, 2), connect="pairs")
                self.means.show()
                series += [means - spread, means + spread]
                break
        self.include(float(min(map(np.min, series))), float(max(map(np.max, series))))


def bars(colour: QColor) -> Any:
    return pg.BarGraphItem(x0=[0], x1=[0], y0=[0], y1=[0], brush=colour, pen=pg.mkPen(None))


def draw_bars(item: Any, left: Vector, right: Vector, bottom: Vector, top: Vector) -> None:
    item.setVisible(len(left) > 0)
    if len(left):
        item.setOpts(x0=left, x1=right, y0=bottom, y1=top)
