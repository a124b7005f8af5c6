import itertools
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import norm

from voicebuilder_core.hmm.gaussians import Gaussians
from voicebuilder_core.methods.units.costs import Target, model_costs
from voicebuilder_core.methods.units.muse import (
    Contest,
    TuningSentence,
    loss_gradients,
)
from voicebuilder_core.methods.units.observations import MODELS
from voicebuilder_core.methods.units.preselection import divergence_terms
from voicebuilder_core.methods.units.search import best_two


@pytest.fixture(scope="module")
def trial(model):
    return TuningSentence.of(model.catalogue, model.inventory.recordings[3])


def places(target, span):
    return Target(
        *({n: x[span] for n, x in part.items()} for part in (target.leaves, target.counts))
    )


@pytest.mark.parametrize("seed", range(8))
def test_best_and_second_best_equal_brute_force(model, trial, seed):
    rng, units = np.random.default_rng(seed), model.catalogue.observations
    parameters = replace(model.tuned, weights=tuple(rng.uniform(0.1, 3, len(MODELS))))
    span = slice(2 + 2 * seed, 6 + 2 * seed)
    target = places(trial.target, span)
    for name in ("spectrum_join", "f0_join"):
        target.counts[name] = target.counts[name] * (np.arange(4) > 0)[:, None]
    candidates = [rng.permutation(own)[: rng.integers(1, 5)] for own in trial.candidates[span]]

    def cost(path):
        costs = model_costs(parameters, target, units.along(np.array(path)))
        return costs.sum(axis=1) @ parameters.weights

    ranked = sorted(itertools.product(*candidates), key=cost)
    best, second = best_two(candidates, parameters, target, units)
    assert (tuple(best), tuple(second)) == tuple(ranked[:2])
    assert best_two([own[:1] for own in candidates], parameters, target, units)[1] is None


def test_every_gradient_equals_finite_differences(model, trial):
    units, untuned = model.catalogue.observations, model.catalogue.untuned
    gaussians = {name: own.astype(float) for name, own in untuned.gaussians.items()}
    start = replace(untuned, gaussians=gaussians, weights=(1.0, 0.7, 1.3, 0.2, 0.9))
    contest = Contest.of(trial, start, units)
    gamma = 1 / abs(contest.excess @ start.weights)

    def loss(parameters):
        natural, rival = (
            model_costs(parameters, trial.target, units.along(path))
            for path in (trial.natural, contest.rival)
        )
        return replace(contest, excess=(natural - rival).sum(axis=1)).loss(parameters, gamma)

    def slope(moved):
        return (loss(moved(1e-6)) - loss(moved(-1e-6))) / 2e-6

    by_weight, by_leaf = loss_gradients([contest], start, units, gamma)
    for number, name in enumerate(MODELS):
        unit = np.eye(len(MODELS))[number]
        assert by_weight[number] == pytest.approx(
            slope(lambda h, unit=unit: replace(start, weights=tuple(start.weights + h * unit))),
            rel=1e-3,
        )
        own = gaussians[name]
        direction = np.random.default_rng(number).normal(size=own.means.shape)
        changes = (
            lambda h, own=own, way=direction: replace(own, means=own.means + h * way),
            lambda h, own=own, way=direction: replace(
                own, variances=own.variances * np.exp(h * way)
            ),
        )
        for gradient, change in zip(by_leaf[name], changes, strict=True):
            wanted = slope(
                lambda h, n=name, c=change: replace(start, gaussians={**gaussians, n: c(h)})
            )
            assert wanted != 0
            assert np.vdot(gradient, direction) == pytest.approx(wanted, rel=1e-3)


def test_divergence_equals_its_integral():
    means, variances, voiced = np.array([0.3, -0.5]), np.array([0.4, 1.7]), np.array([0.9, 0.4])
    ours, theirs = divergence_terms(
        Gaussians(means[:, None, None], variances[:, None, None], voiced)
    )
    x = np.linspace(-8, 8, 4001)
    p, q = (voiced[n] * norm.pdf(x, means[n], variances[n] ** 0.5) for n in (0, 1))
    wanted = np.trapezoid(p * np.log(p / q), x) + 0.1 * np.log(0.1 / 0.6)
    assert ours[0] @ theirs[1] == pytest.approx(wanted)
    assert ours[1] @ theirs[1] == pytest.approx(0, abs=1e-9)


@pytest.fixture(scope="module")
def held_out(model, small_project):
    names = small_project.last_build().split.validation
    return [TuningSentence.of(model.catalogue, name) for name in names]


def best_path(model, sentence, parameters):
    units = model.catalogue.observations
    return best_two(sentence.candidates, parameters, sentence.target, units)[0]


def test_muse_keeps_the_parameters_with_the_fewest_held_out_errors(model, held_out, small_project):
    def error_percent(parameters):
        wrong = [(best_path(model, one, parameters) != one.natural)[one.scored] for one in held_out]
        return 100 * np.concatenate(wrong).mean()

    curve = small_project.last_build().stages["units"].curves["held-out error"]
    assert error_percent(model.catalogue.untuned) == pytest.approx(curve[0])
    assert error_percent(model.tuned) == pytest.approx(min(curve))
    assert min(curve) < curve[0]


def test_muse_halves_the_errors_on_its_training_sentences(small_project):
    curve = small_project.last_build().stages["units"].curves["training error"]
    assert min(curve) < curve[0] / 2


@pytest.mark.parametrize("part", ["weights", "means", "variances"])
def test_each_part_that_muse_tunes_favours_the_natural_units(model, held_out, part):
    """Each alone, in every held-out sentence. A heavy join weight would hide the other two."""
    units, untuned, tuned = model.catalogue.observations, model.catalogue.untuned, model.tuned
    if part == "weights":
        moved = replace(untuned, weights=tuned.weights)
    else:
        gaussians = {
            name: replace(own, **{part: getattr(tuned.gaussians[name], part)})
            for name, own in untuned.gaussians.items()
        }
        moved = replace(untuned, gaussians=gaussians)

    def excess(sentence, parameters):
        """Of the natural units' cost over that of the untuned choice."""
        natural, rival = (
            model_costs(parameters, sentence.target, units.along(path)).sum(axis=1)
            for path in (sentence.natural, best_path(model, sentence, untuned))
        )
        return (natural - rival) @ parameters.weights

    assert held_out and all(excess(one, moved) < excess(one, untuned) for one in held_out)
