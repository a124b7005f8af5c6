"""One recording: its text, its waveform, and a button that plays it."""

import numpy as np
import pyqtgraph as pg

from voicebuilder.app.lazy_view import LazyView
from voicebuilder.app.play_button import PlayButton
from voicebuilder.app.theme import COLOURS, make_plot
from voicebuilder.app.widgets import ElidedLabel, column, row
from voicebuilder_core.arrays import Samples, Vector
from voicebuilder_core.corpus.audio import read_audio
from voicebuilder_core.corpus.model import Utterance

_COLUMNS = 2000


class Preview(LazyView):
    def __init__(self) -> None:
        super().__init__()
        self.play_button, self.text = PlayButton(), ElidedLabel()
        self._utterance: Utterance | None = None
        self._play_when_loaded = False
        self._plot = make_plot(bottom="Seconds")
        self._plot.hideAxis("left")
        self._plot.setAccessibleName("Waveform")
        self._plot.setFixedHeight(110)
        self._plot.setYRange(-1, 1)
        self._wave = pg.PlotCurveItem(pen=COLOURS["accent"], antialias=False)
        self._plot.addItem(self._wave)
        self.play_button.follow_on(self._plot)
        self.play_button.failed.connect(self.status.complain)
        self.setLayout(
            column(row(self.play_button, (self.text, 1)), self._plot, self.status, spacing=2)
        )

    def show_recording(self, utterance: Utterance | None) -> None:
        if utterance is not self._utterance:
            self._utterance, self._play_when_loaded = utterance, False
            self.invalidate()

    def play(self) -> None:
        self._play_when_loaded = self.loading
        self.play_button.play()

    def refresh(self) -> None:
        utterance = self._utterance
        self.play_button.set_clip(None)
        self._wave.setData([], [])
        self.text.setText(utterance.text if utterance else "")
        if utterance:
            self.load(lambda _: read_audio(utterance.path), self._show, "")

    def _show(self, audio: tuple[Samples, int]) -> None:
        samples, rate = audio
        heights, seconds = _outline(samples), len(samples) / rate
        self._wave.setData(np.linspace(0, seconds, len(heights)), heights)
        self._plot.setXRange(0, seconds, padding=0.01)
        self.play_button.set_clip(samples, rate)
        if self._play_when_loaded:
            self.play_button.play()


def _outline(samples: Samples) -> Vector:
    """The lowest and the highest sample of each stretch in turn, with the peak at 1."""
    starts = np.arange(0, len(samples), max(1, len(samples) // _COLUMNS))
    extremes = [np.minimum.reduceat(samples, starts), np.maximum.reduceat(samples, starts)]
    heights = np.column_stack(extremes).ravel()
    return heights / max(np.abs(heights).max(initial=0), 1e-6)
