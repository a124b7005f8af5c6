"""Finding the transcripts in a folder, whatever its layout."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from voicebuilder_core.corpus.contents import Problem
from voicebuilder_core.corpus.readers.annotations import BadLabels
from voicebuilder_core.corpus.readers.asterisk import asterisk_entries, is_asterisk
from voicebuilder_core.corpus.readers.columns import table_entries
from voicebuilder_core.corpus.readers.delimited import MOST_ROWS, parse_table
from voicebuilder_core.corpus.readers.entries import TranscriptEntry
from voicebuilder_core.corpus.readers.festvox import festvox_entries, is_festvox
from voicebuilder_core.corpus.readers.files import File, Folder
from voicebuilder_core.corpus.readers.lab_files import parse_timed_text
from voicebuilder_core.corpus.readers.workbooks import read_workbook
from voicebuilder_core.errors import CorpusError, TextError
from voicebuilder_core.execution.progress import Task
from voicebuilder_core.storage.text_files import DecodedText, decode_file

LOOKED_FOR = (
    "Looked for etc/txt.done.data, for metadata.csv or another list of id|text lines "
    "(.csv, .tsv, .txt, .xlsx), and for a .txt, .lab or .TextGrid file named after each recording."
)
BESIDE_LAYOUTS = ("text files", "marytts")

_TRANSCRIBE = (
    "To have the text written down, run `voicebuilder transcribe FOLDER -o LIST`, or open the "
    "folder in the app."
)
_LIST_SUFFIXES = (".csv", ".tsv", ".psv", ".txt", ".data", ".list", ".xlsx")
_STANDARD_NAME = re.compile(r"txt\.done\.data|metadata\.\w+", re.IGNORECASE)
_LIKELY_NAME = re.compile(r"transcri|meta|prompt|text|train|valid|list|index|sounds", re.IGNORECASE)
_MOST_LISTS = 200


@dataclass(frozen=True)
class Transcript:
    """source: the file or files, for messages."""

    layout: str
    source: str
    entries: tuple[TranscriptEntry, ...]
    problems: tuple[Problem, ...] = ()


class NoTranscript(CorpusError):
    """The folder has no list and no text files."""


def find_transcript(folder: Folder, task: Task) -> Transcript:
    """The lists that name the folder's recordings, or else the text files beside them."""
    beside = [file for file in folder.files if _is_beside(file, folder)]
    candidates = sorted(
        (file for file in set(folder.files) - set(beside) if file.suffix in _LIST_SUFFIXES),
        key=_precedence,
    )
    lists, failures = [], []
    for file in candidates[:_MOST_LISTS]:
        task.check()
        try:
            transcript = read_list(file, folder)
        except CorpusError as error:
            failures.append((file, str(error)))
            continue
        named = _named(transcript, folder)
        if named or (_STANDARD_NAME.fullmatch(file.path.name) and transcript.entries):
            lists.append((file, transcript, named))
    covered = {recording for _, _, named in lists for recording in named}
    standard = any(_STANDARD_NAME.fullmatch(file.path.name) and named for file, _, named in lists)
    if beside and not standard and len(beside) >= len(covered):
        found = _read_beside(beside, folder, task)
        unused = [_unused(file, found.source) for file, _, _ in lists]
    elif lists:
        found, unused = _merged(lists)
    else:
        held = f"{len(folder.recordings)} recordings but no text for them"
        raise NoTranscript(
            " ".join(
                [
                    f"{folder.root}: found {held if folder.recordings else 'no corpus'}.",
                    LOOKED_FOR,
                    *(message for _, message in failures[:3]),
                    *([_TRANSCRIBE] if folder.recordings else []),
                ]
            )
        )
    unused += [Problem("", "warning", m) for f, m in failures if _LIKELY_NAME.search(f.stem)]
    return replace(found, problems=(*found.problems, *unused))


def read_list(file: File, folder: Folder) -> Transcript:
    """One file that lists recordings and their text. Its content tells its format."""

    def is_id(cell: str) -> bool:
        return len(cell) < 400 and bool(folder.namesakes(cell))

    if file.suffix == ".xlsx":
        sheets = [table_entries(t, name=file.name, is_id=is_id) for t in read_workbook(file.path)]
        used = [sheet for sheet in sheets if any(is_id(entry.id) for entry in sheet)] or sheets[:1]
        return Transcript("ljspeech", file.name, tuple(entry for s in used for entry in s))
    decoded = decode(file)
    if decoded.text.count("\n") > MOST_ROWS:
        raise CorpusError(f"{file.name}: has more than {MOST_ROWS:,} lines. Keep one speaker's.")
    if is_festvox(decoded.text):
        layout, entries = "festvox", festvox_entries(decoded.text, name=file.name)
    elif is_asterisk(decoded.text, is_id=is_id):
        layout, entries = "asterisk", asterisk_entries(decoded.text, name=file.name)
    else:
        table = parse_table(decoded.text, is_id=is_id)
        layout, entries = "ljspeech", table_entries(table, name=file.name, is_id=is_id)
    return Transcript(layout, file.name, tuple(entries), encoding_warning(file.name, decoded))


