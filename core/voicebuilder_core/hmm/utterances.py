"""Recordings as training sees them, before and after alignment."""

from dataclasses import dataclass, replace

import numpy as np

from voicebuilder_core.acoustics.features import Features
from voicebuilder_core.arrays import Array, Indices, Mask, Vector
from voicebuilder_core.hmm.lattice import Posterior, Windows
from voicebuilder_core.storage.records import require
from voicebuilder_core.text.contexts import column
from voicebuilder_core.text.sentence import Sentence

STATES = 5

_PHONE = column("phone")


def is_speech(contexts: Indices) -> Mask:
    """For each phone. The pause is phone 0 of every phone set."""
    return contexts[:, _PHONE] != 0


def speech_frames(contexts: Indices, state_durations: Indices) -> Mask:
    """For each frame: false in pauses."""
    return np.repeat(is_speech(contexts), state_durations.sum(axis=1))


def whole_frames(durations: Array) -> Indices:
    """Round durations of at least 1 so that the rounding errors do not add up."""
    edges = np.floor(np.cumsum(durations, dtype=float) + 0.5).astype(np.int64)
    return np.diff(edges, prepend=0).reshape(durations.shape)


@dataclass(frozen=True)
class Transcribed:
    id: str
    sentence: Sentence
    features: Features


@dataclass(frozen=True)
class Alignment:
    """Where each state lies in one recording.

    It covers the frames from `first_frame` on; long silence at either end is outside it.
    contexts: (phones, columns). word_of_phone: (phones,), an index into `words`, -1 for a pause.
    state_durations: (phones, STATES), in frames.
    """

    id: str
    first_frame: int
    words: tuple[str, ...]
    word_of_phone: Indices
    contexts: Indices
    state_durations: Indices

    def __post_init__(self) -> None:
        require(self.state_durations.shape == (len(self.contexts), STATES), "durations do not fit")
        require((self.state_durations > 0).all(), "a state has no frames")

    @property
    def frames(self) -> slice:
        return slice(self.first_frame, self.first_frame + int(self.state_durations.sum()))

    @property
    def phone_edges(self) -> Indices:
        """(phones + 1,), in frames from `first_frame`."""
        return np.concatenate([[0], np.cumsum(self.state_durations.sum(axis=1))])

    def phone_times_ms(self, frame_shift_ms: float) -> Vector:
        """The phones' edges in the recording. An edge lies halfway between two frames' centres."""
        return np.maximum(self.first_frame + self.phone_edges - 0.5, 0) * frame_shift_ms

    @property
    def speech(self) -> Mask:
        return speech_frames(self.contexts, self.state_durations)

    def windows(self, margin: int) -> Windows:
        """Lets each state range over its phone and `margin` frames to either side."""
        edges = self.phone_edges
        first, stop = np.repeat(edges[:-1], STATES), np.repeat(edges[1:], STATES)
        return Windows.around(first, stop, margin=margin, frames=int(edges[-1]))

    def moved_to(self, posterior: Posterior) -> "Alignment":
        """With the durations that `posterior` expects."""
        expected = np.maximum(posterior.duration_moments[:, 1], 1).reshape(-1, STATES)
        durations = whole_frames(expected)
        fits = durations.sum() == self.state_durations.sum()
        return replace(self, state_durations=durations) if fits else self


@dataclass(frozen=True)
class Aligned:
    """`features` are those that the alignment covers."""

    alignment: Alignment
    features: Features
