"""The lexicon that is being edited, its undo history, and where changes to it go."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace
from typing import TypeAlias

from PySide6.QtCore import QObject, Signal

from voicebuilder.app.builder import Builder
from voicebuilder.app.session import Session
from voicebuilder.app.workers import Job, run_in_background
from voicebuilder_core import Progress
from voicebuilder_core.facade.languages import Lexicon

# Runs in a worker, and gives the next lexicon. It may raise an error for the user.
Change: TypeAlias = Callable[[Lexicon], Lexicon]

_UNDO_STEPS = 50


class Store(QObject):
    """Changes are made one by one, and count only once they are on disk.

    A voice that was opened by itself has no project, and holds its entries until it is saved.
    """

    changed = Signal()
    owner_changed = Signal()  # another project or voice is open
    failed = Signal(str)

    def __init__(self, session: Session, builder: Builder, parent: QObject) -> None:
        super().__init__(parent)
        self._session, self._builder = session, builder
        self._waiting: deque[tuple[Change, Callable[[], object], bool]] = deque()
        self._earlier: deque[Lexicon] = deque(maxlen=_UNDO_STEPS)
        self._job: Job | None = None
        self._owner = self._present_owner()
        for signal in (session.project_changed, session.voice_changed):
            signal.connect(self._follow_owner)

    @property
    def in_project(self) -> bool:
        return self._session.voice is None or self._session.build is not None

    @property
    def lexicon(self) -> Lexicon:
        voice = self._session.voice
        return self._session.lexicon if self.in_project or voice is None else voice.lexicon

    @property
    def busy(self) -> bool:
        return self._job is not None

    @property
    def can_undo(self) -> bool:
        return bool(self._earlier)

    def change(self, change: Change, then: Callable[[], object]) -> None:
        self._waiting.append((change, then, False))
        self._start_next()

    def undo(self, then: Callable[[], object]) -> None:
        if self._earlier and not self.busy:
            earlier = self._earlier[-1]
            self._waiting.append((lambda _: earlier, then, True))
            self._start_next()

    def _start_next(self) -> None:
        if self._job or not self._waiting:
            return
        (change, then, undoes), before = self._waiting.popleft(), self.lexicon
        project = self._session.project if self.in_project else None
        corpus, name, settings = self._session.corpus, self._builder.name, self._builder.settings

        def work(_: Progress) -> Lexicon:
            after = change(before)
            if project and corpus and not project.exists():
                project.remember(name or corpus.root.name, corpus, settings)
            if project:
                project.save_lexicon(after)
            return after

        def take(after: Lexicon) -> None:
            if undoes:
                self._earlier.pop()
            elif after != before:
                self._earlier.append(before)
            self._publish(after)
            self._job = None
            self.changed.emit()
            then()
            self._start_next()

        self._job = run_in_background(work, on_result=take, on_error=self._fail, parent=self)

    def _publish(self, lexicon: Lexicon) -> None:
        if self.in_project:
            self._session.set_lexicon(lexicon)
        elif voice := self._session.voice:
            self._session.set_voice(replace(voice, lexicon=lexicon))

    def _fail(self, message: str) -> None:
        self._job = None
        self.failed.emit(message)
        self._start_next()

    def _present_owner(self) -> object:
        """A voice keeps its phone set, the very object, through all changes to its entries."""
        voice = self._session.voice
        return self._session.project if self.in_project or not voice else id(voice.phone_set)

    def _follow_owner(self) -> None:
        if (owner := self._present_owner()) != self._owner:
            if self._job:
                self._job.cancel()
            self._owner, self._job = owner, None
            self._waiting.clear()
            self._earlier.clear()
            self.owner_changed.emit()
            self.changed.emit()
