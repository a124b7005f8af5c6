"""A choice of microphone."""

from collections.abc import Sequence

from PySide6.QtCore import Signal

from voicebuilder.app.widgets import Picker

_DEFAULT = "The system's microphone"


class MicrophoneBox(Picker):
    chosen = Signal(object)  # its name, or None for the system's

    def __init__(self) -> None:
        super().__init__("Microphone")
        self.activated.connect(self._choose)

    def show_devices(self, names: Sequence[str], device: str | None) -> None:
        """`device` is listed even while it is unplugged."""
        names = list(dict.fromkeys([*names, *filter(None, [device])]))
        self.set_lines([_DEFAULT, *names])
        self.setCurrentIndex(1 + names.index(device) if device else 0)

    def _choose(self, number: int) -> None:
        self.chosen.emit(self.currentText() if number else None)
