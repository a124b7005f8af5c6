"""Playing in the background of a window. Of all players, one sounds at a time."""

import threading
import time
from collections.abc import Iterable, Iterator
from typing import ClassVar

from PySide6.QtCore import QObject, QTimer, Signal

from voicebuilder.app.audio.devices import DeviceError
from voicebuilder.app.audio.output import AHEAD_SECONDS, SoundOutput
from voicebuilder_core import VoicebuilderError
from voicebuilder_core.facade.basics import Samples

_POLL_MS = 40
_PATIENCE_SECONDS = 2.0


class _Run(threading.Thread):
    """The producer. It touches nothing of Qt's, so it may outlive its player."""

    latest: ClassVar["_Run | None"] = None

    def __init__(
        self, pieces: Iterable[Samples], rate: int, ahead_seconds: float, or_silently: bool
    ) -> None:
        super().__init__(name="playback", daemon=True)
        self.output = SoundOutput(rate, device=Player.device, ahead_seconds=ahead_seconds)
        self.error: Exception | None = None
        self.device_error: DeviceError | None = None
        self._rate, self.or_silently = rate, or_silently
        self._pieces: Iterator[Samples] = self._counted(pieces)
        self._made_seconds = self._silent_seconds = 0.0
        self._stopped = threading.Event()
        self._before, _Run.latest = _Run.latest, self
        if self._before:
            self._before.stop()

    @property
    def position_seconds(self) -> float:
        return self.output.position_seconds + self._silent_seconds

    def stop(self) -> None:
        self._stopped.set()
        self.output.stop()

    def run(self) -> None:
        if self._before:  # some devices open only once at a time
            self._before.join(_PATIENCE_SECONDS)
            self._before = None
        try:
            try:
                if not self._stopped.is_set():
                    self.output.play(self._pieces)
            except DeviceError as error:
                self.device_error = error
                if self.or_silently:
                    self._run_silently()
        except Exception as error:
            self.error = error
        self._pieces = iter(())

    def _counted(self, pieces: Iterable[Samples]) -> Iterator[Samples]:
        for piece in pieces:
            self._made_seconds += len(piece) / self._rate
            yield piece

    def _run_silently(self) -> None:
        """Take the remaining pieces by the clock."""
        last, more = time.monotonic(), True
        while not self._stopped.is_set():
            now = time.monotonic()
            if not self.output.paused:
                self._silent_seconds += now - last
            last, ahead = now, self._made_seconds - self.position_seconds
            if more and ahead < 0.2:
                more = next(self._pieces, None) is not None
            elif ahead <= 0:
                return
            else:
                self._stopped.wait(0.02)


class Player(QObject):
    """A run ends in `finished` (all was heard, or another player began) or in `failed`.

    `stop` ends it without a signal. `muted` tells why a run goes on without sound.
    """

    finished = Signal()
    failed = Signal(str)
    muted = Signal(str)

    device: ClassVar[str | None] = None  # for every player; None is the system's default

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._run: _Run | None = None
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)

    @property
    def playing(self) -> bool:
        """True while paused, too."""
        return self._timer.isActive()

    @property
    def paused(self) -> bool:
        return self.playing and self._run is not None and self._run.output.paused

    @property
    def position_seconds(self) -> float:
        return self._run.position_seconds if self._run else 0.0

    @property
    def underruns(self) -> int:
        return self._run.output.underruns if self._run else 0

    def start(
        self,
        pieces: Iterable[Samples],
        rate: int,
        *,
        ahead_seconds: float = AHEAD_SECONDS,
        or_silently: bool = False,
    ) -> None:
        """`pieces` are taken in another thread. `or_silently` carries on if the device fails."""
        self._run = _Run(pieces, rate, ahead_seconds, or_silently)
        self._run.start()
        self._timer.start()

    def set_paused(self, paused: bool) -> None:
        if self._run:
            self._run.output.paused = paused

    def stop(self) -> None:
        self._timer.stop()
        if self._run:
            self._run.stop()

    def shutdown(self) -> None:
        """Stop, and wait until the device is closed."""
        self.stop()
        if self._run:
            self._run.join(_PATIENCE_SECONDS)

    @staticmethod
    def silence_all() -> None:
        """From any thread: end whatever plays, and wait until its device is closed."""
        if run := _Run.latest:
            run.stop()
            run.join(_PATIENCE_SECONDS)

    def _poll(self) -> None:
        if (run := self._run) is None:
            return
        ended = not run.is_alive()
        if run.device_error and run.or_silently:
            message, run.device_error = str(run.device_error), None
            self.muted.emit(message)
        if not ended:
            return
        self._timer.stop()
        if (error := run.error or run.device_error) is None:
            self.finished.emit()
        elif isinstance(error, VoicebuilderError):
            self.failed.emit(str(error))
        else:
            self.failed.emit(f"Playing stopped on a fault in Voicebuilder: {error!r}")
