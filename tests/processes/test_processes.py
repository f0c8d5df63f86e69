import math

import numpy as np
import pytest
from scipy import stats
from statsmodels.tsa.arima_process import arma_acovf

import tsrs
from tsrs.processes.differenced import Differenced

PROCESSES = [
    tsrs.ARMA(),
    tsrs.ARMA([0.95], mean=3),
    tsrs.ARMA([1.372, -0.677], [0.4], sigma=2),
    tsrs.ARMA([], [-0.8, 0.3], innovations="t", df=9),
    tsrs.ARMA([0.7], innovations="skewed"),
    tsrs.AbsoluteAR(0.9, sigma=2),
    tsrs.AbsoluteAR(-0.5),
    tsrs.GARCH(0.1, 0.8, omega=0.3),
    Differenced(tsrs.ARMA([0.5], [0.2])),
]


def averages_to(draws, expected):
    return abs(draws.mean() - expected) < 4 * draws.std() / math.sqrt(draws.size)


@pytest.mark.parametrize("process", PROCESSES)
@pytest.mark.parametrize("time", [0, 25])
@pytest.mark.slow
def test_the_exact_moments_hold_from_the_first_value_on(process, time):
    x = process.draw(30_000, 30, np.random.default_rng(1))[:, time:]
    deviations = x - process.true_mean
    assert averages_to(deviations[:, 0], 0)
    assert averages_to(deviations[:, 0] ** 2, process.true_variance)
    gamma = process.true_autocovariances(3)
    for lag, value in enumerate([] if gamma is None else gamma):
        assert averages_to(deviations[:, 0] * deviations[:, lag], value)
    for q in (0.1, 0.5):
        if (quantile := process.true_quantile(q)) is not None:
            assert averages_to(x[:, 0] <= quantile, q)


@pytest.mark.parametrize(
    ("ar", "ma"), [([0.99], []), ([], [0.8]), ([0.9], [-0.6]), ([1.372, -0.677], [0.1, 0.2, 0.3])]
)
def test_arma_autocovariances_are_those_of_statsmodels(ar, ma):
    expected = arma_acovf(np.r_[1, np.negative(ar)], np.r_[1, ma], nobs=41, sigma2=4)
    assert tsrs.ARMA(ar, ma, sigma=2).true_autocovariances(40) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("innovations", "law"),
    [("normal", stats.norm()), ("t", stats.t(5, scale=0.6**0.5)), ("skewed", stats.expon(-1))],
)
def test_the_innovations_can_be_recovered_and_have_their_law(innovations, law):
    x = tsrs.simulate(tsrs.ARMA([0.8], innovations=innovations), n=20_000, rng=1)
    assert stats.kstest(x[1:] - 0.8 * x[:-1], law.cdf).pvalue > 1e-3


def test_the_first_value_is_already_skewed():
    first = tsrs.ARMA([0.7], innovations="skewed").draw(100_000, 1, np.random.default_rng(1))
    assert averages_to(first**3, 2 / (1 - 0.7**3))


def test_one_absolute_value_series_follows_its_recursion():
    x = tsrs.simulate(tsrs.AbsoluteAR(0.7), n=20_000, rng=1)
    assert stats.kstest(x[1:] - 0.7 * np.abs(x[:-1]), "norm").pvalue > 1e-3


def test_one_garch_series_follows_its_recursion():
    variance, shocks = 1.0, []
    for value in tsrs.simulate(tsrs.GARCH(0.3, 0.6, omega=0.1), n=20_000, rng=1):
        shocks.append(value / math.sqrt(variance))
        variance = 0.1 + 0.3 * value**2 + 0.6 * variance
    assert stats.kstest(shocks[100:], "norm").pvalue > 1e-3


@pytest.mark.parametrize("process", PROCESSES)
def test_a_seed_repeats_a_series(process):
    first, again, other = (tsrs.simulate(process, n=50, rng=seed) for seed in (1, 1, 2))
    assert first.shape == (50,)
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)
