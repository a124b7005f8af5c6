"""One sentence's frames, made as they are asked for."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Protocol

import numpy as np

from voicebuilder_core.acoustics.features import UNVOICED, Features
from voicebuilder_core.arrays import Frames, Indices, Mask
from voicebuilder_core.generation.blockwise import BlockGenerator, Blocks
from voicebuilder_core.generation.global_variance import (
    GlobalVariance,
    fade_at_pauses,
    generate_with_gv,
    widen,
)
from voicebuilder_core.generation.states import StateSequence, with_dynamics
from voicebuilder_core.generation.whole import generate
from voicebuilder_core.hmm.acoustic_model import AcousticModel
from voicebuilder_core.hmm.observations import STREAMS
from voicebuilder_core.methods.plan import SentencePlan
from voicebuilder_core.methods.synthesis import Synthesis


class Tracks(ABC):
    """source: (frames,), the recorded frame that each one plays; None where they are generated."""

    source: Indices | None = None

    def __init__(self, acoustic: AcousticModel, plan: SentencePlan) -> None:
        self._acoustic = acoustic
        self._plan = plan

    def __len__(self) -> int:
        return int(self._plan.edges[-1])

    @abstractmethod
    def frames(
        self, start: int = 0, stop: int | None = None, *, gv_strength: float = 1.0
    ) -> Features:
        """The same for a frame however the sentence is cut into spans."""

    def plain_spectrum(self) -> Frames:
        """The whole mel-cepstrum without GV, which may cost less than all of `frames`."""
        return self.frames(gv_strength=0).mel_cepstrum

    @cached_property
    def sequences(self) -> Mapping[str, StateSequence]:
        """The HMM's Gaussians for each stream, frame by frame."""
        return self._acoustic.sequences(self._plan.contexts, self._plan.state_durations)

    def gaussians(self, name: str) -> StateSequence:
        """The Gaussians that GV's gradient methods climb from, for one stream."""
        return self.sequences[name]


class Contour(Protocol):
    """One stream of a sentence, which a method predicts frame by frame."""

    @property
    def gv(self) -> GlobalVariance | None: ...

    def mean(self, span: slice) -> Frames: ...

    def voiced(self, span: slice) -> Mask: ...

    def deviation(self) -> Frames | None:
        """Each frame's predictive standard deviation, if the method knows it."""


class GeneratedTracks(Tracks):
    """Each stream follows its entry in `contours`, or else is solved from the HMM's Gaussians."""

    def __init__(
        self,
        acoustic: AcousticModel,
        gv: Mapping[str, GlobalVariance],
        plan: SentencePlan,
        synthesis: Synthesis,
        contours: Mapping[str, Contour],
    ) -> None:
        super().__init__(acoustic, plan)
        self._contours = contours
        all_gv = {**gv, **{name: own.gv for name, own in contours.items() if own.gv}}
        self._gv = {name: own for name, own in all_gv.items() if synthesis.has_gv(name)}
        self._fade = fade_at_pauses(plan.speech)
        solved = {name: self.sequences[name] for name in STREAMS if name not in contours}
        self._solve = _solver(solved, synthesis.streamed_blocks)
        self._climbed: dict[str, Frames] = {}
        if synthesis.gv_method != "streaming":
            for name, own in self._gv.items():
                self._climbed[name], _ = generate_with_gv(
                    self.gaussians(name), own, speech=plan.speech, method=synthesis.gv_method
                )

    @cached_property
    def sequences(self) -> Mapping[str, StateSequence]:
        # Where a contour decides the voicing, any frame may turn out to be voiced.
        voiced = np.ones(len(self), dtype=bool) if "f0" in self._contours else None
        plan = self._plan
        return self._acoustic.sequences(plan.contexts, plan.state_durations, voiced=voiced)

    def frames(
        self, start: int = 0, stop: int | None = None, *, gv_strength: float = 1.0
    ) -> Features:
        span = slice(start, len(self) if stop is None else stop)
        streams = self._solve(span)
        streams |= {name: contour.mean(span) for name, contour in self._contours.items()}
        for name, gv in self._gv.items():
            track = streams[name]
            if name in self._climbed:
                streams[name] = track + gv_strength * (self._climbed[name][span] - track)
            else:
                streams[name] = widen(track, gv, weight=gv_strength * self._fade[span])
        voiced = self._voiced(span)
        return Features(
            streams["spectrum"],
            np.where(voiced, streams["f0"][:, 0], UNVOICED),
            np.minimum(streams["aperiodicity"], 0) * voiced[:, None],
        )

    def plain_spectrum(self) -> Frames:
        whole = slice(0, len(self))
        contour = self._contours.get("spectrum")
        return contour.mean(whole) if contour else self._solve(whole)["spectrum"]

    def gaussians(self, name: str) -> StateSequence:
        """For a contour they have its mean, with the HMM's precisions."""
        sequence = self.sequences[name]
        if name not in self._contours:
            return sequence
        whole = slice(0, len(self))
        return replace(
            sequence,
            means=with_dynamics(self._contours[name].mean(whole)),
            precisions=sequence.precisions[sequence.states],
            states=np.arange(len(self)),
            active=sequence.active if name == "spectrum" else self._voiced(whole),
        )

    def _voiced(self, span: slice) -> Mask:
        if "f0" in self._contours:
            return self._contours["f0"].voiced(span)
        return self.sequences["f0"].active[span]


def _solver(
    sequences: Mapping[str, StateSequence], blocks: Blocks | None
) -> Callable[[slice], dict[str, Frames]]:
    if blocks is None or not sequences:
        whole = {name: generate(sequence) for name, sequence in sequences.items()}
        return lambda span: {name: track[span] for name, track in whole.items()}
    generator = BlockGenerator(list(sequences.values()), blocks)
    edges = np.cumsum([0, *(sequence.dimensions for sequence in sequences.values())]).tolist()

    def solve(span: slice) -> dict[str, Frames]:
        frames = generator.frames(span.start, span.stop)
        return {name: frames[:, edges[n] : edges[n + 1]] for n, name in enumerate(sequences)}

    return solve
