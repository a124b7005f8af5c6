"""The method `units`."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from voicebuilder_core.acoustics.features import Features, FrameFormat
from voicebuilder_core.acoustics.vocoder import VocoderStream
from voicebuilder_core.arrays import Indices, Samples, Vector
from voicebuilder_core.execution.progress import Step, Task
from voicebuilder_core.hmm.utterances import is_speech, whole_frames
from voicebuilder_core.hmm.variances import hmm_global_variance
from voicebuilder_core.methods.interface import (
    Adjustments,
    Capabilities,
    Claim,
    LearningCurves,
    Method,
    Sound,
)
from voicebuilder_core.methods.material import Material
from voicebuilder_core.methods.plan import SentencePlan
from voicebuilder_core.methods.synthesis import Synthesis
from voicebuilder_core.methods.units.catalogue import Catalogue, part_frames
from voicebuilder_core.methods.units.claim import claim_default
from voicebuilder_core.methods.units.costs import CostParameters, Quadratic
from voicebuilder_core.methods.units.inventory import Inventory, collect_inventory
from voicebuilder_core.methods.units.muse import ERROR_CURVES, train_muse
from voicebuilder_core.methods.units.observations import MODELS
from voicebuilder_core.methods.units.overlap_add import OverlapAdder
from voicebuilder_core.methods.units.search import best_two
from voicebuilder_core.methods.units.splicing import natural_lengths
from voicebuilder_core.methods.units.tracks import UnitTracks
from voicebuilder_core.storage.records import require

_UNITS_SAY_IN_LENGTH = 0.5  # a unit from hurried speech is hard to make out at its own length


@dataclass(frozen=True)
class UnitMethod(Method):
    """tuned: what MUSE learned. weights: those in use, which the user may have moved.

    banned: units that the user never wants to hear.
    """

    name = "units"
    title = "Recorded pieces (unit selection)"
    step = Step("units", "Choosing pieces of the recordings (unit selection)", 52)
    capabilities = Capabilities(plays_recordings=True)
    curves = LearningCurves(*ERROR_CURVES, "Units not found again (%)")

    catalogue: Catalogue
    tuned: CostParameters
    weights: tuple[float, ...]
    banned: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        self.catalogue.check(self.parameters)
        known = all(0 <= unit < len(self.inventory) for unit in self.banned)
        require(known, "a banned unit is not in the inventory")

    @property
    def inventory(self) -> Inventory:
        return self.catalogue.inventory

    @property
    def parameters(self) -> CostParameters:
        return replace(self.tuned, weights=self.weights)

    @classmethod
    def train(cls, material: Material, *, jobs: int | None, task: Task) -> Self:
        from voicebuilder_core.methods.units.training import train_catalogue

        hmm = material.hmm
        gv = hmm_global_variance(hmm, material.training, jobs=jobs, task=task.part(0, 0.02))
        inventory = collect_inventory(
            [*material.training, *material.validation],
            material.audio_of,
            material.frame_format,
            jobs=jobs,
            task=task.part(0.02, 0.3),
        )
        catalogue = train_catalogue(hmm, inventory, jobs=jobs, task=task.part(0.3, 0.35))
        tuned = train_muse(
            catalogue,
            [one.alignment.id for one in material.training],
            [one.alignment.id for one in material.validation],
            jobs=jobs,
            task=task.part(0.35, 1),
        )
        return cls(hmm, gv, catalogue, tuned, tuned.weights)

    def fits(self, frame_format: FrameFormat) -> bool:
        return super().fits(frame_format) and self.inventory.frame_format == frame_format

    def claim(self, material: Material) -> Claim:
        return claim_default(self.inventory.seconds / 60, material.training, material.validation)

    def adjustments(self) -> Adjustments:
        weights = None if self.weights == self.tuned.weights else self.weights
        return Adjustments(weights, tuple(map(self.inventory.place_of, self.banned)))

    def adjusted(self, adjustments: Adjustments) -> Self:
        found = (self.inventory.unit_at(*place) for place in adjustments.banned)
        banned = tuple(sorted({unit for unit in found if unit is not None}))
        return replace(self, weights=adjustments.weights or self.tuned.weights, banned=banned)

    def untuned(self) -> Self:
        return replace(self, tuned=self.catalogue.untuned, weights=self.catalogue.untuned.weights)

    def plan(self, draft: SentencePlan, lender: Method | None = None) -> SentencePlan:
        """Where the timing is its own it follows the units. Otherwise they must suit it."""
        if draft.units is not None:
            return draft
        if draft.timed_by == self.name:
            return self._timed_to(self.select(draft.contexts, without=draft.recording), draft)
        log_f0 = lender.melody(draft).mean(slice(0, draft.edges[-1]))[:, 0] if lender else None
        units = self.select(
            draft.contexts,
            without=draft.recording,
            state_durations=draft.state_durations,
            log_f0=log_f0,
        )
        return replace(draft, units=units)

    def tracks(
        self, plan: SentencePlan, synthesis: Synthesis, lender: Method | None = None
    ) -> UnitTracks:
        return UnitTracks(self.inventory, self.acoustic, self.gv["spectrum"], plan)

    def sound(self, vocoder: VocoderStream) -> Sound:
        return _Recorded(OverlapAdder(self.inventory))

    def select(
        self,
        contexts: Indices,
        *,
        without: str | None = None,
        state_durations: Indices | None = None,
        log_f0: Vector | None = None,
    ) -> Indices:
        """Two units for each phone, none from the recording `without` if there are others.

        `state_durations`, and `log_f0` for each of their frames, replace the models' own aims.
        """
        target = self.catalogue.target(contexts)
        allowed = ~self.catalogue.pruned
        allowed[[*self.banned, *self.inventory.units_of(without)]] = False
        if state_durations is not None:
            frames = part_frames(state_durations)
            means = {"duration": np.log(np.maximum(frames.sum(axis=1, keepdims=True), 1))}
            if log_f0 is not None:
                middles = np.cumsum(frames).reshape(frames.shape) - frames / 2
                means["f0"] = np.interp(middles, np.arange(len(log_f0)) + 0.5, log_f0)
            target = replace(target, means=means)
        candidates = self.catalogue.preselector.candidates(contexts, target, allowed)
        return best_two(candidates, self.parameters, target, self.catalogue.observations)[0]

    def misfits(self, contexts: Indices, units: Indices) -> dict[str, Vector]:
        """For each model, each unit's weighted cost above that of a perfect fit."""
        target = self.catalogue.target(contexts)
        seen = self.catalogue.observations.along(units)
        return {
            name: weight * Quadratic.of(self.parameters, target, name).misfit(seen[name])
            for name, weight in zip(MODELS, self.weights, strict=True)
        }

    def _timed_to(self, units: Indices, draft: SentencePlan) -> SentencePlan:
        """With each phone nearer its units' length."""
        wanted = natural_lengths(self.inventory, units) / np.diff(draft.edges)
        stretch = np.where(is_speech(draft.contexts), wanted**_UNITS_SAY_IN_LENGTH, 1)
        return replace(
            draft,
            state_durations=whole_frames(draft.state_durations * stretch[:, None]),
            paced_frames=None if draft.paced_frames is None else draft.paced_frames * stretch,
            units=units,
        )


@dataclass(frozen=True)
class _Recorded:
    adder: OverlapAdder

    def push(self, features: Features, source: Indices | None) -> Samples:
        if source is None:
            raise ValueError("the frames do not say which recorded ones they play")
        return self.adder.push(source, features)

    def finish(self) -> Samples:
        return self.adder.finish()
