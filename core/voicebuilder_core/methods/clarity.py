"""Clarity: how many of a voice's phones a listener who knows the speaker would hear rightly.

It needs no download and knows no language. See docs/measures.md.
"""

from dataclasses import dataclass

import numpy as np

from voicebuilder_core.arrays import Indices, Vector
from voicebuilder_core.execution.parallel import ordered_map
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.hmm.listener import Listener
from voicebuilder_core.hmm.utterances import is_speech, whole_frames
from voicebuilder_core.methods.interface import Method
from voicebuilder_core.methods.plan import SentencePlan
from voicebuilder_core.methods.synthesis import Synthesis
from voicebuilder_core.text.contexts import column

LEAST_CLEAR_PERCENT = 75.0

_NAMED_PHONES = 6


@dataclass(frozen=True)
class Clarity:
    """percent: of the phones said, those heard as themselves.

    weakest: the phones that are unclear by themselves, those that cost the most first.
    """

    percent: float
    weakest: tuple[int, ...]

    @property
    def is_clear(self) -> bool:
        return self.percent >= LEAST_CLEAR_PERCENT


def measure_clarity(
    model: Method, listener: Listener, *, jobs: int | None = None, task: Task = SILENT
) -> Clarity:
    """The model says the listener's sentences, with its own timing and without GV."""

    def hear(contexts: Indices) -> Vector:
        draft = SentencePlan(contexts, whole_frames(model.durations(contexts)), timed_by=model.name)
        plan = model.plan(draft)
        spectrum = model.tracks(plan, Synthesis(blocks=None)).plain_spectrum()
        return listener.chances(contexts, plan.edges, spectrum)

    chances = np.concatenate(list(ordered_map(hear, listener.sentences, jobs=jobs, task=task)))
    said = np.concatenate(listener.sentences)
    # The model learned from the same speech as the listener, so where that is lost it only guesses.
    chances *= listener.knows(said, only_recorded=model.capabilities.plays_recordings)
    phones = said[is_speech(said), column("phone")]
    times, misses = np.bincount(phones), np.bincount(phones, 1 - chances)
    unclear = 100 * misses > (100 - LEAST_CLEAR_PERCENT) * times
    weakest = [phone for phone in np.argsort(-misses, kind="stable").tolist() if unclear[phone]]
    return Clarity(100 * float(chances.mean()), tuple(weakest[:_NAMED_PHONES]))
