"""Pre-selection: the units whose own contexts' models diverge least from the target's."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from voicebuilder_core.arrays import Array, Indices, Mask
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
    """Rows whose dot product is KL(p ‖ q) of multi-space Gaussians: p's first and q's second."""
    means, variances = gaussians.means[:, 0].astype(float), gaussians.variances[:, 0].astype(float)
    present, absent = (x[:, None] for x in log_presence(gaussians))
    share, spread = np.exp(present), 0.5 * np.log(variances).sum(axis=1, keepdims=True)
    own = share * (present - spread - means.shape[1] / 2) + (1 - share) * absent
    other = spread - present + 0.5 * (means**2 / variances).sum(axis=1, keepdims=True)
    return (
        np.hstack([share * (variances + means**2), share * means, share, 1 - share, own]),
        np.hstack([0.5 / variances, -means / variances, other, -absent, np.ones_like(own)]),
    )


@dataclass(frozen=True)
class _Pool:
    """Units of one kind. For each compared model: q's terms for the leaves that they reach, and
    (parts, units), which of those each part has. neighbours: the phone beside each."""

    units: Indices
    terms: Mapping[str, tuple[Array, Indices]]
    neighbours: Indices


class Preselector:
    """contexts: (phones, columns), and `own`, their target: those of the whole inventory."""

    def __init__(self, contexts: Indices, own: Target, gaussians: Mapping[str, Gaussians]) -> None:
        self._contexts, self._leaves, self._kinds = contexts, own.leaves, _kinds(contexts)
        self._terms = {name: divergence_terms(gaussians[name]) for name in _COMPARED}
        self._pools: dict[tuple[int, bool], _Pool] = {}

    def candidates(
        self, contexts: Indices, target: Target, allowed: Mask, *, count: int | None = None
    ) -> list[Indices]:
        """For each place: the best `count` allowed units, and those spoken beside its neighbours'.

        Where no unit of the phone is allowed, those of all phones compete.
        """
        kinds, nearest = _kinds(contexts), []
        for place, kind in enumerate(kinds.tolist()):
            pool = self._pool(kind, any_phone=False)
            if not allowed[pool.units].any():
                pool = self._pool(kind, any_phone=True)
            wanted = contexts[place // HALVES, _NEIGHBOURS[place % HALVES]]
            scores = _OTHER_NEIGHBOUR * (pool.neighbours != wanted)
            for name, (theirs, rows) in pool.terms.items():
                ours = self._terms[name][0][target.leaves[name][place]]
                table = (target.counts[name][place, :, None] * ours) @ theirs
                for divergences, row in zip(table, rows, strict=True):
                    scores += divergences[row]
            usable = allowed[pool.units]
            units, scores = (
                (pool.units[usable], scores[usable]) if usable.any() else (pool.units, scores)
            )
            kept = min(count or CANDIDATES, len(units))
            nearest.append(units[np.argpartition(scores, kept - 1)[:kept]])
        padded = [nearest[0][:0], *nearest, nearest[0][:0]]
        candidates = []
        for place, kind in enumerate(kinds.tolist()):
            beside = np.concatenate([padded[place] + 1, padded[place + 2] - 1]) % len(allowed)
            beside = beside[(self._kinds[beside] == kind) & allowed[beside]]
            candidates.append(np.union1d(nearest[place], beside))
        return candidates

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
