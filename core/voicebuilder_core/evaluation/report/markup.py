"""HTML and SVG in which every string is text, unless this module made it."""

import html
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

_VOID = {"meta", "img"}
_NO_CHARACTER = re.compile("[\x00-\x08\x0b\x0e-\x1f\x7f-\x9f\ud800-\udfff]")


@dataclass(frozen=True)
class Markup:
    source: str


Content = Markup | str | None


def tag(name: str, /, *children: Content, **attributes: object) -> Markup:
    """In an attribute's name "_" stands for "-", and is dropped from the end."""
    written = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{_escaped(_written(value))}"'
        for key, value in attributes.items()
        if value is not None
    )
    inside = "".join(c.source if isinstance(c, Markup) else _escaped(c) for c in children if c)
    return Markup(f"<{name}{written}>" + ("" if name in _VOID else f"{inside}</{name}>"))


def table(titles: Sequence[str], rows: Iterable[Sequence[Content]], *, kind: str) -> Markup:
    """A row's first cell is its heading. kind: its class in the style sheet."""
    head = tag("tr", *(tag("th", title, scope="col") for title in titles))
    body = (
        tag("tr", tag("th", first, scope="row"), *(tag("td", cell) for cell in cells))
        for first, *cells in rows
    )
    parts = (tag("thead", head) if titles else None, tag("tbody", *body))
    return tag("div", tag("table", *parts, class_=kind), class_="scrolls")


def _written(value: object) -> str:
    return f"{value:.1f}" if isinstance(value, float) else str(value)


def _escaped(text: str) -> str:
    return html.escape(_NO_CHARACTER.sub("\ufffd", text))
