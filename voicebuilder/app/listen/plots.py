"""Lanes stacked on one time axis, which scrolls under a playhead."""

from bisect import bisect_left
from collections.abc import Sequence

from PySide6.QtCore import QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QContextMenuEvent, QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QScrollBar,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from voicebuilder.app.listen import lanes
from voicebuilder.app.listen.expert_lanes import BlocksLane, DistortionLane, LoadLane
from voicebuilder.app.theme import COLOURS
from voicebuilder_core.facade.inspecting import History
from voicebuilder_core.facade.speaking import Blocks

FRAME_MS = 32  # a little over 30 frames a second

_WIDTHS_SECONDS = (1, 2, 3, 4, 5, 6, 8)
_FIRST_WIDTH_SECONDS = 3
_FIRST_COEFFICIENTS = (1, 2, -1)
_LEAD_SECONDS = 0.25  # shown beyond the playhead; less than is made ahead
_SOON_SECONDS = 0.12
_WORTH_SECONDS = 0.25
_TURNS = 2


class Plots(QWidget):
    menu_wanted = Signal(float, QPoint)  # the time that was clicked, and where on the screen

    def __init__(self) -> None:
        super().__init__()
        self._histories: Sequence[History] = ()
        self._front = 0
        self._left = 0.0
        self._position: float | None = None

        self.words, self.waveform = lanes.WordsLane(), lanes.WaveformLane()
        self.spectrogram, self.pitch = lanes.SpectrogramLane(), lanes.PitchLane()
        self.coefficients = [lanes.CoefficientLane() for _ in _FIRST_COEFFICIENTS]
        self.blocks, self.load, self.distortion = BlocksLane(), LoadLane(), DistortionLane()
        self._time = lanes.TimeLane()
        self._stretches: dict[lanes.Lane, int] = {
            self.waveform: 3,
            self.words: 0,
            self.spectrogram: 6,
            self.pitch: 4,
            **dict.fromkeys(self.coefficients, 4),
            **dict.fromkeys((self.blocks, self.load, self.distortion), 3),
            self._time: 0,
        }
        self.playhead = QFrame(self)
        self.playhead.setStyleSheet(f"background: {COLOURS['highlight']}")
        self.playhead.hide()
        self.scroll_bar = QScrollBar(Qt.Orientation.Horizontal)
        self.scroll_bar.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.scroll_bar.setSingleStep(200)
        self.scroll_bar.setMaximum(0)
        self.scroll_bar.setAccessibleName("Place in the speech")
        self.scroll_bar.valueChanged.connect(self._scrolled)
        self.width_box = QComboBox()
        self.width_box.setAccessibleName("Seconds shown")
        for width in _WIDTHS_SECONDS:
            self.width_box.addItem(f"{width} s", width)
        self.fit(_FIRST_WIDTH_SECONDS)
        self.width_box.currentIndexChanged.connect(self._redraw)
        self.choosers = [self._chooser(value) for value in _FIRST_COEFFICIENTS]
        self._after_layout = QTimer(self, singleShot=True, interval=0)
        self._after_layout.timeout.connect(self._show_view)
        for lane in self._stretches:
            lane.resized.connect(self._after_layout.start)
        self._lay_out()
        self.set_expert(False)
        self._choose_coefficients()

    @property
    def view_seconds(self) -> tuple[float, float]:
        return self._left, self._left + self.width_box.currentData()

    def set_histories(self, histories: Sequence[History], *, blocks: Blocks | None = None) -> None:
        """One history, two of the same timing to overlay, or none."""
        self._histories, self.blocks.blocks = histories, blocks
        self._left, self._position = 0.0, None
        self.spectrogram.tape.placeholder = "" if histories else "Press Play to see the speech."
        for lane in self._stretches:
            lane.clear()
        self._redraw()

    def fit(self, seconds: float) -> None:
        """Choose the narrowest view that holds this much, or else the widest."""
        self.width_box.setCurrentIndex(bisect_left(_WIDTHS_SECONDS[:-1], seconds))

    def set_front(self, front: int) -> None:
        """Which history gives the waveform, the spectrogram and the states."""
        self._front = front
        self._redraw()

    def set_order(self, order: int) -> None:
        for chooser in self.choosers:
            chooser.setMaximum(order)

    def set_expert(self, shown: bool) -> None:
        for lane in (self.blocks, self.load, self.distortion):
            lane.setVisible(shown)
        self._redraw()

    def follow(self, position: float) -> None:
        """Move the playhead, and the view with it."""
        self._position, width = position, self.width_box.currentData()
        if self.scroll_bar.isEnabled():
            self.scroll_bar.setEnabled(False)
            self.scroll_bar.setMaximum(self.scroll_bar.minimum())
        if self._histories:
            right = min(position + min(_LEAD_SECONDS, width / 4), self._histories[0].end_seconds)
            self._left = max(right - width, self._histories[0].start_seconds)
            self._show_view()

    def rest(self, *, keep_playhead: bool = False) -> None:
        """Let the user scroll through what is kept."""
        if not keep_playhead:
            self._position = None
        self._redraw()

    def showEvent(self, event: QShowEvent) -> None:
        self._redraw()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        tape, (left, right) = self.waveform.tape, self.view_seconds
        share = tape.mapFromGlobal(event.globalPos()).x() / max(tape.width(), 1)
        if 0 <= share <= 1:
            self.menu_wanted.emit(left + share * (right - left), event.globalPos())

    def _chooser(self, value: int) -> QSpinBox:
        chooser = QSpinBox(minimum=-1, prefix="c")
        chooser.setSpecialValueText("none")
        chooser.setKeyboardTracking(False)
        chooser.setValue(value)
        chooser.setAccessibleName("Mel-cepstral coefficient to plot")
        chooser.valueChanged.connect(self._choose_coefficients)
        return chooser

    def _lay_out(self) -> None:
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(3)
        for lane, stretch in self._stretches.items():
            column.addWidget(lane, stretch)
        row = QHBoxLayout()
        row.addWidget(QLabel("Timbre (mel-cepstrum)"))
        for widget in self.choosers:
            row.addWidget(widget)
        row.addSpacing(8)
        row.addWidget(self.scroll_bar, 1)
        row.addWidget(self.width_box)
        column.addLayout(row)
        self.playhead.raise_()

    def _choose_coefficients(self) -> None:
        values = [chooser.value() for chooser in self.choosers]
        for lane, value in zip(self.coefficients, values, strict=True):
            lane.setVisible(value >= 0)
            lane.set_coefficient(max(value, 0))
        self.blocks.set_coefficient(next((value for value in values if value >= 0), 0))
        self._redraw()

    def _scrolled(self, milliseconds: int) -> None:
        if self.scroll_bar.isEnabled():
            self._left = milliseconds / 1000
            self._show_view()

    def _redraw(self) -> None:
        width, history = self.width_box.currentData(), next(iter(self._histories), History())
        first = history.start_seconds
        last = max(first, history.end_seconds - width)
        self._left = min(max(self._left, first), last)
        for lane in self._stretches:
            lane.tape.wipe()
        self.scroll_bar.blockSignals(True)
        self.scroll_bar.setRange(round(1000 * first), round(1000 * last))
        self.scroll_bar.setPageStep(1000 * width)
        self.scroll_bar.setValue(round(1000 * self._left))
        self.scroll_bar.blockSignals(False)
        self.scroll_bar.setEnabled(last > first)
        self._show_view()

    def _show_view(self) -> None:
        if not self.isVisible():
            return
        left, right = self.view_seconds
        shown = [lane for lane in self._stretches if not lane.isHidden()]
        for lane in shown:
            lane.look_at(left, right - left)
        if self._histories:
            # Lanes that will soon run out take turns, so that no one frame has to draw them all.
            end, turns = self._histories[0].end_seconds, _TURNS
            for lane in sorted(shown, key=lambda lane: lane.known_until):
                soon = lane.known_until < min(right + _SOON_SECONDS, end - _WORTH_SECONDS)
                if lane.known_until < min(right, end) or (soon and turns > 0):
                    lane.extend(self._histories, self._front, left, right - left)
                    turns -= 1
        self._place_playhead()

    def _place_playhead(self) -> None:
        left, right = self.view_seconds
        if self._position is None or not left <= self._position <= right:
            self.playhead.hide()
            return
        area, plot = self.waveform.tape.geometry(), self.waveform.plot
        x = area.left() + area.width() * (self._position - left) / (right - left)
        self.playhead.setGeometry(plot.x() + round(x) - 1, 0, 2, self._time.y())
        self.playhead.show()
