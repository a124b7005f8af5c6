"""Growing every stream's trees, and choosing their size on validation data."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from voicebuilder_core.arrays import Array, Indices, Vector
from voicebuilder_core.execution.parallel import ordered_map
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.hmm.acoustic_model import DURATION
from voicebuilder_core.hmm.clustering import ContextIndex, grow_tree
from voicebuilder_core.hmm.forest import Answers, Forest
from voicebuilder_core.hmm.gaussians import Layout
from voicebuilder_core.hmm.utterances import Aligned, is_speech

AMPLE_PHONES = 20_000  # about half an hour of speech

_PLAIN_MDL = 1.0
_DEFAULT_PRIOR_VISITS = 8.0
_PRIOR_VISITS = (2.0, 4.0, 8.0, 16.0, 32.0)
_SMALLEST_FACTORS = {"spectrum": 0.5, "f0": 1.0, "aperiodicity": 1.0, DURATION: 0.5}
_FACTOR_STEPS = 2.0 ** (np.arange(9) / 2)
# For next to no recordings. Each leaf is drawn towards its parent, so small ones do no harm.
_FINEST_FACTORS = {"spectrum": 0.075, "f0": 0.2, "aperiodicity": 0.4, DURATION: 0.02}
_INNER_STATES = (1, 2, 3)


@dataclass(frozen=True)
class PhoneStatistics:
    """contexts: (phones, columns). streams: each (phones, trees, its layout's width)."""

    contexts: Indices
    streams: Mapping[str, Array]


@dataclass(frozen=True)
class Tying:
    """One stream's trees, and the two choices that validation made for it."""

    forest: Forest
    mdl_factor: float
    prior_visits: float


def shortfall_of(recordings: Sequence[Aligned]) -> float:
    """The share of AMPLE_PHONES that they lack."""
    phones = sum(int(is_speech(one.alignment.contexts).sum()) for one in recordings)
    return max(0.0, 1 - phones / AMPLE_PHONES)


def tie(
    training: PhoneStatistics,
    validation: PhoneStatistics | None,
    layouts: Mapping[str, Layout],
    answers: Answers,
    *,
    mdl_factor: float | None = None,
    shortfall: float = 0.0,
    jobs: int | None = None,
    task: Task = SILENT,
) -> dict[str, Tying]:
    """Cluster each stream. Unless `mdl_factor` is given, validation data chooses it, if any.

    shortfall: as `shortfall_of` gives it. A few validation sentences are likeliest under trees so
    small that phones lose their context and share a sound, so then they do not choose the size.
    """
    candidates = {
        name: _factors(name, mdl_factor, shortfall, validated=validation is not None)
        for name in layouts
    }
    index = ContextIndex.of(training.contexts, answers)
    floors = {name: variance_floor(training, name, layout) for name, layout in layouts.items()}
    trees = [(name, tree) for name in layouts for tree in range(training.streams[name].shape[1])]

    def grow(which: tuple[str, int]) -> tuple[Forest, Vector]:
        name, tree = which
        return grow_tree(
            index,
            training.streams[name][:, tree],
            layouts[name],
            floor=floors[name],
            mdl_factor=candidates[name][0],
            phones_first=shortfall > 0 and name == "spectrum" and tree in _INNER_STATES,
            task=task,
        )

    grown = dict(zip(trees, list(ordered_map(grow, trees, jobs=jobs, task=task)), strict=True))
    tyings = {}
    for name, layout in layouts.items():
        forests, strengths = zip(*(grown[key] for key in trees if key[0] == name), strict=True)
        forest, strength = Forest.join(forests), np.concatenate(strengths)
        factors = candidates[name]
        factor, prior_visits = factors[0], _DEFAULT_PRIOR_VISITS
        if validation is not None:
            seen = forest.leaf_statistics(training.contexts, training.streams[name], answers)
            speech = is_speech(validation.contexts)
            unseen = forest.leaf_statistics(
                validation.contexts[speech], validation.streams[name][speech], answers
            )
            factor, prior_visits = _best_size(
                forest, strength, seen, unseen, layout, floors[name], factors
            )
        tyings[name] = Tying(forest.pruned(strength > factor)[0], float(factor), prior_visits)
    return tyings


def _factors(stream: str, given: float | None, shortfall: float, *, validated: bool) -> list[float]:
    """The MDL factors to choose from, the smallest first."""
    if given:
        return [given]
    smallest = _SMALLEST_FACTORS[stream]
    if shortfall:
        return [smallest * (_FINEST_FACTORS[stream] / smallest) ** shortfall]
    return list(smallest * _FACTOR_STEPS) if validated else [_PLAIN_MDL]


def variance_floor(statistics: PhoneStatistics, stream: str, layout: Layout) -> Array:
    """Set by speech alone: the lengths of pauses would swamp those of phones."""
    speech = is_speech(statistics.contexts).astype(np.float32)
    return layout.variance_floor(layout.pooled(np.tensordot(speech, statistics.streams[stream], 1)))


def _best_size(
    forest: Forest,
    strength: Vector,
    seen: Array,
    unseen: Array,
    layout: Layout,
    floor: Array,
    factors: list[float],
) -> tuple[float, float]:
    """The MDL factor and the prior's strength under which the unseen data is most likely."""
    unseen = forest.node_statistics(unseen)
    frontiers = {}
    for factor in factors:
        pruned, nodes = forest.pruned(strength > factor)
        frontiers[factor] = nodes[pruned.leaf_nodes]
    scores: dict[tuple[float, float], float] = {}
    for prior_visits in _PRIOR_VISITS:
        gaussians = forest.node_gaussians(seen, layout, prior_visits=prior_visits, floor=floor)
        fit = layout.log_likelihood(unseen, gaussians)
        scores |= {(factor, prior_visits): fit[nodes].sum() for factor, nodes in frontiers.items()}
    return max(scores, key=scores.__getitem__)
