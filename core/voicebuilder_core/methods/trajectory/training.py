"""The training procedure of section 4.3, for the spectrum, F0 and aperiodicity.

An HMM is trained as if its frames were independent. Trajectory training starts from it, and fits
the Gaussians to the smooth tracks that synthesis generates from them. It works in rounds:

1. With the states held where they lie, update each stream's precisions and then its means.
2. With the new Gaussians, move the states to where they fit best.
3. Estimate the durations and the voicing again, for where the states now lie.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from voicebuilder_core.execution.parallel import ordered_map
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.hmm.acoustic_model import DURATION, AcousticModel
from voicebuilder_core.hmm.gaussians import Gaussians, add_rows
from voicebuilder_core.hmm.lessons import Lessons
from voicebuilder_core.hmm.observations import STREAMS, duration_layout
from voicebuilder_core.hmm.utterances import STATES, Aligned
from voicebuilder_core.methods.trajectory.alignment import joint_log_likelihood, realign, stretch
from voicebuilder_core.methods.trajectory.likelihood import StreamFrames
from voicebuilder_core.methods.trajectory.pitch import pitch_offsets, with_finer_f0_trees
from voicebuilder_core.methods.trajectory.prior import TreePrior
from voicebuilder_core.methods.trajectory.updates import (
    StreamData,
    StreamParameters,
    solve_means,
    update_precisions,
)

# Where each round starts and ends on the progress bar, which also sets the most rounds there are.
# Few corpora need the last rounds, and the first also chooses the priors.
_ROUND_SPANS = tuple(pairwise((0.0, 0.33, 0.54, 0.74, 0.92, 0.97, 1.0)))
# The same for the parts of one round.
_UPDATE_SPANS = {"spectrum": (0.0, 0.5), "f0": (0.5, 0.55), "aperiodicity": (0.55, 0.6)}
_REALIGN_VALIDATION_SPAN = (0.6, 0.62)
_REALIGN_TRAINING_SPAN = (0.62, 1.0)

_LEAST_GAIN = 0.05  # in validation log likelihood per frame, of about 50
_MEAN_ITERATIONS = 8
_PRECISION_ITERATIONS = 5
_FINER_F0_TREES = 0.5  # scales the penalty for a leaf

# How strongly the HMM holds each estimate back, as the amount of data that would weigh as much.
_MEAN_PRIOR_FRAMES = (3.0, 15.0, 75.0)  # the validation data choose one
_PRECISION_PRIOR_FRAMES = 200.0
_TIMING_PRIOR_VISITS = 8.0


def train_trajectory_model(
    hmm: AcousticModel,
    training: Sequence[Aligned],
    validation: Sequence[Aligned],
    *,
    f0_mdl_factor: float,
    lessons: Lessons | None = None,
    jobs: int | None = None,
    task: Task = SILENT,
) -> AcousticModel:
    """Start from the HMM and its alignments, and go on while the validation likelihood rises.

    With no validation data there is one round, as in the paper. The spectrum leads re-alignment,
    which can do F0 harm, so F0 is taken from the round that predicts the validation data best.
    `f0_mdl_factor` is the one that sized the HMM's trees. The tracks are fitted to `lessons` too.
    """
    preparing = task.part(0, 0)
    for curve, utterances in (("training", training), ("validation", validation)):
        if utterances:
            task.point(curve, _log_likelihood_per_frame(hmm, utterances, jobs, preparing))

    start = hmm  # trees that lessons grew are fine enough
    if not lessons:
        factor = _FINER_F0_TREES * f0_mdl_factor
        start = with_finer_f0_trees(hmm, training, mdl_factor=factor, jobs=jobs, task=preparing)
    rounds, best = _train_in_rounds(start, training, validation, lessons, jobs, task)
    if not validation:
        return best

    # Every round's F0 is judged under the HMM's alignments, so that their errors are comparable.
    validation_f0 = StreamData([stretch(start, one, "f0") for one in validation], jobs=jobs)
    best_f0 = min(
        (model.streams["f0"].gaussians for model in rounds),
        key=lambda gaussians: _squared_error(validation_f0, _parameters(gaussians)),
    )
    return best.with_gaussians({"f0": best_f0})


def _train_in_rounds(
    start: AcousticModel,
    training: Sequence[Aligned],
    validation: Sequence[Aligned],
    lessons: Lessons | None,
    jobs: int | None,
    task: Task,
) -> tuple[list[AcousticModel], AcousticModel]:
    """Each round's model, and the one under which the validation data are likeliest."""
    trainers = {name: _StreamTrainer(start, name, lessons, jobs) for name in STREAMS}
    # Later rounds only follow states that moved, and those of lessons never do.
    recorded_share = 1 - lessons.share if lessons else 1
    spans = _ROUND_SPANS[: math.ceil(recorded_share * len(_ROUND_SPANS))]
    task = task.part(0, 1 / spans[-1][1])
    rounds = []
    model = start
    best, best_score = start, -np.inf
    for span in spans:
        this_round = task.part(*span)
        updated = {
            name: trainer.update(model, training, validation, this_round.part(*_UPDATE_SPANS[name]))
            for name, trainer in trainers.items()
        }
        model = model.with_gaussians(updated)
        rounds.append(model)
        if not validation:
            return rounds, model

        part = this_round.part(*_REALIGN_VALIDATION_SPAN)
        validation, validation_score = _realigned(model, validation, jobs, part)
        task.point("validation", validation_score)
        part = this_round.part(*_REALIGN_TRAINING_SPAN)
        training, training_score = _realigned(model, training, jobs, part)
        task.point("training", training_score)

        gain = validation_score - best_score
        if gain > 0:
            best, best_score = model, validation_score
        if gain < _LEAST_GAIN:
            break
        model = model.with_gaussians(
            {
                DURATION: _estimate_durations(model, start, training),
                "f0": _estimate_voicing(model, start, training),
            }
        )
    return rounds, best


