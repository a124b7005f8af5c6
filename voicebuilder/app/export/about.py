"""The voice's name, speaker credit and licence."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QLineEdit, QWidget

from voicebuilder.app.widgets import caption
from voicebuilder_core import Voice

_LICENCES = ("CC0 1.0", "CC BY 4.0", "CC BY-SA 4.0", "CC BY-NC 4.0", "All rights reserved")


class AboutFields(QWidget):
    """finished: the user has left a field, or chosen a licence."""

    finished = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.name, self.credit, self.licence = QLineEdit(), QLineEdit(), QLineEdit()
        self.credit.setPlaceholderText("Whose voice it is")
        self.licence.setPlaceholderText("Terms that the speaker agreed to")
        self._licences = QComboBox()
        self._licences.setLineEdit(self.licence)
        self._licences.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self._licences.addItems(_LICENCES)
        self._licences.setCurrentIndex(-1)
        self._licences.activated.connect(self.finished)
        self._shown = ("", "", "")
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(2)
        titled = {"Name": self.name, "Speaker credit": self.credit, "Licence": self._licences}
        for place, (title, widget) in enumerate(titled.items()):
            widget.setAccessibleName(title)
            grid.addWidget(caption(title), 0, place)
            grid.addWidget(widget, 1, place)
            grid.setColumnStretch(place, 1)
        self.licence.setAccessibleName("Licence")
        for field in self._fields.values():
            field.editingFinished.connect(self.finished)

    @property
    def _fields(self) -> dict[str, QLineEdit]:
        return {"name": self.name, "credit": self.credit, "licence": self.licence}

    def show_voice(self, voice: Voice | None) -> None:
        for key, field in self._fields.items():
            if field.text() != (text := getattr(voice, key, "")):
                field.setText(text)
                field.setCursorPosition(0)
        self._shown = (self.name.text(), self.credit.text(), self.licence.text())

    def changes(self) -> dict[str, str]:
        """The fields that differ from the voice shown. An empty name is no change."""
        pairs = zip(self._fields.items(), self._shown, strict=True)
        changed = {key: own.text().strip() for (key, own), shown in pairs if own.text() != shown}
        return {key: text for key, text in changed.items() if text or key != "name"}
