"""A view whose content is worked out in the background, and only while someone looks at it."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from voicebuilder.app.widgets import Status
from voicebuilder.app.workers import Job, run_in_background
from voicebuilder_core import Progress

_Result = TypeVar("_Result")


class LazyView(QWidget):
    """A subclass puts `status` in its layout, and calls `load` from its `refresh`."""

    def __init__(self) -> None:
        super().__init__()
        self.status = Status()
        self._stale = True
        self._job: Job | None = None

    @property
    def loading(self) -> bool:
        return self._job is not None

    def refresh(self) -> None:
        raise NotImplementedError

    def invalidate(self) -> None:
        self._cancel()
        self._stale = not self.isVisible()
        if self.isVisible():
            self.refresh()

    def load(
        self,
        work: Callable[[Progress], _Result],
        show: Callable[[_Result], object],
        waiting: str = "Working…",
    ) -> None:
        """Only the latest load is shown."""

        def succeed(result: _Result) -> None:
            self._job = None
            self.status.say()
            show(result)

        def fail(message: str) -> None:
            self._job = None
            self.status.complain(message)

        self._cancel()
        self.status.say(waiting)
        self._job = run_in_background(work, on_result=succeed, on_error=fail, parent=self)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._stale:
            self._stale = False
            self.refresh()

    def _cancel(self) -> None:
        if self._job:
            self._job.cancel()
            self._job = None
            self.status.say()
