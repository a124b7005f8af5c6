"""The corpus's words by frequency, and then the entries that it does not use."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt

from voicebuilder_core.facade.corpora import CountedWord
from voicebuilder_core.facade.languages import Lexicon, entry_key

GUESSED, OWN, ALL = VIEWS = ("Guessed words", "My entries", "All words")
BETWEEN_FORMS = ";"

_TITLES = ("Word", "Times", "Pronunciation", "From")
_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()


class WordTable(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.words: list[str] = []
        self._counted: Mapping[str, CountedWord] = {}
        self._lexicon: Lexicon = {}

    def show(
        self, counted: Mapping[str, CountedWord], lexicon: Lexicon, view: str, search: str
    ) -> None:
        if view == GUESSED:
            words = [word for word, one in counted.items() if one.guessed]
        else:
            words = [word for word in counted if view == ALL or word in lexicon]
            words += [word for word in lexicon if word not in counted]
        part = entry_key(search)
        self.beginResetModel()
        self.words = [word for word in words if part in word] if part else words
        self._counted, self._lexicon = counted, lexicon
        self.endResetModel()

    def phones_of(self, word: str) -> str:
        if word in self._lexicon:
            return f"{BETWEEN_FORMS} ".join(self._lexicon[word])
        return self._counted[word].phones if word in self._counted else ""

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.words)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(_TITLES)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        shown = role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal
        return _TITLES[section] if shown else None

    def data(self, index: _Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        counted = self._counted.get(word := self.words[index.row()])
        source = "A guess" if counted and counted.guessed else "The language"
        times = f"{counted.count:,}" if counted else ""
        row = (word, times, self.phones_of(word), "You" if word in self._lexicon else source)
        return row[index.column()]
