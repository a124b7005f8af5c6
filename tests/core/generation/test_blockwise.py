import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.dense import dense_system, random_sequence
from voicebuilder_core.errors import SettingsError
from voicebuilder_core.generation.blockwise import SCHEDULES, BlockGenerator, Blocks
from voicebuilder_core.generation.whole import generate


def dense_blocks(sequence, dimension, first_length, blocks):
    """Equations 16 to 18, written out."""
    track, start, kept = np.zeros(len(sequence)), 0, first_length
    while start < len(sequence):
        stop = min(start + kept + blocks.discarded, len(sequence))
        matrix, side = dense_system(sequence, dimension, stop)
        side = side[start:] - matrix[start:, :start] @ track[:start]
        track[start:stop] = np.linalg.solve(matrix[start:, start:], side)
        start, kept = start + kept, blocks.length
    return track


@given(
    length=st.integers(1, 12),
    discarded=st.integers(0, 5),
    schedule=st.sampled_from(SCHEDULES),
    frames=st.integers(1, 40),
    piece=st.integers(1, 9),
)
def test_equals_the_papers_equations_however_it_is_read(length, discarded, schedule, frames, piece):
    rng = np.random.default_rng(frames)
    spectrum, f0 = (
        random_sequence(rng, frames, 4),
        random_sequence(rng, frames, 1, voiced_share=0.6),
    )
    blocks = Blocks(length, discarded, schedule)
    generator = BlockGenerator([spectrum, f0], blocks)
    pieces = [generator.frames(t, t + piece).copy() for t in range(0, frames, piece)]
    columns = [(spectrum, 0), (spectrum, 1), (spectrum, 2), (spectrum, 3), (f0, 0)]
    firsts = blocks.first_lengths(5)
    expected = [dense_blocks(*column, n, blocks) for column, n in zip(columns, firsts, strict=True)]
    np.testing.assert_allclose(np.concatenate(pieces), np.transpose(expected), atol=1e-9)


def test_error_falls_as_more_is_discarded():
    sequence = random_sequence(np.random.default_rng(0), 200, states=40)
    errors = [
        np.abs(BlockGenerator([sequence], Blocks(16, d)).frames(0, 200) - generate(sequence)).max()
        for d in (0, 8, 16, 64)
    ]
    assert errors == sorted(errors, reverse=True) and errors[-1] < 1e-6 < errors[0]


def test_schedules_are_the_papers():
    order = Blocks(schedule="scrambled").shifting_order(32).tolist()
    assert order[:8] == [31, 15, 23, 7, 27, 11, 19, 3] and order[-4:] == [24, 8, 16, 0]
    assert Blocks(32, 2, "simple").first_lengths(32).tolist() == list(range(32, 0, -1))
    assert set(Blocks(32, 2, "none").first_lengths(32)) == {32}


@pytest.mark.parametrize("dimensions", [1, 2, 25, 46, 66])
def test_shifting_spreads_any_number_of_dimensions(dimensions):
    blocks = Blocks(32, 8, "scrambled")
    assert sorted(blocks.shifting_order(dimensions)) == list(range(dimensions))
    assert blocks.load(dimensions, 300)[1:].max() == 40 * -(-dimensions // 32)
    assert Blocks(32, 8, "none").load(dimensions, 300).max() == 40 * dimensions


@pytest.mark.parametrize("settings", [{"length": 0}, {"discarded": -1}, {"schedule": "fast"}])
def test_bad_settings_are_refused(settings):
    with pytest.raises(SettingsError):
        Blocks(**settings)
