"""One stream's decision trees, to be walked from their roots."""

from dataclasses import dataclass

import numpy as np

from voicebuilder_core.hmm.acoustic_model import AcousticModel
from voicebuilder_core.hmm.forest import LEAF


@dataclass(frozen=True)
class Fork:
    """A node's question, as a statement, and the nodes that its answers lead to."""

    statement: str
    yes: int
    no: int


class Trees:
    """roots: one for each state, or one for all of them."""

    def __init__(self, model: AcousticModel, stream: str) -> None:
        self._questions, self._forest = model.questions, model.streams[stream].forest
        self.roots: list[int] = self._forest.roots.tolist()
        ones = np.ones((len(self._forest.leaf_nodes), 1))
        self._leaves = self._forest.node_statistics(ones)[:, 0]

    def leaves_below(self, node: int) -> int:
        return int(self._leaves[node])

    def fork(self, node: int) -> Fork | None:
        """None at a leaf."""
        asked, no = self._forest.question[node], int(self._forest.no[node])
        return None if asked == LEAF else Fork(self._questions[asked].name, no + 1, no)
