"""One model of an `.htsvoice`: a block of text with its trees, and a block of their leaves."""

import re
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from voicebuilder_core.arrays import Frames
from voicebuilder_core.hmm.forest import LEAF, Forest
from voicebuilder_core.storage.records import require
from voicebuilder_core.voice.hts.patterns import Patterns

_FIRST_STATE = 2
_MOST_FLOATS = 30_000_000  # leaves may share a record, and each gets its own copy
_TOKEN = re.compile(r""""([^"]*)"|'([^']*)'|(,|\S+)""")
_HEADING = re.compile(r"\{(.*)\}\[(\d{1,4})\]")
_NODE = re.compile(r"-?\d{1,9}")
_LEAF_NUMBER = re.compile(r"\d{1,9}\Z")

_Rows = dict[int, tuple[int, str, str]]  # by node: its question, its "no" and its "yes" child


class HtsQuestion(NamedTuple):
    name: str
    patterns: Patterns


@dataclass(frozen=True)
class Trees:
    """records: (leaves, floats), a row for each leaf of the forest."""

    questions: tuple[HtsQuestion, ...]
    forest: Forest
    records: Frames


def parse_trees(text: bytes, pdfs: bytes, *, states: int, floats: int) -> Trees:
    """A tree for each of `states`. Raises ValueError."""
    questions, trees = _parse_text(text.decode(errors="replace"))
    count = max(len(trees), 1)
    require(len(pdfs) >= 4 * count, "the leaves are cut short")
    sizes = np.frombuffer(pdfs, "<u4", count).astype(np.int64)
    expected = 4 * (count + floats * int(sizes.sum()))
    require(len(pdfs) == expected, f"the leaves take {len(pdfs)} bytes, not {expected}")
    records = np.frombuffer(pdfs, "<f4", offset=4 * count).reshape(-1, floats)
    require(np.isfinite(records).all(), "a leaf holds NaN or infinity")

    forests, chosen = [], []
    for state in range(_FIRST_STATE, _FIRST_STATE + states):
        places = [place for place, tree in enumerate(trees) if tree[0] == state]
        require(places or not trees, f"state {state} has no tree")
        # Without any tree, the first leaf serves every state.
        place, (_, root, rows) = (places[0], trees[places[0]]) if trees else (0, (0, "_1", {}))
        forest, numbers = _linked(root, dict(rows))
        require(min(numbers) >= 1 and max(numbers) <= sizes[place], "a tree names a missing leaf")
        forests.append(forest)
        chosen.append(sizes[:place].sum() + np.array(numbers) - 1)
    require(sum(map(len, chosen)) * floats <= _MOST_FLOATS, "the trees have too many leaves")
    return Trees(questions, Forest.join(forests), records[np.concatenate(chosen)].astype(float))


def format_trees(trees: Trees, *, leaf_prefix: str) -> tuple[bytes, bytes]:
    """The text and the leaves. Only the questions that are asked are written."""
    forest = trees.forest
    lines = []
    for asked in np.unique(forest.question[forest.question != LEAF]).tolist():
        name, patterns = trees.questions[asked]
        lines.append(f"QS {name} {{ " + ",".join(map(_quoted, patterns)) + " }")
    groups = []
    for state, root in enumerate(forest.roots.tolist(), _FIRST_STATE):
        body, leaves = _format_tree(trees, root, f"{leaf_prefix}_s{state}")
        lines += ["", f"{{*}}[{state}]", *body]
        groups.append(trees.records[np.searchsorted(forest.leaf_nodes, leaves)])
    sizes = np.array([len(group) for group in groups], "<u4")
    pdfs = sizes.tobytes() + np.concatenate(groups).astype("<f4").tobytes()
    return ("\n".join(lines) + "\n").encode(), pdfs


def _quoted(pattern: str) -> str:
    """There are no escapes, and X-SAMPA marks stress with a double quote."""
    return f"'{pattern}'" if '"' in pattern else f'"{pattern}"'


def _format_tree(trees: Trees, root: int, leaf_prefix: str) -> tuple[list[str], list[int]]:
    """The lines below the heading, and the leaves' nodes in the order of their numbers."""
    forest = trees.forest
    inner: list[int] = []
    leaves: list[int] = []

    def named(node: int) -> str:
        if forest.question[node] == LEAF:
            leaves.append(node)
            return f'"{leaf_prefix}_{len(leaves)}"'
        inner.append(node)
        return str(1 - len(inner))

    top, rows = named(root), []
    for number, node in enumerate(inner):  # which grows as children are named
        no, question = int(forest.no[node]), trees.questions[forest.question[node]]
        rows.append(f" {-number} {question.name} {named(no)} {named(no + 1)}")
    return ["{", *rows, "}"] if rows else [f" {top}"], leaves


def _parse_text(text: str) -> tuple[tuple[HtsQuestion, ...], list[tuple[int, str, _Rows]]]:
    """The questions, and for each tree its state, its root and its rows."""
    tokens = ("".join(groups) for groups in _TOKEN.findall(text))
    questions: list[HtsQuestion] = []
    numbers: dict[str, int] = {}
    trees = []
    for token in tokens:
        if token == "QS":
            name = next(tokens, "")
            require(next(tokens, "") == "{", f'the question "{name:.60}" lacks a spaced brace')
            numbers.setdefault(name, len(questions))
            questions.append(HtsQuestion(name, tuple(t for t in _braced(tokens) if t != ",")))
            continue
        if not (heading := _HEADING.fullmatch(token)):
            raise ValueError(f'"{token:.60}" is neither a question nor a tree')
        require(heading[1] in ("*", ""), "a tree is for some labels only")
        root, rows = next(tokens, ""), {}
        if root == "{":
            root, rows = "0", _rows(list(_braced(tokens)), numbers)
        trees.append((int(heading[2]), root, rows))
    return tuple(questions), trees


def _braced(tokens: Iterator[str]) -> Iterator[str]:
    for token in tokens:
        if token == "}":
            return
        yield token
    raise ValueError("a brace is not closed")


def _rows(cells: list[str], questions: dict[str, int]) -> _Rows:
    require(len(cells) % 4 == 0, "a row of a tree is incomplete")
    rows: _Rows = {}
    for start in range(0, len(cells), 4):
        node, question, no, yes = cells[start : start + 4]
        require(_NODE.fullmatch(node) and int(node) not in rows, "a node is misnumbered")
        require(question in questions, f'the question "{question:.60}" is not defined')
        rows[int(node)] = (questions[question], no, yes)
    return rows


def _linked(root: str, rows: _Rows) -> tuple[Forest, list[int]]:
    """The tree, and each leaf's number in the file. Rows are used up, so a loop is found."""
    waiting, numbers = deque([root]), []
    nodes: list[tuple[int, int]] = []
    while waiting:
        name = waiting.popleft()
        if _NODE.fullmatch(name):
            require(int(name) in rows, f"node {name} is missing, or has two parents")
            question, no_child, yes_child = rows.pop(int(name))
            nodes.append((question, len(nodes) + len(waiting) + 1))
            waiting += (no_child, yes_child)
        else:
            number = _LEAF_NUMBER.search(name)
            numbers.append(int(number[0]) if number else 0)
            nodes.append((LEAF, 0))
    questions, no = np.array(nodes, np.int64).T.copy()
    return Forest(np.zeros(1, np.int64), questions, no), numbers