def decode(file: File) -> DecodedText:
    if not file.path.is_file():
        raise CorpusError(f"{file.name}: is missing, or is no ordinary file. Replace it.")
    try:
        return decode_file(file.path)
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


def _precedence(file: File) -> tuple[bool, int, bool, int, str]:
    name = file.path.name
    return (
        not _STANDARD_NAME.fullmatch(name),
        len(file.folders),
        not _LIKELY_NAME.search(name),
        _LIST_SUFFIXES.index(file.suffix),
        file.name,
    )


def _named(transcript: Transcript, folder: Folder) -> set[File]:
    entries = (entry for entry in transcript.entries if entry.text)
    return {file for entry in entries for file in folder.find(entry.id)}


def _merged(lists: list[tuple[File, Transcript, set[File]]]) -> tuple[Transcript, list[Problem]]:
    """Lists of different recordings (training and validation, or chapters) add up."""
    lists = sorted(
        lists,
        key=lambda each: (not each[2], _precedence(each[0])[0], -len(each[2])),
    )
    covered: set[File] = set()
    used: list[tuple[File, Transcript]] = []
    unused = []
    for file, transcript, named in lists:
        # Beside a standard list, a stray one more likely holds rejects than more of the corpus.
        stray = bool(used) and _precedence(used[0][0])[0] < _precedence(file)[0]
        if used and (not named or named & covered or stray):
            unused.append(_unused(file, used[0][0].name))
        else:
            covered |= named
            used.append((file, transcript))
    parts = [transcript for _, transcript in sorted(used, key=lambda each: each[0].name)]
    merged = Transcript(
        parts[0].layout,
        parts[0].source if len(parts) == 1 else f"{parts[0].source} or the other lists",
        tuple(entry for part in parts for entry in part.entries),
        tuple(problem for part in parts for problem in part.problems),
    )
    return merged, unused


def _unused(file: File, source: str) -> Problem:
    message = (
        f"{file.name}: was not used, as the text comes from {source}. "
        "To use it instead, open that file in place of the folder."
    )
    return Problem("", "warning", message)


def _is_beside(file: File, folder: Folder) -> bool:
    return file.suffix == ".txt" and bool(folder.namesakes(file.stem))


def _read_beside(texts: list[File], folder: Folder, task: Task) -> Transcript:
    """One text file per recording: in its folder, or in a parallel tree such as txt/ and wav/."""
    entries = []
    guessed: list[Problem] = []
    homes = Counter(file.folders for file in texts)
    orphans = [
        file
        for file in folder.files
        if file.suffix == ".txt"
        and file.folders in homes
        and not folder.namesakes(file.stem)
        and not re.match(r"read_?me|licen[cs]e|copying|credits?|notes?$", file.stem, re.IGNORECASE)
    ]
    for file in sorted([*texts, *orphans], key=lambda file: file.name):
        task.check()
        id = file.stem
        if namesakes := folder.namesakes(id):
            nearest = max(namesakes, key=lambda recording: kinship(file, recording))
            if len(namesakes) > 1:
                id = "/".join([*nearest.folders, id])
        try:
            decoded = decode(file)
        except CorpusError as error:
            fault = str(error).removeprefix(file.name).lstrip(":, ")
            entries.append(TranscriptEntry(id, "", file.name, fault=fault))
            continue
        entries.append(_text_entry(id, decoded.text, file))
        guessed += encoding_warning(file.name, decoded)
    layout = "marytts" if set(homes) == {("text",)} else "text files"
    return Transcript(layout, "the .txt files", tuple(entries), one_warning(guessed))


def _text_entry(id: str, text: str, file: File) -> TranscriptEntry:
    try:
        if timed := parse_timed_text(text):
            annotation = replace(timed, source=file.name)
            return TranscriptEntry(id, annotation.transcript, file.name, annotation=annotation)
    except BadLabels as error:
        place = f"{file.name}, line {error.line}" if error.line else file.name
        return TranscriptEntry(id, "", place, fault=str(error))
    return TranscriptEntry(id, text, file.name)


def one_warning(alike: Sequence[Problem]) -> tuple[Problem, ...]:
    if len(alike) < 2:
        return tuple(alike)
    more = f"{alike[0].message} The same goes for {len(alike) - 1} more files."
    return (replace(alike[0], message=more),)


def kinship(text: File, recording: File) -> tuple[bool, int, bool]:
    shared = len(set(text.folders) & set(recording.folders))
    return text.folders == recording.folders, shared, text.stem == recording.stem
