"""The context-dependent hidden semi-Markov model, and what it predicts for a sentence."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from voicebuilder_core.arrays import Array, Indices, Mask
from voicebuilder_core.generation.states import WINDOWS, StateSequence
from voicebuilder_core.hmm.forest import Answers, Forest
from voicebuilder_core.hmm.gaussians import Gaussians
from voicebuilder_core.hmm.lattice import Durations, Graph, Lattice, Windows
from voicebuilder_core.hmm.observations import STREAMS, Observed, observe
from voicebuilder_core.hmm.utterances import STATES, Aligned, Alignment
from voicebuilder_core.storage.records import require
from voicebuilder_core.text.contexts import COLUMNS
from voicebuilder_core.text.questions import Question

DURATION = "duration"
MARGIN_FRAMES = 12  # how far one pass may move a phone's edges

_VOICING_THRESHOLD = 0.5
_LONGEST_STATE_FRAMES = 2000
# Aperiodicity follows the alignment and has no say in it, as in HTS.
_ALIGNING_STREAMS = ("spectrum", "f0")


@dataclass(frozen=True)
class StreamModel:
    """A tree for each state (for durations, one in all) and a Gaussian for each leaf."""

    forest: Forest
    gaussians: Gaussians

    def __post_init__(self) -> None:
        require(len(self.gaussians) == len(self.forest.leaf_nodes), "leaves and Gaussians differ")


@dataclass(frozen=True)
class AcousticModel:
    """streams: "spectrum", "f0", "aperiodicity" and "duration".

    patterns: in a model from an `.htsvoice`, each question as that file asks it of a label.
    """

    questions: tuple[Question, ...]
    streams: Mapping[str, StreamModel]
    patterns: tuple[tuple[str, ...], ...] = ()

    def __post_init__(self) -> None:
        require(len(self.patterns) in (0, len(self.questions)), "a question has no patterns")
        require(set(self.streams) == {*STREAMS, DURATION}, "a stream is missing")
        require(all(0 <= q.column < len(COLUMNS) for q in self.questions), "a question is unknown")
        for name, stream in self.streams.items():
            shape = (len(stream.forest.roots), stream.gaussians.means.shape[1])
            wanted = (1, 1) if name == DURATION else (STATES, WINDOWS)
            require(shape == wanted, f"{name} has the wrong number of trees or of delta windows")
            require(stream.forest.question.max() < len(self.questions), "a question is missing")
        require(self.dimensions(DURATION) == STATES, f"the durations are not of {STATES} states")
        require(self.dimensions("f0") == 1, "F0 has more than one dimension")

    @cached_property
    def answers(self) -> Answers:
        return Answers.of(self.questions)

    def dimensions(self, stream: str) -> int:
        return self.streams[stream].gaussians.means.shape[2]

    def with_gaussians(self, gaussians: Mapping[str, Gaussians]) -> "AcousticModel":
        changed = {name: replace(self.streams[name], gaussians=g) for name, g in gaussians.items()}
        return replace(self, streams={**self.streams, **changed})

    def leaves(self, stream: str, contexts: Indices) -> Indices:
        """One for each state of each phone in turn; for durations, one for each phone.

        Contexts may bring their own answers to `patterns`, 0 or 1, after the usual columns.
        """
        answers = self.answers
        if given := contexts.shape[1] - len(COLUMNS):
            is_one = np.tile([False, False, True], (given, 1))
            answers = Answers(len(COLUMNS) + np.arange(given), is_one)
        return self.streams[stream].forest.leaves(contexts, answers).ravel()

    def gaussians(self, stream: str, contexts: Indices) -> Gaussians:
        return self.streams[stream].gaussians[self.leaves(stream, contexts)]

    def expected_durations(self, contexts: Indices) -> Array:
        """(phones, STATES), in frames, not yet whole."""
        return np.clip(self.gaussians(DURATION, contexts).means[:, 0], 1, _LONGEST_STATE_FRAMES)

    def sequences(
        self, contexts: Indices, state_durations: Indices, *, voiced: Mask | None = None
    ) -> dict[str, StateSequence]:
        """Each stream's Gaussians, frame by frame. Voicing is predicted unless it is given."""
        states = np.repeat(np.arange(state_durations.size), state_durations.ravel())
        gaussians = {name: self.gaussians(name, contexts) for name in STREAMS}
        if voiced is None:
            voiced = (gaussians["f0"].presence > _VOICING_THRESHOLD)[states]
        return {
            name: StateSequence(
                own.means.astype(float),
                1 / own.variances.astype(float),
                states,
                np.ones(len(states), dtype=bool) if name == "spectrum" else voiced,
            )
            for name, own in gaussians.items()
        }

    def durations(self, contexts: Indices) -> Durations:
        own = self.gaussians(DURATION, contexts).astype(float)
        return Durations.gaussian(own.means.ravel(), own.variances.ravel())

    def lattice(
        self, contexts: Indices, observed: Mapping[str, Observed], windows: Windows
    ) -> Lattice:
        scores = np.zeros(windows.offsets[-1])
        for name in _ALIGNING_STREAMS:
            observed[name].add_scores(scores, self.gaussians(name, contexts), windows)
        return Lattice(
            Graph.chain(STATES * len(contexts)), windows, self.durations(contexts), scores
        )

    def align(self, utterance: Aligned) -> Alignment:
        """The most likely state durations near those that the utterance has."""
        alignment = utterance.alignment
        windows = alignment.windows(MARGIN_FRAMES)
        best = self.lattice(alignment.contexts, observe(utterance.features), windows).viterbi()
        return alignment if best is None else alignment.moved_to(best)
