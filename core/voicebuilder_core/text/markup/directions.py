"""What markup asks for, by its place in the input. Each entry is dropped once it is passed."""

from collections import deque
from typing import Generic, NamedTuple, TypeVar

from voicebuilder_core.text.languages import FrontEnd
from voicebuilder_core.text.markup.options import TextOptions
from voicebuilder_core.text.prosody import Prosody

_Value = TypeVar("_Value")


class Manner(NamedTuple):
    """How a stretch of text is worded. `reader` is the voice's own, or another language's."""

    options: TextOptions
    reader: FrontEnd


class Timeline(Generic[_Value]):
    """A value that changes along the input. It is both set and asked for in the input's order."""

    def __init__(self, first: _Value) -> None:
        self.present = first
        self._changes: deque[tuple[int, _Value]] = deque()

    def change(self, offset: int, value: _Value) -> None:
        if value != (self._changes[-1][1] if self._changes else self.present):
            self._changes.append((offset, value))

    def at(self, offset: int) -> _Value:
        while self._changes and self._changes[0][0] <= offset:
            self.present = self._changes.popleft()[1]
        return self.present


class Directions:
    def __init__(self, manner: Manner) -> None:
        self.manner = Timeline(manner)
        self.prosody = Timeline(Prosody())
        self.breaks: deque[tuple[int, float]] = deque()  # in milliseconds
        self.marks: deque[tuple[int, str]] = deque()

    def break_before(self, offset: float) -> float | None:
        """The length of all the breaks up to here that are not yet taken."""
        lengths = []
        while self.breaks and self.breaks[0][0] <= offset:
            lengths.append(self.breaks.popleft()[1])
        return sum(lengths) if lengths else None

    def marks_before(self, offset: float) -> list[str]:
        names = []
        while self.marks and self.marks[0][0] <= offset:
            names.append(self.marks.popleft()[1])
        return names
