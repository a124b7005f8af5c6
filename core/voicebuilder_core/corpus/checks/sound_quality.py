"""Noise and clipping, of one recording and of them all."""

from collections.abc import Sequence

import numpy as np

from voicebuilder_core.acoustics.cleaning.room import CLEAN_DB, QUIETEST_DB
from voicebuilder_core.arrays import Vector
from voicebuilder_core.corpus.contents import Utterance


def above_noise_db(utterance: Utterance) -> float | None:
    """The level of the speech over that of the quietest moment. None for a very short clip."""
    noise_db = utterance.noise_db
    return None if noise_db is None else min(utterance.level_db - noise_db, QUIETEST_DB)


def noise_levels(utterances: Sequence[Utterance]) -> Vector:
    return np.array([db for db in map(above_noise_db, utterances) if db is not None])


def describe_noise(levels_db: Vector) -> str:
    if not len(levels_db):
        return "The recordings are too short for their noise to be measured."
    usual = np.median(levels_db)
    effect = "which is clean" if usual >= CLEAN_DB else "which is noisy"
    return (
        f"The speech is typically {usual:.0f} dB above the background, {effect}. "
        f"The noisiest recording has {levels_db.min():.0f} dB."
    )


def describe_clipping(utterances: Sequence[Utterance]) -> str:
    clipped = [utterance for utterance in utterances if utterance.clipped > 0]
    if not clipped:
        return "No recording in use is clipped."
    worst = max(clipped, key=lambda utterance: utterance.clipped)
    return (
        f"{len(clipped):,} of {len(utterances):,} recordings in use have clipped samples. "
        f"The worst is {worst.id}, with {worst.clipped:.3%}."
    )
