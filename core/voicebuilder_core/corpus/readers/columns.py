"""Which column of a list is the id, which the text and which the speaker."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from voicebuilder_core.corpus.choices import Answer, Certainty, Question, Subject
from voicebuilder_core.corpus.readers.cells import (
    are_alike,
    counts_rows,
    is_prose,
    repeats,
    spoken_length,
)
from voicebuilder_core.corpus.readers.files import split_id
from voicebuilder_core.corpus.readers.grids import Grid
from voicebuilder_core.corpus.readers.speakers import speaker_in_name
from voicebuilder_core.corpus.readers.transcripts import Lookup
from voicebuilder_core.corpus.readers.weighing import DECISIVE, agreement, language_evidence, weigh

# Evidence, as `weighing` counts it.
_NAMED_ID = 2.0  # "id" is as often a row's number
_ROW_NUMBERS = -3.0
_MANY_REPEATS = -8.0
_HAS_A_NORMALISED_FORM = 4.0  # nobody spells out the numbers of a translation
_SINGLE_WORDS = -5.0

_RIVALLING_SHARE = 0.6  # of the wordiest column's letters, for single words to be its rival
_DURATION_AGREEMENT = 0.99
_SAMPLE = 200


@dataclass(frozen=True)
class Columns:
    """fallback: the text as printed, for rows without a normalised one."""

    id: int
    text: int | None
    fallback: int | None = None
    speaker: int | None = None
    questions: tuple[Question, ...] = ()


def choose_columns(grid: Grid, name: str, lookup: Lookup) -> Columns:
    """name: the list's, for the questions that say how sure the choice is."""
    choices = lookup.hints.choices
    given_id, given_text = (
        grid.find(label) if label else None for label in (choices.id_column, choices.text_column)
    )
    ids, id_certainty = (
        _weigh_ids(grid, lookup, given_text) if given_id is None else ([given_id], None)
    )
    id, text_certainty = ids[0], None
    rivals = _text_groups(grid, lookup, id)
    groups = rivals if given_text is None else [(given_text,)]
    if groups:
        groups, text_certainty = weigh(
            {group: _text_odds(grid, group, lookup) for group in groups},
            lambda group: _timed(grid, lookup, id, group[0]),
        )
    texts = [group[0] for group in groups]
    questions = (
        _question("id_column", name, grid, ids, id_certainty, choices.id_column),
        _question("text_column", name, grid, texts, text_certainty, choices.text_column),
    )
    if not groups:
        return Columns(id, None, questions=questions)
    taken = {id, *(column for group in groups + rivals for column in group)}
    speaker = _speaker_column(grid, lookup, id, texts[0], taken)
    return Columns(id, texts[0], groups[0][-1], speaker, questions)


def _weigh_ids(grid: Grid, lookup: Lookup, text: int | None) -> tuple[list[int], Certainty]:
    """The columns that pair the rows with different recordings, the likeliest first."""
    odds = _id_odds(grid, lookup, besides=text)
    best = max(odds, key=odds.__getitem__)
    rivals = [column for column in odds if _differ(grid, lookup, best, column)]
    if not rivals:
        return [best], "settled"
    if not any(map(lookup.is_id, grid.columns[best])):
        return [*rivals, best], "open"  # the files may have been renamed, or these are row numbers
    if text is None:
        text = next((group[0] for group in _text_groups(grid, lookup, best)), best)
    return weigh(
        {column: odds[column] for column in sorted([best, *rivals])},
        lambda column: _timed(grid, lookup, column, text),
    )


def _question(
    subject: Subject,
    name: str,
    grid: Grid,
    rivals: list[int],
    certainty: Certainty | None,
    chosen: str,
) -> Question:
    """Where no rivals are in doubt, the user may choose any column."""
    unknown = chosen if chosen and grid.find(chosen) is None else ""
    certainty = certainty or "settled"
    others = range(grid.width) if unknown or certainty == "settled" else ()
    answers = tuple(
        Answer(grid.label(column), next(filter(None, grid.columns[column]), ""))
        for column in dict.fromkeys([*rivals, *others])
    )
    return Question(subject, name, answers, "open" if unknown else certainty, unknown)


def _timed(grid: Grid, lookup: Lookup, id: int, text: int) -> list[tuple[str, float | None]]:
    return [(row.cell(text), lookup.seconds(row.cell(id))) for row in grid.rows[:_SAMPLE]]


def _id_odds(grid: Grid, lookup: Lookup, *, besides: int | None) -> dict[int, float]:
    """For each column that names recordings, or else for the one that should."""
    found = {
        column: [value for value in values if lookup.is_id(value)]
        for column, values in enumerate(grid.columns)
        if column != besides
    }
    most = max((len(set(ids)) for ids in found.values()), default=0)
    odds = {}
    for column, ids in found.items():
        role, values = grid.roles[column], grid.columns[column]
        with_extension = 2 * sum(bool(split_id(value)[2]) for value in values) > len(values)
        is_file = with_extension or role == "file"
        # Beside file names that match nothing, numbers that do are probably no ids at all.
        if is_file or (ids and 2 * len(set(ids)) >= most and role in ("id", "")):
            odds[column] = (
                (DECISIVE * (with_extension + (role == "file")) if ids or not most else 0)
                + _NAMED_ID * (role == "id")
                + _ROW_NUMBERS * (counts_rows(values) and len(found) > 2)
                + _MANY_REPEATS * (len(set(ids)) < 0.8 * len(ids) and not is_file)
            )
            if most and not ids and not any(map(counts_rows, grid.columns)):
                del odds[column]
    fitting = [column for column, ids in found.items() if ids and len(set(ids)) == most]
    return odds or {(fitting or grid.having("id") or [0])[0]: 0.0}


