"""Rules that turn one notation's sounds into another's, learned from examples.

They lead from letters to a lexicon's phones, and from eSpeak NG's phones to those of a corpus's
labels. Each source sound gives none, one or two target sounds, as its neighbours decide.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import TypeAlias

import numpy as np

from voicebuilder_core.arrays import Array, Indices
from voicebuilder_core.text.general.syllables import Sound
from voicebuilder_core.text.phones import PAUSE

# By a sound in its context, as `_contexts` writes it.
Rules: TypeAlias = Mapping[str, tuple[Sound, ...]]
Pair: TypeAlias = tuple[Sequence[Sound], Sequence[Sound]]

GAP = Sound(PAUSE)  # in a source, what parts two words. It gives a pause or nothing

_REACHES = ((0, 0), (0, 1), (1, 1), (1, 2), (2, 2), (2, 3))  # neighbours before and after
_PASSES = 5
_LEARNING_SOUNDS = 12_000
_BARRED = -40.0  # a log chance


def rewrite(sounds: Sequence[Sound], rules: Rules) -> list[tuple[Sound, ...] | None]:
    """For each sound of a word, what it gives, or None if no example had its phone."""
    return [
        next((rules[key] for key in reversed(keys) if key in rules), None)
        for keys in _contexts(sounds)
    ]


def learn(pairs: Sequence[Pair], owners: Sequence[Indices | None]) -> Rules:
    """`owners` as `align` gives them. A rule is kept if it corrects the narrower ones."""
    examples: list[tuple[list[str], tuple[Sound, ...]]] = []
    for (source, target), owner in zip(pairs, owners, strict=True):
        if owner is not None:
            edges = np.searchsorted(owner, np.arange(len(source) + 1)).tolist()
            for index, keys in enumerate(_contexts(source)):
                if source[index] != GAP:
                    given = target[edges[index] : edges[index + 1]]
                    examples.append((keys, tuple(one for one in given if one.phone != PAUSE)))
    rules: dict[str, tuple[Sound, ...]] = {}
    so_far: list[tuple[Sound, ...] | None] = [None] * len(examples)
    for level in range(1 + len(_REACHES)):
        votes: defaultdict[str, Counter[tuple[Sound, ...]]] = defaultdict(Counter)
        right: Counter[str] = Counter()
        for (keys, given), guess in zip(examples, so_far, strict=True):
            votes[keys[level]][given] += 1
            right[keys[level]] += given == guess
        for key, tally in votes.items():
            given, count = tally.most_common(1)[0]
            if level == 0 or count >= right[key] + 2:
                rules[key] = given
        so_far = [
            rules.get(k[level], guess) for (k, _), guess in zip(examples, so_far, strict=True)
        ]
    return rules


def align(pairs: Sequence[Pair], *, learning: Sequence[Pair]) -> list[Indices | None]:
    """For each target sound, the index of the source sound that gave it. None if it has too many.

    Viterbi training on `learning`, which starts from sounds that lie at like places in their pairs.
    """
    learning = list(_sample(learning))
    numbers = [{PAUSE: 0, "": 1}, {PAUSE: 0, "": 1}]
    for pair in learning:
        for known, sounds in zip(numbers, pair, strict=True):
            for sound in sounds:
                known.setdefault(sound.phone, len(known))

    def coded(pair: Pair) -> list[Indices]:
        sides = zip(numbers, pair, strict=True)
        return [np.array([known.get(s.phone, 1) for s in side], int) for known, side in sides]

    examples = [coded(pair) for pair in learning]
    gives, widths = np.zeros([len(known) for known in numbers]), np.zeros((len(numbers[0]), 3))
    for source, target in examples:
        spoken, heard = source[source > 0], target[target > 0]
        if len(spoken):
            places = ((np.arange(len(heard)) + 0.5) * len(spoken) / max(len(heard), 1)).astype(int)
            np.add.at(gives, (spoken[places], heard), 1)
    gives = gives**2 / (gives.sum(axis=0) + 1)  # common phones lie near everything
    for _ in range(_PASSES):
        scores = _log_chances(gives, widths)
        gives, widths = np.zeros_like(gives), np.zeros_like(widths)
        for source, target in examples:
            if (owner := _best_path(source, target, *scores)) is not None:
                np.add.at(gives, (source[owner], target), 1)
                np.add.at(widths, (source, np.bincount(owner, minlength=len(source))), 1)
    scores = _log_chances(gives, widths)
    return [_best_path(source, target, *scores) for source, target in map(coded, pairs)]


def _sample(pairs: Sequence[Pair]) -> Iterator[Pair]:
    yield from pairs[:: 1 + sum(len(source) for source, _ in pairs) // _LEARNING_SOUNDS]


def _log_chances(gives: Array, widths: Array) -> tuple[Array, Array]:
    gives, widths = gives + 1 / gives.shape[1], widths + np.array([0.2, 4, 0.2])
    gives, widths = (np.log(table / table.sum(axis=1, keepdims=True)) for table in (gives, widths))
    gives[0], gives[:, 0] = _BARRED, _BARRED / 2
    gives[0, 0], widths[0] = 0, (0, 0, _BARRED)
    return gives, widths


def _best_path(source: Indices, target: Indices, gives: Array, widths: Array) -> Indices | None:
    if not 0 < len(target) <= 2 * len(source):
        return None
    emitted = gives[source][:, target]
    one = emitted + widths[source, 1:2]
    two = emitted[:, :-1] + emitted[:, 1:] + widths[source, 2:]
    best = np.full(len(target) + 1, -np.inf)
    best[0] = 0
    ways = np.full((3, len(target) + 1), -np.inf)
    taken = np.empty((len(source), len(target) + 1), np.int8)
    for index, none in enumerate(widths[source, 0].tolist()):
        # This source phone gives no target phone, one or two.
        ways[0] = best + none
        ways[1, 1:] = best[:-1] + one[index]
        ways[2, 2:] = best[:-2] + two[index]
        taken[index], best = ways.argmax(axis=0), ways.max(axis=0)
    counts, end = np.zeros(len(source), int), len(target)
    for index in reversed(range(len(source))):
        counts[index] = width = int(taken[index, end])
        end -= width
    return np.repeat(np.arange(len(source)), counts)


def _contexts(sounds: Sequence[Sound]) -> Iterator[list[str]]:
    """For each sound, ever wider views of it, which stop at the edges of its word."""
    names = [f"{one.phone}{'ˈ' * (one.stress == 1)}{one.tone}" for one in sounds]
    start = 0
    for stop in [*(index for index, one in enumerate(sounds) if one == GAP), len(sounds)]:
        word = ["#", *names[start:stop], "#"]
        for place in range(1, len(word) - 1):
            yield [
                sounds[start + place - 1].phone,
                *(
                    "\t".join(
                        (
                            " ".join(word[max(place - before, 0) : place]),
                            word[place],
                            " ".join(word[place + 1 : place + 1 + after]),
                        )
                    )
                    for before, after in _REACHES
                ),
            ]
        if stop < len(sounds):
            yield []
        start = stop + 1
