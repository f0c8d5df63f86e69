"""The default's resamples in single precision, held to the same draws in double."""

import numpy as np
import pytest
from scipy import stats

import tsrs
from tests.common import PAIRED, pair
from tsrs.dependence import filtering
from tsrs.methods.auto import studentized_sieve
from tsrs.methods.normal_draws import NormalSampler

STATISTICS = "mean median trend std sharpe autocovariance autocorrelation ar1 correlation slope"
NOISE = np.random.default_rng(1).standard_normal((2, 300))
DELICATE = {
    "nearly a sine": (np.sin(np.arange(300) / 3) + 1e-4 * NOISE[0], "mean"),
    "a walk of walks": (NOISE[0].cumsum().cumsum(), "mean"),
    "two outliers": (1e-5 * NOISE[0] + np.isin(np.arange(300), [40, 170]), "mean"),
    "far from zero": (1e7 + NOISE[0], "variance"),
    "nearly one column": (np.c_[NOISE[0], NOISE[0] + 2e-3 * NOISE[1]], "correlation"),
}


@pytest.fixture
def both_ways(monkeypatch):
    """The replicates' gap in standard errors, and whether single precision was taken."""

    def compared(x, statistic):
        taken = []

        def noting(*arguments):
            taken.append(filtering.single_suffices(*arguments))
            return taken[-1]

        results = []
        for suffices in (noting, lambda *arguments: False):
            monkeypatch.setattr(studentized_sieve, "single_suffices", suffices)
            results.append(tsrs.estimate(x, statistic, n_resamples=200, diagnose=False, rng=1))
        usual, double = results
        return np.abs(usual.replicates - double.replicates).max() / double.standard_error, taken

    return compared


@pytest.mark.parametrize("statistic", STATISTICS.split())
@pytest.mark.parametrize(("phi", "n", "unit"), [(0.9, 300, 1e-30), (-0.5, 1500, 1e30)])
def test_it_changes_the_replicates_only_by_rounding(both_ways, statistic, phi, n, unit):
    x = unit * (2 + pair(tsrs.ARMA([phi]), n, 1))
    gap, taken = both_ways(x if statistic in PAIRED else x[:, 0], statistic)
    assert any(taken)
    assert 0 < gap < 1e-3


@pytest.mark.parametrize("name", DELICATE)
def test_a_series_that_needs_its_digits_keeps_them(both_ways, name):
    assert both_ways(*DELICATE[name])[0] < 1e-3


def test_the_quick_normal_draws_are_normal_and_independent():
    draws = NormalSampler(np.random.default_rng(1))((3, 133_333)).astype(float).ravel()
    assert stats.kstest(draws, "norm").pvalue > 0.001
    beyond = int(np.sum(np.abs(draws) > 3.5))
    assert stats.binomtest(beyond, draws.size, 2 * stats.norm.sf(3.5)).pvalue > 0.001
    pairs = np.stack([draws[:-1], draws[1:]])
    for each in (pairs, pairs**2):
        assert stats.pearsonr(*each).pvalue > 0.001


def test_more_normal_draws_keep_the_first_ones():
    few, many = (NormalSampler(np.random.default_rng(1))((1, size))[0] for size in (101, 5000))
    np.testing.assert_allclose(few, many[:101], rtol=1e-6)
