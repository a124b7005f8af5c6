"""The most likely trajectory of a whole utterance."""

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
