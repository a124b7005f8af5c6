"""Which column of a table is the id, which the text and which the speaker."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from voicebuilder_core.corpus.readers.delimited import MOST_COLUMNS, DelimitedTable, TableRow
from voicebuilder_core.corpus.readers.entries import TranscriptEntry

_ID_NAME = re.compile(
    r"id|name|path|(file|audio|wav|clip|recording|utt|utterance)(file)?(name|id|path)?"
)
_TEXT_NAME = re.compile(r"(raw|original)?(text|transcript|transcription|sentence|prompt|line)s?")
_NORMALISED_NAME = re.compile(r".*(normali[sz]ed|cleaned|spoken).*|(text)?norm(text)?")
_SPEAKER_NAME = re.compile(r"(speaker|spk|voice|client|narrator|reader)(id|name)?")
_NUMBER = re.compile(r"[-+\d.,: ]*(s|ms|sec|Hz)?")


@dataclass(frozen=True)
class _Columns:
    """width: cells in a row. fallback: the text as printed, for rows without a normalised one."""

    id: int
    text: int
    width: int
    fallback: int | None = None
    speaker: int | None = None


def table_entries(
    table: DelimitedTable, *, name: str, is_id: Callable[[str], bool]
) -> list[TranscriptEntry]:
    """The table's rows, without the title and header above them."""
    records = [_trimmed(record) for record in table.records]
    votes = Counter(n for row in records for n, cell in enumerate(row.cells) if is_id(cell))
    id_column = min(votes, key=lambda column: (-votes[column], column), default=0)
    start = next((n for n, row in enumerate(records) if is_id(_cell(row, id_column))), len(records))
    header = next((n for n, row in enumerate(records[:start]) if _is_header(row)), None)
    names = [] if header is None else [_column_name(cell) for cell in records[header].cells]
    rows = [
        row
        for number, row in enumerate(records)
        if (header is None or number > header)
        and (number >= start or len(row.cells) > 1)
        and (is_id(_cell(row, id_column)) or not _is_header(row))
    ]
    if not rows:
        return []
    columns = _by_name(names, id_column) or _by_content(rows, id_column, table.delimiter)
    if columns.text < len(names) and _SPEAKER_NAME.fullmatch(names[columns.text]):
        return [
            TranscriptEntry(_cell(row, id_column), "", f"{name}, line {row.line}") for row in rows
        ]
    return [
        _entry(row, columns, table.delimiter, f"{name}, line {row.line}", is_id) for row in rows
    ]


def _trimmed(record: TableRow) -> TableRow:
    cells = list(record.cells)
    while not cells[-1].strip():
        cells.pop()
    return TableRow(record.line, tuple(cells))


def _cell(row: TableRow, column: int | None) -> str:
    return row.cells[column].strip() if column is not None and column < len(row.cells) else ""


def _column_name(cell: str) -> str:
    return re.sub(r"[\W_]", "", cell.casefold())


def _is_header(row: TableRow) -> bool:
    names = [_column_name(cell) for cell in row.cells]
    text = any(_TEXT_NAME.fullmatch(name) or _NORMALISED_NAME.fullmatch(name) for name in names)
    short = all(len(cell.split()) <= 3 for cell in row.cells)
    return len(names) > 1 and short and (text or any(map(_ID_NAME.fullmatch, names)))


def _by_name(names: Sequence[str], id_column: int) -> _Columns | None:
    def find(pattern: re.Pattern[str]) -> int | None:
        found = (n for n, name in enumerate(names) if n != id_column and pattern.fullmatch(name))
        return next(found, None)

    printed, normalised = find(_TEXT_NAME), find(_NORMALISED_NAME)
    text = printed if normalised is None else normalised
    if text is None:
        return None
    return _Columns(id_column, text, len(names), printed, find(_SPEAKER_NAME))


