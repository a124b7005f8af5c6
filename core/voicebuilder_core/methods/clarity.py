"""Clarity: how many of a voice's phones a listener who knows the speaker hears rightly.

It needs no download and knows no language. See docs/measures.md.
"""

from dataclasses import dataclass

import numpy as np

from voicebuilder_core.arrays import Indices
from voicebuilder_core.execution.parallel import ordered_map
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.hmm.listener import Listener
from voicebuilder_core.hmm.utterances import whole_frames
from voicebuilder_core.methods.interface import Method
from voicebuilder_core.methods.plan import SentencePlan
from voicebuilder_core.methods.synthesis import Synthesis
from voicebuilder_core.text.contexts import column

_NAMED_PHONES = 8
_FEWEST_MISSES = 2


@dataclass(frozen=True)
class Clarity:
    """percent: of the phones said, those heard as themselves.

    misheard: the phones that were mostly heard as others, the most often misheard first.
    """

    percent: float
    misheard: tuple[int, ...]


def measure_clarity(
    model: Method, listener: Listener, *, jobs: int | None = None, task: Task = SILENT
) -> Clarity:
    """The model says the listener's sentences."""

    def hear(contexts: Indices) -> tuple[Indices, Indices]:
        draft = SentencePlan(contexts, whole_frames(model.durations(contexts)), timed_by=model.name)
        plan = model.plan(draft)
        frames = model.tracks(plan, Synthesis(blocks=None)).frames(gv_strength=0)
        heard = listener.scores(frames.mel_cepstrum, plan.state_durations).argmax(axis=1)
        return contexts[:, column("phone")], heard

    results = ordered_map(hear, listener.sentences, jobs=jobs, task=task)
    said, heard = map(np.concatenate, zip(*results, strict=True))
    judged = listener.known[said]
    times = np.bincount(said[judged], minlength=len(listener.known))
    misses = np.bincount(said[judged & (said != heard)], minlength=len(times))
    worst = [n for n in np.argsort(-misses, kind="stable").tolist() if 2 * misses[n] > times[n]]
    return Clarity(
        100 * float(times.sum() - misses.sum()) / max(int(times.sum()), 1),
        tuple(n for n in worst if misses[n] >= _FEWEST_MISSES)[:_NAMED_PHONES],
    )
