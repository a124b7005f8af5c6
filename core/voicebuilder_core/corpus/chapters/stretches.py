"""A long recording as the stretches of sound between its pauses."""

from dataclasses import dataclass

import numpy as np
from scipy import fft

from voicebuilder_core.arrays import Frames, Vector
from voicebuilder_core.corpus.audio import LongAudio, to_mono
from voicebuilder_core.execution.progress import Task

_FRAME_SECONDS = 0.02
_BANDS, _COEFFICIENTS = 24, 13
_LOWEST_HZ, _HIGHEST_HZ = 100, 7600
_DEEPEST_PAUSE_DB = 32.0  # under loud speech: anything fainter is a pause
_PAUSE_DEPTH = 0.65  # of the way from loud speech down to the background
_RANGE_DB = 50.0
# The following count frames.
_BLOCK = 1000
_SHORTEST_PAUSE = 8  # longer than the closure of a stop
_SHORTEST_SOUND = 4  # longer than a click
_LONGEST_STRETCH = 1000


@dataclass(frozen=True)
class SoundStretch:
    """start, end: in seconds. frames: cepstra and their slopes."""

    start: float
    end: float
    frames: Frames


def find_stretches(audio: LongAudio, task: Task) -> list[SoundStretch]:
    hop = round(_FRAME_SECONDS * audio.rate)
    bands = _band_powers(audio, hop, task)
    if len(bands) < _SHORTEST_PAUSE:
        return []
    level_db = 10 * np.log10(bands.sum(axis=1) + 1e-12)
    loud_db = np.percentile(level_db[level_db >= np.percentile(level_db, 99) - _RANGE_DB], 90)
    depth_db = min(_DEEPEST_PAUSE_DB, _PAUSE_DEPTH * (loud_db - np.percentile(level_db, 3)))
    floor = 10 ** ((loud_db - _RANGE_DB) / 10) / _BANDS
    cepstra = fft.dct(np.log(bands + np.float32(floor)), norm="ortho")[:, :_COEFFICIENTS]
    frames = np.hstack([cepstra, np.gradient(cepstra, axis=0)])
    return [
        SoundStretch(first * hop / audio.rate, stop * hop / audio.rate, frames[first:stop])
        for first, stop in _sounds(level_db, loud_db - depth_db)
    ]


def _band_powers(audio: LongAudio, hop: int, task: Task) -> Frames:
    """(frames, mel bands), read a block at a time."""
    size = hop + hop // 2
    length = fft.next_fast_len(size, real=True)
    mels = np.log1p(fft.rfftfreq(length, 1 / audio.rate) / 700)
    limits = np.log1p(np.array([_LOWEST_HZ, min(_HIGHEST_HZ, audio.rate / 2)]) / 700)
    centres, width = np.linspace(limits[0], limits[1], _BANDS + 2, retstep=True)
    filters = np.maximum(0, 1 - np.abs(mels[:, None] - centres[1:-1]) / width).astype(np.float32)
    window, blocks = np.hanning(size).astype(np.float32), [np.zeros((0, _BANDS), np.float32)]
    for start in range(0, audio.length - size + 1, _BLOCK * hop):
        task.check()
        samples = to_mono(audio.read(start, min(start + (_BLOCK - 1) * hop + size, audio.length)))
        windows = np.lib.stride_tricks.sliding_window_view(samples, size)[::hop]
        blocks.append(np.abs(fft.rfft(windows * window, length)) ** 2 @ filters)
    return np.concatenate(blocks)


def _sounds(level_db: Vector, threshold_db: float) -> list[tuple[int, int]]:
    edges = np.flatnonzero(np.diff(level_db > threshold_db, prepend=False, append=False))
    joined: list[tuple[int, int]] = []
    for first, stop in edges.reshape(-1, 2).tolist():
        if joined and first - joined[-1][1] < _SHORTEST_PAUSE:
            first = joined.pop()[0]
        joined.append((first, stop))
    sounds = []
    for first, stop in joined:
        while stop - first > _LONGEST_STRETCH:
            earliest = first + _LONGEST_STRETCH // 4
            dip = earliest + int(level_db[earliest : earliest + _LONGEST_STRETCH // 2].argmin())
            sounds.append((first, dip))
            first = dip
        if stop - first >= _SHORTEST_SOUND:
            sounds.append((first, stop))
    return sounds
