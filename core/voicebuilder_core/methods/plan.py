"""What is known of a sentence before any frame of it is generated."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from voicebuilder_core.acoustics.features import Features
from voicebuilder_core.arrays import Array, Indices, Mask, Samples, Vector
from voicebuilder_core.hmm.utterances import (
    Alignment,
    speech_frames,
)


@dataclass(frozen=True)
class PlannedWord:
    """phones: its first, and the one after its last. span: its characters in the text, if any."""

    text: str
    phones: tuple[int, int]
    span: tuple[int, int] | None = None


@dataclass(frozen=True)
class RecordedSentence:
    """The speaker saying a sentence. `plan` has its timing, and `samples` a hop for each frame."""

    plan: "SentencePlan"
    features: Features
    samples: Samples


@dataclass(frozen=True)
class SentencePlan:
    """contexts: (phones, columns). state_durations: (phones, STATES), the frames to generate.

    What markup asks for, if anything:
    paced_frames: (phones,), the frames that each phone is stretched or squeezed to.
    prosody: (phones, 3), the pitch in semitones, the pitch range as a factor, the volume in dB.
    marks: names, each with the phone at whose start it stands.
    bleeps: stretches that a tone covers, each as its first phone and the one after its last.

    timed_by: the method whose durations these are, and which may still change them. With None
    they are fixed. units: the recorded pieces to play, once a method that plays any has planned.
    recording: the one that the plan was taken from, whose own pieces must not be played.
    phrase: what a stream plays instead, unless its controls ask for another speed or pitch.
    """

    contexts: Indices
    state_durations: Indices
    words: tuple[PlannedWord, ...] = ()
    paced_frames: Vector | None = None
    prosody: Array | None = None
    marks: tuple[tuple[str, int], ...] = ()
    timed_by: str | None = None
    units: Indices | None = None
    recording: str | None = None
    phrase: RecordedSentence | None = None
    bleeps: tuple[tuple[int, int], ...] = ()

    @classmethod
    def of_recording(cls, alignment: Alignment) -> "SentencePlan":
        """A recording's own phones and timing, so that speech can be laid over it."""
        words = planned_words(list(alignment.words), alignment.word_of_phone)
        return cls(alignment.contexts, alignment.state_durations, words, recording=alignment.id)

    @cached_property
    def speech(self) -> Mask:
        """For each frame: false in pauses."""
        return speech_frames(self.contexts, self.state_durations)

    @cached_property
    def edges(self) -> Indices:
        """(phones + 1,), in generated frames."""
        return np.concatenate([[0], np.cumsum(self.state_durations.sum(axis=1))])

    @cached_property
    def paced_edges(self) -> Vector:
        """(phones + 1,), in frames as heard at a rate of 1."""
        if self.paced_frames is None:
            return self.edges.astype(float)
        return np.concatenate([[0], np.cumsum(self.paced_frames)])


def planned_words(
    texts: list[str], word_of_phone: Indices, spans: list[tuple[int, int]] | None = None
) -> tuple[PlannedWord, ...]:
    """word_of_phone: (phones,), -1 for a pause."""
    places = np.flatnonzero(word_of_phone >= 0)
    counts = np.bincount(word_of_phone[places], minlength=len(texts))
    firsts = places[np.cumsum(counts) - counts]
    return tuple(
        PlannedWord(text, (first, first + count), spans[number] if spans else None)
        for number, (text, first, count) in enumerate(
            zip(texts, firsts.tolist(), counts.tolist(), strict=True)
        )
    )
