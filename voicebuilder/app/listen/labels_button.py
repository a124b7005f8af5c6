"""Opening a label file, for a voice that came from an `.htsvoice`."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPushButton

from voicebuilder.app import file_dialogs
from voicebuilder.app.session import Session
from voicebuilder.app.workers import run_in_background
from voicebuilder_core.facade.speaking import answered_labels, read_text_file

_ONLY_LABELS = "This voice reads no text. Open or paste HTS full-context labels."


class LabelsButton(QPushButton):
    """opened: the labels, once the voice has accepted them. told: a message, and its role."""

    opened = Signal(str)
    told = Signal(str, str)

    def __init__(self, session: Session) -> None:
        super().__init__("Open labels…")
        self._session = session
        self.setToolTip("HTS full-context labels, as Open JTalk or Festival writes them")
        self.clicked.connect(self._ask)

    def show_voice(self) -> None:
        voice = self._session.voice
        self.setVisible(bool(voice and voice.model().acoustic.patterns))
        if voice and voice.labels_only:
            self.told.emit(_ONLY_LABELS, "warning")

    def open(self, path: Path) -> None:
        if (voice := self._session.voice) is None:
            return

        def read(_: object) -> str:
            answered_labels(voice, text := read_text_file(path), place=str(path))
            return text

        def succeed(text: str) -> None:
            self.opened.emit(text)
            self.told.emit(f"Opened {path.name}. Press Play.", "muted")

        run_in_background(
            read,
            on_result=succeed,
            on_error=lambda message: self.told.emit(message, "error"),
            parent=self,
        )

    def _ask(self) -> None:
        if path := file_dialogs.ask_file(
            self, "Open labels", "Labels (*.lab *.txt);;All files (*)"
        ):
            self.open(path)
