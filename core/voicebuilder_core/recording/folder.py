"""A folder that the booth records into: its plan, and the takes that it holds."""

import contextlib
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from voicebuilder_core.corpus.checks.inspection import inspect_recording
from voicebuilder_core.corpus.contents import Problem, Utterance
from voicebuilder_core.errors import FileFormatError, ProjectError, TextError
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.storage.json_files import read_json, write_json
from voicebuilder_core.storage.records import SPARSE
from voicebuilder_core.storage.text_files import read_text_file

TAKES = "takes"
SPARE = ".spare"  # hidden, so that no importer reads it

_PLAN_FILE, _KIND, _VERSION = "recording.json", "recording plan", 1
_TAKE_FILES = "[!.]*.wav"
_MEASURES_FILE, _MEASURES_KIND, _MEASURES_VERSION = ".measures.json", "list of measures", 1

_Inspected = tuple[Utterance | None, tuple[Problem, ...]]


@dataclass(frozen=True)
class RecordingPlan:
    """name: the voice's, if it is not the folder's. phrases: those to be played as recorded."""

    language: str
    prompts: tuple[str, ...]
    skipped: tuple[str, ...] = ()
    name: str = field(default="", metadata=SPARSE)
    phrases: tuple[str, ...] = field(default=(), metadata=SPARSE)


@dataclass(frozen=True)
class _Measures:
    """So that an hour of takes need not be decoded each time. The keys tell the files' versions."""

    usable: Mapping[str, _Inspected]


def is_recording_folder(folder: Path) -> bool:
    return os.path.isfile(folder / _PLAN_FILE) and os.path.isdir(folder / TAKES)  # noqa: PTH112, PTH113


def has_takes(folder: Path) -> bool:
    return is_recording_folder(folder) and any((folder / TAKES).glob(_TAKE_FILES))


def read_plan(folder: Path) -> RecordingPlan:
    return read_json(folder / _PLAN_FILE, RecordingPlan, kind=_KIND, version=_VERSION)


def write_plan(folder: Path, plan: RecordingPlan) -> None:
    """Start a recording folder, or give one other prompts. Its takes stay."""
    with writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        if not is_recording_folder(folder) and any(
            path.name != TAKES or any(path.iterdir()) for path in folder.glob("[!.]*")
        ):
            raise ProjectError(
                f"{folder}: holds other files, which Voicebuilder never changes. "
                "Record into a new or empty folder."
            )
        (folder / TAKES).mkdir(exist_ok=True)
    write_json(folder / _PLAN_FILE, plan, kind=_KIND, version=_VERSION)


def inspect_takes(
    folder: Path, *, id_prefix: str = "", task: Task = SILENT
) -> tuple[list[Utterance], list[Problem]]:
    """The usable takes, the oldest first, and the problems of them all."""
    known, usable = _remembered(folder), {}
    utterances: list[Utterance] = []
    problems: list[Problem] = []
    paths = sorted((folder / TAKES).glob(_TAKE_FILES))
    for number, path in enumerate(paths):
        task.report(number / len(paths))
        try:
            text, status = " ".join(read_text_file(text_file(path)).split()), path.stat()
        except (TextError, OSError):
            message = f"{path}: it or its text cannot be read. Record its sentence again."
            problems.append(Problem(id_prefix + path.stem, "error", message))
            continue
        key = f"{path.name} {status.st_size} {status.st_mtime_ns}"
        utterance, found = known.get(key) or _inspect(path)
        id = id_prefix + path.stem
        problems += [replace(one, id=id, message=id_prefix + one.message) for one in found]
        if utterance:
            usable[key] = (utterance, found)
            utterances.append(replace(utterance, id=id, text=text, path=path))
    if usable.keys() != known.keys():
        with contextlib.suppress(ProjectError):  # nothing depends on it
            path = folder / _MEASURES_FILE
            write_json(path, _Measures(usable), kind=_MEASURES_KIND, version=_MEASURES_VERSION)
    return utterances, problems


def text_file(recording: Path) -> Path:
    return recording.with_suffix(".txt")


@contextlib.contextmanager
def writing(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise ProjectError(
            f"{folder}: cannot hold recordings ({error.strerror or error}). "
            "Choose a folder that you may write to and that has free space."
        ) from error


def _inspect(path: Path) -> _Inspected:
    utterance, problems = inspect_recording("", "", path, name=path.name)
    return utterance and replace(utterance, path=Path(path.name)), tuple(problems)


def _remembered(folder: Path) -> Mapping[str, _Inspected]:
    try:
        path = folder / _MEASURES_FILE
        return read_json(path, _Measures, kind=_MEASURES_KIND, version=_MEASURES_VERSION).usable
    except FileFormatError:
        return {}
