"""Smaller trees from a finished model, by merging the leaves that differ least.

A voice keeps no counts of its training data. Clustering stops where data runs out, so every leaf
is taken to have had as much.
"""

from dataclasses import dataclass, replace

import numpy as np

from voicebuilder_core.arrays import Mask, Vector
from voicebuilder_core.export.device.streams import VOICED
from voicebuilder_core.hmm.acoustic_model import StreamModel
from voicebuilder_core.hmm.forest import LEAF, Forest
from voicebuilder_core.hmm.gaussians import Gaussians
from voicebuilder_core.methods.interface import Method

_TINY = 1e-9
_VOICING_WEIGHT = 4.0  # a wrong voicing is heard more than its one bit of likelihood suggests


@dataclass(frozen=True)
class Merges:
    """For every node: the Gaussian of all its leaves, and the log likelihood that its split gains.

    No node gains less than one below it, so any threshold leaves a tree.
    """

    forest: Forest
    gaussians: Gaussians
    gains: Vector

    @classmethod
    def of(cls, stream: StreamModel, *, has_voicing: bool) -> "Merges":
        forest, own = stream.forest, stream.gaussians.astype(float)
        shape, inner = own.means.shape[1:], np.flatnonzero(forest.question != LEAF)
        voiced = own.presence > VOICED if has_voicing else np.ones(len(own), bool)
        weight = np.maximum(voiced, _TINY)[:, None]
        leaf_means = own.means.reshape(len(own), -1)
        moments = (leaf_means, own.variances.reshape(len(own), -1), leaf_means**2)
        # Summed over each node's leaves: their number, their weight, and their weighted moments.
        sums = forest.node_statistics(
            np.hstack([np.ones_like(weight), weight, *(weight * moment for moment in moments)])
        )
        count, weights = sums[:, 0], sums[:, 1]
        means, within, squares = np.split(sums[:, 2:] / weights[:, None], 3, axis=1)
        variances = within + np.maximum(squares - means**2, 0)
        share = np.clip(weights / count, _TINY, 1 - _TINY)

        # A node's cost is its negative log likelihood, less what no split can change.
        voicing = -count * (share * np.log(share) + (1 - share) * np.log1p(-share))
        costs = 0.5 * weights * np.log(variances).sum(axis=1) + _VOICING_WEIGHT * voicing
        gains = np.zeros(len(costs))
        gains[inner] = costs[inner] - costs[forest.no[inner]] - costs[forest.no[inner] + 1]
        for children, parents in reversed(forest.levels):
            gains[parents] = np.maximum(gains[parents], gains[children])
        merged = Gaussians(means.reshape(-1, *shape), variances.reshape(-1, *shape), share)
        return cls(forest, merged, gains)

    def splits(self, least_gain: float) -> Mask:
        return (self.forest.question != LEAF) & (self.gains >= least_gain)

    def pruned(self, least_gain: float) -> StreamModel:
        forest, nodes = self.forest.pruned(self.splits(least_gain))
        return StreamModel(forest, self.gaussians[nodes[forest.leaf_nodes]])


def pruned_like(model: Method, other: Method) -> Method | None:
    """With about as few leaves as `other` has in each stream. None if it has no more than those."""
    streams = {}
    for name, stream in model.acoustic.streams.items():
        splits = len(other.acoustic.streams[name].gaussians) - len(stream.forest.roots)
        if splits + len(stream.forest.roots) < len(stream.gaussians):
            merges = Merges.of(stream, has_voicing=name == "f0")
            gains = np.sort(merges.gains)[::-1]
            streams[name] = merges.pruned(gains[splits - 1] if splits else np.inf)
    acoustic = replace(model.acoustic, streams={**model.acoustic.streams, **streams})
    return replace(model, acoustic=acoustic) if streams else None
