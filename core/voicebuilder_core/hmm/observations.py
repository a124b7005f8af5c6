"""An utterance's frames as a model sees them: their scores, and the statistics they add."""

from dataclasses import dataclass

import numpy as np

from voicebuilder_core.acoustics.features import Features
from voicebuilder_core.arrays import Array, Frames, Indices, Mask, Vector
from voicebuilder_core.execution.jit import vector_kernel
from voicebuilder_core.generation.states import has_dynamics, with_dynamics
from voicebuilder_core.hmm.gaussians import COUNTS, FRAMES, VISITS, Gaussians, Layout, log_presence
from voicebuilder_core.hmm.lattice import Posterior, Windows

STREAMS = ("spectrum", "f0", "aperiodicity")

_NEGLIGIBLE_OCCUPANCY = 1e-4
_LEAST_DURATION_VARIANCE = 0.4  # frames²: durations are whole frames


def tracks(features: Features) -> dict[str, tuple[Frames, Mask]]:
    """Each stream's static values, and the frames in which it has any."""
    voiced = features.voiced
    return {
        "spectrum": (features.mel_cepstrum, np.ones(len(features), dtype=bool)),
        "f0": (features.log_f0[:, None], voiced),
        "aperiodicity": (features.aperiodicity_db, voiced),
    }


@dataclass(frozen=True)
class Observed:
    """values: (frames, windows, dimensions). present: (frames, windows), 1 or 0."""

    values: Array
    present: Array
    multi_space: bool = False

    @classmethod
    def of(cls, static: Frames, active: Mask, *, multi_space: bool = False) -> "Observed":
        dynamic = has_dynamics(active)
        present = np.stack([active, dynamic, dynamic], axis=1).astype(np.float32)
        return cls(with_dynamics(static.astype(np.float32, copy=False)), present, multi_space)

    @property
    def layout(self) -> Layout:
        return Layout(self.values.shape[1], self.values.shape[2], self.multi_space)

    def add_scores(self, scores: Vector, gaussians: Gaussians, windows: Windows) -> None:
        """Add to each cell the log probability of its frame. `gaussians` has a row per state."""
        if gaussians.means.shape != (len(windows.first), *self.values.shape[1:]):
            raise ValueError("the Gaussians do not match the states or the observations")
        constants = -0.5 * np.log(2 * np.pi * gaussians.variances).sum(axis=2, dtype=np.float64)
        absent = np.zeros(len(gaussians))
        if self.multi_space:
            present, absent = (x.astype(float) for x in log_presence(gaussians))
            constants[:, 0] += present - absent
        _add_scores(
            scores,
            np.ascontiguousarray(self.values.transpose(1, 2, 0)),
            np.ascontiguousarray(self.present.T),
            gaussians.means.astype(np.float32),
            (-0.5 / gaussians.variances).astype(np.float32),
            constants,
            absent,
            windows.first,
            windows.offsets,
        )

    def statistics(self, posterior: Posterior, windows: Windows) -> Array:
        """(states, layout.width)."""
        statistics = np.zeros((len(windows.first), self.layout.width))
        statistics[:, VISITS] = posterior.duration_moments[:, 0]
        _accumulate(
            statistics,
            self.values,
            self.present,
            posterior.occupancy,
            windows.first,
            windows.offsets,
        )
        return statistics


def observe(features: Features) -> dict[str, Observed]:
    return {
        name: Observed.of(static, active, multi_space=name == "f0")
        for name, (static, active) in tracks(features).items()
    }


def duration_layout(states: int) -> Layout:
    """A phone's state durations make one vector."""
    return Layout(1, states, least_variance=_LEAST_DURATION_VARIANCE)


def duration_statistics(posterior: Posterior, states: int) -> Array:
    """(phones, duration_layout(states).width)."""
    moments = posterior.duration_moments.reshape(-1, states, 3)
    visits = moments[:, :1, 0]
    return np.hstack([visits, visits, visits, moments[:, :, 1], moments[:, :, 2]])


@vector_kernel
def _add_scores(
    scores: Vector,
    values: Array,
    present: Array,
    means: Array,
    factors: Array,
    constants: Array,
    absent: Vector,
    first: Indices,
    offsets: Indices,
) -> None:
    """`values` and `present` have time as their last axis here, the one that vectorises."""
    for s in range(len(first)):
        own = scores[offsets[s] : offsets[s + 1]]
        own += absent[s]
        distance = np.empty(len(own), np.float32)
        for w in range(values.shape[0]):
            distance[:] = 0
            for d in range(values.shape[1]):
                track, mean, factor = values[w, d, first[s] :], means[s, w, d], factors[s, w, d]
                for i in range(len(own)):
                    distance[i] += factor * (track[i] - mean) * (track[i] - mean)
            counted = present[w, first[s] :]
            for i in range(len(own)):
                own[i] += counted[i] * (distance[i] + constants[s, w])


@vector_kernel
def _accumulate(
    statistics: Array,
    values: Array,
    present: Array,
    occupancy: Vector,
    first: Indices,
    offsets: Indices,
) -> None:
    _, windows, dimensions = values.shape
    for s in range(len(first)):
        for cell in range(offsets[s], offsets[s + 1]):
            if occupancy[cell] < _NEGLIGIBLE_OCCUPANCY:
                continue
            t = first[s] + cell - offsets[s]
            statistics[s, FRAMES] += occupancy[cell]
            for w in range(windows):
                weight = occupancy[cell] * present[t, w]
                statistics[s, COUNTS + w] += weight
                sums = statistics[s, COUNTS + windows + w * dimensions :]
                squares = sums[windows * dimensions :]
                for d in range(dimensions):
                    sums[d] += weight * values[t, w, d]
                    squares[d] += weight * values[t, w, d] * values[t, w, d]
