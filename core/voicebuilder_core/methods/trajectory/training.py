"""The training procedure of section 4.3, for the spectrum, F0 and aperiodicity."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from voicebuilder_core.execution.parallel import ordered_map
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.hmm.acoustic_model import DURATION, AcousticModel
from voicebuilder_core.hmm.gaussians import Gaussians, add_rows
from voicebuilder_core.hmm.observations import STREAMS, duration_layout
from voicebuilder_core.hmm.utterances import STATES, Aligned
from voicebuilder_core.methods.trajectory.alignment import joint_log_likelihood, realign, stretch
from voicebuilder_core.methods.trajectory.pitch import pitch_offsets, with_finer_f0_trees
from voicebuilder_core.methods.trajectory.prior import TreePrior
from voicebuilder_core.methods.trajectory.updates import (
    StreamData,
    StreamParameters,
    solve_means,
    update_precisions,
)

# Shares of the time. Few corpora need the last rounds, and the first also chooses the priors.
_ROUND_ENDS = (0.0, 0.33, 0.54, 0.74, 0.92, 0.97, 1.0)
_LEAST_GAIN = 0.05  # in validation log likelihood per frame, of about 50
_MEAN_ITERATIONS = 8
_PRECISION_ITERATIONS = 5
# Strengths of the priors, as numbers of frames.
_MEAN_PRIORS = (3.0, 15.0, 75.0)
_PRECISION_PRIOR = 200.0
_TIMING_PRIOR_VISITS = 8.0


class _StreamTrainer:
    """Steps 3 and 4 for one stream. Its first round chooses the strength of the means' prior."""

    def __init__(self, hmm: AcousticModel, name: str) -> None:
        own = hmm.streams[name].gaussians.astype(float)
        self._model, self._name, self._forest = hmm, name, hmm.streams[name].forest
        self._hmm = self._current = StreamParameters(own.means, 1 / own.variances)
        self._typical_precision = np.exp(np.log(self._hmm.precisions).mean(axis=0))
        self._mean_priors: tuple[float, ...] = _MEAN_PRIORS

    def update(
        self,
        model: AcousticModel,
        training: Sequence[Aligned],
        validation: Sequence[Aligned],
        jobs: int | None,
        task: Task,
    ) -> Gaussians:
        stretches = [stretch(model, one, self._name) for one in training]
        if self._name == "f0":
            offsets = zip(stretches, pitch_offsets(self._model, training), strict=True)
            stretches = [replace(one, static=one.static - offset) for one, offset in offsets]
        seen = StreamData(stretches, jobs=jobs, task=task)
        unseen = StreamData(
            [stretch(model, one, self._name) for one in validation], jobs=jobs, task=task
        )
        if not unseen.frames:
            self._mean_priors = _MEAN_PRIORS[-1:]
        # Precisions come first, as the HMM's are much further from their best than its means.
        precisions = update_precisions(
            seen,
            self._current,
            self._hmm,
            prior_frames=_PRECISION_PRIOR,
            iterations=_PRECISION_ITERATIONS,
        ).precisions
        candidates: dict[float, StreamParameters] = {}
        for frames in self._mean_priors:
            task.report((1 + len(candidates)) / (1 + len(self._mean_priors)))
            prior = TreePrior(self._forest, frames * self._typical_precision)
            start = StreamParameters(self._hmm.means, precisions)
            candidates[frames] = solve_means(seen, start, prior, iterations=_MEAN_ITERATIONS)
        best = min(
            candidates, key=lambda frames: unseen.fit(candidates[frames]).squared_error.sum()
        )
        self._current, self._mean_priors = candidates[best], (best,)
        presence = model.streams[self._name].gaussians.presence
        return Gaussians(self._current.means, 1 / precisions, presence).astype(np.float32)


