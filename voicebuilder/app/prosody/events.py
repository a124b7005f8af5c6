"""Which events each Gaussian process has learned to heed."""

import pyqtgraph as pg
from PySide6.QtWidgets import QComboBox

from voicebuilder.app.lazy_view import LazyView
from voicebuilder.app.plots import method_colour
from voicebuilder.app.session import Session
from voicebuilder.app.theme import make_plot, plain_label
from voicebuilder.app.widgets import caption, column, row
from voicebuilder_core.facade.inspecting import GpMethod

_OUTPUTS = {
    "f0": "Pitch (F0)",
    "duration": "Length of sounds",
    "voicing": "Where there is pitch (voicing)",
    "spectrum": "Timbre (spectrum)",
    "aperiodicity": "Breathiness (aperiodicity)",
}
_SHOWN = 12
_EXPLANATION = "The facts about a sentence that the Gaussian process leans on most (its events)."


def _label(unit: str, event: str) -> str:
    if event == f"any {unit}":
        return f"place in the {unit}"
    return event if unit in event else f"{event} ({unit})"


class EventsView(LazyView):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.shares: dict[str, float] = {}
        self.output = QComboBox()
        self.output.setAccessibleName("What is predicted")
        for name, title in _OUTPUTS.items():
            self.output.addItem(title, name)
        self._plot = make_plot(bottom="Share of the kernel (%)")
        self._plot.setAccessibleName("Events by importance")
        self._plot.invertY(True)
        self._plot.getAxis("left").setWidth(self.fontMetrics().averageCharWidth() * 42)
        top = row(caption("To predict"), self.output, (plain_label(_EXPLANATION, "muted"), 1))
        self.setLayout(column(top, (self._plot, 1), self.status, margin=12))
        self.output.currentIndexChanged.connect(self.invalidate)
        session.voice_changed.connect(self.invalidate)

    def refresh(self) -> None:
        voice, name = self._session.voice, self.output.currentData()
        self._plot.clear()
        if voice and (model := GpMethod.among(voice.models)):
            self.load(lambda _: model.processes.importance(name), self._show)

    def _show(self, importance: dict[tuple[str, str], float]) -> None:
        self.shares = {_label(*key): share for key, share in list(importance.items())[:_SHOWN]}
        widths = [100 * share for share in self.shares.values()]
        bars = {"x0": 0, "y": range(len(widths)), "height": 0.7, "width": widths}
        self._plot.addItem(
            pg.BarGraphItem(**bars, brush=method_colour(GpMethod.name), pen=pg.mkPen(None))
        )
        self._plot.getAxis("left").setTicks([list(enumerate(self.shares))])
