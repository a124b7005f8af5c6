"""Playing to the end, for the command line."""

from collections.abc import Iterable

from voicebuilder.app.audio.devices import DeviceError
from voicebuilder.app.audio.output import SoundOutput
from voicebuilder_core.facade.basics import Samples


def play_to_end(pieces: Iterable[Samples], rate: int, *, device: str | None = None) -> None:
    """Play mono pieces as they come, and return when all is heard.

    They are taken in the calling thread, so Ctrl-C reaches one that waits for standard input.
    """
    try:
        SoundOutput(rate, device=device).play(pieces)
    except DeviceError as error:
        raise DeviceError(f"{error} Or save the speech with -o FILE.wav.") from error
