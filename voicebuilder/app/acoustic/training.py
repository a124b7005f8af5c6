"""A build's steps, its learning curves and its messages."""

from collections.abc import Mapping, Sequence

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QPlainTextEdit, QScrollArea, QWidget

from voicebuilder.app.builder import Builder
from voicebuilder.app.plots import legend, pen
from voicebuilder.app.theme import COLOURS, icon, make_plot, plain_label
from voicebuilder.app.widgets import Bar, column, frame, row
from voicebuilder_core.facade.basics import Step

_CURVE_TITLES = {
    "training": "Recordings it learns from (training)",
    "validation": "Held back (validation)",
}
_CURVE_COLOURS = {"training": COLOURS["blue"], "validation": COLOURS["vermilion"]}
_NO_CURVES = (
    "Learning curves appear here once the recordings are analysed.\n"
    "They rise as the model comes to fit the speech."
)
_MOST_PASS_TICKS = 6


class _StepRow(QWidget):
    def __init__(self, step: Step) -> None:
        super().__init__()
        self.bar, self._mark, self._shown = Bar(step.title), QLabel(), ""
        text = column(plain_label(step.title), self.bar, spacing=3)
        self.setLayout(row(self._mark, (text, 1)))

    def show_fraction(self, fraction: float | None, *, running: bool) -> None:
        """None is a step that has not begun."""
        mark = "done" if fraction == 1 else "waiting"
        if running and fraction is not None and fraction < 1:
            mark = "running"
        if mark != self._shown:
            self._shown = mark
            self._mark.setPixmap(icon(mark).pixmap(16))
        self.bar.show_fraction(fraction or 0)


class CurvePlot(QWidget):
    """One step's curves. Steps differ in scale, so each has a plot of its own."""

    def __init__(self, title: str) -> None:
        super().__init__()
        self.values: dict[str, list[float]] = {}
        self._plot = make_plot(left="Fit (log likelihood per frame)", bottom="Pass")
        self._plot.setAccessibleName(title)
        self._plot.getAxis("left").setWidth(self.fontMetrics().horizontalAdvance("-000.00") + 24)
        self._plot.showGrid(y=True, alpha=0.25)
        heading = plain_label(title)
        heading.setAlignment(Qt.AlignmentFlag.AlignCenter)
        heading.setFixedHeight(2 * heading.fontMetrics().lineSpacing() + 2)
        self.setLayout(column(heading, (self._plot, 1), spacing=0))

    def show_curves(self, curves: Mapping[str, Sequence[float]]) -> None:
        if curves == self.values:
            return
        self.values = {name: list(values) for name, values in curves.items()}
        self._plot.clear()
        for name, values in curves.items():
            colour, held_back = _CURVE_COLOURS.get(name, COLOURS["green"]), name != "training"
            self._plot.plot(
                np.arange(1, len(values) + 1),
                np.array(values),
                pen=pen(colour, dashed=held_back),
                symbol="s" if held_back else "o",
                symbolSize=5,
                symbolPen=None,
                symbolBrush=colour,
                antialias=True,
            )
        passes = max(2, *map(len, curves.values()))
        ticks = range(1, passes + 1, -(-passes // _MOST_PASS_TICKS))
        self._plot.getAxis("bottom").setTicks([[(tick, str(tick)) for tick in ticks]])
        self._plot.setXRange(1, passes, padding=0.06)


class TrainingView(QWidget):
    def __init__(self, builder: Builder) -> None:
        super().__init__()
        self._builder = builder
        self.rows: dict[str, _StepRow] = {}
        self.plots: dict[str, CurvePlot] = {}
        self._steps: tuple[Step, ...] = ()
        self._told: list[str] = []
        self._step_list = QScrollArea(widgetResizable=True)
        self._step_list.setFrameShape(QScrollArea.Shape.NoFrame)
        self._step_list.setFixedWidth(self.fontMetrics().horizontalAdvance("n") * 36)
        self._step_list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._step_list.setStyleSheet("QScrollArea, .QFrame { background: transparent }")
        self._plot_row = row()
        pens = {
            title: pen(_CURVE_COLOURS[name], dashed=name != "training")
            for name, title in _CURVE_TITLES.items()
        }
        self._curves = frame(column((self._plot_row, 1), row(None, legend(pens), None)))
        self._no_curves = plain_label(_NO_CURVES, "muted")
        self._no_curves.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.messages = QPlainTextEdit(readOnly=True)
        self.messages.setAccessibleName("Messages from the build")
        self.messages.setAcceptDrops(False)
        self.messages.setFixedHeight(5 * self.fontMetrics().lineSpacing() + 12)
        right = column((self._curves, 1), (self._no_curves, 1), self.messages)
        self.setLayout(row(self._step_list, (right, 1), margin=12, spacing=16))
        builder.advanced.connect(self._show)
        self._show()

    def _show(self) -> None:
        builder = self._builder
        if builder.steps != self._steps:
            self._steps = builder.steps
            self.rows = {step.name: _StepRow(step) for step in builder.steps}
            self._step_list.setWidget(frame(column(*self.rows.values(), None, spacing=11)))
        for name, step_row in self.rows.items():
            step_row.show_fraction(builder.fractions.get(name), running=builder.running)
        self._show_curves()
        if builder.messages != self._told:
            self._told = list(builder.messages)
            self.messages.setPlainText("\n".join(f"• {text}" for text in self._told))
        self.messages.setVisible(bool(self._told))

    def _show_curves(self) -> None:
        titles = {step.name: step.title for step in self._steps}
        curves = {name: own for name, own in self._builder.curves.items() if "training" in own}
        for name in set(self.plots) - set(curves):
            plot = self.plots.pop(name)
            plot.hide()
            plot.deleteLater()
        for place, (name, values) in enumerate(curves.items()):
            if name not in self.plots:
                self.plots[name] = CurvePlot(titles.get(name, name))
                self._plot_row.insertWidget(place, self.plots[name], 1)
            self.plots[name].show_curves(values)
        self._curves.setVisible(bool(curves))
        self._no_curves.setVisible(not curves)
