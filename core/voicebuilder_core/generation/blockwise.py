"""Block-wise parameter generation (Nishizawa, Obara and Hattori 2019)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np

from voicebuilder_core.arrays import Array, Frames, Indices, Mask
from voicebuilder_core.errors import SettingsError
from voicebuilder_core.execution.jit import kernel
from voicebuilder_core.generation.banded import (
    factorise,
    precision_bands,
    right_hand_side,
    substitute,
)
from voicebuilder_core.generation.states import StateSequence, has_dynamics

Schedule = Literal["none", "simple", "scrambled"]
SCHEDULES: tuple[Schedule, ...] = get_args(Schedule)
MOST_FRAMES = 1024

_BANDWIDTH = 2
_FLOAT_BYTES = 4


@dataclass(frozen=True)
class Blocks:
    """Each block solves `length` + `discarded` frames (L + D) and keeps the first `length`."""

    length: int = 32
    discarded: int = 32
    schedule: Schedule = "scrambled"

    def __post_init__(self) -> None:
        if not (1 <= self.length <= MOST_FRAMES and 0 <= self.discarded <= MOST_FRAMES):
            raise SettingsError(
                f"Blocks of {self.length} frames with {self.discarded} discarded are out of range. "
                f"Use a length from 1 and a discarded count from 0, both up to {MOST_FRAMES}."
            )
        if self.schedule not in SCHEDULES:
            raise SettingsError(f'No schedule "{self.schedule}". Use {", ".join(SCHEDULES)}.')

    def shifting_order(self, dimensions: int) -> Indices:
        """The dimensions in the order in which their first blocks end (section 4).

        Scrambling reverses the bits of a countdown from the next power of two, and passes over
        the numbers that are no dimension.
        """
        if self.schedule != "scrambled":
            return np.arange(dimensions)[::-1]
        bits = max(1, (dimensions - 1).bit_length())
        order = (int(f"{n:0{bits}b}"[::-1], 2) for n in reversed(range(2**bits)))
        return np.array([dimension for dimension in order if dimension < dimensions])

    def first_lengths(self, dimensions: int) -> Indices:
        """Frames that each dimension's first block keeps. Shortening it shifts all the others."""
        lengths = np.full(dimensions, self.length)
        if self.schedule != "none":
            places = np.arange(1, dimensions + 1)
            lengths[self.shifting_order(dimensions)] = -(-places * self.length // dimensions)
        return lengths

    def starts(self, first_length: int, frames: int) -> Indices:
        """The first frame of each block of one dimension."""
        return np.concatenate([[0], np.arange(first_length, frames, self.length)])

    def load(self, dimensions: int, frames: int) -> Indices:
        """Values solved just before each frame goes out: the work that falls on that frame."""
        load = np.zeros(frames, dtype=np.int64)
        for first_length in self.first_lengths(dimensions):
            starts = self.starts(first_length, frames)
            stops = np.minimum(np.append(starts[1:], frames) + self.discarded, frames)
            load[starts] += stops - starts
        return load

    def working_bytes(self, dimensions: int) -> int:
        """Memory that the method needs in 32-bit floats, whatever the utterance's length.

        One system of three bands and a right-hand side, and each dimension's kept frames.
        """
        window = self.length + self.discarded + _BANDWIDTH
        bands = _BANDWIDTH + 1
        system = (bands + 1) * window
        kept = dimensions * (self.length + _BANDWIDTH)
        return _FLOAT_BYTES * (system + kept)


@kernel
def _solve_block(
    weighted_means: Array,
    precisions: Array,
    states: Indices,
    dynamic: Mask,
    track: Frames,
    start: int,
    stop: int,
) -> None:
    """Solve frames `start` to `stop` of one dimension, given those before (eq. 16 to 18)."""
    known = min(start, _BANDWIDTH)
    window = slice(start - known, stop)
    bands = precision_bands(precisions, states[window], dynamic[window])
    side = right_hand_side(weighted_means, states[window], dynamic[window])
    for row in range(known):
        for lag in range(known - row, _BANDWIDTH + 1):
            if row + lag < len(side):
                side[row + lag, 0] -= bands[row, lag, 0] * track[start - known + row, 0]
    factorise(bands[known:])
    substitute(bands[known:], side[known:])
    for t in range(start, stop):
        track[t, 0] = side[known + t - start, 0]


@kernel
def _advance(
    weighted_means: Array,
    precisions: Array,
    states: Indices,
    dynamic: Mask,
    tracks: Array,
    solved: Indices,
    first_lengths: Indices,
    length: int,
    discarded: int,
    until: int,
) -> None:
    for d in range(len(tracks)):
        while solved[d] < until:
            kept_until = solved[d] + (length if solved[d] else first_lengths[d])
            stop = min(kept_until + discarded, states.shape[1])
            _solve_block(
                weighted_means[d], precisions[d], states[d], dynamic[d], tracks[d], solved[d], stop
            )
            solved[d] = kept_until


def _by_dimension(values: Array) -> Array:
    """From (states, windows, dimensions) to (dimensions, states, windows, 1): a stream of each."""
    return np.ascontiguousarray(values.transpose(2, 0, 1))[..., None]


class BlockGenerator:
    """Generates one utterance, solving each block only when one of its frames is asked for.

    The dimensions of all `sequences` stand side by side, and share one schedule.
    """

    def __init__(self, sequences: Sequence[StateSequence], blocks: Blocks) -> None:
        if len({(len(sequence), len(sequence.means)) for sequence in sequences}) != 1:
            raise ValueError("the streams differ in their number of frames or of states")
        widths = [sequence.dimensions for sequence in sequences]
        precisions = np.concatenate([sequence.precisions for sequence in sequences], axis=2)
        means = np.concatenate([sequence.means for sequence in sequences], axis=2)
        self._blocks = blocks
        self._precisions = _by_dimension(precisions)
        self._weighted_means = _by_dimension(precisions * means)
        self._states = np.repeat([sequence.states for sequence in sequences], widths, axis=0)
        self._dynamic = np.repeat([has_dynamics(s.active) for s in sequences], widths, axis=0)
        self._tracks = np.empty((*self._states.shape, 1))
        self._solved = np.zeros(sum(widths), dtype=np.int64)
        self._first_lengths = blocks.first_lengths(sum(widths))

    def frames(self, start: int, stop: int) -> Frames:
        """Frames `start` up to `stop`, as (frames, dimensions)."""
        _advance(
            self._weighted_means,
            self._precisions,
            self._states,
            self._dynamic,
            self._tracks,
            self._solved,
            self._first_lengths,
            self._blocks.length,
            self._blocks.discarded,
            min(stop, self._states.shape[1]),
        )
        return self._tracks[:, start:stop, 0].T
