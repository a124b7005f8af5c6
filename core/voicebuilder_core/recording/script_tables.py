"""The sentences of a script that is a table, such as `id|text` lines under a title row."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from voicebuilder_core.corpus.readers.delimited import split_cells

_DELIMITERS = "|\t;,"
# Prose has commas and semicolons too, but not straight after an id and before a letter.
_AFTER_AN_ID = r'"?[^\s;,]*[\d_][^\s;,]*{}(?=[^\s\d])'
_TITLE_WORD = re.compile(
    r"(id|no|nr|number|name|file|filename|audio|path|wav|speaker|text|sentence|prompt|phrase|line"
    r"|utterance|script|transcript(ion)?|normali[sz]ed|raw)s?"
)
_STOPS = (".", "!", "?", "。")
_WORD = re.compile(r"[^\W_]+")


def listed_sentences(lines: Sequence[str]) -> list[str] | None:
    """The cells of the column of text, without the titles above it. None if this is no table."""
    for delimiter in _DELIMITERS:
        pattern = _AFTER_AN_ID.format(delimiter) if delimiter in ";," else f".*[{delimiter}]"
        places = [number for number, line in enumerate(lines) if re.match(pattern, line)]
        # A title and a header may stand above a single row.
        if places and 2 * len(places) > len(lines) - min(places[0], 2) and len(places) >= places[0]:
            return _text_column([_cells(line, delimiter) for line in lines[places[0] :]])
    return None


def is_title(line: str) -> bool:
    """Whether it only names columns, as "Sentence" or "file_name, text" do."""
    words = _WORD.findall(line.lower())
    return bool(words) and all(map(_TITLE_WORD.fullmatch, words)) and not line.endswith(_STOPS)


def _cells(line: str, delimiter: str) -> list[str]:
    cells = list(split_cells(line, delimiter))
    # Where nobody quoted the text, its own commas have split it. A space follows those.
    while delimiter in ";," and len(cells) > 2 and cells[2].startswith(" "):
        cells[1:3] = [delimiter.join(cells[1:3])]
    return [" ".join(cell.split()) for cell in cells]


def _text_column(rows: list[list[str]]) -> list[str]:
    rows = [cells for cells in rows if len(cells) > 1]  # the others are headings or comments
    columns = list(zip_longest(*rows, fillvalue=""))
    if not columns:
        return []
    lengths = [sum(map(len, filter(_is_prose, cells))) for cells in columns]
    # Of the text as printed and the text as read, the first will do.
    place = next((n for n, length in enumerate(lengths) if 2 * length > max(lengths)), 1)
    texts, others = columns[place], [cells for n, cells in enumerate(columns) if n != place]
    while len(texts) > 1 and not texts[0].endswith(_STOPS):
        if not (is_title(texts[0]) or any(map(_begins_with_title, others))):
            break
        texts, others = texts[1:], [cells[1:] for cells in others]
    return list(texts)


def _is_prose(cell: str) -> bool:
    return " " in cell or cell.endswith(_STOPS) or not cell.isascii()


def _begins_with_title(cells: Sequence[str]) -> bool:
    """In any language: the ids below it all have digits, and it has none."""
    numbered = [any(map(str.isdigit, cell)) for cell in cells]
    return not numbered[0] and all(numbered[1:])
