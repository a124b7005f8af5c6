"""The tone that covers a word which markup calls an expletive."""

from collections import deque

import numpy as np

from voicebuilder_core.acoustics.features import FrameFormat
from voicebuilder_core.arrays import Mask, Samples

TONE_HZ = 1000.0

_AMPLITUDE = 0.12  # about as loud as a vowel
_FADE_SECONDS = 0.005


class Bleeper:
    """A stream's samples trail its frames, so the frames to cover are noted until they come."""

    def __init__(self, frame_format: FrameFormat) -> None:
        self._rate, self._hop = frame_format.rate, frame_format.hop
        self._stretches: deque[list[int]] = deque()  # each one's first sample, and its end
        self._samples = 0

    def note(self, first_frame: int, covered: Mask) -> None:
        """covered: (frames,), for those of the stream from `first_frame` on."""
        for start in ((first_frame + np.flatnonzero(covered)) * self._hop).tolist():
            if self._stretches and self._stretches[-1][1] == start:
                self._stretches[-1][1] += self._hop
            else:
                self._stretches.append([start, start + self._hop])

    def cover(self, samples: Samples, volume_db: float) -> Samples:
        """Takes all the stream's samples, in order."""
        first, self._samples = self._samples, self._samples + len(samples)
        fade = _FADE_SECONDS * self._rate
        while self._stretches and self._stretches[0][1] + fade <= first:
            self._stretches.popleft()
        if not self._stretches:
            return samples
        places = np.arange(first, self._samples)
        share = np.zeros(len(samples))
        for start, end in self._stretches:
            ramps = np.interp(places, [start, start + fade, end, end + fade], [0, 1, 1, 0])
            share = np.maximum(share, ramps)
        amplitude = _AMPLITUDE * 10 ** (volume_db / 20)
        tone = amplitude * np.sin(2 * np.pi * TONE_HZ * places / self._rate)
        return ((1 - share) * samples + share * tone).astype(np.float32)
