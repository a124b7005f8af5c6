"""Mending one word without phonetics: by what it sounds like, or by choosing a guess by ear."""

from dataclasses import dataclass, replace

from PySide6.QtCore import QTimer
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QPushButton, QWidget

from voicebuilder.app.lexicon.entry import SPELLING_EXAMPLE, word_clip
from voicebuilder.app.lexicon.jobs import Jobs
from voicebuilder.app.lexicon.store import Store
from voicebuilder.app.play_button import PlayButton
from voicebuilder.app.session import Session
from voicebuilder.app.theme import plain_label
from voicebuilder.app.widgets import Status, button, caption, column, row
from voicebuilder_core import Voice
from voicebuilder_core.facade.basics import Samples
from voicebuilder_core.facade.languages import Guess, Lexicon, entry_key, guesses, sounds_like

_TYPING_PAUSE_MS = 400


class MendDialog(QDialog):
    """Nothing changes until Keep. The spelling counts if there is one, and else the guess."""

    def __init__(self, session: Session, store: Store, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Mend a word")
        self._session, self._store = session, store
        self._guesses: list[Guess] = []
        self.status = Status()
        self._jobs = Jobs(self, self.status.complain)
        self._typing = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self.word, self.spelling = QLineEdit(), QLineEdit(placeholderText=SPELLING_EXAMPLE)
        self.guess_list = QListWidget()
        self.play_button = PlayButton("Hear it")
        self.keep_button = button("Keep", self.keep, primary=True)
        self._lay_out()
        self.word.textEdited.connect(self._guess)
        self.spelling.textEdited.connect(self._spelling_edited)
        self._typing.timeout.connect(lambda: self._prepare(play=False))
        self.guess_list.itemSelectionChanged.connect(self._guess_chosen)
        self.guess_list.itemClicked.connect(self.play_button.play)
        self.play_button.failed.connect(self.status.complain)
        store.failed.connect(self.status.complain)
        store.owner_changed.connect(self.close)

    @property
    def busy(self) -> bool:
        return self._jobs.busy or self._store.busy or self._typing.isActive()

    def bring_up(self, word: str) -> None:
        self.word.setText(word)
        self.spelling.clear()
        self._guess()
        self.show()
        self.raise_()
        self.activateWindow()
        (self.spelling if word else self.word).setFocus()

    def keep(self) -> None:
        if not (choice := self._choice()):
            self.status.complain("Give one word, and type what it sounds like or choose a guess.")
            return
        self._typing.stop()
        word = self.word.text().strip()

        def change(lexicon: Lexicon) -> Lexicon:
            return {**lexicon, **choice.entry()}

        def report() -> None:
            later = "" if self._store.in_project else " Save the voice to keep it for good."
            self._prepare(play=True)
            self.status.say(f'The voice now says "{word}" this way.{later}')

        self._store.change(change, report)

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        self._typing.stop()
        self._jobs.cancel_all()

    def _lay_out(self) -> None:
        self.word.setAccessibleName("Word")
        self.spelling.setAccessibleName("Sounds like")
        self.guess_list.setAccessibleName("Guesses. Each is played when it is chosen")
        self.guess_list.setSpacing(2)
        self.setLayout(
            column(
                row((self.word, 1), caption("sounds like"), (self.spelling, 3)),
                plain_label("Or choose a guess to hear it:", "muted"),
                (self.guess_list, 1),
                self.status,
                row(self.play_button, None, self.keep_button, button("Close", self.close)),
                margin=16,
            )
        )
        for each in self.findChildren(QPushButton):
            each.setAutoDefault(False)
        self.keep_button.setDefault(True)
        self.resize(640, 420)

    def _choice(self) -> "_Choice | None":
        voice, key = self._session.voice, entry_key(self.word.text())
        chosen = [self._guesses[index.row()].phones for index in self.guess_list.selectedIndexes()]
        spelling = self.spelling.text().strip()
        if voice is None or len(key.split()) != 1 or not (spelling or chosen):
            return None
        return _Choice(voice, key, spelling, "".join(chosen))

    def _guess(self) -> None:
        voice, word = self._session.voice, self.word.text().strip()
        self._jobs.cancel_all()
        self._show_guesses([])
        self.play_button.set_clip(None)
        if voice and len(word.split()) == 1:
            self.status.say("Guessing…")
            self._jobs.run(
                "guess",
                lambda: guesses(word, replace(voice, lexicon={}).front_end),
                self._show_guesses,
            )

    def _show_guesses(self, found: list[Guess]) -> None:
        self.guess_list.clear()
        self._guesses = found
        self.guess_list.addItems([guess.description for guess in found])
        if not self.spelling.text():
            self.status.say()

    def _spelling_edited(self) -> None:
        self.guess_list.clearSelection()
        self._jobs.cancel("speak")
        self.play_button.set_clip(None)
        self.status.say("Press Enter to keep it and hear it.")
        self._typing.start()

    def _guess_chosen(self) -> None:
        if self.guess_list.selectedIndexes():
            self.spelling.clear()
            self.status.say("Press Enter to keep this one.")
            self._prepare(play=True)

    def _prepare(self, *, play: bool) -> None:
        def take(clip: tuple[Samples, int]) -> None:
            self.play_button.set_clip(clip[0] if len(clip[0]) else None, clip[1])
            if play:
                self.play_button.play()

        self.play_button.set_clip(None)
        if (choice := self._choice()) and self.isVisible():
            self._jobs.run("speak", choice.clip, take)


@dataclass(frozen=True)
class _Choice:
    """Its methods read and synthesise, so they are for a worker."""

    voice: Voice
    key: str
    spelling: str
    phones: str

    def entry(self) -> Lexicon:
        if not self.spelling:
            return {self.key: (self.phones,)}
        reader = replace(self.voice, lexicon={}).front_end
        return {self.key: (reader.format_entry(sounds_like(self.spelling, reader)),)}

    def clip(self) -> tuple[Samples, int]:
        return word_clip(replace(self.voice, lexicon=self.entry()), self.key)
