"""What a room will cost a voice, and how to avoid it, in plain words."""

from voicebuilder_core.acoustics.cleaning.echo import Echo
from voicebuilder_core.acoustics.cleaning.room import Room
from voicebuilder_core.corpus.contents import Problem

_LOUD_NOISE_DB = 16.0  # of speech above the background
_STRONG_ECHO_DB = -15.0

_MOSTLY_MENDED = "Cleaning removes most of it, and the voice will be nearly as good as without."
_PARTLY_MENDED = "Cleaning removes much of it, but the voice will still be audibly worse for it."


def room_findings(room: Room) -> list[Problem]:
    """A warning about the whole corpus for each fault that would be heard in the voice."""
    messages = {}
    if room.is_noisy:
        messages["room noise"] = _noise(room.above_noise_db)
    if room.hum:
        messages["hum"] = (
            f"There is mains hum at {room.hum.hz:.0f} Hz, {-room.hum.level_db:.0f} dB below the "
            "speech. Uncleaned, the voice would buzz. Cleaning removes it. To avoid it, run the "
            "laptop on its battery, and keep the microphone away from chargers, lamps and fridges."
        )
    if room.echo:
        messages["echo"] = _echo(room.echo)
    return [Problem("", "warning", message, kind) for kind, message in messages.items()]


def _noise(above_noise_db: float) -> str:
    outlook = _PARTLY_MENDED if above_noise_db < _LOUD_NOISE_DB else _MOSTLY_MENDED
    return (
        f"There is steady background noise, such as a fan's, {above_noise_db:.0f} dB below the "
        f"speech. Uncleaned, the voice would hiss and lose its soft consonants. {outlook} "
        "To avoid it, turn off fans and air conditioning, and speak closer to the microphone."
    )


def _echo(echo: Echo) -> str:
    outlook = _PARTLY_MENDED if echo.level_db > _STRONG_ECHO_DB else _MOSTLY_MENDED
    return (
        f"The room echoes: its reverberation time is about {echo.seconds:.1f} s. Uncleaned, the "
        f"voice would sound distant and blurred. {outlook} To avoid it, speak a hand's length from "
        "the microphone, in a room with a bed, curtains or clothes."
    )
