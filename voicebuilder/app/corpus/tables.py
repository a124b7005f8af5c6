"""The recordings and their problems, as Qt's views read them."""

from collections.abc import Sequence

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt

from voicebuilder.app.theme import icon, plain_tooltip
from voicebuilder_core.corpus.model import Problem, Utterance

_Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class RecordingTable(QAbstractTableModel):
    """It sorts and searches for itself: a proxy would call into Python for every comparison."""

    ID, TEXT, LENGTH = range(3)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.rows: list[Utterance] = []
        self._all: Sequence[Utterance] = ()
        self._problems: dict[str, Problem] = {}
        self._search, self._column, self._descending = "", -1, False

    def set_recordings(self, utterances: Sequence[Utterance], problems: Sequence[Problem]) -> None:
        self._all = utterances
        self._problems = {problem.id: problem for problem in reversed(problems)}
        self._arrange()

    def search(self, text: str) -> None:
        self._search = text.strip().casefold()
        self._arrange()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._column, self._descending = column, order == Qt.SortOrder.DescendingOrder
        self._arrange()

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 3

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> object:
        if orientation == Qt.Orientation.Horizontal and role == _Role.DisplayRole:
            return ("Recording", "Text", "Length")[section]
        if role == _Role.TextAlignmentRole:
            return _RIGHT if section == self.LENGTH else _LEFT
        return None

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> object:
        utterance, column = self.rows[index.row()], index.column()
        problem = self._problems.get(utterance.id) if column == self.ID else None
        if role == _Role.DisplayRole:
            return (utterance.id, utterance.text, f"{utterance.seconds:.1f} s")[column]
        if role == _Role.TextAlignmentRole and column == self.LENGTH:
            return _RIGHT
        if role == _Role.DecorationRole and problem:
            return icon(problem.severity)
        if role == _Role.ToolTipRole:
            about = utterance.text if column == self.TEXT else str(utterance.path)
            return plain_tooltip(problem.message if problem else about)
        return None

    def _arrange(self) -> None:
        self.beginResetModel()
        self.rows = [u for u in self._all if self._search in f"{u.id}\n{u.text}".casefold()]
        if self._column >= 0:
            keys = (lambda u: u.id.casefold(), lambda u: u.text.casefold(), lambda u: u.seconds)
            self.rows.sort(key=keys[self._column], reverse=self._descending)
        self.endResetModel()


class ProblemTable(QAbstractTableModel):
    """Those of the whole corpus come first, then the recordings left out."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.rows: list[Problem] = []

    def set_problems(self, problems: Sequence[Problem]) -> None:
        self.beginResetModel()
        self.rows = sorted(problems, key=lambda p: (bool(p.id), p.severity != "error"))
        self.endResetModel()

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 2

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> object:
        problem, first = self.rows[index.row()], index.column() == 0
        if role == _Role.DisplayRole:
            effect = "Left out" if problem.severity == "error" else "Warning"
            return effect if first else problem.message
        if role == _Role.DecorationRole and first:
            return icon(problem.severity)
        if role == _Role.ToolTipRole:
            return plain_tooltip(problem.message)
        return None
