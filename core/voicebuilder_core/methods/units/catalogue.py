"""The inventory with its five models, and what those expect of a sentence's units."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from voicebuilder_core.arrays import Array, Indices, Mask
from voicebuilder_core.hmm.acoustic_model import AcousticModel
from voicebuilder_core.hmm.forest import Forest
from voicebuilder_core.hmm.utterances import is_speech
from voicebuilder_core.methods.units.costs import CostParameters, Target
from voicebuilder_core.methods.units.inventory import HALVES, PART_STATES, PARTS, Inventory
from voicebuilder_core.methods.units.observations import COEFFICIENTS, MODELS, Observations
from voicebuilder_core.methods.units.preselection import Preselector
from voicebuilder_core.storage.records import require

FROM_HMM = ("spectrum", "f0")

_LONGEST_PART_FRAMES = 8.0  # else a pause would outweigh the words around it
_PART_SHARES = np.where(PART_STATES[0, -1] == PART_STATES, 0.5, 1.0)


def part_frames(state_durations: Array) -> Array:
    """(units, PARTS), from (phones, STATES)."""
    return (state_durations[:, PART_STATES] * _PART_SHARES).reshape(-1, PARTS)


def sentence_target(hmm: AcousticModel, forests: Mapping[str, Forest], contexts: Indices) -> Target:
    """forests: of the models that are not the HMM's, with a tree for each half of a phone."""
    frames = np.minimum(part_frames(hmm.expected_durations(contexts)), _LONGEST_PART_FRAMES)
    leaves, counts = {}, dict.fromkeys(FROM_HMM, frames)
    for name in FROM_HMM:
        by_state = hmm.streams[name].forest.leaves(contexts, hmm.answers)
        leaves[name] = by_state[:, PART_STATES].reshape(-1, PARTS)
    for name, forest in forests.items():
        leaves[name] = forest.leaves(contexts, hmm.answers).reshape(-1, 1)
        # A pause is cut to any length, and the first unit joins nothing.
        counted = (
            np.repeat(is_speech(contexts), HALVES)
            if name == "duration"
            else np.arange(len(frames)) > 0
        )
        counts[name] = counted[:, None].astype(float)
    return Target(leaves, counts)


@dataclass(frozen=True)
class Catalogue:
    """All that is fixed once the recordings are cut and clustered. Tunings share it, and with it
    the tables that it works out on first use.

    hmm: whose trees the spectrum's and F0's models have. forests: the other models' trees.
    untuned: maximum likelihood, with weights of 1. pruned: (units,), true for those left out.
    """

    hmm: AcousticModel
    inventory: Inventory
    forests: Mapping[str, Forest]
    untuned: CostParameters
    pruned: Mask

    def __post_init__(self) -> None:
        require(set(self.forests) == set(MODELS) - set(FROM_HMM), "a tree of units is missing")
        require(self.pruned.shape == (len(self.inventory),), "the pruned units do not fit")
        require(self.pruned.dtype == bool, "the pruned units are not marked true or false")
        for forest in self.forests.values():
            require(len(forest.roots) == HALVES, "a model of units lacks a tree for each half")
            require(forest.question.max() < len(self.hmm.questions), "a question is missing")
        self.check(self.untuned)

    def check(self, parameters: CostParameters) -> None:
        count = min(COEFFICIENTS, self.inventory.frame_format.order + 1)
        forests = {**{name: self.hmm.streams[name].forest for name in FROM_HMM}, **self.forests}
        for name, width in zip(MODELS, (2 * count, 2, 1, count, 1), strict=True):
            shape = (len(forests[name].leaf_nodes), 1, width)
            require(parameters.gaussians[name].means.shape == shape, f"{name} has the wrong size")

    @cached_property
    def observations(self) -> Observations:
        return Observations(self.inventory)

    @cached_property
    def preselector(self) -> Preselector:
        contexts = self.inventory.contexts
        return Preselector(contexts, self.target(contexts), self.untuned.gaussians)

    def target(self, contexts: Indices) -> Target:
        return sentence_target(self.hmm, self.forests, contexts)
