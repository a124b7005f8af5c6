"""JSON Lines and JSON manifests as tables, whose columns are their keys."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from voicebuilder_core.corpus.readers.cells import role_of
from voicebuilder_core.corpus.readers.delimited import (
    MOST_COLUMNS,
    MOST_ROWS,
    DelimitedTable,
    TableRow,
)
from voicebuilder_core.errors import CorpusError
from voicebuilder_core.storage.text_files import composed

_Record = dict[str, str]

_OPENING = re.compile(r'^[ \t]*+(\{\s*+["}]|\[\s*+(\{\s*+["}]|\[\s*+["\d]|\]\s*+\Z))', re.MULTILINE)
_BETWEEN_VALUES = re.compile(r"[\s,]*")
_STRING_OR_LAST_COMMA = re.compile(r'("(?:[^"\\\n]|\\.)*+"?)|,(?=\s*+[]}])')
_UNPRINTABLE = re.compile(r"\x1b\[[\d;]{0,20}m|[\x00-\x1f\ud800-\udfff]")
_FINER_THAN_SENTENCES = re.compile(r"words?|tokens?|chars?|phon\w*|alignments?", re.IGNORECASE)
_DEEPEST = 4  # levels of nesting in which to look for text
_TITLE_LINES = 5
_OWN_KEY, _OWN_VALUE = "key", "value"  # the columns of {"take_1": "Go on."}
# Numbers stay as they are written, and a line break may stand in a string.
_DECODER = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=str, strict=False)


def is_json(text: str) -> bool:
    """Also below a title."""
    opening = _OPENING.search(text)
    return opening is not None and text[: opening.start()].strip().count("\n") < _TITLE_LINES


def parse_manifest(text: str, name: str) -> tuple[DelimitedTable, list[int]]:
    """The table, and the numbers of the lines that are not JSON. Raises CorpusError."""
    text = _STRING_OR_LAST_COMMA.sub(lambda match: match[1] or "", text)
    values, broken = _values(text, name)
    if len(values) == 1 and not broken:
        unit, numbered = "entry", list(enumerate(_items(values[0][1], _DEEPEST), 1))
    else:
        unit, numbered = "line", values
    records = []
    for number, item in numbered:
        for record in _records(item):
            records.append((number, record))
            if len(records) > MOST_ROWS:
                raise CorpusError(
                    f"{name}: has more than {MOST_ROWS:,} entries. Keep one speaker's."
                )
    counts = Counter(key for _, record in records for key in record)
    kept = set(sorted(counts, key=lambda key: (not role_of(key), -counts[key]))[:MOST_COLUMNS])
    names = tuple(key for key in counts if key in kept)
    rows = (TableRow(n, tuple(record.get(key, "") for key in names)) for n, record in records)
    return DelimitedTable(tuple(row for row in rows if any(row.cells)), "", names, unit), broken


def _values(text: str, name: str) -> tuple[list[tuple[int, Any]], list[int]]:
    """Each with its line. One value may fill the file, or several follow each other."""
    opening = _OPENING.search(text)
    place, line, counted = opening.start() if opening else 0, 1, 0
    values = []
    try:
        while (place := _skipped(text, place)) < len(text) and not text.startswith("```", place):
            line, counted = line + text.count("\n", counted, place), place
            value, place = _DECODER.raw_decode(text, place)
            values.append((line, value))
        return values, []
    except json.JSONDecodeError as error:
        failure = f"{name}, line {error.lineno}: is not valid JSON ({error.msg}). Mend it."
    except RecursionError:
        failure = f"{name}: its JSON is nested too deeply. List one recording to a line."
    values, broken = _line_by_line(text)
    if len(values) < len(broken) or not values:
        raise CorpusError(failure)
    return values, broken


def _skipped(text: str, place: int) -> int:
    gap = _BETWEEN_VALUES.match(text, place)
    return gap.end() if gap else place


def _line_by_line(text: str) -> tuple[list[tuple[int, Any]], list[int]]:
    """So that one damaged line spoils no other."""
    values, broken = [], []
    for number, line in enumerate(text.split("\n"), 1):
        bare = line.strip().strip(",")
        try:
            if bare.startswith(("{", "[")) and len(bare) > 1:
                values.append((number, _DECODER.decode(bare)))
            elif '"' in bare and not bare.startswith(("#", "//")):
                broken.append(number)
        except (json.JSONDecodeError, RecursionError):
            broken.append(number)
    return values, broken


def _items(value: Any, depth: int) -> list[Any]:
    """The entries of a document that is one value, however it wraps or keys them."""
    if isinstance(value, list):
        return value
    if not isinstance(value, dict) or not value or not depth:
        return []
    roles = {role_of(key) for key in value}
    parts = list(value.values())
    if roles & {"text", "normalised"}:
        # Column by column, as pandas and Hugging Face's `to_dict` write it; or else one entry.
        if all(isinstance(part, list | dict) for part in parts) and len(set(map(len, parts))) == 1:
            columns = [part.values() if isinstance(part, dict) else part for part in parts]
            return [dict(zip(value, row, strict=True)) for row in zip(*columns, strict=True)]
        return [value]
    if any(role_of(key) == "file" and isinstance(part, str) for key, part in value.items()):
        return [value]
    if inner := [part for part in parts if _holds_entries(part)]:
        return [item for part in inner for item in _items(part, depth - 1)]
    return [
        {_OWN_KEY: key, **(part if isinstance(part, dict) else {_OWN_VALUE: part})}
        for key, part in value.items()
    ]


def _holds_entries(value: Any) -> bool:
    if isinstance(value, dict) and not any(role_of(key) in ("text", "file") for key in value):
        return bool(value) and all(isinstance(part, dict) for part in value.values())
    return (
        isinstance(value, list) and bool(value) and all(isinstance(v, dict | list) for v in value)
    )


def _records(item: Any) -> Iterator[_Record]:
    """One, or one for each of its segments, which share the rest of what it says."""
    if isinstance(item, list):
        item = {str(number): value for number, value in enumerate(item, 1)}
    if not isinstance(item, dict):
        return
    own = dict(_flat(item, "", _DEEPEST))
    for key, value in item.items():
        if isinstance(value, list) and not _FINER_THAN_SENTENCES.fullmatch(key):
            parts = [dict(_flat(part, "", 1)) for part in value if isinstance(part, dict)]
            if parts and any(role_of(name) == "text" for name in parts[0]):
                shared = {k: v for k, v in own.items() if role_of(k) not in ("text", "duration")}
                shared = dict(list(shared.items())[:MOST_COLUMNS])
                yield from (part | shared | _without_id(part) for part in parts)
                return
    yield own


def _without_id(segment: _Record) -> _Record:
    """A segment's own number must not hide the id of its recording."""
    return {key: value for key, value in segment.items() if role_of(key) != "id"}


def _flat(item: dict[str, Any], prefix: str, depth: int) -> Iterator[tuple[str, str]]:
    for key, value in item.items():
        name = prefix + _printable(key[:100])
        if isinstance(value, list) and len(value) == 1:
            value = value[0]
        if isinstance(value, dict) and depth:
            yield from _flat(value, f"{name}.", depth - 1)
        elif isinstance(value, str):
            yield name, _printable(value)
        elif isinstance(value, list) and role_of(key) == "text":  # a sentence as its words
            yield name, _printable(" ".join(word for word in value if isinstance(word, str)))


def _printable(text: str) -> str:
    """Escapes can spell what no decoded file holds."""
    return composed(_UNPRINTABLE.sub(" ", text))
