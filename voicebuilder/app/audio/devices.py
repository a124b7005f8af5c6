"""Finding and opening sound devices. PortAudio is loaded when one is first needed."""

import contextlib
import threading
from collections.abc import Callable
from typing import Any, Literal

from voicebuilder_core import VoicebuilderError

# The callback needs the interpreter's lock, so the device must hold enough sound to outlast a
# slow repaint or a full garbage collection.
LATENCY_SECONDS = 0.2

_Kind = Literal["input", "output"]
_COMMON_RATES = (48000, 44100)
_NONE_FOUND = {
    "output": "No sound device was found. Plug in speakers or headphones.",
    "input": "No microphone was found. Plug one in, and allow programs to use it.",
}
_lock = threading.Lock()  # PortAudio's set-up calls are not safe from two threads at once
_open_streams: set[Any] = set()


class DeviceError(VoicebuilderError):
    """Sound cannot be played or recorded."""


def output_names(*, rescan: bool = False) -> list[str]:
    """`rescan` finds what was plugged in or out since, unless a device is open."""
    with _lock:
        return list(_devices(_portaudio(rescan=rescan), "output"))


def input_names(*, rescan: bool = False) -> list[str]:
    with _lock:
        return list(_devices(_portaudio(rescan=rescan), "input"))


def open_stream(
    name: str | None,
    rate: int,
    callback: Callable[..., None],
    on_end: Callable[[], None],
    *,
    kind: _Kind = "output",
) -> Any:
    """A stream, not yet started, at `rate` or else at one that the device allows.

    `name` is a device's name or a part of it; None is the system's default.
    """
    callbacks = {"callback": callback, "finished_callback": on_end}
    with _lock:
        try:
            stream = _open(_portaudio(), kind, name, rate, **callbacks)
        except DeviceError:  # PortAudio's list is as old as the last scan
            stream = _open(_portaudio(rescan=True), kind, name, rate, **callbacks)
        _open_streams.add(stream)
        return stream


def start_stream(stream: Any) -> None:
    with _lock:
        sounddevice = _portaudio()
        try:
            stream.start()
        except sounddevice.PortAudioError as error:
            raise DeviceError(
                f"The sound device does not start ({error}). Choose another device."
            ) from error


def close_stream(stream: Any, *, play_out: bool) -> None:
    with _lock:
        _open_streams.discard(stream)
        if play_out:
            stream.stop(ignore_errors=True)
        else:
            stream.abort(ignore_errors=True)
        stream.close(ignore_errors=True)


def _portaudio(*, rescan: bool = False) -> Any:
    try:
        import sounddevice

        if rescan and not _open_streams:
            # PortAudio looks for devices only as it starts, and has no public way to restart.
            with contextlib.suppress(sounddevice.PortAudioError):
                sounddevice._terminate()
            sounddevice._initialize()
    except Exception as error:  # its own error class cannot be named when the import fails
        raise DeviceError(
            f"Sound cannot be played or recorded, as PortAudio does not load ({error}). "
            "On Debian or Ubuntu, install the package libportaudio2."
        ) from error
    return sounddevice


def _devices(sounddevice: Any, kind: _Kind) -> dict[str, dict[str, Any]]:
    """By name. Of a device that several host APIs offer, the first."""
    devices: dict[str, dict[str, Any]] = {}
    with contextlib.suppress(sounddevice.PortAudioError):
        for device in sounddevice.query_devices():
            if device[f"max_{kind}_channels"] > 0:
                devices.setdefault(device["name"], device)
    if not devices:
        raise DeviceError(_NONE_FOUND[kind])
    return devices


def _find(sounddevice: Any, kind: _Kind, name: str | None) -> dict[str, Any]:
    devices = _devices(sounddevice, kind)
    if name is None:
        try:
            return dict(sounddevice.query_devices(kind=kind))
        except sounddevice.PortAudioError:
            return next(iter(devices.values()))
    found = [name] if name in devices else [n for n in devices if name.casefold() in n.casefold()]
    if len(found) != 1:
        problem = "Several sound devices match" if found else "There is no sound device"
        choices = ", ".join(f'"{each}"' for each in found or devices)
        raise DeviceError(f'{problem} "{name}". Choose one of: {choices}.')
    return devices[found[0]]


def _open(sounddevice: Any, kind: _Kind, name: str | None, rate: int, **options: Any) -> Any:
    device, refusal = _find(sounddevice, kind, name), None
    most = device[f"max_{kind}_channels"]
    # A microphone may be in either input of an interface, and mono would give only the first.
    layouts = (1, 2, most) if kind == "output" else (min(2, most), 1, most)
    stream = sounddevice.OutputStream if kind == "output" else sounddevice.InputStream
    for device_rate in dict.fromkeys((rate, round(device["default_samplerate"]), *_COMMON_RATES)):
        for channels in dict.fromkeys(layouts):
            try:
                return stream(
                    device=device["index"],
                    samplerate=device_rate,
                    channels=channels,
                    dtype="float32",
                    latency=LATENCY_SECONDS,
                    **options,
                )
            except sounddevice.PortAudioError as error:
                refusal = refusal or error
    raise DeviceError(
        f'The sound device "{device["name"]}" does not open ({refusal}). '
        "Close the program that is using it, or choose another device."
    )
