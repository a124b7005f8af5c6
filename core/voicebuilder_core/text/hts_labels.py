"""Contexts to and from HTS English full-context labels."""

import functools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from voicebuilder_core.arrays import Indices, Vector
from voicebuilder_core.errors import TextError
from voicebuilder_core.storage.records import require
from voicebuilder_core.storage.text_files import read_text_file
from voicebuilder_core.text import intonation
from voicebuilder_core.text.contexts import (
    ABSENT,
    CODA,
    COLUMNS,
    HTS_COLUMNS,
    LARGEST,
    NO_VOWEL,
    NUCLEUS,
    ONSET,
    column,
)
from voicebuilder_core.text.phones import PAUSE, PhoneSet
from voicebuilder_core.text.sentence import WORD_CLASSES

# One pair of braces for each of the first HTS_COLUMNS columns, as Festival 2.5 writes them.
LAYOUT = (
    "{}^{}-{}+{}={}@{}_{}/A:{}_{}_{}/B:{}-{}-{}@{}-{}&{}-{}#{}-{}${}-{}!{}-{};{}-{}|{}"
    "/C:{}+{}+{}/D:{}_{}/E:{}+{}@{}+{}&{}+{}#{}+{}/F:{}_{}/G:{}_{}/H:{}={}@{}={}|{}"
    "/I:{}={}/J:{}+{}-{}"
)
_UNITS_PER_MS = 10_000
_MISSING = ("x", "xx")
_ZERO_WHEN_ABSENT = ("previous_word_class", "next_word_class", "end_tone")
# Columns that Festival fills even on a pause, with 0 where there is nothing to count.
_ALWAYS_COUNTED = [
    index
    for index, name in enumerate(COLUMNS)
    if re.match("(previous|next)_(syllable|phrase|word_syllables)", name)
]
# Other names for silence, and the allophones of Festival's "radio" phone set.
SUBSTITUTES = dict.fromkeys(("sil", "sp", "h#", "brth", "silB", "silE", "ssil"), PAUSE)
SUBSTITUTES |= {"axr": "er", "dx": "d", "el": "l", "em": "m", "en": "n", "hv": "hh", "nx": "n"}
_OTHER_TONES = {"H-L%": "L-L%", "!H-L%": "L-L%", "L-": "NONE", "H-": "NONE", "!H-": "NONE"}


@dataclass(frozen=True)
class ContextLabels:
    contexts: Indices  # (phones, len(COLUMNS))
    times_ms: Vector | None = None  # (phones + 1,) edges

    def __post_init__(self) -> None:
        require(self.contexts.shape[1:] >= (len(COLUMNS),), "contexts have too few columns")
        timed = self.times_ms is None or len(self.times_ms) == len(self.contexts) + 1
        require(timed, "there is not one more time than there are phones")


class _Segment(NamedTuple):
    values: list[int]
    times_ms: tuple[float, ...]  # start and end, or nothing
    state: int  # 0 in a file of phones


def spellings(index: int, phone_set: PhoneSet) -> list[str]:
    """How a label writes each value of a column, indexed by value + 1."""
    name = COLUMNS[index]
    if name.endswith("phone"):
        known: Sequence[str] = phone_set.safe_names
    elif name == "syllable_vowel":
        known = ("novowel", *phone_set.safe_names[1:])
    elif name.endswith("word_class"):
        known = WORD_CLASSES
    else:
        known = intonation.END_TONES if name == "end_tone" else [*map(str, range(LARGEST + 1))]
    return ["0" if name in _ZERO_WHEN_ABSENT else "x", *known]


def format_labels(
    contexts: Indices, phone_set: PhoneSet, *, times_ms: Sequence[float] | Vector | None = None
) -> str:
    """One line for each phone. `times_ms` holds the phones' edges, one more than the phones."""
    tables = [spellings(index, phone_set) for index in range(HTS_COLUMNS)]
    lines = [
        LAYOUT.format(*(table[value + 1] for table, value in zip(tables, row, strict=True)))
        for row in contexts[:, :HTS_COLUMNS].tolist()
    ]
    if times_ms is not None:
        edges = [round(float(time) * _UNITS_PER_MS) for time in times_ms]
        timed = zip(edges[:-1], edges[1:], lines, strict=True)
        lines = [f"{start:10d} {end:10d} {line}" for start, end, line in timed]
    return "".join(f"{line}\n" for line in lines)


