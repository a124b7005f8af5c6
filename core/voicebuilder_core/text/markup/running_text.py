"""Text that is no SSML document, scanned as it arrives for Markdown, HTML and SSML tags."""

import re
from collections.abc import Iterator

from voicebuilder_core.text.general.resources import has
from voicebuilder_core.text.markup import markdown_inline
from voicebuilder_core.text.markup.directions import Manner
from voicebuilder_core.text.markup.html_tags import HtmlTags
from voicebuilder_core.text.markup.markdown_blocks import MarkdownBlocks
from voicebuilder_core.text.markup.pieces import PARAGRAPH_END, Piece, Run
from voicebuilder_core.text.markup.remarks import Remarks
from voicebuilder_core.text.markup.source import Source
from voicebuilder_core.text.markup.tags import Tag, take_entity

_LINE_ENDS = {"\n": 1, "\f": 2, "\u2029": 2}  # two end a paragraph
_BLANK_LINES = re.compile(r"\s*[\n\f\u2029]")
_SPACES = re.compile(r"[^\S\n\f\u2029]*")
_SIGNS = f"<&|#{markdown_inline.SIGNS}"
_ORDINARY = re.compile(rf".[^\n\f\u2029{re.escape(_SIGNS)}]*")


class RunningText:
    """ssml: whether tags such as <break/> count."""

    def __init__(self, source: Source, manner: Manner, remarks: Remarks, *, ssml: bool) -> None:
        options = manner.options
        self._source, self._lines = source, options.lines
        self._markdown = options.markdown and not options.is_literal
        self._ssml = ssml and not (options.spell or options.key)
        self._tags = HtmlTags(source, remarks, html=self._markdown, ssml=self._ssml)
        self._inline = markdown_inline.MarkdownInline(source)
        dotted_ordinals = self._markdown and has(manner.reader.language, "dotted ordinals")
        self._blocks = MarkdownBlocks(source, dotted_ordinals=dotted_ordinals)

    def scan(self) -> Iterator[Piece | Tag]:
        source = self._source
        line_ends = (
            2  # since the last line with text; there is no paragraph to end before the first
        )
        after_colon = False
        while character := source.character():
            if source.character(len(source.peek(_SPACES))) in _LINE_ENDS:
                blank = source.take(len(source.available(_BLANK_LINES))).text
                blank = blank[:-1] if source.is_spent else blank  # the text had no such line break
                earlier, line_ends = line_ends, line_ends + self._count_line_ends(blank)
                if earlier < 2 <= line_ends:
                    self._inline.end_paragraph()
                    yield PARAGRAPH_END
                elif not earlier:
                    yield self._blocks.line_end()
                continue
            if self._markdown:
                opens_paragraph = line_ends >= 2
                yield from self._blocks.start_line(
                    opens_paragraph=opens_paragraph, after_colon=after_colon
                )
            line_ends = 0
            while (character := source.character()) and character not in _LINE_ENDS:
                yield from self._take(character)
            after_colon = source.behind.rstrip("*_ \r").endswith(":")

    def _count_line_ends(self, blank: str) -> int:
        count = sum(blank.count(sign) * worth for sign, worth in _LINE_ENDS.items())
        return 2 * count if self._lines else count

    def _take(self, character: str) -> Iterator[Piece | Tag]:
        source = self._source
        in_code = self._blocks.kind == "code"
        if character == "<" and not in_code and (self._markdown or self._ssml):
            yield from self._tags.take()
        elif character not in _SIGNS or in_code or not self._markdown:
            yield self._ordinary()
        elif character == "&":
            yield take_entity(source)
        elif character == "|":
            yield self._blocks.take_bar()
        elif character == "#":
            yield self._blocks.take_hash()
        else:
            yield from self._inline.take()

    def _ordinary(self) -> Run:
        """Spaces at a line's end are left out, so that its last word learns what it ends."""
        source = self._source
        run = source.take(len(source.available(_ORDINARY)))
        length = len(run.text.rstrip() if source.available(_BLANK_LINES) else run.text)
        return Run(run.text[:length], run.starts[:length], run.ends[:length])
