"""Markdown at the start of a line: headings, lists, quotations, rules, tables and fenced code."""

import re
from collections.abc import Iterator
from typing import Literal

from voicebuilder_core.text.markup.emoji_names import PICTURE
from voicebuilder_core.text.markup.pieces import (
    PARAGRAPH_END,
    SENTENCE_END,
    SPACE,
    Piece,
    pause_at,
    standing_for,
)
from voicebuilder_core.text.markup.source import Source
from voicebuilder_core.text.tokens import Token

_INDENT = re.compile(r"[ \t\ufeff]*")
_LINE = re.compile(r".*")
_NEXT_LINE = re.compile(r".*\s*")
# As much of a line as could be markers, and one character more.
_MARKERS_SO_FAR = re.compile(r"[-*+_=#>|:`~•◦▪‣\[\]xX\d.) \t\r]*")
_QUOTE = re.compile(r">[> ]*(?=[^\d\s=:>.$£€-]|- |\d+[.)] )")  # not "> 5", nor the sign alone
_FURTHER_QUOTE = re.compile(r">[> \r]*")
_RULE = re.compile(r"(?:([-*_=]) *)(?:\1 *){2,}\r?(?=\n)")
_TABLE_RULE = re.compile(r"(?=.*\|)(?=.*--|.*:-|.*-:|(?:.*-){2})[-|: \t\r]+(?=\n)")
_FENCE = re.compile(r"`{3,}|~{3,}")
_HEADING = re.compile(r"#{1,6}[ \t]+(?=\S)")
_BULLET = re.compile(r"[-*+•◦▪‣][ \t]+(?=\S)(?:\[([ xX])\] +)?")
_NUMBER = re.compile(r"([0-9]{1,3})([.)])[ \t]+(?=\S)")
_DEFINITION = re.compile(r"""\[[^]^]+]: +<?(?:https?://|/|#|\./)\S*(?: +["'(].*["')])?\s*""")
_CLOSING_HASHES = re.compile(r"#*[ \r]*")
_DONE = "✔️"  # a ticked box is named as this emoji is

_Kind = Literal["text", "item", "heading", "row", "code"]


