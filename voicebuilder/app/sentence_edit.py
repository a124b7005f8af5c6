"""A line for one sentence to try, which tells when the typing has paused."""

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QLineEdit

from voicebuilder.app.session import Session

_ENGLISH = "Would you believe that the whole journey took only nine days?"
_LONGEST_TEXT = 300
_TYPING_PAUSE_MS = 500


class SentenceEdit(QLineEdit):
    """Until the user types, it holds a sentence in the voice's language."""

    settled = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(_ENGLISH, maxLength=_LONGEST_TEXT)
        self._session = session
        self.setAccessibleName("Sentence")
        self.setAcceptDrops(False)
        self._typing = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._typing.timeout.connect(self.settled)
        self.textChanged.connect(lambda: self._typing.start())
        self.returnPressed.connect(self._settle)
        session.voice_changed.connect(self._suggest)

    def _settle(self) -> None:
        if self._typing.isActive():
            self._typing.stop()
            self.settled.emit()

    def _suggest(self) -> None:
        voice, build = self._session.voice, self._session.build
        if self.isModified() or voice is None:
            return
        if voice.reads_english:
            self.setText(_ENGLISH)
        elif build:
            self.setText(build.recordings[(build.held_out or build.split.training)[0]].text)
        self._typing.stop()
