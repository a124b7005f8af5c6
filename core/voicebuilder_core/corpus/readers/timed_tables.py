"""One recording's text as rows with times: Audacity's labels, ELAN's export, TIMIT, Whisper."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from unicodedata import normalize

from voicebuilder_core.corpus.readers.annotations import BadLabels, Interval
from voicebuilder_core.corpus.readers.cells import is_prose, repeats, role_of
from voicebuilder_core.corpus.readers.delimited import (
    MOST_COLUMNS,
    MOST_ROWS,
    TableRow,
    split_cells,
)
from voicebuilder_core.corpus.readers.files import Length
from voicebuilder_core.corpus.readers.grids import Grid, rejoined
from voicebuilder_core.corpus.readers.tiers import Tier
from voicebuilder_core.corpus.readers.time_columns import (
    TimeColumns,
    time_columns,
    time_in,
    unit_of,
)

_Measure = Callable[[], Length | None]  # gives the recording's length, which takes a moment

# Audacity's frequency ranges, ELAN's note on the media file, and comments.
_ASIDE = re.compile(r'\\|```|"?#|sep=.$')
# Between spaces: perhaps a speaker or a number, then times with fractions, then the words.
_SPACED_TIMES = re.compile(r"((?:\S{1,40} +)?(?:[\d:]{1,20}\.\d{1,9} +){2,6})(.+)")
_LEAST_TIMED_SHARE = 1 / 3  # of the lines
_LEAST_COVERED_SHARE = 0.3  # of the recording, for bare numbers before words to be their times
_FEWEST_SAMPLES = 1000


def parse_timed_table(text: str, measure: _Measure) -> list[Tier] | None:
    """None for text of any other kind. Raises BadLabels."""
    if text.count("\n") > MOST_ROWS:
        raise BadLabels(f"has more than {MOST_ROWS:,} lines. Split it and its recording.")
    numbered = enumerate(text.split("\n"), 1)
    lines = [(n, line) for n, line in numbered if line.strip() and not _ASIDE.match(line)]
    for delimiter in "\t;|, " if re.search(r"\d", text) else "":
        rows = [TableRow(n, _cells(line, delimiter)) for n, line in lines]
        timed = [number for number, row in enumerate(rows) if _has_times(row, delimiter)]
        if not timed or len(timed) < _LEAST_TIMED_SHARE * len(rows):
            continue
        above, body = (
            rows[: timed[0]],
            [row.trimmed() for row in rows[timed[0] :] if any(row.cells)],
        )
        names = next((row.cells for row in above if "start" in map(role_of, row.cells)), ())
        grid = rejoined(Grid(tuple(body), names), delimiter, lambda _: False)
        columns = time_columns(grid)
        if columns and (names or delimiter == "\t" or _are_no_words(grid, columns, measure)):
            for row in above:
                if re.search(r"\d[.,]\d{3}", "".join(row.cells)):
                    raise _without_times(row)
            return tiers_in(grid, columns, measure)
    return None


def tiers_in(grid: Grid, columns: TimeColumns, measure: _Measure) -> list[Tier]:
    """Raises BadLabels."""
    times = []
    for row in grid.rows:
        if (own := columns.of(row)) is None:
            raise _without_times(row)
        times.append(own)
    are_whole = all(time.is_integer() for own in times for time in own)
    unit = columns.unit or (unit_of(times, measure()) if are_whole else 1) or 1
    texts, tier, speaker = _other_columns(grid, columns)
    tiers: defaultdict[tuple[str, str], list[Interval]] = defaultdict(list)
    names: dict[str, str] = {}  # as first written, since people vary a name that they type
    for row, (start, end) in zip(grid.rows, times, strict=True):
        for column in texts:
            name = row.cell(tier) if len(texts) == 1 else row.cell(tier) + grid.label(column)
            name = names.setdefault(normalize("NFKC", name[:100]).casefold().strip(". "), name)
            if words := " ".join(row.cell(column).split()):
                tiers[name, row.cell(speaker)].append(Interval(start / unit, end / unit, words))
    if not tiers:
        raise BadLabels("has times but no text. Write down what is said.")
    return [Tier(name, speaker, tuple(own)) for (name, speaker), own in tiers.items()]


def _without_times(row: TableRow) -> BadLabels:
    return BadLabels("expected a start time, an end time and text. Mend the line.", row.line)


def _cells(line: str, delimiter: str) -> tuple[str, ...]:
    if delimiter != " ":
        return split_cells(line, delimiter)
    line = re.sub(r"^(\S{1,30}) [-–] ", r"\1 ", line.strip())
    spaced = _SPACED_TIMES.fullmatch(line)
    return (*spaced[1].split(), spaced[2]) if spaced else tuple(line.split(maxsplit=2))


def _has_times(row: TableRow, delimiter: str) -> bool:
    cells = row.cells[: -1 if delimiter == " " else MOST_COLUMNS]
    return sum(time_in(cell) is not None for cell in cells) > 1


def _are_no_words(grid: Grid, columns: TimeColumns, measure: _Measure) -> bool:
    """A sentence may open with two numbers too: "10 20 and 30", or "1914, 1918, and then"."""
    times = [own for own in map(columns.of, grid.rows) if own]
    if grid.width < 3 or not times or any(end < start for start, end in times[:1]):
        return False
    if any(re.search(r"[.,]\d", cell) for cell in grid.columns[columns.end]):
        return True
    if times[0][0] == 0 and times[0][1] >= _FEWEST_SAMPLES:
        return True
    length = measure()
    unit = unit_of(times, length)
    if length is None or unit is None or (unit == 1 and len(times) == 1):
        return False
    covered = sum(end - start for start, end in times) / unit
    return covered >= _LEAST_COVERED_SHARE * length.seconds


def _other_columns(grid: Grid, times: TimeColumns) -> tuple[list[int], int | None, int | None]:
    """Those with text, the one with each row's tier, and the one with its speaker."""
    free = [c for c in range(grid.width) if c not in (times.start, times.end)]
    tier, speaker = (next(iter(grid.having(role)), None) for role in ("tier", "speaker"))
    filled = [c for c in free if c not in (tier, speaker) and grid.kinds[c] != "empty"]
    after = [column for column in filled if column > times.end]
    wordy = [column for column in filled if grid.kinds[column] in ("words", "phones")]
    if named := [column for column in filled if grid.roles[column] in ("text", "normalised")]:
        return named[:1], tier, speaker
    texts = [column for column in wordy if column in after] or wordy[-1:]
    if not texts or (after and not grid.names and texts[0] < times.start):
        texts = [column for column in after[-1:] if not _are_durations(grid, column, times)]
    if any(is_prose(grid.columns[column]) for column in texts) and not grid.names:
        labels = [column for column in texts if not is_prose(grid.columns[column])]
        texts = [column for column in texts if column not in labels]
        speaker = next((column for column in labels if repeats(grid.columns[column])), None)
    if not grid.names:  # ELAN puts the tier first, and then the participant
        before = [c for c in range(times.start) if c not in texts and grid.kinds[c] != "figures"]
        tier, speaker = [*before, None][0], before[1] if len(before) > 1 else speaker
    return texts, tier, speaker


def _are_durations(grid: Grid, column: int, times: TimeColumns) -> bool:
    """Or other times, as opposed to numbers that are spoken."""
    as_duration = replace(times, end=column, is_duration=True)
    pairs = ((times.of(row), as_duration.of(row)) for row in grid.rows)
    same = all(one and other and abs(one[1] - other[1]) < 0.01 for one, other in pairs)
    return same or grid.kinds.count("figures") > 3
