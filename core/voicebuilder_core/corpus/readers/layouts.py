"""Finding the transcripts in a folder, whatever its layout."""

import re
from dataclasses import replace

from voicebuilder_core.corpus.contents import Problem
from voicebuilder_core.corpus.readers.beside import beside_name, read_beside
from voicebuilder_core.corpus.readers.files import File
from voicebuilder_core.corpus.readers.kaldi import is_kaldi_table
from voicebuilder_core.corpus.readers.lists import EmptyList, read_list
from voicebuilder_core.corpus.readers.merging import STANDARD_NAME, Candidate, merged
from voicebuilder_core.corpus.readers.transcripts import Lookup, Transcript
from voicebuilder_core.errors import CorpusError
from voicebuilder_core.execution.progress import Task

LOOKED_FOR = (
    "Looked for etc/txt.done.data, for metadata.csv or another list of ids and text "
    "(.csv, .tsv, .txt, .xlsx, .json, Kaldi's or Sphinx's), and for a .txt, .srt, .vtt, .lab or "
    ".TextGrid file named after each recording."
)

_TRANSCRIBE = (
    "To have the text written down, run `voicebuilder transcribe FOLDER -o LIST`, or open the "
    "folder in the app."
)
_LIST_SUFFIXES = (
    *(".csv", ".tsv", ".psv", ".txt", ".data", ".list", ".xlsx", ".jsonl", ".ndjson", ".json"),
    *(".transcription", ".trans", ".trn", ".srt", ".vtt", ""),
)
_LIKELY_NAME = re.compile(
    r"transcri|meta|manifest|prompt|text|train|valid|list|index|sounds|\.(srt|vtt)$", re.IGNORECASE
)
_NOT_READ = {
    r".*\.zip": "is a ZIP archive. Open that file itself, in place of its folder.",
    r".*\.(tar(\.\w+)?|tgz|7z|rar)": "is an archive, but no ZIP. Unpack it, and open its folder.",
    r".*\.(parquet|arrow)": "is a kind of table that is not read. Export it as CSV or JSON Lines.",
    r".*\.(jsonl?|csv|tsv|txt)\.gz": "is compressed. Unpack it.",
    r".*\.eaf": 'is ELAN\'s own file. In ELAN, choose "Export As", then "Tab-delimited Text".',
}
_MOST_LISTS = 5000  # LibriSpeech has one for each chapter
_NAMED_FAILURES = 3


class NoTranscript(CorpusError):
    """The folder has no list and no text files."""


def find_transcript(lookup: Lookup, task: Task) -> Transcript:
    """The lists that name the folder's recordings, and the text files beside them."""
    folder = lookup.folder
    files = sorted(filter(_may_be_list, folder.files), key=_precedence)
    beside = {file for file in files if beside_name(file, folder) is not None}
    lists = _Lists(lookup, task)
    lists.read([file for file in files if file not in beside])
    if lookup.hints.choices.transcript or not any(c.is_standard and c.texts for c in lists.found):
        transcripts, used = read_beside(lookup, task)
        lists.read([file for file in files if file in beside and file not in used])
        listed = {each.name for each in lists.found}
        for transcript in transcripts:  # a list among text files has not lost its recording
            entries = tuple(entry for entry in transcript.entries if entry.place not in listed)
            lists.found.append(Candidate(replace(transcript, entries=entries), folder))
    if not lists.found:
        raise _no_transcript(lookup, lists)
    found = merged(lists.found, lookup.hints)
    warnings = [Problem("", "warning", message) for message in lists.damaged]
    return replace(found, problems=(*found.problems, *warnings))


def why_not_read(name: str) -> str:
    """The cause and the way out, for a file that may hold a corpus in a form that is not read."""
    return next((why for form, why in _NOT_READ.items() if re.fullmatch(form, name, re.I)), "")


def says_why(candidate: Candidate) -> bool:
    """Whether a list without usable text tells, line by line or in a question, what is wrong."""
    transcript = candidate.transcript
    entries = zip(candidate.keys, transcript.entries, strict=True)
    is_kaldi = transcript.layout == "kaldi"  # its ids need not be those of the recordings
    return any(entry.fault and (key or is_kaldi) for key, entry in entries) or (
        any(candidate.keys) and any(question.unknown for question in transcript.questions)
    )


def why_useless(candidate: Candidate) -> str:
    """Of a list that gives no recording its text."""
    folder, entries = candidate.folder, candidate.transcript.entries
    if any(candidate.keys):
        return f"{candidate.name}: names recordings, but has no column of words. Add their text."
    if not folder.recordings:
        return (
            f"{candidate.name}: its recordings are not in this folder, and nothing outside it is "
            "read. Open the folder that holds both."
        )
    return (
        f'{candidate.name}: none of its ids, such as "{entries[0].id[:60]}", is the name of a '
        f"recording, such as {folder.recordings[0].name}. Start each line with such a name."
    )


class _Lists:
    """damaged, useless: messages about the files whose names promised a transcript."""

    def __init__(self, lookup: Lookup, task: Task) -> None:
        self.found: list[Candidate] = []
        self.damaged: list[str] = []
        self.useless: list[str] = []
        self._lookup, self._task = lookup, task

    def read(self, files: list[File]) -> None:
        folder = self._lookup.folder
        for file in files[:_MOST_LISTS]:
            self._task.check()
            is_likely = bool(_LIKELY_NAME.search(file.path.name)) or len(files) == 1
            try:
                candidate = Candidate(read_list(file, self._lookup), folder)
            except CorpusError as error:
                is_damage = _LIKELY_NAME.search(file.stem) and not isinstance(error, EmptyList)
                if is_damage or is_likely:
                    (self.damaged if is_damage else self.useless).append(str(error))
                continue
            if (
                candidate.texts
                or (candidate.is_standard and folder.recordings)
                or says_why(candidate)
            ):
                self.found.append(candidate)
            elif is_likely:
                self.useless.append(why_useless(candidate))


def _may_be_list(file: File) -> bool:
    is_named = bool(file.suffix or _LIKELY_NAME.search(file.stem))
    return file.suffix in _LIST_SUFFIXES and is_named and not is_kaldi_table(file)


def _precedence(file: File) -> tuple[bool, int, bool, int, str]:
    name = file.path.name
    return (
        not STANDARD_NAME.fullmatch(name),
        len(file.folders),
        not _LIKELY_NAME.search(name),
        _LIST_SUFFIXES.index(file.suffix),
        file.name,
    )


def _no_transcript(lookup: Lookup, lists: _Lists) -> NoTranscript:
    folder = lookup.folder
    unread = [f"{file.name}: {why}" for file in folder.files if (why := why_not_read(file.name))]
    causes = [*lists.damaged, *lists.useless, *unread][:_NAMED_FAILURES]
    count = len(folder.recordings)
    if causes:
        held = f"{count} recordings, but no list that can be used" if count else "no recordings"
    else:
        held = f"{count} recordings but no text for them" if count else "no corpus"
    advice = [_TRANSCRIBE] if count else []
    if count and folder.title != folder.root:
        advice.append("For either, unpack the archive first.")
    return NoTranscript(
        " ".join([f"{folder.title}: found {held}.", *(causes or [LOOKED_FOR]), *advice])
    )
