"""A list's rows as entries, whether they came from delimited text, a workbook or JSON."""

from collections import Counter, defaultdict
from dataclasses import replace

from voicebuilder_core.corpus.choices import Reading
from voicebuilder_core.corpus.readers.annotations import Interval
from voicebuilder_core.corpus.readers.cells import are_alike, counts_rows, is_header, role_of
from voicebuilder_core.corpus.readers.columns import Columns, choose_columns
from voicebuilder_core.corpus.readers.delimited import MOST_COLUMNS, DelimitedTable, TableRow
from voicebuilder_core.corpus.readers.entries import TranscriptEntry
from voicebuilder_core.corpus.readers.files import File
from voicebuilder_core.corpus.readers.grids import Grid, rejoined, with_times_apart
from voicebuilder_core.corpus.readers.phone_text import is_pronunciation, without_phones
from voicebuilder_core.corpus.readers.time_columns import time_columns, unit_of
from voicebuilder_core.corpus.readers.transcripts import Lookup, Transcript

_MEASURED_RECORDINGS = 50
_MOST_UNLISTED_SECONDS = 2.0  # a row that leaves out more of its recording names a stretch


def read_table(table: DelimitedTable, name: str, lookup: Lookup) -> Transcript:
    """The table's rows, without the title and header above them."""
    grid = _grid(table, lookup)
    if not grid.rows:
        return Transcript("ljspeech", name, ())
    columns = choose_columns(grid, name, lookup)
    entries = [
        _entry(
            row, columns, grid.width, table.delimiter, f"{name}, {table.unit} {row.line}", lookup
        )
        for row in grid.rows
    ]
    segments = _segments(grid, columns.id, lookup)
    entries = [
        replace(entry, segment=segments[number]) if number in segments else entry
        for number, entry in enumerate(entries)
    ]
    reading = Reading(name, *map(grid.label, (columns.id, columns.text, columns.speaker)))
    checked = without_phones(entries, lookup.hints, column=reading.text_column)
    return Transcript("ljspeech", name, checked, (), (reading,), columns.questions)


def _grid(table: DelimitedTable, lookup: Lookup) -> Grid:
    if table.names:
        return Grid(table.records, table.names)

    def names_a_recording(row: TableRow) -> bool:
        return any(map(lookup.is_id, row.cells[:MOST_COLUMNS]))

    records = [record.trimmed() for record in table.records]
    if records and _is_numbered_header(records[0]):
        del records[0]
    start = next((n for n, row in enumerate(records) if names_a_recording(row)), len(records))
    header = next((n for n in range(start) if is_header(records[n].cells)), None)
    rows = tuple(
        row
        for number, row in enumerate(records)
        if (header is None or number > header)
        and (number >= start or len(row.cells) > 1)
        and (names_a_recording(row) or not _is_aside(row, table.delimiter))
    )
    grid = Grid(rows, () if header is None else records[header].cells)
    if table.delimiter == " ":
        return with_times_apart(grid)
    return rejoined(grid, table.delimiter, lookup.is_id)


def _is_numbered_header(row: TableRow) -> bool:
    """As pandas writes for columns without names."""
    numbers = row.cells[not row.cells[0] :]
    return len(numbers) > 1 and numbers[0] == "0" and counts_rows(numbers)


def _is_aside(row: TableRow, delimiter: str) -> bool:
    """A header that is repeated, or the pronunciation of the line above."""
    lacks_id = delimiter == " " or not row.cell(0) or len(row.cells) == 1
    is_repeat = is_header(row.cells) and sum(map(bool, map(role_of, row.cells))) > 1
    return is_repeat or (lacks_id and is_pronunciation(" ".join(row.cells)))


def _entry(
    row: TableRow, columns: Columns, width: int, delimiter: str, place: str, lookup: Lookup
) -> TranscriptEntry:
    id, speaker = row.cell(columns.id), row.cell(columns.speaker)
    text = row.cell(columns.text) or row.cell(columns.fallback)
    if len(row.cells) == 1 and " " in id and not lookup.is_id(id):
        fault = f"expected an id and its text, with {_spelt(delimiter)} between them."
        return TranscriptEntry(id.split()[0], "", place, fault=fault)
    if len(row.cells) > width and delimiter and columns.text is not None:
        one_text = columns.fallback == columns.text
        if delimiter in ",;" and columns.text == width - 1 and one_text:
            text = delimiter.join(row.cells[columns.text :])
        elif width == 2 and len(row.cells) == 3 and are_alike([text], [row.cell(2)]):
            text = row.cell(2)
        else:
            fault = (
                f"it has {len(row.cells)} columns and the other lines {width}. "
                f"Take {_spelt(delimiter)} out of the text, or put the text in quotes."
            )
            return TranscriptEntry(id, text, place, speaker, fault)
    if columns.speaker is not None and columns.speaker < (columns.text or 0) and not text:
        speaker = ""  # what stands there is more likely the text, and no second speaker
    return TranscriptEntry(id, text, place, speaker)


def _spelt(delimiter: str) -> str:
    return {"\t": "a tab", " ": "a space", "": "a new column"}.get(delimiter, f'"{delimiter}"')


def _segments(grid: Grid, id: int, lookup: Lookup) -> dict[int, Interval]:
    """By the row's place in the grid, if the rows name stretches of their recordings.

    Lists of clips often keep the times that each had in the recording it was cut from.
    """
    if (columns := time_columns(grid, besides=id)) is None:
        return {}
    times = {n: each for n, row in enumerate(grid.rows) if (each := columns.of(row))}
    by_recording: defaultdict[File, set[tuple[float, float]]] = defaultdict(set)
    for number, each in times.items():
        if recording := lookup.recording(grid.rows[number].cell(id)):
            by_recording[recording].add(each)
    units: Counter[int] = Counter()
    are_parts = []
    for recording in list(by_recording)[:_MEASURED_RECORDINGS]:
        own, length = by_recording[recording], lookup.folder.length(recording)
        unit = unit_of(own, length)
        units[columns.unit or unit or 1] += 1
        (start, end), *more = own
        is_short = bool(unit and length and grid.roles[columns.start]) and (
            (end - start) / (unit or 1) < (length.seconds if length else 0) - _MOST_UNLISTED_SECONDS
        )
        are_parts.append(bool(more) or is_short)
    if 2 * sum(are_parts) < len(are_parts) or not are_parts:
        return {}
    unit = units.most_common(1)[0][0]
    return {n: Interval(start / unit, end / unit, "") for n, (start, end) in times.items()}
