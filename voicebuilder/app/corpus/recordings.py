"""The Recordings tab: the table, what changes it, and the preview of its current row."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QHeaderView, QLineEdit, QTableView, QWidget

from voicebuilder.app.corpus.preview import RecordingPreview
from voicebuilder.app.corpus.reviewer import Reviewer
from voicebuilder.app.corpus.table import RecordingTable
from voicebuilder.app.session import Session
from voicebuilder.app.widgets import button, column, plain_table, row
from voicebuilder_core.facade.corpora import Utterance

_WIDTHS = {  # in average characters
    RecordingTable.ID: 24,
    RecordingTable.LENGTH: 11,
    RecordingTable.NOISE: 14,
    RecordingTable.CLIPPED: 11,
    RecordingTable.STATUS: 25,
}


class _Table(QTableView):
    key_pressed = Signal(int)

    KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Delete, Qt.Key.Key_F2)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in self.KEYS and self.state() != QTableView.State.EditingState:
            self.key_pressed.emit(event.key())
        else:
            super().keyPressEvent(event)


class RecordingsTab(QWidget):
    def __init__(self, session: Session, reviewer: Reviewer) -> None:
        super().__init__()
        self._session, self._reviewer = session, reviewer
        self.model, self.preview = RecordingTable(session, reviewer), RecordingPreview()
        self.current: Utterance | None = None
        self.search = QLineEdit(placeholderText="Search names, text and status")
        self.search.setClearButtonEnabled(True)
        self.search.setAccessibleName("Search the recordings")
        self.search.textChanged.connect(self.model.search)
        QShortcut(QKeySequence.StandardKey.Find, self).activated.connect(self.search.setFocus)
        self.correct_button = button("Correct text", self._correct)
        self.restore_button = button("Restore text", self._restore)
        self.exclude_button = button("Exclude", self._exclude_or_use)
        self.table = self._make_table()
        tools = row((self.search, 1), self.correct_button, self.restore_button, self.exclude_button)
        self.setLayout(column(tools, (self.table, 1), self.preview, margin=10, spacing=6))
        self.model.modelReset.connect(self._select_first)
        self.model.dataChanged.connect(self._show_current)
        session.corpus_changed.connect(self._start_afresh)
        reviewer.changed.connect(lambda: self.preview.set_cleaning(reviewer.cleaning))
        self._show_current()

    def select(self, id: str) -> None:
        if self._row_of(id) is None:
            self.search.clear()
        if (number := self._row_of(id)) is not None:
            self._select_row(number)

    def _make_table(self) -> QTableView:
        table = _Table()
        table.setModel(self.model)
        plain_table(table, "Recordings")
        table.setEditTriggers(QTableView.EditTrigger.DoubleClicked)
        table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        table.setWordWrap(False)
        header, metrics = table.horizontalHeader(), self.fontMetrics()
        for section, width in _WIDTHS.items():
            header.resizeSection(section, width * metrics.horizontalAdvance("n"))
        header.setSectionResizeMode(RecordingTable.TEXT, QHeaderView.ResizeMode.Stretch)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        table.setSortingEnabled(True)
        table.verticalHeader().setDefaultSectionSize(metrics.height() + 9)
        table.selectionModel().currentRowChanged.connect(self._show_current)
        table.key_pressed.connect(self._act_on_key)
        return table

    def _start_afresh(self) -> None:
        self.search.clear()
        self.table.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)

    def _row_of(self, id: str) -> int | None:
        return next((number for number, u in enumerate(self.model.rows) if u.id == id), None)

    def _select_row(self, number: int) -> None:
        self.table.setCurrentIndex(self.model.index(number, RecordingTable.ID))
        self._show_current()

    def _select_first(self) -> None:
        self._select_row(0)

    def _show_current(self) -> None:
        index, edits = self.table.currentIndex(), self._session.edits
        self.current = current = self.model.rows[index.row()] if index.isValid() else None
        self.preview.show_recording(current)
        self.preview.describe(
            self.model.text_of(current) if current else "",
            self.model.problem_of(current) if current else None,
        )
        self.correct_button.setEnabled(bool(current and current.text))
        self.restore_button.setEnabled(bool(current and edits.text_of(current) != current.text))
        self.exclude_button.setEnabled(current is not None)
        self.exclude_button.setText(
            "Use again" if current and edits.excludes(current) else "Exclude"
        )

    def _act_on_key(self, key: int) -> None:
        actions = {Qt.Key.Key_Delete: self._exclude_or_use, Qt.Key.Key_F2: self._correct}
        actions.get(Qt.Key(key), self.preview.play)()

    def _correct(self) -> None:
        if self.current and self.current.text:
            index = self.table.currentIndex().siblingAtColumn(RecordingTable.TEXT)
            self.table.setCurrentIndex(index)
            self.table.edit(index)

    def _restore(self) -> None:
        if self.current:
            self._reviewer.correct(self.current, "")

    def _exclude_or_use(self) -> None:
        if self.current:
            self._reviewer.exclude([self.current], not self._session.edits.excludes(self.current))
