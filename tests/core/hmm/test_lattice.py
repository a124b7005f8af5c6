import itertools

import numpy as np
import pytest
from scipy.special import logsumexp
from scipy.stats import geom, norm

from voicebuilder_core.hmm.lattice import START, Durations, Graph, Lattice, Windows

# An optional first state, two alternatives of different lengths, and an optional last state.
ARCS = [[START], [START, 0], [1], [1], [3], [2, 4], [2, 4, 5]]
ROUTES = [[*a, 1, *b, *c] for a in ([], [0]) for b in ([2], [3, 4]) for c in ([], [5])]


def random_lattice(seed, frames=10):
    rng = np.random.default_rng(seed)
    sources = np.concatenate(ARCS)
    graph = Graph(np.cumsum([0, *map(len, ARCS)]), sources, -rng.random(len(sources)))
    windows = Windows(
        rng.integers(0, [1, 2, 4, 4, 5, 8]), rng.integers([3, 5, 9, 7, 9, 10], 11), frames
    )
    durations = Durations(-3 * rng.random((6, 4)), rng.integers(1, 5, 6), -rng.random(6))
    return Lattice(graph, windows, durations, rng.normal(size=windows.offsets[-1]))


def every_path(lattice):
    """(score, frames per state, occupied cells) of each path."""
    graph, windows, durations = lattice.graph, lattice.windows, lattice.durations
    for route in ROUTES:
        arcs = sum(
            graph.log_weights[graph.first_arc[s] + ARCS[s].index(source)]
            for source, s in itertools.pairwise([START, *route, 6])
        )
        for cuts in itertools.combinations(range(1, windows.frames), len(route) - 1):
            score, lengths, cells = arcs, np.zeros(6), np.zeros(len(lattice.scores))
            for s, (a, b) in zip(
                route, itertools.pairwise([0, *cuts, windows.frames]), strict=True
            ):
                if a < windows.first[s] or b > windows.stop[s]:
                    break
                listed = min(b - a, durations.limit[s])
                score += durations.table[s, listed - 1] + (b - a - listed) * durations.log_stay[s]
                lengths[s] = b - a
                cells[windows.offsets[s] - windows.first[s] + np.arange(a, b)] = 1
            else:
                yield score + cells @ lattice.scores, lengths, cells


@pytest.mark.parametrize("seed", range(12))
def test_forward_backward_and_viterbi_equal_brute_force(seed):
    lattice = random_lattice(seed)
    scores, lengths, cells = map(np.array, zip(*every_path(lattice), strict=True))
    weights = np.exp(scores - logsumexp(scores))
    posterior = lattice.forward_backward()
    assert posterior.log_likelihood == pytest.approx(logsumexp(scores), abs=1e-5)
    np.testing.assert_allclose(posterior.occupancy, weights @ cells, atol=1e-5)
    moments = [weights @ (lengths > 0), weights @ lengths, weights @ lengths**2]
    np.testing.assert_allclose(posterior.duration_moments, np.transpose(moments), atol=1e-4)

    best = lattice.viterbi()
    assert best.log_likelihood == pytest.approx(scores.max())
    np.testing.assert_array_equal(best.duration_moments[:, 1], lengths[scores.argmax()])
    np.testing.assert_array_equal(best.occupancy, cells[scores.argmax()])


def test_more_states_than_frames_has_no_path():
    windows = Windows(np.zeros(4, int), np.full(4, 3), 3)
    lattice = Lattice(Graph.chain(4), windows, Durations.geometric(np.full(4, 2.0)), np.zeros(12))
    assert lattice.forward_backward() is None and lattice.viterbi() is None


def test_duration_tables_are_the_named_distributions():
    gaussian = Durations.gaussian(np.array([4.0]), np.array([2.25]))
    np.testing.assert_allclose(gaussian.table[0], norm(4, 1.5).logpdf(np.arange(1, 11)))
    geometric = Durations.geometric(np.array([4.0]))
    assert geometric.table[0, 0] + 5 * geometric.log_stay[0] == pytest.approx(geom(0.25).logpmf(6))
