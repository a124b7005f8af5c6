"""A private PulseAudio server whose only output can be recorded, for real playback without a card.

ALSA reads its configuration once, so `environment` is for a process that has not yet used it.
"""

import contextlib
import ctypes.util
import os
import shutil
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np

_PATIENCE_SECONDS = 30


def missing():
    """The packages that have to be installed first."""
    plugin = "libasound_module_pcm_pulse.so"
    found = {
        "pulseaudio": shutil.which("pulseaudio"),
        "pulseaudio-utils": shutil.which("parec"),
        "libasound2-plugins": any(Path("/usr").glob(f"lib*/*/alsa-lib/{plugin}")),
        "libportaudio2": ctypes.util.find_library("portaudio"),
    }
    return [name for name, there in found.items() if not there]


@dataclass(frozen=True)
class NullSink:
    environment: dict
    server: subprocess.Popen
    rate: int
    recording: Path

    def recorded(self):
        """All that has been played, once half a second more has come in."""
        size = self.recording.stat().st_size + 4 * self.rate // 2
        _wait_for(lambda: self.recording.stat().st_size >= size, "the recording to catch up")
        return np.fromfile(self.recording, "<f4", count=size // 4)


@contextlib.contextmanager
def null_sink(rate):
    # Not pytest's folder: the path of a socket holds about a hundred characters.
    with tempfile.TemporaryDirectory(prefix="sink") as name, contextlib.ExitStack() as stack:
        folder = Path(name)
        socket, recording = folder / "socket", folder / "recording"
        (folder / "alsa.conf").write_text("pcm.default { type pulse }\n")
        (folder / "client.conf").write_text("autospawn = no\nenable-shm = no\n")
        environment = {
            "ALSA_CONFIG_PATH": str(folder / "alsa.conf"),
            "PULSE_SERVER": f"unix:{socket}",
            "PULSE_SINK": "loop",
            "PULSE_COOKIE": str(folder / "cookie"),
            "PULSE_CLIENTCONFIG": str(folder / "client.conf"),
            "JACK_DEFAULT_SERVER": folder.name,
        }
        homes = ("HOME", "XDG_CONFIG_HOME", "XDG_RUNTIME_DIR", "PULSE_RUNTIME_PATH")
        private = {
            "PATH": os.environ["PATH"],
            "DBUS_SESSION_BUS_ADDRESS": f"unix:path={folder / 'no-bus'}",
            "DBUS_SYSTEM_BUS_ADDRESS": f"unix:path={folder / 'no-bus'}",
            **dict.fromkeys(homes, name),
            **environment,
        }
        sound = f"rate={rate} channels=1 format=float32le"
        server = _run(
            stack,
            [
                *("pulseaudio", "-n", "--daemonize=no", "--exit-idle-time=-1", "--disable-shm"),
                *("--realtime=no", "--high-priority=no", "--use-pid-file=no"),
                f"--load=module-null-sink sink_name=loop norewinds=1 {sound}",
                f"--load=module-native-protocol-unix socket={socket} auth-anonymous=1",
            ],
            private,
        )
        _wait_for(socket.exists, "PulseAudio to start")
        options = (f"--{option}" for option in f"{sound} latency-msec=100 raw".split())
        recorder = ["parec", "--device=loop.monitor", *options]
        _run(stack, recorder, private, stack.enter_context(recording.open("wb")))
        _wait_for(lambda: recording.stat().st_size, "the recording to start")
        yield NullSink(environment, server, rate, recording)


def largest_difference(recorded, expected):
    """In 16-bit steps, with the first sounds of both laid on each other. A gap makes it large."""
    threshold = 0.01
    if not (np.abs(recorded) > threshold).any():
        return np.inf
    guess = int(np.argmax(np.abs(recorded) > threshold) - np.argmax(np.abs(expected) > threshold))
    head = expected[:50_000]
    # Rounding to 16 bits may move the first sample over the threshold.
    starts = range(max(guess - 500, 0), min(guess + 500, len(recorded) - len(expected)) + 1)
    if not starts:
        return np.inf
    start = min(starts, key=lambda at: np.abs(recorded[at : at + len(head)] - head).max())
    return float(32767 * np.abs(recorded[start : start + len(expected)] - expected).max())


def _run(stack, command, environment, output=subprocess.DEVNULL):
    process = subprocess.Popen(command, env=environment, stdout=output, stderr=subprocess.DEVNULL)
    stack.callback(process.wait)
    stack.callback(process.kill)
    return process


def _wait_for(condition, what):
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited in vain for {what}")
        time.sleep(0.02)
