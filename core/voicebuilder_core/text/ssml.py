"""Plain text or SSML as a stream of passages: sentences with directions for their delivery."""

import re
from bisect import bisect_right
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, pairwise

from voicebuilder_core.storage.records import require
from voicebuilder_core.storage.text_files import whole_text
from voicebuilder_core.text import ssml_document
from voicebuilder_core.text.languages import FrontEnd
from voicebuilder_core.text.prosody import TYPICAL_PITCH_HZ, Prosody
from voicebuilder_core.text.sentence import Sentence
from voicebuilder_core.text.tokens import tokenise

MOST_CHARACTERS = 10_000_000

_OPENINGS = ("<speak", "<?xml", "<!DOCTYPE speak")
_NEUTRAL = Prosody()
_NO_MORE = float("inf")
_START = re.compile(r"[\s\ufeff]*(.{0,15})", re.DOTALL)


@dataclass(frozen=True)
class SsmlMark:
    name: str
    word: int  # the index of the word that it precedes; the number of words if it follows them all


@dataclass(frozen=True)
class Passage:
    """A passage without words holds only a break or marks, or a paragraph's end that came late."""

    sentence: Sentence
    prosody: tuple[Prosody, ...]  # per word
    breaks_ms: tuple[float | None, ...]  # per word, the pause asked for after it
    leading_break_ms: float | None = None  # before the first word
    marks: tuple[SsmlMark, ...] = ()
    ends_paragraph: bool = False

    def __post_init__(self) -> None:
        count = len(self.sentence.words)
        require(len(self.prosody) == len(self.breaks_ms) == count, "a word lacks its directions")
        require(
            all(0 <= mark.word <= count for mark in self.marks), "a mark lies outside its sentence"
        )


def passages(
    text: str | Iterable[str],
    front_end: FrontEnd,
    *,
    ssml: bool | None = None,
    pitch_hz: float = TYPICAL_PITCH_HZ,
) -> Iterator[Passage]:
    """Passages, lazily. With `ssml` None, text that starts with <speak or <?xml is SSML.

    SSML is read to its end and checked by this call, so a TextError comes before any speech.
    `pitch_hz` is the voice's usual pitch, against which values in hertz are measured.
    """
    if ssml is None:
        ssml, text = _detect(text)
    if not ssml:
        return _plain_passages(text, front_end)
    source = whole_text(text, most=MOST_CHARACTERS, name="SSML")
    return _marked_up_passages(ssml_document.parse(source, front_end, pitch_hz=pitch_hz), front_end)


def _detect(text: str | Iterable[str]) -> tuple[bool, str | Iterable[str]]:
    """Reads no more of a stream than it takes to tell, and hands back the whole of it."""
    if isinstance(text, str):
        return _is_ssml(text), text
    chunks, head = iter(text), ""
    for chunk in chunks:
        head += chunk
        start = _opening(head)
        if not any(opening.startswith(start) for opening in _OPENINGS):
            break
    return _is_ssml(head), chain([head], chunks)


def _is_ssml(text: str) -> bool:
    start = _opening(text)
    return start.startswith(_OPENINGS) and not start.startswith("<speaker")


def _opening(text: str) -> str:
    match = _START.match(text)
    return match[1] if match else ""


def _plain_passages(text: str | Iterable[str], front_end: FrontEnd) -> Iterator[Passage]:
    in_paragraph = False
    for sentence, ends_paragraph in front_end.from_tokens(tokenise(text)):
        count = len(sentence.words)
        if count or in_paragraph:
            yield Passage(sentence, (_NEUTRAL,) * count, (None,) * count, None, (), ends_paragraph)
        in_paragraph = not ends_paragraph


def _marked_up_passages(
    document: ssml_document.SsmlDocument, front_end: FrontEnd
) -> Iterator[Passage]:
    """A break belongs to the word before it, and a mark to the word after it."""
    breaks, marks = deque(document.breaks), deque(document.marks)

    def break_before(offset: float) -> float | None:
        lengths = []
        while breaks and breaks[0][0] <= offset:
            lengths.append(breaks.popleft()[1])
        return sum(lengths) if lengths else None

    for sentence, ends_paragraph, next_start in _with_next_start(document, front_end):
        starts = [*(word.span[0] for word in sentence.words), next_start]
        leading = break_before(starts[0])
        lengths = tuple(
            break_before(end) if end > start else None for start, end in pairwise(starts)
        )
        placed = []
        for index, start in enumerate(starts if next_start == _NO_MORE else starts[:-1]):
            while marks and marks[0][0] <= start:
                placed.append(SsmlMark(marks.popleft()[1], index))
        words = tuple(
            word if length is None else replace(word, pause_after=length > 0)
            for word, length in zip(sentence.words, lengths, strict=True)
        )
        changes = [bisect_right(document.prosody, at, key=lambda c: c[0]) for at in starts[:-1]]
        prosody = tuple(document.prosody[change - 1][1] for change in changes)
        if words or placed or leading is not None:
            yield Passage(Sentence(words), prosody, lengths, leading, tuple(placed), ends_paragraph)


def _with_next_start(
    document: ssml_document.SsmlDocument, front_end: FrontEnd
) -> Iterator[tuple[Sentence, bool, float]]:
    """Each sentence, whether it ends a paragraph, and where the next one starts in the source."""
    held, held_ends = Sentence(()), False
    for sentence, ends_paragraph in front_end.from_tokens(document.tokens()):
        if sentence.words:
            if held.words:
                yield held, held_ends, sentence.words[0].span[0]
            held = sentence
        held_ends = ends_paragraph
    yield held, held_ends, _NO_MORE
