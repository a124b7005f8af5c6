"""Context clustering by minimum description length (Shinoda and Watanabe 1997).

A node's statistics are summed once for each value of each context column. Every question is
then a sum of a few of those sums, and the larger child's sums are its parent's less its sibling's.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from voicebuilder_core.arrays import Array, Indices, Vector
from voicebuilder_core.execution.jit import vector_kernel
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.hmm.forest import LEAF, Answers, Forest
from voicebuilder_core.hmm.gaussians import COUNTS, FRAMES, VISITS, Layout
from voicebuilder_core.text.contexts import column

_FEWEST_VISITS = 4.5  # five; soft counts fall a hair short of whole numbers
_ONE_VISIT = 0.5
_PHONE = column("phone")
_ROWS_AT_A_TIME = 256  # keeps the rows in the cache while the columns go by


@dataclass(frozen=True)
class ContextIndex:
    """The training contexts, with each value of each column given a bin.

    bins: (phones, columns). Question q says yes to `members[first_member[q]:first_member[q + 1]]`.
    """

    contexts: Indices
    answers: Answers
    bins: Indices
    bin_count: int
    first_member: Indices
    members: Indices

    @classmethod
    def of(cls, contexts: Indices, answers: Answers) -> "ContextIndex":
        # Values that no question tells apart share a bin.
        bins = np.zeros(contexts.shape, dtype=np.int32)
        members: list[Indices] = [np.zeros(0, dtype=np.int64)] * len(answers.columns)
        count = 0
        for field in range(contexts.shape[1]):
            asked = np.flatnonzero(answers.columns == field)
            values, value_of_phone = np.unique(contexts[:, field], return_inverse=True)
            replies = np.vstack([answers.table[asked][:, values + 1], np.ones(len(values), bool)])
            patterns, bin_of_value = np.unique(replies, axis=1, return_inverse=True)
            bins[:, field] = count + bin_of_value.ravel()[value_of_phone]
            for question, pattern in zip(asked, patterns, strict=False):
                members[question] = count + np.flatnonzero(pattern)
            count += patterns.shape[1]
        first_member = np.cumsum([0, *map(len, members)])
        return cls(contexts, answers, bins, count, first_member, np.concatenate(members))

    def says_yes(self, question: int, rows: Indices) -> Array:
        values = self.contexts[rows, self.answers.columns[question]]
        return self.answers.table[question, values + 1]


def grow_tree(
    index: ContextIndex,
    statistics: Array,
    layout: Layout,
    *,
    floor: Array,
    mdl_factor: float,
    phones_first: bool = False,
    task: Task = SILENT,
) -> tuple[Forest, Vector]:
    """Split while the gain in log likelihood exceeds `mdl_factor` times the description's growth.

    statistics: (phones, layout.width). Also returns, for each node, the factor below which it
    splits (0 at the leaves), so that every smaller tree can be cut from this one.
    With `phones_first`, the tree tells all phones apart, however rare, before all else.
    """
    statistics = np.ascontiguousarray(statistics)
    rows, multi_space = np.arange(len(statistics)), layout.multi_space
    parameters = 2 * layout.windows * layout.dimensions + multi_space
    cost = 0.5 * parameters * np.log(max(statistics[:, FRAMES].sum(dtype=np.float64), 2.0))
    first_column = slice(0, index.bins[:, 0].max() + 1)
    usual_fewest = np.full(len(index.answers.columns), _FEWEST_VISITS)
    phones_only = np.where(index.answers.columns == _PHONE, _ONE_VISIT, np.inf)
    question, no, strength = [LEAF], [0], [0.0]
    waiting = [(0, rows, _sum_by_bin(index.bins, statistics, rows, index.bin_count), np.inf)]
    while waiting:
        task.check()
        node, rows, sums, ceiling = waiting.pop()
        total = sums[first_column].sum(axis=0)
        ask = partial(
            _best_question, sums, total, index.first_member, index.members, 1 / floor, multi_space
        )
        best, gain = LEAF, np.inf
        if phones_first and np.ptp(index.contexts[rows, _PHONE]):
            best, _ = ask(phones_only)
        if best == LEAF:
            best, gain = ask(usual_fewest)
        if best == LEAF or gain <= mdl_factor * cost:
            continue
        question[node], no[node], strength[node] = best, len(no), min(gain / cost, ceiling)
        yes = index.says_yes(best, rows)
        children = [(len(no), rows[~yes]), (len(no) + 1, rows[yes])]
        small, large = sorted(children, key=lambda child: len(child[1]))
        small_sums = _sum_by_bin(index.bins, statistics, small[1], index.bin_count)
        sums -= small_sums
        waiting += [(*large, sums, strength[node]), (*small, small_sums, strength[node])]
        question += [LEAF, LEAF]
        no += [0, 0]
        strength += [0.0, 0.0]
    return Forest(np.zeros(1, dtype=np.int64), np.array(question), np.array(no)), np.array(strength)


@vector_kernel
def _sum_by_bin(bins: Indices, statistics: Array, rows: Indices, bin_count: int) -> Array:
    sums = np.zeros((bin_count, statistics.shape[1]))
    for start in range(0, len(rows), _ROWS_AT_A_TIME):
        for field in range(bins.shape[1]):
            for row in rows[start : start + _ROWS_AT_A_TIME]:
                target = bins[row, field]
                for k in range(statistics.shape[1]):
                    sums[target, k] += statistics[row, k]
    return sums


@vector_kernel
def _fit(row: Vector, inverse_floor: Array, multi_space: bool) -> float:
    """Log likelihood of a row's data under its own Gaussian, less what no split changes."""
    windows, dimensions = inverse_floor.shape
    fit = 0.0
    for w in range(windows):
        count = row[COUNTS + w]
        if count < 1e-3:
            continue
        sums = row[COUNTS + windows + w * dimensions :]
        squares = sums[windows * dimensions :]
        # One logarithm serves the whole product; in hundredths of the floor it stays in range.
        product, misfit = 1.0, 0.0
        for d in range(dimensions):
            variance = (squares[d] / count - (sums[d] / count) ** 2) * inverse_floor[w, d]
            product *= 0.01 * max(variance, 1.0)
            misfit += min(variance, 1.0)
        fit -= 0.5 * count * (np.log(product) + misfit)
    if multi_space:
        for count in (row[COUNTS], row[FRAMES] - row[COUNTS]):
            if count > 1e-3:
                fit += count * np.log(count / row[FRAMES])
    return fit


