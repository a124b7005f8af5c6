"""What the Corpus page shows before there is a corpus: where to drop one, or how far it is read."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QWidget

from voicebuilder.app.opener import Opener
from voicebuilder.app.theme import icon, plain_label
from voicebuilder.app.widgets import Bar, button, column, frame, row
from voicebuilder_core.corpus.sample import SAMPLE_CREDIT, sample_is_local

_WHAT_TO_BRING = (
    "One speaker, a sentence or so in each file, and the words written down: a .txt file beside "
    "each recording, or one list for all (LJSpeech, Piper, Festvox or a spreadsheet). "
    "Ten minutes of speech make a voice; an hour makes a better one. Your files are only read."
)


class StartView(QWidget):
    def __init__(self, opener: Opener, choose_folder: Callable[[], object]) -> None:
        super().__init__()
        logo = QLabel()
        logo.setPixmap(icon("voicebuilder").pixmap(56))
        heading = plain_label("Drop a folder of recordings here", "title")
        advice = plain_label(_WHAT_TO_BRING, "muted")
        others = plain_label("A project folder or a .voice file can be dropped too.", "muted")
        for label in (logo, heading, advice, others):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        choose = row(None, button("Choose a folder…", choose_folder, primary=True), None)
        middle = column(None, logo, heading, advice, choose, others, None, spacing=14)
        drop = frame(row(None, (middle, 6), None, margin=16), "drop")

        local = sample_is_local()
        where = "They are on this computer." if local else "They are downloaded first, about 12 MB."
        self.sample_button = button(
            "Use the sample" if local else "Download the sample", opener.open_sample
        )
        about = column(
            plain_label("No recordings yet?", "heading"),
            plain_label(f"Try the sample: telephone prompts by one speaker of English. {where}"),
            plain_label(SAMPLE_CREDIT, "muted"),
            spacing=4,
        )
        sample = frame(row((about, 1), self.sample_button, margin=14, spacing=20), "card")
        self.setLayout(column((drop, 1), sample, spacing=12))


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
