"""Slow, obvious versions of the banded algebra, as oracles."""

import numpy as np

from voicebuilder_core.generation.states import StateSequence


def random_sequence(rng, frames=30, dimensions=3, states=7, voiced_share=1.0):
    active = np.repeat(rng.random(frames) < voiced_share, 4)[:frames]
    return StateSequence(
        rng.normal(size=(states, 3, dimensions)) * np.array([1, 0.2, 0.1])[:, None],
        rng.uniform(0.5, 4, size=(states, 3, dimensions)) * np.array([1, 10, 10])[:, None],
        np.sort(rng.integers(states, size=frames)),
        active,
    )


def window_matrix(active):
    """W as (frames, 3, frames), with zero rows where a window leaves its active stretch."""
    frames = len(active)
    windows = np.zeros((frames, 3, frames))
    for t in range(frames):
        windows[t, 0, t] = 1
        if 0 < t < frames - 1 and active[t - 1 : t + 2].all():
            windows[t, 1, t - 1 : t + 2] = [-0.5, 0, 0.5]
            windows[t, 2, t - 1 : t + 2] = [1, -2, 1]
    return windows


def dense_system(sequence, dimension, stop=None):
    """R and r of the first `stop` frames."""
    states = sequence.states[:stop]
    windows = window_matrix(sequence.active[:stop]).reshape(-1, len(states))
    weighted = windows.T * sequence.precisions[states, :, dimension].ravel()
    return weighted @ windows, weighted @ sequence.means[states, :, dimension].ravel()
