"""What the user names, be it a folder, a transcript or a ZIP, as a folder and its transcript."""

import os
from dataclasses import replace
from pathlib import Path

from voicebuilder_core.corpus.audio import AUDIO_SUFFIXES
from voicebuilder_core.corpus.contents import Problem
from voicebuilder_core.corpus.readers.archives import is_archive, unpack
from voicebuilder_core.corpus.readers.beside import beside_name, read_beside
from voicebuilder_core.corpus.readers.files import Folder, file_in
from voicebuilder_core.corpus.readers.kaldi import is_kaldi_table
from voicebuilder_core.corpus.readers.label_search import LABEL_SUFFIXES, label_files, with_labels
from voicebuilder_core.corpus.readers.layouts import (
    NoTranscript,
    find_transcript,
    says_why,
    why_not_read,
    why_useless,
)
from voicebuilder_core.corpus.readers.lists import read_list
from voicebuilder_core.corpus.readers.merging import Candidate
from voicebuilder_core.corpus.readers.transcripts import Hints, Lookup, Transcript, one_warning
from voicebuilder_core.corpus.readers.written_lists import (
    ListNotes,
    has_notes,
    open_written,
    read_notes,
    recordings_folder,
)
from voicebuilder_core.errors import CorpusError
from voicebuilder_core.execution.progress import Task


def corpus_place(source: Path) -> Path:
    """The folder that holds the corpus, or its ZIP."""
    source = Path(os.path.abspath(source.expanduser()))  # noqa: PTH100
    if has_notes(source) and (
        root := recordings_folder(source, notes := read_notes(source, ListNotes))
    ):
        return _own_place(Path(os.path.normpath(root / notes.adds_to)))
    return _own_place(source)


def _own_place(source: Path) -> Path:
    if source.is_dir() or source.suffix.lower() == ".zip":
        return source
    return source.parent.parent if source.parent.name.lower() == "etc" else source.parent


def open_source(
    given: str | os.PathLike[str], path: Path, hints: Hints, project: Path | None, task: Task
) -> tuple[Folder, Transcript]:
    """given: as the user wrote it. path: absolute. project: where a ZIP is unpacked."""
    if has_notes(path):
        return open_written(path, lambda own: _open(own, own, hints, project, task), task)
    return _open(given, path, hints, project, task)


def _open(
    given: str | os.PathLike[str], path: Path, hints: Hints, project: Path | None, task: Task
) -> tuple[Folder, Transcript]:
    try:
        if not os.fspath(given) or not path.exists():
            raise CorpusError(f"{given}: there is no such folder or file. Check the name.")
        if path.is_dir():
            folder = Folder(path, task)
            return folder, _find(Lookup(folder, hints), task)
        if is_archive(path):
            return _open_archive(path, hints, project, task)
        return _open_file(path, hints, task)
    except OSError as error:
        raise CorpusError(
            f"{error.filename or path}: cannot be read ({error.strerror or error}). "
            "Check the name, and that you may open it."
        ) from error


def _open_archive(
    path: Path, hints: Hints, project: Path | None, task: Task
) -> tuple[Folder, Transcript]:
    unpacked = unpack(path, project.absolute() if project else None, task)
    folder = Folder(unpacked.root, task, title=path)
    skipped = [Problem("", "warning", message) for message in unpacked.skipped]
    try:
        transcript = _find(Lookup(folder, hints), task)
    except NoTranscript as error:
        causes = [str(error), *(problem.message for problem in one_warning(skipped))]
        raise NoTranscript(" ".join(causes)) from error
    return folder, replace(transcript, problems=(*skipped, *transcript.problems))


def _open_file(path: Path, hints: Hints, task: Task) -> tuple[Folder, Transcript]:
    if path.suffix.lower() in AUDIO_SUFFIXES:
        raise CorpusError(f"{path}: is one recording. Choose the folder that holds them all.")
    if why := why_not_read(path.name):
        raise CorpusError(f"{path}: {why}")
    folder = Folder(_own_place(path), task)
    file, lookup = file_in(folder.root, path), Lookup(folder, hints)
    # One of many files, each about one recording or one side of them, stands for its folder.
    is_label = file.suffix in LABEL_SUFFIXES and folder.namesakes(file.stem)
    is_beside = beside_name(file, folder) is not None and file in read_beside(lookup, task)[1]
    if is_label or is_beside or is_kaldi_table(file):
        return folder, _find(lookup, task)
    candidate = Candidate(read_list(file, lookup), folder)
    has_text = any(entry.text for entry in candidate.transcript.entries)
    if not folder.recordings or not (has_text or says_why(candidate)):
        raise CorpusError(why_useless(candidate))
    return folder, with_labels(candidate.transcript, folder, task)


def _find(lookup: Lookup, task: Task) -> Transcript:
    folder = lookup.folder
    try:
        return with_labels(find_transcript(lookup, task), folder, task)
    except NoTranscript:
        if not any(folder.namesakes(file.stem) for file in label_files(folder)):
            raise
        return with_labels(None, folder, task)
