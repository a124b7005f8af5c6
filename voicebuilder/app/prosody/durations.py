"""Predicted against true phone durations, on held-out sentences."""

import numpy as np
import pyqtgraph as pg

from voicebuilder.app.lazy_view import LazyView
from voicebuilder.app.plots import method_colour, pen
from voicebuilder.app.session import Session
from voicebuilder.app.theme import COLOURS, make_plot, plain_label, set_plot_title
from voicebuilder.app.widgets import column, row
from voicebuilder_core.facade.inspecting import PhoneLengths, phone_lengths, timing_methods
from voicebuilder_core.facade.speaking import method_title

_EXPLANATION = (
    "Each dot is one sound of a held-out sentence. On the line, its length was predicted exactly."
)


class DurationsView(LazyView):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.dots = {}
        self._plots = {
            name: make_plot(name, "Predicted (ms)", "Spoken (ms)") for name in timing_methods()
        }
        for name, plot in self._plots.items():
            tint = pg.mkColor(method_colour(name))
            tint.setAlpha(110)
            self.dots[name] = pg.ScatterPlotItem(size=5, pen=None, brush=tint)
            plot.addItem(self.dots[name])
            plot.addItem(pg.InfiniteLine((0, 0), angle=45, pen=pen(COLOURS["muted"], width=1)))
        plots = row(*((plot, 1) for plot in self._plots.values()))
        explanation = plain_label(_EXPLANATION, "muted")
        self.setLayout(column(explanation, (plots, 1), self.status, margin=12))
        session.build_changed.connect(self.invalidate)

    def refresh(self) -> None:
        for dots in self.dots.values():
            dots.clear()
        if build := self._session.build:
            self.load(lambda _: phone_lengths(build), self._show)

    def _show(self, lengths: PhoneLengths) -> None:
        true = lengths.spoken_ms
        top = 1.1 * np.percentile(true, 99.5)
        for name, plot in self._plots.items():
            plot.setVisible(name in lengths.predicted_ms)
            if name in lengths.predicted_ms:
                self.dots[name].setData(true, lengths.predicted_ms[name])
                error = lengths.error_ms(name)
                set_plot_title(plot, f"{method_title(name)}: off by {error:.1f} ms (RMSE)")
                plot.setRange(xRange=(0, top), yRange=(0, top), padding=0)
