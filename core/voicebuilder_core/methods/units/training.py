"""The paper's baseline: the five models by maximum likelihood (section 2.2), and pruning."""

from dataclasses import replace

import numpy as np

from voicebuilder_core.arrays import Array, Mask, Vector
from voicebuilder_core.execution.parallel import ordered_map
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.hmm.acoustic_model import AcousticModel
from voicebuilder_core.hmm.clustering import ContextIndex, grow_tree
from voicebuilder_core.hmm.forest import Forest
from voicebuilder_core.hmm.gaussians import Gaussians, Layout
from voicebuilder_core.hmm.utterances import is_speech
from voicebuilder_core.methods.units.catalogue import FROM_HMM, Catalogue
from voicebuilder_core.methods.units.costs import CostParameters, Quadratic
from voicebuilder_core.methods.units.inventory import HALVES, Inventory
from voicebuilder_core.methods.units.observations import (
    COEFFICIENTS,
    JOINS,
    MODELS,
    TARGETS,
    Observations,
    Seen,
)
from voicebuilder_core.text.contexts import column

_MDL_FACTOR = 1.5
_PRIOR_VISITS = 8.0
_LEAST_VARIANCE = 1e-6
_OUTLYING = 4.0  # robust standard deviations above the misfit of a typical unit of the same phone
_FEWEST_TO_PRUNE = 20  # units of a kind; among fewer, each is needed and none is typical
_PRUNING_BATCH = 8192  # phones
_ONE_DEVIATION_PERCENTILE = 84  # of a Gaussian


def train_catalogue(
    hmm: AcousticModel, inventory: Inventory, *, jobs: int | None = None, task: Task = SILENT
) -> Catalogue:
    """Models of spectrum and F0 come from the HMM. Those of lengths and joins are trained here."""
    seen = Observations(inventory).along(np.arange(len(inventory)))
    index = ContextIndex.of(inventory.contexts, hmm.answers)
    every_unit = np.ones(len(inventory), dtype=bool)
    follows_a_unit = every_unit.copy()  # a recording's first unit has no join before it
    follows_a_unit[HALVES * inventory.first_phones[:-1]] = False

    def cluster(name: str) -> tuple[Forest, Gaussians]:
        layout = Layout(
            windows=1,
            dimensions=seen[name].values.shape[2],
            multi_space=name == "f0_join",
            least_variance=_LEAST_VARIANCE,
        )
        statistics = _statistics(seen[name], follows_a_unit if name in JOINS else every_unit)
        floor = layout.variance_floor(layout.pooled(statistics.reshape(-1, layout.width)))
        trees = [
            grow_tree(
                index, statistics[:, half], layout, floor=floor, mdl_factor=_MDL_FACTOR, task=task
            )[0]
            for half in range(HALVES)
        ]
        forest = Forest.join(trees)
        totals = forest.leaf_statistics(inventory.contexts, statistics, hmm.answers)
        gaussians = forest.node_gaussians(totals, layout, prior_visits=_PRIOR_VISITS, floor=floor)
        return forest, gaussians[forest.leaf_nodes].astype(np.float32)

    names = [name for name in MODELS if name not in FROM_HMM]
    clustered = list(ordered_map(cluster, names, jobs=jobs, task=task))
    forests = {}
    gaussians = {name: _static_and_delta(hmm.streams[name].gaussians) for name in FROM_HMM}
    for name, (forest, leaves) in zip(names, clustered, strict=True):
        forests[name] = forest
        gaussians[name] = leaves
    equally_weighted = CostParameters((1.0,) * len(MODELS), gaussians)
    catalogue = Catalogue(hmm, inventory, forests, equally_weighted, pruned=~every_unit)
    return replace(catalogue, pruned=_outliers(catalogue, seen))


def _statistics(seen: Seen, counted: Mask) -> Array:
    """(phones, HALVES, width), as `Layout` has them: a unit is one visit of one frame."""
    values = seen.values[:, 0]
    present = seen.presence
    rows = np.hstack([np.ones((len(values), 2)), present, present * values, present * values**2])
    return (rows * counted[:, None]).astype(np.float32).reshape(-1, HALVES, rows.shape[1])


def _static_and_delta(gaussians: Gaussians) -> Gaussians:
    """The HMM's first two windows side by side in one, as `Observations` has them."""
    means, variances = (
        x[:, :2, :COEFFICIENTS].reshape(len(x), 1, -1)
        for x in (gaussians.means, gaussians.variances)
    )
    return Gaussians(means, variances, gaussians.presence)


def _outliers(catalogue: Catalogue, seen: dict[str, Seen]) -> Mask:
    """Units that fit their own context far worse than is usual, in spectrum, F0 or length.

    They are misaligned, mispronounced or noisy, or their F0 is an octave off.
    """
    contexts = catalogue.inventory.contexts
    phone_of_unit = np.repeat(contexts[:, column("phone")], HALVES)
    misfits = _misfits(catalogue, seen)
    outlying = np.zeros(len(phone_of_unit), dtype=bool)
    for phone in np.unique(phone_of_unit):
        of_this_phone = phone_of_unit == phone
        if np.count_nonzero(of_this_phone) >= _FEWEST_TO_PRUNE * HALVES:
            far_by_model = [_is_far(of_model) for of_model in misfits[of_this_phone].T]
            outlying[of_this_phone] = np.any(far_by_model, axis=0)

    # A misplaced boundary or a wrong sound spoils the other half too, unless it is a pause.
    has_outlying_half = outlying.reshape(-1, HALVES).any(axis=1)
    spoiled_phones = has_outlying_half & is_speech(contexts)
    return outlying | np.repeat(spoiled_phones, HALVES)


def _misfits(catalogue: Catalogue, seen: dict[str, Seen]) -> Array:
    """(units, TARGETS): each one's root mean square distance from its own context's means."""
    contexts = catalogue.inventory.contexts
    batches = []
    for start in range(0, len(contexts), _PRUNING_BATCH):
        batch = contexts[start : start + _PRUNING_BATCH]
        target = catalogue.target(batch)
        units = np.arange(HALVES * start, HALVES * (start + len(batch)))
        by_model = []
        for name in TARGETS:
            squares = Quadratic.of(catalogue.untuned, target, name).misfit(seen[name][units])
            frames = np.maximum(target.counts[name].sum(axis=1), 1)
            by_model.append(np.sqrt(squares / frames))
        batches.append(np.stack(by_model, axis=1))
    return np.concatenate(batches)


def _is_far(misfits: Vector) -> Mask:
    """A misfit of 0 is that of a unit with no value, such as an unvoiced one's F0."""
    if not misfits.any():
        return np.zeros(len(misfits), dtype=bool)
    median, upper = np.percentile(misfits[misfits > 0], [50, _ONE_DEVIATION_PERCENTILE])
    deviation = upper - median
    return misfits > median + _OUTLYING * deviation
