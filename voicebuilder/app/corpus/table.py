"""The recordings, as Qt's table view reads and edits them."""

from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor

from voicebuilder.app.corpus.reviewer import Reviewer
from voicebuilder.app.session import Session
from voicebuilder.app.theme import COLOURS, icon, plain_tooltip
from voicebuilder_core.facade.corpora import (
    Concern,
    Problem,
    Utterance,
    above_noise_db,
    worst_by_recording,
)

_Index = QModelIndex | QPersistentModelIndex
_Role, _Flag = Qt.ItemDataRole, Qt.ItemFlag
_ROOT = QModelIndex()
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_PLAIN = _Flag.ItemIsEnabled | _Flag.ItemIsSelectable
_COLUMNS = {
    "Recording": "Only ticked recordings are used.",
    "Text": "Double-click a text to correct it.",
    "Length": "With its pauses.",
    "Over noise": "How far the speech is above the background. More is better.",
    "Clipped": "The share of samples that are clipped.",
    "Status": "The recording's most harmful problem.",
}


class RecordingTable(QAbstractTableModel):
    """It sorts and searches for itself: a proxy would call into Python for every comparison.

    rows: as loaded, without edits. An edit moves no row until the next sort or search.
    """

    ID, TEXT, LENGTH, NOISE, CLIPPED, STATUS = range(6)

    def __init__(self, session: Session, reviewer: Reviewer) -> None:
        super().__init__(reviewer)
        self.rows: list[Utterance] = []
        self._session, self._reviewer = session, reviewer
        self._worst: Mapping[str, tuple[Concern, Problem]] = {}
        self._search, self._column, self._descending = "", -1, False
        session.corpus_changed.connect(self._arrange)
        session.edits_changed.connect(self._show_edits)
        reviewer.changed.connect(self._show_review)

    def text_of(self, utterance: Utterance) -> str:
        labels = utterance.labels
        return self._session.edits.text_of(utterance) or " ".join(labels.phones if labels else ())

    def problem_of(self, utterance: Utterance) -> Problem | None:
        return self._worst[utterance.id][1] if utterance.id in self._worst else None

    def search(self, text: str) -> None:
        self._search = text.strip().casefold()
        self._arrange()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._column, self._descending = column, order == Qt.SortOrder.DescendingOrder
        self._arrange()

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return len(_COLUMNS)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> object:
        if orientation != Qt.Orientation.Horizontal:
            return None
        title, meaning = list(_COLUMNS.items())[section]
        answers: dict[int, object] = {
            _Role.DisplayRole: title,
            _Role.ToolTipRole: meaning,
            _Role.TextAlignmentRole: self._alignment(section),
        }
        return answers.get(role)

    def flags(self, index: _Index) -> Qt.ItemFlag:
        if index.column() == self.TEXT and self.rows[index.row()].text:  # labels cannot be edited
            return _PLAIN | _Flag.ItemIsEditable
        return _PLAIN | _Flag.ItemIsUserCheckable if index.column() == self.ID else _PLAIN

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> object:
        utterance, column, edits = self.rows[index.row()], index.column(), self._session.edits
        match role:
            case _Role.DisplayRole:
                return self._cell(utterance, column)
            case _Role.EditRole:
                return edits.text_of(utterance)
            case _Role.CheckStateRole if column == self.ID:
                return (
                    Qt.CheckState.Unchecked if edits.excludes(utterance) else Qt.CheckState.Checked
                )
            case _Role.ForegroundRole if edits.excludes(utterance):
                return QColor(COLOURS["disabled"])
            case _Role.TextAlignmentRole:
                return self._alignment(column)
            case _Role.DecorationRole if column == self.STATUS and not edits.excludes(utterance):
                problem = self.problem_of(utterance)
                return icon(problem.severity) if problem else None
            case _Role.ToolTipRole:
                return plain_tooltip(self._about(utterance, column))
        return None

    def setData(self, index: _Index, value: Any, role: int = _Role.EditRole) -> bool:
        utterance = self.rows[index.row()]
        if role == _Role.CheckStateRole:
            self._reviewer.exclude([utterance], Qt.CheckState(value) != Qt.CheckState.Checked)
        else:
            self._reviewer.correct(utterance, value)
        return True

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        return _RIGHT if self.LENGTH <= column <= self.CLIPPED else _LEFT

    def _cell(self, utterance: Utterance, column: int) -> str:
        match column:
            case self.ID:
                return utterance.id
            case self.TEXT:
                return self.text_of(utterance)
            case self.LENGTH:
                return f"{utterance.seconds:.1f} s"
            case self.NOISE:
                return "" if (db := above_noise_db(utterance)) is None else f"{db:.0f} dB"
            case self.CLIPPED:
                return f"{utterance.clipped:.3%}" if utterance.clipped else ""
        return self._status(utterance)

    def _status(self, utterance: Utterance) -> str:
        if utterance.id in self._worst:
            return self._worst[utterance.id][0].title
        return "" if self._session.edits.text_of(utterance) == utterance.text else "Corrected"

    def _about(self, utterance: Utterance, column: int) -> str:
        if column == self.STATUS and (problem := self.problem_of(utterance)):
            return problem.message
        return self.text_of(utterance) if column == self.TEXT else str(utterance.path)

    def _show_edits(self) -> None:
        self._repaint(self.ID, self.STATUS)

    def _show_review(self) -> None:
        review = self._reviewer.review
        self._worst = worst_by_recording(review.concerns) if review else {}
        self._repaint(self.STATUS, self.STATUS)  # not the text, which may be being typed

    def _repaint(self, first: int, last: int) -> None:
        if self.rows:
            self.dataChanged.emit(self.index(0, first), self.index(len(self.rows) - 1, last))

    def _arrange(self) -> None:
        corpus, search = self._session.corpus, self._search
        self.beginResetModel()
        self.rows = [
            u
            for u in (corpus.utterances if corpus else ())
            if not search or search in f"{u.id}\n{self.text_of(u)}\n{self._status(u)}".casefold()
        ]
        if self._column >= 0:
            self.rows.sort(key=self._keys()[self._column], reverse=self._descending)
        self.endResetModel()

    def _keys(self) -> tuple[Callable[[Utterance], Any], ...]:
        harms = {id: concern.harm for id, (concern, _) in self._worst.items()}
        return (
            lambda u: u.id.casefold(),
            lambda u: self.text_of(u).casefold(),
            lambda u: u.seconds,
            lambda u: (u.noise_db is None, above_noise_db(u)),
            lambda u: u.clipped,
            lambda u: (-harms.get(u.id, -1), not self._status(u)),
        )
