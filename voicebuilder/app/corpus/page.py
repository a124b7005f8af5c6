"""The Corpus page: one of five views, by what is open."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from voicebuilder.app.builder import Builder
from voicebuilder.app.corpus.overview import Overview
from voicebuilder.app.corpus.start import DropZone, OpeningView
from voicebuilder.app.opener import Opener
from voicebuilder.app.recording.booth import Booth
from voicebuilder.app.recording.setup import BoothSetupView
from voicebuilder.app.session import Session
from voicebuilder.app.widgets import Stack, button, page_layout
from voicebuilder_core.facade.recording import Takes, is_recording_folder

_PURPOSE = "The recordings that the voice learns from, each with the words that are said in it."


class CorpusPage(QWidget):
    recordings_wanted = Signal()
    build_wanted = Signal()
    failed = Signal(str)

    def __init__(self, session: Session, opener: Opener, builder: Builder) -> None:
        super().__init__()
        self._session, self._opener, self._builder = session, opener, builder
        self._takes: Takes | None = None  # while recording
        self.start_view = DropZone(
            self.recordings_wanted.emit, button("Record your own voice…", self.record)
        )
        self._opening_view = OpeningView(opener)
        self.overview = Overview(session, opener, builder)
        self.build_button = self.overview.build_button
        self.setup, self.booth = BoothSetupView(), Booth()
        self._views = Stack()
        for view in (self.start_view, self._opening_view, self.overview, self.setup, self.booth):
            self._views.addWidget(view)
        self.setLayout(page_layout("Corpus", _PURPOSE, (self._views, 1)))
        self.overview.recordings_wanted.connect(self.recordings_wanted)
        self.overview.build_wanted.connect(self.build_wanted)
        self.overview.recording_wanted.connect(self.record)
        self.overview.reviewer.failed.connect(self.failed)
        self.setup.ready.connect(self._enter_booth)
        self.setup.cancelled.connect(self._leave_recording)
        self.booth.text_wanted.connect(self._choose_other_text)
        self.booth.done.connect(self._leave_recording)
        for signal in (opener.changed, session.corpus_changed):
            signal.connect(self._show_corpus)

    def record(self) -> None:
        corpus = self._session.corpus
        own = corpus.root if corpus and is_recording_folder(corpus.root) else None
        self.setup.offer(own, self._builder.settings.language)
        self._views.setCurrentWidget(self.setup)

    def _enter_booth(self, takes: Takes) -> None:
        self._takes = takes
        self.booth.recorder.set_takes(takes)
        self._views.setCurrentWidget(self.booth)

    def _choose_other_text(self) -> None:
        if takes := self._takes:
            self.setup.offer(takes.folder, takes.plan.language)
            self._views.setCurrentWidget(self.setup)

    def _leave_recording(self) -> None:
        takes = self._takes
        self._show_corpus()
        if takes and takes.takes:
            self._opener.open(takes.folder)

    def _show_corpus(self) -> None:
        self._takes = None
        resting = self.overview if self._session.corpus else self.start_view
        self._views.setCurrentWidget(self._opening_view if self._opener.busy else resting)
