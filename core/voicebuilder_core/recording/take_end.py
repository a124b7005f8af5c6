"""Hearing when a reader begins and when they have finished, so that no key need be pressed."""

import numpy as np

from voicebuilder_core.acoustics.loudness import BLOCK_SECONDS
from voicebuilder_core.arrays import Frames, Samples
from voicebuilder_core.corpus.checks.speech_time import seconds_in, speech_stretches

_LOWEST_SPEECH_DB = -55.0  # in a quiet room, a breath stands out from the background too
_MOST_OF_IT = 0.7  # of the time that the sentence should take
_FINAL_SECONDS = 0.9  # of silence after most of the sentence
_HESITANT_SECONDS = 2.5  # of silence after less, when the reader may be finding their place
_LEAD_SECONDS = 0.5


class TakeEnd:
    """Give it all of one take's sound, as it comes in."""

    def __init__(self, rate: int, expected_seconds: float) -> None:
        self._size, self._expected = round(BLOCK_SECONDS * rate), expected_seconds
        self._rest: list[Frames] = []
        self._powers = np.zeros(0)
        self._stretches = speech_stretches(self._powers)

    def hear(self, channels: Frames) -> None:
        channels = np.concatenate([*self._rest, channels])
        whole = len(channels) // self._size * self._size
        self._rest = [channels[whole:]]
        blocks = channels[:whole].reshape(-1, self._size, channels.shape[1])
        self._powers = np.append(self._powers, blocks.var(axis=1).max(axis=1))
        self._stretches = speech_stretches(self._powers, lowest_db=_LOWEST_SPEECH_DB)

    @property
    def has_begun(self) -> bool:
        return len(self._stretches) > 0

    @property
    def waited_seconds(self) -> float:
        """Before the first word, or until now."""
        return BLOCK_SECONDS * int(self._stretches[0, 0] if self.has_begun else len(self._powers))

    @property
    def has_ended(self) -> bool:
        if not self.has_begun:
            return False
        silence = BLOCK_SECONDS * int(len(self._powers) - self._stretches[-1, 1])
        most_is_said = seconds_in(self._stretches) >= _MOST_OF_IT * self._expected
        return silence >= (_FINAL_SECONDS if most_is_said else _HESITANT_SECONDS)

    def without_wait(self, samples: Samples) -> Samples:
        """The take from a little before its first word."""
        blocks = round(max(self.waited_seconds - _LEAD_SECONDS, 0) / BLOCK_SECONDS)
        return samples[blocks * self._size :]
