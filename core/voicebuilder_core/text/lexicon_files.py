"""Lexicons as CMUdict-style text files, and as a project stores them."""

import csv
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from voicebuilder_core.errors import TextError
from voicebuilder_core.storage.atomic import atomic_write
from voicebuilder_core.storage.json_files import read_json, write_json
from voicebuilder_core.storage.records import require
from voicebuilder_core.storage.text_files import read_text_file
from voicebuilder_core.text.user_lexicon import Lexicon, entry_key

LEXICON_VERSION = 1

_KIND = "lexicon"
_COMMENT = re.compile(r"^\s*(?:;;;|#(?:\s|#|$)|sep=.$).*|\s#\s.*")
_WORD_TITLE = re.compile("words?|spelling|orthography|graphemes?|entry|text", re.IGNORECASE)
_PHONES_TITLE = re.compile(
    r"(?:pronunciations?|phones|phonemes|transcription|phonetic|ipa|arpabet)\b.*", re.IGNORECASE
)
_BETWEEN_FORMS = re.compile(r"(?<=/),\s*(?=/)")  # /a/, /b/
_DELIMITERS = "\t|;,"
_VARIANT = re.compile(r"(?<=.)\(\d+\)$")
_CHANCES = re.compile(r"^(?:\d+(?:[.,]\d+)?\s+)+(?=\S)")  # of the Montreal Forced Aligner, or Kaldi
_NO_SPEECH = ("sil", "sp", "spn", "nsn")  # aligners list <unk> and [laughter] with these
_EXAMPLE = 'Write a word and then its phones, as in "tomato  T AH0 M EY1 T OW2".'


class _Header(NamedTuple):
    delimiter: str
    columns: int
    word: int
    phones: int


def import_lexicon(path: Path, check: Callable[[str], object] | None = None) -> Lexicon:
    """`check` raises TextError on a pronunciation that the language cannot have."""
    entries: dict[str, tuple[str, ...]] = {}
    for number, word, phones in _rows(path):
        place = f"{path}, line {number}"
        if not word or not phones:
            cause = f'"{word}" has no phones' if word else "the word is missing"
            raise TextError(f"{place}: {cause}. {_EXAMPLE}")
        if len(word.split()) > 1:
            raise TextError(f'{place}: "{word}" is several words. Give each a line of its own.')
        if phones.lower() in _NO_SPEECH and not word.isalpha():
            continue
        try:
            if check:
                check(phones)
        except TextError as error:
            raise TextError(f"{place}: {error}") from None
        key = entry_key(_VARIANT.sub("", word))
        entries[key] = tuple(dict.fromkeys((*entries.get(key, ()), phones)))
    if not entries:
        raise TextError(f"{path}: holds no entries. {_EXAMPLE}")
    return entries


def export_lexicon(path: Path, lexicon: Lexicon) -> None:
    lines = (
        f"{word}{f'({number})' if number > 1 else ''}  {phones}\n"
        for word in sorted(lexicon)
        for number, phones in enumerate(lexicon[word], 1)
    )
    with atomic_write(path) as file:
        file.write("".join(lines).encode())


@dataclass(frozen=True)
class StoredLexicon:
    entries: Mapping[str, tuple[str, ...]]

    def __post_init__(self) -> None:
        for word, forms in self.entries.items():
            require(forms, f'"{word}" has no pronunciation')


def load_lexicon(path: Path) -> Lexicon:
    """What `save_lexicon` stored. No file is an empty lexicon."""
    if not path.exists():
        return {}
    stored = read_json(
        path, StoredLexicon, kind=_KIND, version=LEXICON_VERSION, way_out="move it away"
    )
    return {entry_key(word): forms for word, forms in stored.entries.items()}


def save_lexicon(path: Path, lexicon: Lexicon) -> None:
    stored = StoredLexicon(dict(sorted(lexicon.items())))
    write_json(path, stored, kind=_KIND, version=LEXICON_VERSION)


def _rows(path: Path) -> Iterator[tuple[int, str, str]]:
    """Line number, word and phones. What stands above a row of column names is a title."""
    numbered = enumerate(read_text_file(path).split("\n"), 1)
    lines = [(number, _COMMENT.sub("", line).rstrip()) for number, line in numbered]
    lines = [(number, line) for number, line in lines if line.strip(' \t\xa0,;|"')]
    headers = ((index, _header(line)) for index, (_, line) in enumerate(lines[:5], 1))
    start, header = next((found for found in headers if found[1]), (0, None))
    lines = lines[start:]
    delimiter = header.delimiter if header else _delimiter([line for _, line in lines])
    if delimiter and not header and delimiter not in lines[0][1] and lines[1][0] > lines[0][0] + 1:
        raise TextError(f"{path}, line {lines[0][0]}: looks like a title. Put a # before it.")
    for number, line in lines:
        try:
            word, phones = _entry(line, delimiter if delimiter in line else "", header)
        except TextError as error:
            raise TextError(f"{path}, line {number}: {error}") from None
        for form in _BETWEEN_FORMS.split(_CHANCES.sub("", " ".join(phones.split()))):
            yield number, word, form


def _entry(line: str, delimiter: str, header: _Header | None) -> tuple[str, str]:
    if delimiter in (",", ";") and line.count('"') % 2:
        raise TextError("a quotation mark is not closed. Keep each entry on one line.")
    cells = _cells(line, delimiter)
    if header and delimiter and header.columns > 2:
        cells += [""] * header.columns
        return cells[header.word], cells[header.phones]
    word, *rest = cells[::-1] if header and delimiter and header.word else cells
    texts = [cell for cell in rest if cell and not _CHANCES.match(f"{cell} .")]
    if len(texts) > 1 and any(" " in text for text in texts):
        raise TextError(
            "more than one column could hold the phones. Remove the others, or add a first row "
            'that names the columns, with "word" and "phones" among them.'
        )
    return word, " ".join(rest)


def _cells(line: str, delimiter: str) -> list[str]:
    if not delimiter:
        return line.split()
    # CMUdict has words that open with a quote. A spreadsheet's quotes come in pairs.
    paired = line.count('"') % 2 == 0 and len(line) < csv.field_size_limit()
    parsed = csv.reader([line.strip(" ")], delimiter=delimiter, skipinitialspace=True)
    return [cell.strip() for cell in (next(parsed) if paired else line.split(delimiter))]


def _header(line: str) -> _Header | None:
    for delimiter in (*_DELIMITERS, ""):
        cells = _cells(line, delimiter)
        word, phones = (
            next((index for index, cell in enumerate(cells) if title.fullmatch(cell)), -1)
            for title in (_WORD_TITLE, _PHONES_TITLE)
        )
        if min(word, phones) >= 0 and (delimiter or (word, phones) == (0, 1)):
            return _Header(delimiter, len(cells), word, phones)
    return None


def _delimiter(lines: list[str]) -> str:
    """The sign that follows the first word of most lines, if that is not a space."""
    for sign in _DELIMITERS:
        after_word = re.compile(r"[^\t]*\S *\t" if sign == "\t" else rf"\s*\S+? *[{sign}]")
        if 2 * sum(bool(after_word.match(line)) for line in lines) > len(lines):
            return sign
    return ""
