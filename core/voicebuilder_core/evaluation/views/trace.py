"""What the plots show of a stretch of speech."""

from bisect import bisect_left, bisect_right
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from voicebuilder_core.acoustics.features import FrameFormat
from voicebuilder_core.arrays import Frames, Samples, Vector
from voicebuilder_core.methods.plan import PlannedWord

HISTORY_SECONDS = 60.0


@dataclass(frozen=True)
class Phone:
    """It lasts until the next one starts. A pause has no word."""

    seconds: float
    name: str
    word: PlannedWord | None
    starts_word: bool


@dataclass(frozen=True)
class Trace:
    """A run of frames, from `first_frame` of the stream on.

    The samples and the spectrogram's columns, one for each frame, lag a little: they have their own
    first numbers. `means` and `deviations` are those of each frame's state; a recording has none.

    Generated frames are counted through all sentences, and differ from those heard by the rate.
    sources: the generated frame that each frame was read at.
    sentences: the first generated frame of each, and its length.
    load: values solved for each frame. distortion_db: MCD from whole-sentence generation.
    """

    frame_format: FrameFormat
    first_frame: int
    first_sample: int
    first_column: int
    samples: Samples
    spectrogram: Frames
    cepstrum: Frames
    f0_hz: Vector
    means: Frames | None
    deviations: Frames | None
    phones: tuple[Phone, ...]
    sources: Vector
    sentences: tuple[tuple[int, int], ...]
    load: Vector
    distortion_db: Vector

    @property
    def frame_seconds(self) -> float:
        return self.frame_format.frame_shift_ms / 1000

    @property
    def start_seconds(self) -> float:
        return self.first_frame * self.frame_seconds

    @property
    def end_seconds(self) -> float:
        return (self.first_frame + len(self.f0_hz)) * self.frame_seconds

    @property
    def times(self) -> Vector:
        return (self.first_frame + np.arange(len(self.f0_hz))) * self.frame_seconds


def joined(traces: Sequence[Trace]) -> Trace:
    """One trace of several that follow each other."""
    names = ["samples", "spectrogram", "cepstrum", "f0_hz", "sources", "load", "distortion_db"]
    if traces[0].means is not None:
        names += ["means", "deviations"]
    arrays: dict[str, Any] = {
        name: np.concatenate([getattr(trace, name) for trace in traces]) for name in names
    }
    return replace(
        traces[0],
        phones=tuple(phone for trace in traces for phone in trace.phones),
        sentences=tuple(dict.fromkeys(each for trace in traces for each in trace.sentences)),
        **arrays,
    )


class History:
    """The last `seconds` of a stream's traces."""

    def __init__(self, seconds: float = HISTORY_SECONDS) -> None:
        self._seconds = seconds
        self._traces: deque[Trace] = deque()
        self._phones: deque[Phone] = deque()

    @property
    def start_seconds(self) -> float:
        return self._traces[0].start_seconds if self._traces else 0.0

    @property
    def end_seconds(self) -> float:
        return self._traces[-1].end_seconds if self._traces else 0.0

    def add(self, trace: Trace) -> None:
        self._traces.append(trace)
        self._phones.extend(trace.phones)
        while trace.end_seconds - self._traces[0].end_seconds > self._seconds:
            self._traces.popleft()
        while len(self._phones) > 1 and self._phones[1].seconds <= self.start_seconds:
            self._phones.popleft()

    def between(self, start_seconds: float, end_seconds: float) -> Trace | None:
        """At least this stretch, as far as it is known."""
        first = bisect_left(self._traces, start_seconds, key=lambda trace: trace.end_seconds)
        last = bisect_right(self._traces, end_seconds, key=lambda trace: trace.start_seconds)
        traces = [self._traces[number] for number in range(first, last)]
        return joined(traces) if traces else None

    def word_at(self, seconds: float) -> PlannedWord | None:
        after = bisect_right(self._phones, seconds, key=lambda phone: phone.seconds)
        return self._phones[after - 1].word if after else None
