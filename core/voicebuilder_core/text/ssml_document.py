"""Parse and check a whole SSML document, keeping each character's place in the source."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, NoReturn, cast, get_args
from xml.parsers import expat

from voicebuilder_core.errors import TextError
from voicebuilder_core.text.languages import FrontEnd
from voicebuilder_core.text.prosody import Prosody, break_ms
from voicebuilder_core.text.tokens import LONGEST_TOKEN, Reading, Token, tokenise

DEEPEST_NESTING = 64
_UNSPOKEN = ("desc", "meta", "metadata", "lexicon")
_SEPARATING = ("break", "p", "s", "paragraph", "sentence", "w", "token", "audio", "voice")
_TEXT_ONLY = ("say-as", "sub", "phoneme")
_SYNONYMS = {"spell-out": "characters", "verbatim": "characters", "number": "cardinal"}
_READ_AS_USUAL = ("currency", "unit", "fraction", "address", "name", "net", "url")
_DATE_ORDERS = ("mdy", "dmy", "ymd", "ydm", "md", "dm", "ym", "my", "d", "m", "y")
_REFERENCE = re.compile(r"&#?\w+;")
_ADVICE = {
    expat.errors.XML_ERROR_TAG_MISMATCH: "Close each element before the one around it",
    expat.errors.XML_ERROR_NO_ELEMENTS: "Close every element, and end with </speak>",
    expat.errors.XML_ERROR_UNDEFINED_ENTITY: "Write the character itself",
    expat.errors.XML_ERROR_JUNK_AFTER_DOC_ELEMENT: "Put everything inside one <speak> element",
}
_GENERAL_ADVICE = "Quote attribute values, and write & as &amp; and < as &lt;"


class _Run(NamedTuple):
    """Text with each character's offsets in the source."""

    text: str
    starts: Sequence[int]
    ends: Sequence[int]


class _Element(NamedTuple):
    name: str
    prosody: Prosody
    offset: int
    template: Token | None  # for an element that says how its text is read


@dataclass
class SsmlDocument:
    """Events are in order, each with its offset in the source."""

    content: list[_Run | Token] = field(default_factory=list)
    prosody: list[tuple[int, Prosody]] = field(default_factory=lambda: [(0, Prosody())])
    breaks: list[tuple[int, float]] = field(default_factory=list)
    marks: list[tuple[int, str]] = field(default_factory=list)

    def tokens(self) -> Iterator[Token]:
        """A word may go on across an entity or a tag, as in `AT&amp;T` or `<b>word</b>s`."""
        held: Token | None = None
        for item in self.content:
            if isinstance(item, Token):
                yield from (held, item) if held else (item,)
                held = None
                continue
            if held and (item.text[0].isspace() or len(held.text) >= LONGEST_TOKEN):
                yield held
                held = None
            for token in filter(lambda token: token.text, tokenise(item.text)):
                place = slice(token.starts[0], token.ends[-1])
                before, held = held or Token(""), None
                starts = [*before.starts, *item.starts[place]]
                ends = [*before.ends, *item.ends[place]]
                token = Token(before.text + token.text, starts, ends)
                if place.stop == len(item.text):
                    held = token
                else:
                    yield token
        if held:
            yield held


def parse(source: str, front_end: FrontEnd, *, pitch_hz: float) -> SsmlDocument:
    """Raises TextError with the line and column of the first fault."""
    return _Parser(source, front_end, pitch_hz).parse()


