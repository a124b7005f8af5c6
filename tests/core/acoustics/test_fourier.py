import numpy as np
import pytest

from voicebuilder_core.acoustics.fourier import bit_reversal, fft, twiddle_factors


@pytest.mark.parametrize("size", [2, 8, 256, 512, 4096])
def test_fft_matches_numpy(size):
    real, imag = np.random.default_rng(size).standard_normal((2, size))
    work = np.zeros(4 * size, np.float32)
    work[bit_reversal(size)], work[size + bit_reversal(size)] = real, imag
    bins = fft(work, twiddle_factors(size))
    expected = np.fft.fft(real + 1j * imag)
    np.testing.assert_allclose(bins[:size] + 1j * bins[size:], expected, atol=3e-6 * size**0.5)
