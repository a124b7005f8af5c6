"""A microphone's level as it comes in, and what is wrong with it before a take is spoilt."""

from collections import deque

import numpy as np

from voicebuilder_core.arrays import Frames
from voicebuilder_core.recording.take_checks import CLIPPING_PEAK

LOWEST_DB = -90.0

_BLOCK_SECONDS = 0.05
_HELD_BLOCKS = 30  # for which a clipped peak stays in view
_REMEMBERED_BLOCKS = 80  # longer than anyone speaks without a quiet moment
_NOISY_DB = -50.0  # leaves speech at a good level less than 30 dB above it


class Monitor:
    """Levels are in decibels below full scale."""

    def __init__(self, rate: int) -> None:
        self.peak_db = LOWEST_DB
        self._size = round(_BLOCK_SECONDS * rate)
        self._rest: list[Frames] = []
        self._peaks: deque[float] = deque(maxlen=_HELD_BLOCKS)
        self._powers: deque[float] = deque(maxlen=_REMEMBERED_BLOCKS)

    def hear(self, channels: Frames) -> None:
        self.peak_db = _decibels(float(np.abs(channels).max(initial=0)) ** 2)
        channels = np.concatenate([*self._rest, channels])
        whole = len(channels) // self._size * self._size
        blocks = channels[:whole].reshape(-1, self._size, channels.shape[1])
        self._rest = [channels[whole:]]
        self._peaks += np.abs(blocks).max(axis=(1, 2)).tolist()
        self._powers += blocks.var(axis=1).max(axis=1).tolist()

    @property
    def clipping(self) -> bool:
        return max(self._peaks, default=0) >= CLIPPING_PEAK

    @property
    def background_db(self) -> float:
        return _decibels(min(self._powers, default=0))

    @property
    def warning(self) -> str:
        if self.clipping:
            return "Too loud: the sound is clipping. Turn the gain down, or sit further back."
        if len(self._powers) < _REMEMBERED_BLOCKS:
            return ""
        if not max(self._powers):
            return (
                "The microphone is silent. Unmute it, allow programs to use it, or choose another."
            )
        if self.background_db > _NOISY_DB:
            return f"The background is loud ({self.background_db:.0f} dB). Quieten the room."
        return ""


def _decibels(power: float) -> float:
    return float(10 * np.log10(max(power, 10 ** (LOWEST_DB / 10))))