def _differ(grid: Grid, lookup: Lookup, first: int, second: int) -> bool:
    """Whether the second column would pair some row with another recording."""
    pairs = (
        (lookup.recording(row.cell(first)), lookup.recording(row.cell(second)))
        for row in grid.rows[:_SAMPLE]
    )
    return any(other is not None and one != other for one, other in pairs)


def _text_groups(grid: Grid, lookup: Lookup, id: int) -> list[tuple[int, ...]]:
    """The columns that may be the text. Forms of one text are a group, with the best first."""
    others = [column for column in range(grid.width) if column != id]
    wordy = [column for column in others if grid.kinds[column] == "words"]
    unnamed = [column for column in wordy if grid.roles[column] in ("", "id")]
    named = [
        column
        for column in grid.having("normalised") + grid.having("text")
        if column in wordy or (column != id and grid.kinds[column] != "empty" and not unnamed)
    ]
    if named:
        named = [column for column in named if column in wordy] or named
        if grid.roles[named[0]] == "normalised":
            return [tuple(named[:1] + [c for c in named if grid.roles[c] == "text"][:1])]
    columns = named or _wordiest(grid, unnamed) or _last_resort(grid, lookup, id, others)
    groups: list[list[int]] = []
    for column in columns:
        alike = (g for g in groups if are_alike(grid.columns[g[0]], grid.columns[column]))
        if group := next(alike, None):
            group.append(column)
        else:
            groups.append([column])
    # The normalised form has fewer digits, and comes later.
    return [tuple(sorted(group, key=lambda c: (_digits(grid.columns[c]), -c))) for group in groups]


def _digits(values: Sequence[str]) -> int:
    return sum(sign.isdigit() for value in values for sign in value)


def _wordiest(grid: Grid, columns: list[int]) -> list[int]:
    """Without speakers, categories and occasional remarks, which have few distinct letters."""
    letters = {c: sum(map(spoken_length, set(grid.columns[c][:_SAMPLE]))) for c in columns}
    most = max(letters.values(), default=0)

    def is_rival(column: int) -> bool:
        values = grid.columns[column]
        is_full = 2 * sum(map(bool, values)) > len(values) and not repeats(values)
        return is_full and (is_prose(values) or letters[column] >= _RIVALLING_SHARE * most)

    return [column for column in columns if letters[column] == most or is_rival(column)]


def _last_resort(grid: Grid, lookup: Lookup, id: int, others: list[int]) -> list[int]:
    """Phones, so that they are named as such; or numbers and codes, which may be what is said."""
    if phones := [column for column in others if grid.kinds[column] == "phones"]:
        return phones[:1]
    free = [column for column in others if not grid.roles[column] and grid.kinds[column] != "empty"]
    if len(free) != 1 or (len(grid.rows) > 1 and repeats(grid.columns[free[0]])):
        return []
    values = grid.columns[free[0]]
    if grid.kinds[free[0]] == "codes":
        return [] if any(re.search(r"[/\\_]|\w{20}", value) for value in values) else free
    if not all(re.fullmatch(r"\d{0,15}", value) for value in values):
        return []
    timed = [(int(value), s) for value, s in _timed(grid, lookup, id, free[0]) if value and s]
    numbers, seconds = [number for number, _ in timed], [each for _, each in timed]
    are_milliseconds = all(abs(number / 1000 - each) < 0.05 for number, each in timed)
    follow = len(timed) > 3 and agreement(numbers, seconds) > _DURATION_AGREEMENT
    return [] if timed and (are_milliseconds or follow) else free


def _text_odds(grid: Grid, group: tuple[int, ...], lookup: Lookup) -> float:
    values = grid.columns[group[0]]
    return (
        language_evidence(values, grid.label(group[0]), lookup.hints.language)
        + _HAS_A_NORMALISED_FORM * (len(group) > 1)
        + _SINGLE_WORDS * (not is_prose(values))
    )


def _speaker_column(grid: Grid, lookup: Lookup, id: int, text: int, taken: set[int]) -> int | None:
    if grid.having("speaker", "text", "normalised"):
        return next((c for c in grid.having("speaker") if c not in taken), None)
    recording = next(filter(None, map(lookup.recording, grid.columns[id][:_SAMPLE])), None)
    # OpenSLR's lists have a prompt's number before the id, and the speaker within it.
    first = id if recording and speaker_in_name(recording) else 0
    free = [c for c in range(first, grid.width) if c not in taken and not grid.roles[c]]
    return next((c for c in free if _are_speakers(grid.columns[c], c < text)), None)


def _are_speakers(values: Sequence[str], before_text: bool) -> bool:
    """Whether a column could name speakers: short values that repeat, and no measurements."""
    filled = [value for value in values if value]
    if not filled or any(len(v.split()) > 4 or re.fullmatch(r"\d*[.,:]\d.*", v) for v in filled):
        return False
    if repeats(filled):
        return before_text or 10 * len(filled) >= 9 * len(values)
    are_serial = len(set(filled)) == len(filled) and all(re.search(r"\d\d", v) for v in filled)
    is_few = len(filled) < 12 and not any(value.isdigit() for value in filled)
    return before_text and is_few and not are_serial
