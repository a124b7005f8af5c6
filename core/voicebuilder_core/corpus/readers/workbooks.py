"""The cells of an .xlsx workbook (ECMA-376), as text."""

import re
import zipfile
import zlib
from pathlib import Path
from xml.etree import ElementTree
from xml.parsers import expat

from voicebuilder_core.corpus.readers.delimited import MOST_COLUMNS, DelimitedTable, Record
from voicebuilder_core.errors import CorpusError
from voicebuilder_core.storage.text_files import composed

LARGEST_UNPACKED_BYTES = 100_000_000
MOST_ELEMENTS, DEEPEST_NESTING = 2_000_000, 64
LONGEST_CELL = 32_767  # Excel's own limit


class _Parts:
    """A workbook's XML files. All are measured before any is held in memory."""

    def __init__(self, book: zipfile.ZipFile, names: list[str]) -> None:
        self._book, self._depth, self._elements = book, 0, 0
        if sum(book.getinfo(name).file_size for name in names) > LARGEST_UNPACKED_BYTES:
            raise ValueError(f"it unpacks to more than {LARGEST_UNPACKED_BYTES // 10**6} MB")
        for name in names:
            parser = expat.ParserCreate()
            parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
            parser.StartDoctypeDeclHandler = self._refuse_doctype
            parser.Parse(self._bytes(name), True)

    def tree(self, name: str) -> ElementTree.Element:
        return ElementTree.fromstring(self._bytes(name))

    def _bytes(self, name: str) -> bytes:
        member = self._book.getinfo(name)
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError("it is packed in an unknown way")
        with self._book.open(member) as file:
            return file.read(member.file_size)  # no more than was declared

    def _start(self, *_: object) -> None:
        self._depth, self._elements = self._depth + 1, self._elements + 1
        if self._depth > DEEPEST_NESTING:
            raise ValueError(f"its XML nests more than {DEEPEST_NESTING} deep")
        if self._elements > MOST_ELEMENTS:
            raise ValueError(f"it has more than {MOST_ELEMENTS:,} XML elements")

    def _end(self, _: str) -> None:
        self._depth -= 1

    def _refuse_doctype(self, *_: object) -> None:
        """Workbooks have none, and without one there are no entities to expand."""
        raise ValueError("it declares a document type")


def read_workbook(path: Path) -> list[DelimitedTable]:
    """One table per sheet. A formula gives its stored result."""
    try:
        with zipfile.ZipFile(path) as book:
            names = book.namelist()
            strings = [name for name in names if name == "xl/sharedStrings.xml"]
            sheets = [name for name in names if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name)]
            if not sheets:
                raise ValueError("it has no sheet")
            parts = _Parts(book, [*strings, *sheets])
            shared = [_text(item) for name in strings for item in parts.tree(name)]
            tables = [_table(parts.tree(name), shared) for name in sorted(sheets)]
        # A shared string is stored once, however many cells show it.
        rows = (row for table in tables for row in table.records)
        if sum(len(cell) for row in rows for cell in row.cells) > LARGEST_UNPACKED_BYTES:
            raise ValueError(f"its cells hold more than {LARGEST_UNPACKED_BYTES:,} characters")
        return tables
    except (
        *(OSError, EOFError, ValueError, LookupError, RuntimeError),
        *(zipfile.BadZipFile, zlib.error, ElementTree.ParseError, expat.ExpatError),
    ) as error:
        raise CorpusError(
            f"{path}: cannot be read as a workbook ({error}). "
            "Save it again without a password, as .xlsx or as CSV in UTF-8."
        ) from error


def _text(item: ElementTree.Element) -> str:
    runs = [*item.findall("{*}t"), *item.findall("{*}r/{*}t")]
    text = "".join(run.text or "" for run in runs)
    return _checked(re.sub(r"_x(00[0-9A-F]{2})_", lambda match: chr(int(match[1], 16)), text))


def _checked(text: str) -> str:
    if len(text) > LONGEST_CELL:
        raise ValueError(f"a cell has more than {LONGEST_CELL:,} characters")
    return composed(text)


def _table(sheet: ElementTree.Element, shared: list[str]) -> DelimitedTable:
    records = []
    for number, row in enumerate(sheet.iterfind("{*}sheetData/{*}row"), 1):
        cells: list[str] = []
        for cell in row.iterfind("{*}c"):
            column = 0
            for letter in cell.get("r", "").rstrip("0123456789")[:3]:
                column = 26 * column + ord(letter) - ord("A") + 1
            cells += [""] * (min(column, MOST_COLUMNS) - 1 - len(cells))
            cells.append(_value(cell, shared))
        if any(map(str.strip, cells)):
            records.append(Record(int(row.get("r", number)), tuple(cells)))
    return DelimitedTable(tuple(records), "")


def _value(cell: ElementTree.Element, shared: list[str]) -> str:
    if (inline := cell.find("{*}is")) is not None:
        return _text(inline)
    value = cell.findtext("{*}v") or ""
    if cell.get("t") == "s" and value:
        return shared[int(value)]
    return "" if cell.get("t") == "e" else _checked(value.removesuffix(".0"))
