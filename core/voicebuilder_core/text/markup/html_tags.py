"""Tags in running text: which are markup and which only look like it, and what HTML's do."""

import re
from collections.abc import Iterator

from voicebuilder_core.text.markup import elements
from voicebuilder_core.text.markup.pieces import (
    PARAGRAPH_END,
    SENTENCE_END,
    SPACE,
    Piece,
    pause_at,
    standing_for,
)
from voicebuilder_core.text.markup.remarks import Remarks
from voicebuilder_core.text.markup.source import Source
from voicebuilder_core.text.markup.tags import Tag, tag_ahead
from voicebuilder_core.text.tokens import Token

_PARAGRAPHS = """address article aside blockquote body center details dl fieldset figure footer form
    h1 h2 h3 h4 h5 h6 head header hr html main nav ol p pre section table title ul"""
_SENTENCES = "br caption dd div dt figcaption legend li option summary tbody tfoot thead tr"
_APART = "audio button iframe img input label link meta select source svg textarea video"
_INLINE = """a abbr b bdi big cite code col colgroup del dfn em font i ins kbd mark noscript path
    picture q s samp small span strike strong sub sup time tt u var wbr"""
_UNSPOKEN = ("script", "style")
_CELLS = ("td", "th")
_BLOCKS = {
    **dict.fromkeys(_PARAGRAPHS.split(), PARAGRAPH_END),
    **dict.fromkeys(_SENTENCES.split(), SENTENCE_END),
    **dict.fromkeys((*_CELLS, *_UNSPOKEN), SPACE),
}
_SEPARATORS = _BLOCKS | dict.fromkeys(_APART.split(), SPACE)
_NAMES = {*_SEPARATORS, *_INLINE.split()}
_NEVER_CLOSED = ("br", "hr", "wbr")
# HTML has elements of these names too. SSML's are known by an attribute.
_SSML_ATTRIBUTES = {"sub": "alias", "mark": "name", "p": "xml:lang", "s": "xml:lang"}
_DEEPEST_LIST = 32

_ADDRESS_SO_FAR = re.compile(r"<[^\s<>]*")
_ADDRESS = re.compile(r"<(?:(?:https?|ftp)://.+|mailto:.+|[\w.+-]+@[\w-]+(?:\.[\w-]+)+)")
_OPENING = re.compile(r"<(?:!(?:--?|[A-Za-z]+)?|\?[a-z]*)?")
_UNREAD = {"<!--": "-->", "<!doctype": ">", "<?xml": "?>"}
_TO_NEXT_TAG = re.compile(r"[^<]+|<")


