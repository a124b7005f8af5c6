"""What is left of a text between its markup, and how that is joined into tokens."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from voicebuilder_core.text.tokens import LONGEST_TOKEN, Reading, Token

SPACE = Token("")
SENTENCE_END = Token("", ends_sentence=True)
PARAGRAPH_END = Token("", ends_paragraph=True)

_WORD_OR_SPACE = re.compile(rf"(\S{{1,{LONGEST_TOKEN}}})|\s+")


class Run(NamedTuple):
    """Text, with each character's offsets in the input. It may begin or end within a word."""

    text: str
    starts: Sequence[int]
    ends: Sequence[int]


Piece: TypeAlias = Run | Token


def standing_for(text: str, start: int, end: int) -> Run:
    """Text that is read in place of a stretch of the input."""
    return Run(text, [start] * len(text), [end] * len(text))


def in_place_of(token: Token, text: str, reading: Reading | None = None) -> list[Token]:
    """A token for each word of `text`, with the span of `token`. They end nothing."""
    start, end = token.starts[0], token.ends[-1]
    return [Token(*standing_for(word, start, end), reading=reading) for word in text.split()]


def pause_at(offset: int) -> Token:
    return Token(*standing_for(",", offset, offset))


def ending_as(token: Token, parts: Sequence[Token]) -> list[Token]:
    """Those of `parts` that have text. The last ends whatever `token` ends."""
    *others, last = [part for part in parts if part.text] or [SPACE]
    last = last._replace(ends_sentence=token.ends_sentence, ends_paragraph=token.ends_paragraph)
    return [*others, last]


def is_free(token: Token) -> bool:
    """Whether it has text, and no markup says how that is read."""
    return bool(token.text) and not (token.reading or token.pronunciation)


def joined(pieces: Iterable[Piece]) -> Iterator[Token]:
    """A word may go on across runs, as in `AT&amp;T` or `<b>word</b>s`. A token parts words."""
    held = SPACE
    for piece in pieces:
        if isinstance(piece, Token):
            if held.text:
                yield from [held, piece] if piece.text else ending_as(piece, [held])
            elif piece != SPACE:
                yield piece
            held = SPACE
            continue
        for match in _WORD_OR_SPACE.finditer(piece.text):
            if match[1]:
                place = slice(*match.span())
                held = _extended(held, Token(match[1], piece.starts[place], piece.ends[place]))
                if len(held.text) > LONGEST_TOKEN:
                    yield held.part(0, LONGEST_TOKEN)
                    held = held.part(LONGEST_TOKEN)
            elif held.text:
                yield held
                held = SPACE
    if held.text:
        yield held


def _extended(token: Token, more: Token) -> Token:
    if not token.text:
        return more
    return Token(token.text + more.text, [*token.starts, *more.starts], [*token.ends, *more.ends])
