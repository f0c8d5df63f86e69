import math
import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import tsrs
from tests.common import ALL_METHODS, UNIT_POWERS


def test_the_three_intervals(skewed):
    percentile, basic, normal = (
        tsrs.estimate(skewed, "variance", "cb", confidence_level=0.9, interval=name, rng=1)
        for name in (None, "basic", "normal")
    )
    value, draws = percentile.value, percentile.replicates
    low, high = np.percentile(draws, [5, 95])
    assert percentile.standard_error == pytest.approx(draws.std(ddof=1))
    assert percentile.confidence_interval == pytest.approx((low, high))
    assert basic.confidence_interval.low == pytest.approx(2 * value - high)
    assert basic.confidence_interval.high == pytest.approx(2 * value - low)
    assert normal.confidence_interval == pytest.approx(
        stats.norm.interval(0.9, value, draws.std(ddof=1))
    )


@pytest.mark.parametrize("rng", [None, 7, np.int64(7), np.random.default_rng(7)])
@pytest.mark.parametrize("method", ["auto", *ALL_METHODS])
@pytest.mark.slow
def test_the_seed_and_the_method_of_a_result_repeat_it(nile, method, rng):
    first = tsrs.estimate(nile, "median", method, n_resamples=100, rng=rng)
    again = tsrs.estimate(nile, "median", first.method, n_resamples=100, rng=first.seed)
    assert type(first.seed) is int
    assert None not in first.method.settings.values()
    assert np.array_equal(first.replicates, again.replicates)


def test_a_generator_moves_on(nile):
    rng = np.random.default_rng(1)
    first, second = (tsrs.estimate(nile, rng=rng) for _ in range(2))
    assert first.confidence_interval != second.confidence_interval


# TBB and DWB cannot show what joins do.
PAIRINGS = [
    (statistic, method)
    for statistic in UNIT_POWERS
    for method in ALL_METHODS
    if method not in ("tbb", "dwb") or getattr(statistic, "tuples", True)
]


@pytest.mark.parametrize(("statistic", "method"), PAIRINGS)
@pytest.mark.parametrize(("factor", "shift"), [(1e-7, 0), (1e7, 0), (1, 1e6)])
@pytest.mark.slow
def test_units_change_results_only_as_they_should(skewed, statistic, method, factor, shift):
    before, after = (
        tsrs.estimate(x, statistic, method, n_resamples=200, rng=1)
        for x in (skewed, factor * skewed + shift)
    )
    if statistic == "sharpe" and shift:
        assert after.value == pytest.approx(before.value + shift / skewed.std(ddof=1))
        return
    scale = factor ** UNIT_POWERS[statistic]
    offset = shift if UNIT_POWERS[statistic] == 1 and statistic != "std" else 0
    for name, value in before.method.settings.items():
        expected = value if isinstance(value, str) else pytest.approx(value, rel=1e-7)
        assert after.method.settings[name] == expected
    assert after.standard_error / scale == pytest.approx(before.standard_error, rel=1e-7)
    restored = (np.array([after.value, *after.confidence_interval]) - offset) / scale
    assert restored == pytest.approx([before.value, *before.confidence_interval], rel=1e-7)


def autocorrelation_intervals(statistic, method):
    rng = np.random.default_rng(1)
    for _ in range(400):
        x = tsrs.simulate(tsrs.ARMA([0.8]), n=500, rng=rng)
        result = tsrs.estimate(x, statistic, method, n_resamples=499, diagnose=False, rng=rng)
        yield (*result.confidence_interval, result.value)


@pytest.mark.parametrize("method", ["nbb", "mbb", "cb", "sb"])
@pytest.mark.exhaustive
def test_the_interval_for_an_autocorrelation_covers(method):
    low, high, value = np.transpose(list(autocorrelation_intervals("autocorrelation", method)))
    assert ((low < value) & (value < high)).all()
    assert np.mean((low < 0.8) & (high > 0.8)) >= 0.8