@vector_kernel
def _best_question(
    sums: Array,
    total: Vector,
    first_member: Indices,
    members: Indices,
    inverse_floor: Array,
    multi_space: bool,
    fewest_visits: Vector,
) -> tuple[int, float]:
    """fewest_visits: for each question, on either of its sides."""
    best, best_gain = LEAF, 0.0
    unsplit = _fit(total, inverse_floor, multi_space)
    visits = sums[:, VISITS].copy()
    yes, no = np.empty(len(total)), np.empty(len(total))
    for question in range(len(first_member) - 1):
        own = members[first_member[question] : first_member[question + 1]]
        yes_visits = 0.0
        for member in own:
            yes_visits += visits[member]
        if min(yes_visits, total[VISITS] - yes_visits) < fewest_visits[question]:
            continue
        yes[:] = 0.0
        for member in own:
            if visits[member] > 1e-3:
                for k in range(len(total)):
                    yes[k] += sums[member, k]
        for k in range(len(total)):
            no[k] = total[k] - yes[k]
        gain = (
            _fit(yes, inverse_floor, multi_space) + _fit(no, inverse_floor, multi_space) - unsplit
        )
        # Of questions that split alike, rounding must not choose: the first one wins.
        if gain > best_gain + 1e-6 * (1 + best_gain):
            best, best_gain = question, gain
    return best, best_gain
