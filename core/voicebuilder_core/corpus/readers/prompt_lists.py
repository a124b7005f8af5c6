"""Lists of sentences to speak, and of ids."""

import hashlib
import os
import re

from voicebuilder_core.corpus.readers.delimited import (
    MOST_ROWS,
    split_cells,
    without_spreadsheet_marks,
)
from voicebuilder_core.errors import TextError
from voicebuilder_core.storage.text_files import read_text_file

_HEADER = re.compile(
    r"(id|name|file ?_?(name)?)\|(text|sentence|prompt|transcript\w*)(\|.*)?", re.I
)
_UNSAFE = re.compile(r'[<>:"/\\|?*\x00-\x1f\x7f\ud800-\udfff]|^[. -]|[. ]$')
_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\..*)?", re.I)
_LONGEST_NAME_BYTES = 200


def read_prompts(path: str | os.PathLike[str]) -> list[tuple[str, str]]:
    """The (id, text) of each `id|text` line. Columns that most lines add are ignored."""
    prompts = []
    lines: dict[str, int] = {}
    rows = _rows(path)
    more_columns = 2 * sum(len(cells) > 2 for _, cells in rows) > len(rows) > 1
    for number, cells in rows:
        place, id = f"{path}, line {number}", cells[0]
        if len(cells) < 2 or not id:
            raise TextError(f'{place}: expected id|text, such as "greeting|Hello there."')
        if not cells[1]:
            raise TextError(f'{place}: "{id}" has no text. Add it, or delete the line.')
        if len(cells) > 2 and not more_columns:
            raise TextError(f'{place}: has {len(cells)} columns. Take "|" out of the text.')
        # Ids become file names, and most computers do not tell their letter case apart.
        if (earlier := lines.setdefault(id.casefold(), number)) != number:
            raise TextError(f'{place}: the id "{id}" is repeated from line {earlier}. Rename one.')
        prompts.append((id, cells[1]))
    if not prompts:
        raise TextError(f"{path}: is empty. Write one id|text line for each sentence.")
    swapped = sum(id.count(" ") > 1 for id, _ in prompts) > max(2, len(prompts) / 2)
    if swapped and not any(" " in text for _, text in prompts):
        raise TextError(f"{path}: the text stands before the id. Swap them, to give id|text.")
    return prompts


def read_ids(path: str | os.PathLike[str]) -> set[str]:
    """The first `|` field of each line."""
    return {cells[0] for _, cells in _rows(path) if cells[0]}


def safe_file_name(id: str) -> str:
    """`id` as one file name, without a suffix, on any system. Distinct ids get distinct names."""
    name = _UNSAFE.sub("_", id)
    if name == id and 0 < len(name.encode()) <= _LONGEST_NAME_BYTES and not _DEVICE.fullmatch(name):
        return name
    digest = hashlib.sha256(id.encode(errors="surrogatepass")).hexdigest()
    return f"{name[:40].replace('.', '_')}-{digest[:12]}"


def _rows(path: str | os.PathLike[str]) -> list[tuple[int, list[str]]]:
    """Line numbers and cells, without blank lines, comments, a title or a header."""
    text = read_text_file(path)
    if text.count("\n") > MOST_ROWS:
        raise TextError(f"{path}: has more than {MOST_ROWS:,} lines. Split it into several files.")
    lines = re.sub(r"\Asep=.(?=\n)", "", text).split("\n")
    delimiter = _delimiter([line for line in lines if line.strip()])
    rows: list[tuple[int, list[str]]] = []
    for number, line in enumerate(without_spreadsheet_marks(lines, delimiter), 1):
        cells = list(split_cells(line, delimiter))
        while len(cells) > 2 and not cells[-1].strip():
            cells.pop()
        if delimiter != "|" and len(cells) > 2:
            cells[1:] = [delimiter.join(cells[1:])]
        cells = [" ".join(cell.split()) for cell in cells]
        if _HEADER.fullmatch("|".join(cells)) and not any("".join(row[1:]) for _, row in rows):
            rows.clear()
        elif any(cells) and not (len(cells) == 1 and line.startswith(("#", "```"))):
            rows.append((number, cells))
    return rows


def _delimiter(lines: list[str]) -> str:
    """Another than "|" only if it follows an id on every line: prose has commas too."""
    if not any("|" in line for line in lines):
        for sign, id in (("\t", r"[^\t]+"), (";", r"[^\s;]+"), (",", r"[^\s,]+")):
            if all(re.match(rf"{id}{sign}(?! )", line) for line in lines):
                return sign
    return "|"
