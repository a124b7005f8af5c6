"""The Corpus page."""

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtWidgets import (
    QHeaderView,
    QLineEdit,
    QStackedWidget,
    QTableView,
    QTabWidget,
    QWidget,
)

from voicebuilder.app import file_dialogs
from voicebuilder.app.builder import Builder, State
from voicebuilder.app.corpus.preview import Preview
from voicebuilder.app.corpus.start import OpeningView, StartView
from voicebuilder.app.corpus.tables import ProblemTable, RecordingTable
from voicebuilder.app.opener import Opener
from voicebuilder.app.session import Session
from voicebuilder.app.theme import icon, plain_label
from voicebuilder.app.widgets import (
    ElidedLabel,
    button,
    caption,
    column,
    frame,
    page_layout,
    plain_table,
    row,
)
from voicebuilder.phrases import count, duration
from voicebuilder_core.corpus.sample import SAMPLE_CREDIT

_RECORDINGS, _PROBLEMS = range(2)
_PURPOSE = "The recordings that the voice learns from, each with the words that are said in it."
_NEXT = {
    State.RUNNING: "Show progress",
    State.STOPPING: "Show progress",
    State.DONE: "Hear the voice",
}


class CorpusPage(QWidget):
    recordings_wanted = Signal()
    build_wanted = Signal()

    def __init__(self, session: Session, opener: Opener, builder: Builder) -> None:
        super().__init__()
        self._session, self._opener, self._builder = session, opener, builder
        self.recordings, self.problems = RecordingTable(self), ProblemTable(self)
        self.preview = Preview()
        self.tabs = QTabWidget()
        self.tabs.addTab(self._recordings_tab(), "Recordings")
        self.tabs.addTab(self._problems_tab(), "Problems")
        self.start_view = StartView(opener, self.recordings_wanted.emit)
        self._opening_view = OpeningView(opener)
        self._corpus_view = frame(column(self._summary_card(), (self.tabs, 1), self._project_row()))
        self._views = QStackedWidget()
        for view in (self.start_view, self._opening_view, self._corpus_view):
            self._views.addWidget(view)
        self.setLayout(page_layout("Corpus", _PURPOSE, (self._views, 1)))
        session.corpus_changed.connect(self.search.clear)
        for signal in (session.corpus_changed, opener.opened, builder.finished):
            signal.connect(self._show_corpus)
        for signal in (opener.changed, session.project_changed, builder.state_changed):
            signal.connect(self._show_state)

    def _summary_card(self) -> QWidget:
        self._name, self.summary = ElidedLabel("heading"), plain_label()
        self._credit = plain_label(SAMPLE_CREDIT, "muted")
        self._other_button = button("Other recordings…", self.recordings_wanted.emit)
        self.build_button = button("Build voice", self.build_wanted.emit, primary=True)
        about = column(self._name, self.summary, self._credit, spacing=2)
        return frame(row((about, 1), self._other_button, self.build_button, margin=12), "card")

    def _project_row(self) -> QWidget:
        self.project_label = ElidedLabel("muted")
        self._change_button = button("Change…", self._ask_project_folder)
        self._change_button.setAccessibleName("Change the project folder")
        where = caption("Work is kept in", "muted")
        return frame(row(where, (self.project_label, 1), self._change_button, spacing=5))

    def _recordings_tab(self) -> QWidget:
        self.search = QLineEdit(placeholderText="Search names and text", clearButtonEnabled=True)
        self.search.setAccessibleName("Search the recordings")
        self.search.textChanged.connect(self.recordings.search)
        self.table = _rows_view(self.recordings, "Recordings")
        self.table.setWordWrap(False)
        header = self.table.horizontalHeader()
        header.resizeSection(RecordingTable.ID, 190)
        header.setSectionResizeMode(RecordingTable.TEXT, QHeaderView.ResizeMode.Stretch)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.table.setSortingEnabled(True)
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        self.table.selectionModel().currentRowChanged.connect(self._select)
        self.table.activated.connect(self.preview.play)
        self.recordings.modelReset.connect(self._select_first)
        return frame(column(self.search, (self.table, 1), self.preview, margin=10))

    def _problems_tab(self) -> QWidget:
        self._advice = plain_label(role="muted")
        view = _rows_view(self.problems, "Problems")
        view.horizontalHeader().hide()
        view.horizontalHeader().setStretchLastSection(True)
        view.verticalHeader().setDefaultSectionSize(3 * self.fontMetrics().height() + 6)
        return frame(column(self._advice, (view, 1), margin=10))

    def _select_first(self) -> None:
        self.table.selectRow(0)
        self._select(self.table.currentIndex())

    def _select(self, index: QModelIndex) -> None:
        self.preview.show_recording(self.recordings.rows[index.row()] if index.isValid() else None)

    def _show_corpus(self) -> None:
        corpus, build = self._session.screened, self._session.build
        problems = list(corpus.problems) if corpus else []
        if corpus and build and self._builder.state is State.DONE:  # alignment finds more
            usable = {utterance.id for utterance in corpus.utterances}
            problems += [problem for problem in build.excluded if problem.id in usable]
        self.problems.set_problems(problems)
        self.recordings.set_recordings(corpus.utterances if corpus else (), self.problems.rows)
        if corpus is not None:
            self._describe(len(corpus.utterances), corpus.seconds)
            speaker = corpus.speaker
            self._name.setText(corpus.root.name + (f", speaker {speaker}" if speaker else ""))
            self._credit.setVisible(self._opener.is_sample)
        self._show_state()

    def _describe(self, recordings: int, seconds: float) -> None:
        problems = self.problems.rows
        left_out = sum(problem.severity == "error" for problem in problems)
        parts = [f"{count(recordings, 'recording')}, {duration(seconds)} of speech."]
        if not recordings:
            parts = ["No recording can be used. The reasons are below."]
        elif left_out:
            parts.append(f"{left_out:,} left out: see Problems.")
        self.summary.setText(" ".join(parts))
        self._advice.setText(
            "A build goes on without what is left out. After mending files, open the folder again."
            if problems
            else "No problems were found."
        )
        self.tabs.setTabText(_RECORDINGS, f"Recordings ({recordings:,})")
        self.tabs.setTabText(_PROBLEMS, f"Problems ({len(problems):,})")
        mark = "error" if left_out else "warning" if problems else "done"
        self.tabs.setTabIcon(_PROBLEMS, icon(mark))
        self.tabs.setCurrentIndex(_RECORDINGS if recordings else _PROBLEMS)

    def _show_state(self) -> None:
        builder, project = self._builder, self._session.project
        resting = self._corpus_view if self._session.corpus else self.start_view
        self._views.setCurrentWidget(self._opening_view if self._opener.busy else resting)
        self.project_label.setText(str(project.folder) if project else "")
        self.build_button.setText(_NEXT.get(builder.state, builder.action))
        self.build_button.setEnabled(builder.can_start or builder.state in _NEXT)
        self._other_button.setEnabled(not builder.running)
        self._change_button.setEnabled(not builder.running)

    def _ask_project_folder(self) -> None:
        if folder := file_dialogs.ask_folder(self, "Choose where to keep the project"):
            self._opener.change_project_folder(folder)


def _rows_view(model: RecordingTable | ProblemTable, name: str) -> QTableView:
    view = QTableView()
    view.setModel(model)
    plain_table(view, name)
    view.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
    return view
