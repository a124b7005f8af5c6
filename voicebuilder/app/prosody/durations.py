"""Predicted against true phone durations, on held-out sentences."""

import numpy as np
import pyqtgraph as pg

from voicebuilder.app.lazy_view import LazyView
from voicebuilder.app.plots import pen
from voicebuilder.app.prosody.measures import measured_ids
from voicebuilder.app.session import Session
from voicebuilder.app.theme import COLOURS, make_plot, plain_label, set_plot_title
from voicebuilder.app.widgets import column, row
from voicebuilder_core.arrays import Vector
from voicebuilder_core.evaluation.scores import predicted_lengths
from voicebuilder_core.hmm.utterances import is_speech
from voicebuilder_core.methods.registry import method_title
from voicebuilder_core.project.last_build import Build

_METHODS = ("hmm", "gp")
_EXPLANATION = (
    "Each dot is one sound of a held-out sentence. On the line, its length was predicted exactly."
)


def lengths_ms(build: Build) -> dict[str, Vector]:
    """Of the phones that are not pauses, in the "recording" and by each method."""
    alignments = [build.recordings[name].alignment for name in measured_ids(build)]
    frames = {"recording": [np.diff(one.phone_edges) for one in alignments]}
    for method in set(_METHODS) & set(build.voice.methods):
        frames[method] = [predicted_lengths(build.voice.model(method), one) for one in alignments]
    speech = np.concatenate([is_speech(one.contexts) for one in alignments])
    shift_ms = build.frame_format.frame_shift_ms
    return {name: shift_ms * np.concatenate(own)[speech] for name, own in frames.items()}


class DurationsView(LazyView):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.dots = {}
        self._plots = {name: make_plot(name, "Predicted (ms)", "Spoken (ms)") for name in _METHODS}
        for name, plot in self._plots.items():
            tint = pg.mkColor(COLOURS[name])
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
            self.load(lambda _: lengths_ms(build), self._show)

    def _show(self, lengths: dict[str, Vector]) -> None:
        true = lengths["recording"]
        top = 1.1 * np.percentile(true, 99.5)
        for name, plot in self._plots.items():
            plot.setVisible(name in lengths)
            if name in lengths:
                self.dots[name].setData(true, lengths[name])
                error = np.sqrt(np.mean((lengths[name] - true) ** 2))
                set_plot_title(plot, f"{method_title(name)}: off by {error:.1f} ms (RMSE)")
                plot.setRange(xRange=(0, top), yRange=(0, top), padding=0)
