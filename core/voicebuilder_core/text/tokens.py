"""Text as a lazy stream of tokens that remember where they came from."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple, TypeAlias

from voicebuilder_core.text.sentence import Pronunciation

# How markup says that a token is read. Its text may hold spaces. Text that is not what the
# reading calls it is read as any other.
Reading: TypeAlias = Literal[
    "characters",  # each letter, digit and sign by its name: "a", "R2-D2", "?"
    "digits",  # "2024" as two zero two four
    "cardinal",  # "1984" as a number and not a year; "XIV"
    "ordinal",  # "3", "3rd", "3.", "III"
    "date",  # "2024-03-05", "5/3", "20240305", in the token's `date_order`
    "time",  # of day: "14:30", "2:30pm"
    "telephone",  # "+1 (555) 010-9999"
    "fraction",  # "3/4", "1 1/2", "1+1/2"
    "unit",  # "10 ft", "5kg"
    "currency",  # "$4.50", "USD 4.50"
    "address",  # "150th CT NE, Redmond, WA"
    "duration",  # "1:02:03" (hours first), "2:03" and "2'3\"" (minutes first), "PT1H2M"
]

LONGEST_TOKEN = 256  # a longer run without a space is cut, which bounds memory and search time
_TOKEN = re.compile(rf"(\S{{1,{LONGEST_TOKEN}}})(\s*)")
_SPACE = re.compile(r"\s*")


class Token(NamedTuple):
    """A run of text between spaces, or a whole stretch that markup says how to read.

    A token without text only marks an end.
    """

    text: str
    starts: Sequence[int] = ()  # per character, the offsets in the input that it came from
    ends: Sequence[int] = ()
    ends_sentence: bool = False
    ends_paragraph: bool = False
    reading: Reading | None = None
    date_order: str = ""  # for a date: some of the letters "ymd", in the order written
    pronunciation: Pronunciation | None = None

    def part(self, start: int, end: int | None = None) -> "Token":
        """Some of its characters, with their places and nothing else."""
        return Token(self.text[start:end], self.starts[start:end], self.ends[start:end])


def tokenise(text: str | Iterable[str]) -> Iterator[Token]:
    """Each token comes as soon as the space after it has arrived. A blank line ends a paragraph."""
    unfinished, offset = "", 0
    line_ends = 2  # since the last token; there is no paragraph to end before the first
    for chunk in [text] if isinstance(text, str) else text:
        buffer, unfinished = unfinished + chunk, ""
        space = _SPACE.match(buffer)
        position = space.end() if space else 0
        earlier, line_ends = line_ends, line_ends + _line_ends(buffer[:position])
        if earlier < 2 <= line_ends:
            yield Token("", ends_paragraph=True)
        for match in _TOKEN.finditer(buffer, position):
            if match.end(1) == len(buffer):
                unfinished = match[1]
                break
            line_ends = 0 if match[2] == " " else _line_ends(match[2])
            yield _token(match[1], offset + match.start(), line_ends >= 2)
        offset += len(buffer) - len(unfinished)
    if unfinished:
        yield _token(unfinished, offset, False)


def _token(text: str, start: int, ends_paragraph: bool) -> Token:
    end = start + len(text)
    return Token(text, range(start, end), range(start + 1, end + 1), False, ends_paragraph)


def _line_ends(space: str) -> int:
    return space.count("\n") + 2 * (space.count("\u2029") + space.count("\f"))
