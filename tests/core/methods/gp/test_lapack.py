import numpy as np
import pytest

from voicebuilder_core.methods.gp.lapack import inverse_from_cholesky, solve_lower


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("order", "CF")
def test_against_dense_solves(dtype, order):
    sides = np.random.default_rng(0).normal(size=(7, 3))
    matrix = sides @ sides.T + np.eye(7)
    factor = np.array(np.linalg.cholesky(matrix), dtype, order=order)
    close = {"atol": 100 * np.finfo(dtype).eps, "rtol": 0}
    np.testing.assert_allclose(inverse_from_cholesky(factor), np.linalg.inv(matrix), **close)
    np.testing.assert_allclose(factor @ solve_lower(factor, sides), sides, **close)
    back = solve_lower(factor, sides, transposed=True)
    np.testing.assert_allclose(factor.T @ back, sides, **close)
    with pytest.raises(np.linalg.LinAlgError):
        solve_lower(0 * factor, sides)
