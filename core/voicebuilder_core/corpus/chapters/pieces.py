"""The sentences of a long recording: from its labels if it has any, or else from its text."""

from dataclasses import replace

from voicebuilder_core.corpus.audio import LongAudio
from voicebuilder_core.corpus.chapters.cues import pieces_from_cues
from voicebuilder_core.corpus.chapters.cutting import as_written, grouped, with_margins
from voicebuilder_core.corpus.chapters.sentences import find_sentences
from voicebuilder_core.corpus.chapters.stretches import find_stretches
from voicebuilder_core.corpus.readers.annotations import Annotation, Interval
from voicebuilder_core.corpus.readers.entries import without_notes
from voicebuilder_core.execution.progress import Task
from voicebuilder_core.text.phones import PAUSE


def find_pieces(
    audio: LongAudio, text: str, annotation: Annotation | None, task: Task
) -> tuple[list[Interval], list[Interval]]:
    """The pieces with their text, and the stretches where speech and text disagree."""
    seconds = audio.length / audio.rate
    marked = annotation or Annotation()
    if marked.listed:
        return list(marked.sentences), []
    if marked.words:
        pieces = grouped(as_written(marked.words, text))
    elif marked.rough and not marked.shared:
        pieces = pieces_from_cues(marked.sentences, find_stretches(audio, task))
    elif marked.sentences:
        pieces = list(marked.sentences)
    elif text:
        return find_sentences(audio, text, task)
    else:
        phones = (phone for phone in marked.phones if phone.text != PAUSE and marked.timed)
        return with_margins(grouped([replace(p, text="") for p in phones]), 0, seconds), []
    pieces = [replace(piece, text=without_notes(piece.text)[0]) for piece in pieces]
    if not marked.shared:  # where it is, the other speaker may follow at once
        pieces = with_margins(pieces, 0, seconds)
    return [piece for piece in pieces if piece.text], []
