import numpy as np
import pytest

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
def test_climb_rises_and_restores_the_variance(method):
    sequence = random_sequence(np.random.default_rng(2), 300, 4, states=60)
    speech = np.arange(300) > 20
    target = 2 * global_variance(generate(sequence), speech=speech)
    model = GlobalVariance(target, (0.1 * target) ** 2, np.zeros(4), np.full(4, 2**0.5))
    trajectory, history = generate_with_gv(sequence, model, speech=speech, method=method)
    assert (np.diff(history) >= 0).all() and history[-1] > 0
    np.testing.assert_allclose(global_variance(trajectory, speech=speech), target, rtol=0.05)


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
