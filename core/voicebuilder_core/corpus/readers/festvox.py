"""Festvox prompt lists: `( id "text" )`, one to a line."""

import re

from voicebuilder_core.corpus.readers.entries import TranscriptEntry

_START = r'\s*\(\s*([^\s"“()][^"“]*?)\s*'
_ENTRY = re.compile(rf'{_START}["“](.*)["”]\s*\)\s*(;.*)?')
_MOST_LINES = 5


def is_festvox(text: str) -> bool:
    lines = [line for line in _lines(text) if line and not line.startswith(";")]
    return 2 * sum(bool(re.match(rf'{_START}["“]', line)) for line in lines) >= len(lines) > 0


def festvox_entries(text: str, *, name: str) -> list[TranscriptEntry]:
    entries, lines, index = [], _lines(text), 0
    while index < len(lines):
        line, place = lines[index], f"{name}, line {index + 1}"
        index += 1
        if not line or line.startswith((";", "#")):
            continue
        match = _ENTRY.fullmatch(line)
        for count, following in enumerate(lines[index : index + _MOST_LINES], 1):
            if match or not line.startswith("(") or following.startswith("("):
                break
            if match := _ENTRY.fullmatch(" ".join([line, *lines[index : index + count]])):
                index += count
        # A line that lacks only a quote or its last bracket still says what it means.
        match = match or re.fullmatch(r'\(\s*([^\s"]+)\s+"?(.*?)(?:"?\s*\)|")', line)
        if match:
            entries.append(TranscriptEntry(match[1], re.sub(r'\\(["\\])', r"\1", match[2]), place))
        elif entries or line.startswith("("):  # else a title
            id = [*line.strip("( ").split(), ""][0]
            entries.append(
                TranscriptEntry(id, "", place, fault='expected ( id "text" ). Mend the line.')
            )
    return entries


def _lines(text: str) -> list[str]:
    return [" ".join(line.split()) for line in text.split("\n")]
