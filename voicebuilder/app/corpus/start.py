"""What the Corpus page shows before there is a corpus: where to drop one, or how far it is read."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QPushButton, QWidget

from voicebuilder.app.opener import Opener
from voicebuilder.app.theme import plain_label
from voicebuilder.app.widgets import Bar, button, column, frame, row
from voicebuilder_core.facade.recording import CLEAR_SENTENCES

_WHAT_TO_BRING = (
    "One speaker, a sentence or so in each file, and the words written down: a .txt file beside "
    "each recording, or one list for all (LJSpeech, Piper, Festvox or a spreadsheet). "
    "If there is no text yet, you can have it written down here. "
    f"{CLEAR_SENTENCES} sentences make a clear voice, and more make it clearer still. "
    "Your files are only read."
)


class DropZone(QFrame):
    """It only invites: the whole window takes what is dropped."""

    def __init__(self, choose_folder: Callable[[], object], *others: QPushButton) -> None:
        super().__init__()
        self.setProperty("role", "drop")
        heading = plain_label("Already have recordings? Drop their folder here", "heading")
        advice = plain_label(_WHAT_TO_BRING, "muted")
        also = plain_label("A project folder or a voice file can be dropped too.", "muted")
        for label in (heading, advice, also):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.choose_button = button("Choose a folder…", choose_folder)
        buttons = row(None, self.choose_button, *others, None)
        self.setLayout(column(None, heading, advice, buttons, also, None, margin=14))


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
