"""Minimum unit selection error training, by generalised probabilistic descent (section 3).

A recording in the inventory is looked for again from its text. The right answer is its own units,
the natural sequence, and the best other sequence is its rival. Each step moves the weights and the
Gaussians so that the natural sequence costs less beside its rival.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import expit

from voicebuilder_core.arrays import Array, Indices, Vector
from voicebuilder_core.execution.parallel import ordered_map
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.hmm.gaussians import Gaussians
from voicebuilder_core.hmm.utterances import is_speech
from voicebuilder_core.methods.units.catalogue import Catalogue
from voicebuilder_core.methods.units.costs import CostParameters, Target, gradients, model_costs
from voicebuilder_core.methods.units.inventory import HALVES
from voicebuilder_core.methods.units.observations import MODELS, Observations
from voicebuilder_core.methods.units.search import best_two

WEIGHT_CURVES = tuple(f"weight of {name}" for name in MODELS)
ERROR_CURVES = ("training error", "held-out error")

_ITERATIONS = 6
_MOST_UNITS = 16_000  # to train on; the trees' leaves are many, but five weights need little
_BATCH = 4  # sentences searched at once. It is fixed, so that the number of cores changes nothing
_WEIGHT_RATE = 0.1
_MEAN_RATE = 0.3
_VARIANCE_RATE = 0.3
_LARGEST_STEP = 0.05  # in standard deviations, or in a logarithm
_LOG_WEIGHT_LIMIT = 3.0
_LEAST_EXCESS = 1e-6
_PRESELECTION_SHARE = 0.15  # of the time


@dataclass(frozen=True)
class TuningSentence:
    """A recording in the inventory, to be found again from its text. scored: false in pauses."""

    natural: Indices
    candidates: Sequence[Indices]
    target: Target
    scored: Array

    @classmethod
    def of(cls, catalogue: Catalogue, recording: str) -> "TuningSentence":
        natural = np.array(catalogue.inventory.units_of(recording))
        contexts = catalogue.inventory.contexts[natural[::HALVES] // HALVES]
        target = catalogue.target(contexts)
        found = catalogue.preselector.candidates(contexts, target, ~catalogue.pruned)
        candidates = [np.union1d(own, unit) for own, unit in zip(found, natural, strict=True)]
        return cls(natural, candidates, target, np.repeat(is_speech(contexts), HALVES))


@dataclass(frozen=True)
class Contest:
    """errors: units of the best sequence that are not the natural ones. rival: U(1) of eq. 5.

    excess: by how much each model's cost of the natural sequence exceeds that of the rival.
    """

    trial: TuningSentence
    errors: int
    rival: Indices
    excess: Vector

    @classmethod
    def of(
        cls, trial: TuningSentence, parameters: CostParameters, units: Observations
    ) -> "Contest":
        best, second = best_two(trial.candidates, parameters, trial.target, units)
        wrong = best != trial.natural
        rival = best if wrong.any() or second is None else second
        natural, other = (
            model_costs(parameters, trial.target, units.along(path))
            for path in (trial.natural, rival)
        )
        return cls(trial, int(np.sum(wrong & trial.scored)), rival, (natural - other).sum(axis=1))

    def loss(self, parameters: CostParameters, gamma: float) -> float:
        """A smooth count of errors: near 1 if the rival costs less, else near 0 (eq. 6 and 7)."""
        return float(expit(gamma * self.excess @ parameters.weights))


def loss_gradients(
    contests: Sequence[Contest], parameters: CostParameters, units: Observations, gamma: float
) -> tuple[Vector, dict[str, Array]]:
    """Of the summed loss: in the weights, and for each model in its means and log variances."""
    by_weight = np.zeros(len(MODELS))
    by_leaf = {
        name: np.zeros((2, *own.means[:, 0].shape)) for name, own in parameters.gaussians.items()
    }
    for contest in contests:
        target = contest.trial.target
        loss = contest.loss(parameters, gamma)
        slope = gamma * loss * (1 - loss)
        by_weight += slope * contest.excess
        natural, rival = units.along(contest.trial.natural), units.along(contest.rival)
        for name in MODELS:
            ours, theirs = (
                gradients(parameters, target, seen[name], name) for seen in (natural, rival)
            )
            for total, one, other in zip(by_leaf[name], ours, theirs, strict=True):
                np.add.at(total, target.leaves[name], slope * (one - other))
    return by_weight, by_leaf


def train_muse(
    catalogue: Catalogue,
    training: Sequence[str],
    held_out: Sequence[str],
    *,
    jobs: int | None = None,
    task: Task = SILENT,
) -> CostParameters:
    """Both lists name recordings in the inventory. The held-out ones choose the iteration."""
    units = catalogue.observations
    parameters = catalogue.untuned
    random = np.random.default_rng(1)
    order = tuning_sentences(catalogue, training)
    trials = list(
        ordered_map(
            lambda name: TuningSentence.of(catalogue, name),
            [*order, *held_out],
            jobs=jobs,
            task=task.part(0, _PRESELECTION_SHARE),
        )
    )
    seen, unseen = trials[: len(order)], trials[len(order) :]

    def contests(side: Sequence[TuningSentence]) -> list[Contest]:
        task.check()
        return list(ordered_map(lambda one: Contest.of(one, parameters, units), side, jobs=jobs))

    def report(met: Sequence[Contest]) -> float:
        """Gives the error on the held-out sentences or, if there are none, on `met`."""
        rates = [error_rate(side) for side in (met, contests(unseen)) if side]
        for curve, rate in zip(ERROR_CURVES, rates, strict=False):
            task.point(curve, rate)
        for curve, weight in zip(WEIGHT_CURVES, parameters.weights, strict=True):
            task.point(curve, weight)
        return rates[-1]

    met = contests(seen)
    best, least_error = parameters, report(met)
    # The sigmoid saturates unless it suits the size of eq. 6's measure.
    typical_excess = float(np.median([abs(one.excess.sum()) for one in met]))
    gamma = 1 / max(typical_excess, _LEAST_EXCESS)
    for iteration, part in enumerate(task.part(_PRESELECTION_SHARE, 1).parts(_ITERATIONS)):
        shuffled = [seen[n] for n in random.permutation(len(seen))]
        met = []
        for start in range(0, len(seen), _BATCH):
            part.report(start / len(seen))
            # With the longest first, the cores finish together.
            chosen = sorted(shuffled[start : start + _BATCH], key=lambda one: -len(one.natural))
            batch = contests(chosen)
            met += batch
            by_weight, by_leaf = loss_gradients(batch, parameters, units, gamma)
            rate = 1 - (iteration + start / len(seen)) / _ITERATIONS  # falls evenly to 0
            parameters = _descend(parameters, by_weight, by_leaf, rate)
        if (error := report(met)) < least_error:
            best, least_error = parameters, error
    return best


def tuning_sentences(catalogue: Catalogue, training: Sequence[str]) -> list[str]:
    """Recordings drawn from `training` until they have enough units. The draw is fixed."""
    order = [training[n] for n in np.random.default_rng(0).permutation(len(training))]
    sizes = np.cumsum([len(catalogue.inventory.units_of(name)) for name in order])
    return order[: np.searchsorted(sizes, _MOST_UNITS) + 1]


def error_rate(contests: Sequence[Contest]) -> float:
    """The units of speech that were not found again, in percent."""
    errors = sum(one.errors for one in contests)
    scored = sum(one.trial.scored.sum() for one in contests)
    return 100 * errors / scored


def _descend(
    parameters: CostParameters, by_weight: Vector, by_leaf: dict[str, Array], rate: float
) -> CostParameters:
    """Eq. 11, 19 and 21, with steps in standard deviations and in logarithms.

    Scaling all weights together would lower the loss and change no choice, so their product is
    held at 1. Holding their sum would let the weight flee to the models that say least.
    """

    def step(size: float, gradient: Array) -> Array:
        return np.clip(-rate * size * gradient, -_LARGEST_STEP, _LARGEST_STEP)

    by_log = np.array(parameters.weights) * by_weight
    logs = np.log(parameters.weights) + step(_WEIGHT_RATE, by_log - by_log.mean())
    weights = np.exp(np.clip(logs - logs.mean(), -_LOG_WEIGHT_LIMIT, _LOG_WEIGHT_LIMIT))
    gaussians: dict[str, Gaussians] = {}
    for name, own in parameters.gaussians.items():
        by_mean, by_variance = by_leaf[name][:, :, None].astype(np.float32)
        deviations = np.sqrt(own.variances)
        gaussians[name] = replace(
            own,
            means=own.means + deviations * step(_MEAN_RATE, deviations * by_mean),
            variances=own.variances * np.exp(step(_VARIANCE_RATE, by_variance)),
        )
    return CostParameters(tuple(weights.tolist()), gaussians)