def read_labels(path: Path, phone_set: PhoneSet) -> ContextLabels:
    """Read the labels of Festival, the HTS demo, Merlin or Flite, for phones or for states."""
    segments: list[_Segment] = []
    parser = _LineParser(phone_set)
    for number, line in _lines(path):
        try:
            _append(segments, parser.parse(line))
        except ValueError as error:
            raise TextError(f"{path}, line {number}: {error}") from None
    if not segments:
        raise TextError(f"{path}: holds no labels. Give a file with one label for each phone.")
    table = _completed(np.array([segment.values for segment in segments]))
    if not segments[0].times_ms:
        return ContextLabels(table)
    return ContextLabels(
        table, np.array([s.times_ms[0] for s in segments] + [segments[-1].times_ms[1]])
    )


def foreign_labels(
    labels: Sequence[str], phones: Sequence[str], edges_s: Sequence[float], phone_set: PhoneSet
) -> ContextLabels:
    """Labels in the same layout from any language, with each one's phone of the set given.

    Word classes and end tones that English lacks count as a content word and as no tone.
    """
    parser = _foreign_parser(phone_set.names)
    try:
        fields = np.array([parser.parse(label).values for label in labels])
    except ValueError as error:
        raise TextError(str(error)) from None
    padded = [ABSENT, ABSENT, *map(phone_set.index, phones), ABSENT, ABSENT]
    fields[:, :5] = np.lib.stride_tricks.sliding_window_view(padded, 5)
    return ContextLabels(_completed(fields), 1000 * np.array(edges_s) if edges_s else None)


@functools.lru_cache(maxsize=1)
def _foreign_parser(names: tuple[str, ...]) -> "_LineParser":
    return _LineParser(PhoneSet(names, {}), foreign=True)


def _completed(fields: Indices) -> Indices:
    table = np.zeros((len(fields), len(COLUMNS)), np.int16)
    table[:, :HTS_COLUMNS] = fields
    _to_festival_dialect(table)
    _derive_extra_columns(table)
    return table


def _lines(path: Path) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(map(str.strip, read_text_file(path).split("\n")), 1):
        if line and not line.startswith("#"):
            yield number, line


def _append(segments: list[_Segment], segment: _Segment) -> None:
    """A later state of the same phone only moves that phone's end."""
    last = segments[-1] if segments else None
    if last and len(last.times_ms) != len(segment.times_ms):
        raise ValueError("only some lines have times. Give times on every line or on none.")
    times = (*(last.times_ms[:1] if last else ()), *segment.times_ms)
    if list(times) != sorted(times):
        raise ValueError("the times run backwards. Keep one utterance in a file, in order.")
    if last and 0 < last.state < segment.state and last.values == segment.values:
        segments[-1] = segment._replace(times_ms=last.times_ms[:1] + segment.times_ms[1:])
    else:
        segments.append(segment)


class _LineParser:
    def __init__(self, phone_set: PhoneSet, *, foreign: bool = False) -> None:
        self._foreign = foreign
        pattern = re.escape(LAYOUT).replace(r"\{\}", "{}").replace("/H:{}={}@", "/H:{}={}[@^]")
        fields = ["([^/]+)" if name == "end_tone" else r"(h#|[^\W_]+)" for name in COLUMNS]
        if foreign:  # whose names may hold delimiters, as "a:" and "@" do
            fields = [r"([^/]+?)" if _is_named(name) else r"(\w+?)" for name in COLUMNS]
        self._label = re.compile(pattern.format(*fields) + r"(?:\[(\d{1,3})\])?")
        self._values = [self._value_table(index, phone_set) for index in range(HTS_COLUMNS)]

    @staticmethod
    def _value_table(index: int, phone_set: PhoneSet) -> dict[str, int]:
        values = {text: value for value, text in enumerate(spellings(index, phone_set), ABSENT)}
        others = (SUBSTITUTES | _OTHER_TONES | {"punc": "content"}).items()
        substitutes = {name: values[usual] for name, usual in others if usual in values}
        if COLUMNS[index].endswith(("phone", "vowel")):
            values = {**phone_set.indices, **values}
        if COLUMNS[index] == "phone":
            del values["x"]
            return substitutes | values
        return dict.fromkeys(_MISSING, ABSENT) | substitutes | values

    def parse(self, line: str) -> _Segment:
        parts = line.split()
        place = next((index for index, part in enumerate(parts) if "/A:" in part), 0)
        match = self._label.fullmatch(parts[place])
        if not match or place not in (0, 2):
            raise ValueError(
                "not an HTS English full-context label. A line holds a start and an end time, or "
                "neither, then a label such as x^x-pau+hh=iy@x_x/A:0_0_0/B:…/J:12+7-1."
            )
        *fields, state = match.groups()
        values = [self._value(index, text) for index, text in enumerate(fields)]
        return _Segment(values, tuple(map(_milliseconds, parts[:place])), int(state or 0))

    def _value(self, index: int, text: str) -> int:
        known = self._values[index]
        if text in known:
            return known[text]
        if self._foreign and _is_named(COLUMNS[index]):
            return 0
        if "1" in known and text.isdecimal():
            return min(int(text[:9]), LARGEST)
        allowed = "a number" if "1" in known else f"one of {' '.join(known)}"
        raise ValueError(f'the {COLUMNS[index].replace("_", " ")} is "{text}". Use {allowed}.')


