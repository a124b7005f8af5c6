"""The button that saves speech as a WAV file, in the background."""

from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFileDialog, QPushButton

from voicebuilder.app.workers import Job, run_in_background
from voicebuilder.phrases import duration
from voicebuilder_core import Cancelled, Progress
from voicebuilder_core.facade.basics import Samples
from voicebuilder_core.facade.inspecting import Reading
from voicebuilder_core.facade.speaking import write_wav

_SAVE, _CANCEL = "Save as WAV…", "Cancel saving"


class SaveButton(QPushButton):
    """Its owner answers `chosen` by calling `save`."""

    chosen = Signal(Path)
    told = Signal(str, str)  # a message and its role
    failed = Signal(str)

    def __init__(self) -> None:
        super().__init__(_SAVE)
        self._job: Job | None = None
        self._path = Path.home() / "speech.wav"
        self.clicked.connect(self._ask)

    def save(self, take: Reading, path: Path) -> None:
        blocks = take.replay()

        def pieces(progress: Progress) -> Iterator[Samples]:
            for block in blocks:
                if progress.cancelled():
                    raise Cancelled
                yield block.samples

        def saved(seconds: float) -> None:
            remarks = take.remarks.summary()
            message = f"Saved {duration(seconds)} as {path}\n{remarks}".strip()
            self._ended(message, "warning" if remarks else "muted")

        self._job = run_in_background(
            lambda progress: write_wav(path, pieces(progress), take.script.voice.rate),
            on_result=saved,
            on_error=self._fail,
            on_cancelled=lambda: self._ended("Saving was cancelled. Nothing was written."),
            parent=self,
        )
        self.setText(_CANCEL)
        self.told.emit(f"Saving {path}…", "muted")

    def cancel(self) -> None:
        if self._job:
            self._job.cancel()

    def _ask(self) -> None:
        if self._job:
            self._job.cancel()
            return
        dialog = QFileDialog(self, "Save the speech", str(self._path), "WAV files (*.wav)")
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix("wav")
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.fileSelected.connect(self._choose)
        dialog.open()

    def _choose(self, name: str) -> None:
        self._path = Path(name)
        self.chosen.emit(self._path)

    def _ended(self, message: str, role: str = "muted") -> None:
        self._job = None
        self.setText(_SAVE)
        self.told.emit(message, role)

    def _fail(self, message: str) -> None:
        self._ended(message, "error")
        self.failed.emit(message)
