import numpy as np
import pytest
from scipy.stats import norm

from voicebuilder_core.hmm.clustering import ContextIndex, grow_tree
from voicebuilder_core.hmm.forest import LEAF, Answers, Forest
from voicebuilder_core.hmm.gaussians import Gaussians, Layout
from voicebuilder_core.hmm.lattice import Windows, path_posterior
from voicebuilder_core.hmm.observations import Observed
from voicebuilder_core.text.questions import Question

QUESTIONS = tuple(
    Question(f"column {column} is one of {values}", column, values)
    for column in range(3)
    for values in [(0,), (1,), (0, 1), (0, 2), (-1, 3)]
)
ANSWERS = Answers.of(QUESTIONS)
LAYOUT = Layout(1, 2, multi_space=True)
FLOOR = np.full((1, 2), 1e-6)


@pytest.fixture
def data():
    """One frame for each phone. Column 0 moves the mean, column 1 the voicing, column 2 nothing."""
    rng = np.random.default_rng(0)
    contexts = rng.integers(-1, 4, size=(900, 3)).astype(np.int16)
    values = rng.normal(size=(900, 2)) + 3 * np.isin(contexts[:, :1], (0, 2))
    voiced = rng.random(900) < np.where(contexts[:, 1] == 1, 0.3, 0.95)
    ones = np.ones((900, 1))
    statistics = np.hstack([ones, ones, voiced[:, None] * np.hstack([ones, values, values**2])])
    return contexts, values, voiced, statistics


def fit(values, voiced):
    heard, share = values[voiced], voiced.mean()
    spaces = np.log(np.where(voiced, share, 1 - share)).sum()
    return norm(heard.mean(axis=0), heard.std(axis=0)).logpdf(heard).sum() + spaces


def test_first_split_is_the_best_of_all_questions(data):
    contexts, values, voiced, statistics = data
    tree, strength = grow_tree(
        ContextIndex.of(contexts, ANSWERS), statistics, LAYOUT, floor=FLOOR, mdl_factor=1
    )
    sides = [np.isin(contexts[:, q.column], q.values) for q in QUESTIONS]
    gains = [
        fit(values[y], voiced[y]) + fit(values[~y], voiced[~y]) - fit(values, voiced) for y in sides
    ]
    assert tree.question[0] == np.argmax(gains)
    assert strength[0] == pytest.approx(max(gains) / (0.5 * 5 * np.log(900)))


def test_with_phones_first_even_one_example_of_a_phone_gets_its_own_leaf(data):
    contexts, _, _, statistics = data
    contexts[:, 2] = np.where(np.arange(900) == 0, 3, np.arange(900) % 3)  # the phone's column
    index = ContextIndex.of(contexts, ANSWERS)
    tree, _ = grow_tree(index, statistics, LAYOUT, floor=FLOOR, mdl_factor=1, phones_first=True)
    leaves = tree.leaves(contexts, ANSWERS)[:, 0]
    assert len(set(zip(leaves, contexts[:, 2], strict=True))) == len(set(leaves)) > 4


def test_added_scatter_widens_the_variances_alone(data):
    _, values, voiced, statistics = data
    LAYOUT.add_scatter(statistics, np.array([[0.5, 2.0]]))
    pooled = LAYOUT.pooled(statistics)
    assert np.allclose(pooled.means[0, 0], values[voiced].mean(axis=0))
    assert np.allclose(pooled.variances[0, 0], values[voiced].var(axis=0) + np.array([0.5, 2.0]))


def test_description_length_keeps_the_real_structure_and_no_more(data):
    contexts, _, _, statistics = data
    tree, _ = grow_tree(
        ContextIndex.of(contexts, ANSWERS), statistics, LAYOUT, floor=FLOOR, mdl_factor=1
    )
    asked = [QUESTIONS[q] for q in tree.question if q != LEAF]
    assert [(q.column, q.values) for q in asked] == [(0, (0, 2)), (1, (1,)), (1, (1,))]
    totals = tree.leaf_statistics(contexts, statistics[:, None], ANSWERS)
    leaves = tree.node_gaussians(totals, LAYOUT, prior_visits=1, floor=FLOOR)[tree.leaf_nodes]
    unseen = leaves[tree.leaves(np.array([[2, 1, 200], [7, 0, 0]], np.int16), ANSWERS)[:, 0]]
    np.testing.assert_allclose(unseen.means[:, 0], [[3, 3], [0, 0]], atol=0.6)
    np.testing.assert_allclose(unseen.presence, [0.3, 0.95], atol=0.1)


def test_pruning_gives_the_tree_that_a_larger_factor_grows(data):
    contexts, _, _, statistics = data
    index = ContextIndex.of(contexts, ANSWERS)
    large, strength = grow_tree(index, statistics, LAYOUT, floor=FLOOR, mdl_factor=0.05)
    small, _ = grow_tree(index, statistics, LAYOUT, floor=FLOOR, mdl_factor=0.25)
    pruned, _ = large.pruned(strength > 0.25)
    assert len(small.no) < len(large.no)
    np.testing.assert_array_equal(pruned.leaves(contexts, ANSWERS), small.leaves(contexts, ANSWERS))


@pytest.mark.parametrize(
    ("question", "no"), [([0, -1, -1], [2, 0, 0]), ([0, 0, -1], [1, 0, 0]), ([0, -1], [1, 0])]
)
def test_a_tree_that_would_lead_outside_itself_is_refused(question, no):
    with pytest.raises(ValueError, match="tree"):
        Forest(np.array([0]), np.array(question), np.array(no))


def test_multi_space_scores_and_statistics_follow_the_voicing():
    rng = np.random.default_rng(1)
    log_f0, voiced = rng.normal(5, 0.1, (7, 1)), np.array([0, 1, 1, 1, 1, 0, 1], bool)
    observed = Observed.of(log_f0, voiced, multi_space=True)
    state = Gaussians(np.array([[[5.0], [0.0], [0.0]]]), np.full((1, 3, 1), 0.04), np.array([0.8]))
    windows, scores = Windows(np.array([0]), np.array([7]), 7), np.zeros(7)
    observed.add_scores(scores, state, windows)

    x, noise = log_f0[:, 0], norm(0, 0.2)
    expected = np.where(voiced, np.log(0.8) + noise.logpdf(x - 5), np.log(0.2))
    for t in (2, 3):  # the only frames with voiced neighbours
        expected[t] += noise.logpdf(
            [(x[t + 1] - x[t - 1]) / 2, x[t + 1] - 2 * x[t] + x[t - 1]]
        ).sum()
    np.testing.assert_allclose(scores, expected, atol=1e-4)
    statistics = observed.statistics(path_posterior(np.array([7]), windows), windows)
    assert statistics[0, :5].tolist() == [1, 7, 5, 2, 2]
    assert observed.layout.log_likelihood(statistics, state)[0] == pytest.approx(
        expected.sum(), abs=1e-3
    )
