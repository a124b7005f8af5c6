from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import multivariate_normal

from voicebuilder_core.methods.gp.events import TERMS, Events, locate
from voicebuilder_core.methods.gp.learning import learn_kernel, marginal_likelihood, pack, unpack
from voicebuilder_core.text.contexts import contexts
from voicebuilder_core.text.languages import front_end


def written_out(kernel, points, m, n):
    """Eq. 10 to 14, without the floor."""
    total, relevances = 0.0, iter(kernel.relevance)
    facts = points.events[points.phone[[m, n]]].astype(float)
    for term, (first, count) in enumerate(kernel.spans):
        p, q = points.distances[[m, n], term].astype(float)
        weights = np.exp(-(p[:, None] ** 2 + q**2) / kernel.weight_variance[term])
        position = np.exp(-((p[:, None] - q) ** 2) / kernel.position_variance[term])
        for event in range(first, first + count):
            alike = np.outer(facts[0, :, event], facts[1, :, event])
            total += next(relevances) ** 2 * np.sum(weights * position * alike)
    return total


def matrix(kernel, points, rows):
    vectors = kernel.embed(points, rows, dtype=np.float64)
    return kernel.matrix(vectors, vectors)


@pytest.mark.parametrize(("order", "tolerance"), [(30, 1e-7), (5, 0.01)])
def test_the_fast_kernel_is_the_papers(kernel, points, order, tolerance):
    paper, rows = replace(kernel, additive=1.0, product=0.0, order=order), np.arange(3, 160, 20)
    slow = np.array([[written_out(paper, points, m, n) for n in rows] for m in rows])
    np.testing.assert_allclose(matrix(paper, points, rows), slow, atol=tolerance * slow.max())


def test_the_product_term_is_a_function_of_the_papers_distance(kernel, points):
    rows = np.arange(0, len(points), 9)
    paper = matrix(replace(kernel, additive=1.0, product=0.0), points, rows)
    distances = np.diag(paper)[:, None] + np.diag(paper) - 2 * paper
    wanted = kernel.additive * paper + kernel.product / (1 + distances)
    np.testing.assert_allclose(matrix(kernel, points, rows), wanted, atol=1e-9)
    vectors = kernel.embed(points, rows, dtype=np.float64)
    np.testing.assert_allclose(kernel.diagonal(vectors), np.diag(wanted))


@pytest.mark.parametrize("seed", range(4))
def test_the_kernel_is_positive_semi_definite(kernel, points, seed):
    values, rows = pack(kernel), np.arange(len(points))
    own = unpack(values + np.random.default_rng(seed).normal(size=len(values)), kernel)
    for one in (own, own.trimmed(points, rows, share=0.8)):
        assert np.linalg.eigvalsh(matrix(one, points, rows)).min() > -1e-9
    assert np.linalg.eigvalsh(own.noise(points, rows)).min() > 0.99 * own.white


def test_the_likelihood_and_its_gradient(kernel, points):
    rng, rows = np.random.default_rng(2), np.arange(0, len(points), 4)
    targets = rng.normal(size=(len(rows), 1))

    def likelihood(values):
        return marginal_likelihood(unpack(values, kernel), points, rows, targets, dtype=np.float64)

    values = pack(kernel)
    value, gradient = likelihood(values)
    dense = multivariate_normal(cov=matrix(kernel, points, rows) + kernel.noise(points, rows))
    assert value - len(rows) / 2 * np.log(2 * np.pi) == pytest.approx(dense.logpdf(targets[:, 0]))
    last = len(values) - 2 * len(TERMS)
    for place in [*range(6), *rng.integers(6, last, 12), *range(last, len(values))]:
        step = 1e-2 * (np.arange(len(values)) == place)
        slope = (likelihood(values + step)[0] - likelihood(values - step)[0]) / 2e-2
        assert gradient[place] == pytest.approx(slope, rel=5e-3, abs=1e-3)


def test_learning_finds_the_event_that_matters(events, kernel, points):
    names = [event.name for unit in events.by_unit for event in unit]
    vowel = events.by_unit[0][2]
    targets = points.events[points.phone, 1, names.index(vowel.name)].astype(float)[:, None]
    learned = learn_kernel(kernel, points, [np.arange(len(points))], targets)
    gains = (learned.relevance / kernel.relevance)[: len(events.by_unit[0])]
    assert gains.argmax() == 2


def test_distances_are_measured_on_each_scale():
    reader = front_end("en")
    table = contexts(reader.read("Hello."), reader.phone_set)  # pause, HH AH, L OW, pause
    lengths = np.full((6, 5), 0.02)
    lengths[4] = 0.06
    found = locate(Events.of(reader.phone_set), table, lengths, np.array([0.55]))
    terms = {(term.unit, term.anchor, term.scale): row for row, term in enumerate(TERMS)}
    distances = found.distances[0].astype(float)
    assert found.phone.tolist() == [4]
    assert distances[terms["phone", 0.5, "phone"]] == pytest.approx([1, 0, -1], abs=1e-3)
    assert distances[terms["syllable", 0.0, "time"]] == pytest.approx([0.45, 0.25, -0.15], abs=1e-3)
    assert distances[terms["word", 0.0, "syllable"], 1] == pytest.approx(1.625, abs=1e-3)
