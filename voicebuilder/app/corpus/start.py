"""What the Corpus page shows before there is a corpus: where to drop one, or how far it is read."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QLabel, QPushButton, QWidget

from voicebuilder.app.opener import Opener
from voicebuilder.app.theme import icon, plain_label
from voicebuilder.app.widgets import Bar, button, column, frame, row

_WHAT_TO_BRING = (
    "One speaker, a sentence or so in each file, and the words written down: a .txt file beside "
    "each recording, or one list for all (LJSpeech, Piper, Festvox or a spreadsheet). "
    "Ten minutes of speech make a voice; an hour makes a better one. Your files are only read."
)


class DropZone(QFrame):
    """It only invites: the whole window takes what is dropped."""

    def __init__(self, choose_folder: Callable[[], object], *others: QPushButton) -> None:
        super().__init__()
        self.setProperty("role", "drop")
        logo = QLabel()
        logo.setPixmap(icon("voicebuilder").pixmap(56))
        heading = plain_label("Drop a folder of recordings here", "title")
        advice = plain_label(_WHAT_TO_BRING, "muted")
        also = plain_label("A project folder or a voice file can be dropped too.", "muted")
        for label in (logo, heading, advice, also):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.choose_button = button("Choose a folder…", choose_folder, primary=True)
        buttons = row(None, self.choose_button, *others, None)
        middle = column(None, logo, heading, advice, buttons, also, None, spacing=14)
        self.setLayout(row(None, (middle, 8), None, margin=16))


class OpeningView(QWidget):
    def __init__(self, opener: Opener) -> None:
        super().__init__()
        self._opener = opener
        self._activity, self._bar = plain_label(role="heading"), Bar("Opening")
        cancel = row(None, button("Cancel", opener.cancel))
        card = frame(column(self._activity, self._bar, cancel, margin=20, spacing=14), "card")
        self.setLayout(column(None, row(None, (card, 2), None), None))
        opener.changed.connect(self._show)

    def _show(self) -> None:
        self._activity.setText(f"{self._opener.activity}…")
        self._bar.show_fraction(self._opener.fraction)
