"""Keeps a draft of each format up with the settings, in the background."""

from collections.abc import Sequence

from PySide6.QtCore import QObject, QTimer, Signal

from voicebuilder.app.workers import Job, run_in_background
from voicebuilder_core import Voice
from voicebuilder_core.facade.exporting import Draft, ExportRequest, draft_export

_SETTLING_MS = 250  # a spin box passes many values on its way

_Order = tuple[Voice, ExportRequest]


class Drafter(QObject):
    """By the format's name. One is made at a time, since none can be stopped half way."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._wanted: dict[str, _Order] = {}
        self._made: dict[str, tuple[_Order, Draft | str]] = {}
        self._job: Job | None = None
        self._timer = QTimer(self, singleShot=True, interval=_SETTLING_MS)
        self._timer.timeout.connect(self._make_next)

    @property
    def busy(self) -> bool:
        return any(self.outcome(name) is None for name in self._wanted)

    def want(self, voice: Voice | None, requests: Sequence[ExportRequest]) -> None:
        """They are made in the order given."""
        self._wanted = {own.format.name: (voice, own) for own in requests} if voice else {}
        self._made = {name: made for name, made in self._made.items() if made[0][0] is voice}
        self._timer.start()
        self.changed.emit()

    def outcome(self, name: str) -> Draft | str | None:
        """The draft for the present settings, or why there is none, or None while it is made."""
        order, outcome = self._made.get(name, (None, None))
        return outcome if order == self._wanted.get(name) else None

    def _make_next(self) -> None:
        name = next((name for name in self._wanted if self.outcome(name) is None), None)
        if self._job or name is None:
            return
        order = self._wanted[name]

        def keep(outcome: Draft | str) -> None:
            self._job, self._made[name] = None, (order, outcome)
            self.changed.emit()
            self._make_next()

        self._job = run_in_background(
            lambda _: draft_export(*order), on_result=keep, on_error=keep, parent=self
        )
