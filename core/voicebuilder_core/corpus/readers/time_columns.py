"""The columns of a table that say when each row starts and ends, and their unit."""

import itertools
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from voicebuilder_core.corpus.readers.cells import counts_rows
from voicebuilder_core.corpus.readers.delimited import TableRow
from voicebuilder_core.corpus.readers.files import Length
from voicebuilder_core.corpus.readers.grids import Grid
from voicebuilder_core.corpus.readers.times import CLOCK, clock_seconds

_TIME = re.compile(rf"({CLOCK}|\.\d{{1,20}})(?:[eE]([-+]?\d\d?))? ?(?:s|sec)?")
_MILLISECONDS = re.compile(r"(?<![a-z.])m(illi)?s(ec\w*)?\W*$", re.IGNORECASE)
_TIMIT_RATE = 16000  # its sample numbers outlive a change of the audio's rate
_HTK_UNITS = 10_000_000
_OVERHANG_SECONDS = 0.5


@dataclass(frozen=True)
class TimeColumns:
    """is_duration: the `end` column holds each row's length. unit: the header's, in a second."""

    start: int
    end: int
    is_duration: bool = False
    unit: int | None = None

    def of(self, row: TableRow) -> tuple[float, float] | None:
        """The start and the end in the table's own unit, if the row has both."""
        start, end = time_in(row.cell(self.start)), time_in(row.cell(self.end))
        if start is None or end is None:
            return None
        return start, start + end if self.is_duration else end


def time_in(cell: str) -> float | None:
    match = _TIME.fullmatch(cell.strip())
    return clock_seconds(match[1]) * 10.0 ** int(match[2] or 0) if match else None


def time_columns(grid: Grid, *, besides: int | None = None) -> TimeColumns | None:
    """By their headers, or else the first two columns of one form that run forwards."""
    timed = [
        column
        for column, values in enumerate(grid.columns)
        if column != besides and 2 * sum(time_in(v) is not None for v in values) > _filled(values)
    ]
    if starts := [column for column in grid.having("start") if column in timed]:
        for role in ("end", "duration"):
            ends = [column for column in timed if grid.roles[column] == role]
            if ends:
                in_ms = _MILLISECONDS.search(grid.names[starts[0]])
                return TimeColumns(starts[0], ends[0], role == "duration", 1000 if in_ms else None)
    timed = [column for column in timed if not grid.roles[column]]
    if len(timed) > 2 and counts_rows(grid.columns[timed[0]]) and timed[0] == 0:
        del timed[0]
    forms = {column: _form(grid.columns[column]) for column in timed}
    pairs = sorted(itertools.combinations(timed, 2), key=lambda p: forms[p[0]] != forms[p[1]])
    if not pairs:
        return None
    columns = TimeColumns(*pairs[0])
    times = [each for each in map(columns.of, grid.rows) if each]
    backwards = sum(end < start for start, end in times)
    return TimeColumns(*pairs[0], is_duration=5 * backwards > len(times))


def unit_of(times: Iterable[tuple[float, float]], length: Length | None) -> int | None:
    """How many of the times' unit make a second: the fewest with which they fit the recording.

    None if they fit in no unit. Only whole numbers can be milliseconds or samples.
    """
    flat = [time for pair in times for time in pair]
    if length is None or not flat:
        return None
    are_whole = all(time == math.floor(time) for time in flat)
    rates = sorted({length.rate or _TIMIT_RATE, _TIMIT_RATE})
    for unit in (1, 1000, *rates, _HTK_UNITS) if are_whole else (1,):
        if max(flat) / unit <= length.seconds + _OVERHANG_SECONDS:
            return unit
    return None


def _filled(values: list[str]) -> int:
    return sum(map(bool, values))


def _form(values: list[str]) -> tuple[int, bool]:
    """ELAN can write each time as a clock, in seconds and in milliseconds, side by side."""
    has_fractions = any("." in value or "," in value for value in values)
    return max(value.count(":") for value in values), has_fractions
