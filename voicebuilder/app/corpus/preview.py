"""One recording: its text, its waveform, its spectrogram with F0, and a button that plays it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyqtgraph as pg
import soxr

from voicebuilder.app.lazy_view import LazyView
from voicebuilder.app.play_button import PlayButton
from voicebuilder.app.plots import Spectra, SpectraImage, pen
from voicebuilder.app.theme import COLOURS, make_plot
from voicebuilder.app.widgets import ElidedLabel, column, row, set_role
from voicebuilder_core.acoustics.features import FrameFormat
from voicebuilder_core.acoustics.pitch import WIDEST_RANGE, PitchRange, track_f0
from voicebuilder_core.arrays import Samples, Vector
from voicebuilder_core.corpus.audio import utterance_audio
from voicebuilder_core.corpus.contents import Problem, Utterance

_COLUMNS = 2000
_FORMAT = FrameFormat.for_rate(16000)
_AXIS_WIDTH = 56


@dataclass(frozen=True)
class _Picture:
    samples: Samples
    rate: int
    spectra: Spectra
    f0_hz: Vector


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
        self.f0 = pg.PlotCurveItem(pen=pen(COLOURS["trajectory"]), connect="finite")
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
            self.load(lambda _: _picture(utterance, pitch_range), self._show, "")

    def _plot(self, name: str, unit: str, height: int) -> Any:
        plot = make_plot(left=unit)
        plot.setAccessibleName(name)
        plot.setFixedHeight(height)
        plot.hideAxis("bottom")
        plot.getAxis("left").setWidth(_AXIS_WIDTH)
        self.play_button.follow_on(plot)
        return plot

    def _show(self, picture: _Picture) -> None:
        heights, seconds = _outline(picture.samples), len(picture.samples) / picture.rate
        f0_hz = np.where(picture.f0_hz > 0, picture.f0_hz, np.nan)
        self.wave.setData(np.linspace(0, seconds, len(heights)), heights)
        self._image.show(picture.spectra)
        if picture.f0_hz.any():
            self.f0.setData(np.arange(len(f0_hz)) * _FORMAT.hop / _FORMAT.rate, f0_hz)
            self._f0_plot.setYRange(np.nanmin(f0_hz) - 10, np.nanmax(f0_hz) + 10)
        for plot in (self._wave_plot, self._spectra_plot, self._f0_plot):
            plot.setXRange(0, seconds, padding=0)
        self.play_button.set_clip(picture.samples, picture.rate)
        if self._play_when_loaded:
            self._play_when_loaded = False
            self.play_button.play()


def _picture(utterance: Utterance, pitch_range: PitchRange) -> _Picture:
    samples, rate = utterance_audio(utterance)
    shown = soxr.resample(samples, rate, _FORMAT.rate)
    f0_hz = track_f0(shown, rate=_FORMAT.rate, hop=_FORMAT.hop, pitch_range=pitch_range)
    return _Picture(samples, rate, Spectra.of_samples(shown, _FORMAT), f0_hz)


def _outline(samples: Samples) -> Vector:
    """The lowest and the highest sample of each stretch in turn, with the peak at 1."""
    starts = np.arange(0, len(samples), max(1, len(samples) // _COLUMNS))
    extremes = [np.minimum.reduceat(samples, starts), np.maximum.reduceat(samples, starts)]
    heights = np.column_stack(extremes).ravel()
    return heights / max(np.abs(heights).max(initial=0), 1e-6)
