"""The ways into the dialog: a folder without text, and a corpus that lacks some."""

from PySide6.QtWidgets import QWidget

from voicebuilder.app.builder import Builder
from voicebuilder.app.opener import Opener
from voicebuilder.app.session import Session
from voicebuilder.app.theme import plain_label
from voicebuilder.app.transcribing.dialog import TranscribingDialog
from voicebuilder.app.transcribing.lists import Assignment, for_corpus
from voicebuilder.app.widgets import button, row
from voicebuilder.phrases import count
from voicebuilder_core.facade.transcribing import has_notes, lacking_text


def ask_for_text(assignment: Assignment, opener: Opener, window: QWidget) -> None:
    """Show the dialog, and open what the user writes in it."""
    dialog = TranscribingDialog(assignment, window)
    dialog.written.connect(opener.open)
    opener.started.connect(dialog.reject)
    dialog.open()


class TextOffer(QWidget):
    """A row for the Corpus page. It shows where text is lacking, or was written here."""

    def __init__(self, session: Session, opener: Opener, builder: Builder) -> None:
        super().__init__()
        self._session, self._opener, self._builder = session, opener, builder
        self.label, self.button = plain_label(), button("", self._ask)
        self.label.setWordWrap(False)
        self.setLayout(row(self.label, self.button, None))
        session.corpus_changed.connect(self._show_corpus)
        builder.state_changed.connect(lambda: self.button.setEnabled(not builder.running))
        self.hide()

    def _show_corpus(self) -> None:
        corpus = self._session.corpus
        lacking = len(lacking_text(corpus)) if corpus else 0
        if lacking:
            self.label.setText(f"Text is lacking for {count(lacking, 'recording')}.")
        else:
            self.label.setText("Text was written down in Voicebuilder.")
        self.button.setText("Write it down…" if lacking else "Go over it…")
        self.setVisible(corpus is not None and (lacking > 0 or has_notes(corpus.source)))

    def _ask(self) -> None:
        if corpus := self._session.corpus:
            assignment = for_corpus(corpus, self._builder.settings.language)
            ask_for_text(assignment, self._opener, self.window())
