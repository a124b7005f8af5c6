import itertools
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import multivariate_normal, norm

from tests.dense import dense_system, random_sequence, window_matrix
from voicebuilder_core.generation.states import StateSequence
from voicebuilder_core.hmm.forest import Forest
from voicebuilder_core.hmm.lattice import Durations, Windows
from voicebuilder_core.methods.trajectory.likelihood import StreamFrames
from voicebuilder_core.methods.trajectory.prior import TreePrior
from voicebuilder_core.methods.trajectory.search import Track, delayed_decision_viterbi
from voicebuilder_core.methods.trajectory.updates import (
    StreamData,
    StreamParameters,
    solve_means,
    update_precisions,
)


def dense_gaussian(sequence, dimension):
    """Mean and covariance of the active frames (eq. 16 and 17)."""
    matrix, side = dense_system(sequence, dimension)
    covariance = np.linalg.inv(matrix[np.ix_(sequence.active, sequence.active)])
    return covariance @ side[sequence.active], covariance


def dense_log_likelihood(sequence, static):
    return np.array(
        [
            multivariate_normal(*dense_gaussian(sequence, d)).logpdf(static[sequence.active, d])
            for d in range(sequence.dimensions)
        ]
    )


def problem(seed, frames=40, voiced_share=0.7):
    rng = np.random.default_rng(seed)
    sequence = random_sequence(rng, frames, 2, 5, voiced_share)
    static = rng.normal(size=(frames, 2))
    data = StreamData([StreamFrames.of(static, sequence.active, sequence.states)])
    return sequence, static, data, StreamParameters(sequence.means, sequence.precisions)


@pytest.mark.parametrize(("frames", "voiced_share"), [(1, 1), (2, 1), (3, 1), (40, 1), (40, 0.6)])
def test_likelihood_equals_a_dense_gaussian(frames, voiced_share):
    sequence, static, data, parameters = problem(0, frames, voiced_share)
    expected = dense_log_likelihood(sequence, static)
    np.testing.assert_allclose(data.fit(parameters).log_likelihood, expected)


@pytest.mark.parametrize("voiced_share", [1, 0.7])
def test_precision_gradient_matches_finite_differences(voiced_share):
    sequence, static, data, parameters = problem(1, 20, voiced_share)
    value, gradient = data.precision_gradient(parameters)
    assert value == pytest.approx(dense_log_likelihood(sequence, static).sum())
    for leaf, window in np.ndindex(5, 3):
        nudge = np.zeros_like(sequence.precisions)
        nudge[leaf, window] = 1e-5
        above, below = (
            dense_log_likelihood(
                replace(sequence, precisions=sequence.precisions + k * nudge), static
            )
            for k in (1, -1)
        )
        np.testing.assert_allclose(gradient[leaf, window], (above - below) / 2e-5, atol=1e-5)


def test_means_equal_a_dense_solve_of_equation_28():
    sequence, static, data, parameters = problem(2)
    # Two trees; each row of `paths` marks the nodes from a root down to one leaf.
    forest = Forest(
        np.array([0, 5]),
        np.array([0, -1, 0, -1, -1, 0, -1, -1]),
        np.array([1, 0, 3, 0, 0, 6, 0, 0]),
    )
    paths = np.array(
        [np.isin(range(8), path) for path in [(0, 1), (0, 2, 3), (0, 2, 4), (5, 6), (5, 7)]]
    )
    updated = solve_means(data, parameters, TreePrior(forest, np.full((3, 2), 0.5)), iterations=100)
    prior = 0.5 * np.linalg.inv(np.kron(paths @ paths.T.astype(float), np.eye(3)))
    active = sequence.active
    windows = window_matrix(active)[active][:, :, active].reshape(-1, active.sum())
    selection = np.kron(np.eye(5)[sequence.states[active]], np.eye(3))
    for d in range(2):
        phi, start = np.diag(sequence.precisions[:, :, d].ravel()), sequence.means[:, :, d].ravel()
        left = selection.T @ windows @ dense_gaussian(sequence, d)[1] @ windows.T @ selection @ phi
        right = selection.T @ windows @ static[active, d]
        expected = np.linalg.solve(phi @ left + prior, phi @ right + prior @ start)
        np.testing.assert_allclose(updated.means[:, :, d].ravel(), expected, atol=1e-4)


def test_known_parameters_are_recovered_from_samples():
    rng = np.random.default_rng(3)
    truth = random_sequence(rng, dimensions=1, states=3)
    active, stretches, sequences = np.ones(60, bool), [], []
    for _ in range(300):
        states = np.repeat(rng.integers(3, size=30), rng.integers(2, 12, size=30))[:60]
        sequences.append(StateSequence(truth.means, truth.precisions, states, active))
        mean, covariance = dense_gaussian(sequences[-1], 0)
        sample = mean + np.linalg.cholesky(covariance) @ rng.normal(size=60)
        stretches.append(StreamFrames.of(sample[:, None], active, states))
    data = StreamData(stretches, jobs=1)
    found = start = StreamParameters(np.zeros_like(truth.means), np.ones_like(truth.precisions))
    loose = TreePrior(Forest(np.arange(3), np.full(3, -1), np.zeros(3, int)), np.full((3, 1), 1e-3))
    for _ in range(6):
        found = solve_means(data, found, loose, iterations=10)
        found = update_precisions(data, found, start, prior_frames=1e-3, iterations=8)
    np.testing.assert_allclose(found.precisions, truth.precisions, rtol=0.25)
    # Many means give one trajectory, so it is the trajectories that must agree.
    learned = replace(sequences[0], means=found.means, precisions=found.precisions)
    true_mean, covariance = dense_gaussian(sequences[0], 0)
    assert (
        np.abs(dense_gaussian(learned, 0)[0] - true_mean) < 0.5 * np.sqrt(np.diag(covariance))
    ).all()


@pytest.mark.parametrize("seed", range(5))
def test_search_equals_exhaustive_search(seed):
    rng, frames, states = np.random.default_rng(seed), 10, 4
    streams = [random_sequence(rng, frames, 2, states), random_sequence(rng, frames, 1, states)]
    streams[1] = replace(streams[1], active=~np.isin(np.arange(frames), [0, 5]))
    tracks = [
        Track(rng.normal(size=(frames, s.dimensions)) / 2, s.active, s.means, s.precisions)
        for s in streams
    ]
    windows = Windows(np.zeros(states, int), frames - np.arange(states)[::-1], frames)
    extra = rng.normal(size=windows.offsets[-1])

    def score(lengths):
        path = np.repeat(np.arange(states), lengths)
        return (
            sum(
                dense_log_likelihood(replace(stream, states=path), track.static).sum()
                for stream, track in zip(streams, tracks, strict=True)
            )
            + norm(3, 1.5).logpdf(lengths).sum()
            + extra[windows.offsets[path] + np.arange(frames)].sum()
        )

    every = [
        np.diff([0, *cuts, frames]) for cuts in itertools.combinations(range(1, frames), states - 1)
    ]
    best = max(every, key=score)
    durations = Durations.gaussian(np.full(states, 3.0), np.full(states, 2.25))
    lengths, value = delayed_decision_viterbi(
        tracks, durations, windows, extra, delay=frames, most_paths=200
    )
    assert lengths.tolist() == best.tolist() and value == pytest.approx(score(best))
    # A short delay may miss the best path, but the score that it gives its own path is exact.
    lengths, value = delayed_decision_viterbi(tracks, durations, windows, extra, delay=1)
    assert lengths.sum() == frames and value == pytest.approx(score(lengths))
