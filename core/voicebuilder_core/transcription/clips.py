"""Recordings as clips of about a sentence, each with an id that the corpus readers understand."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

import soxr

from voicebuilder_core.arrays import Samples
from voicebuilder_core.corpus.audio import (
    LongAudio,
    TooLong,
    UnusableAudio,
    open_long,
    read_channels,
    to_mono,
)
from voicebuilder_core.corpus.chapters.cutting import grouped, with_margins
from voicebuilder_core.corpus.chapters.stretches import find_stretches
from voicebuilder_core.corpus.readers.annotations import Interval
from voicebuilder_core.corpus.readers.files import File, Folder
from voicebuilder_core.corpus.readers.times import fragment_times
from voicebuilder_core.execution.progress import Task
from voicebuilder_core.transcription.recogniser import LONGEST_SECONDS

_ROOM_FOR_MARGINS_SECONDS = 1.0
_UNWRITABLE = re.compile(r"[\s\x00-\x1f\x7f-\x9f\ud800-\udfff\ufeff]+")


@dataclass(frozen=True)
class Clip:
    """times: of its start and end in seconds, if it is a stretch of the recording."""

    id: str
    file: File
    times: tuple[float, float] | None = None


def one_line(text: str) -> str:
    """Without the line breaks and control codes that a list cannot hold."""
    return _UNWRITABLE.sub(" ", text).strip()


def clip_named(id: str, folder: Folder) -> Clip | None:
    """None unless `id` means exactly one recording, or a stretch of one."""
    try:
        times = fragment_times(id)
    except ValueError:
        return None
    files = folder.find(id)
    return Clip(id, files[0], times) if len(files) == 1 else None


def distinct_recordings(folder: Folder) -> list[File]:
    """Without the copies in other formats, which a build passes over too."""
    return [file for file in folder.recordings if not _is_copy(file, folder)]


def clips_of(file: File, folder: Folder, task: Task) -> list[Clip]:
    """The whole recording, or its stretches between pauses if it is long. Raises UnusableAudio."""
    id = _id_for(file, folder)
    try:
        read_channels(file.path, longest_seconds=LONGEST_SECONDS)
    except TooLong:
        stretches = _between_pauses(open_long(file.path), task)
        if not stretches:
            cause = "no speech was found in it. Check the microphone, and record it again."
            raise UnusableAudio(file.path, cause) from None
        times = [(round(each.start, 2), round(each.end, 2)) for each in stretches]
        return [Clip(f"{id}#t={start:.2f},{end:.2f}", file, (start, end)) for start, end in times]
    return [Clip(id, file)]


def clip_audio(clip: Clip, *, rate: int | None = None) -> tuple[Samples, int]:
    """Mono samples and their rate: `rate`, or else the file's. Raises UnusableAudio."""
    path = clip.file.path
    if clip.times is None:
        channels, own_rate = read_channels(path)
    else:
        audio = open_long(path)
        first, stop = (round(min(time * audio.rate, audio.length)) for time in clip.times)
        if stop <= first:
            raise UnusableAudio(path, "it has no such stretch. Mend the times in the list.")
        channels, own_rate = audio.read(first, stop), audio.rate
    samples = to_mono(channels)
    if rate in (None, own_rate):
        return samples, own_rate
    return soxr.resample(samples, own_rate, rate), rate or own_rate


def _names(file: File) -> Iterable[str]:
    """Shortest first. Telling folders are always named, as a later one may reuse the file names."""
    yield file.stem if file.plain else "/".join([*file.folders, file.stem])
    yield file.name


def _is_copy(file: File, folder: Folder) -> bool:
    meant = folder.find(next(iter(_names(file))))
    return len(meant) == 1 and meant[0] != file and meant[0].stem == file.stem


def _id_for(file: File, folder: Folder) -> str:
    for id in map(one_line, _names(file)):
        if clip_named(id, folder) == Clip(id, file):
            return id
    raise UnusableAudio(file.path, "its name cannot stand in a list. Give it a plainer one.")


def _between_pauses(audio: LongAudio, task: Task) -> list[Interval]:
    sounds = [Interval(each.start, each.end, "") for each in find_stretches(audio, task)]
    pieces = []
    for piece in grouped(sounds):
        if piece.end - piece.start <= LONGEST_SECONDS - _ROOM_FOR_MARGINS_SECONDS:
            pieces.append(piece)
        else:  # it has no pause, but its sounds are short enough, and end in dips
            pieces += [sound for sound in sounds if piece.start <= sound.start < piece.end]
    return with_margins(pieces, 0, audio.length / audio.rate)