class _Parser:
    def __init__(self, source: str, front_end: FrontEnd, pitch_hz: float) -> None:
        self._source, self._front_end, self._pitch_hz = source, front_end, pitch_hz
        self._document = SsmlDocument()
        self._open: list[_Element] = []
        self._inner: list[_Run] = []  # the text of the open say-as, sub or phoneme
        # XML allows no space before its declaration, but pasted text often has some.
        self._offset = len(source) - len(source.lstrip("\ufeff \t\r\n"))
        self._data, self._byte = source[self._offset :].encode("utf-8", "surrogatepass"), 0
        self._expat = expat.ParserCreate("utf-8")
        self._expat.StartElementHandler = self._start
        self._expat.EndElementHandler = self._end
        self._expat.CharacterDataHandler = self._text
        self._expat.EntityDeclHandler = self._expat.SkippedEntityHandler = self._refuse_entity

    def parse(self) -> SsmlDocument:
        try:
            self._expat.Parse(self._data, True)
        except expat.ExpatError as error:
            cause = expat.errors.messages[error.code]
            self._fail(f"{cause}. {_ADVICE.get(cause, _GENERAL_ADVICE)}")
        return self._document

    def _here(self) -> int:
        """The character offset of the current event. Expat counts bytes."""
        byte = max(self._expat.CurrentByteIndex, self._byte)
        self._offset += len(self._data[self._byte : byte].decode("utf-8", "replace"))
        self._byte = byte
        return self._offset

    def _fail(self, problem: str) -> NoReturn:
        lines = re.split(r"\r\n?|\n", self._source[: self._here()])
        place = f"line {len(lines)}, column {len(lines[-1]) + 1}"
        raise TextError(f"SSML, {place}: {problem.rstrip('.')}.") from None

    def _refuse_entity(self, name: str, *_: object) -> None:
        self._fail(f'the entity "{name}" is not expanded. Write its text in its place')

    def _start(self, tag: str, attributes: Mapping[str, str]) -> None:
        name, offset = tag.removeprefix("ssml:"), self._here()
        if not self._open and name != "speak":
            self._fail(f"the document starts with <{tag}>. Put it inside <speak>…</speak>")
        if len(self._open) == DEEPEST_NESTING:
            self._fail(f"elements nest more than {DEEPEST_NESTING} deep. Close some sooner")
        if self._open and self._open[-1].template:
            self._fail(f"<{self._open[-1].name}> holds only text. Move <{tag}> outside it")
        prosody = self._open[-1].prosody if self._open else Prosody()
        try:
            if name == "prosody":
                prosody = prosody.changed_by(attributes, self._pitch_hz)
                self._document.prosody.append((offset, prosody))
            elif name == "break":
                self._document.breaks.append((offset, break_ms(attributes)))
            elif name == "mark":
                self._document.marks.append((offset, _required(attributes, "name")))
            template = self._template(name, attributes) if name in _TEXT_ONLY else None
        except (ValueError, TextError) as error:
            self._fail(f"in <{tag}>, {str(error)[0].lower()}{str(error)[1:]}")
        self._separate(name)
        self._open.append(_Element(name, prosody, offset, template))

    def _template(self, name: str, attributes: Mapping[str, str]) -> Token:
        if name == "sub":
            return Token(_required(attributes, "alias"))
        if name == "say-as":
            return _say_as(_required(attributes, "interpret-as"), attributes.get("format", ""))
        alphabet, phones = attributes.get("alphabet", "ipa").lower(), _required(attributes, "ph")
        if alphabet not in ("ipa", "arpabet", "x-arpabet", "cmu-arpabet"):
            raise ValueError(f'alphabet="{alphabet}" is not understood. Use ipa or arpabet')
        spoken = self._front_end.parse_phones(phones, "ipa" if alphabet == "ipa" else "arpabet")
        return Token(phones, pronunciation=spoken)

    def _end(self, _: str) -> None:
        element = self._open.pop()
        if element.name == "prosody":
            self._document.prosody.append((self._here(), self._open[-1].prosody))
        if element.template:
            self._document.content += self._read_inner(element, element.template)
            self._inner = []
        self._separate(element.name)

    def _read_inner(self, element: _Element, template: Token) -> Sequence[_Run | Token]:
        whole = "".join(run.text for run in self._inner)
        kept = slice(len(whole) - len(whole.lstrip()), len(whole.rstrip()))
        starts = [start for run in self._inner for start in run.starts][kept]
        ends = [end for run in self._inner for end in run.ends][kept]
        text = re.sub(r"\s", " ", whole[kept])
        if element.name == "say-as":
            token = template._replace(text=text, starts=starts, ends=ends)
            return [token] if token.reading and text else self._inner
        # An alias or a pronunciation stands for all of the text, or for the tag if there is none.
        start, end = (starts[0], ends[-1]) if text else (element.offset, self._here())
        text = template.text if element.name == "sub" else text or template.text
        run = _Run(text, [start] * len(text), [end] * len(text))
        if element.name == "sub":
            return [Token(""), run] if text else []
        return [Token(*run, pronunciation=template.pronunciation)]

    def _separate(self, name: str) -> None:
        if name in _SEPARATING:
            sentence, paragraph = name in ("s", "sentence"), name in ("p", "paragraph")
            self._document.content.append(Token("", (), (), sentence, paragraph))

    def _text(self, text: str) -> None:
        if any(element.name in _UNSPOKEN for element in self._open):
            return
        start, size = self._here(), len(text)
        run = _Run(text, range(start, start + size), range(start + 1, start + size + 1))
        is_reference = self._source[start] == "&" and size == 1
        if is_reference and (reference := _REFERENCE.match(self._source, start)):
            run = _Run(text, [start], [reference.end()])
        if self._open[-1].template:
            self._inner.append(run)
        else:
            self._document.content.append(run)


def _required(attributes: Mapping[str, str], name: str) -> str:
    if name not in attributes:
        raise ValueError(f'the attribute "{name}" is missing. Add it')
    return attributes[name]


def _say_as(kind: str, style: str) -> Token:
    if kind == "number" and style in ("ordinal", "digits", "telephone"):
        kind = style
    kind = _SYNONYMS.get(kind, kind)
    if kind in _READ_AS_USUAL:
        return Token("")
    if kind not in get_args(Reading):
        known = ", ".join(get_args(Reading))
        raise ValueError(f'interpret-as="{kind}" is not understood. Use {known}')
    order = "".join(dict.fromkeys(re.sub(r"\W", "", style.lower()))) if kind == "date" else ""
    if order and order not in _DATE_ORDERS:
        raise ValueError(f'format="{style}" is not understood. Use {", ".join(_DATE_ORDERS)}')
    return Token("", reading=cast(Reading, kind), date_order=order)