def _is_named(name: str) -> bool:
    return name.endswith(("phone", "vowel", "word_class", "end_tone"))


def _milliseconds(text: str) -> float:
    if re.fullmatch(r"\d{1,15}", text):
        return int(text) / _UNITS_PER_MS
    if re.fullmatch(r"\d{0,5}\.\d+", text):
        return float(text) * 1000
    raise ValueError(
        f'"{text}" is not a time. Use whole units of 100 ns, or seconds with a decimal point.'
    )


def _to_festival_dialect(table: Indices) -> None:
    pause = table[:, column("phone")] == 0
    table[:, _ALWAYS_COUNTED] = np.maximum(table[:, _ALWAYS_COUNTED], 0)
    for index in range(column("since_stressed"), column("syllable_vowel") + 1):
        table[~pause & (table[:, index] == ABSENT), index] = 0
    for index in range(column("content_before"), column("until_content") + 1):
        table[~pause & (table[:, index] == ABSENT), index] = 0
    totals = table[:, column("utterance_syllables") : HTS_COLUMNS]
    totals[:] = np.where(totals == ABSENT, totals.max(axis=0), totals)
    unplaced = pause & (table[:, column("phrase_in_utterance")] == ABSENT)
    table[unplaced, column("phrase_in_utterance")] = 1
    table[unplaced, column("phrase_in_utterance_from_end")] = totals[unplaced, -1]
    # No content word precedes a phrase's first, so a 1 there shows a dialect that adds one.
    content_before = table[:, column("content_before")]
    if (content_before[table[:, column("word_in_phrase")] == 1] == 1).any():
        content_before[content_before > 0] -= 1


def _derive_extra_columns(table: Indices) -> None:
    """Labels carry no secondary stress or word role, and only a hint of the punctuation."""
    extras = table[:, HTS_COLUMNS:]
    part, punctuation = ONSET, intonation.NO_MARK
    for index, values in enumerate(table[:, :HTS_COLUMNS].tolist()):
        row = dict(zip(COLUMNS, values, strict=False))
        if row["phone"] == 0:
            extras[index] = (ABSENT, ABSENT, ABSENT, ABSENT, punctuation, ABSENT)
            continue
        first, last = row["phone_in_syllable"] == 1, row["phone_in_syllable_from_end"] == 1
        part = ONSET if first or part == ONSET else CODA
        if part == ONSET and row["phone"] == row["syllable_vowel"] != NO_VOWEL:
            part = NUCLEUS
        punctuation = _likely_punctuation(row)
        starts = first and row["syllable_in_word"] == 1
        ends = last and row["syllable_in_word_from_end"] == 1
        extras[index] = (part, starts, ends, min(row["syllable_stressed"], 1), punctuation, 0)


def _likely_punctuation(row: dict[str, int]) -> int:
    tone = intonation.END_TONES[max(row["end_tone"], 0)]
    if row["word_in_phrase_from_end"] != 1:
        return intonation.NO_MARK
    if tone == "H-H%":
        return intonation.QUESTION
    if row["next_phrase_words"] == 0:
        return intonation.FULL_STOP
    return intonation.NO_MARK if tone == "NONE" else intonation.COMMA
