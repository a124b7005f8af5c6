"""The lines of a list, as Qt's table view reads them."""

from collections.abc import Iterable

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt

from voicebuilder.app.theme import icon, plain_tooltip
from voicebuilder_core.facade.transcribing import Line

_Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_TITLES = ("Recording", "Text", "Status")


class LineTable(QAbstractTableModel):
    """A line that changes stays in its row, so that nothing moves under the user's hands."""

    RECORDING, TEXT, STATUS = range(3)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.rows: list[Line] = []

    def arrange(self, lines: Iterable[Line]) -> None:
        self.beginResetModel()
        self.rows = list(lines)
        self.endResetModel()

    def refresh(self, lines: Iterable[Line]) -> None:
        newer = {line.clip: line for line in lines}
        self.rows = [newer.get(line.clip, line) for line in self.rows]
        if self.rows:
            self.dataChanged.emit(self.index(0, 0), self.index(len(self.rows) - 1, self.STATUS))

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return len(_TITLES)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> object:
        is_title = orientation == Qt.Orientation.Horizontal and role == _Role.DisplayRole
        return _TITLES[section] if is_title else None

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> object:
        line = self.rows[index.row()]
        status, mark = _standing(line)
        cell = (_name(line), line.text, status)[index.column()]
        if role == _Role.DecorationRole and index.column() == self.STATUS and mark:
            return icon(mark)
        if role == _Role.ToolTipRole and cell:
            return plain_tooltip(cell)
        return cell if role == _Role.DisplayRole else None


def _name(line: Line) -> str:
    if line.clip.times is None:
        return line.clip.file.name
    minutes, seconds = divmod(int(line.clip.times[0]), 60)
    return f"{line.clip.file.name}, at {minutes}:{seconds:02}"


def _standing(line: Line) -> tuple[str, str]:
    """In words, and as the name of an icon."""
    if line.draft is None:
        return ("Checked", "done") if line.text else ("No text yet", "waiting")
    if not line.text:
        return line.draft.reason, "error"
    return (line.draft.reason, "warning") if line.doubtful else ("Probably right", "")
