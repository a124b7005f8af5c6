"""Subtitles: SubRip, WebVTT, YouTube's SBV, and the timed lines that Whisper prints."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

from voicebuilder_core.corpus.readers.annotations import BadLabels, Interval
from voicebuilder_core.corpus.readers.delimited import MOST_ROWS
from voicebuilder_core.corpus.readers.tiers import Tier
from voicebuilder_core.corpus.readers.times import CLOCK, clock_seconds

_ARROW = r" {0,9}(?:-{1,3} ?>|[–—]>|→|--&gt;) {0,9}"
_SBV_TIME = r"\d{1,9}:\d\d:\d\d\.\d{3}"
_TIMINGS = (
    # After the times, SubRip and WebVTT may say where the cue stands on the screen.
    re.compile(rf"(?:\d{{1,9}}\s+)?({CLOCK}){_ARROW}({CLOCK})(?:\s+\w+:\S+)*+\s*(.*)"),
    re.compile(rf"\[ ?({CLOCK})s?(?:{_ARROW}| ?[-–,] ?)({CLOCK})s? ?\]:?\s*(.*)"),
    re.compile(rf"({_SBV_TIME}),({_SBV_TIME})()"),
)
_BLOCK_WITHOUT_SPEECH = re.compile(r"(WEBVTT|NOTE|STYLE|REGION)(\s|$)")
_SPEAKER = re.compile(r"<v(?:\.[^\s>]*)? ([^<>]{1,100})>|^\[?(speaker[ _]?\d+)\]?:", re.IGNORECASE)
_MARKUP = re.compile(
    r"<rt>[^<]*|</?(?:[bicuv]|font|lang|ruby|rt|span)(?:[ .][^<>]*)?>|<[\d:.]+>|\{\\[^{}]*\}|"
    r"^(?:[-–—]|>>|&gt;&gt;) ",
    re.IGNORECASE,
)
_WORD_TIME = re.compile(r"<\d\d:[\d:.]+><c>")
_TIMESTAMP = re.compile(
    r"[\[(]\d{1,3}(?::\d\d){1,2}(?:[.,]\d+)?[\])]|^\d{1,3}:\d\d(?::\d\d|[.,]\d)[\d.,]*(?=\s)"
    r"|^\d{1,6}\.\d{1,9}(?=\t)",
    re.MULTILINE,
)
_LONE_TIME = re.compile(r"^\d{1,3}:\d\d$", re.MULTILINE)
_LINES_TO_SNIFF = 100


@dataclass
class _Cue:
    start: float
    end: float
    lines: list[str] = field(default_factory=list)


def is_subtitles(text: str) -> bool:
    lines = [line.strip() for line in text.lstrip().split("\n", _LINES_TO_SNIFF)[:_LINES_TO_SNIFF]]
    # Times without a colon or a fraction may be prose: "1 -> 2".
    timed = (match for match in map(_timing, lines) if match and not match[2].isdecimal())
    return lines[0].upper().startswith("WEBVTT") or any(timed)


def parse_subtitles(text: str) -> list[Tier]:
    """A tier for each speaker whom the cues name. Raises BadLabels."""
    if text.count("\n") > MOST_ROWS:
        raise BadLabels(f"has more than {MOST_ROWS:,} lines. Split it and its recording.")
    # YouTube's own captions scroll: each cue repeats the last line of the one before.
    scrolls = bool(_WORD_TIME.search(text))
    speakers: defaultdict[str, list[Interval]] = defaultdict(list)
    speaker = last_line = ""
    for cue in sorted(_cues(text), key=lambda cue: cue.start):
        said: defaultdict[str, list[str]] = defaultdict(list)
        for line in cue.lines:
            if named := _SPEAKER.search(line):
                speaker = (named[1] or named[2]).strip()
            words = " ".join(_MARKUP.sub("", _SPEAKER.sub("", line).strip()).split())
            if words.strip("♪♫ ") and not (scrolls and words == last_line):
                said[speaker].append(last_line := words)
        for name, lines in said.items():
            speakers[name].append(Interval(cue.start, cue.end, " ".join(lines)))
    if not speakers:
        raise BadLabels("has no cue with text. Write down what is said.")
    if len(speakers) == 2 and "" in speakers:  # one speaker, who is not named at once
        speakers = defaultdict(list, {"": [each for own in speakers.values() for each in own]})
    return [Tier("", name, tuple(own), rough=True) for name, own in speakers.items()]


def without_timestamps(text: str) -> str:
    """Plain text without marks such as "[00:12]", which some transcripts have every few words."""
    bare = _TIMESTAMP.sub("", text)
    without_lone = _LONE_TIME.sub("", bare)
    return next(each for each in (without_lone, bare, text) if each.strip() or each is text)


def _timing(line: str) -> re.Match[str] | None:
    return next(filter(None, (timing.fullmatch(line) for timing in _TIMINGS)), None)


def _cues(text: str) -> list[_Cue]:
    cues: list[_Cue] = []
    lines = [line.strip() for line in text.split("\n")]
    timings = [*map(_timing, lines), None]
    is_vtt = text.lstrip().upper().startswith("WEBVTT")
    in_comment, count = False, 0
    for index, line in enumerate(lines):
        opens_block = index == 0 or not lines[index - 1]
        if timing := timings[index]:
            start, end = clock_seconds(timing[1]), clock_seconds(timing[2])
            if end < start:
                raise BadLabels("the cue ends before it starts. Mend its times.", index + 1)
            cues.append(_Cue(start, end, [timing[3]]))
            in_comment, count = False, count + 1
        elif "-->" in line and not in_comment and re.search(r"\d:\d", line):
            raise BadLabels("expected times such as 00:00:01,500 --> 00:00:03,000.", index + 1)
        elif opens_block and is_vtt and _BLOCK_WITHOUT_SPEECH.match(line):
            in_comment = True
        elif not line:
            in_comment = False
        elif timings[index + 1] and (line == str(count + 1) or (opens_block and is_vtt)):
            continue  # the next cue's number or name
        elif timings[index + 1] and opens_block and line.isdecimal():
            continue  # numbered out of step
        elif cues and not in_comment and not line.startswith("```"):
            cues[-1].lines.append(line)
    return cues
