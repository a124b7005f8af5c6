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
from voicebuilder_core.methods.units.observations import COEFFICIENTS, MODELS, Observations, Seen
from voicebuilder_core.text.contexts import column

_MDL_FACTOR = 1.5
_PRIOR_VISITS = 8.0
_LEAST_VARIANCE = 1e-6
_OUTLYING = 4.0  # robust standard deviations above the misfit of a typical unit of the same phone
_FEWEST_TO_PRUNE = 20  # units of a kind; among fewer, each is needed and none is typical
_PRUNING_BATCH = 8192


def train_catalogue(
    hmm: AcousticModel, inventory: Inventory, *, jobs: int | None = None, task: Task = SILENT
) -> Catalogue:
    seen = Observations(inventory).along(np.arange(len(inventory)))
    index = ContextIndex.of(inventory.contexts, hmm.answers)
    joined = np.ones(len(inventory), dtype=bool)
    joined[HALVES * inventory.first_phones[:-1]] = False

    def cluster(name: str) -> tuple[Forest, Gaussians]:
        layout = Layout(1, seen[name].values.shape[2], name == "f0_join", _LEAST_VARIANCE)
        statistics = _statistics(seen[name], joined | (name == "duration"))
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
    clustered = dict(
        zip(names, list(ordered_map(cluster, names, jobs=jobs, task=task)), strict=True)
    )
    gaussians = {name: _static_and_delta(hmm.streams[name].gaussians) for name in FROM_HMM}
    gaussians |= {name: own for name, (_, own) in clustered.items()}
    catalogue = Catalogue(
        hmm,
        inventory,
        {name: forest for name, (forest, _) in clustered.items()},
        CostParameters((1.0,) * len(MODELS), gaussians),
        np.zeros(len(inventory), dtype=bool),
    )
    return replace(catalogue, pruned=_outliers(catalogue, seen))


def _statistics(seen: Seen, counted: Mask) -> Array:
    """(phones, HALVES, width), as `Layout` has them: a unit is one visit of one frame."""
    values, present = seen.values[:, 0], seen.presence
    rows = np.hstack([np.ones((len(values), 2)), present, present * values, present * values**2])
    return (rows * counted[:, None]).astype(np.float32).reshape(-1, HALVES, rows.shape[1])


def _static_and_delta(gaussians: Gaussians) -> Gaussians:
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
    phones = np.repeat(contexts[:, column("phone")], HALVES)
    misfits: list[Array] = []
    for start in range(0, len(contexts), _PRUNING_BATCH):
        target = catalogue.target(contexts[start : start + _PRUNING_BATCH])
        units = np.arange(len(target.counts["f0"])) + HALVES * start
        rows = []
        for name in ("spectrum", "f0", "duration"):
            squares = Quadratic.of(catalogue.untuned, target, name).misfit(seen[name][units])
            rows.append(np.sqrt(squares / np.maximum(target.counts[name].sum(axis=1), 1)))
        misfits.append(np.stack(rows, axis=1))
    misfit, outlying = np.concatenate(misfits), np.zeros(len(phones), dtype=bool)
    for phone in np.unique(phones):
        if np.count_nonzero(own_units := phones == phone) >= _FEWEST_TO_PRUNE * HALVES:
            outlying[own_units] = np.any([_is_far(x) for x in misfit[own_units].T], axis=0)
    # A misplaced boundary or a wrong sound spoils the other half of the phone too.
    return (
        np.repeat(outlying.reshape(-1, HALVES).any(axis=1), HALVES)
        & np.repeat(is_speech(contexts), HALVES)
        | outlying
    )


def _is_far(misfits: Vector) -> Mask:
    if not misfits.any():
        return np.zeros(len(misfits), dtype=bool)
    median, upper = np.percentile(misfits[misfits > 0], [50, 84])
    return misfits > median + _OUTLYING * (upper - median)
