"""The field for a line's text, and the choice of a model."""

from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QTextCursor
from PySide6.QtWidgets import QComboBox, QPlainTextEdit

from voicebuilder.app import file_dialogs
from voicebuilder.app.preferences import preferences
from voicebuilder_core.facade.transcribing import DEFAULT_MODEL

_FIELD_LINES = 3
_FIELD_PADDING = 18
_STEPS = {Qt.Key.Key_PageUp: -1, Qt.Key.Key_PageDown: 1}
_MODELS = {DEFAULT_MODEL: "Whisper small", "openai/whisper-base": "Whisper base (faster)"}
_LAST_MODEL = "recogniser"


class TextField(QPlainTextEdit):
    """One line of a list, wrapped. typed: by the user. stepped: to the line before or after."""

    typed = Signal()
    confirmed = Signal()
    stepped = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("What is said")
        self.setPlaceholderText("Type exactly what is said")
        self.setTabChangesFocus(True)
        self.setFixedHeight(_FIELD_LINES * self.fontMetrics().lineSpacing() + _FIELD_PADDING)
        self.is_touched = self._showing = False
        self.textChanged.connect(self._note_change)

    def show_text(self, text: str) -> None:
        self._showing = True
        self.setPlainText(text)
        self.moveCursor(QTextCursor.MoveOperation.End)
        self.is_touched = self._showing = False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.confirmed.emit()
        elif step := next((step for key, step in _STEPS.items() if key == event.key()), 0):
            self.stepped.emit(step)
        else:
            super().keyPressEvent(event)

    def _note_change(self) -> None:
        if not self._showing:
            self.is_touched = True
            self.typed.emit()


class ModelBox(QComboBox):
    """A model from the hub, or one in a folder of the user's. The choice is remembered."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Speech recogniser")
        for name, title in _MODELS.items():
            self.addItem(title, name)
        self.addItem("A model in a folder…")
        self._show(str(preferences().value(_LAST_MODEL, DEFAULT_MODEL)))
        self.activated.connect(self._choose)

    def _choose(self) -> None:
        chosen = self.currentData() or file_dialogs.ask_folder(self, "Choose a Whisper model")
        self._show(str(chosen or self.model_name))
        preferences().setValue(_LAST_MODEL, self.model_name)

    def _show(self, model: str) -> None:
        self.model_name = model
        if self.findData(model) < 0:
            self.insertItem(0, Path(model).name, model)
        self.setCurrentIndex(self.findData(model))
