"""The dialog in which recordings get their text, from the recogniser or from the keyboard."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QApplication, QDialog, QPushButton, QWidget

from voicebuilder.app.language_box import LanguageBox
from voicebuilder.app.transcribing.editor import LineEditor
from voicebuilder.app.transcribing.fields import ModelBox
from voicebuilder.app.transcribing.lists import Assignment
from voicebuilder.app.widgets import (
    Bar,
    ElidedLabel,
    Notice,
    Status,
    button,
    caption,
    page_layout,
    row,
)
from voicebuilder.app.workers import Job, run_in_background
from voicebuilder.phrases import count, time_left
from voicebuilder_core import Progress, VoicebuilderError
from voicebuilder_core.facade import transcribing as engine
from voicebuilder_core.facade.basics import Step, TimeLeft

_TITLE = "Write down what is said"
_PURPOSE = (
    "A voice learns from recordings together with their exact words. "
    "Your recordings are only read, and never leave this computer."
)
_SIZE = (1000, 640)
_SHOWN_MESSAGES = 3


class _Listener(Progress):
    """Apart from the dialog, since a widget has an `update` of its own."""

    def __init__(self, advance: Callable[[str, str, float], None], say: Callable[[str], None]):
        self._advance, self._say = advance, say
        self._title, self._estimate = "", TimeLeft([])
        self._messages: list[str] = []

    def plan(self, steps: Sequence[Step]) -> None:
        self._title, self._estimate = steps[0].title, TimeLeft(steps)

    def update(self, step: str, fraction: float) -> None:
        self._estimate.update(step, fraction)
        left = f" ({time_left(seconds)})" if (seconds := self._estimate.seconds) else ""
        self._advance(step, f"{self._title}…{left}", fraction)

    def message(self, text: str) -> None:
        self._messages.append(text)
        more = len(self._messages) - _SHOWN_MESSAGES
        shown = self._messages[:_SHOWN_MESSAGES] + [f"And {more:,} more."] * (more > 0)
        self._say("\n".join(shown))


class TranscribingDialog(QDialog):
    """written: the user wants this list opened as a corpus. All is saved however it closes."""

    written = Signal(Path)

    def __init__(self, assignment: Assignment, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(f"{_TITLE} – {assignment.folder.name}")
        self._assignment = assignment
        self._job: Job | None = None
        self._offered: Callable[[], None] = lambda: None
        self._may_lose_typing = False
        self.editor, self.language, self.model = LineEditor(), LanguageBox(), ModelBox()
        self.notice, self.status, self._bar = Notice(), Status(), Bar(_TITLE)
        self.transcribe_button = button("Transcribe automatically", self._find_model, primary=True)
        self.stop_button = button("Stop", self._stop)
        self.use_button = button("Use these texts", self._use, primary=True)
        self._lay_out()
        self.language.set_language(assignment.language)
        self.language.chosen.connect(self._offer_fresh_start)
        self.model.activated.connect(self.notice.hide)  # it may offer the other model
        self.notice.accepted.connect(self._take_offer)
        self.editor.changed.connect(self._show_state)
        self.editor.failed.connect(self.notice.complain)
        self.editor.finished.connect(self.use_button.setFocus)
        if application := QApplication.instance():
            application.aboutToQuit.connect(self.editor.save)
        self._start(self._list_recordings, self._show_list)

    @property
    def busy(self) -> bool:
        return self._job is not None

    def done(self, result: int) -> None:
        if not self.editor.save() and not self._may_lose_typing:
            self._may_lose_typing = True
            self.notice.complain(f"{self.notice.label.text()} Close again to lose what you typed.")
            return
        self._stop()
        super().done(result)

    def _lay_out(self) -> None:
        where = ElidedLabel("muted")
        where.setText(str(self._assignment.path))
        self._bar.setFixedWidth(160)
        choices = (self.language, self.model, self.transcribe_button)
        top = (*choices, (self.status, 1), self._bar, self.stop_button)
        saved = (caption("Saved as you type, in", "muted"), (where, 1))
        bottom = row(*saved, button("Close", self.reject), self.use_button)
        self.setLayout(
            page_layout(_TITLE, _PURPOSE, row(*top), self.notice, (self.editor, 1), bottom)
        )
        for each in self.findChildren(QPushButton):
            each.setAutoDefault(False)  # Enter belongs to the text
        self.resize(*_SIZE)

    def _list_recordings(self, progress: Progress) -> tuple[engine.TextList, str]:
        job = self._assignment
        texts = engine.list_recordings(
            job.folder, job.path, adds_to=job.adds_to, only=job.only, progress=progress
        )
        return texts, texts.language

    def _show_list(self, listed: tuple[engine.TextList, str]) -> None:
        texts, language = listed
        self.language.set_language(language or self._assignment.language)
        self.editor.show_list(texts)

    def _find_model(self) -> None:
        self.notice.hide()
        if missing := engine.missing_extra():
            self.notice.say(f"{missing} Without it, play each recording and type its text below.")
        else:
            name = self.model.model_name
            self._start(lambda _: engine.find_model(name), self._ask_first)

    def _ask_first(self, model: Path | engine.Download) -> None:
        if isinstance(model, engine.Download):
            self._offer(model.description, "Download", lambda: self._transcribe(model))
        else:
            self._transcribe(model)

    def _transcribe(self, model: Path | engine.Download) -> None:
        texts, language = self.editor.texts, self.language.language()

        def work(progress: Progress) -> None:
            if texts:
                recogniser = engine.load_recogniser(model, progress=progress)
                engine.transcribe(texts, recogniser, language=language, progress=progress)

        self.editor.save()
        self._start(work, lambda _: self.editor.rank())

    def _offer_fresh_start(self) -> None:
        if any(line.draft and line.text for line in self.editor.model.rows):
            question = "The texts that you have not checked were heard as another language."
            self._offer(question, "Clear them", self._forget_drafts)

    def _forget_drafts(self) -> None:
        if (texts := self.editor.texts) and self.editor.save():
            self._start(lambda _: texts.forget_drafts(), lambda _: self.editor.rank())

    def _offer(self, text: str, label: str, action: Callable[[], None]) -> None:
        self._offered = action
        self.notice.offer(text, label)

    def _take_offer(self) -> None:
        self.notice.hide()
        self._offered()

    def _use(self) -> None:
        if (texts := self.editor.texts) and self.editor.save():
            try:
                texts.set_language(self.language.language())
            except VoicebuilderError as error:
                self.notice.complain(str(error))
                return
            self.accept()
            self.written.emit(texts.path)

    def _start(self, work: Callable[[Progress], Any], then: Callable[[Any], None]) -> None:
        def end(action: Callable[..., None], *outcome: object) -> None:
            self._job = None
            action(*outcome)
            self._show_state()

        self._job = run_in_background(
            work,
            on_result=lambda result: end(then, result),
            on_error=lambda message: end(self.notice.complain, message),
            on_cancelled=lambda: end(self._show_stopped),
            parent=self,
            listener=_Listener(self._advance, self.notice.say),
        )
        self._advance("", "Working…", 0)
        self._show_state()

    def _stop(self) -> None:
        if self._job:
            self._job.cancel()
            self.status.say("Stopping…")

    def _show_stopped(self) -> None:
        if self.editor.texts:
            self.editor.rank()
        else:
            self.reject()

    def _advance(self, step: str, activity: str, fraction: float) -> None:
        self.status.say(activity)
        self._bar.show_fraction(fraction or None)
        if step == engine.HEARING.name:
            self.editor.refresh()

    def _show_state(self) -> None:
        lines = self.editor.model.rows
        empty = sum(not line.text for line in lines)
        doubtful = sum(line.doubtful for line in lines)
        for widget in (self._bar, self.stop_button):
            widget.setVisible(self.busy)
        for box in (self.language, self.model):
            box.setEnabled(not self.busy)
        self.transcribe_button.setEnabled(not self.busy and empty > 0)
        self.use_button.setEnabled(not self.busy and empty < len(lines))
        if not self.busy:
            amounts = f"{len(lines) - empty:,} of {count(len(lines), 'line')} written"
            self.status.say(amounts + (f", {doubtful:,} doubtful." if doubtful else "."))
