"""F0 without each recording's own level, which no context tells."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from voicebuilder_core.arrays import Array, Vector
from voicebuilder_core.execution.parallel import ordered_map
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.hmm.acoustic_model import AcousticModel, StreamModel
from voicebuilder_core.hmm.clustering import ContextIndex, grow_tree
from voicebuilder_core.hmm.forest import Forest
from voicebuilder_core.hmm.gaussians import Layout
from voicebuilder_core.hmm.lattice import path_posterior
from voicebuilder_core.hmm.observations import Observed
from voicebuilder_core.hmm.utterances import STATES, Aligned
from voicebuilder_core.methods.trajectory.alignment import stretch

_LAYOUT = Layout(windows=3, dimensions=1, multi_space=True)
_OFFSET_PRIOR_FRAMES = 50.0  # draws the offset of a recording with little voicing towards 0
_PRIOR_VISITS = 48.0


def pitch_offsets(hmm: AcousticModel, utterances: Sequence[Aligned]) -> Vector:
    """How much higher than usual each recording is pitched, in log F0.

    That varies with the day and the mood, so it is taken out of the training data lest it be
    learned as noise.
    """
    gaussians = hmm.streams["f0"].gaussians.astype(float)
    precisions = 1 / gaussians.variances
    weighted = gaussians.means / gaussians.variances
    stretches = [stretch(hmm, one, "f0") for one in utterances]
    excess = [(one.static - one.mean(one.factor(precisions), weighted)).sum() for one in stretches]
    frames = np.array([len(one.static) for one in stretches])
    offsets = np.array(excess) / (frames + _OFFSET_PRIOR_FRAMES)
    mean_offset = offsets @ frames / max(frames.sum(), 1)
    return offsets - mean_offset


def with_finer_f0_trees(
    hmm: AcousticModel,
    utterances: Sequence[Aligned],
    *,
    mdl_factor: float,
    jobs: int | None = None,
    task: Task = SILENT,
) -> AcousticModel:
    """Trajectory training ties each leaf to its neighbours, and so can afford more leaves."""
    offsets = pitch_offsets(hmm, utterances)
    statistics = np.concatenate(list(map(_statistics, utterances, offsets)))
    contexts = np.concatenate([one.alignment.contexts for one in utterances])
    index = ContextIndex.of(contexts, hmm.answers)
    floor = _LAYOUT.variance_floor(_LAYOUT.pooled(statistics.reshape(-1, _LAYOUT.width)))

    def grow(state: int) -> Forest:
        own = statistics[:, state]
        return grow_tree(index, own, _LAYOUT, floor=floor, mdl_factor=mdl_factor, task=task)[0]

    forest = Forest.join(list(ordered_map(grow, range(STATES), jobs=jobs, task=task)))
    totals = forest.leaf_statistics(contexts, statistics, hmm.answers)
    gaussians = forest.node_gaussians(totals, _LAYOUT, prior_visits=_PRIOR_VISITS, floor=floor)
    stream = StreamModel(forest, gaussians[forest.leaf_nodes].astype(np.float32))
    return replace(hmm, streams={**hmm.streams, "f0": stream})


def _statistics(utterance: Aligned, offset: float) -> Array:
    """(phones, STATES, width): each state's statistics of log F0, less `offset`."""
    features = utterance.features
    windows = utterance.alignment.windows(0)
    observed = Observed.of(features.log_f0[:, None] - offset, features.voiced, multi_space=True)
    posterior = path_posterior(utterance.alignment.state_durations.ravel(), windows)
    rows = observed.statistics(posterior, windows)
    return rows.astype(np.float32).reshape(-1, STATES, _LAYOUT.width)