class _StreamTrainer:
    """Updates one stream's Gaussians, round after round (the paper's steps 3 and 4).

    The first round tries each strength of the means' prior, and later rounds keep the best.
    """

    def __init__(
        self, start: AcousticModel, name: str, lessons: Lessons | None, jobs: int | None
    ) -> None:
        self._start = start
        self._name = name
        self._jobs = jobs
        self._initial = _parameters(start.streams[name].gaussians)
        self._current = self._initial
        self._typical_precision = np.exp(np.log(self._initial.precisions).mean(axis=0))
        self._strengths: tuple[float, ...] = _MEAN_PRIOR_FRAMES
        self._taught = [stretch(start, one, name) for one in lessons.utterances] if lessons else []
        if lessons:  # they have no noise to hold back from
            self._strengths = (min(_MEAN_PRIOR_FRAMES),)

    def update(
        self,
        model: AcousticModel,
        training: Sequence[Aligned],
        validation: Sequence[Aligned],
        task: Task,
    ) -> Gaussians:
        """The stream's Gaussians for the states as they lie in `training`."""
        recorded = self._recorded(model, training)
        seen = StreamData([*recorded, *self._taught], jobs=self._jobs, task=task)
        unseen = StreamData(
            [stretch(model, one, self._name) for one in validation], jobs=self._jobs, task=task
        )
        if not (unseen.frames or self._taught):  # with nothing to choose by, stay nearest the HMM
            self._strengths = (max(_MEAN_PRIOR_FRAMES),)

        # Precisions come first, as the HMM's are much further from their best than its means.
        # Lessons have none of the scatter that they describe.
        precisions = update_precisions(
            StreamData(recorded, jobs=self._jobs, task=task) if self._taught else seen,
            self._current,
            self._initial,
            prior_frames=_PRECISION_PRIOR_FRAMES,
            iterations=_PRECISION_ITERATIONS,
        ).precisions

        forest = self._start.streams[self._name].forest
        unmoved = StreamParameters(self._initial.means, precisions)
        candidates: dict[float, StreamParameters] = {}
        for done, strength in enumerate(self._strengths, 1):
            task.report(done / (1 + len(self._strengths)))
            prior = TreePrior(forest, strength * self._typical_precision)
            candidates[strength] = solve_means(seen, unmoved, prior, iterations=_MEAN_ITERATIONS)
        best = min(candidates, key=lambda strength: _squared_error(unseen, candidates[strength]))
        self._strengths = (best,)
        self._current = candidates[best]

        presence = model.streams[self._name].gaussians.presence
        return Gaussians(self._current.means, 1 / precisions, presence).astype(np.float32)

    def _recorded(self, model: AcousticModel, training: Sequence[Aligned]) -> list[StreamFrames]:
        """The stream's frames. F0 comes without each recording's own level."""
        stretches = [stretch(model, one, self._name) for one in training]
        if self._name == "f0":
            offsets = pitch_offsets(self._start, training)
            stretches = [
                replace(one, static=one.static - offset)
                for one, offset in zip(stretches, offsets, strict=True)
            ]
        return stretches


