"""Pre-selection: the units whose own contexts' models diverge least from the target's."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from voicebuilder_core.arrays import Array, Indices, Mask, Vector
from voicebuilder_core.hmm.gaussians import Gaussians, log_presence
from voicebuilder_core.methods.units.costs import Target
from voicebuilder_core.methods.units.inventory import HALVES
from voicebuilder_core.text.contexts import column

CANDIDATES = 60

_PHONE = column("phone")
_NEIGHBOURS = (column("previous_phone"), column("next_phone"))
_COMPARED = ("spectrum", "f0")
# Tied models cannot tell many contexts apart. Among those, the right neighbour decides.
_OTHER_NEIGHBOUR = 4.0


def divergence_terms(gaussians: Gaussians) -> tuple[Array, Array]:
    """Two rows for each Gaussian, which make the divergences of many pairs one matrix product.

    The Kullback-Leibler divergence KL(p ‖ q) is p's first row times q's second. It counts the
    chance that there is no value at all, as in unvoiced F0.
    """
    means = gaussians.means[:, 0].astype(float)
    variances = gaussians.variances[:, 0].astype(float)
    present, absent = (x[:, None] for x in log_presence(gaussians))
    share = np.exp(present)
    spread = 0.5 * np.log(variances).sum(axis=1, keepdims=True)
    own = share * (present - spread - means.shape[1] / 2) + (1 - share) * absent
    other = spread - present + 0.5 * (means**2 / variances).sum(axis=1, keepdims=True)
    return (
        np.hstack([share * (variances + means**2), share * means, share, 1 - share, own]),
        np.hstack([0.5 / variances, -means / variances, other, -absent, np.ones_like(own)]),
    )


@dataclass(frozen=True)
class _Pool:
    """The units of one kind, ready to be compared with a target.

    terms: for each compared model, the second of `divergence_terms` for the leaves that these
    units reach, and (parts, units), which of those leaves each part has.
    neighbours: the phone that was spoken beside each.
    """

    units: Indices
    terms: Mapping[str, tuple[Array, Indices]]
    neighbours: Indices


class Preselector:
    """contexts: (phones, columns), and `own`, their target: those of the whole inventory."""

    def __init__(self, contexts: Indices, own: Target, gaussians: Mapping[str, Gaussians]) -> None:
        self._contexts = contexts
        self._leaves = own.leaves
        self._kinds = _kinds(contexts)
        self._terms = {name: divergence_terms(gaussians[name]) for name in _COMPARED}
        self._pools: dict[tuple[int, bool], _Pool] = {}

    def candidates(
        self, contexts: Indices, target: Target, allowed: Mask, *, count: int | None = None
    ) -> list[Indices]:
        """For each place: the best `count` allowed units, and those spoken beside its neighbours'.

        Where no unit of the phone is allowed, those of all phones compete.
        """
        kinds = _kinds(contexts).tolist()
        nearest = []
        for place, kind in enumerate(kinds):
            pool = self._pool(kind, any_phone=False)
            if not allowed[pool.units].any():
                pool = self._pool(kind, any_phone=True)
            units, scores = pool.units, self._scores(pool, contexts, target, place)
            if (usable := allowed[units]).any():
                units, scores = units[usable], scores[usable]
            kept = min(count or CANDIDATES, len(units))
            nearest.append(units[np.argpartition(scores, kept - 1)[:kept]])

        none = nearest[0][:0]
        candidates = []
        for place, kind in enumerate(kinds):
            before = nearest[place - 1] if place > 0 else none
            after = nearest[place + 1] if place + 1 < len(kinds) else none
            beside = np.concatenate([before + 1, after - 1]) % len(allowed)
            beside = beside[(self._kinds[beside] == kind) & allowed[beside]]
            candidates.append(np.union1d(nearest[place], beside))
        return candidates

    def _scores(self, pool: _Pool, contexts: Indices, target: Target, place: int) -> Vector:
        """How far each unit of `pool` diverges from what `place` asks for."""
        neighbour = contexts[place // HALVES, _NEIGHBOURS[place % HALVES]]
        scores = _OTHER_NEIGHBOUR * (pool.neighbours != neighbour)
        for name, (theirs, leaves) in pool.terms.items():
            ours = self._terms[name][0][target.leaves[name][place]]
            by_part_and_leaf = (target.counts[name][place, :, None] * ours) @ theirs
            for by_leaf, leaf_of_unit in zip(by_part_and_leaf, leaves, strict=True):
                scores += by_leaf[leaf_of_unit]
        return scores

    def _pool(self, kind: int, *, any_phone: bool) -> _Pool:
        key = (kind % HALVES if any_phone else kind, any_phone)
        if key not in self._pools:
            units = np.flatnonzero((self._kinds % HALVES if any_phone else self._kinds) == key[0])
            terms = {}
            for name in _COMPARED:
                leaves = self._leaves[name][units].T
                reached, rows = np.unique(leaves, return_inverse=True)
                terms[name] = (self._terms[name][1][reached].T.copy(), rows.reshape(leaves.shape))
            neighbours = self._contexts[units // HALVES, _NEIGHBOURS[kind % HALVES]]
            self._pools[key] = _Pool(units, terms, neighbours)
        return self._pools[key]


def _kinds(contexts: Indices) -> Indices:
    """Each unit's phone and half, as one number."""
    return (HALVES * contexts[:, _PHONE, None].astype(np.int64) + np.arange(HALVES)).ravel()
