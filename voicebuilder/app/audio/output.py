"""One run of sound: samples go into a ring buffer, and the device's callback copies them out."""

import math
import threading
import time
from collections.abc import Iterable
from typing import Any

import numpy as np
import soxr

from voicebuilder.app.audio import devices
from voicebuilder.app.audio.ring import RingBuffer
from voicebuilder_core.facade.basics import Array, Samples

AHEAD_SECONDS = 0.4  # the ring's length: what a late producer may lose, and what a slider waits
STALL_SECONDS = 3.0  # a device that asks for nothing this long is gone

_POLL_SECONDS = 0.02


class SoundOutput:
    """One thread calls `play`. Any other may watch, set `paused`, or call `stop`.

    starved: the times that the ring ran empty. late: those that PortAudio's own buffer did.
    """

    def __init__(
        self, rate: int, *, device: str | None = None, ahead_seconds: float = AHEAD_SECONDS
    ) -> None:
        self.paused = False
        self.starved = 0
        self.late = 0
        self._rate = self._device_rate = rate
        self._device, self._ahead_seconds = device, ahead_seconds
        self._ring = RingBuffer(1)
        self._stopped = threading.Event()
        self._stream: Any = None
        self._starter = threading.Timer(ahead_seconds, self._start)
        self._unstarted = threading.Lock()  # taken for good by whoever starts the device
        self._failure: devices.DeviceError | None = None
        self._all_written = self._dry = self._device_ended = False
        self._calls = self._calls_seen = self._idle_polls = 0
        self._latency = self._position = 0.0
        self._anchor = (0, math.inf)  # a sample's number, and when it is heard

    @property
    def underruns(self) -> int:
        return self.starved + self.late

    @property
    def position_seconds(self) -> float:
        """How much has been heard. It never goes back."""
        sample, heard_at = self._anchor
        estimate = sample / self._device_rate + time.monotonic() - heard_at
        self._position = max(self._position, min(estimate, self._ring.read / self._device_rate))
        return self._position

    def stop(self) -> None:
        self._stopped.set()

    def play(self, pieces: Iterable[Samples]) -> None:
        """Return when all is heard, or on `stop`. Raises DeviceError."""
        stream = devices.open_stream(self._device, self._rate, self._callback, self._on_end)
        self._stream, heard = stream, False
        try:
            self._device_rate, self._latency = round(stream.samplerate), stream.latency
            self._ring = RingBuffer(round(self._ahead_seconds * self._device_rate))
            for piece in self._at_device_rate(pieces):
                if not self._write(piece):
                    return
            heard = self._drain()
        finally:
            self._stopped.set()
            self._starter.cancel()
            if self._starter.is_alive():
                self._starter.join()
            devices.close_stream(stream, play_out=heard)

    def _at_device_rate(self, pieces: Iterable[Samples]) -> Iterable[Samples]:
        if self._device_rate == self._rate:
            return pieces
        return self._resampled(pieces)

    def _resampled(self, pieces: Iterable[Samples]) -> Iterable[Samples]:
        resampler = soxr.ResampleStream(self._rate, self._device_rate, 1)
        for piece in pieces:
            yield resampler.resample_chunk(np.ascontiguousarray(piece, np.float32))
        yield resampler.resample_chunk(np.zeros(0, np.float32), last=True)

    def _write(self, samples: Samples) -> bool:
        while len(samples := samples[self._ring.write(samples) :]):
            if not self._wait():
                return False
        if self._ring.written and self._starter.ident is None:
            self._starter.start()
        return not self._stopped.is_set()

    def _drain(self) -> bool:
        self._all_written = True
        while self.position_seconds < self._ring.written / self._device_rate:
            if not self._wait():
                return False
        return True

    def _start(self) -> None:
        """A device first takes a whole buffer, so the ring is filled before, unless that drags."""
        if self._unstarted.acquire(blocking=False):
            try:
                devices.start_stream(self._stream)
            except devices.DeviceError as error:
                self._failure = error

    def _wait(self) -> bool:
        """Polls are counted, not timed, so that a computer's sleep is not taken for a stall."""
        self._start()
        if self._stopped.wait(_POLL_SECONDS):
            return False
        if self._failure:
            raise self._failure
        self._idle_polls = self._idle_polls + 1 if self._calls == self._calls_seen else 0
        self._calls_seen = self._calls
        if self._device_ended or self._idle_polls * _POLL_SECONDS > STALL_SECONDS:
            raise devices.DeviceError(
                "The sound device stopped, as if it was unplugged. "
                "Plug it in again, or choose another device."
            )
        return True

    def _on_end(self) -> None:
        self._device_ended = True

    def _callback(self, out: Array, frames: int, times: Any, status: Any) -> None:
        self._calls += 1
        now, count = time.monotonic(), 0
        if not self.paused and not self._stopped.is_set():
            first, all_written = self._ring.read, self._all_written
            count = self._ring.read_into(out)
            if count:
                delay = times.outputBufferDacTime - times.currentTime  # some hosts give no times
                delay = delay if times.outputBufferDacTime and 0 <= delay < 2 else self._latency
                self._anchor = (first, now + delay)
            dry = count < frames and not all_written
            self.starved += dry and not self._dry
            self._dry = dry
            self.late += bool(first and status.output_underflow)
        out[count:] = 0