def _by_content(rows: Sequence[TableRow], id_column: int, delimiter: str) -> _Columns:
    widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
    width = min(max(widths, key=lambda count: (widths[count], count), default=2), MOST_COLUMNS)
    others = [column for column in range(width) if column != id_column]
    values = {column: [_cell(row, column) for row in rows] for column in others}
    if delimiter in (",", ";"):
        # A cell that starts with a space, after one that did not, is the rest of a sentence.
        spaced = [c for c in others if all(_starts_spaced(r, c) for r in rows if _cell(r, c))]
        rest = next((c for c in spaced if c - 1 in others and c - 1 not in spaced), None)
        if rest or (2 in widths and id_column == 0 and 10 * widths[width] < 8 * widths.total()):
            width = rest or 2
            others = [column for column in others if column < width]
    text = max(others, key=lambda column: _wordiness(values[column]))
    fallback = None
    if text + 1 in others and _are_alike(values[text], values[text + 1]):
        text, fallback = text + 1, text
    elif text - 1 in others and _are_alike(values[text - 1], values[text]):
        fallback = text - 1
    if fallback is not None and _digits(values[fallback]) < _digits(values[text]):
        text, fallback = fallback, text
    labels = [c for c in others if c not in (text, fallback) and _are_labels(values[c], c < text)]
    return _Columns(id_column, text, width, fallback, labels[0] if labels else None)


def _digits(values: Sequence[str]) -> int:
    return sum(sign.isdigit() for value in values for sign in value)


def _starts_spaced(row: TableRow, column: int) -> bool:
    return row.cells[column].startswith(" ")


def _wordiness(values: Sequence[str]) -> tuple[int, int]:
    """Letters in distinct cells; a column of speakers or of numbers has few."""
    distinct = {value for value in values if not _NUMBER.fullmatch(value)}
    return sum(sign.isalpha() for value in distinct for sign in value), len(distinct)


def _are_alike(printed: Sequence[str], normalised: Sequence[str]) -> bool:
    """Whether most rows have the same words in both, numbers aside."""
    pairs = [pair for pair in zip(printed, normalised, strict=True) if all(pair)]
    if len(pairs) > 3 and 2 * len({first for first, _ in pairs}) <= len({s for _, s in pairs}):
        return False
    alike = 0
    for first, second in pairs:
        words = [set(re.findall(r"[^\W\d]+", text.casefold())) for text in (first, second)]
        alike += bool(words[0]) and 2 * len(words[0] & words[1]) >= max(len(words[0]), 1)
    return 2 * alike > len(pairs)


def _are_labels(values: Sequence[str], before_text: bool) -> bool:
    """Whether a column could name speakers: short values that repeat, and no measurements."""
    filled = [value for value in values if value]
    if not filled or any(len(v.split()) > 4 or re.fullmatch(r"\d*[.,:]\d.*", v) for v in filled):
        return False
    if 2 * len(set(filled)) <= len(filled):
        return before_text or 10 * len(filled) >= 9 * len(values)
    return before_text and len(filled) < 12 and not any(value.isdigit() for value in filled)


def _entry(
    row: TableRow, columns: _Columns, delimiter: str, place: str, is_id: Callable[[str], bool]
) -> TranscriptEntry:
    id, speaker = _cell(row, columns.id), _cell(row, columns.speaker)
    text = _cell(row, columns.text) or _cell(row, columns.fallback)
    if len(row.cells) == 1 and " " in id and not is_id(id):
        fault = f"expected an id and its text, with {_spelt(delimiter)} between them."
        return TranscriptEntry(id.split()[0], "", place, fault=fault)
    if len(row.cells) > columns.width and delimiter:
        one_text = columns.fallback in (None, columns.text)
        if delimiter in ",;" and columns.text == columns.width - 1 and one_text:
            text = delimiter.join(row.cells[columns.text :])
        elif columns.width == 2 and len(row.cells) == 3 and _are_alike([text], [_cell(row, 2)]):
            text = _cell(row, 2)
        else:
            fault = (
                f"it has {len(row.cells)} columns and the other lines {columns.width}. "
                f"Take {_spelt(delimiter)} out of the text, or put the text in quotes."
            )
            return TranscriptEntry(id, text, place, speaker, fault)
    if columns.speaker is not None and columns.speaker < columns.text and not text:
        speaker = ""  # what stands there is more likely the text, and no second speaker
    return TranscriptEntry(id, text, place, speaker)


def _spelt(delimiter: str) -> str:
    return {"\t": "a tab", " ": "a space", "": "a new column"}.get(delimiter, f'"{delimiter}"')
