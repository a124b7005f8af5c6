"""Dynamic programming for the best and the second-best sequence of units (eq. 3 and 5).

A sentence has a place for each half-phone, and each place has candidate units. A node is one
candidate at one place. Nodes are numbered through all places: those of place p are `offsets[p]` up
to `offsets[p + 1]`. A sequence costs its nodes' target costs plus the costs of its joins.
"""

from collections.abc import Sequence

import numpy as np

from voicebuilder_core.acoustics.features import UNVOICED
from voicebuilder_core.arrays import Array, Frames, Indices, Vector
from voicebuilder_core.execution.jit import vector_kernel
from voicebuilder_core.methods.units.costs import CostParameters, Quadratic, Target
from voicebuilder_core.methods.units.observations import TARGETS, Observations


def best_two(
    candidates: Sequence[Indices], parameters: CostParameters, target: Target, units: Observations
) -> tuple[Indices, Indices | None]:
    """candidates: distinct units for each place. There is no second if each place has but one."""
    node_units = np.concatenate(candidates)
    offsets = np.cumsum([0, *map(len, candidates)])
    costs = _target_costs(node_units, offsets, parameters, target, units)
    best_from, next_from, regrets = _forward(
        costs, node_units, offsets, units.firsts, units.lasts, *_join_terms(parameters, target)
    )

    def trace(last: int, detour: int | None = None) -> Indices:
        """The nodes of the best way to `last`, but into `detour` it takes the next best way."""
        nodes = [last]
        for _ in range(len(candidates) - 1):
            predecessors = next_from if nodes[-1] == detour else best_from
            nodes.append(predecessors[nodes[-1]])
        return np.array(nodes[::-1])

    ends = offsets[-2] + np.argsort(costs[offsets[-2] :], kind="stable")
    best = trace(ends[0])
    # The second best ends elsewhere, or joins the best at some node by the next best way there.
    detour = best[np.argmin(regrets[best])]
    if len(ends) > 1 and costs[ends[1]] - costs[ends[0]] <= regrets[detour]:
        return node_units[best], node_units[trace(ends[1])]
    if np.isfinite(regrets[detour]):
        return node_units[best], node_units[trace(ends[0], detour)]
    return node_units[best], None


def _target_costs(
    node_units: Indices,
    offsets: Indices,
    parameters: CostParameters,
    target: Target,
    units: Observations,
) -> Vector:
    """(nodes,): how badly each unit suits its place, weighted and summed over the models."""
    costs = np.zeros(len(node_units))
    for name in TARGETS:
        weight = parameters.weight(name)
        quadratic = Quadratic.of(parameters, target, name)
        _add_target_costs(
            costs,
            node_units,
            offsets,
            units.targets[name].values,
            units.targets[name].presence,
            quadratic.means.astype(np.float32),
            (weight * quadratic.factors).astype(np.float32),
            (weight * quadratic.present).astype(np.float32),
            (weight * quadratic.absent).astype(np.float32),
        )
    return costs


def _join_terms(parameters: CostParameters, target: Target) -> tuple[Frames, Frames, Vector]:
    """The `means`, `factors` and `voicing` of `_forward`."""
    spectrum = Quadratic.of(parameters, target, "spectrum_join")
    f0 = Quadratic.of(parameters, target, "f0_join")
    spectrum_weight = parameters.weight("spectrum_join")
    f0_weight = parameters.weight("f0_join")
    means = np.hstack([spectrum.means[:, 0], f0.means[:, 0]])
    factors = np.hstack([spectrum_weight * spectrum.factors[:, 0], f0_weight * f0.factors[:, 0]])
    # What all joins at a place cost alike changes no choice, and is left out.
    voicing = f0_weight * (f0.present - f0.absent)[:, 0]
    return means.astype(np.float32), factors.astype(np.float32), voicing.astype(np.float32)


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
    """`Quadratic.cost` of each node. values, presence: by unit. The rest: by place."""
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

    units: (nodes,). firsts, lasts: each unit's frames at its ends, with log F0 as the last column.
    means, factors: (places, columns), the step expected at the join into each place, and the cost
    of a squared departure from it. voicing: (places,), what a join between voiced frames adds.

    Gives each node's best and next best predecessor, and its regret: how much more the latter
    costs.
    """
    best_from = np.zeros(len(units), np.int32)
    next_from = np.zeros(len(units), np.int32)
    regrets = np.full(len(units), np.inf)
    for place in range(1, len(offsets) - 1):
        before, start, stop = offsets[place - 1], offsets[place], offsets[place + 1]
        entering = units[start:stop]
        heads = _as_columns(firsts, entering)
        totals = np.empty(len(entering), np.float32)
        best = np.full(len(entering), np.inf, np.float32)
        second = np.full(len(entering), np.inf, np.float32)
        chosen, runner_up = best_from[start:stop], next_from[start:stop]
        # Costs are counted from the cheapest way so far, lest single precision lose them.
        floor = costs[before:start].min()
        for node in range(before, start):
            so_far = costs[node] - floor
            tail = lasts[units[node]]
            totals[:] = so_far
            _add_join_costs(totals, heads, tail, means[place], factors[place], voicing[place])
            for n in range(len(entering)):
                if entering[n] == units[node] + 1:  # spoken in turn, so there is no join to hear
                    voiced = tail[-1] != UNVOICED and heads[-1, n] != UNVOICED
                    totals[n] = so_far + voiced * voicing[place]
            _keep_best_two(node, totals, best, chosen, second, runner_up)
        costs[start:stop] += best
        regrets[start:stop] = second - best
    return best_from, next_from, regrets


@vector_kernel
def _as_columns(frames: Frames, rows: Indices) -> Array:
    """frames[rows].T, laid out so that loops over the rows vectorise."""
    columns = np.empty((frames.shape[1], len(rows)), np.float32)
    for n in range(len(rows)):
        for d in range(frames.shape[1]):
            columns[d, n] = frames[rows[n], d]
    return columns


@vector_kernel
def _add_join_costs(
    totals: Vector, heads: Array, tail: Vector, mean: Vector, factor: Vector, voicing: float
) -> None:
    """totals[n] += the cost of going from the frame `tail` to the frame `heads[:, n]`."""
    f0 = len(tail) - 1
    for d in range(f0):
        wanted, scale = tail[d] + mean[d], factor[d]
        for n in range(len(totals)):
            totals[n] += scale * (heads[d, n] - wanted) * (heads[d, n] - wanted)
    if tail[f0] != UNVOICED:
        wanted, scale = tail[f0] + mean[f0], factor[f0]
        for n in range(len(totals)):
            misfit = scale * (heads[f0, n] - wanted) * (heads[f0, n] - wanted)
            totals[n] += (heads[f0, n] != UNVOICED) * (voicing + misfit)


@vector_kernel
def _keep_best_two(
    node: int, totals: Vector, best: Vector, best_from: Indices, second: Vector, next_from: Indices
) -> None:
    """Enter the ways from `node`, which cost `totals`, wherever they beat one of the two so far."""
    for n in range(len(totals)):
        if totals[n] < second[n]:
            second[n], next_from[n] = totals[n], node
            if totals[n] < best[n]:
                second[n], next_from[n] = best[n], best_from[n]
                best[n], best_from[n] = totals[n], node
