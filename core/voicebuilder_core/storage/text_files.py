"""The one place where users' text files are decoded."""

import codecs
import contextlib
import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from unicodedata import normalize

from voicebuilder_core.errors import TextError
from voicebuilder_core.storage.code_pages import guess_page

LARGEST_BYTES = 100_000_000
DAMAGE = "\u2400"  # stands for a control character in text that is read all the same

_WAY_OUT = "Save it as plain text in UTF-8."
# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_DOCUMENTS = {
    b"PK\x03\x04": "an office document or a zip archive",
    b"\xd0\xcf\x11\xe0": "an office document",
    b"%PDF-": "a PDF document",
    b"{\\rtf": "a rich text document",
    b"\x1f\x8b": "a compressed file",
}
_LEGACY = re.compile("cp|iso8859|koi8|mac|gb|big5|shift_jis|euc")
_CONTROLS = re.compile(r"[\x00-\x06\x0e-\x19\x1c-\x1f]")
_PADDING = re.compile(r'(?<!\0)\0++(?=[\t\n|,;"])')  # as exports of fixed width leave after a cell
_COLOUR_CODES = re.compile(r"\x1b\[[\d;]*m")  # of text copied from a terminal
_LINE_ENDS = re.compile("\r{0,3}\n|[\r\x85\u2028\u2029]")
_STRAY_BYTE = re.compile(r"[\udc80-\udcff]")
_SAMPLE_BYTES = 200_000
_MOST_DAMAGED_SHARE = 0.4  # of the lines; a file with more is not text


@dataclass(frozen=True)
class DecodedText:
    """guessed_encoding: the legacy code page that was assumed; empty for Unicode."""

    text: str
    guessed_encoding: str = ""


def read_text_file(path: str | os.PathLike[str]) -> str:
    """The text of a file in any common encoding, in NFC, with "\\n" line ends."""
    return decode_file(path).text


def decode_text(data: bytes, *, name: str = "Standard input") -> str:
    """As `read_text_file`, for bytes. `name` is the place that an error gives."""
    return _decode(data, name).text


def decode_file(path: str | os.PathLike[str], *, mark_damage: bool = False) -> DecodedText:
    """As `read_text_file`, for callers that tell the user when the encoding was a guess.

    With `mark_damage`, control characters on a few lines become DAMAGE, and raise no error.
    """
    file = Path(path)
    if file.is_dir():
        raise TextError(f"{file}: is a folder. Choose a text file.")
    try:
        with file.open("rb") as opened:  # a pipe or a device does not tell its size
            data = opened.read(LARGEST_BYTES + 1)
    except FileNotFoundError as error:
        raise TextError(f"{file}: there is no such file. Check the name.") from error
    except OSError as error:
        raise TextError(
            f"{file}: cannot be read ({error.strerror or error}). Check that you may open it."
        ) from error
    return _decode(data, str(file), mark_damage)


def whole_text(text: str | Iterable[str], *, most: int, name: str) -> str:
    """For text that cannot be used as it comes. Reads no further than `most` characters."""
    chunks, length = [], 0
    for chunk in [text] if isinstance(text, str) else text:
        if (length := length + len(chunk)) > most:
            raise TextError(f"{name}: has more than {most:,} characters. Split it into parts.")
        chunks.append(chunk)
    return "".join(chunks)


