from fractions import Fraction
from math import comb

import numpy as np
import pytest
from scipy.stats import binomtest

from voicebuilder_core.evaluation.listening.preference import Preference


def chance(wins, pairs, share):
    return comb(pairs, wins) * share**wins * (1 - share) ** (pairs - wins)


@pytest.mark.parametrize("pairs", [1, 2, 6, 7, 20, 41])
def test_the_figures_are_those_of_the_binomial_sums(pairs):
    for wins in range(pairs + 1):
        preference = Preference(wins, pairs - wins, ties=3)
        low, high = preference.interval
        lopsided = [k for k in range(pairs + 1) if abs(2 * k - pairs) >= abs(2 * wins - pairs)]
        exact = sum(chance(k, pairs, Fraction(1, 2)) for k in lopsided)
        assert preference.p_value == pytest.approx(float(exact))
        if wins:
            assert sum(chance(k, pairs, low) for k in range(wins, pairs + 1)) == pytest.approx(
                0.025
            )
        if wins < pairs:
            assert sum(chance(k, pairs, high) for k in range(wins + 1)) == pytest.approx(0.025)
        assert preference.is_significant == (not low <= 0.5 <= high)
        assert preference.reversed().interval == pytest.approx((1 - high, 1 - low))


@pytest.mark.parametrize(("wins", "pairs"), [(0, 6), (15, 20), (20, 20), (117, 200)])
def test_scipy_agrees(wins, pairs):
    preference, oracle = Preference(wins, pairs - wins), binomtest(wins, pairs)
    assert preference.share == oracle.statistic
    assert preference.p_value == pytest.approx(oracle.pvalue)
    assert preference.interval == pytest.approx(tuple(oracle.proportion_ci()), abs=1e-9)


def test_the_interval_covers_every_true_share_95_times_in_100():
    intervals = [Preference(wins, 20 - wins).interval for wins in range(21)]
    for share in np.linspace(0, 1, 201):
        covered = [wins for wins, (low, high) in enumerate(intervals) if low <= share <= high]
        assert sum(chance(wins, 20, share) for wins in covered) >= 0.95


def test_ties_alone_prove_nothing():
    preference = Preference(0, 0, 9)
    assert (preference.share, preference.interval, preference.p_value) == (None, (0, 1), 1)
