"""Hearing an export before it is written."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from voicebuilder.app.play_button import PlayButton
from voicebuilder.app.widgets import caption, row
from voicebuilder.app.workers import Job, run_in_background
from voicebuilder_core import Voice
from voicebuilder_core.facade.basics import Samples
from voicebuilder_core.facade.exporting import Draft

_LONGEST_TEXT = 500


class ExportPreview(QWidget):
    """It speaks from the draft's own bytes, so a device voice is heard as it is quantised."""

    failed = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._draft: Draft | None = None
        self._job: Job | None = None
        self.text = QLineEdit(maxLength=_LONGEST_TEXT)
        self.text.setAccessibleName("Text to hear")
        self.play_button = PlayButton("Hear the export")
        self.setLayout(row(caption("Listen first"), (self.text, 1), self.play_button))
        self.text.textEdited.connect(self._forget)
        self.text.returnPressed.connect(self.play_button.click)
        self.play_button.clicked.connect(self._speak)
        self.play_button.failed.connect(self.failed)

    def show_voice(self, voice: Voice | None) -> None:
        reads = voice is not None and not voice.labels_only
        self.text.setEnabled(reads)
        hint = "Type anything, or hear a sample" if reads else "This voice reads no text: a sample"
        self.text.setPlaceholderText(hint)
        if not reads:
            self.text.clear()

    def set_draft(self, draft: Draft | None) -> None:
        if draft is not self._draft:
            self._draft = draft
            self._forget()

    def stop(self) -> None:
        if self._job:
            self._job.cancel()
            self._job = None

    def _forget(self) -> None:
        self.stop()
        self.play_button.set_clip(None)
        self.play_button.setEnabled(self._draft is not None)

    def _speak(self) -> None:
        """The button itself plays and stops a clip that it has."""
        if (draft := self._draft) is None or self.play_button.clip or self._job:
            return

        def play(samples: Samples) -> None:
            self._job = None
            if not len(samples):
                self.failed.emit("The text has nothing that this voice can say. Type some words.")
                return
            self.play_button.set_clip(samples, draft.summary.rate)
            self.play_button.play()

        def fail(message: str) -> None:
            self._job = None
            self.failed.emit(message)

        text = self.text.text().strip() or None
        self._job = run_in_background(
            lambda _: draft.speak(text), on_result=play, on_error=fail, parent=self
        )