def _parameters(gaussians: Gaussians) -> StreamParameters:
    exact = gaussians.astype(float)
    return StreamParameters(exact.means, 1 / exact.variances)


def _squared_error(data: StreamData, parameters: StreamParameters) -> float:
    """Of the generated tracks from the recorded ones, over all frames and dimensions."""
    return float(data.fit(parameters).squared_error.sum())


def _frames(utterances: Sequence[Aligned]) -> int:
    return sum(len(one.features) for one in utterances)


def _log_likelihood_per_frame(
    model: AcousticModel, utterances: Sequence[Aligned], jobs: int | None, task: Task
) -> float:
    scores = ordered_map(
        lambda one: joint_log_likelihood(model, one), utterances, jobs=jobs, task=task
    )
    return sum(scores) / _frames(utterances)


def _realigned(
    model: AcousticModel, utterances: Sequence[Aligned], jobs: int | None, task: Task
) -> tuple[list[Aligned], float]:
    """The utterances with their states moved to suit `model`, and their log likelihood a frame."""
    results = list(ordered_map(lambda one: realign(model, one), utterances, jobs=jobs, task=task))
    moved = [utterance for utterance, _ in results]
    return moved, sum(score for _, score in results) / _frames(utterances)


def _estimate_durations(
    model: AcousticModel, start: AcousticModel, utterances: Sequence[Aligned]
) -> Gaussians:
    """The Gaussians of the states' lengths in `utterances`, drawn towards those of `start`."""
    contexts = np.concatenate([one.alignment.contexts for one in utterances])
    durations = np.concatenate([one.alignment.state_durations for one in utterances]).astype(float)
    prior = start.streams[DURATION].gaussians.astype(float)
    layout = duration_layout(STATES)

    once = np.ones((len(durations), 1))  # a phone is one visit, of one frame, that has a value
    rows = np.hstack([once, once, once, durations, durations**2])
    statistics = np.zeros((len(prior), layout.width))
    add_rows(statistics, model.leaves(DURATION, contexts), rows)
    return layout.estimate(
        statistics,
        prior=prior,
        prior_visits=_TIMING_PRIOR_VISITS,
        floor=prior.variances.min(axis=0),
    ).astype(np.float32)


def _estimate_voicing(
    model: AcousticModel, start: AcousticModel, utterances: Sequence[Aligned]
) -> Gaussians:
    """The F0 Gaussians of `model`, each with the share of its frames that are voiced.

    The shares are drawn towards those of `start`.
    """
    contexts = np.concatenate([one.alignment.contexts for one in utterances])
    durations = np.concatenate([one.alignment.state_durations for one in utterances])
    voiced = np.concatenate([one.features.voiced for one in utterances])
    f0 = model.streams["f0"].gaussians

    leaf_of_frame = np.repeat(model.leaves("f0", contexts), durations.ravel())
    frames = np.bincount(leaf_of_frame, minlength=len(f0))
    voiced_frames = np.bincount(leaf_of_frame, weights=voiced, minlength=len(f0))
    prior_frames = _TIMING_PRIOR_VISITS * durations.mean()
    prior_voiced_frames = prior_frames * start.streams["f0"].gaussians.presence
    presence = (voiced_frames + prior_voiced_frames) / (frames + prior_frames)
    return replace(f0, presence=presence.astype(np.float32))
