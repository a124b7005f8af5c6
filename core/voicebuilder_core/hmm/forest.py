"""Decision trees that lead from a phone's context to a Gaussian, one tree for each state."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from voicebuilder_core.arrays import Array, Indices, Mask
from voicebuilder_core.execution.jit import kernel
from voicebuilder_core.hmm.gaussians import Gaussians, Layout, add_rows
from voicebuilder_core.storage.records import require
from voicebuilder_core.text.questions import Question, answer_table

LEAF = -1


@dataclass(frozen=True)
class Answers:
    """Questions as arrays: the answer to q is `table[q, context[columns[q]] + 1]`."""

    columns: Indices
    table: Mask

    @classmethod
    def of(cls, questions: Sequence[Question]) -> "Answers":
        return cls(np.array([q.column for q in questions], dtype=np.int64), answer_table(questions))


@dataclass(frozen=True)
class Forest:
    """roots: (trees,). question, no: (nodes,).

    A node's question is an index, or LEAF. Its "no" child is node `no`, and its "yes" child the
    node after that; both come later than it. Leaves are numbered in the order of their nodes.
    """

    roots: Indices
    question: Indices
    no: Indices

    def __post_init__(self) -> None:
        arrays = (self.roots, self.question, self.no)
        require(all(x.ndim == 1 and x.dtype.kind == "i" for x in arrays), "a tree is malformed")
        require(len(self.question) == len(self.no), "a tree's arrays differ in size")
        inner = np.flatnonzero(self.question != LEAF)
        reached = np.sort(np.concatenate([self.roots, self.no[inner], self.no[inner] + 1]))
        require(np.array_equal(reached, np.arange(len(self.no))), "a tree's nodes do not connect")
        require((self.no[inner] > inner).all() and (self.question >= LEAF).all(), "a tree loops")

    @classmethod
    def join(cls, forests: Sequence["Forest"]) -> "Forest":
        starts = np.cumsum([0, *(len(forest.no) for forest in forests)])
        return cls(
            np.concatenate([f.roots + start for f, start in zip(forests, starts, strict=False)]),
            np.concatenate([f.question for f in forests]),
            np.concatenate([f.no + start for f, start in zip(forests, starts, strict=False)]),
        )

    def tree(self, number: int) -> "Forest":
        """One tree of a forest that `join` made."""
        first, stop = np.append(self.roots, len(self.no))[number : number + 2]
        return Forest(
            self.roots[:1] * 0,
            self.question[first:stop],
            np.maximum(self.no[first:stop] - first, 0),
        )

    @cached_property
    def leaf_nodes(self) -> Indices:
        return np.flatnonzero(self.question == LEAF)

    @cached_property
    def _leaf_numbers(self) -> Indices:
        return np.cumsum(self.question == LEAF) - 1

    @cached_property
    def levels(self) -> list[tuple[Indices, Indices]]:
        """Nodes and their parents, from the top down. No level has two nodes of one parent."""
        levels, nodes = [], self.roots
        while len(parents := nodes[self.question[nodes] != LEAF]):
            levels += [(self.no[parents], parents), (self.no[parents] + 1, parents)]
            nodes = np.concatenate([self.no[parents], self.no[parents] + 1])
        return levels

    def leaves(self, contexts: Indices, answers: Answers) -> Indices:
        """(phones, trees): the leaf that each context reaches in each tree."""
        nodes = _descend(
            self.roots, self.question, self.no, contexts, answers.columns, answers.table
        )
        return self._leaf_numbers[nodes]

    def leaf_statistics(self, contexts: Indices, statistics: Array, answers: Answers) -> Array:
        """Sum statistics (phones, trees, width) by leaf."""
        totals = np.zeros((len(self.leaf_nodes), statistics.shape[2]))
        add_rows(
            totals, self.leaves(contexts, answers).ravel(), statistics.reshape(-1, totals.shape[1])
        )
        return totals

    def node_statistics(self, leaf_statistics: Array) -> Array:
        totals = np.zeros((len(self.no), leaf_statistics.shape[1]))
        totals[self.leaf_nodes] = leaf_statistics
        for children, parents in reversed(self.levels):
            totals[parents] += totals[children]
        return totals

    def node_gaussians(
        self, leaf_statistics: Array, layout: Layout, *, prior_visits: float, floor: Array
    ) -> Gaussians:
        """A Gaussian for every node, each drawn towards its parent's.

        That steadies leaves with little data, and gives an F0 to those that were never voiced.
        """
        statistics = self.node_statistics(leaf_statistics)
        result = layout.pooled(leaf_statistics)[np.zeros(len(statistics), dtype=int)]
        for nodes, parents in [(self.roots, self.roots), *self.levels]:
            level = layout.estimate(
                statistics[nodes], prior=result[parents], prior_visits=prior_visits, floor=floor
            )
            result.means[nodes], result.variances[nodes] = level.means, level.variances
            result.presence[nodes] = level.presence
        return result

    def pruned(self, split: Mask) -> tuple["Forest", Indices]:
        """The forest that splits only where `split` is true, and its nodes' indices in this one.

        `split` must be false at the leaves, and below every node where it is false.
        """
        kept = np.sort(np.concatenate([self.roots, self.no[split], self.no[split] + 1]))
        question = np.where(split, self.question, LEAF)[kept]
        no = np.searchsorted(kept, np.where(split, self.no, 0)[kept])
        return Forest(np.searchsorted(kept, self.roots), question, no), kept


@kernel
def _descend(
    roots: Indices, question: Indices, no: Indices, contexts: Indices, columns: Indices, table: Mask
) -> Indices:
    reached = np.empty((len(contexts), len(roots)), np.int64)
    for phone in range(len(contexts)):
        for tree in range(len(roots)):
            node = roots[tree]
            while question[node] != LEAF:
                asked = question[node]
                node = no[node] + table[asked, contexts[phone, columns[asked]] + 1]
            reached[phone, tree] = node
    return reached
