"""CMU Sphinx's transcriptions: `<s> text </s> (id)`, with the recordings' folders in `.fileids`."""

import re

from voicebuilder_core.corpus.readers.entries import TranscriptEntry
from voicebuilder_core.corpus.readers.files import File, split_id
from voicebuilder_core.corpus.readers.transcripts import Lookup, decode

_ID_AT_THE_END = re.compile(r"\(\s*([^()]{1,400}?)\s*\)$")
_SCORE = re.compile(r" -\d+$")  # which the recogniser writes after the id
_VARIANT = re.compile(r"(?<=\w)\(\d\)")  # "read(2)" is the dictionary's second way to say it
_LINES_TO_SNIFF = 300


def is_sphinx(text: str, lookup: Lookup) -> bool:
    lines = [line for line in map(str.strip, text.split("\n")) if line][:_LINES_TO_SNIFF]
    ended = [(line, id) for line in lines if (id := _id(line))]
    known = any(line.casefold().startswith("<s>") or lookup.is_id(id) for line, id in ended)
    return known and 2 * len(ended) >= len(lines)


def sphinx_entries(file: File, text: str, lookup: Lookup) -> list[TranscriptEntry]:
    paths = _file_ids(file, lookup)
    entries: list[TranscriptEntry] = []
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        place = f"{file.name}, line {number}"
        if id := _id(line):
            # Speakers' folders may reuse a name. The two files list them in the same order.
            if namesakes := paths.get(split_id(id)[1].casefold()):
                id = namesakes.pop() if "/" not in id else id
            words = _VARIANT.sub("", line[: line.rindex("(")])
            entries.append(TranscriptEntry(id, words, place))
        elif line.casefold().startswith("<s>") or (entries and line[:1] not in "#;`"):
            fault = "expected the recording's id in brackets at the end. Mend the line."
            entries.append(TranscriptEntry("", "", place, fault=fault))
    return entries


def _id(line: str) -> str:
    match = _ID_AT_THE_END.fullmatch(line, max(line.rfind("("), 0))
    return _SCORE.sub("", match[1]) if match else ""


def _file_ids(transcription: File, lookup: Lookup) -> dict[str, list[str]]:
    """The paths in its `.fileids` by their stems, last first."""
    paths: dict[str, list[str]] = {}
    for file in lookup.folder.within(transcription.folders):
        if file.suffix == ".fileids" and file.stem.casefold() == transcription.stem.casefold():
            for line in reversed(decode(file, mark_damage=True).text.split("\n")):
                paths.setdefault(split_id(line)[1].casefold(), []).append(line.strip())
    return paths
