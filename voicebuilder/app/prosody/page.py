"""The Prosody page."""

from PySide6.QtWidgets import QTabWidget, QWidget

from voicebuilder.app.acoustic.scores import ScoresView
from voicebuilder.app.prosody.durations import DurationsView
from voicebuilder.app.prosody.events import EventsView
from voicebuilder.app.prosody.liveliness import LivelinessView
from voicebuilder.app.prosody.melody import MelodyView
from voicebuilder.app.session import Session
from voicebuilder.app.widgets import page_layout
from voicebuilder_core.facade.inspecting import GpMethod

_PURPOSE = "Melody, rhythm and liveliness: how near the voice comes to the speaker's."


class ProsodyPage(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.melody, self.durations = MelodyView(session), DurationsView(session)
        self.events, self.scores = EventsView(session), ScoresView(session)
        self.liveliness = LivelinessView(session)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.melody, "Melody (F0)")
        self.tabs.addTab(self.durations, "Rhythm (durations)")
        self.tabs.addTab(self.events, "What matters")
        self.tabs.addTab(self.scores, "Accuracy")
        self.tabs.addTab(self.liveliness, "Liveliness (GV)")
        self.setLayout(page_layout("Prosody", _PURPOSE, (self.tabs, 1)))
        session.voice_changed.connect(self._show_tabs)
        session.build_changed.connect(self._show_tabs)
        self._show_tabs()

    def _show_tabs(self) -> None:
        """Only those that this voice has something for."""
        voice, built = self._session.voice, self._session.build is not None
        has_gp = voice is not None and GpMethod.among(voice.models) is not None
        wanted = [has_gp and built, built, has_gp, built, True]
        if wanted != [self.tabs.isTabVisible(tab) for tab in range(len(wanted))]:
            for tab, visible in enumerate(wanted):
                self.tabs.setTabVisible(tab, visible)
            self.tabs.setCurrentIndex(wanted.index(True))