def train_trajectory_model(
    hmm: AcousticModel,
    training: Sequence[Aligned],
    validation: Sequence[Aligned],
    *,
    f0_mdl_factor: float,
    jobs: int | None = None,
    task: Task = SILENT,
) -> AcousticModel:
    """Start from the HMM and its alignments, and go on while the validation likelihood rises.

    With no validation data there is one round, as in the paper. The spectrum leads re-alignment,
    which can do F0 harm, so F0 is taken from the round that predicts the validation data best.
    `f0_mdl_factor` is the one that sized the HMM's trees.
    """

    def realigned(side: Sequence[Aligned], curve: str, part: Task) -> tuple[list[Aligned], float]:
        results = list(ordered_map(lambda one: realign(model, one), side, jobs=jobs, task=part))
        per_frame = sum(score for _, score in results) / sum(len(one.features) for one in side)
        task.point(curve, per_frame)
        return [one for one, _ in results], per_frame

    for side, curve in ((training, "training"), (validation, "validation")):
        if side:
            scores = ordered_map(
                lambda one: joint_log_likelihood(hmm, one), side, jobs=jobs, task=task.part(0, 0)
            )
            task.point(curve, sum(scores) / sum(len(one.features) for one in side))
    hmm = with_finer_f0_trees(
        hmm, training, mdl_factor=f0_mdl_factor / 2, jobs=jobs, task=task.part(0, 0)
    )
    trainers = {name: _StreamTrainer(hmm, name) for name in STREAMS}
    model, best, best_score = hmm, hmm, -np.inf
    f0_rounds, unseen_f0 = (
        [],
        StreamData([stretch(hmm, one, "f0") for one in validation], jobs=jobs),
    )
    for number in range(len(_ROUND_ENDS) - 1):
        part = task.part(*_ROUND_ENDS[number : number + 2])
        shares = {
            "spectrum": part.part(0, 0.5),
            "f0": part.part(0.5, 0.55),
            "aperiodicity": part.part(0.55, 0.6),
        }
        model = model.with_gaussians(
            {
                name: trainers[name].update(model, training, validation, jobs, shares[name])
                for name in STREAMS
            }
        )
        if not validation:
            return model
        f0_rounds.append(model.streams["f0"].gaussians)
        validation, score = realigned(validation, "validation", part.part(0.6, 0.62))
        training, _ = realigned(training, "training", part.part(0.62, 1))
        gain = score - best_score
        if gain > 0:
            best, best_score = model, score
        if gain < _LEAST_GAIN:
            break
        model = _follow_alignments(model, hmm, training)

    def f0_error(gaussians: Gaussians) -> float:
        own = gaussians.astype(float)
        return float(
            unseen_f0.fit(StreamParameters(own.means, 1 / own.variances)).squared_error.sum()
        )

    return best.with_gaussians({"f0": min(f0_rounds, key=f0_error)})


def _follow_alignments(
    model: AcousticModel, hmm: AcousticModel, utterances: Sequence[Aligned]
) -> AcousticModel:
    """Durations and voicing, estimated again for where the states now lie."""
    contexts = np.concatenate([one.alignment.contexts for one in utterances])
    durations = np.concatenate([one.alignment.state_durations for one in utterances]).astype(float)
    layout, before = duration_layout(STATES), hmm.streams[DURATION].gaussians.astype(float)
    statistics = np.zeros((len(before), layout.width))
    rows = np.hstack([np.ones((len(durations), 3)), durations, durations**2])
    add_rows(statistics, model.leaves(DURATION, contexts), rows)
    floor = before.variances.min(axis=0)
    timing = layout.estimate(
        statistics, prior=before, prior_visits=_TIMING_PRIOR_VISITS, floor=floor
    )

    f0, leaves = model.streams["f0"].gaussians, model.leaves("f0", contexts)
    frame_leaves = np.repeat(leaves, durations.ravel().astype(int))
    voiced = np.concatenate([one.features.voiced for one in utterances])
    prior_frames = _TIMING_PRIOR_VISITS * durations.mean()
    heard = (
        np.bincount(frame_leaves, voiced, len(f0))
        + prior_frames * hmm.streams["f0"].gaussians.presence
    )
    presence = heard / (np.bincount(frame_leaves, minlength=len(f0)) + prior_frames)
    return model.with_gaussians(
        {
            DURATION: timing.astype(np.float32),
            "f0": replace(f0, presence=presence.astype(np.float32)),
        }
    )
