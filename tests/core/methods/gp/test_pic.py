from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.special import expit

from voicebuilder_core.methods.gp.pic import JITTER, Predictor, fit_classification, fit_regression


def split(points, count):
    """Blocks of training points, test points, and pseudo-points."""
    rows = np.random.default_rng(0).permutation(len(points))
    return np.array_split(rows[15:], count), rows[:15], rows[15::6]


def dense_pic(kernel, points, blocks, tested, pseudo, block):
    """The covariances of training with training, test with training, and each test point."""
    rows = np.concatenate(blocks)

    def k(one, other):
        return kernel.matrix(*(kernel.embed(points, x, dtype=np.float64) for x in (one, other)))

    among = k(pseudo, pseudo)
    among += JITTER * np.diag(among).mean() * np.eye(len(pseudo))

    def q(one, other):
        return k(one, pseudo) @ np.linalg.solve(among, k(pseudo, other))

    owner = np.repeat(np.arange(len(blocks)), [len(own) for own in blocks])
    exact = k(rows, rows) + kernel.noise(points, rows)
    return (
        np.where(owner[:, None] == owner, exact, q(rows, rows)),
        np.where(owner == block, k(tested, rows), q(tested, rows)),
        np.diag(k(tested, tested)),
    )


def assert_predicts(predictor, vectors, block, covariances, targets):
    training, across, own = covariances
    block = np.full(len(vectors), block)
    gain = np.linalg.solve(training, across.T).T
    np.testing.assert_allclose(predictor.mean(vectors, block), gain @ targets, atol=2e-3)
    variance = own - (gain * across).sum(axis=1)
    np.testing.assert_allclose(predictor.variance(vectors, block), variance, atol=2e-3)


def test_pic_equals_a_dense_pic_even_with_an_empty_block(kernel, points):
    blocks, tested, pseudo = split(points, 4)
    blocks.insert(2, blocks[0][:0])
    targets = np.random.default_rng(1).normal(size=(len(points) - len(tested), 3))
    predictor = Predictor(fit_regression(kernel, points, blocks, targets, pseudo), points)
    for block in range(len(blocks)):
        covariances = dense_pic(kernel, points, blocks, tested, pseudo, block)
        assert_predicts(predictor, kernel.embed(points, tested), block, covariances, targets)


def test_one_block_is_an_exact_process(kernel, points):
    (rows,), tested, pseudo = split(points, 1)
    targets = np.random.default_rng(1).normal(size=(len(rows), 1))
    predictor = Predictor(fit_regression(kernel, points, [rows], targets, pseudo), points)
    seen, new = (kernel.embed(points, x, dtype=np.float64) for x in (rows, tested))
    covariances = (
        kernel.matrix(seen, seen) + kernel.noise(points, rows),
        kernel.matrix(new, seen),
        kernel.diagonal(new),
    )
    assert_predicts(predictor, kernel.embed(points, tested), 0, covariances, targets)


def test_the_classifier_finds_the_mode_that_an_optimiser_does(kernel, points):
    kernel = replace(kernel, additive=3.0, product=4.0)
    blocks, tested, pseudo = split(points, 3)
    labels = points.events[points.phone[np.concatenate(blocks)], 1, 2] > 0
    labels[::11] ^= True
    training, across, _ = dense_pic(kernel, points, blocks, tested, pseudo, 1)
    root = np.linalg.cholesky(training)

    def surprise(white):
        latent = root @ white
        value = np.sum(np.logaddexp(0, latent) - labels * latent) + white @ white / 2
        return value, root.T @ (expit(latent) - labels) + white

    mode = root @ minimize(surprise, np.zeros(len(labels)), jac=True, tol=1e-9).x
    process = fit_classification(kernel, points, blocks, labels, pseudo, settled=1e-5)
    found = Predictor(process, points).mean(kernel.embed(points, tested), np.ones(15, int))[:, 0]
    assert found == pytest.approx(across @ (labels - expit(mode)), abs=0.01)
    assert np.abs(found).max() > 1
