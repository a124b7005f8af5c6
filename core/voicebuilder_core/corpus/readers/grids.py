"""A table's rows below its header, with the sentences that bare commas split put together again."""

import functools
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from voicebuilder_core.corpus.readers.cells import Kind, Role, is_figure, kind_of, repeats, role_of
from voicebuilder_core.corpus.readers.delimited import MOST_COLUMNS, TableRow

_USUAL_SHARE = 0.8  # of the rows, which have the same width in a table that is not ragged
_FEWEST_TO_REPEAT = 3


@dataclass(frozen=True)
class Grid:
    """Columns count from 0. names: the header's cells, if there is one."""

    rows: tuple[TableRow, ...]
    names: tuple[str, ...] = ()

    @functools.cached_property
    def width(self) -> int:
        """The header's, or that of most rows."""
        widths = Counter(len(row.cells) for row in self.rows if len(row.cells) > 1)
        usual = max(widths, key=lambda width: (widths[width], width), default=2)
        is_named = any(role in ("text", "normalised") for role in map(role_of, self.names))
        return min(len(self.names) if is_named else max(usual, len(self.names)), MOST_COLUMNS)

    @functools.cached_property
    def columns(self) -> list[list[str]]:
        return [[row.cell(column) for row in self.rows] for column in range(self.width)]

    @functools.cached_property
    def roles(self) -> list[Role]:
        return [role_of(self._header(column)) for column in range(self.width)]

    @functools.cached_property
    def kinds(self) -> list[Kind]:
        return [kind_of(values) for values in self.columns]

    def having(self, *roles: Role) -> list[int]:
        return [column for column, role in enumerate(self.roles) if role in roles]

    def label(self, column: int | None) -> str:
        """What the user calls it: its header if that is its own, or else its number from 1."""
        if column is None:
            return ""
        name = self._header(column)
        return name if name and self.find(name) == column else str(column + 1)

    def find(self, label: str) -> int | None:
        for column in range(self.width):
            if self._header(column).casefold() == label.strip().casefold():
                return column if not label.strip().isdecimal() else self._numbered(label)
        return self._numbered(label)

    def _numbered(self, label: str) -> int | None:
        return next((n for n in range(self.width) if str(n + 1) == label.strip()), None)

    def _header(self, column: int) -> str:
        return self.names[column].strip() if column < len(self.names) else ""


def rejoined(grid: Grid, delimiter: str, is_id: Callable[[str], bool]) -> Grid:
    """For a list that has commas or semicolons between its columns, and unquoted in its text."""
    if delimiter not in (",", ";") or (text := _first_text_column(grid, is_id)) is None:
        return grid
    rows = grid.rows
    # In "a, Go on, then" every cell starts with a space. In "a,Go on, then" only the split ones do.
    if 2 * sum(_is_spaced_throughout(row) for row in rows if len(row.cells) > 2) <= sum(
        len(row.cells) > 2 for row in rows
    ):
        rows = tuple(_joined_at_spaces(row, text, delimiter, len(grid.names)) for row in rows)
    grid = replace(grid, rows=rows)
    if (after := _columns_after_text(grid, text, is_id)) is None:
        return grid
    return replace(grid, rows=tuple(_joined(row, text, after, delimiter) for row in rows))


def with_times_apart(grid: Grid) -> Grid:
    """For `id 0.5 3.2 text` and `id text 3.2`, which come split at their first space only."""
    rows = [row for row in grid.rows if len(row.cells) == 2]
    words = [row.cells[1].split() for row in rows]

    def all_times(place: int) -> bool:
        found = [each[place] if len(each) > max(place + 1, -place) else "" for each in words]
        follows_zeros = place == 1 and all(each[:1] == ["0"] for each in words)  # as in TIMIT
        are_figures = len(found) > 1 and all(map(is_figure, found))
        return are_figures and (_has_fractions(found) or follows_zeros)

    before = max((place + 1 for place in range(4) if all_times(place)), default=0)
    after = int(all_times(-1))
    if grid.names or not before + after:
        return grid
    apart = {}
    for row, each in zip(rows, words, strict=True):
        stop = len(each) - after
        cells = (row.cells[0], *each[:before], " ".join(each[before:stop]), *each[stop:])
        apart[row.line] = TableRow(row.line, cells)
    return Grid(tuple(apart.get(row.line, row) for row in grid.rows))


def _has_fractions(figures: Sequence[str]) -> bool:
    return 2 * sum(bool(re.search(r"\d\.\d", figure)) for figure in figures) > len(figures)


def _first_text_column(grid: Grid, is_id: Callable[[str], bool]) -> int | None:
    if named := grid.having("text", "normalised"):
        return named[0]
    for column, values in enumerate(grid.columns):
        is_label = len(values) >= _FEWEST_TO_REPEAT and repeats(values) and column < grid.width - 1
        are_ids = 2 * sum(map(is_id, values)) >= len(values) or any(map(is_id, values[:1]))
        if grid.kinds[column] in ("words", "phones") and not is_label and not are_ids:
            return column
    return None


def _is_spaced_throughout(row: TableRow) -> bool:
    return all(cell.startswith(" ") for cell in row.cells[1:] if cell) and not row.cell(0).count(
        " "
    )


def _joined_at_spaces(row: TableRow, text: int, delimiter: str, header_width: int) -> TableRow:
    if len(row.cells) <= max(header_width, text + 1):
        return row
    groups = [[cell] for cell in row.cells[: text + 1]]
    for cell in row.cells[text + 1 :]:
        if cell.startswith(" "):
            groups[-1].append(cell)
        else:
            groups.append([cell])
    return TableRow(row.line, tuple(map(delimiter.join, groups)))


def _columns_after_text(grid: Grid, text: int, is_id: Callable[[str], bool]) -> int | None:
    """How many cells at the end of a row are not the text's; None if it has only one cell."""
    if grid.names:
        later = grid.roles[text + 1 :]
        return len(later) if all(role in ("duration", "start", "end") for role in later) else None
    rows = [row for row in grid.rows if len(row.cells) > text]
    after = 0
    while rows and after < MOST_COLUMNS:
        ends = [row.cells[-1 - after] if len(row.cells) > text + 1 + after else "" for row in rows]
        if not all(end and (is_figure(end) or is_id(end)) for end in ends):
            break
        after += 1
    widths = Counter(len(row.cells) - after for row in rows)
    if not widths:
        return None
    usual, count = widths.most_common(1)[0]
    is_ragged = count < _USUAL_SHARE * len(rows)
    rests = [row.cells[text + 1] for row in rows if len(row.cells) > text + 1 + after]
    runs_on = not repeats(rests) and any(re.match(r" [a-z]+ ", rest) for rest in rests)
    return after if usual == text + 1 or (is_ragged and text + 1 in widths) or runs_on else None


def _joined(row: TableRow, text: int, after: int, delimiter: str) -> TableRow:
    cells, stop = row.cells, len(row.cells) - after
    if stop <= text + 1:
        return row
    return TableRow(row.line, (*cells[:text], delimiter.join(cells[text:stop]), *cells[stop:]))
