"""The bases' part in alignment: the aligner's first models, and then the states in context."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from voicebuilder_core.acoustics.features import FrameFormat
from voicebuilder_core.adaptation.base import Base
from voicebuilder_core.arrays import Array, Indices
from voicebuilder_core.execution.parallel import ordered_map
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.hmm.acoustic_model import DURATION, MARGIN_FRAMES
from voicebuilder_core.hmm.aligner import Sketch
from voicebuilder_core.hmm.gaussians import Gaussians
from voicebuilder_core.hmm.lattice import Durations, Graph, Lattice
from voicebuilder_core.hmm.observations import Observed
from voicebuilder_core.hmm.utterances import STATES, Aligned, is_speech, whole_frames
from voicebuilder_core.text.contexts import column

_COEFFICIENTS = 20
_PASSES = 3
_SCORE_SCALE = 0.5  # three windows count each frame more than once, which would drown durations
_MEAN_PRIOR_FRAMES, _VARIANCE_PRIOR_FRAMES = 50, 100
_LEAST_PAUSE_VARIANCE = 100.0  # frames²: the bases say nothing of how long this speaker pauses
_RIDGE = 1e-3
_MOST_FRAMES = 60_000  # to fit the transform to
_PHONE = column("phone")


def sketch(
    bases: Sequence[Base], sentences: Sequence[Indices], frame_format: FrameFormat
) -> Sketch:
    """Each state of each of the speaker's phones, as the bases say it in `sentences`."""
    states = STATES * len(bases[0].speaker_phones.names)
    sums, frames, visits = np.zeros((states, frame_format.order + 1)), *np.zeros((2, states))
    for base in bases:
        mapping = base.mapping_to(frame_format)
        for contexts in sentences:
            durations, rows = whole_frames(base.durations(contexts)), _state_rows(contexts)
            said = base.say(contexts, durations).mel_cepstrum @ mapping
            np.add.at(sums, np.repeat(rows, durations.ravel()), said)
            np.add.at(frames, rows, durations.ravel())
            np.add.at(visits, rows, 1)
    return Sketch(sums / np.maximum(frames, 1)[:, None], frames, visits)


def _state_rows(contexts: Indices) -> Indices:
    return (STATES * contexts[:, _PHONE, None] + np.arange(STATES)).ravel()


def realigned(
    bases: Sequence[Base],
    training: Sequence[Aligned],
    others: Sequence[Aligned] = (),
    *,
    jobs: int | None = None,
    task: Task = SILENT,
) -> list[Aligned]:
    """All of them, with each state where the bases' same state fits best.

    The bases' means pass through one affine transform, which `training` alone fits.
    """
    utterances = [*training, *others]
    for part in task.parts(_PASSES):
        aligner = _fit(bases, utterances[: len(training)])
        utterances = list(ordered_map(aligner.align, utterances, jobs=jobs, task=part))
    return utterances


@dataclass(frozen=True)
class _Aligner:
    """transform: (windows, inputs, coefficients). shifts, variances: for each phone."""

    bases: Sequence[Base]
    transform: Array
    shifts: Array
    variances: Array
    pace: float

    def align(self, utterance: Aligned) -> Aligned:
        alignment = utterance.alignment
        contexts, windows = alignment.contexts, alignment.windows(MARGIN_FRAMES)
        phones = np.repeat(contexts[:, _PHONE], STATES)
        means = _transformed(_inputs(self.bases, contexts), self.transform) + self.shifts[phones]
        scores = np.zeros(windows.offsets[-1])
        gaussians = Gaussians(means, self.variances[phones], np.ones(len(phones)))
        _observed(utterance).add_scores(scores, gaussians, windows)
        lattice = Lattice(
            Graph.chain(len(phones)), windows, self._durations(contexts), _SCORE_SCALE * scores
        )
        best = lattice.viterbi()
        return utterance if best is None else replace(utterance, alignment=alignment.moved_to(best))

    def _durations(self, contexts: Indices) -> Durations:
        own = [base.model.gaussians(DURATION, base.translated(contexts)) for base in self.bases]
        means = self.pace * np.mean([one.means[:, 0] for one in own], axis=0, dtype=float)
        variances = np.mean([one.variances[:, 0] for one in own], axis=0, dtype=float)
        least = _LEAST_PAUSE_VARIANCE * ~is_speech(contexts)[:, None]
        return Durations.gaussian(
            means.ravel(), np.maximum(self.pace**2 * variances, least).ravel()
        )


def _fit(bases: Sequence[Base], training: Sequence[Aligned]) -> _Aligner:
    stride = 1 + sum(len(one.features) for one in training) // _MOST_FRAMES

    def frames_of(one: Aligned) -> tuple[Array, Array, Indices]:
        contexts, lengths = one.alignment.contexts, one.alignment.state_durations.ravel()
        states = np.repeat(np.arange(len(lengths)), lengths)[::stride]
        heard = _observed(one).values[::stride].astype(float)
        return _inputs(bases, contexts)[states], heard, contexts[states // STATES, _PHONE]

    inputs, heard, phones = map(np.concatenate, zip(*map(frames_of, training), strict=True))
    by_window = inputs.transpose(1, 2, 0)
    gram = by_window @ by_window.transpose(0, 2, 1) + _RIDGE * np.eye(inputs.shape[2])
    transform = np.linalg.solve(gram, by_window @ heard.transpose(1, 0, 2))

    members = (np.arange(len(bases[0].speaker_phones.names))[:, None] == phones).astype(float)
    counts = members.sum(axis=1)[:, None, None]
    misfit = heard - _transformed(inputs, transform)
    shifts = np.tensordot(members, misfit, 1) / (counts + _MEAN_PRIOR_FRAMES)
    shifts[:, 1:] = 0  # a phone's place may differ from the bases', but not its slope
    squares = np.square(misfit - shifts[phones])
    pooled = _VARIANCE_PRIOR_FRAMES * (squares.mean(axis=0) + _RIDGE**2)
    variances = (np.tensordot(members, squares, 1) + pooled) / (counts + _VARIANCE_PRIOR_FRAMES)
    return _Aligner(bases, transform, shifts, variances, pace(bases, training))


def pace(bases: Sequence[Base], training: Sequence[Aligned]) -> float:
    """The speaker's durations over the bases', without pauses."""
    contexts = np.concatenate([one.alignment.contexts for one in training])
    own = np.concatenate([one.alignment.state_durations for one in training])
    speech = is_speech(contexts)
    usual = np.mean([base.durations(contexts[speech]).sum() for base in bases])
    return float(own[speech].sum() / usual)


def _inputs(bases: Sequence[Base], contexts: Indices) -> Array:
    """(states, windows, inputs): the means of all bases side by side, and a 1."""
    means = [
        base.model.gaussians("spectrum", base.translated(contexts)).means[:, :, :_COEFFICIENTS]
        for base in bases
    ]
    return np.concatenate([*means, np.ones((*means[0].shape[:2], 1))], axis=2)


def _transformed(inputs: Array, transform: Array) -> Array:
    return (inputs.transpose(1, 0, 2) @ transform).transpose(1, 0, 2)


def _observed(utterance: Aligned) -> Observed:
    static = utterance.features.mel_cepstrum[:, :_COEFFICIENTS]
    return Observed.of(static, np.ones(len(static), bool))
