"""A choice of language: one that has rules, or any other by its tag."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFocusEvent, QWheelEvent
from PySide6.QtWidgets import QComboBox, QInputDialog

from voicebuilder.app.theme import plain_tooltip
from voicebuilder_core import VoicebuilderError
from voicebuilder_core.facade.languages import ENGLISH, language_names, rules_for

_OTHER = "Another language…"
_HOW = 'Its tag, such as "yo". With no rules for it, its letters or your lexicon give the sounds.'


class LanguageBox(QComboBox):
    """The list comes from eSpeak NG, which English does not need, so it is filled on first use."""

    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Language")
        self.setToolTip("The language that is spoken in the recordings")
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(14)
        self.setMaxVisibleItems(20)
        self.setStyleSheet("combobox-popup: 0")  # a list that scrolls
        self._language, self._filled = ENGLISH, False
        self.addItem("English (America)", ENGLISH)
        self.activated.connect(self._choose)

    def language(self) -> str:
        return self._language

    def set_language(self, language: str) -> None:
        self._language = language
        if self.findData(language) < 0:
            self._fill()
        if self.findData(language) < 0:
            self.insertItem(0, language, language)
        self.setCurrentIndex(self.findData(language))

    def showPopup(self) -> None:
        self._fill()
        super().showPopup()

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._fill()
        super().focusInEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling past must not change the language

    def _fill(self) -> None:
        if self._filled:
            return
        self._filled = True
        try:
            names = language_names()
        except VoicebuilderError:
            names = {ENGLISH: self.itemText(0)}  # asking for another language says what is wrong
        self.clear()
        for tag, name in names.items():
            self.addItem(name, tag)
        self.addItem(_OTHER)
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 30)
        self.set_language(self._language)

    def _choose(self) -> None:
        if tag := self.currentData():
            self._take(tag)
        else:
            self.set_language(self._language)
            self._ask(_HOW)

    def _ask(self, question: str) -> None:
        dialog = QInputDialog(self)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setWindowTitle("Another language")
        dialog.setLabelText(plain_tooltip(question))
        dialog.textValueSelected.connect(self._take_typed)
        dialog.open()

    def _take_typed(self, typed: str) -> None:
        try:
            self._take(rules_for(typed) or typed.strip())
        except VoicebuilderError as error:
            self._ask(str(error))

    def _take(self, language: str) -> None:
        if language != self._language:
            self.set_language(language)
            self.chosen.emit(language)
