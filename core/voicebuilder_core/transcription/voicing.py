"""Whether a clip holds a voice at all. Given silence or noise, a recogniser makes words up."""

import numpy as np

from voicebuilder_core.acoustics.pitch import WIDEST_RANGE, track_f0
from voicebuilder_core.arrays import Samples
from voicebuilder_core.corpus.checks.signal_measures import measure
from voicebuilder_core.transcription.recogniser import RATE

_HOP = RATE // 100
_SHORTEST_SECONDS = 0.15
_LEAST_SWING_DB = 6.0  # speech rises and falls; a fan, a hum or a hiss does not
_VOWEL_FRAMES = 6
_LARGEST_STEP = 0.05  # of log F0 from frame to frame: what is found in noise jumps about


def voiced_seconds(samples: Samples) -> float:
    """The time spent in vowels and their like; 0 for silence, noise, hum and beeps."""
    if len(samples) < _SHORTEST_SECONDS * RATE or not samples.any():
        return 0.0
    measures = measure(samples, RATE)
    if measures.tonal or measures.swing_db < _LEAST_SWING_DB:
        return 0.0
    f0 = track_f0(samples, rate=RATE, hop=_HOP, pitch_range=WIDEST_RANGE)
    steps = np.abs(np.diff(np.log(np.where(f0 > 0, f0, np.nan))))
    edges = np.flatnonzero(np.diff(steps < _LARGEST_STEP, prepend=False, append=False))
    runs = edges[1::2] - edges[::2] + 1
    return float(runs[runs >= _VOWEL_FRAMES].sum() * _HOP / RATE)
