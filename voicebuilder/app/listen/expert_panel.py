"""The folded panel of block-wise generation: its settings, and what they cost."""

import numpy as np
from PySide6.QtWidgets import QFormLayout, QHBoxLayout, QLabel, QWidget

from voicebuilder.app.listen.fields import SynthesisFields
from voicebuilder.app.theme import plain_label
from voicebuilder_core.facade.inspecting import Trace
from voicebuilder_core.facade.speaking import Blocks

_NOT_YET = "shown as it speaks"


def _figure(decibels: float) -> str:
    return np.format_float_positional(round(decibels, 5), 2, fractional=False, trim="-")


class ExpertPanel(QWidget):
    def __init__(self, fields: SynthesisFields) -> None:
        super().__init__()
        self.load, self.memory, self.distortion = (plain_label(role="muted") for _ in range(3))
        self.load.setToolTip("Values solved for each frame, once a sentence is under way")
        self.memory.setToolTip("What generation needs in 32-bit floats")
        self.distortion.setToolTip("MCD from solving each sentence whole, in the last speech")
        self._frames, self._sum_db, self._most_db = 0, 0.0, 0.0
        sizes = QHBoxLayout()
        sizes.setSpacing(8)
        sizes.addWidget(fields.length, 1)
        sizes.addWidget(QLabel("discard D"))
        sizes.addWidget(fields.discarded, 1)
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.setVerticalSpacing(4)
        form.addRow("Keep L", sizes)
        form.addRow("Schedule", fields.schedule)
        form.addRow("Vocoder", fields.vocoder)
        form.addRow("GV method", fields.gv_method)
        for title, label in (
            ("Load", self.load),
            ("Memory", self.memory),
            ("Distortion", self.distortion),
        ):
            label.setWordWrap(False)
            form.addRow(title, label)
        self.forget_distortion()

    def show_cost(self, blocks: Blocks | None, dimensions: int) -> None:
        if blocks is None:
            self.load.setText("not solved in blocks")
            self.memory.setText("grows with the sentence")
            return
        frames = 3 * blocks.length + blocks.discarded
        steady = blocks.load(dimensions, frames)[blocks.length : 2 * blocks.length]
        self.load.setText(f"mean {steady.mean():,.0f}, peak {steady.max():,} a frame")
        self.memory.setText(f"{blocks.working_bytes(dimensions):,} bytes")

    def forget_distortion(self) -> None:
        self._frames, self._sum_db, self._most_db = 0, 0.0, 0.0
        self.distortion.setText(_NOT_YET)

    def add_distortion(self, trace: Trace) -> None:
        self._frames += len(trace.distortion_db)
        self._sum_db += float(trace.distortion_db.sum())
        self._most_db = float(trace.distortion_db.max(initial=self._most_db))
        mean_db = self._sum_db / max(self._frames, 1)
        self.distortion.setText(f"mean {_figure(mean_db)}, max {_figure(self._most_db)} dB")