class HtmlTags:
    """html, ssml: whether the tags of each count. Those of SSML are handed on."""

    def __init__(self, source: Source, remarks: Remarks, *, html: bool, ssml: bool) -> None:
        self._source, self._remarks, self._html, self._ssml = source, remarks, html, ssml
        self._lists: list[int | None] = []  # for each that is open, its next number if it has any
        self._open_ssml: set[str] = set()

    def take(self) -> Iterator[Piece | Tag]:
        """Whatever begins at this `<`."""
        source = self._source
        tag = tag_ahead(source)
        if tag and self._ssml and self._is_ssml(tag):
            source.drop(tag.end - tag.start)
            yield tag
        elif not self._html:
            yield source.take(1)
        elif tag and self._is_markup(tag):
            behind = source.behind
            source.drop(tag.end - tag.start)
            yield from self._element(tag, behind)
        else:
            yield from self._other_than_a_tag()

    def _is_ssml(self, tag: Tag) -> bool:
        name = tag.name
        if not elements.is_known(name) or name in ("br", "meta"):
            return False
        if name not in _SSML_ATTRIBUTES:
            return self._is_markup(tag)
        if _SSML_ATTRIBUTES[name] in tag.attributes:
            self._open_ssml |= set() if tag.closes else {name}
            return True
        if tag.opens or name not in self._open_ssml:
            return False
        self._open_ssml.remove(name)
        return True

    def _is_markup(self, tag: Tag) -> bool:
        """Not `<Sword>`, `a<b and c>d`, or the tag that is named in "use a <div> for it"."""
        name = tag.name.lower()
        if tag.closes or any(tag.attributes.values()) or name in _NEVER_CLOSED:
            return True
        length = tag.end - tag.start
        if tag.name in _NAMES and not tag.attributes and name not in _APART.split():
            behind, following = self._source.behind, self._source.character(length)
            after_word = behind[-1] == " " and behind[-2] not in " \n>"
            if following.isalnum() or following == "<" or (name in _BLOCKS and not after_word):
                return True
        closing = f"</{tag.name}>"
        up_to_closing = re.compile(rf"(?:(?!{re.escape(closing)}).)*")
        length += len(self._source.peek(up_to_closing, length))
        return self._source.character(length) == "<" or self._has_a_line(tag)

    def _has_a_line(self, tag: Tag) -> bool:
        """Whether it is a known tag that stands on a line of its own."""
        is_known = tag.name.lower() in _NAMES or elements.is_known(tag.name)
        follows = self._source.character(tag.end - tag.start)
        return is_known and len(tag.name) > 1 and self._source.behind[-1] == follows == "\n"

    def _element(self, tag: Tag, behind: str) -> Iterator[Piece]:
        name = tag.name.lower()
        if name not in _NAMES:
            self._remarks.warn(f"The tag <{tag.name}> is not known. Only its text is read.")
            yield SPACE
        if name in _CELLS and tag.opens:
            yield pause_at(tag.start)
        if name in _SEPARATORS:
            yield _SEPARATORS[name]
        if name in ("ol", "ul"):
            self._count_lists(tag)
        if not tag.opens:
            return
        if name in _UNSPOKEN and not tag.closes:
            self._pass_over(name)
        elif name == "img":
            yield from (standing_for(tag.get("alt"), tag.start, tag.end), SPACE)
        elif name == "li" and self._lists and (number := self._lists[-1]) is not None:
            self._lists[-1] = number + 1
            yield Token(*standing_for(str(number), tag.start, tag.end), reading="cardinal")
            yield pause_at(tag.end)
        elif name == "sup" and self._source.character() in tuple("0123456789-−"):
            # A power follows a number or a short unit, and a footnote follows a word.
            is_power = behind[-1].isalnum() and not behind[-3:].isalpha()
            yield standing_for("^", tag.start, tag.end) if is_power else SPACE

    def _count_lists(self, tag: Tag) -> None:
        if tag.opens:
            is_ordered = tag.name.lower() == "ol"
            first = int(tag.get("start")) if re.fullmatch("[0-9]{1,9}", tag.get("start")) else 1
            self._lists = [*self._lists[-_DEEPEST_LIST:], first if is_ordered else None]
        if tag.closes:
            del self._lists[-1:]

    def _pass_over(self, name: str) -> None:
        source, closing = self._source, f"</{name}"
        while source.character():
            if source.character() == "<":
                ahead = "".join(source.character(skip) for skip in range(len(closing)))
                if ahead.lower() == closing:
                    return
            source.drop(len(source.available(_TO_NEXT_TAG)))
        self._remarks.warn(f"<{name}> is not closed, so all after it is skipped. Add </{name}>.")

    def _other_than_a_tag(self) -> Iterator[Piece]:
        """A comment, a declaration, an address in angle brackets, or the sign itself."""
        source = self._source
        if ending := _UNREAD.get(source.peek(_OPENING).lower()):
            inside = source.peek(re.compile(rf"(?s:(?!{re.escape(ending)}).)*"))
            if source.character(len(inside)) == ending[0]:
                source.drop(len(inside) + len(ending))
                return
        address = source.peek(_ADDRESS_SO_FAR)
        if _ADDRESS.fullmatch(address) and source.character(len(address)) == ">":
            opening = "<mailto:" if address.startswith("<mailto:") else "<"
            source.drop(len(opening))
            yield source.take(len(address) - len(opening))
            source.drop(1)
        else:
            yield source.take(1)
