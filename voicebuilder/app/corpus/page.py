"""The Corpus page: one of five views, by what is open."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from voicebuilder.app.builder import Builder
from voicebuilder.app.corpus.overview import Overview
from voicebuilder.app.corpus.start import DropZone, OpeningView
from voicebuilder.app.opener import Opener
from voicebuilder.app.recording.addition import addition_to
from voicebuilder.app.recording.booth import Booth
from voicebuilder.app.recording.guide import Guide
from voicebuilder.app.recording.setup import BoothSetupView
from voicebuilder.app.session import Session
from voicebuilder.app.theme import plain_label
from voicebuilder.app.widgets import Stack, button, page_layout
from voicebuilder_core import VoicebuilderError
from voicebuilder_core.facade.recording import Takes

_CHECKING = (
    "Corpus",
    "The recordings that the voice learns from, each with the words that are said in it.",
)
_RECORDING = ("Make my voice", "Read each sentence in your everyday voice, at your own pace.")


class CorpusPage(QWidget):
    """abandoned: the user turned back from recording, and nothing is open."""

    recordings_wanted = Signal()
    recording_wanted = Signal()
    build_wanted = Signal()
    abandoned = Signal()
    failed = Signal(str)

    def __init__(self, session: Session, opener: Opener, builder: Builder, guide: Guide) -> None:
        super().__init__()
        self._session, self._opener, self._builder, self._guide = session, opener, builder, guide
        make = button("Make my voice", self.recording_wanted.emit, primary=True)
        self.start_view = DropZone(self.recordings_wanted.emit, make)
        self._opening_view = OpeningView(opener)
        self.overview = Overview(session, opener, builder)
        self.build_button = self.overview.build_button
        self.booth = Booth()
        self.setup = BoothSetupView(self.booth.recorder)
        self._views = Stack()
        for view in (self.start_view, self._opening_view, self.overview, self.setup, self.booth):
            self._views.addWidget(view)
        self._title, self._purpose = plain_label(role="title"), plain_label(role="muted")
        self.setLayout(page_layout(self._title, self._purpose, (self._views, 1)))
        self.overview.recordings_wanted.connect(self.recordings_wanted)
        self.overview.build_wanted.connect(self.build_wanted)
        self.overview.recording_wanted.connect(self.recording_wanted)
        self.overview.reviewer.failed.connect(self.failed)
        self.setup.ready.connect(self._enter_booth)
        self.setup.cancelled.connect(self._leave_setup)
        self.booth.recorder.changed.connect(guide.note)
        self.booth.text_wanted.connect(self._choose_other_text)
        self.booth.done.connect(self._leave_recording)
        guide.recording_wanted.connect(self.recording_wanted)
        self.booth.voice_wanted.connect(guide.hear)
        builder.state_changed.connect(self._give_way_to_build)
        for signal in (opener.changed, session.corpus_changed):
            signal.connect(self._show_corpus)
        self._show_corpus()

    def make_voice(self) -> None:
        self._show(self.setup)
        self.setup.offer_new()
        self.setup.name.setFocus()

    def record_more(self, folder: Path) -> None:
        self._show(self.setup)
        self.setup.resume(folder)

    def add_to_project(self) -> None:
        """Record more for the open project, wherever its recordings came from."""
        reviewer, screened = self.overview.reviewer, self._session.screened
        usable = screened.utterances if screened else ()
        if reviewer.review and not reviewer.busy:
            usable = reviewer.review.usable
        try:
            addition = addition_to(self._session, self._builder, usable)
        except VoicebuilderError as error:
            self.failed.emit(str(error))
            return
        if addition:
            self._show(self.setup)
            self.setup.resume(addition.folder, addition)

    def _enter_booth(self, takes: Takes) -> None:
        self._guide.begin(takes, self.setup.addition)
        self.booth.begin(takes)
        self._show(self.booth)

    def _choose_other_text(self) -> None:
        if takes := self._guide.takes:
            self._show(self.setup)
            self.setup.offer(takes.folder, self._guide.addition)

    def _leave_setup(self) -> None:
        if self._guide.takes:
            self._show(self.booth)
        else:
            self._leave_recording()

    def _leave_recording(self) -> None:
        self._guide.finish()
        self._show_corpus()
        if not (self._opener.busy or self._session.corpus):
            self.abandoned.emit()

    def _give_way_to_build(self) -> None:
        """A sitting would close the project under the build, and have gaps."""
        if self._builder.running and self._views.currentWidget() is self.setup:
            self._show_corpus()

    def _show_corpus(self) -> None:
        self.setup.cancel()
        resting = self.overview if self._session.corpus else self.start_view
        self._show(self._opening_view if self._opener.busy else resting)
        self._guide.leave()

    def _show(self, view: QWidget) -> None:
        title, purpose = _RECORDING if view in (self.setup, self.booth) else _CHECKING
        self._title.setText(title)
        self._purpose.setText(purpose)
        self._views.setCurrentWidget(view)
