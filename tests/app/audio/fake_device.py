"""A stand-in for the sounddevice module, whose devices record what they are given."""

import sys
import threading
import time
from types import SimpleNamespace

import numpy as np
import pytest

from voicebuilder.app.audio.player import Player


class PortAudioError(Exception):
    pass


class FakeStream:
    """Asks for 10 ms at a time, `speed` times as fast as a real device."""

    latency, active = 0.0, False

    def __init__(self, module, device, samplerate, channels, callback, finished_callback):
        self.device, self.samplerate, self.channels = device, samplerate, channels
        self.closed = self.underflow = self.hung = False
        self._module, self._callback, self._finished = module, callback, finished_callback
        self._buffers = [np.zeros((0, channels), np.float32)]
        self._ended = threading.Event()
        self._thread = threading.Thread(target=self._run, daemon=True)

    @property
    def played(self):
        return np.concatenate(self._buffers)

    @property
    def sound(self):
        """The first channel, without the digital silence of pauses and gaps."""
        played = self.played[:, 0]
        return played[played != 0]

    def start(self):
        if self._module.refuses_to_start:
            raise PortAudioError("Unanticipated host error")
        self._thread.start()

    def stop(self, ignore_errors=True):
        self._ended.set()
        if self._thread.is_alive():
            self._thread.join()

    abort = unplug = stop

    def close(self, ignore_errors=True):
        self.closed = True

    def _run(self):
        frames, times = (
            self.samplerate // 100,
            SimpleNamespace(outputBufferDacTime=0, currentTime=0),
        )
        while not self._ended.wait(0.01 / self._module.speed):
            if not self.hung:
                out = np.full((frames, self.channels), np.nan, np.float32)
                underflow, self.underflow = self.underflow, False
                self._callback(out, frames, times, SimpleNamespace(output_underflow=underflow))
                self._buffers.append(out)
        self._finished()


class FakeInputStream(FakeStream):
    """Hands over what the test says into its last channel, and nothing in between."""

    def start(self):
        if self._module.refuses_to_start:
            raise PortAudioError("Unanticipated host error")
        self.active = True

    def hear(self, samples, *, overflow=False):
        for piece in np.array_split(samples, max(1, len(samples) * 20 // self.samplerate)):
            block = np.zeros((len(piece), self.channels), np.float32)
            block[:, -1] = piece
            self._callback(block, len(block), None, SimpleNamespace(input_overflow=overflow))
            block[:] = np.nan  # PortAudio uses its buffer again

    def unplug(self):
        self._finished()


class FakeSounddevice:
    PortAudioError = PortAudioError

    def __init__(self):
        self.plugged_in = ["Speakers", "USB headset", "USB <b>dock</b>"]
        self.microphones = ["Microphone", "USB <b>mic</b>"]
        self.rates = self.channels = None  # all are accepted
        self.refuses_to_start = False
        self.speed = 4
        self.streams = []
        self._initialize()

    def _initialize(self):
        self._known, self._known_microphones = list(self.plugged_in), list(self.microphones)

    def _terminate(self):
        assert all(stream.closed for stream in self.streams)

    def query_devices(self, kind=None):
        devices = [
            {
                "name": name,
                "index": index,
                "max_output_channels": 2 * (name in self._known),
                "max_input_channels": 2 * (name in self._known_microphones),
                "default_samplerate": 48000.0,
            }
            for index, name in enumerate(self._known + self._known_microphones)
        ]
        return next(each for each in devices if each[f"max_{kind}_channels"]) if kind else devices

    def OutputStream(self, **options):
        return self._open(FakeStream, **options)

    def InputStream(self, **options):
        return self._open(FakeInputStream, **options)

    def _open(self, kind, *, device, samplerate, channels, dtype, latency, **callbacks):
        name = (self._known + self._known_microphones)[device]
        if name not in self.plugged_in + self.microphones:
            raise PortAudioError("Device unavailable")
        if self.rates is not None and samplerate not in self.rates:
            raise PortAudioError("Invalid sample rate")
        if self.channels is not None and channels not in self.channels:
            raise PortAudioError("Invalid number of channels")
        self.streams.append(kind(self, name, samplerate, channels, **callbacks))
        return self.streams[-1]

    def unplug_all(self):
        self.plugged_in = self._known = self.microphones = self._known_microphones = []

    def wait_for_sound(self):
        deadline = time.monotonic() + 20
        while not (self.streams and len(self.streams[-1].sound)):
            assert time.monotonic() < deadline
            time.sleep(0.005)
        return self.streams[-1]


@pytest.fixture
def device(monkeypatch):
    module = FakeSounddevice()
    monkeypatch.setitem(sys.modules, "sounddevice", module)
    monkeypatch.setattr(Player, "device", None)
    yield module
    Player.silence_all()
