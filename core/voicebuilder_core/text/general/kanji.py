"""Japanese text as kana, through Open JTalk's dictionary, which the extra `japanese` installs."""

import contextlib
import functools
import importlib.util
import io
import re
import threading
import unicodedata
from collections.abc import Iterable, Iterator
from typing import Any

from voicebuilder_core.text.tokens import Token

_JAPANESE = re.compile("[\\d\u3005\u3041-\u30fa\u30fc\u3400-\u9fff]+")
_NUMERALS = "〇零一二三四五六七八九十百千万億兆"
_turn = threading.Lock()


@functools.cache
def is_installed() -> bool:
    return importlib.util.find_spec("pyopenjtalk") is not None


def in_kana(tokens: Iterable[Token]) -> Iterator[Token]:
    """Each word as it is said, so that the particle は is ワ. A word keeps its particles."""
    for token in tokens:
        if token.pronunciation or not _JAPANESE.search(token.text):
            yield token
            continue
        done = 0
        for run in _JAPANESE.finditer(token.text):
            for kana, start, end in _words(run[0]):
                start, end = run.start() + start, run.start() + end
                if start > done:
                    yield Token(
                        token.text[done:start], token.starts[done:start], token.ends[done:start]
                    )
                yield Token(
                    kana, [token.starts[start]] * len(kana), [token.ends[end - 1]] * len(kana)
                )
                done = end
        yield token._replace(
            text=token.text[done:], starts=token.starts[done:], ends=token.ends[done:]
        )


def _words(text: str) -> list[tuple[str, int, int]]:
    """Each word's kana and its place. What the dictionary lacks stays as it is written."""
    with _turn:
        found = _open_jtalk().run_frontend(text)
    words: list[tuple[str, int, int]] = []
    position = 0
    for entry in found:
        written = unicodedata.normalize("NFKC", entry["string"])
        kana = entry["pron"].replace("’", "") if entry["mora_size"] else written
        start, position = position, _end_of(written, text, position)
        if words and (entry["chain_flag"] == 1 or start == position):
            words[-1] = (words[-1][0] + kana, words[-1][1], position)
        elif position > start:
            words.append((kana, start, position))
    return words


def _end_of(written: str, text: str, position: int) -> int:
    """A figure comes back as several words in kanji. The first is given all its digits."""
    if text.startswith(written, position):
        return position + len(written)
    position += len(text) - position - len(text[position:].lstrip("0123456789"))
    counter = written.lstrip(_NUMERALS)
    return position + len(counter) * text.startswith(counter, position)


@functools.cache
def _open_jtalk() -> Any:
    # It prints advice when it is imported, and the standard output may be carrying sound.
    with contextlib.redirect_stdout(io.StringIO()):
        import pyopenjtalk
    return pyopenjtalk
