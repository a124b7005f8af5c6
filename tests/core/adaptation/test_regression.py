import numpy as np
from scipy.spatial.distance import cdist

from voicebuilder_core.adaptation.regression import fit_regression


def exact_mean(inputs, targets, asked, noise, everything):
    """A Gaussian process by the book, with the inputs scaled as `everything` is."""
    origin = everything.mean(axis=0)
    spread = np.sqrt(everything.var(axis=0).sum())
    seen, asked = (inputs - origin) / spread, (asked - origin) / spread

    def covariance(one, other):
        return 1 / (1 + cdist(one, other, "sqeuclidean")) + 0.3 * one @ other.T

    weights = np.linalg.solve(covariance(seen, seen) + noise * np.eye(len(seen)), targets)
    return covariance(asked, seen) @ weights


def test_with_every_row_a_centre_it_is_the_process_that_foretells_held_out_rows_best():
    chance = np.random.default_rng(0)
    inputs, asked = chance.normal(3, 2, (120, 6)), chance.normal(3, 2, (30, 6))
    targets = np.sin(inputs[:, :2]) + inputs[:, 2:4] / 4 + chance.normal(0, 2.5, (120, 2))
    held = np.arange(120) % 4 == 0
    centred = targets - targets.mean(axis=0)
    errors = {}
    for noise in (1, 3, 10, 30, 100, 300):
        foretold = exact_mean(inputs[~held], centred[~held], inputs[held], noise, inputs)
        errors[noise] = np.square(foretold - centred[held]).sum(axis=1).mean()
    best = min(errors, key=errors.get)
    assert 1 < best < 300

    fitted = fit_regression(inputs, targets, held, centres=120)
    wanted = targets.mean(axis=0) + exact_mean(inputs, centred, asked, best, inputs)
    assert np.allclose(fitted.predict(asked), wanted, atol=0.005)
    assert np.isclose(fitted.error, errors[best], rtol=0.002)


def test_rows_that_are_all_alike_give_their_mean():
    targets = np.array([[1.0], [2.0], [6.0]])
    fitted = fit_regression(np.ones((3, 4)), targets, np.zeros(3, bool), centres=10)
    assert np.allclose(fitted.predict(np.ones((2, 4))), 3, atol=1e-3)
