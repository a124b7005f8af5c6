"""Any text to speak as a stream of passages: sentences with directions for their delivery."""

import math
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from voicebuilder_core.storage.records import require
from voicebuilder_core.storage.text_files import whole_text
from voicebuilder_core.text.languages import FrontEnd
from voicebuilder_core.text.markup.directions import Directions, Manner
from voicebuilder_core.text.markup.document import Document, opens_document
from voicebuilder_core.text.markup.elements import Elements
from voicebuilder_core.text.markup.options import TextOptions
from voicebuilder_core.text.markup.pieces import Piece, joined
from voicebuilder_core.text.markup.remarks import Remarks
from voicebuilder_core.text.markup.running_text import RunningText
from voicebuilder_core.text.markup.source import Source
from voicebuilder_core.text.markup.wording import Wording
from voicebuilder_core.text.prosody import TYPICAL_PITCH_HZ, Prosody
from voicebuilder_core.text.sentence import CONTENT, Sentence, Word

MOST_CHARACTERS = 10_000_000

# A sentence, whether it ends a paragraph, and the offset up to which breaks belong to it.
_Read = tuple[Sentence, bool, float]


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
    options: TextOptions | None = None,
    remarks: Remarks | None = None,
    entries: Container[str] = (),
    pitch_hz: float = TYPICAL_PITCH_HZ,
) -> Iterator[Passage]:
    """Passages, lazily. With `ssml` None, text whose first element is <speak> is an SSML document.

    A document is read to its end and checked by this call, so a TextError comes before any speech.
    In other text SSML's tags count too, unless `ssml` is False.

    remarks: is told what is skipped or not understood. entries: the words of the user's lexicon.
    pitch_hz: the voice's usual pitch, against which values in hertz are measured.
    """
    remarks, source = remarks or Remarks(), Source(text)
    manner = Manner(options or TextOptions(), front_end)
    directions = Directions(manner)
    elements = Elements(directions, remarks, pitch_hz)
    is_document = opens_document(source) if ssml is None else ssml
    pieces: Iterable[Piece]
    if is_document:
        whole = whole_text(source.rest(), most=MOST_CHARACTERS, name="SSML")
        pieces = list(elements.read(Document(whole, remarks).scan()))
    else:
        pieces = elements.read(RunningText(source, manner, remarks, ssml=ssml is None).scan())
    tokens = Wording(front_end, entries, remarks).tokens(joined(pieces), directions.manner)
    sentences = front_end.from_tokens(tokens)
    read = _up_to_the_next(sentences) if is_document else _as_they_come(sentences)
    return _passages(read, directions, remarks)


def _as_they_come(sentences: Iterable[tuple[Sentence, bool]]) -> Iterator[_Read]:
    """A break after a sentence then opens the next, as the first may be spoken by then."""
    for sentence, ends_paragraph in sentences:
        yield sentence, ends_paragraph, sentence.words[-1].span[1] if sentence.words else -1
    yield Sentence(()), False, math.inf


def _up_to_the_next(sentences: Iterable[tuple[Sentence, bool]]) -> Iterator[_Read]:
    held, held_ends = Sentence(()), False
    for sentence, ends_paragraph in sentences:
        if sentence.words:
            if held.words:
                yield held, held_ends, sentence.words[0].span[0]
            held = sentence
        held_ends = ends_paragraph
    yield held, held_ends, math.inf


def _passages(read: Iterable[_Read], directions: Directions, remarks: Remarks) -> Iterator[Passage]:
    in_paragraph = False
    for sentence, ends_paragraph, reach in read:
        passage = _passage(sentence, ends_paragraph, reach, directions)
        remarks.tell_skipped()
        is_directed = passage.marks or passage.leading_break_ms is not None
        if sentence.words or is_directed or (in_paragraph and ends_paragraph):
            yield passage
        in_paragraph = not ends_paragraph and (in_paragraph or bool(sentence.words))


def _passage(
    sentence: Sentence, ends_paragraph: bool, reach: float, directions: Directions
) -> Passage:
    """A break belongs to the word before it, and a mark to the word after it."""
    starts = [*(word.span[0] for word in sentence.words), reach]
    leading = directions.break_before(starts[0])
    lengths = tuple(
        directions.break_before(end) if end > start else None for start, end in pairwise(starts)
    )
    marks = tuple(
        SsmlMark(name, index)
        for index, start in enumerate(starts if reach == math.inf else starts[:-1])
        for name in directions.marks_before(start)
    )
    prosody = tuple(directions.prosody.at(word.span[0]) for word in sentence.words)
    words = tuple(map(_as_directed, sentence.words, prosody, lengths))
    return Passage(Sentence(words), prosody, lengths, leading, marks, ends_paragraph)


def _as_directed(word: Word, prosody: Prosody, break_ms: float | None) -> Word:
    if break_ms is not None:
        word = replace(word, pause_after=break_ms > 0)
    if prosody.accented:
        # A small word has its full form, and the pitch accent of any other.
        forms = sorted(word.pronunciations, key=lambda form: not any(s.stress for s in form))
        word = replace(word, pronunciations=tuple(forms), word_class=CONTENT, role="")
    return word
