"""Guess a word's phones and stress from its letters, with a joint-sequence n-gram.

After Bisani and Ney 2008, with one letter per graphone. Words are read from their end, because
English suffixes decide the stress. The model is a back-off automaton of small integers, which a
microcontroller can search in place.
"""

import functools
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from voicebuilder_core.arrays import Indices
from voicebuilder_core.storage.records import require
from voicebuilder_core.text.english import resources
from voicebuilder_core.text.english.cmu_dictionary import Symbols

MODEL_PATH = resources.FOLDER / "letter_to_sound.model"
KIND, VERSION = "letter-to-sound model", 1
LETTERS = "'abcdefghijklmnopqrstuvwxyz"
END = "#"  # graphone 0, which sorts before every letter
COST_PER_NAT = 10

_BEAM_SIZE = 16
_BEAM_COST = 9 * COST_PER_NAT
_STRESS_PENALTY = 8 * COST_PER_NAT  # for a word with no primary stress, or for each further one

# A hypothesis is keyed by its state and whether it holds a primary stress.
_Beam = dict[tuple[int, bool], tuple[int, tuple[int, ...]]]


@dataclass(frozen=True)
class LetterToSound:
    """State 0 has an arc for every graphone. A state's arcs are sorted by graphone."""

    letters: str  # each graphone's letter, sorted
    sounds: tuple[str, ...]  # each graphone's none, one or two ARPAbet symbols
    start: int
    first_arcs: Indices  # (states + 1,)
    backoff_states: Indices  # (states,), always an earlier state
    backoff_costs: Indices
    arc_graphones: Indices  # (arcs,)
    arc_costs: Indices
    arc_states: Indices

    def __post_init__(self) -> None:
        states, arcs = len(self.backoff_states), len(self.arc_graphones)
        require(len(self.letters) == len(self.sounds), "letters and sounds differ in number")
        require(len(self.first_arcs) - 1 == len(self.backoff_costs) == states, "states are missing")
        require(len(self.arc_costs) == len(self.arc_states) == arcs, "arcs are missing")
        require(self.first_arcs.max() == arcs, "a state's arcs are out of range")
        require(max(self.start, self.arc_states.max()) < states, "an arc leads nowhere")
        require(self.arc_graphones.max() < len(self.sounds), "an arc has no graphone")
        require((self.backoff_states[1:] < np.arange(1, states)).all(), "back-off runs in a loop")

    def guess(self, word: str) -> Symbols:
        """Characters outside LETTERS are passed over. The result may be empty."""
        beam: _Beam = {(self.start, False): (0, ())}
        for letter in [*(letter for letter in reversed(word) if letter in LETTERS), END]:
            beam = self._advance(beam, letter)
        _, path = min(
            (cost + (0 if stressed else _STRESS_PENALTY), path)
            for (_, stressed), (cost, path) in beam.items()
        )
        return tuple(" ".join(self.sounds[graphone] for graphone in path).split())

    def _advance(self, beam: _Beam, letter: str) -> _Beam:
        graphones = range(self.letters.find(letter), self.letters.rfind(letter) + 1)
        following: _Beam = {}
        best = 1 << 30
        for (state, stressed), (cost, path) in beam.items():
            for graphone, total, target in self._arcs(state, graphones, cost, best + _BEAM_COST):
                primary = "1" in self.sounds[graphone]
                total += _STRESS_PENALTY if primary and stressed else 0
                key = (target, stressed or primary)
                if key not in following or total < following[key][0]:
                    following[key] = (total, (graphone, *path))
                    best = min(best, total)
        ranked = sorted(following.items(), key=lambda item: item[1])[:_BEAM_SIZE]
        return {key: value for key, value in ranked if value[0] <= best + _BEAM_COST}

    def _arcs(
        self, state: int, wanted: range, cost: int, limit: int
    ) -> Iterator[tuple[int, int, int]]:
        """Graphone, cost so far and next state, each from the longest history that knows it."""
        first_arcs, backoff_states, backoff_costs, graphones, costs, targets = self._views
        seen = set()
        while cost <= limit:
            end = first_arcs[state + 1]
            first = bisect_left(graphones, wanted.start, first_arcs[state], end)
            for arc in range(first, bisect_left(graphones, wanted.stop, first, end)):
                graphone = graphones[arc]
                if graphone not in seen:
                    seen.add(graphone)
                    if cost + costs[arc] <= limit:
                        yield graphone, cost + costs[arc], targets[arc]
            if state == 0:
                return
            cost += backoff_costs[state]
            state = backoff_states[state]

    @functools.cached_property
    def _views(self) -> list[memoryview]:
        """Views give Python integers, several times faster than indexing the arrays."""
        states = (self.first_arcs, self.backoff_states, self.backoff_costs)
        return [a.data for a in (*states, self.arc_graphones, self.arc_costs, self.arc_states)]


@functools.cache
def shipped_model() -> LetterToSound:
    # Imported late: zipfile and its kin take longer to load than a sentence takes to read.
    from voicebuilder_core.storage.archive import read_archive

    return read_archive(MODEL_PATH, LetterToSound, kind=KIND, version=VERSION)