def _decode(data: bytes, name: str, mark_damage: bool = False) -> DecodedText:
    if len(data) > LARGEST_BYTES:
        raise TextError(
            f"{name}: is larger than {LARGEST_BYTES // 10**6} MB, which is too much for a text "
            "file. Check that it is the right one, or split it."
        )
    for start, kind in _DOCUMENTS.items():
        if data.startswith(start):
            raise TextError(f"{name}: is {kind}, not plain text. {_WAY_OUT}")
    guess = ""
    if encoding := _wide_encoding(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            raise TextError(f"{name}: is damaged at byte {error.start}. {_WAY_OUT}") from error
    else:
        text, guess = _decode_narrow(data.rstrip(b"\0").removeprefix(codecs.BOM_UTF8), name)
    text = text.replace("\ufeff", "").rstrip("\0\x1a")
    text = _LINE_ENDS.sub("\n", _COLOUR_CODES.sub("", text))
    if mark_damage and _CONTROLS.search(text):
        text = _PADDING.sub("", text)
        lines = [line for line in text.split("\n") if line]
        if sum(bool(_CONTROLS.search(line)) for line in lines) <= _MOST_DAMAGED_SHARE * len(lines):
            text = _CONTROLS.sub(DAMAGE, text)
    if control := _CONTROLS.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise TextError(f"{name}, line {line}: holds binary data, not text. {_WAY_OUT}")
    return DecodedText(composed(text), guess)


def composed(text: str) -> str:
    """In NFC, a few words at a time: ordering a long run of accents takes quadratic time."""
    if text.isascii():
        return text
    return re.sub(r"(?s).{1,500}\S{0,500}\W{0,30}", lambda part: normalize("NFC", part[0]), text)


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if b"\0" not in data.rstrip(b"\0") and not _CONTROLS.search(data[:64].decode("latin-1")):
        return None
    narrow = data[:_SAMPLE_BYTES].replace(b"\0", b"")
    few_zeros = len(narrow) > 0.9 * min(len(data), _SAMPLE_BYTES)
    words = narrow.rpartition(b" ")[0]
    if few_zeros and words and _is_utf8(words) and not _CONTROLS.search(words.decode()):
        return None
    # Without a mark: the wrong width or byte order turns spaces and line ends into other signs.
    scores = {}
    for _, encoding in _MARKS:
        with contextlib.suppress(UnicodeDecodeError):
            text = data.decode(encoding)[:_SAMPLE_BYTES]
            if not _CONTROLS.search(text):
                scores[encoding] = sum(sign.isascii() or "Ͱ" <= sign <= "ۿ" for sign in text)
    best = max(scores, key=scores.__getitem__, default=None)
    return best if best and scores[best] else None


def _decode_narrow(data: bytes, name: str) -> tuple[str, str]:
    with contextlib.suppress(UnicodeDecodeError):
        return data.decode("utf-8"), ""
    if declared := re.match(rb"\s*<\?xml[^>]{0,99}encoding=.([\w-]+)", data):
        with contextlib.suppress(LookupError, UnicodeDecodeError):
            if _LEGACY.match(named := codecs.lookup(declared[1].decode()).name):
                return data.decode(named), ""
    loose = data.decode("utf-8", "surrogateescape")
    strays = len(_STRAY_BYTE.findall(loose))
    if 2 * strays <= len(loose) - len(loose.encode("ascii", "ignore")):  # UTF-8 but for a few bytes
        return _STRAY_BYTE.sub(_as_windows_1252, loose), "cp1252"
    lines = data.splitlines(keepends=True)
    accented = [line for line in lines if not line.isascii()]
    legacy = [line for line in accented if not _is_utf8(line)]
    page = guess_page(b"".join(legacy)[:_SAMPLE_BYTES])
    try:
        if page and 4 * len(legacy) > 3 * len(accented):
            return data.decode(page), page
        if page:  # UTF-8 with lines added by another editor
            return "".join(line.decode("utf-8" if _is_utf8(line) else page) for line in lines), page
    except UnicodeDecodeError:
        pass
    raise TextError(f"{name}, line {lines.index(legacy[0]) + 1}: unknown encoding. {_WAY_OUT}")


def _as_windows_1252(stray: re.Match[str]) -> str:
    return stray[0].encode(errors="surrogateescape").decode("cp1252", "replace")


def _is_utf8(line: bytes) -> bool:
    return line.decode("utf-8", "ignore").encode() == line
