"""Lists that Voicebuilder wrote, which may lie far from their recordings.

Their ids are plain names, as in any list. A small file beside the list says where those are.
"""

import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeVar

from voicebuilder_core.corpus.readers.files import File, Folder
from voicebuilder_core.corpus.readers.lists import read_list
from voicebuilder_core.corpus.readers.transcripts import Lookup, Transcript
from voicebuilder_core.errors import CorpusError, FileFormatError
from voicebuilder_core.execution.progress import Task
from voicebuilder_core.storage.json_files import read_json, write_json

NOTES_SUFFIX = ".voicebuilder"

_KIND, _VERSION = "list's notes", 1


@dataclass(frozen=True)
class ListNotes:
    """folder, folder_from_list: where the recordings are, in full and from the list's folder.

    adds_to: the folder or list that has the text of the other recordings, from `folder`; empty if
    this list stands alone. language: the tag of the speech, if it is known.
    """

    folder: str = ""
    folder_from_list: str = ""
    adds_to: str = ""
    language: str = ""


_Notes = TypeVar("_Notes", bound=ListNotes)


def notes_path(path: Path) -> Path:
    """Of the list at `path`, or of the one that it links to."""
    return Path(os.path.realpath(path) + NOTES_SUFFIX)


def has_notes(path: Path) -> bool:
    """Whether there is a list at `path`, with its notes. Those of a deleted list are stale."""
    return all(map(os.path.isfile, (path, notes_path(path))))


def read_notes(path: Path, record: type[_Notes]) -> _Notes:
    """Of the list at `path`. They are empty if it has none."""
    if not has_notes(path):
        return record()
    way_out = "delete it and transcribe again, which keeps the list's texts"
    try:
        return read_json(notes_path(path), record, kind=_KIND, version=_VERSION, way_out=way_out)
    except FileFormatError as error:
        raise CorpusError(str(error)) from error


def write_notes(path: Path, notes: ListNotes) -> None:
    write_json(notes_path(path), notes, kind=_KIND, version=_VERSION)


def open_written(
    path: Path, open_own: Callable[[Path], tuple[Folder, Transcript]], task: Task
) -> tuple[Folder, Transcript]:
    """The recordings and the text of a list that has notes. `open_own` reads the user's corpus."""
    notes = read_notes(path, ListNotes)
    root = recordings_folder(path, notes)
    if root and notes.adds_to:
        folder, own = open_own(root / notes.adds_to)
        return folder, _added(own, read_list(File(path, path.name), Lookup(folder)), folder)
    folder = Folder(root or path.parent, task)
    transcript = read_list(File(path, path.name), Lookup(folder))
    if not any(folder.namesakes(entry.id) for entry in transcript.entries):
        raise CorpusError(
            f"{path}: its recordings are no longer in {notes.folder}. Put the list into their "
            "folder, or give `voicebuilder transcribe` their new place, which keeps its texts."
        )
    return folder, transcript


def recordings_folder(path: Path, notes: ListNotes) -> Path | None:
    """None if it is gone. List and recordings may have moved together, or the list alone."""
    places = (notes_path(path).parent / notes.folder_from_list, Path(notes.folder))
    found = (Path(os.path.normpath(place)) for place in places)
    return next(filter(os.path.isdir, found), None)


def _added(own: Transcript, written: Transcript, folder: Folder) -> Transcript:
    """The written list only fills gaps, so a text that the user adds later takes its place."""
    told = [entry for entry in own.entries if entry.text or entry.annotation]
    covered = {file for entry in told for file in folder.find(entry.id, entry.home)}
    more = [entry for entry in written.entries if covered.isdisjoint(folder.find(entry.id))]
    filled = {file for entry in more for file in folder.find(entry.id)}
    kept = [entry for entry in own.entries if filled.isdisjoint(folder.find(entry.id, entry.home))]
    # A list whose speaker column has one name in it is about one speaker throughout.
    speakers = {entry.speaker for entry in told}
    if len(speakers) == 1:
        more = [replace(entry, speaker=next(iter(speakers))) for entry in more]
    return replace(own, entries=(*kept, *more))
