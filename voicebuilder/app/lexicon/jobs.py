"""Background work of a few kinds, where a newer job of a kind makes the older one needless."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject

from voicebuilder.app.workers import Job, run_in_background


class Jobs:
    def __init__(self, parent: QObject, on_error: Callable[[str], object]) -> None:
        self._parent, self._on_error = parent, on_error
        self._running: dict[str, Job] = {}

    @property
    def busy(self) -> bool:
        return bool(self._running)

    def run(self, kind: str, work: Callable[[], Any], take: Callable[[Any], object]) -> None:
        def ending(act: Callable[[Any], object]) -> Callable[[Any], object]:
            return lambda outcome: (self._running.pop(kind), act(outcome))

        self.cancel(kind)
        self._running[kind] = run_in_background(
            lambda _: work(),
            on_result=ending(take),
            on_error=ending(self._on_error),
            parent=self._parent,
        )

    def cancel(self, kind: str) -> None:
        if job := self._running.pop(kind, None):
            job.cancel()

    def cancel_all(self) -> None:
        for kind in [*self._running]:
            self.cancel(kind)
