"""Which sounds, and which pairs of neighbouring sounds, a set of sentences holds."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import chain, pairwise

import numpy as np
from scipy import sparse

from voicebuilder_core.text.phones import PAUSE
from voicebuilder_core.text.sentence import Sentence

FEWEST_EXAMPLES = 3

_Unit = str | tuple[str, str]  # a phone or a diphone

# Each example of a diphone or a phone is worth this share of the one before.
_DIPHONE_DECAY, _PHONE_DECAY = 0.1, 0.5
_PHONE_WORTH = 4.0  # of its first example, in new diphones
_PHONES_PER_TAKE = 15  # starting and ending a take lasts about as long as saying these


@dataclass(frozen=True)
class Coverage:
    """How often each phone and each diphone occurs. Takes of one text count once.

    phones: the rarest first, without the pause. examples: a word for each phone that occurs.
    """

    phones: Mapping[str, int]
    diphones: Mapping[tuple[str, str], int]
    examples: Mapping[str, str]

    @classmethod
    def of(cls, sentences: Iterable[Sentence], expected: Iterable[str] = ()) -> "Coverage":
        """expected: the language's phones, so that those that never occur are listed too."""
        distinct = {_phones(sentence): sentence for sentence in sentences}
        diphones = Counter(chain.from_iterable(map(pairwise, distinct)))
        phones = Counter(dict.fromkeys(expected, 0))
        for (first, _), count in diphones.items():
            phones[first] += count
        del phones[PAUSE]
        examples: dict[str, str] = {}
        for said, sentence in distinct.items():
            for phone in set(said).difference(examples, [PAUSE]):
                examples[phone] = next(word.text for word in sentence.words if phone in word.phones)
        return cls(_rarest_first(phones), diphones, examples)

    def __add__(self, other: "Coverage") -> "Coverage":
        phones, diphones = Counter(self.phones), Counter(self.diphones)
        phones.update(other.phones)  # which, unlike a sum, keeps the phones that never occur
        diphones.update(other.diphones)
        return Coverage(_rarest_first(phones), diphones, {**other.examples, **self.examples})

    @property
    def rare_phones(self) -> list[str]:
        return [phone for phone, count in self.phones.items() if count < FEWEST_EXAMPLES]

    @property
    def expected_share(self) -> float:
        """Of the diphones in more text of this kind, the share that has been heard.

        This is the Good-Turing estimate, which needs no table of the language's diphones.
        """
        counts = list(self.diphones.values())
        return 1 - counts.count(1) / sum(counts) if counts else 0.0


class Candidates:
    """Sentences that could be recorded, to be picked by what they add for the time they take."""

    def __init__(self, sentences: Iterable[Sentence]) -> None:
        self._units: dict[_Unit, int] = {}
        columns, starts, costs = [], [0], []
        for phones in map(_phones, sentences):
            units: list[_Unit] = [*phones, *pairwise(phones)]
            for unit in dict.fromkeys(units):
                if unit != PAUSE:
                    columns.append(self._units.setdefault(unit, len(self._units)))
            starts.append(len(columns))
            costs.append(len(phones) + _PHONES_PER_TAKE)
        shape = (len(costs), len(self._units))
        self._holds = sparse.csr_array((np.ones(len(columns)), columns, starts), shape=shape)
        self._costs = np.array(costs)

    def best(self, coverage: Coverage, count: int, *, without: Iterable[int] = ()) -> list[int]:
        """The numbers of up to `count` sentences, each the best after those before it."""
        is_phone = np.array([isinstance(unit, str) for unit in self._units], bool)
        heard = [
            coverage.phones.get(unit, 0)
            if isinstance(unit, str)
            else coverage.diphones.get(unit, 0)
            for unit in self._units
        ]
        decay = np.where(is_phone, _PHONE_DECAY, _DIPHONE_DECAY)
        worth = np.where(is_phone, _PHONE_WORTH, 1) * decay**heard
        free = np.ones(len(self._costs), bool)
        free[list(without)] = False
        order = []
        for _ in range(min(count, int(free.sum()))):
            chosen = int(np.where(free, self._holds @ worth / self._costs, -1).argmax())
            units = self._holds.indices[slice(*self._holds.indptr[chosen : chosen + 2])]
            worth[units] *= decay[units]
            free[chosen] = False
            order.append(chosen)
        return order


def _rarest_first(phones: Mapping[str, int]) -> dict[str, int]:
    return dict(sorted(phones.items(), key=lambda pair: pair[::-1]))


def _phones(sentence: Sentence) -> tuple[str, ...]:
    return tuple([phone for phone, _ in sentence.phones()])
