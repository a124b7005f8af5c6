"""Samples from a run of inventory frames, by pitch-synchronous overlap-add, as a stream.

A grain is the two periods around a pitch mark. Grains are spaced for the F0 that is asked for, and
filtered by the difference between the spectrum that is asked for and their own. Where nothing
differs they add up to the recording.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.fft import irfft, next_fast_len, rfft

from voicebuilder_core.acoustics.features import Features, warped_frequencies
from voicebuilder_core.arrays import Frames, Indices, Samples
from voicebuilder_core.methods.units.audio import AudioReader
from voicebuilder_core.methods.units.inventory import Inventory

_SLACK = 0.8  # periods by which the marks may drift before one is skipped or repeated
_FILTER_SECONDS = 0.004  # room for a filter's response on either side of a grain
_RATIO_RANGE = (0.25, 4.0)  # of the F0 asked for to the recording's
_LOWERED_RATIO = 0.9  # below it, a window as wide as the new period would take in a second pulse
_LARGEST_LOG_GAIN = 4.0
_LONGEST_SKIP = 3  # marks; a longer jump is a join, where the phases must be matched
_LAG_DIVISOR = 3  # matching moves a grain by up to a third of its period
_SCATTER = 7919  # a prime, whose multiples stand in for random numbers


@dataclass(frozen=True)
class _Grain:
    """centre, source: its sample and frame in the inventory. time, frame: those in the output.

    left, right: the samples that its window reaches to either side.
    """

    centre: int
    source: int
    time: float
    frame: int
    left: float
    right: float
    gain: float


class OverlapAdder:
    """Gives `hop` samples for each frame in all. The blocks that it is given do not matter."""

    def __init__(self, inventory: Inventory) -> None:
        self._inventory = inventory
        self._audio = AudioReader(inventory.audio)
        frame_format = inventory.frame_format
        self._hop = frame_format.hop
        self._reach = int(inventory.gaps.max())  # of the widest window, to either side
        filter_samples = round(_FILTER_SECONDS * frame_format.rate)
        self._size = 2 * next_fast_len(self._reach + filter_samples, real=True)
        warped = warped_frequencies(frame_format.alpha, self._size // 2 + 1)
        self._cosines = np.cos(
            np.outer(np.arange(frame_format.order + 1), warped), dtype=np.float32
        )
        self._frames = 0  # taken in so far
        self._given = 0  # samples given out so far
        self._sum = np.zeros(0, np.float32)
        self._origin = -self._size - self._reach  # the output sample that `_sum` starts with
        self._time = 0.0  # of the next grain, in output samples
        self._step = 0.0  # from the last grain to the next
        self._mark = -1  # the last grain's pitch mark
        self._lag = 0  # from a mark to its grain's centre, as matched at the last join
        self._repeats = 0  # unvoiced grains taken out of turn
        self._last: tuple[Indices, Features] | None = None

    def push(self, source: Indices, features: Features) -> Samples:
        """source: each frame's number in the inventory. Gives the samples that are now final."""
        if len(source):
            self._last = source[-1:], features[-1:]
            self._add(self._grains(source, features), features.mel_cepstrum)
            self._frames += len(source)
        return self._take(math.floor(self._time) - self._size // 2)

    def finish(self) -> Samples:
        if self._last is None:
            return np.zeros(0, np.float32)
        source, features = self._last
        end = self._frames * self._hop
        pieces = []
        while self._given < end:
            source = np.minimum(source + 1, len(self._inventory.log_f0) - 1)
            self._add(self._grains(source, features), features.mel_cepstrum)
            self._frames += 1
            pieces.append(self._take(min(math.floor(self._time) - self._size // 2, end)))
        return np.concatenate([np.zeros(0, np.float32), *pieces])

    def _grains(self, source: Indices, features: Features) -> list[_Grain]:
        """Those whose times fall within the new frames."""
        inventory = self._inventory
        marks = inventory.marks
        hop = self._hop
        own_f0 = inventory.log_f0[source]
        voiced = (own_f0 != 0) & features.voiced
        ratios = np.clip(np.exp(np.where(voiced, features.log_f0 - own_f0, 0)), *_RATIO_RANGE)
        if self._mark < 0:
            self._mark = int(marks.searchsorted(source[0] * hop, "right")) - 1
            self._time = float(marks[self._mark] - source[0] * hop)
            self._step = float(hop)
            self._mark -= 1
        grains = []
        while (frame := max(math.floor(self._time / hop + 0.5) - self._frames, 0)) < len(source):
            own = int(source[frame])
            wanted = (own - self._frames - frame) * hop + self._time
            jitter = self._advance(wanted, bool(voiced[frame]))
            mark = self._mark
            ratio = float(ratios[frame])
            gap_before, gap_after = int(inventory.gaps[max(mark - 1, 0)]), int(inventory.gaps[mark])
            lowered = ratio < _LOWERED_RATIO
            left = min(self._step, gap_before if lowered else self._reach)
            self._step = gap_after / ratio
            right = min(self._step, gap_after if lowered else self._reach)
            gain = min(ratio, 1.0) ** -0.5  # fewer pulses must carry the same power
            centre = int(marks[mark]) + self._lag + jitter
            grains.append(_Grain(centre, own, self._time, frame, left, right, gain))
            self._time += self._step
        return grains

    def _advance(self, wanted: float, voiced: bool) -> int:
        """Move to the mark for the inventory's sample `wanted`. Gives a shift for this grain."""
        marks, gaps = self._inventory.marks, self._inventory.gaps
        following = min(self._mark + 1, len(gaps) - 1)
        slack = _SLACK * max(int(gaps[following]), self._hop)
        if abs(int(marks[following]) - wanted) <= slack:
            self._mark = following
            return 0
        after = min(max(int(marks.searchsorted(round(wanted))), 1), len(gaps) - 1)
        nearest = after - int(wanted - marks[after - 1] < marks[after] - wanted)
        if abs(nearest - following) > _LONGEST_SKIP:
            self._lag = self._best_lag(int(marks[following]) + self._lag, nearest) if voiced else 0
        self._mark = nearest
        if voiced:
            return 0
        # Noise that is repeated at even steps would buzz.
        self._repeats += 1
        return self._repeats * _SCATTER % (2 * self._hop) - self._hop

    def _best_lag(self, continuation: int, mark: int) -> int:
        """How far from `mark` the new recording is most like what the old one would have been."""
        centre, period = int(self._inventory.marks[mark]), int(self._inventory.gaps[mark])
        most = period // _LAG_DIVISOR
        window = np.hanning(2 * period)
        old = self._audio.read(continuation - period, continuation + period) * window
        new = self._audio.read(centre - period - most, centre + period + most)
        return int(np.correlate(new, old).argmax()) - most

    def _add(self, grains: list[_Grain], cepstrum: Frames) -> None:
        """Window the grains, filter each to its frame of `cepstrum`, and add them to the sum."""
        if not grains:
            return
        size, half = self._size, self._size // 2
        reach = self._reach
        time, left, right, gain = np.array([(g.time, g.left, g.right, g.gain) for g in grains]).T
        offsets = np.arange(-reach, reach + 1, dtype=np.float32)
        widths = np.where(offsets < 0, left[:, None], right[:, None]).astype(np.float32)
        windows = 0.5 + 0.5 * np.cos(np.pi * np.clip(offsets / widths, -1, 1))
        rows = np.zeros((len(grains), size), np.float32)
        rows[:, half - reach : half + reach + 1] = windows * [
            self._audio.read(g.centre - reach, g.centre + reach + 1) for g in grains
        ]
        own = self._inventory.mel_cepstrum(np.array([g.source for g in grains]))
        change = (cepstrum[[g.frame for g in grains]] - own).astype(np.float32) @ self._cosines
        # A grain starts at a whole sample, and the filter delays it by the fraction left over.
        starts = np.floor(time)
        delay = np.outer(time - starts, np.linspace(0, -np.pi, half + 1)).astype(np.float32)
        response = gain[:, None].astype(np.float32) * np.exp(np.minimum(change, _LARGEST_LOG_GAIN))
        rows = irfft(rfft(rows) * response * (np.cos(delay) + 1j * np.sin(delay)))
        places = (starts.astype(int) - half - self._origin).tolist()
        self._sum = np.pad(self._sum, (0, max(0, places[-1] + size - len(self._sum))))
        for place, row in zip(places, rows, strict=True):
            self._sum[place : place + size] += row

    def _take(self, stop: int) -> Samples:
        if stop <= self._given:
            return np.zeros(0, np.float32)
        self._sum = np.pad(self._sum, (0, max(0, stop - self._origin - len(self._sum))))
        samples = self._sum[self._given - self._origin : stop - self._origin]
        self._sum = self._sum[stop - self._origin :]
        self._origin = self._given = stop
        return samples
