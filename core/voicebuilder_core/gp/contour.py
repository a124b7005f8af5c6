"""A process's mean along an utterance, without jumps, computed as far as it is asked for.

Neighbouring phones mostly lie in different blocks, whose predictions disagree where they meet
(the flaw that the paper names in section 6). So each phone's block also predicts a little way
into its neighbours, and the predictions are cross-faded. The kernel itself steps a little at each
edge, where one unit leaves eq. 11's three and another enters. A short moving average removes that.
"""

from collections.abc import Callable

import numpy as np

from voicebuilder_core.arrays import Frames, Indices, Vector
from voicebuilder_core.gp.model import VOICING, Processes, frame_points
from voicebuilder_core.hmm.model import AcousticModel

# Frames to either side of a boundary over which one block hands over to the next.
OVERLAPS = {"f0": 8, "spectrum": 3, "aperiodicity": 3, VOICING: 2}
# Frames to either side that are averaged, under a Hann window.
SMOOTHING = {"f0": 5, "spectrum": 2, "aperiodicity": 2, VOICING: 2}


class Contours:
    """One utterance's predictions."""

    def __init__(
        self, processes: Processes, hmm: AcousticModel, contexts: Indices, state_durations: Indices
    ) -> None:
        self._processes, self._hmm, self._contexts = processes, hmm, contexts
        self._edges = np.concatenate([[0], np.cumsum(state_durations)])
        frames = np.arange(self._edges[-1])
        self._points = frame_points(
            processes.events, contexts, state_durations, frames, processes.frame_seconds
        )
        self._means: dict[str, _Fade] = {}

    def mean(self, name: str, span: slice) -> Frames:
        if name not in self._means:
            self._means[name] = self._fade(name, self._processes.predict)
        reach, count = SMOOTHING[name], span.stop - span.start
        around = np.clip(np.arange(span.start - reach, span.stop + reach), 0, self._edges[-1] - 1)
        frames = self._means[name].frames(0, around[-1] + 1)[around]
        window = np.hanning(2 * reach + 3)[1:-1] / (reach + 1)
        return np.sum([weight * frames[n : n + count] for n, weight in enumerate(window)], axis=0)

    def deviation(self, name: str) -> Frames | None:
        """The predictive standard deviation of every frame, if the process keeps its variances."""
        if self._processes.outputs[name].process.spread is None:
            return None
        return self._fade(name, self._processes.deviation).frames(0, self._edges[-1])

    def _fade(self, name: str, predict: Callable[[str, Frames, int], Frames]) -> "_Fade":
        blocks = self._processes.blocks(name, self._hmm, self._contexts).ravel()
        changes = np.flatnonzero(np.diff(blocks, prepend=-1))
        vectors = self._processes.embed(name, self._points, np.arange(len(self._points)))
        return _Fade(
            lambda run, frames: predict(name, vectors[frames], blocks[changes[run]]),
            self._edges[np.append(changes, len(blocks))],
            len(self._processes.outputs[name].centre),
            OVERLAPS[name],
        )


class _Fade:
    """Joins the predictions of runs of frames, each run being in one block."""

    def __init__(
        self, predict: Callable[[int, Indices], Frames], edges: Indices, width: int, overlap: int
    ) -> None:
        self._predict, self._edges, self._overlap = predict, edges, overlap
        self._sum, self._runs_done = np.zeros((edges[-1], width)), 0
        across = np.clip(np.arange(-overlap - 0.5, overlap + 1) / max(overlap, 0.5), -1, 1)
        self._ramp = 0.5 + 0.5 * np.sin(0.5 * np.pi * across)

    def frames(self, start: int, stop: int) -> Frames:
        edges, overlap = self._edges, self._overlap
        while self._runs_done < len(edges) - 1 and edges[self._runs_done] - overlap < stop:
            run = self._runs_done
            frames = np.arange(
                max(edges[run] - overlap, 0), min(edges[run + 1] + overlap, edges[-1])
            )
            weight = self._past(run, frames) - self._past(run + 1, frames)
            self._sum[frames[0] : frames[-1] + 1] += weight[:, None] * self._predict(run, frames)
            self._runs_done += 1
        return self._sum[start:stop]

    def _past(self, edge: int, frames: Indices) -> Vector:
        """Rises smoothly from 0 to 1 across an edge, so that all runs' weights add up to 1."""
        if edge in (0, len(self._edges) - 1):
            return np.full(len(frames), float(edge == 0))
        return self._ramp.take(frames - self._edges[edge] + self._overlap + 1, mode="clip")
