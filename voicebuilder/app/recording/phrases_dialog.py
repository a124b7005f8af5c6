"""Where the user lists the phrases that the voice is to play as recorded."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QPlainTextEdit, QWidget

from voicebuilder.app.recording.recorder import Recorder
from voicebuilder.app.theme import plain_label
from voicebuilder.app.widgets import Status, button, column, row
from voicebuilder_core import VoicebuilderError

_PURPOSE = (
    "Write names, greetings and whatever else you say often, one on each line. You record them "
    "next. Whenever a whole sentence is one of them, the voice plays your own recording."
)
_EXAMPLES = "Good morning, Siobhan!\nI love you."


class PhrasesDialog(QDialog):
    def __init__(self, recorder: Recorder, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Your own phrases")
        self._recorder = recorder
        self.text = QPlainTextEdit(placeholderText=_EXAMPLES, tabChangesFocus=True)
        self.text.setAccessibleName("Phrases, one on each line")
        self.text.setPlainText("\n".join(recorder.takes.plan.phrases if recorder.takes else ()))
        self.status = Status()
        self.save_button = button("Save", self._save, primary=True)
        buttons = row(None, button("Cancel", self.reject), self.save_button)
        parts = (plain_label(_PURPOSE), (self.text, 1), self.status, buttons)
        self.setLayout(column(*parts, margin=16))
        self.resize(480, 380)

    def _save(self) -> None:
        try:
            self._recorder.set_phrases(self.text.toPlainText())
        except VoicebuilderError as error:
            self.status.complain(str(error))
        else:
            self.accept()
