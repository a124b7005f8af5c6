"""The cells of an .xlsx workbook, as text. openpyxl reads what `workbook_parts` lets through."""

import re
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

from voicebuilder_core.corpus.readers.delimited import MOST_COLUMNS, DelimitedTable, TableRow
from voicebuilder_core.corpus.readers.workbook_parts import checked_copy
from voicebuilder_core.errors import CorpusError
from voicebuilder_core.storage.text_files import composed

LONGEST_CELL = 32_767  # Excel's own limit
MOST_CHARACTERS = 100_000_000
MOST_SHEET_ROWS = 10_000_000  # in all sheets, with the empty ones, which cost no bytes but do time

_ESCAPED_CHARACTER = re.compile(r"_x(00[0-9A-F]{2})_")
_LONGEST_CAUSE = 200  # characters; openpyxl's messages may quote a whole cell


def read_workbook(path: Path) -> list[DelimitedTable]:
    """One table per sheet. A formula gives its stored result, and an error an empty cell."""
    try:
        with warnings.catch_warnings():
            # It warns of whatever it could not save again, such as drop-down lists.
            warnings.filterwarnings("ignore", module="openpyxl")
            return _tables(checked_copy(path))
    except Exception as error:  # openpyxl has no type of its own for a damaged file
        cause = str(error.__cause__ or error)[:_LONGEST_CAUSE]
        raise CorpusError(
            f"{path}: cannot be read as a workbook ({cause}). "
            "Save it again without a password, as .xlsx or as CSV in UTF-8."
        ) from error


def _tables(file: IO[bytes]) -> list[DelimitedTable]:
    import openpyxl  # slow to import, and few corpora need it

    book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
    if not book.worksheets:
        raise ValueError("it has no sheet")
    tables = []
    rows = characters = 0
    for sheet in book.worksheets:
        records = []
        for line, cells in enumerate(_rows(sheet), 1):
            rows += 1
            if rows > MOST_SHEET_ROWS:
                raise ValueError(f"its sheets have more than {MOST_SHEET_ROWS:,} rows")
            if not cells:
                continue
            # A shared string is stored once, however many cells show it.
            characters += sum(map(len, cells))
            if characters > MOST_CHARACTERS:
                raise ValueError(f"its cells hold more than {MOST_CHARACTERS:,} characters")
            if any(map(str.strip, cells)):
                records.append(TableRow(line, cells))
        tables.append(DelimitedTable(tuple(records), ""))
    return tables


def _rows(sheet: Any) -> Iterator[tuple[str, ...]]:
    """Every row from the first, each up to its last stored cell."""
    from openpyxl.cell.read_only import EMPTY_CELL

    sheet.reset_dimensions()  # some programs declare a sheet smaller than it is
    blank = None  # one tuple stands for all the missing rows, and need not be searched again
    for row in sheet.iter_rows(max_col=MOST_COLUMNS):
        width = 0 if row is blank else len(row)
        while width and row[width - 1] is EMPTY_CELL:
            width -= 1
        if not width:
            blank = row
        yield tuple(map(_text, row[:width]))


def _text(cell: Any) -> str:
    value = cell.value
    if value is None or cell.data_type == "e":
        return ""
    if isinstance(value, bool):
        return str(int(value))
    if not isinstance(value, str):
        return str(value).removesuffix(".0")  # some programs store the id 7 as 7.0
    text = _ESCAPED_CHARACTER.sub(lambda match: chr(int(match[1], 16)), value)
    if len(text) > LONGEST_CELL:
        raise ValueError(f"a cell has more than {LONGEST_CELL:,} characters")
    return composed(text)
