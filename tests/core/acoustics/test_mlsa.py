import numpy as np
import pytest

from voicebuilder_core.acoustics import mlsa
from voicebuilder_core.acoustics.toolkits import pysptk

ALPHA = np.float32(0.42)


def random_coefficients(order, seed, scale=1.0):
    cepstrum = scale * np.random.default_rng(seed).standard_normal(order + 1)
    return pysptk.mc2b(cepstrum / (1 + np.arange(order + 1)), float(ALPHA)).astype(np.float32)


def test_coefficients_match_sptk():
    cepstrum = np.random.default_rng(0).standard_normal(25)
    b = np.zeros(25, np.float32)
    mlsa.filter_coefficients(cepstrum.astype(np.float32), ALPHA, b)
    np.testing.assert_allclose(b, pysptk.mc2b(cepstrum, float(ALPHA)), atol=1e-6)


@pytest.mark.parametrize("order", [2, 24, 39])
def test_a_moving_filter_matches_sptk(order):
    hop = 80
    frames = [random_coefficients(order, seed) for seed in range(5)]
    source = np.random.default_rng(9).standard_normal((4, hop))
    ours, memory = source.astype(np.float32), mlsa.filter_memory(order)
    expected, delay = np.zeros_like(source), pysptk.mlsadf_delay(order, 5)
    for t in range(4):
        mlsa.filter_samples(ours[t], frames[t], frames[t + 1], ALPHA, memory)
        for i, b in enumerate(np.linspace(frames[t], frames[t + 1], hop + 1, dtype=float)[:-1]):
            expected[t, i] = pysptk.mlsadf(source[t, i] * np.exp(b[0]), b, float(ALPHA), 5, delay)
    np.testing.assert_allclose(ours, expected, atol=1e-4 * np.abs(expected).max())


def test_an_ordinary_spectrum_is_not_flattened():
    b = random_coefficients(24, 0)
    b[1] = 4.5  # a steep vowel
    kept = b.copy()
    mlsa.keep_stable(kept, ALPHA, mlsa.exponent_basis(24, ALPHA))
    np.testing.assert_array_equal(kept, b)


@pytest.mark.parametrize("seed", range(5))
def test_too_wide_a_spectrum_is_made_stable(seed):
    b = random_coefficients(24, seed, scale=30.0)
    b[0] = -12
    mlsa.keep_stable(b, ALPHA, mlsa.exponent_basis(24, ALPHA))
    response = np.zeros(8000, np.float32)
    response[0] = 1
    mlsa.filter_samples(response, b, b, ALPHA, mlsa.filter_memory(24))
    assert response[:2000].all()  # the filter never had to be reset
    assert np.abs(response[-500:]).max() < 1e-3 * np.abs(response).max()