class MarkdownBlocks:
    """dotted_ordinals: whether "3." is "third" in the language, so that it need not open a list."""

    def __init__(self, source: Source, *, dotted_ordinals: bool) -> None:
        self.kind: _Kind = "text"  # of the present line
        self._source, self._dotted_ordinals = source, dotted_ordinals
        self._fence = ""  # that opened the code, while it lasts
        self._in_table = self._in_numbered_list = self._quoting = False
        self._may_be_a_header = True

    def start_line(self, *, opens_paragraph: bool, after_colon: bool) -> Iterator[Piece]:
        """Takes the line's markers, or the whole of a line that has nothing to read."""
        source, earlier = self._source, self.kind
        self._source.drop(len(source.peek(_INDENT)))
        self._in_table &= not opens_paragraph
        self._may_be_a_header = True
        self.kind = "code" if self._fence else "text"
        if self._is_fence():
            self._source.drop(len(source.peek(_LINE)))
            yield SENTENCE_END
        elif not self._fence:
            yield from self._markers(stands_out=opens_paragraph or earlier != "text" or after_colon)
        if earlier == "item" and self.kind == "text":
            if source.character().islower() and not opens_paragraph:
                self.kind = "item"  # it was wrapped
            else:
                yield SENTENCE_END
        if opens_paragraph and self.kind == "text" and source.behind[-1] == "\n":
            self._in_numbered_list = False

    def line_end(self) -> Token:
        return SENTENCE_END if self.kind in ("heading", "row", "code") else SPACE

    def take_bar(self) -> Piece:
        """A table's first row need not open with a bar, and is then known by the rule below it."""
        source = self._source
        if self.kind != "row" and self._may_be_a_header:
            self._may_be_a_header = False
            below = self._ahead(len(source.peek(_LINE)) + 1)
            self._in_table = self._in_table or bool(_TABLE_RULE.match(below))
        if not (self._in_table or self.kind == "row"):
            return source.take(1)
        self.kind = "row"
        source.drop(1)
        return pause_at(source.offset) if self._ahead().strip(" \t\r") != "\n" else SPACE

    def take_hash(self) -> Piece:
        """A heading may close with hashes too."""
        source = self._source
        if self.kind == "heading" and source.behind[-1] == " ":
            length = len(source.peek(_CLOSING_HASHES))
            if source.character(length) == "\n":
                source.drop(length)
                return SPACE
        return source.take(1)

    def _ahead(self, skip: int = 0) -> str:
        markers = self._source.peek(_MARKERS_SO_FAR, skip)
        return markers + self._source.character(skip + len(markers))

    def _is_fence(self) -> bool:
        if not (fence := _FENCE.match(self._ahead())):
            return False
        rest = self._source.peek(_LINE, len(fence[0])).strip()
        if self._fence:
            closes = fence[0].startswith(self._fence) and not rest
            self._fence = "" if closes else self._fence
            return closes
        if not re.fullmatch(r"[\w+#.-]*", rest):  # more than the name of a language
            return False
        self._fence = fence[0]
        return True

    def _markers(self, *, stands_out: bool) -> Iterator[Piece]:
        source = self._source
        quote = (_FURTHER_QUOTE if self._quoting else _QUOTE).match(self._ahead())
        if bool(quote) != self._quoting or (quote and source.character(quote.end()) == "\n"):
            yield SENTENCE_END
        self._quoting = bool(quote)
        self._source.drop(quote.end() if quote else 0)
        ahead = self._ahead()
        if rule := _TABLE_RULE.match(ahead) or _RULE.match(ahead):
            self._in_table = "|" in rule[0]
            self._source.drop(rule.end())
            yield SENTENCE_END if self._in_table else PARAGRAPH_END
        elif ahead.startswith("[") and _DEFINITION.fullmatch(self._definition()):
            self._source.drop(len(source.peek(_LINE)))
        elif ahead.startswith("|") and source.peek(_LINE).rstrip().endswith("|", 1):
            self.kind = "row"
            self._source.drop(1)
            yield SENTENCE_END
        else:
            yield from self._heading_or_item(stands_out)

    def _definition(self) -> str:
        """The line, if it opens as a link's definition does. Others are not waited for."""
        label = self._source.peek(re.compile(r"[^]\n]*]?"))
        return self._source.peek(_LINE) if self._source.character(len(label)) == ":" else ""

    def _heading_or_item(self, stands_out: bool) -> Iterator[Piece]:
        source = self._source
        if heading := _HEADING.match(self._ahead()):
            self.kind = "heading"
            self._source.drop(heading.end())
            yield SENTENCE_END
        elif bullet := _BULLET.match(self._ahead()):
            self.kind, start = "item", source.offset
            self._source.drop(bullet.end())
            yield SENTENCE_END
            if bullet[1] in ("x", "X"):
                yield from (standing_for(_DONE, start, source.offset), pause_at(source.offset))
        elif self._opens_with_label():
            self.kind = "item"
            yield SENTENCE_END
        if (number := _NUMBER.match(self._ahead())) and self._is_item(number, stands_out):
            self.kind = "heading" if heading else "item"
            self._in_numbered_list = True
            yield from (SENTENCE_END, Token(*source.take(number.end(1)), reading="cardinal"))
            self._source.drop(number.end() - number.end(1))
            yield pause_at(source.offset)

    def _opens_with_label(self) -> bool:
        """Assistants also make lists of lines that open with an emoji or a word in bold."""
        ahead = self._ahead()
        return bool(PICTURE.match(ahead)) or (ahead.startswith("**") and ahead[2:3].isupper())

    def _is_item(self, number: re.Match[str], stands_out: bool) -> bool:
        """Not the end of a wrapped sentence, nor a date such as "3. Oktober"."""
        if self._in_numbered_list or self.kind == "heading":
            return True
        if not (stands_out or number[1] == "1"):
            return False
        if number[2] == ")" or not self._dotted_ordinals:
            return True
        below = _NUMBER.match(self._ahead(len(self._source.peek(_NEXT_LINE))))
        return below is not None and int(below[1]) == int(number[1]) + 1
