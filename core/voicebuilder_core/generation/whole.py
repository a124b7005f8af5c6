"""The most likely trajectory of a whole utterance."""

import numpy as np

from voicebuilder_core.arrays import Array, Frames
from voicebuilder_core.generation.banded import (
    factorise,
    precision_bands,
    right_hand_side,
    substitute,
)
from voicebuilder_core.generation.states import StateSequence, has_dynamics


def normal_equations(sequence: StateSequence) -> tuple[Array, Frames]:
    """R, as bands, and r (Zen 2004, eq. 13 and 14)."""
    dynamic = has_dynamics(sequence.active)
    return (
        precision_bands(sequence.precisions, sequence.states, dynamic),
        right_hand_side(sequence.precisions * sequence.means, sequence.states, dynamic),
    )


def generate(sequence: StateSequence) -> Frames:
    """c = R⁻¹ r (Toda and Tokuda 2005, eq. 15), as (frames, dimensions)."""
    bands, trajectory = normal_equations(sequence)
    factorise(bands)
    substitute(bands, trajectory)
    return trajectory


def generate_bridged(sequence: StateSequence) -> Frames:
    """`generate`, with straight lines across the frames in which the stream has no value."""
    trajectory, active = generate(sequence), np.flatnonzero(sequence.active)
    if len(active) in (0, len(sequence)):
        return trajectory
    frames = np.arange(len(sequence))
    return np.column_stack([np.interp(frames, active, track) for track in trajectory[active].T])
