"""What is known of a sentence before any frame of it is generated."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from voicebuilder_core.arrays import Array, Indices, Vector
from voicebuilder_core.hmm.parametric import ParametricModel
from voicebuilder_core.hmm.utterances import STATES, is_speech, whole_frames
from voicebuilder_core.methods.units.catalogue import UnitModel
from voicebuilder_core.methods.units.splicing import natural_lengths

_INNER_PAUSE_MS = (80.0, 450.0)
_UNITS_SAY_IN_LENGTH = 0.5  # a unit from hurried speech is hard to make out at its own length


@dataclass(frozen=True)
class PlannedWord:
    """phones: its first, and the one after its last. span: its characters in the text, if any."""

    text: str
    phones: tuple[int, int]
    span: tuple[int, int] | None = None


@dataclass(frozen=True)
class SentencePlan:
    """contexts: (phones, columns). state_durations: (phones, STATES), the frames to generate.

    What markup asks for, if anything:
    paced_frames: (phones,), the frames that each phone is stretched or squeezed to.
    prosody: (phones, 3), the pitch in semitones, the pitch range as a factor, the volume in dB.
    marks: names, each with the phone at whose start it stands.

    units: those that unit selection has chosen. recording: the one that the plan was taken from,
    whose own units must not be chosen.
    """

    contexts: Indices
    state_durations: Indices
    words: tuple[PlannedWord, ...] = ()
    paced_frames: Vector | None = None
    prosody: Array | None = None
    marks: tuple[tuple[str, int], ...] = ()
    units: Indices | None = None
    recording: str | None = None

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


def with_units(model: ParametricModel, plan: SentencePlan) -> SentencePlan:
    """For unit selection: with its units chosen, and each phone nearer its units' length."""
    if not isinstance(model, UnitModel):
        return plan
    units, planned = model.select(plan.contexts, without=plan.recording), np.diff(plan.edges)
    wanted = natural_lengths(model.inventory, units) / planned
    stretch = np.where(is_speech(plan.contexts), wanted**_UNITS_SAY_IN_LENGTH, 1)
    return replace(
        plan,
        state_durations=whole_frames(plan.state_durations * stretch[:, None]),
        paced_frames=None if plan.paced_frames is None else plan.paced_frames * stretch,
        units=units,
    )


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


def state_durations(
    model: ParametricModel,
    contexts: Indices,
    *,
    frame_shift_ms: float,
    lengths_ms: dict[int, float],
) -> Indices:
    """The model's durations, with the phones in `lengths_ms` made that long."""
    durations = model.expected_durations(contexts).astype(float)
    speech = is_speech(contexts)
    for pause in np.flatnonzero(~speech).tolist():
        usual = float(np.clip(durations[pause].sum() * frame_shift_ms, *_INNER_PAUSE_MS))
        lengths_ms = {pause: usual, **lengths_ms}
    for phone, length_ms in lengths_ms.items():
        frames, own = max(round(length_ms / frame_shift_ms), STATES), durations[phone]
        if frames > own.sum() and not speech[phone]:
            # The outer states hold the sound of the neighbouring phones dying away or starting.
            own[1 + np.argmax(own[1:-1])] += frames - own.sum()
        else:
            spare = own - 1 + 1e-6
            own[:] = 1 + spare * (frames - STATES) / spare.sum()
    return whole_frames(durations)
