"""What SSML's elements do. One that is not understood is warned of, and its text is read."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple, cast

from voicebuilder_core.errors import SettingsError, TextError
from voicebuilder_core.text.foreign import reader_for
from voicebuilder_core.text.markup import say_as
from voicebuilder_core.text.markup.directions import Directions, Manner
from voicebuilder_core.text.markup.options import PunctuationLevel
from voicebuilder_core.text.markup.pieces import PARAGRAPH_END, SENTENCE_END, SPACE, Piece, Run
from voicebuilder_core.text.markup.remarks import Remarks
from voicebuilder_core.text.markup.tags import Tag
from voicebuilder_core.text.prosody import PROSODY_ATTRIBUTES, Prosody, break_ms

DEEPEST_NESTING = 64
EMPTY = ("break", "mark", "bookmark", "amazon:breath", "br")  # whether or not a slash says so

_UNSPOKEN = ("desc", "meta", "metadata", "lexicon")
_SEPARATORS = {
    **dict.fromkeys(("p", "paragraph"), PARAGRAPH_END),
    **dict.fromkeys(("s", "sentence", "media", "br"), SENTENCE_END),
    **dict.fromkeys(("speak", "break", "audio", "voice", "lang", "par", "seq"), SPACE),
    **dict.fromkeys(("amazon:breath", "tts:style"), SPACE),
}
_KNOWN = {*EMPTY, *_UNSPOKEN, *_SEPARATORS, *say_as.ELEMENTS, "prosody", "emphasis"}
_VENDORS = ("amazon:", "alexa:", "google:", "mstts:", "tts:")
_BREATH_MS = 300.0
_SOFTLY = {"volume": "-9dB", "range": "-40%"}  # in place of a whisper
_LONGEST_HELD = 2000  # characters, so that an element that is never closed holds nothing up


def local_name(name: str) -> str:
    """Without the prefix that a document may give to SSML's own names."""
    own = name.rpartition(":")[2]
    return own if own in _KNOWN and not name.startswith(_VENDORS) else name


def is_known(name: str) -> bool:
    return local_name(name) in _KNOWN or name.startswith(_VENDORS)


class _Open(NamedTuple):
    """An element, and what holds inside it."""

    tag: Tag | None
    prosody: Prosody
    manner: Manner
    is_spoken: bool = True


