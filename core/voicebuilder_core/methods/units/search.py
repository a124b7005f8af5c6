"""Dynamic programming for the best and the second-best sequence of units (eq. 3 and 5)."""

from collections.abc import Sequence

import numpy as np

from voicebuilder_core.arrays import Array, Frames, Indices, Vector
from voicebuilder_core.execution.jit import vector_kernel
from voicebuilder_core.methods.units.costs import CostParameters, Quadratic, Target
from voicebuilder_core.methods.units.observations import JOINS, MODELS, TARGETS, Observations


def best_two(
    candidates: Sequence[Indices], parameters: CostParameters, target: Target, units: Observations
) -> tuple[Indices, Indices | None]:
    """candidates: distinct units for each place. There is no second if each place has but one."""
    flat, offsets = np.concatenate(candidates), np.cumsum([0, *map(len, candidates)])
    weights, costs = dict(zip(MODELS, parameters.weights, strict=True)), np.zeros(len(flat))
    for name in TARGETS:
        own, seen = Quadratic.of(parameters, target, name), units.targets[name]
        terms = (weights[name] * x for x in (own.factors, own.present, own.absent))
        arrays = (x.astype(np.float32) for x in (own.means, *terms))
        _add_target_costs(costs, flat, offsets, seen.values, seen.presence, *arrays)

    spectrum, f0 = (Quadratic.of(parameters, target, name) for name in JOINS)
    means = np.hstack([spectrum.means[:, 0], f0.means[:, 0]])
    factors = np.hstack(
        [weights["spectrum_join"] * spectrum.factors[:, 0], weights["f0_join"] * f0.factors[:, 0]]
    )
    # What all joins at a place cost alike changes no choice, and is left out.
    voicing = weights["f0_join"] * (f0.present - f0.absent)[:, 0]
    joins = (x.astype(np.float32) for x in (means, factors, voicing))
    best_from, next_from, regrets = _forward(
        costs, flat, offsets, units.firsts, units.lasts, *joins
    )

    def trace(node: int, turn: int = -1) -> Indices:
        nodes = [node]
        for _ in range(len(candidates) - 1):
            nodes.append((next_from if nodes[-1] == turn else best_from)[nodes[-1]])
        return np.array(nodes[::-1])

    ends = offsets[-2] + np.argsort(costs[offsets[-2] :], kind="stable")
    best = trace(ends[0])
    # The second best ends elsewhere, or joins the best at some node by the next best way there.
    turn = best[np.argmin(regrets[best])]
    if len(ends) > 1 and costs[ends[1]] - costs[ends[0]] <= regrets[turn]:
        return flat[best], flat[trace(ends[1])]
    return flat[best], flat[trace(ends[0], turn)] if np.isfinite(regrets[turn]) else None


@vector_kernel
def _add_target_costs(
    costs: Vector,
    units: Indices,
    offsets: Indices,
    values: Array,
    presence: Array,
    means: Array,
    factors: Array,
    present: Array,
    absent: Array,
) -> None:
    for place in range(len(offsets) - 1):
        for node in range(offsets[place], offsets[place + 1]):
            unit = units[node]
            for part in range(values.shape[1]):
                misfit = present[place, part]
                for d in range(values.shape[2]):
                    error = values[unit, part, d] - means[place, part, d]
                    misfit += factors[place, part, d] * error * error
                share = presence[unit, part]
                costs[node] += share * misfit + (1 - share) * absent[place, part]


@vector_kernel
def _forward(
    costs: Vector,
    units: Indices,
    offsets: Indices,
    firsts: Frames,
    lasts: Frames,
    means: Frames,
    factors: Frames,
    voicing: Vector,
) -> tuple[Indices, Indices, Vector]:
    """Adds to each node's cost that of the best way to it.

    Gives each node's best and next best predecessor, and how much more the latter costs.
    """
    best_from, next_from = np.zeros(len(units), np.int32), np.zeros(len(units), np.int32)
    regrets, f0 = np.full(len(units), np.inf), firsts.shape[1] - 1
    for place in range(1, len(offsets) - 1):
        before, start, count = (
            offsets[place - 1],
            offsets[place],
            offsets[place + 1] - offsets[place],
        )
        heads = np.empty((f0 + 1, count), np.float32)  # nodes run along the axis that vectorises
        for b in range(count):
            for d in range(f0 + 1):
                heads[d, b] = firsts[units[start + b], d]
        best, second = np.full(count, np.inf, np.float32), np.full(count, np.inf, np.float32)
        chosen, runner_up = best_from[start : start + count], next_from[start : start + count]
        totals, floor = np.empty(count, np.float32), costs[before:start].min()
        for a in range(before, start):
            totals[:] = costs[a] - floor
            for d in range(f0):
                wanted, factor = lasts[units[a], d] + means[place, d], factors[place, d]
                for b in range(count):
                    totals[b] += factor * (heads[d, b] - wanted) * (heads[d, b] - wanted)
            if lasts[units[a], f0] != 0:
                wanted, factor = lasts[units[a], f0] + means[place, f0], factors[place, f0]
                for b in range(count):
                    misfit = factor * (heads[f0, b] - wanted) * (heads[f0, b] - wanted)
                    totals[b] += (heads[f0, b] != 0) * (voicing[place] + misfit)
            for b in range(count):
                if units[start + b] == units[a] + 1:
                    voiced = lasts[units[a], f0] != 0 and heads[f0, b] != 0
                    totals[b] = costs[a] - floor + voiced * voicing[place]
                if totals[b] < second[b]:
                    second[b], runner_up[b] = totals[b], a
                    if totals[b] < best[b]:
                        second[b], runner_up[b] = best[b], chosen[b]
                        best[b], chosen[b] = totals[b], a
        for b in range(count):
            costs[start + b] += best[b]
            regrets[start + b] = second[b] - best[b]
    return best_from, next_from, regrets
