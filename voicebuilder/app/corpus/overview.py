"""An open corpus: what it amounts to, its tabs, and where its work is kept."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QTabWidget, QWidget

from voicebuilder.app import file_dialogs
from voicebuilder.app.builder import Builder, State
from voicebuilder.app.corpus.coverage import CoverageTab
from voicebuilder.app.corpus.problems import ProblemsTab
from voicebuilder.app.corpus.recordings import RecordingsTab
from voicebuilder.app.corpus.reviewer import Reviewer
from voicebuilder.app.corpus.sound import SoundTab
from voicebuilder.app.language_box import LanguageBox
from voicebuilder.app.opener import Opener
from voicebuilder.app.session import Session
from voicebuilder.app.theme import icon, plain_label
from voicebuilder.app.transcribing.offer import TextOffer
from voicebuilder.app.widgets import ElidedLabel, button, caption, column, frame, row, set_role
from voicebuilder.phrases import count, duration
from voicebuilder_core.facade.corpora import SAMPLE_CREDIT, Review

_NEXT = {
    State.RUNNING: "Show progress",
    State.STOPPING: "Show progress",
    State.DONE: "Hear the voice",
}


class Overview(QWidget):
    recordings_wanted = Signal()
    recording_wanted = Signal()
    build_wanted = Signal()

    def __init__(self, session: Session, opener: Opener, builder: Builder) -> None:
        super().__init__()
        self._session, self._opener, self._builder = session, opener, builder
        self.reviewer = reviewer = Reviewer(session, builder, self)
        self.recordings, self.problems = (
            RecordingsTab(session, reviewer),
            ProblemsTab(session, reviewer),
        )
        self.coverage, self.sound = (
            CoverageTab(reviewer, builder),
            SoundTab(session, reviewer, builder),
        )
        self.tabs = QTabWidget()
        self.tabs.addTab(self.recordings, "Recordings")
        self.tabs.addTab(self.problems, "Problems")
        self.tabs.addTab(self.coverage, "Coverage")
        self.tabs.addTab(self.sound, "Sound")
        self.setLayout(column(self._summary_card(), (self.tabs, 1), self._footer(), spacing=6))
        self.problems.recording_wanted.connect(self._go_to_recording)
        self.coverage.recording_wanted.connect(self.recording_wanted)
        reviewer.stepped.connect(self.recordings.select)
        self.sound.range_changed.connect(self.recordings.preview.set_pitch_range)
        opener.opened.connect(self._show_corpus)
        reviewer.changed.connect(self._show_review)
        for signal in (session.project_changed, session.edits_changed, builder.state_changed):
            signal.connect(self._show_state)

    def _summary_card(self) -> QWidget:
        self._name, self.summary, self.verdict = (
            ElidedLabel("heading"),
            plain_label(),
            plain_label(),
        )
        self._credit = plain_label(SAMPLE_CREDIT, "muted")
        self.language = LanguageBox()
        self.language.chosen.connect(self._choose_language)
        self._other_button = button("Other recordings…", self.recordings_wanted.emit)
        self.record_button = button("Record more", self.recording_wanted.emit)
        self.build_button = button("Build voice", self.build_wanted.emit, primary=True)
        actions = (self.language, self._other_button, self.record_button, self.build_button)
        top = row((column(self._name, self.summary, spacing=0), 1), *actions)
        self.text_offer = TextOffer(self._session, self._opener, self._builder)
        parts = (top, self.verdict, self.text_offer, self._credit)
        return frame(column(*parts, margin=10, spacing=2), "card")

    def _footer(self) -> QWidget:
        self.project_label = ElidedLabel("muted")
        self._change_button = button("Change…", self._ask_project_folder)
        self._change_button.setAccessibleName("Change the project folder")
        self.undo_button = button("Undo", self.reviewer.undo)
        self.redo_button = button("Redo", self.reviewer.redo)
        keys = QKeySequence.StandardKey
        for key, target in ((keys.Undo, self.undo_button), (keys.Redo, self.redo_button)):
            QShortcut(key, self).activated.connect(target.click)
        where = (caption("Work is kept in", "muted"), (self.project_label, 1), self._change_button)
        return frame(row(*where, self.undo_button, self.redo_button, spacing=5))

    def _go_to_recording(self, id: str) -> None:
        self.tabs.setCurrentWidget(self.recordings)
        self.recordings.select(id)
        self.recordings.table.setFocus()

    def _show_corpus(self) -> None:
        if (corpus := self._session.corpus) is None:
            return
        speaker = f", speaker {corpus.speaker}" if corpus.speaker else ""
        self._name.setText(corpus.root.name + speaker)
        self._credit.setVisible(self._opener.is_sample)
        self.tabs.setTabText(0, f"Recordings ({len(corpus.utterances):,})")
        self.tabs.setCurrentWidget(self.recordings if corpus.utterances else self.problems)
        self._show_state()

    def _show_review(self) -> None:
        review, error = self.reviewer.review, self.reviewer.error
        self.summary.setText(_summary(review) if review else "" if error else "Checking the text…")
        verdict = review.verdict if review and review.usable else None
        words = (verdict.answer, verdict.next_step, verdict.wanted) if verdict else (error,)
        self.verdict.setText(" ".join(words).strip())
        lacking = verdict and verdict.grade == "too little"
        set_role(self.verdict, "error" if error else "warning" if lacking else None)
        found = [p for c in (review.concerns if review else ()) if c.harm for p in c.problems]
        marks = {problem.severity for problem in found}
        self.tabs.setTabText(1, f"Problems ({len(found):,})" if review else "Problems")
        self.tabs.setTabIcon(1, icon(min(marks, default="done") if review else "waiting"))
        self._show_state()

    def _show_state(self) -> None:
        builder, project = self._builder, self._session.project
        self.project_label.setText(str(project.folder) if project else "")
        self.language.set_language(builder.settings.language)
        self.build_button.setText(_NEXT.get(builder.state, builder.action))
        self.build_button.setEnabled(builder.can_start or builder.state in _NEXT)
        self.undo_button.setEnabled(bool(self.reviewer.done))
        self.redo_button.setEnabled(bool(self.reviewer.undone))
        recording = (self.record_button, self.coverage.record_button)
        for widget in (self.language, self._other_button, self._change_button, *recording):
            widget.setEnabled(not builder.running)

    def _choose_language(self, language: str) -> None:
        self._builder.set_settings(replace(self._builder.settings, language=language))

    def _ask_project_folder(self) -> None:
        if folder := file_dialogs.ask_folder(self, "Choose where to keep the project"):
            self._opener.change_project_folder(folder)


def _summary(review: Review) -> str:
    if not review.usable:
        return "No recording can be used: see Problems."
    left_out = f" {review.left_out:,} left out." if review.left_out else ""
    recordings = count(len(review.usable), "recording")
    return f"{recordings}, {duration(review.seconds)} of speech.{left_out}"
