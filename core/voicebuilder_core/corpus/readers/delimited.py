"""Lines of delimited text as cells.

The csv module would let one stray quote swallow every line up to the next. Here a quote counts
only if it closes, and a line that starts a record is never part of the one above.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

MOST_ROWS, MOST_COLUMNS = 1_000_000, 64

_DELIMITERS = "|\t;,"
_INSIDE = r'[^"]*(?:""[^"]*)*'
_QUOTED = f'"({_INSIDE})"'
_MOST_LINES_IN_A_CELL = 8
_LINES_TO_SNIFF = 300
_COMMENT = re.compile(r"\s*(#|//|```)")


@dataclass(frozen=True)
class TableRow:
    line: int
    cells: tuple[str, ...]

    def cell(self, column: int | None) -> str:
        """Empty if there is no such column."""
        return self.cells[column].strip() if column is not None and column < len(self.cells) else ""

    def trimmed(self) -> "TableRow":
        """Without the empty cells at its end."""
        stop = len(self.cells)
        while stop > 1 and not self.cells[stop - 1].strip():
            stop -= 1
        return TableRow(self.line, self.cells[:stop])


@dataclass(frozen=True)
class DelimitedTable:
    """delimiter: empty for a workbook or JSON, whose cells are never in doubt.

    names: of the columns, where the format keeps them apart. unit: what a row's `line` counts.
    """

    records: tuple[TableRow, ...]
    delimiter: str
    names: tuple[str, ...] = ()
    unit: str = "line"


def parse_table(text: str, *, is_id: Callable[[str], bool]) -> DelimitedTable:
    """is_id: whether a cell names a recording; that tells the delimiter from punctuation."""
    lines = re.sub(r"\Asep=.(?=\n)", "", text).split("\n")
    sample = [line for line in lines if line.strip()][:_LINES_TO_SNIFF]
    delimiter = _sniff(sample, is_id)
    lines = without_spreadsheet_marks(lines, delimiter)
    records, index = [], 0
    while index < len(lines):
        count = _lines_in_record(lines, index, delimiter, is_id)
        line = " ".join(lines[index : index + count])
        cells = split_cells(line, delimiter)
        if "".join(cells).strip() and not (_COMMENT.match(line) and not is_id(cells[0])):
            records.append(TableRow(index + 1, cells))
        index += count
    return DelimitedTable(tuple(records), delimiter)


def split_cells(line: str, delimiter: str) -> tuple[str, ...]:
    if delimiter == " ":
        return tuple(line.split(maxsplit=1)) or ("",)
    if '"' not in line:
        return tuple(line.split(delimiter))
    sign = re.escape(delimiter)
    cell = re.compile(rf"( *){_QUOTED} *{sign}|([^{sign}]*){sign}")
    return tuple(
        match[3] if match[2] is None else match[2].replace('""', '"')
        for match in cell.finditer(line + delimiter)
    )


def without_spreadsheet_marks(lines: Sequence[str], delimiter: str) -> list[str]:
    """Undo what a spreadsheet adds when it opens a list with its own delimiter and saves it."""
    filled = [line for line in lines if line.strip()]
    outer = next((sign for sign in ",;\t" if sign != delimiter and _is_padded(filled, sign)), None)
    if outer and delimiter in "|\t":
        return [_unpadded(line, outer, delimiter) for line in lines]
    wrapped = (re.fullmatch(_QUOTED, line) for line in lines)
    return [
        match[1].replace('""', '"') if match and delimiter in match[1] else line
        for line, match in zip(lines, wrapped, strict=True)
    ]


def _is_padded(lines: Sequence[str], sign: str) -> bool:
    if 4 * sum(line.endswith(sign) for line in lines) < len(lines) or len(lines) < 2:
        return False
    if any(line.endswith(2 * sign) for line in lines):
        return True
    return len(lines) >= 3 and len({len(split_cells(line, sign)) for line in lines}) == 1


def _unpadded(line: str, outer: str, delimiter: str) -> str:
    # A doubled quote is the text's own; a single one is the spreadsheet's, even if it never closes.
    line = re.sub(rf'(^|{outer})"(?="")', r"\1", line)
    line = re.sub(r'"("?)', r"\1", line).rstrip(outer)
    # Padding hides a final comma, unless the text as printed, one cell earlier, shows it.
    cells = line.split(delimiter)
    return line + outer if len(cells) > 2 and cells[-2].endswith(outer) else line


def _sniff(lines: Sequence[str], is_id: Callable[[str], bool]) -> str:
    def named(delimiter: str) -> int:
        rows = (
            split_cells(line, delimiter) for line in without_spreadsheet_marks(lines, delimiter)
        )
        return sum(len(cells) > 1 and any(map(is_id, cells)) for cells in rows)

    counts = {delimiter: named(delimiter) for delimiter in _DELIMITERS}
    best = max(counts, key=counts.__getitem__)
    if named(" ") > 2 * counts[best]:
        return " "
    if counts[best]:
        return best
    return next((d for d in _DELIMITERS if 2 * sum(d in line for line in lines) > len(lines)), "|")


def _lines_in_record(
    lines: Sequence[str], index: int, delimiter: str, is_id: Callable[[str], bool]
) -> int:
    """More than 1 where a quoted cell holds a line break."""
    sign = re.escape(delimiter)
    if lines[index].count('"') % 2 == 0 or not re.search(rf'(^|{sign})"{_INSIDE}$', lines[index]):
        return 1
    for count, line in enumerate(lines[index + 1 : index + _MOST_LINES_IN_A_CELL], 2):
        first = line.split(delimiter)[0].strip('" ')
        if is_id(first) or (delimiter in "|\t" and re.match(rf'[^\s"]+{sign}', line)):
            break
        if re.match(rf'{_INSIDE}"({sign}|$)', line):
            return count
    return 1
