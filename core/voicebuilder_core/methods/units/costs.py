"""The cost of a sequence of units, which is -g of the paper's eq. 2, and its gradients."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from voicebuilder_core.arrays import Array, Indices, Vector
from voicebuilder_core.hmm.gaussians import Gaussians, log_presence
from voicebuilder_core.methods.units.observations import MODELS, Seen
from voicebuilder_core.storage.records import require


@dataclass(frozen=True)
class CostParameters:
    """W and Λ: a weight for each of MODELS, and each one's Gaussians, with a single window."""

    weights: tuple[float, ...]
    gaussians: Mapping[str, Gaussians]

    def __post_init__(self) -> None:
        require(set(self.gaussians) == set(MODELS), "a model of units is missing")
        require(len(self.weights) == len(MODELS), f"the units do not have {len(MODELS)} weights")
        require(min(self.weights) >= 0, "a weight of the units is negative")

    def weight(self, name: str) -> float:
        return self.weights[MODELS.index(name)]


@dataclass(frozen=True)
class Target:
    """What a sentence asks of its units. For each model, each array starts (units, parts).

    leaves: the Gaussians. counts: how many frames each stands for.
    means: for the models that have them, these take the place of the Gaussians' first means.
    """

    leaves: Mapping[str, Indices]
    counts: Mapping[str, Array]
    means: Mapping[str, Array] = field(default_factory=dict)


@dataclass(frozen=True)
class Quadratic:
    """A model's cost of a value x: `present` + Σ `factors` (x - `means`)². Without x: `absent`."""

    means: Array
    factors: Array
    present: Array
    absent: Array

    @classmethod
    def of(cls, parameters: CostParameters, target: Target, name: str) -> "Quadratic":
        """The negative log likelihood under the model `name`, for each part of each place."""
        leaves = target.leaves[name]
        counts = target.counts[name]
        own = parameters.gaussians[name][leaves.ravel()].astype(float)
        means, variances = (x.reshape(*leaves.shape, -1) for x in (own.means, own.variances))
        if name in target.means:
            means[:, :, 0] = target.means[name]
        present, absent = (x.reshape(leaves.shape) for x in log_presence(own))
        spread = 0.5 * np.log(2 * np.pi * variances).sum(axis=2)
        factors = 0.5 * counts[:, :, None] / variances
        return cls(means, factors, counts * (spread - present), -counts * absent)

    def cost(self, seen: Seen) -> Vector:
        """(units,)."""
        fixed = seen.presence * self.present + (1 - seen.presence) * self.absent
        return self.misfit(seen) + fixed.sum(axis=1)

    def misfit(self, seen: Seen) -> Vector:
        """The part of `cost` that is 0 for a value at the mean."""
        squares = (self.factors * seen.errors(self.means) ** 2).sum(axis=2)
        return (seen.presence * squares).sum(axis=1)


def model_costs(parameters: CostParameters, target: Target, seen: Mapping[str, Seen]) -> Array:
    """(MODELS, units), before weighting. Their sums are the gradient in the weights (eq. 15)."""
    return np.array([Quadratic.of(parameters, target, name).cost(seen[name]) for name in MODELS])


def gradients(
    parameters: CostParameters, target: Target, seen: Seen, name: str
) -> tuple[Array, Array]:
    """Of the weighted cost, in the mean and the log variance of each part (eq. 20 and 22)."""
    quadratic = Quadratic.of(parameters, target, name)
    weight = parameters.weight(name) * seen.presence[:, :, None]
    errors = seen.errors(quadratic.means)
    by_variance = 0.5 * target.counts[name][:, :, None] - quadratic.factors * errors**2
    return -2 * weight * quadratic.factors * errors, weight * by_variance