class Elements:
    """Notes breaks, marks and delivery in `directions`, and hands on what is to be read."""

    def __init__(self, directions: Directions, remarks: Remarks, pitch_hz: float) -> None:
        self._directions, self._remarks, self._pitch_hz = directions, remarks, pitch_hz
        self._open = [_Open(None, Prosody(), directions.manner.present)]
        self._own_reader = directions.manner.present.reader
        self._holder: _Open | None = None  # the element that says how its whole text is read
        self._held: list[Run] = []
        self._held_length = 0

    def read(self, items: Iterable[Piece | Tag]) -> Iterator[Piece]:
        for item in items:
            if isinstance(item, Tag):
                tag = item._replace(name=local_name(item.name))
                if tag.opens:
                    yield from self._start(tag)
                if tag.closes or tag.name in EMPTY:
                    yield from self._end(tag)
            elif self._open[-1].is_spoken:
                yield from self._text(item)
        yield from self._release()

    def _text(self, piece: Piece) -> Iterator[Piece]:
        if self._holder and isinstance(piece, Run) and self._held_length < _LONGEST_HELD:
            self._held += [piece] if piece.text else []
            self._held_length += len(piece.text)
        elif self._holder and piece == SPACE:
            self._held += [Run(" ", run.ends[-1:], run.ends[-1:]) for run in self._held[-1:]]
        else:
            yield from self._release()
            yield piece

    def _start(self, tag: Tag) -> Iterator[Piece]:
        if tag.name in _SEPARATORS:
            yield from self._text(_SEPARATORS[tag.name])
        if len(self._open) > DEEPEST_NESTING + 1:
            del self._open[1]  # in running text, where nothing obliges anyone to close it
        inside = self._open[-1]._replace(tag=tag)
        try:
            inside = self._inside(tag, inside) if inside.is_spoken else inside
        except (ValueError, SettingsError, TextError) as error:
            self._warn(tag, error)
        self._open.append(inside)
        self._direct(tag.start)
        if tag.name in say_as.ELEMENTS and inside.is_spoken:
            yield from self._release()
            self._holder = inside

    def _end(self, tag: Tag) -> Iterator[Piece]:
        """Also ends whatever was left open inside it."""
        names = [one.tag.name if one.tag else "" for one in self._open]
        if tag.name in names:
            depth = len(names) - 1 - names[::-1].index(tag.name)
            if any(one is self._holder for one in self._open[depth:]):
                yield from self._release()
            del self._open[depth:]
            self._direct(tag.end)
        if tag.name in _SEPARATORS:
            yield from self._text(_SEPARATORS[tag.name])

    def _direct(self, offset: int) -> None:
        self._directions.prosody.change(offset, self._open[-1].prosody)
        self._directions.manner.change(offset, self._open[-1].manner)

    def _release(self) -> Iterator[Piece]:
        holder, runs = self._holder, self._held
        self._holder, self._held, self._held_length = None, [], 0
        if holder and holder.tag:
            try:
                yield from say_as.read(holder.tag, runs, holder.manner.reader)
            except (ValueError, TextError) as error:
                self._warn(holder.tag, error)
                yield from runs

    def _inside(self, tag: Tag, outer: _Open) -> _Open:
        """Raises an error for what it cannot do."""
        name, prosody = tag.name, outer.prosody
        if name == "break":
            self._add_break(tag)
        elif name == "amazon:breath":
            self._directions.breaks.append((tag.start, _BREATH_MS))
        elif name in ("mark", "bookmark"):
            label = say_as.required(tag, "name" if name == "mark" else "mark")
            self._directions.marks.append((tag.start, label))
        elif name == "prosody":
            prosody = self._changed(prosody, tag)
        elif name == "emphasis":
            prosody = prosody.emphasised(tag.get("level", "moderate"))
        elif say_as.is_bleep(tag):
            prosody = replace(prosody, bleeped=True)
        elif name == "tts:style":
            return outer._replace(manner=_styled(outer.manner, tag))
        elif name == "amazon:effect" and (tag.get("name") == "whispered" or tag.get("phonation")):
            self._warn(tag, "this voice cannot whisper, and speaks softly instead")
            prosody = prosody.changed_by(_SOFTLY, self._pitch_hz)
        elif name == "audio":
            self._warn(tag, "sound files are not played. The element's text is read instead")
        elif name == "voice" and set(tag.attributes) - {"xml:lang", "language"}:
            self._warn(tag, "there is only this voice, which reads on")
        elif name not in _KNOWN:
            self._remarks.warn(f"SSML: <{name}> has no effect here. Its text is read as usual.")
        return _Open(tag, prosody, self._in_language(outer.manner, tag), name not in _UNSPOKEN)

    def _add_break(self, tag: Tag) -> None:
        try:
            length = break_ms({name: value for name, value in tag.attributes.items() if value})
        except ValueError as error:
            self._warn(tag, error)
            length = break_ms({})
        self._directions.breaks.append((tag.start, length))

    def _changed(self, prosody: Prosody, tag: Tag) -> Prosody:
        """By each attribute that is understood."""
        for attribute in tag.attributes:
            try:
                if attribute not in PROSODY_ATTRIBUTES:
                    raise ValueError(f'"{attribute}" has no effect here')
                value = tag.get(attribute).strip().lower()
                prosody = prosody.changed_by({attribute: value}, self._pitch_hz)
            except ValueError as error:
                self._warn(tag, error)
        return prosody

    def _in_language(self, manner: Manner, tag: Tag) -> Manner:
        language = tag.get("xml:lang", tag.get("language") if tag.name == "voice" else "")
        if not language:
            return manner
        reader = reader_for(language, self._own_reader)
        if tag.name == "speak" and reader is not self._own_reader:
            # It is often copied from an example, whatever the language of the text.
            raise ValueError(f'the voice reads its own language. Use <lang> for "{language}"')
        return manner._replace(reader=reader)

    def _warn(self, tag: Tag, problem: object) -> None:
        text = str(problem).rstrip(".")
        self._remarks.warn(f"SSML: in <{tag.name}>, {text[:1].lower()}{text[1:]}.")


def _styled(manner: Manner, tag: Tag) -> Manner:
    """By the element that Speech Dispatcher and eSpeak NG add to SSML."""
    field, mode = tag.get("field"), tag.get("mode")
    if field == "punctuation":
        options = replace(manner.options, punctuation=cast(PunctuationLevel, mode))
    elif field == "capital_letters":
        options = replace(manner.options, capitals=mode not in ("no", "none"))
    else:
        raise ValueError(f'field="{field}" is not understood. Use punctuation or capital_letters')
    return manner._replace(options=options)
