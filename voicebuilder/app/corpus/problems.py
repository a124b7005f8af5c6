"""The Problems tab: kinds of problem by harm, and the cases of the chosen kind."""

from collections.abc import Sequence

from PySide6.QtCore import QAbstractListModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QTableView, QWidget

from voicebuilder.app.corpus.reviewer import Reviewer
from voicebuilder.app.session import Session
from voicebuilder.app.theme import icon, plain_label, plain_tooltip
from voicebuilder.app.widgets import button, caption, column, plain_table, row
from voicebuilder_core.facade.corpora import Concern, Problem, Utterance

_Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_ROOT = QModelIndex()


class _Cases(QAbstractListModel):
    rows: Sequence[Problem] = ()

    def set_problems(self, problems: Sequence[Problem]) -> None:
        self.beginResetModel()
        self.rows = problems
        self.endResetModel()

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> object:
        message = self.rows[index.row()].message
        if role == _Role.ToolTipRole:
            return plain_tooltip(message)
        return message if role == _Role.DisplayRole else None


class ProblemsTab(QWidget):
    recording_wanted = Signal(str)
    lexicon_wanted = Signal()

    def __init__(self, session: Session, reviewer: Reviewer) -> None:
        super().__init__()
        self._session, self._reviewer = session, reviewer
        self.concerns: Sequence[Concern] = ()
        self._chosen = ""
        self._loaded: dict[str, Utterance] = {}
        self.kinds, self.cases, self.view = QListWidget(), _Cases(self), QTableView()
        self.kinds.setAccessibleName("Kinds of problem, the most harmful first")
        self.kinds.setFixedWidth(290)
        self.kinds.setSpacing(3)
        self.kinds.currentRowChanged.connect(self._show_concern)
        self.view.setModel(self.cases)
        plain_table(self.view, "Problems")
        self.view.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.view.horizontalHeader().hide()
        self.view.horizontalHeader().setStretchLastSection(True)
        self.view.activated.connect(self._go_to_case)
        self.view.selectionModel().currentRowChanged.connect(self._show_buttons)
        self.advice = plain_label()
        self.show_button = button("Show the recording", self._go_to_case)
        self.exclude_button = button("", self._exclude_or_use_all)
        self.lexicon_button = button("Pronunciations…", self.lexicon_wanted.emit)
        left = column(caption("The most harmful first", "muted"), self.kinds)
        right = column(
            self.advice,
            (self.view, 1),
            row(self.show_button, self.exclude_button, self.lexicon_button, None),
        )
        self.setLayout(row(left, (right, 1), margin=10, spacing=12))
        reviewer.changed.connect(self._show_review)
        session.corpus_changed.connect(self._take_corpus)

    @property
    def concern(self) -> Concern | None:
        return self.concerns[self.kinds.currentRow()] if self.kinds.currentRow() >= 0 else None

    def _take_corpus(self) -> None:
        corpus, self._chosen = self._session.corpus, ""
        self._loaded = {each.id: each for each in (corpus.utterances if corpus else ())}

    def _show_review(self) -> None:
        review, chosen = self._reviewer.review, self._chosen
        self.kinds.setCurrentRow(-1)
        self.kinds.clear()
        self.concerns = review.concerns if review else ()
        for concern in self.concerns:
            first = concern.problems[0]
            title = f"{concern.title} ({len(concern.problems):,})" if first.id else concern.title
            mark = first.severity if concern.harm else "waiting"
            self.kinds.addItem(QListWidgetItem(icon(mark), title))
        kinds = [concern.kind for concern in self.concerns]
        self.kinds.setCurrentRow(kinds.index(chosen) if chosen in kinds else 0)
        self._show_concern()

    def _show_concern(self) -> None:
        concern = self.concern
        self._chosen = concern.kind if concern else ""
        problems = concern.problems if concern else ()
        self.advice.setText(concern.advice if concern else "No problems were found.")
        lines = 2 + max((len(problem.message) for problem in problems), default=0) // 160
        self.view.verticalHeader().setDefaultSectionSize(lines * self.fontMetrics().height() + 10)
        self.cases.set_problems(problems)
        self.view.selectRow(0)
        self._show_buttons()

    def _recordings(self) -> list[Utterance]:
        ids = dict.fromkeys(problem.id for problem in self.cases.rows)
        return [self._loaded[id] for id in ids if id in self._loaded]

    def _current_id(self) -> str:
        index = self.view.currentIndex()
        return self.cases.rows[index.row()].id if index.isValid() else ""

    def _show_buttons(self) -> None:
        number = len(self._recordings())
        these = f"all {number:,}" if number > 1 else "it"
        self.exclude_button.setText(
            f"Use {these} again" if self._chosen == "excluded" else f"Exclude {these}"
        )
        self.exclude_button.setVisible(number > 0)
        self.lexicon_button.setVisible(self._chosen == "guessed words")
        self.show_button.setVisible(number > 0)
        self.show_button.setEnabled(self._current_id() in self._loaded)

    def _go_to_case(self) -> None:
        if self._current_id() in self._loaded:
            self.recording_wanted.emit(self._current_id())

    def _exclude_or_use_all(self) -> None:
        self._reviewer.exclude(self._recordings(), self._chosen != "excluded")
