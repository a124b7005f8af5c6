"""The list of `id|text` lines that is being written, with the doubtful ones first.

The files are the only state. Each change reads them, alters one thing and replaces them whole. So
a run may end at any moment, and the user may save corrections from an editor while it goes on.
"""

import contextlib
import functools
import os
import threading
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from voicebuilder_core.corpus.audio import AUDIO_SUFFIXES
from voicebuilder_core.corpus.readers.delimited import split_cells
from voicebuilder_core.corpus.readers.files import Folder
from voicebuilder_core.corpus.readers.written_lists import ListNotes, read_notes, write_notes
from voicebuilder_core.errors import ProjectError
from voicebuilder_core.storage.atomic import atomic_write
from voicebuilder_core.storage.text_files import composed, read_text_file
from voicebuilder_core.transcription.clips import Clip, clip_named, one_line
from voicebuilder_core.transcription.drafts import DOUBTFUL, Draft

_ANOTHER_NAME = "Choose another name for the list, such as transcript.csv."


@dataclass(frozen=True)
class Line:
    """draft: the recogniser's, until the user changes or confirms the text."""

    clip: Clip
    text: str = ""
    draft: Draft | None = None

    @property
    def doubt(self) -> float:
        """1 without a text, and 0 for the user's own."""
        return self.draft.doubt if self.draft else float(not self.text)

    @property
    def doubtful(self) -> bool:
        return bool(self.text) and self.doubt >= DOUBTFUL


@dataclass(frozen=True)
class _Notes(ListNotes):
    drafts: Mapping[str, Draft] = field(default_factory=dict)


@dataclass(frozen=True)
class _Row:
    """written: as it stands in the file. line: None for a title, a comment or an unknown id."""

    written: str
    line: Line | None


class TextList:
    """The list at `path`, of recordings in `folder`. Threads may share it.

    adds_to: the user's own corpus in `folder`, if the list only has the recordings that it lacks.
    """

    def __init__(self, path: Path, folder: Folder, *, adds_to: Path | None = None) -> None:
        self.path, self.folder = Path(os.path.realpath(path)), folder
        self._adds_to = os.path.relpath(adds_to, folder.root) if adds_to else ""
        self._clip_named = functools.cache(lambda id: clip_named(id, folder))
        self._lock = threading.Lock()
        if os.path.exists(self.path) and not self.path.is_file():  # noqa: PTH110
            raise ProjectError(f"{path}: is a folder or a device. {_ANOTHER_NAME}")
        if self.path.suffix.lower() in (*AUDIO_SUFFIXES, ".xlsx"):
            raise ProjectError(f"{path}: the list is a plain text file. {_ANOTHER_NAME}")
        rows, notes = self._read()
        listed = [row for row in rows if row.line and "|" in row.written]
        if rows and not listed and notes.folder != os.path.realpath(folder.root):
            raise ProjectError(
                f"{path}: has no id|text line of a recording in {folder.root}, so it is left as "
                f"it is. {_ANOTHER_NAME}"
            )

    def lines(self) -> list[Line]:
        with self._lock:
            return [row.line for row in self._read()[0] if row.line]

    @property
    def language(self) -> str:
        """Empty until it is known."""
        with self._lock:
            return read_notes(self.path, ListNotes).language

    def set_language(self, language: str) -> None:
        with self._lock:
            rows, notes = self._read()
            self._write(rows, replace(notes, language=language))

    def add(self, clips: Sequence[Clip]) -> None:
        """Lines without a text. Stretches take the place of an empty line for their recording."""
        cut = {clip.file for clip in clips if clip.times}
        with self._changing() as rows:
            rows[:] = [
                row
                for row in rows
                if not row.line or row.line.text or row.line.clip.file not in cut
            ]
            listed = {row.line.clip.file for row in rows if row.line}
            rows += [_row(Line(clip)) for clip in clips if clip.file not in listed]

    def offer(self, clip: Clip, draft: Draft) -> None:
        """It is taken only if the line is still empty."""
        draft = replace(draft, text=composed(one_line(draft.text)))
        with self._changing() as rows:
            for number, row in enumerate(rows):
                if row.line and row.line.clip == clip and not row.line.text:
                    rows[number] = _row(Line(clip, draft.text, draft))

    def correct(self, clip: Clip, text: str) -> Line:
        """The user's own text, which is in no doubt."""
        line = Line(clip, composed(one_line(text)))
        with self._changing() as rows:
            places = [n for n, row in enumerate(rows) if row.line and row.line.clip == clip]
            for number in places:
                rows[number] = _row(line)
            if not places:
                rows.append(_row(line))
        return line

    def forget_drafts(self) -> None:
        """Empty the lines that the user has neither changed nor confirmed."""
        with self._changing() as rows:
            for number, row in enumerate(rows):
                if row.line and row.line.draft:
                    rows[number] = _row(Line(row.line.clip))

    @contextlib.contextmanager
    def _changing(self) -> Iterator[list[_Row]]:
        with self._lock:
            rows, notes = self._read()
            yield rows
            self._write(rows, notes)

    def _read(self) -> tuple[list[_Row], _Notes]:
        notes = read_notes(self.path, _Notes)
        text = read_text_file(self.path) if os.path.exists(self.path) else ""  # noqa: PTH110
        written = filter(str.strip, text.split("\n"))
        return [_Row(each, self._line(each, notes.drafts)) for each in written], notes

    def _line(self, written: str, drafts: Mapping[str, Draft]) -> Line | None:
        id, *others = (cell.strip() for cell in split_cells(written, "|"))
        if (clip := self._clip_named(id)) is None:
            return None
        text = next(filter(None, reversed(others)), "")
        draft = drafts.get(id)
        return Line(clip, text, draft if draft and draft.text == text else None)

    def _write(self, rows: list[_Row], notes: _Notes) -> None:
        heading = next((number for number, row in enumerate(rows) if row.line), len(rows))
        ranked = sorted(rows[heading:], key=lambda row: -row.line.doubt if row.line else 0)
        root = os.path.realpath(self.folder.root)
        try:
            from_list = os.path.relpath(root, self.path.parent)
        except ValueError:  # on another drive
            from_list = root
        lines = (row.line for row in rows if row.line)
        drafts = {line.clip.id: line.draft for line in lines if line.draft}
        # The notes are replaced first: a text without its draft would pass for the user's own.
        with atomic_write(self.path) as file:
            file.write("".join(f"{row.written}\n" for row in rows[:heading] + ranked).encode())
            write_notes(self.path, _Notes(root, from_list, self._adds_to, notes.language, drafts))


def _row(line: Line) -> _Row:
    return _Row(f"{_cell(line.clip.id)}|{_cell(line.text)}", line)


def _cell(text: str) -> str:
    if "|" in text or text.startswith('"'):
        return '"' + text.replace('"', '""') + '"'
    return text
