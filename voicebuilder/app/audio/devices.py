"""Finding and opening sound devices. PortAudio is loaded when one is first needed."""

import contextlib
import threading
from collections.abc import Callable
from typing import Any

from voicebuilder_core.errors import VoicebuilderError

# The callback needs the interpreter's lock, so the device must hold enough sound to outlast a
# slow repaint or a full garbage collection.
LATENCY_SECONDS = 0.2

_COMMON_RATES = (48000, 44100)
_lock = threading.Lock()  # PortAudio's set-up calls are not safe from two threads at once
_open_streams: set[Any] = set()


class DeviceError(VoicebuilderError):
    """Sound cannot be played."""


def output_names(*, rescan: bool = False) -> list[str]:
    """`rescan` finds what was plugged in or out since, unless something is playing."""
    with _lock:
        return list(_outputs(_portaudio(rescan=rescan)))


def open_stream(
    name: str | None, rate: int, callback: Callable[..., None], on_end: Callable[[], None]
) -> Any:
    """A stream, not yet started, as near to mono at `rate` as the device allows.

    `name` is a device's name or a part of it; None is the system's default.
    """
    with _lock:
        try:
            stream = _open(_portaudio(), name, rate, callback, on_end)
        except DeviceError:  # PortAudio's list is as old as the last scan
            stream = _open(_portaudio(rescan=True), name, rate, callback, on_end)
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
            f"Sound cannot be played, as PortAudio does not load ({error}). "
            "On Debian or Ubuntu, install the package libportaudio2."
        ) from error
    return sounddevice


def _outputs(sounddevice: Any) -> dict[str, dict[str, Any]]:
    """By name. Of a device that several host APIs offer, the first."""
    outputs: dict[str, dict[str, Any]] = {}
    with contextlib.suppress(sounddevice.PortAudioError):
        for device in sounddevice.query_devices():
            if device["max_output_channels"] > 0:
                outputs.setdefault(device["name"], device)
    if not outputs:
        raise DeviceError("No sound device was found. Plug in speakers or headphones.")
    return outputs


def _find(sounddevice: Any, name: str | None) -> dict[str, Any]:
    outputs = _outputs(sounddevice)
    if name is None:
        try:
            return dict(sounddevice.query_devices(kind="output"))
        except sounddevice.PortAudioError:
            return next(iter(outputs.values()))
    found = [name] if name in outputs else [n for n in outputs if name.casefold() in n.casefold()]
    if len(found) != 1:
        problem = "Several sound devices match" if found else "There is no sound device"
        choices = ", ".join(f'"{each}"' for each in found or outputs)
        raise DeviceError(f'{problem} "{name}". Choose one of: {choices}.')
    return outputs[found[0]]


def _open(
    sounddevice: Any,
    name: str | None,
    rate: int,
    callback: Callable[..., None],
    on_end: Callable[[], None],
) -> Any:
    device, refusal = _find(sounddevice, name), None
    for device_rate in dict.fromkeys((rate, round(device["default_samplerate"]), *_COMMON_RATES)):
        for channels in dict.fromkeys((1, 2, device["max_output_channels"])):
            try:
                return sounddevice.OutputStream(
                    device=device["index"],
                    samplerate=device_rate,
                    channels=channels,
                    dtype="float32",
                    latency=LATENCY_SECONDS,
                    callback=callback,
                    finished_callback=on_end,
                )
            except sounddevice.PortAudioError as error:
                refusal = refusal or error
    raise DeviceError(
        f'The sound device "{device["name"]}" does not open ({refusal}). '
        "Close the program that is using it, or choose another device."
    )
