"""One recording: its text, its waveform, its spectrogram with F0, and buttons that play it.

It is played and shown as recorded or as cleaned, whichever was asked for last.
"""

from typing import Any

import numpy as np
import pyqtgraph as pg

from voicebuilder.app.lazy_view import LazyView
from voicebuilder.app.play_button import PlayButton
from voicebuilder.app.plots import SpectraImage, pen
from voicebuilder.app.theme import COLOURS, make_plot
from voicebuilder.app.widgets import ElidedLabel, column, row, set_role
from voicebuilder_core.facade.corpora import (
    WIDEST_RANGE,
    CleaningPlan,
    PitchRange,
    Problem,
    Utterance,
)
from voicebuilder_core.facade.inspecting import Preview, cleaned_preview, preview

_AXIS_WIDTH = 56


class RecordingPreview(LazyView):
    def __init__(self) -> None:
        super().__init__()
        self.play_button, self.text, self.problem = PlayButton(), ElidedLabel(), ElidedLabel()
        self.cleaned_button = PlayButton("Play cleaned")
        self._pictures: dict[PlayButton, Preview] = {}
        self._utterance: Utterance | None = None
        self._cleaning = CleaningPlan()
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
        for each in self._buttons:
            each.failed.connect(self.status.complain)
            each.clicked.connect(lambda _=False, chosen=each: self._choose(chosen))
        about = row(*self._buttons, (column(self.text, self.problem, spacing=0), 1), self.status)
        plots = (self._wave_plot, self._spectra_plot, self._f0_plot)
        self.setLayout(column(about, *plots, spacing=0))

    @property
    def _buttons(self) -> tuple[PlayButton, PlayButton]:
        return self.play_button, self.cleaned_button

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

    def set_cleaning(self, cleaning: CleaningPlan) -> None:
        if cleaning != self._cleaning:
            self._cleaning = cleaning
            self.invalidate()

    def play(self) -> None:
        self._play_when_loaded = self.loading
        self._choose(self.play_button)
        self.play_button.play()

    def refresh(self) -> None:
        utterance, pitch_range, cleaning = self._utterance, self._pitch_range, self._cleaning
        self._pictures = {}
        for each in self._buttons:
            each.set_clip(None)
        self.wave.setData([], [])
        self.f0.setData([], [])
        self._image.clear()
        if utterance is None:
            return

        def both(_: object) -> tuple[Preview, Preview]:
            before = preview(utterance, pitch_range)
            return before, cleaned_preview(utterance, pitch_range, cleaning)

        self.load(both, self._take, "")

    def _plot(self, name: str, unit: str, height: int) -> Any:
        plot = make_plot(left=unit)
        plot.setAccessibleName(name)
        plot.setFixedHeight(height)
        plot.hideAxis("bottom")
        plot.getAxis("left").setWidth(_AXIS_WIDTH)
        for each in self._buttons:
            each.follow_on(plot)
        return plot

    def _take(self, pictures: tuple[Preview, Preview]) -> None:
        self._pictures = dict(zip(self._buttons, pictures, strict=True))
        for each, picture in self._pictures.items():
            each.set_clip(picture.samples, picture.rate)
        self._choose(self.play_button)
        if self._play_when_loaded:
            self._play_when_loaded = False
            self.play_button.play()

    def _choose(self, chosen: PlayButton) -> None:
        for each, picture in self._pictures.items():
            if each is chosen:
                self._show(picture)
            else:
                each.stop()

    def _show(self, picture: Preview) -> None:
        heights, seconds = picture.outline, len(picture.samples) / picture.rate
        f0_hz = np.where(picture.f0_hz > 0, picture.f0_hz, np.nan)
        self.wave.setData(np.linspace(0, seconds, len(heights)), heights)
        self._image.show(picture.spectra)
        self.f0.setData([], [])
        if picture.f0_hz.any():
            frame_seconds = picture.spectra.frame_format.frame_shift_ms / 1000
            self.f0.setData(np.arange(len(f0_hz)) * frame_seconds, f0_hz)
            self._f0_plot.setYRange(np.nanmin(f0_hz) - 10, np.nanmax(f0_hz) + 10)
        for plot in (self._wave_plot, self._spectra_plot, self._f0_plot):
            plot.setXRange(0, seconds, padding=0)
