"""Lines, legends and pictures of spectra, as the pages draw them."""

from collections.abc import Mapping
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QGuiApplication, QPainter, QPen, QPixmap
from PySide6.QtWidgets import QLabel, QLayout

from voicebuilder.app.theme import SERIES, spectrogram_colour_map
from voicebuilder.app.widgets import caption, row
from voicebuilder_core.facade.inspecting import Spectra
from voicebuilder_core.facade.speaking import method_names

_RANGE_DB = 70.0
_SWATCH = (26, 12)
_SWATCH_SCALE = 4  # sharp on any screen that the window is moved to


def pen(colour: str, *, dashed: bool = False, width: float = 2) -> QPen:
    style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
    return pg.mkPen(colour, width=width * _screen_scale(), style=style)


def method_colour(name: str) -> str:
    """By its place among all methods, so that it is the same for every voice."""
    return SERIES[method_names().index(name) % len(SERIES)]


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
