"""What every reader of transcripts is given, and what it gives back."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from voicebuilder_core.corpus.choices import Choices, Question, Reading
from voicebuilder_core.corpus.contents import Problem
from voicebuilder_core.corpus.readers.entries import TranscriptEntry
from voicebuilder_core.corpus.readers.files import File, Folder
from voicebuilder_core.errors import CorpusError, TextError
from voicebuilder_core.storage.text_files import DecodedText, decode_file

_LONGEST_ID = 400


@dataclass(frozen=True)
class Transcript:
    """source: the file or files, for messages."""

    layout: str
    source: str
    entries: tuple[TranscriptEntry, ...]
    problems: tuple[Problem, ...] = ()
    readings: tuple[Reading, ...] = ()
    questions: tuple[Question, ...] = ()


@dataclass(frozen=True)
class Hints:
    """What the user has said. letters: the voice spells by letter, so any signs may be its text."""

    choices: Choices = field(default_factory=Choices)
    language: str = ""
    letters: bool = False


@dataclass(frozen=True)
class Lookup:
    """The recordings as one list sees them. home: the folders in which the list lies."""

    folder: Folder
    hints: Hints = field(default_factory=Hints)
    home: tuple[str, ...] = ()

    def is_id(self, cell: str) -> bool:
        return len(cell) < _LONGEST_ID and bool(self.folder.namesakes(cell))

    def recording(self, id: str) -> File | None:
        files = self.folder.find(id, self.home) if len(id) < _LONGEST_ID else []
        return files[0] if len(files) == 1 else None

    def seconds(self, id: str) -> float | None:
        length = self.folder.length(file) if (file := self.recording(id)) else None
        return length.seconds if length else None


def recordings_of(entry: TranscriptEntry, folder: Folder) -> list[File]:
    """One, or several if the entry cannot tell them apart."""
    files = folder.find(entry.id, entry.home)
    own = [file for file in files if entry.speaker in file.folders]
    return own if len(own) == 1 else files


def decode(file: File, *, mark_damage: bool = False) -> DecodedText:
    if not file.path.is_file():
        raise CorpusError(f"{file.name}: is missing, or is no ordinary file. Replace it.")
    try:
        return decode_file(file.path, mark_damage=mark_damage)
    except TextError as error:
        raise CorpusError(file.name + str(error).removeprefix(str(file.path))) from error


def encoding_warning(name: str, decoded: DecodedText) -> tuple[Problem, ...]:
    if not decoded.guessed_encoding:
        return ()
    words = [word[:30] for word in re.split(r"[ \t\n|;,]", decoded.text) if not word.isascii()]
    message = (
        f"{name}: is not UTF-8, so it was read as {decoded.guessed_encoding}, which gives "
        f'"{" ".join(words[:3])}". If that is wrong, save the file as UTF-8.'
    )
    return (Problem("", "warning", message, "encoding"),)


def one_warning(alike: Sequence[Problem]) -> tuple[Problem, ...]:
    if len(alike) < 2:
        return tuple(alike)
    more = f"{alike[0].message} The same goes for {len(alike) - 1} more files."
    return (replace(alike[0], id="", message=more),)
