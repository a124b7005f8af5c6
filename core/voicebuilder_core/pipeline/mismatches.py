"""Finding the recordings that do not say what their text says.

An aligner forces any text onto any speech. Where the text is wrong, other phones explain the
frames much better than the aligned ones do: the "goodness of pronunciation" of speech tutors.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from voicebuilder_core.arrays import Indices, Vector
from voicebuilder_core.corpus.contents import Problem
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.hmm.outlines import STRIDE, StateSums, heard_states
from voicebuilder_core.hmm.utterances import STATES, Aligned
from voicebuilder_core.pipeline.alignment import Alignments
from voicebuilder_core.pipeline.analysis import Analysis
from voicebuilder_core.pipeline.stages import Result, Stages
from voicebuilder_core.project.cache import content_key
from voicebuilder_core.project.splits import Split
from voicebuilder_core.project.steps import MATCHING
from voicebuilder_core.text.contexts import column

# The following count strided frames.
_FEWEST_OF_A_STATE = 5
_CHANNEL_PRIOR = 100
_SHORT_CLIP_PRIOR = 30
_STRETCH = 80  # about three words
_QUIET_MISFIT = 2.0
_FEWEST_RECORDINGS = 8
# Limits for a whole recording and for its worst stretch, as multiples of the misfit of the
# corpus's lower quartile, which holds even if half of the texts are wrong.
_WHOLE_LIMIT, _STRETCH_LIMIT = 2.8, 6.0


@dataclass(frozen=True)
class Mismatches:
    """by_id: the frame of the recording at which it fits its text worst."""

    by_id: Mapping[str, int]


def without_mismatches(
    stages: Stages, phones: Result[Alignments], analysis: Analysis, split: Split
) -> tuple[Result[Alignments], list[Problem]]:
    """The alignments that later stages may learn from, and a problem for each of the others."""
    alignments = phones.value

    def work(task: Task) -> Mismatches:
        everyone = alignments.aligned(list(alignments.by_id), analysis)
        return find_mismatches(alignments.aligned(split.training, analysis), everyone, task=task)

    wrong = stages.run(MATCHING.name, phones.key, Mismatches, work).value.by_id
    if not wrong:
        return phones, []
    learned = sorted(set(wrong) - set(split.test))
    key = content_key(alignments.training_key, learned) if learned else alignments.training_key
    kept = {name: one for name, one in alignments.by_id.items() if name not in wrong}
    shift_seconds = analysis.frame_format.frame_shift_ms / 1000
    problems = [
        Problem(
            name,
            "error",
            f'The recording "{name}" does not match its text, least of all near '
            f"{frame * shift_seconds:.1f} s. Listen to it, and write down what is said.",
            "mismatch",
        )
        for name, frame in sorted(wrong.items())
    ]
    remaining = replace(alignments, by_id=kept, training_key=key)
    return Result(content_key(phones.key, sorted(wrong)), remaining), problems


def find_mismatches(
    training: Sequence[Aligned], everyone: Sequence[Aligned], *, task: Task = SILENT
) -> Mismatches:
    """Only `training`, which is part of `everyone`, sets the standard."""
    if len(training) < _FEWEST_RECORDINGS:
        return Mismatches({})
    phones = 1 + max(int(one.alignment.contexts[:, column("phone")].max()) for one in everyone)
    heard = StateSums(training, phones)
    learned = {one.alignment.id for one in training}
    totals = {}
    for number, one in enumerate(everyone):
        task.report(number / len(everyone))
        misfit, frames = _misfit(heard, one, learned=one.alignment.id in learned)
        if len(misfit):
            stretches = np.convolve(misfit, np.ones(_STRETCH) / _STRETCH)
            middle = np.clip(stretches.argmax() - _STRETCH // 2, 0, len(frames) - 1)
            worst = one.alignment.first_frame + int(frames[middle])
            totals[one.alignment.id] = (misfit.sum(), len(misfit), stretches.max(), worst)
    means = [total / count for name, (total, count, *_) in totals.items() if name in learned]
    usual = np.percentile(means, 25) if means else np.inf
    return Mismatches(
        {
            name: worst
            for name, (total, count, stretch, worst) in totals.items()
            if total - usual * count > (_WHOLE_LIMIT - 1) * usual * (count + _SHORT_CLIP_PRIOR)
            or stretch > _STRETCH_LIMIT * usual
        }
    )


def _misfit(heard: StateSums, one: Aligned, *, learned: bool) -> tuple[Vector, Indices]:
    """Log odds of the best phone against the aligned one, and the frames that they are for."""
    values, states = heard_states(one)
    counts, sums = heard.counts, heard.sums
    if learned:  # a recording is no evidence for itself
        own_counts, own_sums = heard.share_of(values, states)
        counts, sums = counts - own_counts, sums - own_sums
    means = sums / np.maximum(counts, 1)[:, None] @ heard.whitening
    known = counts >= _FEWEST_OF_A_STATE
    values, judged = values @ heard.whitening, known[states]
    speech = judged & (states >= STATES)
    # Another microphone or room shifts all frames alike, and is no mismatch.
    values -= (values - means[states])[speech].sum(axis=0) / (speech.sum() + _CHANNEL_PRIOR)
    scores = values @ means.T - np.where(known, 0.5 * (means**2).sum(axis=1), np.inf)
    frames = np.flatnonzero(judged)
    own = scores.reshape(len(values), -1, STATES)[frames, states[frames] // STATES].max(axis=1)
    misfit = scores.max(axis=1)[frames] - own
    # Silence in a pause would only dilute the measure, but speech in one counts.
    counted = speech[frames] | (misfit > _QUIET_MISFIT)
    return misfit[counted], STRIDE * frames[counted]
