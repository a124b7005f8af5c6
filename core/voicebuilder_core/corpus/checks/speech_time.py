"""When a recording holds speech, so that its silence counts towards nothing."""

import numpy as np

from voicebuilder_core.acoustics.loudness import BLOCK_SECONDS, decibels
from voicebuilder_core.arrays import Indices, Samples, Vector

_BACKGROUND_PERCENTILE, _LOUD_PERCENTILE = 5, 98
_BELOW_LOUD_DB = 32.0  # where the faintest consonants lie
_ABOVE_BACKGROUND_DB = 5.0
_SHORTEST_BLOCKS = 4  # a key's click is shorter, and a syllable longer
_LONGEST_GAP_SECONDS = 0.25  # a stop's closure or a breath between words is part of the speech
_DIGITAL_SILENCE = 1e-14


def block_variances(samples: Samples, rate: int) -> Vector:
    """The power of each whole block, without the offset and the rumble that last through it."""
    size = round(BLOCK_SECONDS * rate)
    return samples[: len(samples) // size * size].reshape(-1, size).var(axis=1).astype(float)


def speech_stretches(
    powers: Vector, *, longest_gap_seconds: float = _LONGEST_GAP_SECONDS, lowest_db: float = -100.0
) -> Indices:
    """(stretches, 2): the first block of each stretch of speech, and the one after its last.

    Speech stands out from the background, and is not far below the loudest sound. Nothing below
    `lowest_db`, relative to full scale, is speech.
    """
    if not len(powers):
        return np.zeros((0, 2), np.int64)
    levels = decibels(powers)
    # Digital silence, as from a microphone that is still waking, is not the room's background.
    alive = levels[powers > _DIGITAL_SILENCE] if powers.max() > _DIGITAL_SILENCE else levels
    background, loud = np.percentile(alive, (_BACKGROUND_PERCENTILE, _LOUD_PERCENTILE))
    threshold = max(background + _ABOVE_BACKGROUND_DB, loud - _BELOW_LOUD_DB, lowest_db)
    runs = np.flatnonzero(np.diff(levels > threshold, prepend=False, append=False)).reshape(-1, 2)
    if not len(runs):
        return runs
    apart = (runs[1:, 0] - runs[:-1, 1]) * BLOCK_SECONDS > longest_gap_seconds
    firsts, lasts = np.flatnonzero([True, *apart]), np.flatnonzero([*apart, True])
    longest_runs = np.maximum.reduceat(runs[:, 1] - runs[:, 0], firsts)
    stretches = np.column_stack([runs[firsts, 0], runs[lasts, 1]])
    return stretches[longest_runs >= _SHORTEST_BLOCKS]


def seconds_in(stretches: Indices) -> float:
    return BLOCK_SECONDS * int(np.diff(stretches).sum())


def speech_seconds(samples: Samples, rate: int) -> float:
    """Without the silence at either end, and without pauses."""
    return seconds_in(speech_stretches(block_variances(samples, rate)))
