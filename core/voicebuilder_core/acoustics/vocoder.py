"""Frames to samples, as a stream whose output does not depend on how it is cut into blocks."""

import math
from collections.abc import Callable
from typing import Protocol

import numpy as np

from voicebuilder_core.acoustics.features import UNVOICED, Features, FrameFormat
from voicebuilder_core.acoustics.minimum_phase_vocoder import MinimumPhaseSynthesiser
from voicebuilder_core.acoustics.mlsa_vocoder import MlsaSynthesiser
from voicebuilder_core.arrays import Frames, Samples, Vector
from voicebuilder_core.errors import SettingsError
from voicebuilder_core.execution.jit import kernel

LOWEST_F0_HZ, HIGHEST_F0_HZ = 20.0, 2000.0
_LOWEST_APERIODICITY_DB = -100.0
_LARGEST_COEFFICIENT = 30.0
_LARGEST_LOG_GAIN = 5.0


class Synthesiser(Protocol):
    """What differs between vocoders.

    A frame is one float32 row: mel-cepstrum, aperiodicities, and F0 in cycles per sample or 0.
    """

    delay: int  # samples by which the output lags

    def start(self, frame: Vector) -> None:
        """Take the first frame."""

    def advance(self, frames: Frames, samples: Frames) -> None:
        """Run on to the centre of each frame, writing a row of `hop` samples for it."""


_SYNTHESISERS: dict[str, Callable[[FrameFormat], Synthesiser]] = {
    "world": MinimumPhaseSynthesiser,
    "mlsa": MlsaSynthesiser,
}
VOCODERS = tuple(_SYNTHESISERS)


class VocoderStream:
    """Gives `hop` samples for each frame in all, with frame t centred on sample `t * hop`."""

    def __init__(self, synthesiser: Synthesiser, frame_format: FrameFormat) -> None:
        self._synthesiser = synthesiser
        self._format = frame_format
        self._last_frame: Frames | None = None
        self._to_skip = synthesiser.delay
        self._owed = 0
        self._finished = False

    def push(self, features: Features) -> Samples:
        """The float32 samples that these frames make final."""
        if self._finished:
            raise ValueError("the stream is finished")
        if len(features) == 0:
            return np.zeros(0, np.float32)
        frames = _frame_rows(features, self._format)
        self._owed += len(frames) * self._format.hop
        is_first, self._last_frame = self._last_frame is None, frames[-1:].copy()
        if is_first:
            self._synthesiser.start(frames[0])
            frames = frames[1:]
        return self._advance(frames)

    def finish(self) -> Samples:
        """The remaining samples, made by holding the last frame. Nothing can be pushed after."""
        self._finished = True
        if self._last_frame is None:
            return np.zeros(0, np.float32)
        count = math.ceil((self._owed + self._to_skip) / self._format.hop)
        return self._advance(np.repeat(self._last_frame, count, axis=0))

    def _advance(self, frames: Frames) -> Samples:
        rows = np.empty((len(frames), self._format.hop), np.float32)
        self._synthesiser.advance(frames, rows)
        samples = rows.reshape(-1)[self._to_skip : self._to_skip + self._owed]
        self._to_skip = max(0, self._to_skip - rows.size)
        self._owed -= len(samples)
        return samples


def open_vocoder(name: str, frame_format: FrameFormat) -> VocoderStream:
    """A new stream through one of VOCODERS."""
    if name not in _SYNTHESISERS:
        raise SettingsError(f'There is no vocoder "{name}". Choose {" or ".join(VOCODERS)}.')
    return VocoderStream(_SYNTHESISERS[name](frame_format), frame_format)


def vocode(features: Features, frame_format: FrameFormat, *, name: str = "world") -> Samples:
    """The whole of `features` as float32 samples."""
    stream = open_vocoder(name, frame_format)
    return np.concatenate([stream.push(features), stream.finish()])


def _frame_rows(features: Features, frame_format: FrameFormat) -> Frames:
    count, width, bands = len(features), frame_format.order + 1, frame_format.bands
    shapes = features.mel_cepstrum.shape, features.aperiodicity_db.shape
    if shapes != ((count, width), (count, bands)):
        raise ValueError(f"features of shapes {shapes} do not fit {frame_format}")
    rows = np.empty((count, width + bands + 1), np.float32)
    rows[:, :width] = features.mel_cepstrum
    rows[:, width:-1] = features.aperiodicity_db
    rows[:, -1] = features.log_f0
    _bring_into_range(rows, width, frame_format.rate)
    return rows


@kernel
def _bring_into_range(rows: Frames, width: int, rate: int) -> None:
    """Clamp every parameter and convert log F0. A frame that is not finite becomes silence."""
    for row in rows:
        if not np.isfinite(row.sum()):
            row[:] = 0
            row[0] = -_LARGEST_COEFFICIENT
        row[0] = min(row[0], _LARGEST_LOG_GAIN)
        for m in range(width):
            row[m] = min(max(row[m], -_LARGEST_COEFFICIENT), _LARGEST_COEFFICIENT)
        for band in range(width, len(row) - 1):
            row[band] = min(max(row[band], _LOWEST_APERIODICITY_DB), 0.0)
        if row[-1] != UNVOICED:
            row[-1] = min(max(math.exp(row[-1]), LOWEST_F0_HZ), HIGHEST_F0_HZ) / rate
