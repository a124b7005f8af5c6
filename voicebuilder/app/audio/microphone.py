"""Listening to a microphone in the background of a window, and keeping a stretch of it."""

import threading
from collections import deque
from dataclasses import dataclass
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal

from voicebuilder.app.audio import devices
from voicebuilder.app.audio.output import STALL_SECONDS
from voicebuilder_core.facade.basics import Array, Samples
from voicebuilder_core.facade.recording import to_mono

_RATE = 48000
_POLL_MS = 33
_WATCH_SECONDS = 0.1
_PATIENCE_SECONDS = 2.0


@dataclass(frozen=True)
class Heard:
    """has_gap: the computer was too busy, and the device dropped samples."""

    samples: Samples
    rate: int
    has_gap: bool


class _Run(threading.Thread):
    """Opening and closing a device can block, so this does both. It touches nothing of Qt's."""

    def __init__(self, device: str | None, before: "_Run | None") -> None:
        super().__init__(name="microphone", daemon=True)
        self.blocks: deque[tuple[Array, bool]] = deque()
        self.names: list[str] = []
        self.rate = 0
        self.error = ""
        self.stopped = threading.Event()
        self._device, self._before = device, before
        self._idle_polls, self._device_ended = 0, False

    def run(self) -> None:
        if self._before:
            self._before.join(_PATIENCE_SECONDS)
            self._before = None
        try:
            self.names = devices.input_names(rescan=True)
            stream = devices.open_stream(self._device, _RATE, self._hear, self._end, kind="input")
            try:
                devices.start_stream(stream)
                self.rate = round(stream.samplerate)
                self._watch()
            finally:
                devices.close_stream(stream, play_out=False)
        except devices.DeviceError as error:
            self.error = self.error or str(error)

    def _watch(self) -> None:
        while not self.stopped.wait(_WATCH_SECONDS):
            self._idle_polls += 1
            if self._device_ended or self._idle_polls * _WATCH_SECONDS > STALL_SECONDS:
                # Told before the device is closed, which may hang now.
                self.error = (
                    "The microphone stopped, as if it was unplugged. "
                    "Plug it in again, or choose another."
                )
                return

    def _hear(self, block: Array, frames: int, times: Any, status: Any) -> None:
        self._idle_polls = 0
        self.blocks.append((block.copy(), bool(status.input_overflow)))

    def _end(self) -> None:
        self._device_ended = True


class Microphone(QObject):
    """`open` leads to `ready` or to `failed`, which may also come later. `heard` gives each block.

    names: the devices that the last `open` found.
    """

    ready = Signal()
    failed = Signal(str)
    heard = Signal(object)  # (samples, channels)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.names: list[str] = []
        self.listening = False
        self.rate = _RATE
        self._run: _Run | None = None
        self._kept: list[tuple[Array, bool]] | None = None
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)

    @property
    def keeping(self) -> bool:
        return self._kept is not None

    @property
    def kept_seconds(self) -> float:
        return sum(len(block) for block, _ in self._kept or ()) / self.rate

    def open(self, device: str | None = None) -> None:
        self.close()
        self._run = _Run(device, self._run)
        self._run.start()
        self._timer.start()

    def close(self, *, wait: bool = False) -> None:
        self._timer.stop()
        self.listening = False
        if self._run:
            self._run.stopped.set()
            self._run.join(_PATIENCE_SECONDS if wait else 0)

    def keep(self) -> None:
        self._collect()
        self._kept = []

    def take(self) -> Heard:
        """All since `keep`, even if the device has failed meanwhile."""
        self._collect()
        kept, self._kept = self._kept, None
        if not kept:
            return Heard(np.zeros(0, np.float32), self.rate, False)
        blocks, gaps = zip(*kept, strict=True)
        return Heard(to_mono(np.concatenate(blocks)), self.rate, any(gaps[1:]))

    def _collect(self) -> list[Array]:
        queue = self._run.blocks if self._run else deque()
        new = [queue.popleft() for _ in range(len(queue))]
        if self._kept is not None:
            self._kept += new
        return [block for block, _ in new]

    def _poll(self) -> None:
        if (run := self._run) is None:
            return
        if run.error:
            self.names = run.names
            self.close()
            self.failed.emit(run.error)
        elif run.rate and not self.listening:
            self.names, self.rate, self.listening = run.names, run.rate, True
            self.ready.emit()
        elif self.listening and (blocks := self._collect()):
            self.heard.emit(np.concatenate(blocks))
