"""The five Gaussian processes of a voice, and what they predict for an utterance."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from voicebuilder_core.arrays import Array, Frames, Indices, Vector
from voicebuilder_core.generation.whole import generate_bridged
from voicebuilder_core.hmm.acoustic_model import DURATION, AcousticModel
from voicebuilder_core.hmm.forest import Forest
from voicebuilder_core.hmm.gaussians import log_presence
from voicebuilder_core.hmm.observations import STREAMS
from voicebuilder_core.hmm.utterances import STATES, is_speech
from voicebuilder_core.methods.gp.events import UNITS, Events, Points, locate
from voicebuilder_core.methods.gp.pic import Predictor, Process
from voicebuilder_core.storage.records import SPARSE, require

VOICING = "voicing"
OUTPUTS = (DURATION, VOICING, *STREAMS)

_NOMINAL_PHONE_SECONDS = 0.08


@dataclass(frozen=True)
class ProcessOutput:
    """The leaves of `tree` are the blocks. A value is `centre` + `scale` times the process.

    If it is a forest, each tree serves one part of every phone, as `parts_of_states` has it.
    """

    tree: Forest
    process: Process
    centre: Vector
    scale: Vector

    def __post_init__(self) -> None:
        blocks, _, width = self.process.pseudo_weights.shape
        require(
            len(self.tree.leaf_nodes) == blocks, "a process and its tree differ in their blocks"
        )
        require(self.centre.shape == self.scale.shape == (width,), "an output has the wrong size")


@dataclass(frozen=True)
class Processes:
    """frames, phones: the training points of the frame-level outputs, and those of durations.

    prior_weight: the share of what the HMM predicts. The processes of STREAMS learn what that
    leaves. The others learn the whole, and are mixed with it.
    """

    events: Events
    frames: Points
    phones: Points
    outputs: Mapping[str, ProcessOutput]
    frame_seconds: float
    prior_weight: float = field(default=0.0, metadata=SPARSE)

    def __post_init__(self) -> None:
        require(
            set(self.outputs) <= set(OUTPUTS) and self.frame_seconds > 0, "an output is unknown"
        )
        require(0 <= self.prior_weight <= 1, "the prior's weight is not from 0 to 1")
        for name, output in self.outputs.items():
            process, points = output.process, self.points(name)
            rows = np.concatenate([process.rows, process.pseudo_rows])
            require(((rows >= 0) & (rows < len(points))).all(), f"{name} names a missing point")
            require(
                np.array_equal(process.kernel.spans, self.events.spans), f"{name} has other events"
            )
            require(
                points.events.shape[2] == sum(map(len, self.events.by_unit)), "events are missing"
            )

    def points(self, name: str) -> Points:
        return self.phones if name == DURATION else self.frames

    @cached_property
    def predictors(self) -> Mapping[str, Predictor]:
        return {
            name: Predictor(one.process, self.points(name)) for name, one in self.outputs.items()
        }

    def predict(self, name: str, points: Points, rows: Indices, blocks: Indices) -> Frames:
        """blocks: one for each of `rows`."""
        output = self.outputs[name]
        vectors = output.process.kernel.embed(points, rows)
        return output.centre + output.scale * self.predictors[name].mean(vectors, blocks)

    def deviation(self, name: str, points: Points, rows: Indices, blocks: Indices) -> Frames:
        """How far a new recording is expected to lie from `predict`: one standard deviation."""
        output = self.outputs[name]
        kernel = output.process.kernel
        variance = self.predictors[name].variance(kernel.embed(points, rows), blocks)
        noise = kernel.white + kernel.drift + kernel.offset
        return output.scale * np.sqrt(variance + noise)[:, None]

    def importance(self, name: str) -> dict[tuple[str, str], float]:
        """Each unit's events, with their shares in the learned kernel, the largest first."""
        process = self.outputs[name].process
        variances = process.kernel.event_variances(self.points(name), process.pseudo_rows)
        events = [
            (unit, event.name)
            for unit, own in zip(UNITS, self.events.by_unit, strict=True)
            for event in own
        ]
        shares = variances / (variances.sum() or 1)
        return {events[n]: float(shares[n]) for n in np.argsort(-shares, kind="stable")}

    def blocks(self, name: str, hmm: AcousticModel, contexts: Indices) -> Indices:
        """(phones, STATES)."""
        forest = self.outputs[name].tree
        return forest.leaves(contexts, hmm.answers)[:, parts_of_states(len(forest.roots))]

    def durations(self, hmm: AcousticModel, contexts: Indices) -> Array:
        """(phones, STATES), in frames. The HMM shares each phone out among its states."""
        durations = hmm.expected_durations(contexts).astype(float)
        rows = np.flatnonzero(is_speech(contexts))
        points, blocks = phone_points(self.events, contexts), self.blocks(DURATION, hmm, contexts)
        spare = durations[rows] - 1 + 1e-6
        lengths = self.predict(DURATION, points, rows, blocks[rows, 0])
        lengths += self.prior_weight * (durations[rows].sum(axis=1, keepdims=True) - lengths)
        wanted = np.clip(lengths - STATES, 0, 1000)
        durations[rows] = 1 + spare * wanted / spare.sum(axis=1, keepdims=True)
        return durations


def prior_means(hmm: AcousticModel, contexts: Indices, durations: Indices) -> dict[str, Frames]:
    """What the HMM predicts for each frame. For VOICING, that is the log odds."""
    sequences = hmm.sequences(contexts, durations)
    means = {name: generate_bridged(sequence) for name, sequence in sequences.items()}
    voiced, unvoiced = log_presence(hmm.gaussians("f0", contexts))
    return means | {VOICING: (voiced - unvoiced)[sequences["f0"].states, None]}


def parts_of_states(parts: int) -> Indices:
    """(STATES,), for a phone that is cut into `parts`."""
    return ((np.arange(STATES) + 0.5) * parts / STATES).astype(int)


def phone_points(events: Events, contexts: Indices) -> Points:
    """The middle of each phone. Durations are not known yet, so "time" only counts phones."""
    lengths = np.full((len(contexts), 1), _NOMINAL_PHONE_SECONDS)
    return locate(
        events, contexts, lengths, (np.arange(len(contexts)) + 0.5) * _NOMINAL_PHONE_SECONDS
    )


def frame_points(
    events: Events,
    contexts: Indices,
    state_durations: Indices,
    frames: Indices,
    frame_seconds: float,
) -> Points:
    return locate(events, contexts, state_durations * frame_seconds, (frames + 0.5) * frame_seconds)
