"""A process's mean along an utterance, without jumps, computed as far as it is asked for.

Neighbouring frames may lie in different blocks, whose predictions disagree where they meet (the
flaw that the paper names in section 6). The kernel itself steps a little at each unit's edge, where
one unit leaves eq. 11's three and another enters. A short moving average turns both into glides.
Cross-fading the blocks would not remove the second, and is less accurate: it makes each block
predict a part of the phone that it has no examples of.
"""

from dataclasses import dataclass

import numpy as np

from voicebuilder_core.arrays import Frames, Indices, Mask
from voicebuilder_core.generation.global_variance import GlobalVariance
from voicebuilder_core.hmm.acoustic_model import AcousticModel
from voicebuilder_core.methods.gp.processes import VOICING, Processes, frame_points, prior_means

# Frames to either side that are averaged, under a Hann window.
SMOOTHING = {"f0": 3, "spectrum": 1, "aperiodicity": 2, VOICING: 1}

_CHUNK = 128  # frames predicted at once. It is fixed, so that rounding is always the same


class Predictions:
    """Those of every process, for one utterance."""

    def __init__(
        self, processes: Processes, hmm: AcousticModel, contexts: Indices, state_durations: Indices
    ) -> None:
        self._processes, self._hmm, self._contexts = processes, hmm, contexts
        self._durations, self._frames = state_durations.ravel(), np.arange(state_durations.sum())
        self._points = frame_points(
            processes.events, contexts, state_durations, self._frames, processes.frame_seconds
        )
        self._priors = prior_means(hmm, contexts, state_durations) if processes.prior_weight else {}
        self._blocks: dict[str, Indices] = {}
        self._means: dict[str, Frames] = {}
        self._done: dict[str, int] = {}

    def mean(self, name: str, span: slice) -> Frames:
        reach, count = SMOOTHING[name], span.stop - span.start
        around = self._frames.take(np.arange(span.start - reach, span.stop + reach), mode="clip")
        frames = self._predicted(name, around[-1] + 1)[around]
        window = np.hanning(2 * reach + 3)[1:-1] / (reach + 1)
        own = np.sum([weight * frames[n : n + count] for n, weight in enumerate(window)], axis=0)
        if not self._priors:
            return own
        weight = self._processes.prior_weight
        return weight * self._priors[name][span] + (1 - weight if name == VOICING else 1) * own

    def voiced(self, span: slice) -> Mask:
        return self.mean(VOICING, span)[:, 0] > 0

    def deviation(self, name: str) -> Frames | None:
        """The predictive standard deviation of every frame, if the process keeps its variances."""
        if self._processes.outputs[name].process.spread is None:
            return None
        return self._processes.deviation(name, self._points, self._frames, self._blocks_of(name))

    def _blocks_of(self, name: str) -> Indices:
        if name not in self._blocks:
            by_state = self._processes.blocks(name, self._hmm, self._contexts)
            self._blocks[name] = np.repeat(by_state.ravel(), self._durations)
        return self._blocks[name]

    def _predicted(self, name: str, stop: int) -> Frames:
        """All frames, of which at least those up to `stop` are filled in."""
        if name not in self._means:
            width = len(self._processes.outputs[name].centre)
            self._means[name], self._done[name] = np.zeros((len(self._frames), width)), 0
        while self._done[name] < stop:
            rows = self._frames[self._done[name] :][:_CHUNK]
            blocks = self._blocks_of(name)[rows]
            self._means[name][rows] = self._processes.predict(name, self._points, rows, blocks)
            self._done[name] += _CHUNK
        return self._means[name]


@dataclass(frozen=True)
class ProcessContour:
    """One stream of `predictions`, as tracks read it."""

    predictions: Predictions
    stream: str
    gv: GlobalVariance | None

    def mean(self, span: slice) -> Frames:
        return self.predictions.mean(self.stream, span)

    def voiced(self, span: slice) -> Mask:
        return self.predictions.voiced(span)

    def deviation(self) -> Frames | None:
        return self.predictions.deviation(self.stream)
