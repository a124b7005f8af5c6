"""Lines, legends and pictures of spectra, as the pages draw them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyqtgraph as pg
from numpy.lib.stride_tricks import sliding_window_view
from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QGuiApplication, QPainter, QPen, QPixmap
from PySide6.QtWidgets import QLabel, QLayout

from voicebuilder.app.theme import spectrogram_colour_map
from voicebuilder.app.widgets import caption, row
from voicebuilder_core.acoustics.features import FrameFormat, log_amplitude
from voicebuilder_core.arrays import Frames, Samples

_RANGE_DB = 70.0
_WINDOW_SECONDS = 0.012
_BINS = 257
_SWATCH = (26, 12)
_SWATCH_SCALE = 4  # sharp on any screen that the window is moved to


def pen(colour: str, *, dashed: bool = False, width: float = 2) -> QPen:
    style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
    return pg.mkPen(colour, width=width * _screen_scale(), style=style)


def _screen_scale() -> float:
    """A plot's pens are measured in the screen's own pixels, so they would be hairs at 200%."""
    return max((screen.devicePixelRatio() for screen in QGuiApplication.screens()), default=1)


def legend(pens: Mapping[str, QPen]) -> QLayout:
    """It stands outside the plots, where it hides no data."""
    entries = []
    for name, line in pens.items():
        swatch, picture = QLabel(), QPixmap(QSize(*_SWATCH) * _SWATCH_SCALE)
        picture.setDevicePixelRatio(_SWATCH_SCALE)
        picture.fill(Qt.GlobalColor.transparent)
        with QPainter(picture) as painter:
            scaled = QPen(line)
            scaled.setCosmetic(False)
            scaled.setWidthF(line.widthF() / _screen_scale())
            painter.setPen(scaled)
            painter.drawLine(0, _SWATCH[1] // 2, _SWATCH[0], _SWATCH[1] // 2)
        swatch.setPixmap(picture)
        entries.append(row(swatch, caption(name), spacing=5))
    return row(*entries, spacing=16)


@dataclass(frozen=True)
class Spectra:
    """decibels: (frames, bins), from 0 Hz to half the rate."""

    decibels: Frames
    frame_format: FrameFormat

    @classmethod
    def of_samples(cls, samples: Samples, frame_format: FrameFormat) -> "Spectra":
        size = round(_WINDOW_SECONDS * frame_format.rate)
        emphasised = np.append(samples[:1], samples[1:] - 0.97 * samples[:-1])
        frames = sliding_window_view(np.pad(emphasised, (size // 2, size)), size)
        frames = frames[: len(samples) : frame_format.hop] * np.hanning(size)
        amplitudes = np.abs(np.fft.rfft(frames, max(size, 2 * (_BINS - 1))))
        return cls(20 * np.log10(amplitudes + 1e-7), frame_format)

    @classmethod
    def of_mel_cepstrum(cls, mel_cepstrum: Frames, frame_format: FrameFormat) -> "Spectra":
        nepers = log_amplitude(mel_cepstrum, frame_format, bins=_BINS)
        return cls(20 / np.log(10) * nepers, frame_format)

    @property
    def top_db(self) -> float:
        """The level to draw brightest. A single click must not darken all the rest."""
        return float(np.percentile(self.decibels[::4], 99.9))

    @property
    def seconds(self) -> float:
        return len(self.decibels) * self.frame_format.frame_shift_ms / 1000


class SpectraImage:
    """Spectra on a plot whose axes are seconds and kHz."""

    def __init__(self, plot: Any) -> None:
        self._plot, self._image = plot, pg.ImageItem(axisOrder="col-major")
        self._image.setColorMap(spectrogram_colour_map())
        plot.addItem(self._image)

    def clear(self) -> None:
        self._image.clear()

    def show(self, spectra: Spectra, *, top_db: float | None = None) -> None:
        top_db = spectra.top_db if top_db is None else top_db
        highest_khz = spectra.frame_format.rate / 2000
        half_frame = spectra.frame_format.frame_shift_ms / 2000
        self._image.setImage(spectra.decibels, levels=(top_db - _RANGE_DB, top_db))
        self._image.setRect(QRectF(-half_frame, 0, spectra.seconds, highest_khz))
        self._plot.setRange(xRange=(0, spectra.seconds), yRange=(0, highest_khz), padding=0)
