"""Entries that only an opened voice holds. They are not given up without a question."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from voicebuilder.app import file_dialogs
from voicebuilder.app.session import Session
from voicebuilder.app.workers import run_in_background
from voicebuilder.phrases import count
from voicebuilder_core import Voice
from voicebuilder_core.facade.languages import Lexicon, safe_file_name

_Button = QMessageBox.StandardButton


class UnsavedEntries(QObject):
    """A project stores each entry at once. A voice without one holds them until it is saved."""

    def __init__(self, session: Session, window: QWidget) -> None:
        super().__init__(window)
        self._session, self._window = session, window
        self._voice: Voice | None = None
        self._on_disk: Lexicon = {}
        self._saving = False
        session.voice_changed.connect(self._follow_voice)

    def note_saved(self, voice: Voice) -> None:
        if self._is_the_open_one(voice):
            self._on_disk = voice.lexicon

    def allows_quitting(self) -> bool:
        """If not, it asks, and closes the window again once the entries are saved or given up."""
        if self._saving or self._window.findChild(QMessageBox, "unsaved"):
            return False
        if not (self._voice and (changed := self._changed())):
            return True
        voice = self._voice

        def close() -> None:
            self.note_saved(voice)
            self._window.close()

        self._ask(voice, changed, then=close)
        return False

    def _is_the_open_one(self, voice: Voice | None) -> bool:
        """A voice keeps its models, the very object, through all changes to its entries."""
        return bool(voice and self._voice and voice.models is self._voice.models)

    def _changed(self) -> int:
        now = self._voice.lexicon if self._voice else {}
        return sum(now.get(word) != self._on_disk.get(word) for word in {*now, *self._on_disk})

    def _follow_voice(self) -> None:
        voice = None if self._session.build else self._session.voice
        if not self._is_the_open_one(voice):
            if self._voice and (changed := self._changed()):
                self._ask(self._voice, changed)
            self._on_disk = voice.lexicon if voice else {}
        self._voice = voice

    def _ask(
        self, voice: Voice, changed: int, *, then: Callable[[], None] | None = None, fault: str = ""
    ) -> None:
        """With `then` the voice is still open, so the user may also think better of it."""
        box = QMessageBox(self._window)
        box.setObjectName("unsaved")
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.setWindowTitle("Save the voice?")
        box.setTextFormat(Qt.TextFormat.PlainText)
        question = (
            f'You changed how the voice "{voice.name}" says {count(changed, "word")}. '
            "That is lost unless you save the voice."
        )
        box.setText(f"{fault}\n\n{question}".strip())
        box.setStandardButtons(_Button.Save | _Button.Discard)
        if then:
            box.addButton(_Button.Cancel)
        box.setDefaultButton(_Button.Save)

        def ask_again(fault: str = "") -> None:
            self._saving = False
            self._ask(voice, changed, then=then, fault=fault)

        def finish(_: object = None) -> None:
            self._saving = False
            if then:
                then()

        def answered() -> None:
            box.setObjectName("")
            answer = box.standardButton(box.clickedButton())
            if answer == _Button.Discard:
                finish()
            elif answer == _Button.Save:
                self._save(voice, finish, ask_again)

        box.finished.connect(answered)
        box.open()

    def _save(
        self, voice: Voice, saved: Callable[[object], None], not_saved: Callable[[str], None]
    ) -> None:
        name = f"{safe_file_name(voice.name)}.voice"
        path = file_dialogs.ask_new_file(self._window, "Save the voice", file_dialogs.VOICES, name)
        if path is None:
            not_saved("")
            return
        self._saving = True
        run_in_background(
            lambda _: voice.save(path), on_result=saved, on_error=not_saved, parent=self
        )
