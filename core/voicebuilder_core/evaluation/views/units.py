"""Which units a sentence is made of, what they cost, and where each was recorded."""

from dataclasses import dataclass, replace

import numpy as np

from voicebuilder_core.arrays import Indices, Samples, Vector
from voicebuilder_core.evaluation.views.spoken import typed_plans
from voicebuilder_core.methods.plan import SentencePlan
from voicebuilder_core.methods.synthesis import Synthesis
from voicebuilder_core.methods.units.audio import AudioReader
from voicebuilder_core.methods.units.inventory import HALVES
from voicebuilder_core.methods.units.method import UnitMethod
from voicebuilder_core.methods.units.observations import JOINS, TARGETS
from voicebuilder_core.text.contexts import column
from voicebuilder_core.voice.stream import SpeechStream
from voicebuilder_core.voice.voice import Voice

_CONTEXT_SECONDS = 0.6


@dataclass(frozen=True)
class Chosen:
    """One sentence. Each array has a value for each unit; `seconds` has their edges.

    halves: 0 for the start of a phone, 1 for its end.
    """

    samples: Samples
    units: Indices
    seconds: Vector
    phones: tuple[str, ...]
    halves: tuple[int, ...]
    words: tuple[str, ...]
    recordings: tuple[str, ...]
    target_costs: Vector
    join_costs: Vector

    @property
    def joined(self) -> Indices:
        """The units that did not follow the one before in their recording."""
        return np.flatnonzero(np.diff(self.units) != 1) + 1


@dataclass(frozen=True)
class Source:
    """A unit amid its recording, which it fills from and to the seconds in `span`."""

    samples: Samples
    span: tuple[float, float]


def unit_model(voice: Voice | None) -> UnitMethod | None:
    return UnitMethod.among(voice.models) if voice else None


def _speak(voice: Voice, sentences: list[SentencePlan]) -> Samples:
    return SpeechStream(voice, sentences, synthesis=Synthesis(UnitMethod.name)).collect()


def tuned_and_untuned(voice: Voice, model: UnitMethod, text: str) -> list[Samples]:
    untuned = replace(voice, models={**voice.models, model.name: model.untuned()})
    return [_speak(one, typed_plans(one, text, model.name)) for one in (voice, untuned)]


def chosen_units(voice: Voice, model: UnitMethod, text: str) -> Chosen:
    """Of the first sentence of `text`."""
    plan = typed_plans(voice, text, model.name)[0]
    splice, words = model.tracks(plan, Synthesis()).splice, [""] * len(plan.contexts)
    for word in plan.words:
        words[slice(*word.phones)] = [word.text] * (word.phones[1] - word.phones[0])
    phones = [voice.phone_set.names[n] for n in plan.contexts[:, column("phone")]]
    misfits, places = model.misfits(plan.contexts, splice.units), range(len(splice.units))
    return Chosen(
        _speak(voice, [plan]),
        splice.units,
        splice.edges * voice.frame_format.frame_shift_ms / 1000,
        tuple(phones[place // HALVES] for place in places),
        tuple(place % HALVES for place in places),
        tuple(words[place // HALVES] for place in places),
        tuple(map(model.inventory.recording_of, splice.units)),
        np.sum([misfits[name] for name in TARGETS], axis=0),
        np.sum([misfits[name] for name in JOINS], axis=0),
    )


def source_of(model: UnitMethod, unit: int) -> Source:
    inventory = model.inventory
    hop, rate = inventory.frame_format.hop, inventory.frame_format.rate
    recording = inventory.units_of(inventory.recording_of(unit))
    first, start, stop, last = (
        hop * inventory.edges[[recording.start, unit, unit + 1, recording.stop]]
    ).tolist()
    context = round(_CONTEXT_SECONDS * rate)
    first, last = max(first, start - context), min(last, stop + context)
    samples = AudioReader(inventory.audio).read(first, last)
    return Source(samples, ((start - first) / rate, (stop - first) / rate))
