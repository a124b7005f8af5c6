"""The tags and entities of HTML and SSML, as leniently as people write them."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from voicebuilder_core.text.markup.pieces import Run, standing_for
from voicebuilder_core.text.markup.source import Source

LONGEST_TAG = 200_000  # characters; a picture may be inside an attribute

_NAME = r"[A-Za-z][\w:.-]*"
_VALUE = r"""\\?"[^"]*"|'[^']*'|“[^”]*”|[^\s<>"']*[^\s<>"'/]"""
_ATTRIBUTE = rf"({_NAME})(?:\s*=\s*({_VALUE}))?"
_TAG = re.compile(rf"<(/?)({_NAME})((?:\s+{_ATTRIBUTE})*)\s*(/?)")
_TAG_SO_FAR = re.compile(
    r"""<(?:/?[A-Za-z](?:[\w\s:./-]+|=\s*(?:\\?"[^"]*"?|'[^']*'?|“[^”]*”?|[^\s<>]*))*|/)?"""
)
_ENTITY_SO_FAR = re.compile(r"&#?[A-Za-z0-9]*")
_ENTITY = re.compile(r"&(?:#\d{1,7}|#[xX][0-9A-Fa-f]{1,6}|[A-Za-z][A-Za-z0-9]{0,31});")
_LONGEST_ENTITY = 40


class Tag(NamedTuple):
    """`<a>` opens, `</a>` closes, and `<a/>` does both. An attribute without a value has None."""

    name: str
    attributes: Mapping[str, str | None]
    opens: bool
    closes: bool
    start: int
    end: int

    def get(self, attribute: str, default: str = "") -> str:
        return self.attributes.get(attribute) or default


def tag_ahead(source: Source) -> Tag | None:
    """The tag that begins at this `<`, if it has the form of one."""
    text = source.peek(_TAG_SO_FAR, most=LONGEST_TAG)
    if source.character(len(text)) != ">" or not (match := _TAG.fullmatch(text)):
        return None
    attributes = {
        found[1].lower(): found[2] and _unquoted(found[2])
        for found in re.finditer(_ATTRIBUTE, match[3])
    }
    is_end, is_empty = bool(match[1]), bool(match[6])
    end = source.offset + len(text) + 1
    return Tag(match[2], attributes, not is_end, is_end or is_empty, source.offset, end)


def entity_ahead(source: Source) -> str:
    """The entity that begins at this `&`, known or not. Empty if there is none."""
    text = source.peek(_ENTITY_SO_FAR, most=_LONGEST_ENTITY)
    text += source.character(len(text))
    return text if _ENTITY.fullmatch(text) else ""


def take_entity(source: Source) -> Run:
    """What the entity at this `&` stands for, or else the ampersand itself."""
    entity, start = entity_ahead(source), source.offset
    if not entity or (text := _expanded(entity)) == entity:
        return source.take(1)
    source.drop(len(entity))
    return standing_for(text, start, source.offset)


def _unquoted(value: str) -> str:
    if value.startswith('\\"'):  # still escaped for JSON or a shell
        value = value[2:-1].removesuffix("\\")
    elif value[0] in "\"'“":
        value = value[1:-1]
    return _ENTITY.sub(lambda entity: _expanded(entity[0]), value)


def _expanded(entity: str) -> str:
    import html.entities  # late, as most texts have no entity

    if entity[1] == "#":
        return html.unescape(entity)
    return html.entities.html5.get(entity[1:], entity)
