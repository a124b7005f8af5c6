"""A stream of chunks as one text, which can be looked into a bounded way ahead."""

import re
from collections.abc import Iterable, Iterator

from voicebuilder_core.text.markup.pieces import Run

FURTHEST = 2000  # characters ahead, unless a caller says otherwise

_BEHIND = 4  # characters that are remembered
_LONG_WAIT = 256  # characters. Beyond, the buffer grows in proportion, which keeps time linear.


class Source:
    """Only `available` depends on where the chunks were cut. A line break closes the text."""

    def __init__(self, text: str | Iterable[str]) -> None:
        self._chunks = self._closed([text] if isinstance(text, str) else text)
        self._is_closed = False
        self._buffer = "\n" * _BEHIND
        self._at = _BEHIND
        self.offset = 0

    @property
    def behind(self) -> str:
        """The last few characters that were passed. Line breaks come before the text."""
        return self._buffer[self._at - _BEHIND : self._at]

    @property
    def is_spent(self) -> bool:
        """Whether the closing line break has been passed. This waits for nothing."""
        return self._is_closed and self._at >= len(self._buffer)

    def character(self, skip: int = 0) -> str:
        """The one that is `skip` further on. Empty beyond the end."""
        while self._at + skip >= len(self._buffer):
            if not self._pull():
                return ""
        return self._buffer[self._at + skip]

    def peek(self, pattern: re.Pattern[str], skip: int = 0, *, most: int = FURTHEST) -> str:
        """What `pattern` matches, for which no more is awaited than it takes to tell.

        The pattern must run on to the end of any text that it needs more of, as `[^>]*` does.
        """
        self.character(skip)
        while True:
            start = self._at + skip
            match = pattern.match(self._buffer, start, start + most)
            text = match[0] if match else ""
            if start + len(text) < len(self._buffer) or not self._pull(len(text) // _LONG_WAIT):
                return text

    def available(self, pattern: re.Pattern[str]) -> str:
        """What `pattern` matches of the text that has arrived."""
        match = pattern.match(self._buffer, self._at)
        return match[0] if match else ""

    def take(self, count: int) -> Run:
        start, text = self.offset, self._buffer[self._at : self._at + count]
        self.drop(count)
        return Run(text, range(start, self.offset), range(start + 1, self.offset + 1))

    def drop(self, count: int) -> None:
        self._at += count
        self.offset += count

    def rest(self) -> Iterable[str]:
        """The text from here on, without the closing line break. Nothing else may follow this."""
        held = self._buffer[self._at :]
        for chunk in self._chunks:
            yield held
            held = chunk
        yield held[:-1]

    def _closed(self, chunks: Iterable[str]) -> Iterator[str]:
        yield from chunks
        self._is_closed = True
        yield "\n"

    def _pull(self, wanted: int = 0) -> bool:
        """Adds a chunk, and more until they hold over `wanted` characters. False at the end."""
        chunks, length = [], 0
        for chunk in self._chunks:
            chunks.append(chunk)
            if (length := length + len(chunk)) > wanted:
                break
        if length:
            self._buffer = "".join([self._buffer[self._at - _BEHIND :], *chunks])
            self._at = _BEHIND
        return bool(length)
