"""The Welcome page: every way to begin."""

from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QLabel, QListWidget, QListWidgetItem, QPushButton, QWidget

import voicebuilder_resources
from voicebuilder.app.corpus.start import DropZone
from voicebuilder.app.opener import Opener
from voicebuilder.app.recent import Recent
from voicebuilder.app.theme import icon, plain_label, plain_tooltip
from voicebuilder.app.widgets import button, caption, column, frame, page_layout, row
from voicebuilder_core.facade.corpora import SAMPLE_CREDIT, sample_is_local
from voicebuilder_core.facade.recording import CLEAR_SENTENCES, FIRST_SENTENCES

STARTER_VOICE = Path(voicebuilder_resources.__file__).parent / "starter.voice"

_PURPOSE = "Voicebuilder turns one speaker's recordings into a voice that can say anything."
_STARTER = (
    "A small voice that Voicebuilder built from an hour of speech. Type anything, and it says it."
)
_STARTER_CREDIT = "Speaker slt of CMU ARCTIC, Carnegie Mellon University."
_MAKE = (
    f"Read {CLEAR_SENTENCES} short sentences aloud, and this computer learns to speak like you. "
    f"You can hear a first voice after {FIRST_SENTENCES}, and rest or stop whenever you like. "
    "Your recordings stay on this computer."
)


class WelcomePage(QWidget):
    recordings_wanted = Signal()
    new_voice_wanted = Signal()
    more_wanted = Signal(object)  # the folder to go on recording in
    addition_wanted = Signal(object)  # the recent project, of recordings from elsewhere
    starter_wanted = Signal(object)  # its path

    def __init__(self, opener: Opener, recent: Recent) -> None:
        super().__init__()
        self._recent = recent
        self.drop_zone = DropZone(self.recordings_wanted.emit)
        self.starter_button = button(
            "Hear the starter voice", lambda: self.starter_wanted.emit(STARTER_VOICE)
        )
        self.make_button = button("Make my voice", self.new_voice_wanted.emit, primary=True)
        local = sample_is_local()
        self.sample_button = button(
            "Use the sample" if local else "Download the sample", opener.open_sample
        )
        sample = "Telephone prompts by one speaker of English. " + (
            "They are on this computer." if local else "They are downloaded first, about 12 MB."
        )
        ways = row(
            (_card("Hear what it makes", _STARTER, _STARTER_CREDIT, self.starter_button), 1),
            (_card("Try a build", sample, SAMPLE_CREDIT, self.sample_button), 1),
            spacing=12,
        )
        begin = column((self._make_card(), 3), (self.drop_zone, 2), spacing=12)
        top = row((begin, 2), (self._recent_card(), 1), spacing=12)
        self.setLayout(page_layout("Welcome", _PURPOSE, (top, 1), ways))
        recent.changed.connect(self._show_recent)
        self._show_recent()

    def _make_card(self) -> QWidget:
        logo = QLabel()
        logo.setPixmap(icon("voicebuilder").pixmap(48))
        words = (plain_label("A voice that sounds like you", "title"), plain_label(_MAKE))
        for label in (logo, *words):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.make_button.setStyleSheet("font-size: 13pt")
        self.make_button.setMinimumSize(240, 44)
        middle = column(None, logo, *words, row(None, self.make_button, None), None, spacing=10)
        return frame(row(None, (middle, 8), None, margin=12), "card")

    def _recent_card(self) -> QWidget:
        self.projects = QListWidget()
        self.projects.setAccessibleName("Recent projects")
        self.projects.setSpacing(2)
        self.projects.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.projects.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.projects.itemActivated.connect(self._reopen)
        self.reopen_button = button("Reopen", self._reopen)
        self.more_button = button("Record more", self._record_more)
        self.projects.currentRowChanged.connect(self._show_choice)
        parts = (
            caption("Recent projects", "heading"),
            self.projects,
            row(self.reopen_button, self.more_button, None),
        )
        self._recent_frame = frame(column(*parts, margin=14), "card")
        return self._recent_frame

    def _show_recent(self) -> None:
        self._entries = self._recent.entries()
        self.projects.clear()
        for entry in self._entries:
            place = entry.corpus or entry.project
            item = QListWidgetItem(f"{entry.name}\n{entry.recorded or place}")
            item.setToolTip(plain_tooltip(place))
            self.projects.addItem(item)
        self.projects.setCurrentRow(0)
        self._recent_frame.setVisible(bool(self._entries))

    def _show_choice(self, number: int) -> None:
        entry = self._entries[number] if 0 <= number < len(self._entries) else None
        self.more_button.setVisible(bool(entry and entry.corpus))

    def _record_more(self) -> None:
        entry = self._entries[self.projects.currentRow()]
        if entry.recorded:
            self.more_wanted.emit(Path(entry.corpus))
        else:
            self.addition_wanted.emit(entry)

    def _reopen(self) -> None:
        if (number := self.projects.currentRow()) >= 0:
            self._recent.reopen(self._entries[number])


def _card(heading: str, text: str, credit: str, action: QPushButton) -> QWidget:
    words = (plain_label(heading, "heading"), plain_label(text), plain_label(credit, "credit"))
    return frame(column(*words, None, row(action, None), margin=14, spacing=6), "card")
