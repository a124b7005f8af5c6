"""What a corpus's room is like, what is to be done about it, and the recordings after that."""

import contextlib
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, TypeAlias, get_args

from voicebuilder_core.acoustics.cleaning.cleaner import NO_CLEANING, Cleaning, clean
from voicebuilder_core.acoustics.cleaning.room import Room, measure_room
from voicebuilder_core.acoustics.cleaning.tone import UsualTone, usual_tone
from voicebuilder_core.acoustics.loudness import active_level_db, block_powers
from voicebuilder_core.arrays import Samples
from voicebuilder_core.corpus.checks.sound_quality import above_noise_db
from voicebuilder_core.corpus.contents import Utterance, recording_id
from voicebuilder_core.corpus.levels import SPEECH_LEVEL_DB, levelled_audio
from voicebuilder_core.errors import CorpusError
from voicebuilder_core.execution.progress import SILENT, Task

CleanMode: TypeAlias = Literal["auto", "on", "off"]
CLEAN_MODES: tuple[CleanMode, ...] = get_args(CleanMode)

_SURVEYED_RECORDINGS = 40
_SURVEY_RATE, _SURVEY_SECONDS = 16000, 4  # of each recording
_TONE_SECONDS, _FEWEST_TONES = 1.5, 8  # a word alone has too few sounds to show a tone
# See `UsualTone`. Takes of one sitting stay below these, as recorded and once a room is taken out.
_UNEVEN_DB, _UNEVEN_IN_A_ROOM_DB = 1.8, 3.0
_NOISY_TAKE_DB = 25.0  # of speech above the background


@dataclass(frozen=True)
class RoomSurvey:
    """tone: None if there is too little speech to tell."""

    room: Room = field(default_factory=Room)
    tone: UsualTone | None = None

    @property
    def is_uneven(self) -> bool:
        least_db = _UNEVEN_IN_A_ROOM_DB if _needed_for(self.room).room else _UNEVEN_DB
        return self.tone is not None and self.tone.spread_db > least_db


def survey_sample(
    utterances: Sequence[Utterance], test_ids: Collection[str] = ()
) -> list[Utterance]:
    """Picked by their content, so that adding or removing a few recordings changes nothing."""
    tested = set(test_ids)
    own = (one for one in utterances if not tested & {one.id, recording_id(one.id)})
    return sorted(own, key=lambda utterance: utterance.digest)[:_SURVEYED_RECORDINGS]


def survey_room(sample: Sequence[Utterance], *, task: Task = SILENT) -> RoomSurvey:
    """It takes a second or two, so it is given a `survey_sample` and not a whole corpus."""
    clips = []
    for utterance in sorted(sample, key=lambda one: one.path):  # a chapter is decoded only once
        task.check()
        with contextlib.suppress(CorpusError):  # the analysis names it
            samples = levelled_audio(utterance, rate=_SURVEY_RATE)
            clips.append(samples[: _SURVEY_SECONDS * _SURVEY_RATE])
    room = measure_room(clips, _SURVEY_RATE)
    sentences = [clip for clip in clips if len(clip) >= _TONE_SECONDS * _SURVEY_RATE]
    if len(sentences) < _FEWEST_TONES:
        return RoomSurvey(room)
    cleaned = [clean(clip, _SURVEY_RATE, _needed_for(room)) for clip in sentences]
    return RoomSurvey(room, usual_tone(cleaned, _SURVEY_RATE))


def _needed_for(room: Room) -> Cleaning:
    return Cleaning(room.is_noisy or room.echo is not None, room.hum, echo=room.echo)


@dataclass(frozen=True)
class CleaningPlan:
    """With "auto", only what the survey found is cleaned, and any take that is noisy by itself."""

    mode: CleanMode = "off"
    survey: RoomSurvey = field(default_factory=RoomSurvey)

    @property
    def usual(self) -> Cleaning:
        survey, needed = self.survey, _needed_for(self.survey.room)
        if self.mode == "auto":
            return replace(needed, tone=survey.tone if survey.is_uneven else None)
        return replace(needed, room=True, tone=survey.tone) if self.mode == "on" else NO_CLEANING

    @property
    def steps(self) -> tuple[str, ...]:
        """The names of what is done to every recording: "room", "hum" and "tone"."""
        return tuple(step for step in ("room", "hum", "tone") if getattr(self.usual, step))

    def of(self, utterance: Utterance) -> Cleaning:
        own_db = above_noise_db(utterance)
        if self.mode == "auto" and own_db is not None and own_db < _NOISY_TAKE_DB:
            return replace(self.usual, room=True)
        return self.usual

    def audio(self, utterance: Utterance, rate: int) -> Samples:
        """The recording as a voice learns from it: cleaned, and at the level of a voice."""
        samples, cleaning = levelled_audio(utterance, rate=rate), self.of(utterance)
        if cleaning == NO_CLEANING:
            return samples
        samples = clean(samples, rate, cleaning)
        level_db = active_level_db(block_powers(samples, rate))
        return samples * 10 ** ((SPEECH_LEVEL_DB - level_db) / 20)
