"""The default interval. benchmarks/accuracy.py has the full coverage tables."""

import numpy as np
import pytest
from scipy import stats

import tsrs
from tests.common import AWKWARD, PAIRED, UNIT_POWERS, pair, sample
from tsrs.methods.auto.constants import LONGEST_SIEVE

QUICK = {"n_resamples": 99, "diagnose": False}


def coverage(series, truth, statistic, method="auto"):
    rng = np.random.default_rng(2)
    ends = [
        tsrs.estimate(x, statistic, method, rng=rng, **QUICK).confidence_interval for x in series
    ]
    return np.mean([low <= truth <= high for low, high in ends])


@pytest.mark.parametrize(
    ("statistic", "truth"),
    [
        ("mean", 0),
        ("median", 0),
        ("variance", 1 / (1 - 0.8**2)),
        ("autocorrelation", 0.8),
        ("trend", 0),
        ("correlation", 0.5),
        (np.mean, 0),
    ],
)
@pytest.mark.exhaustive
def test_it_covers_where_the_stationary_bootstrap_does_not(statistic, truth):
    pairs = [pair(tsrs.ARMA([0.8]), 120, seed) for seed in range(200)]
    series = pairs if statistic in PAIRED else [each[:, 0] for each in pairs]
    ours = coverage(series, truth, statistic)
    assert 0.86 <= ours <= 0.99
    assert ours > coverage(series, truth, statistic, "sb")


@pytest.mark.slow
def test_on_white_noise_it_is_about_students_interval():
    rows = np.random.default_rng(1).standard_normal((60, 400))
    widths = [np.ptp(tsrs.estimate(x, rng=1, **QUICK).confidence_interval) for x in rows]
    students = 2 * stats.t.ppf(0.975, 399) * stats.sem(rows, axis=1)
    assert 0.95 < np.median(widths / students) < 1.12


@pytest.mark.parametrize("n", [LONGEST_SIEVE, 50_001])
@pytest.mark.slow
def test_a_long_series_has_its_true_error(n):
    process, rng = tsrs.ARMA([0.9], [-0.6]), np.random.default_rng(1)
    results = [tsrs.estimate(tsrs.simulate(process, n, rng=rng), n_resamples=2) for _ in range(12)]
    errors = [result.standard_error for result in results]
    assert np.mean(errors) == pytest.approx(0.4 / 0.1 / np.sqrt(n), rel=0.1)


@pytest.mark.parametrize("statistic", ["mean", "median", "std", "autocorrelation", np.var])
@pytest.mark.slow
def test_the_histogram_agrees_with_the_interval(statistic):
    result = tsrs.estimate(sample("gdp_growth"), statistic, confidence_level=0.9, rng=1)
    low, high = result.confidence_interval
    inside = np.mean((low <= result.replicates) & (result.replicates <= high))
    assert inside == pytest.approx(0.9, abs=0.002)


def test_intervals_keep_to_what_is_possible():
    x = tsrs.simulate(tsrs.ARMA([0.97]), 30, rng=1)

    def ends(statistic):
        return tsrs.estimate(x, statistic, confidence_level=0.999, rng=1).confidence_interval

    assert ends("variance").low > 0
    assert -1 <= ends("autocorrelation").low < ends("autocorrelation").high <= 1
    assert x.min() <= ends("median").low < ends("median").high <= x.max()


def test_a_standard_deviation_has_about_the_root_of_the_variances_interval(skewed):
    std, variance = (tsrs.estimate(skewed, name, rng=1) for name in ("std", "variance"))
    np.testing.assert_allclose(np.square(std.confidence_interval), variance.confidence_interval)


@pytest.mark.parametrize("statistic", [*UNIT_POWERS, "trend"])
def test_the_unit_changes_only_what_it_should(skewed, statistic):
    power = UNIT_POWERS.get(statistic, 1)
    plain, tiny = (tsrs.estimate(unit * skewed, statistic, rng=1, **QUICK) for unit in (1, 1e-7))
    expected = np.multiply(plain.confidence_interval, 1e-7**power)
    np.testing.assert_allclose(tiny.confidence_interval, expected, rtol=1e-6)


@pytest.mark.parametrize("name", AWKWARD)
@pytest.mark.slow
def test_awkward_series_give_numbers_in_order(name):
    for statistic in [*UNIT_POWERS, "trend", np.ptp]:
        if statistic == "trend" and name in ("a line", "alternating"):  # Both are exact.
            continue
        result = tsrs.estimate(AWKWARD[name], statistic, n_resamples=40, rng=1)
        low, high = result.confidence_interval
        assert np.isfinite([result.standard_error, low, high, *result.replicates]).all()
        assert low <= result.value <= high or statistic is np.ptp


def test_rare_ones_do_not_make_the_interval_endless():
    x = np.zeros(40)
    x[[9, 27]] = 1
    wilson = stats.binomtest(2, 40).proportion_ci(method="wilson")
    assert tsrs.estimate(x, rng=1).confidence_interval == pytest.approx(wilson, rel=0.1)


@pytest.mark.parametrize(
    ("statistic", "title"), [("mean", "studentized sieve"), (np.ptp, "calibrated")]
)
def test_the_result_says_what_it_did_and_repeats(skewed, statistic, title):
    result = tsrs.estimate(skewed, statistic)
    assert title in repr(result)
    again = tsrs.estimate(skewed, statistic, result.method, rng=result.seed)
    assert again.confidence_interval == result.confidence_interval
    assert tsrs.compare(skewed, statistic, ["auto"], **QUICK)["method"].tolist() == ["auto"]


def test_a_plain_mean_gets_the_means_interval(skewed):
    plain, built_in = (
        tsrs.estimate(skewed, each, n_resamples=8000, rng=1) for each in (np.mean, "mean")
    )
    assert plain.standard_error == pytest.approx(built_in.standard_error)
    assert np.ptp(plain.confidence_interval) == pytest.approx(
        np.ptp(built_in.confidence_interval), rel=0.06
    )


def test_a_plain_function_sees_only_values_of_the_series(skewed):
    def checked_mean(values):
        assert np.isin(values, skewed).all()
        return values.mean()

    assert tsrs.estimate(skewed, checked_mean, **QUICK).value == skewed.mean()


def test_its_curve_and_its_resamples(skewed):
    curve = tsrs.tuning_curve(skewed, method="auto", values=[3])
    assert curve["standard_error"].item() == pytest.approx(
        tsrs.estimate(skewed, method=tsrs.Recommended(3), **QUICK).standard_error
    )
    resamples = tsrs.resample(skewed, "auto", 300, rng=1)
    assert resamples.shape == (300, skewed.size)
    assert resamples.std() == pytest.approx(skewed.std(), rel=0.1)


def test_a_plain_functions_interval_keeps_to_its_range():
    share = tsrs.estimate(sample("inflation"), lambda x: np.mean(x > 10), rng=1)
    spread = tsrs.estimate(np.random.default_rng(1).lognormal(0, 1.2, 40), np.var, rng=1)
    for result in (share, spread):
        assert 0 <= result.confidence_interval.low < result.value < result.confidence_interval.high
