"""Japanese text as kana, through Open JTalk's dictionary, which the extra `japanese` installs."""

import functools
import importlib.util
import re
import threading
import unicodedata
from collections.abc import Iterable, Iterator

from voicebuilder_core.text.tokens import Token

_JAPANESE = re.compile("[\\d\u3005\u3041-\u30fa\u30fc\u3400-\u9fff]+")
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
    import pyopenjtalk

    with _turn:
        found = pyopenjtalk.run_frontend(text)
    words: list[tuple[str, int, int]] = []
    position = 0
    for entry in found:
        written = unicodedata.normalize("NFKC", entry["string"])
        kana = entry["pron"].replace("’", "") if entry["mora_size"] else written
        start = position
        if text.startswith(written, position):
            position += len(written)
        else:  # figures come back as kanji, each of which is given all their digits
            digits = re.compile(r"\d+").match(text, position)
            position = digits.end() if digits else position
        if words and (entry["chain_flag"] == 1 or start == position):
            words[-1] = (words[-1][0] + kana, words[-1][1], position)
        elif position > start:
            words.append((kana, start, position))
    return words
