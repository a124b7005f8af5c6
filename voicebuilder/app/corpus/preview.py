"""One recording: its text, its waveform, its spectrogram with F0, and a button that plays it."""

from typing import Any

import numpy as np
import pyqtgraph as pg

from voicebuilder.app.lazy_view import LazyView
from voicebuilder.app.play_button import PlayButton
from voicebuilder.app.plots import SpectraImage, pen
from voicebuilder.app.theme import COLOURS, make_plot
from voicebuilder.app.widgets import ElidedLabel, column, row, set_role
from voicebuilder_core.facade.corpora import WIDEST_RANGE, PitchRange, Problem, Utterance
from voicebuilder_core.facade.inspecting import Preview, preview

_AXIS_WIDTH = 56


class RecordingPreview(LazyView):
    def __init__(self) -> None:
        super().__init__()
        self.play_button, self.text, self.problem = PlayButton(), ElidedLabel(), ElidedLabel()
        self._utterance: Utterance | None = None
        self._pitch_range = WIDEST_RANGE
        self._play_when_loaded = False
        self._wave_plot = self._plot("Waveform", "", 38)
        self._spectra_plot = self._plot("Spectrogram", "kHz", 78)
        self._f0_plot = self._plot("Pitch (F0)", "F0 (Hz)", 84)
        self._wave_plot.setYRange(-1, 1, padding=0)
        self._wave_plot.getAxis("left").setTicks([[]])
        self._spectra_plot.getAxis("left").setTicks([[(khz, str(khz)) for khz in (1, 4, 7)]])
        self._f0_plot.showAxis("bottom")
        self._f0_plot.getAxis("bottom").tickStrings = lambda ticks, *_: [f"{t:g} s" for t in ticks]
        self.wave = pg.PlotCurveItem(pen=COLOURS["accent"], antialias=False)
        self.f0 = pg.PlotCurveItem(pen=pen(COLOURS["vermilion"]), connect="finite")
        self._wave_plot.addItem(self.wave)
        self._f0_plot.addItem(self.f0)
        self._image = SpectraImage(self._spectra_plot)
        self.play_button.failed.connect(self.status.complain)
        about = row(self.play_button, (column(self.text, self.problem, spacing=0), 1), self.status)
        plots = (self._wave_plot, self._spectra_plot, self._f0_plot)
        self.setLayout(column(about, *plots, spacing=0))

    def show_recording(self, utterance: Utterance | None) -> None:
        if utterance is not self._utterance:
            self._utterance, self._play_when_loaded = utterance, False
            self.invalidate()

    def describe(self, text: str, problem: Problem | None) -> None:
        self.text.setText(text)
        self.problem.setText(problem.message if problem else "")
        set_role(self.problem, problem.severity if problem else None)

    def set_pitch_range(self, pitch_range: PitchRange) -> None:
        if pitch_range != self._pitch_range:
            self._pitch_range = pitch_range
            self.invalidate()

    def play(self) -> None:
        self._play_when_loaded = self.loading
        self.play_button.play()

    def refresh(self) -> None:
        utterance, pitch_range = self._utterance, self._pitch_range
        self.play_button.set_clip(None)
        self.wave.setData([], [])
        self.f0.setData([], [])
        self._image.clear()
        if utterance:
            self.load(lambda _: preview(utterance, pitch_range), self._show, "")

    def _plot(self, name: str, unit: str, height: int) -> Any:
        plot = make_plot(left=unit)
        plot.setAccessibleName(name)
        plot.setFixedHeight(height)
        plot.hideAxis("bottom")
        plot.getAxis("left").setWidth(_AXIS_WIDTH)
        self.play_button.follow_on(plot)
        return plot

    def _show(self, picture: Preview) -> None:
        heights, seconds = picture.outline, len(picture.samples) / picture.rate
        f0_hz = np.where(picture.f0_hz > 0, picture.f0_hz, np.nan)
        self.wave.setData(np.linspace(0, seconds, len(heights)), heights)
        self._image.show(picture.spectra)
        if picture.f0_hz.any():
            frame_seconds = picture.spectra.frame_format.frame_shift_ms / 1000
            self.f0.setData(np.arange(len(f0_hz)) * frame_seconds, f0_hz)
            self._f0_plot.setYRange(np.nanmin(f0_hz) - 10, np.nanmax(f0_hz) + 10)
        for plot in (self._wave_plot, self._spectra_plot, self._f0_plot):
            plot.setXRange(0, seconds, padding=0)
        self.play_button.set_clip(picture.samples, picture.rate)
        if self._play_when_loaded:
            self._play_when_loaded = False
            self.play_button.play()
