"""The choice of a method that lends its melody and rhythm to the one that speaks."""

from collections.abc import Collection

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from voicebuilder.app.widgets import column
from voicebuilder_core.facade.speaking import capabilities, method_names, method_title


class Lenders(QWidget):
    """A box for each method that can lend, of which at most one is ticked."""

    changed = Signal()

    def __init__(self, label: str) -> None:
        """label: with {} for the method's name."""
        super().__init__()
        self.boxes = {
            name: QCheckBox(label.format(name.upper()))
            for name in method_names()
            if capabilities(name).lends_prosody
        }
        for name, box in self.boxes.items():
            box.setToolTip(f"{method_title(name)} gives the durations, the voicing and F0.")
            box.toggled.connect(self._toggled)
        self.setLayout(column(*self.boxes.values()))

    @property
    def chosen(self) -> str | None:
        return next((name for name, box in self.boxes.items() if box.isChecked()), None)

    def offer(self, methods: Collection[str]) -> None:
        """Only those among a voice's `methods`."""
        for name, box in self.boxes.items():
            box.setChecked(name in methods and box.isChecked())
            box.setHidden(name not in methods)
        self.setHidden(self.boxes.keys().isdisjoint(methods))

    def lend_to(self, method: str | None) -> None:
        """No method borrows from itself, and a recording, which is None, from none."""
        for name, box in self.boxes.items():
            box.setEnabled(method not in (None, name))

    def _toggled(self, ticked: bool) -> None:
        for box in self.boxes.values():
            if ticked and box is not self.sender():
                with QSignalBlocker(box):
                    box.setChecked(False)
        self.changed.emit()
