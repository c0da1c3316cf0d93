"""The tests of significance, against scipy's."""

import random
from collections import Counter
from itertools import product

import pytest
import scipy

from pmviz.comparison.significance import fisher_exact, holm, mann_whitney


def test_fisher_agrees_on_every_small_table_and_on_large_ones():
    small = [(a, n, b, m) for n, m in ((1, 1), (3, 3), (2, 9), (7, 5)) for a, b in product(range(n + 1), range(m + 1))]
    large = [(468, 2456, 46484, 147914), (0, 2456, 90, 147914), (770, 2456, 46484, 147914), (3, 5, 10, 10**6)]
    for a, n, b, m in small + large:
        expected = scipy.stats.fisher_exact([[a, n - a], [b, m - b]]).pvalue
        assert fisher_exact(a, n, b, m) == pytest.approx(expected, rel=1e-6, abs=0), (a, n, b, m)


def test_fisher_takes_the_normal_curve_for_billions():
    a, b, n = 10**9, 10**9 + 70_000, 2 * 10**9
    expected = scipy.stats.chi2_contingency([[float(a), n - a], [b, n - b]]).pvalue
    assert fisher_exact(a, n, b, n) == pytest.approx(expected, rel=1e-4)


def samples(sizes, spread):
    chance = random.Random(sum(sizes))
    return [[chance.randrange(spread) + side * (spread // 5) for _ in range(n)] for side, n in enumerate(sizes)]


@pytest.mark.parametrize("sizes", [(1, 1), (3, 4), (8, 5), (20, 25), (2, 700)])
def test_mann_whitney_is_exact_for_small_samples(sizes):
    first, second = samples(sizes, 10**9)
    expected = scipy.stats.mannwhitneyu(first, second, method="exact").pvalue
    assert mann_whitney(Counter(first), Counter(second))[0] == pytest.approx(expected)


@pytest.mark.parametrize("sizes", [(4, 6), (7, 5), (2, 12)])
def test_mann_whitney_is_exact_with_ties(sizes):
    first, second = samples(sizes, 5)
    expected = scipy.stats.mannwhitneyu(first, second, method=scipy.stats.PermutationMethod()).pvalue
    assert mann_whitney(Counter(first), Counter(second))[0] == pytest.approx(expected)


@pytest.mark.parametrize(("sizes", "spread"), [((60, 400), 10), ((300, 200), 10**6)])
def test_mann_whitney_takes_the_normal_curve_for_large_samples(sizes, spread):
    first, second = samples(sizes, spread)
    expected = scipy.stats.mannwhitneyu(first, second, method="asymptotic").pvalue
    assert mann_whitney(Counter(first), Counter(second)) == (pytest.approx(expected, abs=0, rel=1e-6), 1)
    assert mann_whitney(Counter(second), Counter(first))[1] == -1


def test_one_odd_case_among_many_ties_is_no_finding():
    # One of three cases has what 2% of the others have. That happens by chance one time in 17.
    assert scipy.stats.mannwhitneyu([0, 0, 1], [0] * 9800 + [1] * 200).pvalue < 0.001
    assert mann_whitney(Counter({0: 2, 1: 1}), Counter({0: 9800, 1: 200}))[0] > 0.05


def test_holm_steps_down_and_allows_for_tests_that_are_not_given():
    assert holm([0.04, 0.01, 0.03, 0.005], 4) == pytest.approx([0.06, 0.03, 0.06, 0.02])
    assert holm([0.01, 0.5], 10) == pytest.approx([0.1, 1])
