"""The cells of an .xlsx workbook (ECMA-376), as text."""

import re
import unicodedata
import zipfile
import zlib
from pathlib import Path
from xml.etree import ElementTree

from voicebuilder_core.corpus.delimited import Record, Table
from voicebuilder_core.errors import CorpusError

_LARGEST_PART_BYTES = 200_000_000
_COLUMNS = 64


class _NoDoctype(ElementTree.TreeBuilder):
    """Workbooks have no document type, and without one there are no entities to expand."""

    def doctype(self, name: str, pubid: str | None, system: str | None) -> None:
        raise ValueError("it declares a document type")


def read_workbook(path: Path) -> list[Table]:
    """One table per sheet. A formula gives its stored result."""
    try:
        with zipfile.ZipFile(path) as book:
            names = book.namelist()
            shared = []
            if "xl/sharedStrings.xml" in names:
                shared = [_text(item) for item in _part(book, "xl/sharedStrings.xml")]
            sheets = [name for name in names if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name)]
            if not sheets:
                raise ValueError("it has no sheet")
            return [_table(_part(book, name), shared) for name in sorted(sheets)]
    except (
        *(OSError, EOFError, ValueError, LookupError, RuntimeError),
        *(zipfile.BadZipFile, zlib.error, ElementTree.ParseError),
    ) as error:
        raise CorpusError(
            f"{path}: cannot be read as a workbook ({error}). "
            "Save it again without a password, as .xlsx or as CSV in UTF-8."
        ) from error


def _part(book: zipfile.ZipFile, name: str) -> ElementTree.Element:
    if book.getinfo(name).file_size > _LARGEST_PART_BYTES:
        raise ValueError("it is too large")
    return ElementTree.fromstring(book.read(name), ElementTree.XMLParser(target=_NoDoctype()))


def _text(item: ElementTree.Element) -> str:
    runs = [*item.findall("{*}t"), *item.findall("{*}r/{*}t")]
    text = "".join(run.text or "" for run in runs)
    return re.sub(r"_x(00[0-9A-F]{2})_", lambda match: chr(int(match[1], 16)), text)


def _table(sheet: ElementTree.Element, shared: list[str]) -> Table:
    records = []
    for number, row in enumerate(sheet.iterfind("{*}sheetData/{*}row"), 1):
        cells: list[str] = []
        for cell in row.iterfind("{*}c"):
            column = 0
            for letter in cell.get("r", "").rstrip("0123456789"):
                column = 26 * column + ord(letter) - ord("A") + 1
            cells += [""] * (min(column, _COLUMNS) - 1 - len(cells))
            cells.append(unicodedata.normalize("NFC", _value(cell, shared)))
        if "".join(cells).strip():
            records.append(Record(int(row.get("r", number)), tuple(cells)))
    return Table(tuple(records), "")


def _value(cell: ElementTree.Element, shared: list[str]) -> str:
    if (inline := cell.find("{*}is")) is not None:
        return _text(inline)
    value = cell.findtext("{*}v") or ""
    if cell.get("t") == "s" and value:
        return shared[int(value)]
    return "" if cell.get("t") == "e" else value.removesuffix(".0")
