"""The ways to say a sentence: each word's pronunciations, with or without a pause after it."""

from dataclasses import dataclass

import numpy as np

from voicebuilder_core.arrays import Indices
from voicebuilder_core.hmm.lattice import START, Graph, Windows
from voicebuilder_core.hmm.utterances import STATES
from voicebuilder_core.text.phones import PAUSE, PhoneSet
from voicebuilder_core.text.sentence import Sentence

# Frames overlap and their scores are summed as if they did not, so a prior must be this strong
# to be felt at all.
_LOG_UNMARKED_PAUSE = -30.0
_LOG_OTHER_PRONUNCIATION = -10.0


@dataclass(frozen=True)
class WordGraph:
    """phones, slots, variants: one value for each phone of the graph, which has STATES states.

    Word w fills slot 2w + 1, and the even slots are the places for pauses.
    """

    graph: Graph
    phones: Indices
    slots: Indices
    variants: Indices

    @classmethod
    def of(cls, sentence: Sentence, phone_set: PhoneSet, *, plain: bool = False) -> "WordGraph":
        """A `plain` graph has first pronunciations only, and pauses only at punctuation."""
        nodes: list[tuple[int, int, int]] = []
        arcs: list[list[tuple[int, float]]] = []

        def add(phones: list[str], slot: int, variant: int, after: list[int], weight: float) -> int:
            entering = [(source, weight) for source in after]
            for phone in phones:
                nodes.append((phone_set.index(phone), slot, variant))
                for _ in range(STATES):
                    arcs.append(entering)
                    entering = [(len(arcs) - 1, 0.0)]
            return len(arcs) - 1

        ends = [START, add([PAUSE], 0, 0, [START], 0.0)]
        for number, word in enumerate(sentence.words):
            slot = 2 * number + 1
            ends = [
                add(
                    [phone for syllable in syllables for phone in syllable.phones],
                    slot,
                    variant,
                    ends,
                    _LOG_OTHER_PRONUNCIATION if variant else 0.0,
                )
                for variant, syllables in enumerate(word.pronunciations[: 1 if plain else None])
            ]
            marked = bool(word.punctuation) or number == len(sentence.words) - 1
            if marked or not plain:
                ends = [
                    *ends,
                    add([PAUSE], slot + 1, 0, ends, 0.0 if marked else _LOG_UNMARKED_PAUSE),
                ]
        arcs.append([(source, 0.0) for source in ends])
        sources, weights = zip(*(arc for entering in arcs for arc in entering), strict=True)
        graph = Graph(np.cumsum([0, *map(len, arcs)]), np.array(sources), np.array(weights))
        phones, slots, variants = np.array(nodes).T
        return cls(graph, phones, slots, variants)

    @property
    def models(self) -> Indices:
        """For each state, its row among the Gaussians of all phones' states."""
        return (STATES * self.phones[:, None] + np.arange(STATES)).ravel()

    def slot_frames(self, lengths: Indices) -> Indices:
        """From the frames in each state to the frames in each slot."""
        return np.bincount(self.slots, lengths.reshape(-1, STATES).sum(axis=1)).astype(np.int64)

    def windows(self, slot_frames: Indices, *, margin: int) -> Windows:
        """Lets each state range over its slot and `margin` frames to either side."""
        edges = np.concatenate([[0], np.cumsum(slot_frames)])
        slots = np.repeat(self.slots, STATES)
        return Windows.around(edges[slots], edges[slots + 1], margin=margin, frames=int(edges[-1]))

    def wide_windows(self, frames: int) -> Windows:
        """For when nothing is known: a wide band about an even pace."""
        phones = np.bincount(self.slots[self.variants == 0]) * (np.arange(self.slots[-1] + 1) % 2)
        edges = np.round(np.concatenate([[0], np.cumsum(phones)]) / phones.sum() * frames)
        return self.windows(np.diff(edges).astype(np.int64), margin=200 + frames // 8)
