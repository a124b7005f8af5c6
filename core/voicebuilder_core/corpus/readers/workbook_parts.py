"""The size check of an .xlsx workbook, which is a ZIP archive of XML parts.

openpyxl has no limits of its own. It is given a copy that holds only the parts which lead to the
cells, each measured first. Styles, pictures and the like are never unpacked, so they can neither
fill the memory nor stop the reading.
"""

import io
import re
import zipfile
from pathlib import Path
from xml.parsers import expat

LARGEST_UNPACKED_BYTES = 100_000_000
MOST_ELEMENTS = 2_000_000
DEEPEST_NESTING = 64

_NEEDED_PART = re.compile(
    r"\[Content_Types]\.xml|xl/(workbook\d*|sharedStrings\d*|worksheets/[^/]+)\.xml"
    r"|xl/_rels/workbook\d*\.xml\.rels",
    re.IGNORECASE,
)
# openpyxl does not know the namespaces of Excel's "Strict Open XML". Its cells are the same.
_USUAL_NAMESPACES = {
    b"//purl.oclc.org/ooxml/spreadsheetml/": b"//schemas.openxmlformats.org/spreadsheetml/2006/",
    b"//purl.oclc.org/ooxml/officeDocument/": b"//schemas.openxmlformats.org/officeDocument/2006/",
}
_MOST_READINGS = 4  # openpyxl reads a sheet twice, and the archive's directory once more


def checked_copy(path: Path) -> io.BytesIO:
    """Raises ValueError past a limit, and the errors of zipfile and expat for a damaged file."""
    packed = io.BytesIO()
    with zipfile.ZipFile(path) as book, zipfile.ZipFile(packed, "w") as copy:
        names = dict.fromkeys(filter(_NEEDED_PART.fullmatch, book.namelist()))
        parts = [book.getinfo(name) for name in names]
        if not parts:
            raise ValueError("it has no sheet")
        if sum(part.file_size for part in parts) > LARGEST_UNPACKED_BYTES:
            raise ValueError(f"it unpacks to more than {LARGEST_UNPACKED_BYTES // 10**6} MB")
        limits = _XmlLimits()
        for part in parts:
            xml = _unpacked(book, part)
            limits.check(xml)
            for strict, usual in _USUAL_NAMESPACES.items():
                xml = xml.replace(strict, usual)
            copy.writestr(part.filename, xml)
    return _MeteredFile(packed.getvalue())


def _unpacked(book: zipfile.ZipFile, part: zipfile.ZipInfo) -> bytes:
    if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError("it is packed in an unknown way")
    with book.open(part) as file:
        return file.read(part.file_size)  # no more than was declared


class _XmlLimits:
    """Counts the elements of all the parts that it checks, and builds no tree."""

    def __init__(self) -> None:
        self._depth = 0
        self._elements = 0

    def check(self, xml: bytes) -> None:
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.StartDoctypeDeclHandler = self._refuse_doctype
        parser.Parse(xml, True)

    def _start(self, *_: object) -> None:
        self._depth += 1
        self._elements += 1
        if self._depth > DEEPEST_NESTING:
            raise ValueError(f"its XML nests more than {DEEPEST_NESTING} deep")
        if self._elements > MOST_ELEMENTS:
            raise ValueError(f"it has more than {MOST_ELEMENTS:,} XML elements")

    def _end(self, _: str) -> None:
        self._depth -= 1

    def _refuse_doctype(self, *_: object) -> None:
        """Workbooks have none, and without one there are no entities to expand."""
        raise ValueError("it declares a document type")


class _MeteredFile(io.BytesIO):
    """A part is measured once, but a workbook could list it as any number of sheets."""

    def __init__(self, data: bytes) -> None:
        super().__init__(data)
        self._bytes_left = _MOST_READINGS * len(data)

    def read(self, size: int | None = -1) -> bytes:
        data = super().read(size)
        self._bytes_left -= len(data)
        if self._bytes_left < 0:
            raise ValueError("it lists the same sheet many times")
        return data
