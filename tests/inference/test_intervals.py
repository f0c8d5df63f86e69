"""The studentized and the BCa interval, and p-values."""

import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import tsrs
from tests.common import ALL_METHODS, AWKWARD, JACKKNIVES, series
from tsrs.inference.intervals import INTERVALS

BOOTSTRAPS = [name for name in ALL_METHODS if name not in (*JACKKNIVES, "subsampling")]
SKEWED = np.random.default_rng(1).exponential(size=40)
QUICK = {"n_resamples": 199, "diagnose": False, "rng": 1}


@pytest.mark.parametrize("statistic", ["mean", "variance", stats.skew])
def test_bca_is_scipys_on_the_same_replicates(statistic):
    function = {"mean": np.mean, "variance": lambda x, axis: np.var(x, axis, ddof=1)}.get(
        statistic, statistic
    )
    ours = tsrs.estimate(SKEWED, statistic, "iid", interval="bca", **QUICK)
    earlier = stats.bootstrap([SKEWED], function, n_resamples=2, method="percentile")
    earlier.bootstrap_distribution = ours.replicates
    theirs = stats.bootstrap([SKEWED], function, n_resamples=0, bootstrap_result=earlier)
    np.testing.assert_allclose(ours.confidence_interval, theirs.confidence_interval)


@pytest.mark.parametrize("length", [1, 4, 7])
def test_the_studentized_interval_is_the_textbook_one(length):
    method, n = tsrs.CircularBootstrap(length), SKEWED.size
    ratios = []
    for resample in tsrs.resample(SKEWED, method, 199, rng=1):
        blocks = np.split(resample - resample.mean(), range(length, n, length))
        error = np.sqrt(sum(block.sum() ** 2 for block in blocks)) / n
        ratios.append((resample.mean() - SKEWED.mean()) / error)
    error = tsrs.tuning_curve(SKEWED, "mean", "cb", [length])["standard_error"].item()
    result = tsrs.estimate(SKEWED, "mean", method, interval="studentized", **QUICK)
    # Of 199 ratios, the 5th from each end.
    expected = SKEWED.mean() - np.sort(ratios)[[-5, 4]] * error
    np.testing.assert_allclose(result.confidence_interval, expected)


@pytest.mark.parametrize("method", BOOTSTRAPS)
@pytest.mark.parametrize("interval", ["studentized", "bca"])
def test_on_a_long_series_both_are_about_the_normal_interval(method, interval):
    x = tsrs.simulate(tsrs.ARMA([] if method == "iid" else [0.4]), 1500, rng=1)
    if method == "m2bb":
        # Its automatic block for the spread is 4, so the gap is above l/5 and distorts the result.
        method = tsrs.MissingBlockBootstrap(20)
    for statistic in ("mean", "std"):
        settings = {"n_resamples": 1000, "confidence_level": 0.8, "diagnose": False, "rng": 1}
        result = tsrs.estimate(x, statistic, method, interval=interval, **settings)
        margins = np.subtract(result.confidence_interval, result.value) / result.standard_error
        np.testing.assert_allclose(margins, stats.norm.interval(0.8), atol=0.3)


@pytest.mark.parametrize("name", AWKWARD)
@pytest.mark.parametrize("interval", ["studentized", "bca"])
@pytest.mark.slow
def test_awkward_series_give_ends_in_order(name, interval):
    for method in BOOTSTRAPS:
        for statistic in ("mean", "median", "variance", "autocovariance"):
            settings = {**QUICK, "n_resamples": 30}
            result = tsrs.estimate(AWKWARD[name], statistic, method, interval=interval, **settings)
            assert (
                -np.inf < result.confidence_interval.low <= result.confidence_interval.high < np.inf
            )


@given(
    series(),
    st.sampled_from(["auto", "sb", "sieve"]),
    st.sampled_from(["mean", "median", "variance"]),
    st.sampled_from(INTERVALS),
    st.sampled_from([0.5, 0.9, 0.95, 0.999]),
    st.floats(-4, 4),
)
def test_a_p_value_agrees_with_the_interval_at_every_level(
    x, method, statistic, interval, level, z
):
    result, other = (
        tsrs.estimate(x, statistic, method, interval=interval, confidence_level=each, **QUICK)
        for each in (level, 0.8)
    )
    value = result.value + z * result.standard_error
    p = result.p_value(value)
    low, high = result.confidence_interval
    assert 0 < p <= 1
    assert (p >= 1 - level) == (low <= value <= high)
    if abs(p - 0.2) > 1e-6:
        assert (p > 0.2) == (
            other.confidence_interval.low <= value <= other.confidence_interval.high
        )


def test_a_normal_intervals_p_value_is_the_z_tests(nile):
    result = tsrs.estimate(nile, method="mbj")
    assert result.p_value(800) == pytest.approx(
        2 * stats.norm.cdf(800, result.value, result.standard_error)
    )


def test_a_p_value_is_no_lower_than_the_resamples_can_show(nile):
    result = pickle.loads(pickle.dumps(tsrs.estimate(nile, "median", **QUICK)))
    assert (result.p_value(0), result.p_value(result.value)) == (1 / 200, 1)
    with pytest.raises(tsrs.InputError, match="value to test must be a finite number"):
        result.p_value("zero")


@pytest.mark.parametrize(
    ("statistic", "method", "interval", "message"),
    [
        ("mean", "mbj", "bca", 'needs new resamples.*such as "cb"'),
        ("mean", "subsampling", "studentized", "needs new resamples"),
        (np.ptp, "cb", "studentized", 'influence series.*Use "bca"'),
        (np.ptp, "auto", "studentized", 'influence series.*Use "bca"'),
        ("mean", "calibrated", None, 'for plain functions.*use "auto"'),
    ],
)
def test_refusals_name_what_would_do(nile, statistic, method, interval, message):
    with pytest.raises(tsrs.InputError, match=message):
        tsrs.estimate(nile, statistic, method, interval=interval)
