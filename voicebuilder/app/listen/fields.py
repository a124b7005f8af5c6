"""The widgets that set how speech is generated and delivered."""

import math
from dataclasses import dataclass

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import (
    QComboBox,
    QGridLayout,
    QLabel,
    QPushButton,
    QSlider,
    QSpinBox,
    QWidget,
)

from voicebuilder.app.listen.lenders import Lenders
from voicebuilder.app.session import Session
from voicebuilder_core import Controls, Synthesis, Voice
from voicebuilder_core.facade.speaking import (
    CONTROL_RANGES,
    GV_METHODS,
    MOST_FRAMES,
    SCHEDULES,
    VOCODERS,
    Blocks,
    capabilities,
    method_title,
)

_WHOLE = "whole"
_TITLES = {
    "world": "Desktop (WORLD)",
    "mlsa": "Small device (MLSA)",
    "streaming": "While speaking",
    "newton": "Whole (Newton)",
    "steepest": "Whole (steepest)",
    "none": "All at once (none)",
    "simple": "In turn (simple)",
    "scrambled": "Mixed (scrambled)",
    _WHOLE: "No blocks",
}


def choice_box(name: str, *, characters: int = 12) -> QComboBox:
    """Its width does not follow its items, which may be any text."""
    box = QComboBox(minimumContentsLength=characters)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setAccessibleName(name)
    return box


class SynthesisFields(QObject):
    """Its owner lays the widgets out."""

    changed = Signal()
    borrowing = "Melody and rhythm from the {}"

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.method = choice_box("Method")
        self.lenders = Lenders(self.borrowing)
        self.lenders.changed.connect(self._changed)
        self.vocoder = self._box("Vocoder", VOCODERS, "What turns the trajectories into sound.")
        self.gv_method = self._box(
            "GV method",
            GV_METHODS,
            "How global variance is restored: frame by frame, or by a search\n"
            "over each whole sentence, which then has no blocks.",
        )
        self.schedule = self._box(
            "Schedule",
            (*SCHEDULES, _WHOLE),
            "How the dimensions' blocks are shifted against each other, to spread the work.",
        )
        usual = Blocks()
        self.schedule.setCurrentIndex(self.schedule.findData(usual.schedule))
        self.length = self._frames("Block length L", 1, usual.length)
        self.discarded = self._frames("Discarded frames D", 0, usual.discarded)
        for box in (self.method, self.vocoder, self.gv_method, self.schedule):
            box.currentIndexChanged.connect(self._changed)

    @property
    def is_parametric(self) -> bool:
        """Not recorded sound, whether whole or in units."""
        method = self.method.currentData()
        return method is not None and not capabilities(method).plays_recordings

    def set_voice(self, voice: Voice | None) -> None:
        self.method.blockSignals(True)
        self.method.clear()
        for method in voice.methods if voice else ():
            self.method.addItem(method_title(method), method)
        self.method.setCurrentIndex(self.method.findData(voice.default_method) if voice else -1)
        self.method.blockSignals(False)
        self.lenders.offer(voice.methods if voice else ())
        self.refresh()

    def synthesis(self, session: Session) -> Synthesis:
        schedule = self.schedule.currentData()
        sizes = self.length.value(), self.discarded.value()
        return Synthesis(
            method=self.method.currentData(),
            vocoder=self.vocoder.currentData(),
            blocks=None if schedule == _WHOLE else Blocks(*sizes, schedule),
            gv_method=self.gv_method.currentData(),
            gv_spectrum=session.gv_spectrum,
            gv_f0=session.gv_f0,
            prosody=self.lenders.chosen,
        )

    def refresh(self) -> None:
        """Grey out what has no effect. An item without a method, such as a recording, has none."""
        method = self.method.currentData()
        self.lenders.lend_to(method)
        self.vocoder.setEnabled(self.is_parametric)
        self.gv_method.setEnabled(self.is_parametric)
        solves = method is not None and capabilities(method).solves_blocks
        streaming = solves and self.gv_method.currentData() == "streaming"
        self.schedule.setEnabled(streaming)
        for box in (self.length, self.discarded):
            box.setEnabled(streaming and self.schedule.currentData() != _WHOLE)

    def _changed(self) -> None:
        self.refresh()
        self.changed.emit()

    def _box(self, name: str, values: tuple[str, ...], hint: str) -> QComboBox:
        box = QComboBox()
        box.setToolTip(hint)
        box.setAccessibleName(name)
        for value in values:
            box.addItem(_TITLES.get(value, value), value)
        return box

    def _frames(self, name: str, least: int, value: int) -> QSpinBox:
        box = QSpinBox(minimum=least, maximum=MOST_FRAMES)
        box.setKeyboardTracking(False)
        box.setValue(value)
        box.setAccessibleName(name)
        box.setToolTip(f"{name}, in frames of 5 ms")
        box.valueChanged.connect(self._changed)
        return box


@dataclass(frozen=True)
class _Scale:
    """steps: for each unit or, if `logarithmic`, for each doubling."""

    title: str
    reading: str
    steps: int
    logarithmic: bool = False

    def position(self, value: float) -> int:
        return round(self.steps * (math.log2(value) if self.logarithmic else value))

    def value(self, position: int) -> float:
        return 2 ** (position / self.steps) if self.logarithmic else position / self.steps


_SCALES = {
    "rate": _Scale("Speed (rate)", "{:.2f}×", 20, logarithmic=True),
    "pitch": _Scale("Pitch", "{:+.1f} st", 2),
    "pitch_range": _Scale("Pitch range", "{:.0%}", 20),
    "volume": _Scale("Volume", "{:+.0f} dB", 1),
    "gv_strength": _Scale("Crispness (GV)", "{:.0%}", 20),
}


class Sliders(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.sliders: dict[str, QSlider] = {}
        self._readings: dict[str, QLabel] = {}
        self.reset_button = QPushButton("Reset sliders")
        self.reset_button.clicked.connect(self._reset)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(4)
        for row, (name, scale) in enumerate(_SCALES.items()):
            slider = self.sliders[name] = QSlider(Qt.Orientation.Horizontal)
            slider.setPageStep(4)
            slider.setRange(*map(scale.position, CONTROL_RANGES[name]))
            slider.setAccessibleName(scale.title)
            reading = self._readings[name] = QLabel(alignment=Qt.AlignmentFlag.AlignRight)
            reading.setFixedWidth(self.fontMetrics().horizontalAdvance("+12.0 st") + 4)
            for column, widget in enumerate((QLabel(scale.title), slider, reading)):
                grid.addWidget(widget, row, column)
        self.sliders["pitch"].setToolTip("In semitones")
        self._reset()
        self._moved()
        for slider in self.sliders.values():
            slider.valueChanged.connect(self._moved)

    @property
    def controls(self) -> Controls:
        return Controls(**{n: _SCALES[n].value(s.value()) for n, s in self.sliders.items()})

    def _reset(self) -> None:
        for name, slider in self.sliders.items():
            slider.setValue(_SCALES[name].position(getattr(Controls(), name)))

    def _moved(self) -> None:
        controls = self.controls
        for name, reading in self._readings.items():
            reading.setText(_SCALES[name].reading.format(getattr(controls, name)))
        self.reset_button.setEnabled(controls != Controls())
        self.changed.emit()
