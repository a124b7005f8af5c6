"""Kaldi's data folders: `text`, with `wav.scp`, `segments` and `utt2spk` beside it.

An entry of wav.scp may be a shell command. It is never run, and no path in it is opened: like any
id, it is only compared with the names of the corpus's files.
"""

import math
import re
from dataclasses import replace

from voicebuilder_core.corpus.choices import Reading
from voicebuilder_core.corpus.contents import Problem
from voicebuilder_core.corpus.readers.annotations import Interval
from voicebuilder_core.corpus.readers.delimited import MOST_ROWS
from voicebuilder_core.corpus.readers.entries import TranscriptEntry
from voicebuilder_core.corpus.readers.files import File, split_id
from voicebuilder_core.corpus.readers.phone_text import without_phones
from voicebuilder_core.corpus.readers.time_columns import time_in
from voicebuilder_core.corpus.readers.transcripts import Lookup, Transcript, decode, one_warning
from voicebuilder_core.errors import CorpusError

_COMPANIONS = ("wav.scp", "segments", "utt2spk")
_TABLES_WITHOUT_TEXT = re.compile(r"(utt|spk|reco)2\w+|\w+\.scp")
_WORD_OF_COMMAND = re.compile(r'"([^"]*)"|\'([^\']*)\'|([^\s|]+)')
# After these the sound is another than the file's: a part of it, or at another speed.
_CHANGES_THE_SOUND = re.compile(
    r"\s(trim|speed|a?tempo|reverse|remix|-ss|-to|--skip|--until)[\s=]|\s-t\s+\d|sph2pipe.*\s-[cs]\s"
)
_TO_THE_END = "-1"

_Table = dict[str, str]  # the rest of each line, by its first word in lower case


def is_kaldi_table(file: File) -> bool:
    """Whether it is one of the files beside `text`, which hold no text themselves."""
    return bool(_TABLES_WITHOUT_TEXT.fullmatch(_plain_name(file)))


def read_kaldi(file: File, text: str, lookup: Lookup) -> Transcript | None:
    """None unless the file is a `text` whose ids the files beside it know."""
    if _plain_name(file) != "text":
        return None
    beside = {_plain_name(each): each for each in lookup.folder.within(file.folders)}
    sources, segments, speakers = (_table(beside.get(name)) for name in _COMPANIONS)
    lines = _lines(text)
    known = sources.keys() | segments.keys() | speakers.keys()
    first = next((n for n, (_, id, _) in enumerate(lines) if id.casefold() in known), None)
    if first is None:
        return None
    if all(id == speaker.casefold() for id, speaker in speakers.items()):
        speakers = {}  # Kaldi's way to say that they are not known
    entries, commands = [], {}
    for index, (number, id, words) in enumerate(lines):
        if index < first and not re.search(r"\d|_", id):  # a title
            continue
        speaker = speakers.get(id.casefold(), "")
        entry = TranscriptEntry(id, words, f"{file.name}, line {number}", speaker)
        if segments:
            entry = _with_segment(entry, segments.get(id.casefold(), ""))
        if (source := sources.get(entry.id.casefold())) and not entry.fault:
            entry = _with_source(entry, source, lookup)
            if source.endswith("|") and not entry.fault:
                message = (
                    f"{beside['wav.scp'].name}: commands are never run, so {entry.id[:200]} is "
                    "read as it is. If the command changes what is said, save its output as a file."
                )
                commands[entry.id] = Problem("", "warning", message)
        entries.append(entry)
    checked = without_phones(entries, lookup.hints)
    warnings = one_warning(list(commands.values()))
    return Transcript("kaldi", file.name, checked, warnings, (Reading(file.name),))


def _plain_name(file: File) -> str:
    """Notepad adds ".txt" to whatever it saves."""
    return file.path.name.casefold().removesuffix(".txt")


def _lines(text: str) -> list[tuple[int, str, str]]:
    """Each line's number, first word and rest."""
    split = ((n, line.split(maxsplit=1)) for n, line in enumerate(text.split("\n"), 1))
    return [
        (number, words[0], "".join(words[1:]).strip())
        for number, words in split
        if words and not words[0].startswith(("#", "```"))
    ]


def _table(file: File | None) -> _Table:
    if file is None:
        return {}
    text = decode(file, mark_damage=True).text
    if text.count("\n") > MOST_ROWS:
        raise CorpusError(f"{file.name}: has more than {MOST_ROWS:,} lines. Keep one speaker's.")
    return {key.casefold(): rest for _, key, rest in _lines(text)}


def _with_segment(entry: TranscriptEntry, line: str) -> TranscriptEntry:
    """line: the recording's id, the start and the end in seconds, and perhaps a channel."""
    recording, first, last, *_ = [*line.split(), "", "", ""]
    start, end = time_in(first), math.inf if last.startswith(_TO_THE_END) else time_in(last)
    if start is None or end is None:
        fault = f'segments has no recording, start and end for "{entry.id}". Add or mend its line.'
        return replace(entry, fault=fault)
    return replace(entry, id=recording, segment=Interval(start, end, "", id=entry.id))


def _with_source(entry: TranscriptEntry, source: str, lookup: Lookup) -> TranscriptEntry:
    """With the file that wav.scp gives in place of the recording's id."""
    if not source.endswith("|"):
        path = source.strip("\"'")
        return (
            entry if lookup.is_id(entry.id) and not lookup.is_id(path) else replace(entry, id=path)
        )
    words = ("".join(groups) for groups in _WORD_OF_COMMAND.findall(source[:5000]))
    paths = {word for word in words if split_id(word)[2]}
    if len(paths) == 1 and not _CHANGES_THE_SOUND.search(source[:5000]):
        return replace(entry, id=paths.pop())
    fault = (
        f'wav.scp makes "{entry.id}" with a command, and commands are never run. '
        "Save its output as a file, and name that in wav.scp."
    )
    return replace(entry, fault=fault)
