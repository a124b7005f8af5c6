"""An SSML document, which is checked as a whole before any of it is spoken.

No XML parser would do, as people write bare ampersands, undeclared prefixes and HTML's entities.
"""

import re
from collections.abc import Iterator
from typing import NoReturn

from voicebuilder_core.errors import TextError
from voicebuilder_core.text.markup.elements import DEEPEST_NESTING, EMPTY, is_known, local_name
from voicebuilder_core.text.markup.pieces import Piece
from voicebuilder_core.text.markup.remarks import Remarks
from voicebuilder_core.text.markup.source import Source
from voicebuilder_core.text.markup.tags import (
    LONGEST_TAG,
    Tag,
    entity_ahead,
    tag_ahead,
    take_entity,
)

_TEXT = re.compile(r"[^<&]+")
_BLANK = re.compile(r"[\s\ufeff]*")
_OPENING = re.compile(r"(?:<(?:!(?:-{1,2}|[A-Z]+ ?[a-z]*)?|\?|[\w:-]+)?)?")
_TO_END_OF = {"<!--": re.compile(r"(?s:(?!-->).)*"), "<?": re.compile(r"(?s:(?!\?>).)*")}
_ROOT = re.compile(r"<(?:\w+:)?speak|<!DOCTYPE speak")
_ENDINGS = {"<!--": "-->", "<![CDATA[": "]]>", "<?": "?>", "<!": ">"}
_TAG_NAME = re.compile(r"</?([\w:-]+)")


def opens_document(source: Source) -> bool:
    """Whether <speak> comes first, after any comments and declarations. Nothing is taken."""
    skip = len(source.peek(_BLANK))
    while skip < LONGEST_TAG and (opening := source.peek(_OPENING, skip)) in _TO_END_OF:
        skip += len(source.peek(_TO_END_OF[opening], skip, most=LONGEST_TAG))
        skip += len(_ENDINGS[opening])
        skip += len(source.peek(_BLANK, skip))
    return bool(_ROOT.fullmatch(source.peek(_OPENING, skip)))


class Document:
    def __init__(self, text: str, remarks: Remarks) -> None:
        self._text, self._source, self._remarks = text, Source(text), remarks
        self._open: list[str] = []
        self._ever_closed = set(re.findall(r"</([\w:.-]+)", text))

    def scan(self) -> Iterator[Piece | Tag]:
        """Raises TextError with the line and column of the first fault."""
        source = self._source
        while character := source.character():
            if character == "&":
                yield self._entity()
            elif character != "<":
                yield source.take(len(source.available(_TEXT)))
            elif tag := tag_ahead(source):
                yield self._tag(tag)
            else:
                yield from self._other_than_a_tag()
        if self._open:
            last = self._open[-1]
            self._fail(len(self._text), f"<{last}> is not closed. End it with </{last}>")

    def _entity(self) -> Piece:
        entity, start = entity_ahead(self._source), self._source.offset
        run = take_entity(self._source)
        if entity and self._source.offset == start + 1:
            self._remarks.warn(f"SSML: the entity {entity} is not known, and is read as text.")
        return run

    def _tag(self, tag: Tag) -> Piece | Tag:
        never_closed = not tag.closes and tag.name not in self._ever_closed
        if never_closed and not is_known(tag.name) and not any(tag.attributes.values()):
            self._remarks.warn(f"SSML: <{tag.name}> is no element, and is read as text.")
            return self._source.take(1)
        self._source.drop(tag.end - tag.start)
        if local_name(tag.name) in EMPTY or (never_closed and not is_known(tag.name)):
            return tag._replace(closes=True)
        if tag.opens and len(self._open) == DEEPEST_NESTING:
            problem = f"elements nest more than {DEEPEST_NESTING} deep. Close some sooner"
            self._fail(tag.start, problem)
        if tag.opens:
            self._open.append(tag.name)
        if tag.closes and not (self._open and self._open.pop() == tag.name):
            problem = "mismatched tag. Close each element before the one around it"
            self._fail(tag.start + len("</"), problem)
        return tag

    def _other_than_a_tag(self) -> Iterator[Piece]:
        """A comment, a declaration, a CDATA section, or the sign "less than"."""
        text, source, start = self._text, self._source, self._source.offset
        opening = next((one for one in _ENDINGS if text.startswith(one, start)), None)
        if opening is None:
            if (name := _TAG_NAME.match(text, start)) and len(name[1]) > 1 and is_known(name[1]):
                problem = f"<{name[1]}> is malformed. Quote its attributes' values, and end with >"
                self._fail(start, problem)
            yield source.take(1)
            return
        ending = _ENDINGS[opening]
        if (end := text.find(ending, start + len(opening))) < 0:
            self._fail(start, f"{opening} is not closed. End it with {ending}")
        if opening == "<!" and (entity := re.search(r"<!ENTITY\s+(\S+)", text[start:end])):
            problem = f'the entity "{entity[1]}" is not expanded. Write its text in its place'
            self._fail(start + entity.start(), problem)
        source.drop(len(opening))
        inside = source.take(end - source.offset)
        source.drop(len(ending))
        if opening == "<![CDATA[":
            yield inside

    def _fail(self, offset: int, problem: str) -> NoReturn:
        lines = re.split(r"\r\n?|\n", self._text[:offset])
        raise TextError(f"SSML, line {len(lines)}, column {len(lines[-1]) + 1}: {problem}.")