@pytest.mark.slow
def test_joins_ruin_that_interval_without_tuples():
    joined = tsrs.Autocorrelation(tuples=False)
    low, high, _ = np.transpose(list(autocorrelation_intervals(joined, "cb")))
    assert np.mean((low < 0.8) & (high > 0.8)) < 0.5


def test_each_row_of_compare_is_an_estimate(nile):
    methods = ["sb", tsrs.CircularBootstrap(5), tsrs.CircularBootstrap(20), "iid"]
    table = tsrs.compare(nile, "median", methods, interval="basic")
    assert table["method"].tolist() == ["sb", "cb", "cb", "iid"]
    for method, row in zip(methods, table.itertuples(), strict=True):
        result = tsrs.estimate(nile, "median", method, interval="basic", rng=row.seed)
        assert (row.value, row.standard_error) == (result.value, result.standard_error)
        assert (row.low, row.high) == result.confidence_interval
        assert row.settings == result.method.settings


@pytest.mark.parametrize(
    "form",
    [
        list,
        tuple,
        pd.Series,
        pd.DataFrame,
        lambda x: pd.Series(x, dtype="Int64"),
        np.int32,
        np.float32,
    ],
)
def test_any_column_of_numbers_is_a_series(nile, form):
    assert (
        tsrs.estimate(form(nile), rng=1).standard_error == tsrs.estimate(nile, rng=1).standard_error
    )


@pytest.mark.parametrize(("name", "gaps"), [("mauna_loa_co2_weekly", 59), ("wti_oil_daily", 290)])
@pytest.mark.slow
def test_gaps_are_omitted_only_on_request(name, gaps):
    x = tsrs.load_sample(name)
    with pytest.raises(tsrs.InputError, match=f'{gaps} missing values.*nan_policy="omit"'):
        tsrs.estimate(x)
    with pytest.warns(tsrs.TsrsWarning) as caught:
        result = tsrs.estimate(x, nan_policy="omit", rng=1)
    assert caught[0].filename == __file__
    assert f"Omitted {gaps} missing values" in str(caught[0].message)
    assert result.warnings[0].code == "gaps"
    assert result.standard_error == tsrs.estimate(x.dropna(), rng=1).standard_error
    assert tsrs.estimate(x, nan_policy="omit", diagnose=False).warnings == ()


def test_masked_values_and_none_are_gaps(nile):
    for x in (np.ma.masked_equal(nile, nile[0]), [None if v == nile[0] else v for v in nile]):
        assert tsrs.correlogram(x, nan_policy="omit").n == np.sum(nile != nile[0])


@pytest.mark.parametrize(
    "statistic", ["sharpe", "autocorrelation", tsrs.Autocorrelation(tuples=False), "ar1"]
)
def test_constant_resamples_are_left_out_and_reported(statistic):
    x = np.full(40, 0.1)
    x[[9, 27]] = 0.7
    with pytest.warns(tsrs.TsrsWarning, match="undefined on"):
        result = tsrs.estimate(x, statistic, "iid", rng=1)
    assert np.abs(result.replicates).max() < 10
    assert 1400 < result.replicates.size < 1900  # both spikes are missed 13% of the time
    assert math.isfinite(result.standard_error)


def test_an_interval_without_width_is_not_passed_off_as_certainty():
    with pytest.warns(tsrs.TsrsWarning, match="no width"):
        result = tsrs.estimate(np.tile([0, 0, 0, 0, 1], 40), "median", "mbb", rng=1)
    assert (result.standard_error, *result.confidence_interval) == (0, 0, 0)


def test_a_result_prints_as_a_few_lines_and_survives_pickling(nile):
    result = tsrs.estimate(nile, "mean", tsrs.CircularBootstrap(8), rng=1)
    lines = repr(pickle.loads(pickle.dumps(result))).splitlines()
    assert lines[0].split() == ["mean", "919.4", "(n", "=", "100)"]
    assert lines[1].split()[-1] == f"{result.standard_error:.1f}"
    assert [line.split(maxsplit=1) for line in lines[3:6]] == [
        ["model", "a short memory"],
        ["widening", "none"],
        ["method", "circular bootstrap, block length 8"],
    ]
    assert len(lines) == 8 + len(result.warnings)
