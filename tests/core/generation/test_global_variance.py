import numpy as np
import pytest
from scipy.optimize import minimize

from tests.dense import dense_system, random_sequence
from voicebuilder_core.generation.global_variance import (
    GlobalVariance,
    GvCriterion,
    fit_global_variance,
    generate_with_gv,
    global_variance,
    widen,
)
from voicebuilder_core.generation.whole import generate


@pytest.fixture
def problem():
    rng = np.random.default_rng(1)
    sequence = random_sequence(rng, 24, 2, voiced_share=0.8)
    speech = sequence.active & (np.arange(24) > 3)
    mean, variance = np.array([1.5, 0.7]), np.array([0.05, 0.02])
    return sequence, speech, mean, variance, rng.normal(size=(24, 2))


def test_criterion_is_equation_19(problem):
    sequence, speech, mean, variance, point = problem
    value = GvCriterion(sequence, mean, variance, speech).value(point)
    for d in range(2):
        matrix, side = dense_system(sequence, d)
        c = point[:, d]
        fit = (side @ c - c @ matrix @ c / 2) / (3 * sequence.active.sum())
        assert value[d] == pytest.approx(fit - (c[speech].var() - mean[d]) ** 2 / variance[d] / 2)


def test_derivatives_match_finite_differences(problem):
    sequence, speech, mean, variance, point = problem
    criterion = GvCriterion(sequence, mean, variance, speech)
    gradient, curvature, step = criterion.gradient(point), criterion.curvature(point), 1e-4
    for t in range(len(point)):
        nudge = step * (np.arange(len(point)) == t)[:, None]
        above, at, below = (criterion.value(point + k * nudge) for k in (1, 0, -1))
        np.testing.assert_allclose(gradient[t], (above - below) / (2 * step), rtol=1e-5, atol=1e-7)
        np.testing.assert_allclose(-curvature[t], (above - 2 * at + below) / step**2, atol=1e-4)


@pytest.mark.parametrize("method", ["newton", "steepest"])
def test_the_climb_ends_where_another_optimiser_does(method):
    sequence = random_sequence(np.random.default_rng(2), 240, 1, states=48)
    speech = np.arange(240) > 20
    matrix, side = dense_system(sequence, 0)
    plain = np.linalg.solve(matrix, side)
    target = np.array([2 * plain[speech].var()])
    model = GlobalVariance(target, (0.1 * target) ** 2, np.zeros(1), np.full(1, 2**0.5))

    def loss(c):
        """Eq. 19 with its sign turned, and its gradient."""
        residual, excess = side - matrix @ c, c[speech].var() - target[0]
        pull = excess / model.variance[0]
        by_variance = 2 * speech * (c - c[speech].mean()) / speech.sum()
        value = (pull * excess - c @ (side + residual) / (3 * len(c))) / 2
        return value, pull * by_variance - residual / (3 * len(c))

    def climb(**length):
        return generate_with_gv(sequence, model, speech=speech, method=method, **length)

    best = minimize(loss, plain, jac=True, method="L-BFGS-B", tol=1e-12)
    start, (usual, history), end = climb(iterations=0)[0], climb(), climb(iterations=4000)[0]
    above = [loss(trajectory[:, 0])[0] - best.fun for trajectory in (start, usual, end)]
    assert abs(above[2]) < 0.005 * above[0]
    assert above[1] < 0.75 * above[0]  # the usual few steps go only part of the way
    assert history[-1] == pytest.approx(above[0] - above[1])
    np.testing.assert_allclose(global_variance(usual, speech=speech), target, rtol=0.05)


def test_one_short_word_is_not_given_a_sentences_variance():
    sequence = random_sequence(np.random.default_rng(3), 20, 1)
    speech = np.ones(20, bool)
    plain = global_variance(generate(sequence), speech=speech)
    model = GlobalVariance(10 * plain, plain**2, np.zeros(1), np.ones(1))
    trajectory, _ = generate_with_gv(sequence, model, speech=speech)
    assert global_variance(trajectory, speech=speech) < 2.5 * plain


def test_streaming_gv_reaches_the_natural_variance_on_average():
    rng = np.random.default_rng(4)
    speech = np.ones(100, bool)
    tracks = [5 + rng.normal(size=(100, 2)) * rng.uniform(0.5, 1) for _ in range(10)]
    natural = [np.array([1.0, 3.0]) * rng.uniform(0.9, 1.1) for _ in tracks]
    generated = [global_variance(track, speech=speech) for track in tracks]
    model = fit_global_variance(natural, generated, centre=np.full(2, 5.0))
    widened = [widen(track, model, weight=np.ones(100)) for track in tracks]
    np.testing.assert_allclose(np.mean(np.var(widened, axis=1), axis=0), np.mean(natural, axis=0))
    np.testing.assert_allclose(np.mean(widened), 5, atol=0.1)
