"""Each statistic and its fast path, against the plain way of computing it."""

from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import tsrs
from tests.common import METHODS, series
from tests.statistics.plain import OF_PAIRS, OF_SERIES
from tsrs.statistics import Statistic, as_statistic

wrapped = st.sampled_from([tsrs.CircularBootstrap, tsrs.StationaryBootstrap])


@pytest.mark.parametrize("statistic", OF_SERIES)
@given(x=series(), method=wrapped, length=st.integers(1, 5))
@pytest.mark.slow
def test_replicates_are_the_statistic_of_each_resample(statistic, x, method, length):
    plain = OF_SERIES[statistic]
    result = tsrs.estimate(x, statistic, method(length), n_resamples=6, diagnose=False, rng=1)
    resamples = tsrs.resample(x, method(length), 6, rng=1)
    assert result.value == pytest.approx(plain(x))
    assert result.replicates == pytest.approx([plain(y) for y in resamples], rel=1e-8, abs=1e-10)


@pytest.mark.parametrize("statistic", OF_PAIRS)
@pytest.mark.parametrize("method", [tsrs.CircularBootstrap(7), tsrs.StationaryBootstrap(3.5)])
def test_lagged_statistics_resample_pairs(skewed, statistic, method):
    lag, reported, of_pairs = OF_PAIRS[statistic]
    u, v = skewed[: len(skewed) - lag], skewed[lag:]
    picks = tsrs.resample(range(len(u)), method, 50, rng=1).astype(int)
    result = tsrs.estimate(skewed, statistic, method, n_resamples=50, rng=1)
    shift = reported(skewed) - of_pairs(u, v)
    assert result.value == pytest.approx(reported(skewed))
    assert result.replicates == pytest.approx(
        [of_pairs(u[i], v[i]) + shift for i in picks], rel=1e-8
    )


@pytest.mark.parametrize("statistic", ["mean", "median", "trimmed_mean", "variance"])
@pytest.mark.parametrize("method", [tsrs.CircularBootstrap(5), tsrs.StationaryBootstrap(5)])
@pytest.mark.slow
def test_fast_paths_hold_across_batches(statistic, method):
    x = tsrs.simulate(tsrs.ARMA([0.5]), n=70_001, rng=1)
    result = tsrs.estimate(x, statistic, method, n_resamples=5, rng=1)
    plain = [OF_SERIES[statistic](y) for y in tsrs.resample(x, method, 5, rng=1)]
    assert result.replicates == pytest.approx(plain, rel=1e-8)


@pytest.mark.parametrize("statistic", ["variance", "std", "sharpe"])
def test_a_huge_outlier_does_not_drown_the_other_values(skewed, statistic):
    skewed[40] = 1e12
    method = tsrs.CircularBootstrap(5)
    result = tsrs.estimate(skewed, statistic, method, n_resamples=100, rng=1)
    plain = [OF_SERIES[statistic](y) for y in tsrs.resample(skewed, method, 100, rng=1)]
    assert result.replicates == pytest.approx(plain, rel=1e-8)


def assert_same_to_first_order(influence, jackknife):
    # The second-order term is a share z²/n of the first, for a standardized value z up to 4.
    assert influence == pytest.approx(jackknife, abs=4**2 / len(jackknife) * np.ptp(jackknife))


@pytest.mark.parametrize("name", ["mean", "variance", "std", "sharpe", "trimmed_mean"])
@pytest.mark.slow
def test_the_influence_series_is_what_leaving_a_value_out_shows(name):
    x = tsrs.simulate(tsrs.ARMA([0.5], mean=2), n=2004, rng=1)  # 20% of 2003 also cuts 400
    left_out = np.array([OF_SERIES[name](np.delete(x, i)) for i in range(len(x))])
    jackknife = (len(x) - 1) * (left_out.mean() - left_out)
    assert_same_to_first_order(as_statistic(name).influence(x), jackknife)


@pytest.mark.parametrize("name", ["autocovariance", "autocorrelation", "ar1"])
@pytest.mark.slow
def test_the_influence_series_is_what_leaving_a_pair_out_shows(name):
    x = tsrs.simulate(tsrs.ARMA([0.5], mean=2), n=2000, rng=1)
    u, v, of_pairs = x[:-1], x[1:], OF_PAIRS[name][2]
    left_out = np.array([of_pairs(np.delete(u, i), np.delete(v, i)) for i in range(len(u))])
    jackknife = (len(u) - 1) * (left_out.mean() - left_out)
    assert_same_to_first_order(as_statistic(name).influence(x), jackknife)


def test_a_quantiles_influence_is_its_indicator_over_the_density():
    x = np.random.default_rng(1).standard_normal(400_000)
    influence = tsrs.Quantile(0.8).influence(x)
    assert np.ptp(influence) == pytest.approx(1 / stats.norm.pdf(stats.norm.ppf(0.8)), rel=0.1)
    assert np.array_equal(influence < 0, x <= np.quantile(x, 0.8))


def test_a_plain_function_may_change_what_it_gets(nile):
    def smallest(values):
        values.sort()
        return values[0]

    x = nile.copy()
    ours, plain = (tsrs.estimate(x, function, "cb", rng=1) for function in (smallest, np.min))
    assert np.array_equal(ours.replicates, plain.replicates)
    assert np.array_equal(x, nile)


@pytest.mark.parametrize("method", METHODS)
def test_a_new_statistic_is_one_class(nile, method):
    @dataclass(frozen=True)
    class Spread(Statistic):
        name = title = "spread"

        def of_series(self, series):
            return np.ptp(series, axis=-1)

    ours, plain = (
        tsrs.estimate(nile, s, method, n_resamples=50, rng=1) for s in (Spread(), np.ptp)
    )
    assert np.array_equal(ours.replicates, plain.replicates)
