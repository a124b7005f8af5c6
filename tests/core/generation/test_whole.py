import numpy as np
import pytest

from tests.dense import dense_system, random_sequence, window_matrix
from voicebuilder_core.generation.states import StateSequence, with_dynamics
from voicebuilder_core.generation.whole import generate


@pytest.mark.parametrize("frames", [1, 2, 3, 4, 50])
@pytest.mark.parametrize("voiced_share", [1.0, 0.6, 0.0])
def test_banded_solve_equals_dense_solve(frames, voiced_share):
    sequence = random_sequence(np.random.default_rng(frames), frames, 9, voiced_share=voiced_share)
    expected = [np.linalg.solve(*dense_system(sequence, d)) for d in range(9)]
    np.testing.assert_allclose(generate(sequence), np.transpose(expected), atol=1e-10)


def test_dynamics_are_the_window_matrix():
    static = np.random.default_rng(0).normal(size=(9, 2))
    np.testing.assert_allclose(with_dynamics(static), window_matrix(np.ones(9, bool)) @ static)


def test_a_frame_cannot_name_a_missing_state():
    with pytest.raises(ValueError, match="does not exist"):
        StateSequence(np.ones((2, 3, 1)), np.ones((2, 3, 1)), np.array([0, 2]), np.ones(2, bool))
