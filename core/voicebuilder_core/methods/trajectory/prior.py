"""How far trajectory training may move the HMM's means.

Each node of a tree has a change, which is tied to its parent's as if by a spring, and a root's to
none at all. Leaves that are near each other in a tree thus move together, and one with little
data follows its neighbours. Arrays over nodes are (nodes, windows, dimensions).
"""

from dataclasses import dataclass

import numpy as np

from voicebuilder_core.arrays import Array
from voicebuilder_core.hmm.forest import Forest


@dataclass(frozen=True)
class TreePrior:
    """stiffness: (windows, dimensions), the precision of a node's change given its parent's."""

    forest: Forest
    stiffness: Array

    def on_nodes(self, leaf_values: Array) -> Array:
        """The same values over all nodes, with 0 at the inner ones."""
        values = np.zeros((len(self.forest.no), *self.stiffness.shape))
        values[self.forest.leaf_nodes] = leaf_values
        return values

    def pull(self, changes: Array) -> Array:
        """The prior's precision matrix times `changes`."""
        pull = np.zeros_like(changes)
        pull[self.forest.roots] = changes[self.forest.roots]
        for children, parents in self.forest.levels:
            stretch = changes[children] - changes[parents]
            pull[children] += stretch
            pull[parents] -= stretch
        return self.stiffness * pull

    def solve(self, leaf_diagonal: Array, side: Array) -> Array:
        """Solve (the prior's precision matrix + a diagonal on the leaves) x = `side`, exactly."""
        spring = self.stiffness
        diagonal = self.on_nodes(leaf_diagonal)
        side = side.copy()
        # Eliminate children into their parents up to the roots, then substitute back down.
        for children, parents in reversed(self.forest.levels):
            passed = spring / (spring + diagonal[children])
            diagonal[parents] += passed * diagonal[children]
            side[parents] += passed * side[children]
        solution = side / (spring + diagonal)
        for children, parents in self.forest.levels:
            solution[children] += spring * solution[parents] / (spring + diagonal[children])
        return solution
