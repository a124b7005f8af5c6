"""Work in the background. Threads touch nothing of Qt's: a timer collects what they report."""

import logging
import threading
from collections import deque
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer

from voicebuilder_core import Cancelled, Progress, VoicebuilderError
from voicebuilder_core.facade.basics import Step

_Result = TypeVar("_Result")

_POLL_MS = 50
_log = logging.getLogger(__name__)


class _Worker(threading.Thread, Progress):
    def __init__(self, function: Callable[[Progress], Any]) -> None:
        super().__init__(name="background", daemon=True)
        self.stop = threading.Event()
        self.reports: deque[tuple[Any, ...]] = deque()
        self.result: Any = None
        self.error: Exception | None = None
        self._function = function

    def run(self) -> None:
        try:
            self.result = self._function(self)
        except Exception as error:
            self.error = error
            if not isinstance(error, VoicebuilderError):
                _log.exception("Background work failed")

    def plan(self, steps: Sequence[Step]) -> None:
        self.reports.append(("plan", tuple(steps)))

    def update(self, step: str, fraction: float) -> None:
        self.reports.append(("update", step, fraction))

    def point(self, step: str, curve: str, value: float) -> None:
        self.reports.append(("point", step, curve, value))

    def message(self, text: str) -> None:
        self.reports.append(("message", text))

    def cancelled(self) -> bool:
        return self.stop.is_set()


class Job(QObject):
    """The window's handle on one piece of background work."""

    def __init__(
        self,
        worker: _Worker,
        on_result: Callable[[Any], object],
        on_error: Callable[[str], object],
        on_cancelled: Callable[[], object] | None,
        listener: Progress,
        parent: QObject,
    ) -> None:
        super().__init__(parent)
        self.running = True
        self._worker, self._listener = worker, listener
        self._on_result, self._on_error, self._on_cancelled = on_result, on_error, on_cancelled
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)
        self.destroyed.connect(partial(_abandon, worker.stop))
        worker.start()
        self._timer.start()

    def cancel(self) -> None:
        """Nothing more is reported, except `on_cancelled` once the work has stopped."""
        self._worker.stop.set()

    def _poll(self) -> None:
        worker, ended = self._worker, not self._worker.is_alive()
        reports = [worker.reports.popleft() for _ in range(len(worker.reports))]
        if not worker.cancelled():
            for name, *arguments in _thinned(reports):
                getattr(self._listener, name)(*arguments)
        if not ended:
            return
        self._timer.stop()
        self.running = False
        self.deleteLater()
        result, worker.result = worker.result, None
        if worker.cancelled() or isinstance(worker.error, Cancelled):
            if self._on_cancelled:
                self._on_cancelled()
        elif worker.error is not None:
            self._on_error(describe_error(worker.error))
        else:
            self._on_result(result)


def run_in_background(
    function: Callable[[Progress], _Result],
    *,
    on_result: Callable[[_Result], object],
    on_error: Callable[[str], object],
    parent: QObject,
    on_cancelled: Callable[[], object] | None = None,
    listener: Progress | None = None,
) -> Job:
    """Run `function` in a thread. The callbacks, and `listener`, are called on the GUI thread.

    The work is cancelled if `parent` is destroyed.
    """
    return Job(_Worker(function), on_result, on_error, on_cancelled, listener or Progress(), parent)


def describe_error(error: BaseException) -> str:
    if isinstance(error, VoicebuilderError):
        return str(error)
    if isinstance(error, MemoryError):
        return "The computer ran out of memory. Close other programs and try again."
    if isinstance(error, OSError) and error.strerror:
        place = f"{error.filename}: " if error.filename else ""
        return f"{place}{error.strerror}. Check the disk, and that you may use this place."
    return f"This stopped on a fault in Voicebuilder: {error!r}. Finished work is kept."


def cancel_all() -> None:
    for worker in _workers():
        worker.stop.set()


def all_stopped() -> bool:
    return not _workers()


def wait_for_all() -> None:
    for worker in _workers():
        worker.join()


def _workers() -> list[_Worker]:
    return [thread for thread in threading.enumerate() if isinstance(thread, _Worker)]


def _abandon(stop: threading.Event, *_: object) -> None:
    stop.set()


def _thinned(reports: list[tuple[Any, ...]]) -> list[tuple[Any, ...]]:
    """Of each run of updates to one step, the first and the last: `TimeLeft` needs the first."""
    kinds = [None, *(report[:2] if report[0] == "update" else None for report in reports), None]
    return [
        report
        for report, before, own, after in zip(reports, kinds, kinds[1:], kinds[2:], strict=False)
        if own is None or not before == own == after
    ]
