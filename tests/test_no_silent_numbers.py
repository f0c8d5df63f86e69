"""Inputs on which a method fails get the right number, a warning or a refusal."""

import numpy as np
import pytest

import tsrs
from tsrs.methods import METHOD_NAMES

BOOTSTRAPS = ["auto", "iid", "cb", "sb", "m2bb", "lpb", "sieve"]


def codes(result):
    return {caveat.code for caveat in result.warnings}


@pytest.fixture
def g():
    return np.random.default_rng(0)


@pytest.mark.parametrize("method", ["auto", "cb", "tbb"])
@pytest.mark.parametrize(("q", "outlier"), [(0.9, 1e4), (0.1, -1e7), (0.9, 50)])
def test_an_outlier_does_not_set_the_error_of_a_quantile(g, method, q, outlier):
    z = g.standard_normal(80)
    clean = tsrs.estimate(z, tsrs.Quantile(q), method, rng=1)
    z[40] = outlier
    result = tsrs.estimate(z, tsrs.Quantile(q), method, rng=1)
    assert 0.5 < result.standard_error / clean.standard_error < 2
    is_wide = np.ptp(result.confidence_interval) > 3 * np.ptp(clean.confidence_interval)
    assert not is_wide or "extreme" in codes(result)


@pytest.mark.parametrize("method", ["subsampling", "sj"])
@pytest.mark.parametrize(
    "total",
    [
        np.sum,
        np.linalg.norm,
        lambda x: (x > 1).sum(),
        lambda x: x.mean() / x.std() * np.sqrt(x.size),
        lambda x: x.std() / np.sqrt(x.size),
    ],
)
def test_a_statistic_that_changes_with_n_is_refused_where_lengths_differ(g, method, total):
    x = g.standard_normal(200)
    for series in (x, x - x.mean()):
        with pytest.raises(tsrs.InputError, match="with the length of the series"):
            tsrs.estimate(series, total, method)


@pytest.mark.parametrize("n", [12, 60, 3000])
@pytest.mark.parametrize(
    "function",
    [np.mean, np.median, lambda x: x.var(ddof=1), lambda x: (x > 0).mean(), np.max],
)
def test_a_statistic_per_value_is_still_subsampled(g, n, function):
    assert tsrs.estimate(g.standard_normal(n), function, "subsampling").standard_error > 0


@pytest.mark.parametrize("method", [name for name in METHOD_NAMES if name not in ("tbb", "dwb")])
@pytest.mark.parametrize("function", [np.min, np.max, np.ptp, lambda x: np.abs(x).max()])
def test_an_extreme_gets_a_warning_under_every_method(g, method, function):
    assert "extreme" in codes(tsrs.estimate(g.random(200), function, method, n_resamples=99, rng=1))


def test_so_does_a_function_that_is_mostly_an_extreme(g):
    result = tsrs.estimate(g.standard_normal(200), lambda x: x.max() - x.mean(), "cb", rng=1)
    assert "extreme" in codes(result)


@pytest.mark.parametrize(
    "function",
    [np.mean, np.std, np.median, lambda x: np.quantile(x, 0.9), lambda x: x[1:] @ x[:-1] / x.size],
)
@pytest.mark.slow
def test_other_functions_seldom_get_it(g, function):
    series = g.standard_t(5, (30, 200))
    results = [tsrs.estimate(x, function, "cb", n_resamples=99, rng=1) for x in series]
    assert sum("extreme" in codes(result) for result in results) <= 2


@pytest.mark.parametrize("method", ["auto", "cb", "sb"])
@pytest.mark.parametrize("q", [0.01, 0.985])
def test_a_quantile_whose_interval_reaches_the_extreme_gets_it(g, method, q):
    x = g.standard_normal(100)
    assert "extreme" in codes(tsrs.estimate(x, tsrs.Quantile(q), method, rng=1))
    assert "extreme" not in codes(tsrs.estimate(x, tsrs.Quantile(0.75), method, rng=1))


@pytest.mark.parametrize("method", ["lpb", "sieve", "m2bb"])
def test_an_interval_holds_the_value_or_there_is_a_warning(g, method):
    for seed in range(12):
        x = (g.random(60) < 0.4).astype(float)
        result = tsrs.estimate(x, "median", method, interval="bca", n_resamples=199, rng=seed)
        low, high = result.confidence_interval
        assert low <= result.value <= high or "off_center" in codes(result)


@pytest.mark.parametrize("statistic", ["variance", "mean", "autocorrelation"])
@pytest.mark.slow
def test_one_more_value_makes_no_jump_at_two_thousand(statistic):
    x = tsrs.simulate(tsrs.ARMA([0.99]), 2001, rng=0)
    shorter, longer = (
        np.ptp(tsrs.estimate(x[:n], statistic, n_resamples=999, rng=1).confidence_interval)
        for n in (2000, 2001)
    )
    assert longer == pytest.approx(shorter, rel=0.2)


@pytest.mark.parametrize("method", BOOTSTRAPS)
@pytest.mark.parametrize("undefined", [np.nan, np.inf])
def test_resamples_on_which_a_function_is_undefined_are_left_out(g, method, undefined):
    x = g.standard_normal(100)

    def mean_unless_high(values):
        return undefined if values.mean() > x.mean() + 0.15 else values.mean()

    result = tsrs.estimate(x, mean_unless_high, method, n_resamples=300, rng=1)
    assert "undefined_replicates" in codes(result)
    assert 200 < result.replicates.size < 300
    assert np.isfinite([*result.confidence_interval, result.standard_error]).all()


@pytest.mark.parametrize(
    "call",
    [
        lambda: tsrs.estimate([10**400, *range(20)]),
        lambda: tsrs.correlogram([*range(20), -(10**5000)]),
        lambda: tsrs.estimate([[10**400, *range(20)], range(21)], "correlation"),
        lambda: tsrs.estimate(range(30), confidence_level=10**400),
        lambda: tsrs.estimate(range(30), n_resamples=10**5000),
        lambda: tsrs.estimate(range(30), lambda x: 10**400),
        lambda: tsrs.estimate(range(30), rng=1).p_value(10**400),
        lambda: tsrs.estimate(range(30), method=tsrs.StationaryBootstrap(10**400)),
        lambda: tsrs.estimate(range(30), method=tsrs.CircularBootstrap(10**400)),
        lambda: tsrs.ARMA([10**400]),
        lambda: tsrs.Quantile(10**400),
        lambda: tsrs.remove_season(range(30), 10**400),
    ],
)
def test_a_number_too_large_for_a_float_is_an_input_error(call):
    with pytest.raises(tsrs.InputError):
        call()
