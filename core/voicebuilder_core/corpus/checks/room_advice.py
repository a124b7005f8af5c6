"""What a room will cost a voice, and how to avoid it, in plain words."""

from dataclasses import replace

from voicebuilder_core.acoustics.cleaning.echo import Echo
from voicebuilder_core.acoustics.cleaning.room import Room
from voicebuilder_core.corpus.checks.sound_quality import above_noise_db
from voicebuilder_core.corpus.cleaning import CleaningPlan, RoomSurvey
from voicebuilder_core.corpus.contents import Corpus, Problem

_LOUD_NOISE_DB = 16.0  # of speech above the background
_STRONG_ECHO_DB = -15.0
_NOISIER_DB = 6.0  # than the room usually is

_STEPS = {
    "room": "takes out noise and echo",
    "hum": "removes the hum",
    "tone": "evens out the tone",
}
_MOSTLY_MENDED = "Cleaning wins back most of that."
_PARTLY_MENDED = "Cleaning wins back only part of that."
_UNEVEN = (
    "Some recordings are brighter or duller than others, as if made on different days. Uncleaned, "
    "the voice's tone would waver. Cleaning evens them out. To avoid it, keep to one microphone, "
    "at one distance."
)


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


def survey_findings(survey: RoomSurvey) -> list[Problem]:
    uneven = [Problem("", "warning", _UNEVEN, "uneven tone")] if survey.is_uneven else []
    return room_findings(survey.room) + uneven


def with_findings(corpus: Corpus, survey: RoomSurvey) -> Corpus:
    """A noisy room is named once, in place of each recording that is no noisier than the room."""
    least_db = survey.room.above_noise_db - _NOISIER_DB
    typical = {one.id for one in corpus.utterances if (above_noise_db(one) or 0) > least_db}
    others = (one for one in corpus.problems if one.kind != "noisy" or one.id not in typical)
    return replace(corpus, problems=(*others, *survey_findings(survey)))


def describe_echo_and_hum(room: Room) -> str:
    echo = f"echoes for about {room.echo.seconds:.1f} s" if room.echo else "has little echo"
    hum = f"hum at {room.hum.hz:.0f} Hz" if room.hum else "no hum"
    return f"The room {echo}, and there is {hum}."


def describe_cleaning(plan: CleaningPlan) -> str:
    """What a build does about the room."""
    if taken := [_STEPS[step] for step in plan.steps]:
        listed = f"{', '.join(taken[:-1])} and {taken[-1]}" if taken[1:] else taken[0]
        return f"Cleaning {listed}. Your files are not changed."
    if plan.mode == "off":
        return "Cleaning is off, so the voice learns from the recordings as they are."
    return "The room is quiet and dry, so only a recording that is noisy by itself is cleaned."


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
