"""Markdown within a line: emphasis, code, links and escapes.

It is stricter than CommonMark wherever that would lose something that a person might mean to be
read, as in 2*3*4 or scores[0](final).
"""

import re
import string
from collections import Counter
from collections.abc import Iterator

from voicebuilder_core.text.markup.pieces import SPACE, Piece
from voicebuilder_core.text.markup.source import Source
from voicebuilder_core.text.tokens import Token

SIGNS = "*_~`[]!\\"

_MOST_MARKS = 3  # ***both***
_ESCAPABLE = "*_`#[]()|~<>.!+-$"
_ONLY_SIGNS = f"{string.punctuation} "
_RUNS = {mark: re.compile(f"[{mark}]*") for mark in "*_~`"}
_IN_PARAGRAPH = r"(?:[^\n]|\n(?![ \t\r]*\n))"
_UNSPACED = "\u0e00-\u0eff\u3000-\u9fff\uac00-\ud7af\uff00-\uffef"  # a mark may touch both sides
# These two are compiled when first used, as their wide ranges take long.
_IN_A_WORD = rf"[^\W_{_UNSPACED}]"
_TO_CLOSING_MARK = {
    mark: rf"(?:(?!(?<=[^\s{mark}])[{mark}]+[\W_{_UNSPACED}]){_IN_PARAGRAPH})*" for mark in "*_~"
}
_LETTERS = re.compile(r"[^\W\d_]*")
_LINK_TEXT = re.compile(r"(?:[^][\n]|\n(?![ \t\r]*\n)|\[[^][\n]*(?:]|\Z))*")
_DESTINATION_SO_FAR = re.compile(
    r"""(?:[^\s()]|\([^\s()]*(?:\)|\Z))*(?: +(?:"[^"\n]*"?|'[^'\n]*'?)?)?"""
)
_DESTINATION = re.compile(r"[#/]|\S*[A-Za-z]\S*(?:[:/]|\.[A-Za-z])|\.+/|(?i:url|link)?$")
_LABEL = re.compile(r"[\w-]*")
_LONGEST_DESTINATION = 200_000  # characters; it may hold a picture


class MarkdownInline:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._open: Counter[str] = Counter()  # marks of emphasis that await their partners
        self._unclosed_until: Counter[str] = Counter()  # by mark, how far none was found
        self._link_ends: dict[int, int] = {}  # by the offset of a link's "]", how much is dropped

    def end_paragraph(self) -> None:
        self._open.clear()

    def take(self) -> Iterator[Piece]:
        """Whatever begins at this one of `SIGNS`."""
        source = self._source
        sign = source.character()
        if sign in "*_~":
            yield from self._emphasis(sign)
        elif sign == "`":
            yield self._code()
        elif sign == "\\" and source.character(1) in _ESCAPABLE and source.behind[-1] not in ":\\":
            source.drop(1)
            yield source.take(1)
        elif sign == "]" and source.offset in self._link_ends:
            source.drop(self._link_ends.pop(source.offset))
            if source.character() in ("[", "!") and source.character(1).strip():
                yield SPACE  # a row of links or pictures
        elif sign == "!" and source.character(1) == "[" and self._opens_link(1):
            source.drop(len("!["))
            yield SPACE
        elif sign == "[" and self._opens_link(0):
            source.drop(1)
        elif sign == "[" and source.character(1) == "^" and source.character(2).isdecimal():
            yield from (SPACE, source.take(1))  # a footnote's number
            source.drop(1)
        else:
            yield source.take(1)

    def _emphasis(self, mark: str) -> Iterator[Piece]:
        source = self._source
        count = len(source.peek(_RUNS[mark]))
        before, after = source.behind[-1], source.character(count)
        if self._open[mark] >= count and not before.isspace() and self._may_close(count, after):
            self._open[mark] -= count
        elif count <= _MOST_MARKS and after.strip() and self._opens(mark, count, before):
            self._open[mark] += count
        else:
            yield source.take(count)
            return
        source.drop(count)
        if before.isdecimal() and after.isdecimal():
            yield SPACE

    @staticmethod
    def _may_close(count: int, after: str) -> bool:
        return not re.match(_IN_A_WORD, after) or (count > 1 and after.isalpha())

    def _opens(self, mark: str, count: int, before: str) -> bool:
        source = self._source
        if mark == "~" and count != 2:
            return False
        if re.match(_IN_A_WORD, before) or before in ")]":  # un**believ**able, but not x**2
            letters = len(source.peek(_LETTERS, count))
            closes = letters > 1 and len(source.peek(_RUNS[mark], count + letters)) == count
            return mark == "*" and count > 1 and closes
        if mark == "*" and count > 1 and source.character(count).isalpha():
            return True  # whatever follows, so speech need not wait for it
        if mark == "*" and count == 1 and source.character(1) in ".,/)":  # *.txt
            return False
        if source.offset < self._unclosed_until[mark]:
            return False
        length = count + len(source.peek(re.compile(_TO_CLOSING_MARK[mark]), count))
        if source.character(length) != mark:
            self._unclosed_until[mark] = source.offset + length
        return source.character(length) == mark

    def _code(self) -> Piece:
        """Its text is taken as it stands. If that is only signs, they are named."""
        source = self._source
        fence = source.peek(_RUNS["`"])
        if not re.match(_IN_A_WORD, source.behind[-1]):  # or it is an apostrophe
            inside = source.peek(re.compile(rf"(?:(?!{fence}).)*"), len(fence))
            if source.character(len(fence) + len(inside)) == "`" and inside:
                closing = source.peek(_RUNS["`"], len(fence) + len(inside))
                source.drop(len(fence))
                code = source.take(len(inside))
                source.drop(len(closing))
                return code if inside.strip(_ONLY_SIGNS) else Token(*code, reading="characters")
        return source.take(len(fence))

    def _opens_link(self, skip: int) -> bool:
        """Whether the "[" that is `skip` ahead does. If so, the link's end is noted."""
        source = self._source
        text = source.peek(_LINK_TEXT, skip + 1)
        end = skip + 1 + len(text)
        if source.character(end) != "]":
            return False
        target = self._target(text, end + 1)
        if target is not None:
            ends = self._link_ends.items()
            self._link_ends = {at: length for at, length in ends if at > source.offset}
            self._link_ends[source.offset + end] = len(target) + len("]()")
        return target is not None

    def _target(self, text: str, skip: int) -> str | None:
        """The address or label that follows a link's text, in brackets that open `skip` ahead."""
        source = self._source
        opening, is_index = source.character(skip), source.behind[-1].isalnum()
        if opening == "(":
            target = source.peek(_DESTINATION_SO_FAR, skip + 1, most=_LONGEST_DESTINATION)
            fits = bool(_DESTINATION.match(target)) if target else not is_index
        elif opening == "[" and not is_index and not text.isdecimal():
            # [the guide][1] and [the guide][ref], but not [Fire][Ice] or [1][2]
            target = source.peek(_LABEL, skip + 1)
            fits = not target or target.isdecimal() or (" " in text and target.islower())
        else:
            return None
        closing = source.character(skip + 1 + len(target))
        return target if fits and opening + closing in ("()", "[]") else None
