"""Giving every recording that lacks a text its empty lines in a list."""

import os
from collections.abc import Collection
from pathlib import Path

from voicebuilder_core.corpus.audio import UnusableAudio
from voicebuilder_core.corpus.contents import Corpus, recording_id
from voicebuilder_core.corpus.readers.files import File, Folder
from voicebuilder_core.errors import CorpusError
from voicebuilder_core.execution.parallel import ordered_map
from voicebuilder_core.execution.progress import Progress, Step, Task
from voicebuilder_core.transcription.clips import Clip, clips_of, distinct_recordings
from voicebuilder_core.transcription.text_list import TextList

_LISTING = Step("listing", "Finding the sentences in the recordings", 1)
_NO_TEXT = "no text"  # the kind of a corpus's problem
_NAMED_PROBLEMS = 3


def lacking_text(corpus: Corpus) -> set[str]:
    """The ids of the recordings that its transcript says nothing about."""
    if corpus.speaker:  # they could be anyone's
        return set()
    return {recording_id(each.id) for each in corpus.problems if each.kind == _NO_TEXT}


def has_recordings(folder: Path) -> bool:
    return folder.is_dir() and bool(Folder(folder).recordings)


def list_recordings(
    folder: Path,
    path: Path,
    *,
    adds_to: Path | None = None,
    only: Collection[str] | None = None,
    jobs: int | None = None,
    progress: Progress,
) -> TextList:
    """The list at `path`, with lines added for the recordings in `folder` that it does not name.

    only: the ids of the recordings that `adds_to` lacks. Those that cannot be read are told to
    `progress`.
    """
    progress.plan([_LISTING])
    task = Task(progress, _LISTING.name)
    task.report(0)
    recordings = _open_folder(folder, task)
    texts = TextList(path, recordings, adds_to=adds_to)
    lines = texts.lines()
    settled = {line.clip.file for line in lines if line.text or line.clip.times}
    files = [
        file
        for file in distinct_recordings(recordings)
        if file not in settled and (only is None or recordings.id_of(file) in only)
    ]

    def cut(file: File) -> list[Clip] | str:
        try:
            return clips_of(file, recordings, task)
        except UnusableAudio as error:
            return f"{file.name}: {error.cause}"

    found = list(ordered_map(cut, files, jobs=jobs, task=task))
    clips = [clip for each in found if not isinstance(each, str) for clip in each]
    problems = [each for each in found if isinstance(each, str)]
    problems += [
        f"{name}: cannot be listed. Check that you may open it." for name in recordings.unreadable
    ]
    if not clips and not lines:
        causes = " ".join(problems[:_NAMED_PROBLEMS])
        raise CorpusError(f"{folder}: none of its recordings can be used. {causes}")
    for problem in problems:
        progress.message(f"Left out: {problem}")
    texts.add(clips)
    task.report(1)
    return texts


def _open_folder(folder: Path, task: Task) -> Folder:
    if not os.path.isdir(folder):  # noqa: PTH112 (false also where we may not look)
        cause = "is a file" if os.path.lexists(folder) else "there is no such folder"
        raise CorpusError(f"{folder}: {cause}. Choose the folder that holds the recordings.")
    recordings = Folder(folder.absolute(), task)
    if not recordings.recordings:
        raise CorpusError(
            f"{folder}: has no recordings, or may not be opened. Choose a folder of audio files, "
            "such as WAV, FLAC, MP3 or M4A."
        )
    return recordings
