"""The window in which words are given their pronunciations, and heard."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QModelIndex, Qt, QTimer
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QHeaderView,
    QLineEdit,
    QPushButton,
    QTableView,
    QWidget,
)

from voicebuilder.app import file_dialogs
from voicebuilder.app.builder import Builder
from voicebuilder.app.lexicon.entry import EntryForm
from voicebuilder.app.lexicon.mending import MendDialog
from voicebuilder.app.lexicon.store import Store
from voicebuilder.app.lexicon.table import ALL, GUESSED, VIEWS, WordTable
from voicebuilder.app.lexicon.unsaved import UnsavedEntries
from voicebuilder.app.session import Session
from voicebuilder.app.theme import plain_label
from voicebuilder.app.widgets import Status, button, column, plain_table, row
from voicebuilder.app.workers import Job, run_in_background
from voicebuilder.phrases import count
from voicebuilder_core import Progress
from voicebuilder_core.facade.basics import Task
from voicebuilder_core.facade.corpora import Vocabulary, screen_for_build, vocabulary
from voicebuilder_core.facade.languages import export_lexicon, import_lexicon

_FILES = "Lexicons (*.dict *.txt *.lex *.tsv *.csv);;All files (*)"
_IN_PROJECT = (
    "Entries are kept in the project, and the voice uses them at once. "
    "Build again so that it also learns from the corrected words."
)
_IN_VOICE = "Entries belong to the open voice. Save the voice to keep them."


class LexiconEditor(QDialog):
    """`vocabulary` is None until the words have been counted."""

    def __init__(self, session: Session, builder: Builder, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Pronunciations")
        self.vocabulary: Vocabulary | None = None
        self.store = Store(session, builder, self)
        self._session, self._builder = session, builder
        self._job: Job | None = None
        self._soon = QTimer(self, singleShot=True)  # opening changes several things at once
        self._soon.timeout.connect(self._count)
        self.status, self._purpose = Status(), plain_label(role="muted")
        self.form = EntryForm(session, self.store, self.status)
        self.mender = MendDialog(session, self.store, parent)
        self.unsaved = UnsavedEntries(session, parent)
        self._make_list()
        self._lay_out()
        self.store.changed.connect(self._show_words)
        self.store.failed.connect(self.status.complain)
        self.form.removed.connect(self._soon.start)
        for signal in (
            session.corpus_changed,
            session.edits_changed,
            session.build_changed,
            session.project_changed,
            builder.settings_changed,
        ):
            signal.connect(self._outdate)
        session.voice_changed.connect(self._follow_voice)

    @property
    def busy(self) -> bool:
        return bool(self._job or self._soon.isActive() or self.store.busy or self.form.busy)

    def bring_up(self) -> None:
        self.show()
        self.raise_()
        self.activateWindow()

    def import_file(self, path: Path) -> None:
        """Its entries join those that are there, and replace any for the same words."""
        if self.vocabulary is None:
            return
        check, before = self.vocabulary.reader.parse_entry, len(self.store.lexicon)

        def report() -> None:
            added = count(len(self.store.lexicon) - before, "new word")
            self.status.say(f"Imported {path.name}, with {added}.")
            self._soon.start()

        self.status.say(f"Reading {path.name}…")
        self.store.change(lambda lexicon: {**lexicon, **import_lexicon(path, check)}, report)

    def export_file(self, path: Path) -> None:
        lexicon = self.store.lexicon
        run_in_background(
            lambda _: export_lexicon(path, lexicon),
            on_result=lambda _: self.status.say(f"Wrote {count(len(lexicon), 'word')} to {path}"),
            on_error=self.status.complain,
            parent=self,
        )

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._outdate()

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        self._stop_counting()

    def _make_list(self) -> None:
        self.view, self.search = QComboBox(), QLineEdit(placeholderText="Search")
        self.view.addItems(VIEWS)
        self.view.setAccessibleName("Words to list")
        self.search.setAccessibleName("Search the words")
        self.view.currentIndexChanged.connect(self._show_words)
        self.search.textChanged.connect(self._show_words)
        self.table, self.model = QTableView(), WordTable(self)
        plain_table(self.table, "Words, the most frequent first")
        self.table.setModel(self.model)
        self.table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.table.horizontalHeader().setSectionResizeMode(2, QHeaderView.ResizeMode.Stretch)
        self.table.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        for number, width in ((0, 190), (1, 60), (3, 120)):
            self.table.setColumnWidth(number, width)
        self.table.selectionModel().currentRowChanged.connect(self._take_row)
        self.table.activated.connect(lambda _: self.form.spelling.setFocus())

    def _lay_out(self) -> None:
        self.import_button = button("Import…", self._ask_import)
        self.export_button = button("Export…", self._ask_export)
        self.undo_button = button("Undo", lambda: self.store.undo(self._undone))
        files = (self.import_button, self.export_button, self.undo_button)
        self.setLayout(
            column(
                self._purpose,
                row(self.view, (self.search, 1)),
                (self.table, 1),
                self.form,
                self.status,
                row(*files, None, button("Close", self.close)),
                margin=16,
            )
        )
        for each in self.findChildren(QPushButton):
            each.setAutoDefault(False)
        self.resize(820, 600)

    def _stop_counting(self) -> None:
        self._soon.stop()
        if self._job:
            self._job.cancel()
            self._job = None

    def _outdate(self) -> None:
        self._stop_counting()
        if self.isVisible():
            self._take_vocabulary(None)
            self._soon.start()

    def _follow_voice(self) -> None:
        if not self.store.busy:  # or only its entries have changed
            self._outdate()

    def _count(self) -> None:
        self._stop_counting()
        session, settings, lexicon = self._session, self._builder.settings, self.store.lexicon
        corpus = session.corpus if self.store.in_project else None
        voice, edits = session.voice, session.edits

        def work(progress: Progress) -> Vocabulary | None:
            if corpus is None:
                return Vocabulary(replace(voice, lexicon={}).front_end, {}) if voice else None
            screened = screen_for_build(edits.apply(corpus), settings, lexicon, Task(progress, ""))
            return vocabulary(screened)

        self._job = run_in_background(
            work, on_result=self._take_counted, on_error=self._fail, parent=self
        )

    def _take_counted(self, found: Vocabulary | None) -> None:
        self._job, is_new = None, self.vocabulary is None
        if found and is_new:
            guesses = any(word.guessed for word in found.words.values())
            self.view.setCurrentText(GUESSED if guesses else ALL)
            self.status.say("" if guesses or not found.words else "No word had to be guessed.")
        self._take_vocabulary(found)

    def _fail(self, message: str) -> None:
        self._job = None
        self.status.complain(message)

    def _take_vocabulary(self, found: Vocabulary | None) -> None:
        self.vocabulary = found
        self.form.set_vocabulary(found)
        self._show_words()

    def _show_words(self) -> None:
        counted, lexicon = self.vocabulary.words if self.vocabulary else {}, self.store.lexicon
        scrolled = self.table.verticalScrollBar().value()
        self.model.show(counted, lexicon, self.view.currentText(), self.search.text())
        if self.form.key in self.model.words:
            self.table.selectRow(self.model.words.index(self.form.key))
        self.table.verticalScrollBar().setValue(scrolled)
        self._purpose.setText(_IN_PROJECT if self.store.in_project else _IN_VOICE)
        self.import_button.setEnabled(self.vocabulary is not None)
        self.export_button.setEnabled(bool(lexicon))
        self.undo_button.setEnabled(self.store.can_undo)

    def _take_row(self, index: QModelIndex) -> None:
        if index.isValid() and (word := self.model.words[index.row()]) != self.form.key:
            self.form.show_word(word, self.model.phones_of(word))

    def _undone(self) -> None:
        self.form.look_up()
        self.status.say("The last change is undone.")
        self._soon.start()

    def _ask_import(self) -> None:
        if path := file_dialogs.ask_file(self, "Import a lexicon", _FILES):
            self.import_file(path)

    def _ask_export(self) -> None:
        if path := file_dialogs.ask_new_file(self, "Export the entries", _FILES, "lexicon.dict"):
            self.export_file(path)
