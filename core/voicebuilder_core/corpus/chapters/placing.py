"""Which words each stretch between two pauses says.

Lengths and punctuation give a first guess. From that, the sounds of the letters are learned, which
give a better one, and so on. Speech may be missing from the text, and text from the speech.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from voicebuilder_core.arrays import Indices, Vector
from voicebuilder_core.corpus.chapters.letter_chain import LetterChain, spell
from voicebuilder_core.corpus.chapters.letters import LetterModels, best_path, even_path, search
from voicebuilder_core.corpus.chapters.stretches import SoundStretch
from voicebuilder_core.execution.progress import Task

_LETTERS_PER_SECOND = (2.0, 40.0)
_SPREAD = 0.17  # of the time that one second's text takes, in seconds
_ROUNDS, _ROUNDS_OF_LETTERS = 12, 3
_FIRST_REACH, _REACH = 1500, 150  # words on either side of the last guess
# Costs are negative log probabilities. By the punctuation: none, a comma, a full stop.
_NO_PAUSE_COSTS = -np.log([0.95, 0.5, 0.1])
_SHORT_PAUSE_COSTS = -np.log([0.045, 0.3, 0.25])
_LONG_PAUSE_COSTS = -np.log([0.005, 0.2, 0.65])
_PAUSE_SECONDS = (0.2, 0.6)  # short and long
_NOISE_COST, _NOISE_SECONDS = 3.0, 0.5
_UNWRITTEN_COST, _UNWRITTEN_COST_PER_SECOND = 4.0, 1.5
_UNSPOKEN_COST, _UNSPOKEN_COST_BY_SOUND = 8.0, 20.0
_UNSPOKEN_COST_PER_SECOND, _OUTSIDE_COST_PER_SECOND = 1.0, 0.1
_UNWRITTEN_SHARE = 0.6  # of the way from the cost of the right words to that of wrong ones
_SETTLED_SHARE = 0.02
_PACES = (1.0, 1.15, 0.87, 1.35, 1.6, 0.75, 2.0)
_SURE_MARGIN = 3.0
_OPENING_SECONDS = 40.0
_LEAST_EVIDENCE = 20.0  # a right text has 24 to 45, and a wrong one up to 14

# From a stretch's number, the first boundary in reach and the cost of starting at each: the cost
# of ending at each, and the start that gives it.
_Advance: TypeAlias = Callable[[int, int, Vector], tuple[Vector, Indices]]


@dataclass(frozen=True)
class WordPlacement:
    """Stretch n says the words from spans[n, 0] up to spans[n, 1], if any.

    sure: for each stretch, whether no word could as well lie on the other side of its start.
    """

    spans: Indices
    sure: Sequence[bool]


@dataclass(frozen=True)
class _Fit:
    """right: the usual cost of a second with its own words. evidence: what others add to that."""

    spans: Indices
    letters: LetterModels
    right: float
    evidence: float


def _said(spans: Indices) -> list[int]:
    return np.flatnonzero(spans[:, 1] > spans[:, 0]).tolist()


def place_words(
    stretches: Sequence[SoundStretch], spelling: LetterChain, task: Task
) -> WordPlacement | None:
    """None if the recording is not of this text."""
    seconds = sum(stretch.end - stretch.start for stretch in stretches)
    slowest, fastest = _LETTERS_PER_SECOND
    if len(stretches) < 2 or not slowest * seconds <= spelling.lengths[-1] <= fastest * seconds:
        return None
    return _Placer(stretches, spelling, task).run()


class _Placer:
    def __init__(
        self, stretches: Sequence[SoundStretch], spelling: LetterChain, task: Task
    ) -> None:
        self._stretches, self._spelling, self._task = stretches, spelling, task
        self._frames = [stretch.frames for stretch in stretches]
        starts, ends = np.array([(stretch.start, stretch.end) for stretch in stretches]).T
        self._seconds = ends - starts
        pauses = np.append(starts[1:] - ends[:-1], np.inf)
        long = np.interp(pauses, _PAUSE_SECONDS, (0, 1))[:, None]
        self._pause_costs = long * _LONG_PAUSE_COSTS + (1 - long) * _SHORT_PAUSE_COSTS
        self._pause_costs -= _NO_PAUSE_COSTS
        self._pause_costs -= self._pause_costs[:, 1:2]
        self._times = spelling.lengths  # at which the boundaries would be reached

    def run(self) -> WordPlacement | None:
        fit = self._first_fit()
        for _ in range(_ROUNDS):
            if fit is None:
                return None
            said = _said(fit.spans)
            self._pace(self._seconds[said].sum() / np.diff(self._spelling.lengths[fit.spans]).sum())
            spans = self._heard_spans(fit, fit.spans, _REACH)
            moved = (spans != fit.spans).any(axis=1).mean()
            fit = self._fit(spans, fit.letters)
            if moved < _SETTLED_SHARE:
                break
        if fit is None or fit.evidence < _LEAST_EVIDENCE:
            return None
        sure = [self._is_sure(fit.letters, fit.spans, n) for n in range(len(fit.spans))]
        return WordPlacement(fit.spans, sure)

    def _pace(self, seconds_per_letter: float) -> None:
        self._times = self._spelling.lengths * seconds_per_letter

    def _first_fit(self) -> _Fit | None:
        """The pace is unknown if either the text or the recording has much more than the other."""
        lengths, fits = self._spelling.lengths, []
        even = self._seconds.sum() / lengths[-1]
        edges = np.searchsorted(lengths * even, np.append(0, self._seconds.cumsum()))
        guess = np.stack([edges[:-1], edges[1:]], axis=1).clip(0, self._spelling.words)
        for factor in _PACES:
            self._pace(even * factor)
            spans = self._best_spans(
                guess, _FIRST_REACH, self._by_length, np.zeros(len(guess)), _UNSPOKEN_COST
            )
            if fit := self._fit(spans, None):
                fits.append(fit)
                if fit.evidence >= _LEAST_EVIDENCE:
                    return fit
        self._pace(even)
        if opening := self._opening_fit(guess):
            return self._fit(self._heard_spans(opening, guess, _FIRST_REACH // 3), opening.letters)
        return max(fits, key=lambda fit: fit.evidence, default=None)

    def _opening_fit(self, guess: Indices) -> _Fit | None:
        """Without punctuation, lengths alone go astray, but not within the first minute."""
        count = 1 + int(np.searchsorted(self._seconds.cumsum(), _OPENING_SECONDS))
        if 2 * count > len(guess):
            return None
        opening = spell(self._spelling.written(0, guess[count - 1, 1]))
        placement = place_words(self._stretches[:count], opening, self._task)
        return self._fit(placement.spans, None) if placement else None

    def _heard_spans(self, fit: _Fit, guess: Indices, reach: int) -> Indices:
        unwritten = (fit.right + _UNWRITTEN_SHARE * fit.evidence) * self._seconds
        advance = self._by_sound(fit.letters)
        return self._best_spans(guess, reach, advance, unwritten, _UNSPOKEN_COST_BY_SOUND)

    def _fit(self, spans: Indices, earlier: LetterModels | None) -> _Fit | None:
        if not (said := _said(spans)):
            return None
        letters = self._learn(spans, said, earlier)
        right, wrong = self._usual_costs(letters, spans, said)
        return _Fit(spans, letters, right, wrong - right)

    def _best_spans(
        self, guess: Indices, reach: int, advance: _Advance, unwritten: Vector, unspoken: float
    ) -> Indices:
        """Dynamic programming over the pauses, and the boundaries within `reach` of the guess."""
        words, breaks = self._spelling.words, self._spelling.breaks
        # A title page or a licence may be of any length.
        outside = np.where(breaks > 0, unspoken, 2 * unspoken)
        totals, steps = outside + _OUTSIDE_COST_PER_SECOND * self._times, []
        totals[0] = 0
        before = np.append(0, guess[:-1, 1])
        for number, seconds in enumerate(self._seconds):
            self._task.check()
            low, high = max(before[number] - reach, 0), min(guess[number, 1] + reach, words) + 1
            entry, sources = self._with_unspoken(totals[low:high], low, unspoken)
            costs, starts = advance(number, low, entry)
            costs += self._pause_costs[number, breaks[low:high]]
            wordless = unwritten[number] + _UNWRITTEN_COST_PER_SECOND * seconds
            wordless += _NOISE_COST if seconds < _NOISE_SECONDS else _UNWRITTEN_COST
            starts = np.where(costs < entry + wordless, starts, np.arange(high - low))
            totals[low:high], totals[high:] = np.minimum(costs, entry + wordless), np.inf
            steps.append((low, starts.astype(np.int32), sources.astype(np.int32)))
        totals[:-1] += (outside + _OUTSIDE_COST_PER_SECOND * (self._times[-1] - self._times))[:-1]
        stop = low + int(totals[low:high].argmin())
        spans = []
        for low, starts, sources in reversed(steps):
            spans.append((low + starts[stop - low], stop))
            stop = low + sources[starts[stop - low]]
        return np.array(spans[::-1], np.int64)

    def _with_unspoken(self, totals: Vector, low: int, cost: float) -> tuple[Vector, Indices]:
        """The cost of each boundary if words before it may be passed over, and whence."""
        own = np.arange(len(totals))
        passing = _UNSPOKEN_COST_PER_SECOND * self._times[low : low + len(totals)]
        edge = np.where(self._spelling.breaks[low : low + len(totals)] > 0, cost / 2, cost)
        leaving = totals + edge - passing
        cheapest = np.minimum.accumulate(leaving)
        sources = np.maximum.accumulate(np.where(leaving == cheapest, own, 0))
        passed = cheapest + passing + edge
        return np.minimum(totals, passed), np.where(passed < totals, sources, own)

    def _length_costs(self, number: int, first: Indices, stop: Indices) -> Vector:
        """With Student's tails, as readers hurry and linger."""
        seconds = self._seconds[number]
        errors = self._times[stop] - self._times[first] - seconds
        costs = 5 * np.log1p(errors**2 / (9 * _SPREAD**2 * seconds * (1 + 0.1 * seconds)))
        return np.where(stop > first, costs, np.inf)

    def _by_length(self, number: int, low: int, entry: Vector) -> tuple[Vector, Indices]:
        stops = np.arange(low, low + len(entry))
        likeliest = np.searchsorted(self._times, self._times[stops] - self._seconds[number])
        spread = 2 + math.ceil(math.sqrt(self._seconds[number]))
        firsts = (likeliest[:, None] + np.arange(-spread, spread)).clip(low, stops[-1])
        costs = entry[firsts - low] + self._length_costs(number, firsts, stops[:, None])
        rows, best = stops - low, costs.argmin(axis=1)
        return costs[rows, best], firsts[rows, best] - low

    def _by_sound(self, letters: LetterModels) -> _Advance:
        def advance(number: int, low: int, entry: Vector) -> tuple[Vector, Indices]:
            stops = np.arange(low, low + len(entry))
            chain = self._spelling.states(low, stops[-1])
            positions = self._spelling.positions[stops] - self._spelling.positions[low]
            spread = np.full(len(chain), np.inf)
            spread[positions] = entry
            costs, paths = search(letters.costs(number), chain, spread, positions)
            starts = np.searchsorted(positions, paths[:, 0])
            return costs + self._length_costs(number, low + starts, stops), starts

        return advance

    def _learn(self, spans: Indices, said: list[int], letters: LetterModels | None) -> LetterModels:
        chains = {number: self._spelling.states(*spans[number]) for number in said}
        states = int(self._spelling.chain.max()) + 1
        paths = {n: even_path(chain, len(self._frames[n])) for n, chain in chains.items()}
        rounds = 1 if letters else _ROUNDS_OF_LETTERS
        letters = letters or LetterModels(self._frames, dict(paths), states)
        for _ in range(rounds):
            for number, chain in chains.items():
                self._task.check()
                cost, path = best_path(letters.costs(number), chain)
                paths[number] = path if cost < np.inf else paths[number]
            letters = LetterModels(self._frames, dict(paths), states)
        return letters

    def _usual_costs(
        self, letters: LetterModels, spans: Indices, said: list[int]
    ) -> tuple[float, float]:
        """For a second of speech: with its own words, and with as many others."""
        right, wrong, lengths = [], [], self._spelling.lengths
        sample = said[:: 1 + len(said) // 200]
        for number in sample:
            (first, stop), costs = spans[number], letters.costs(number)
            length = lengths[stop] - lengths[first]
            start = (lengths[first] + lengths[-1] / 2) % max(lengths[-1] - length, 1)
            other = int(np.searchsorted(lengths, start, "right")) - 1
            end = max(other + 1, int(np.abs(lengths - lengths[other] - length).argmin()))
            right.append(best_path(costs, self._spelling.states(first, stop))[0])
            wrong.append(best_path(costs, self._spelling.states(other, end))[0])
        seconds = self._seconds[sample]

        def usual(totals: list[float]) -> float:
            rates = np.minimum(totals / seconds, 100)
            return float(np.quantile(rates, 0.5, weights=seconds, method="inverted_cdf"))

        return usual(right), usual(wrong)

    def _is_sure(self, letters: LetterModels, spans: Indices, number: int) -> bool:
        self._task.check()
        (boundary, stop), previous = spans[number], number - 1
        while previous >= 0 and spans[previous, 0] == spans[previous, 1] == boundary:
            previous -= 1
        if previous < 0 or boundary == stop or spans[previous, 1] != boundary:
            return True
        first = spans[previous, 0]
        choices = np.arange(max(first, boundary - 2), min(stop, boundary + 2) + 1)
        totals = self._pause_costs[previous, self._spelling.breaks[choices]]
        for side, limits in ((previous, (first, choices)), (number, (choices, stop))):
            firsts, stops = np.broadcast_arrays(*limits)
            costs = letters.costs(side)
            totals += self._length_costs(side, firsts, stops)
            chains = map(self._spelling.states, firsts, stops)
            totals += [best_path(costs, chain)[0] for chain in chains]
        rivals = totals[choices != boundary].min(initial=np.inf)
        return bool(rivals > totals[choices == boundary][0] + _SURE_MARGIN)
