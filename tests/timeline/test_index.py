"""pandas objects as they come: in any order, with repeated times, and with periods left out."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tsrs

N = 240
VALUES = tsrs.simulate(tsrs.ARMA([0.8]), N, rng=1) + 0.005 * np.arange(N)
MONTHS = pd.date_range("2000-01-01", periods=N, freq="MS")
INDEXES = {
    "months": MONTHS,
    "month ends": pd.date_range("2000-01-31", periods=N, freq="ME"),
    "last weekdays": pd.date_range("2000-01-31", periods=N, freq="BME"),
    "weeks": pd.date_range("2000-01-02", periods=N, freq="W"),
    "weekdays": pd.bdate_range("2021-01-04", periods=N),
    "periods": pd.period_range("2000-01", periods=N, freq="M"),
    "quarters": pd.period_range("1950Q1", periods=N, freq="Q"),
    "days in a zone": pd.date_range("2021-03-01", periods=N, freq="D", tz="Europe/Berlin"),
    "hours in spring": pd.date_range("2021-03-27", periods=N, freq="h", tz="Europe/Berlin"),
    "hours in autumn": pd.date_range("2021-10-30", periods=N, freq="h", tz="Europe/Berlin"),
    "durations": pd.timedelta_range(0, periods=N, freq="10s"),
    "date objects": pd.Index(MONTHS.date),
    "text": MONTHS.strftime("%Y-%m-%d"),
    "arrow": MONTHS.astype("timestamp[us][pyarrow]"),
}
every_index = pytest.mark.parametrize("index", INDEXES.values(), ids=INDEXES)


def estimated(x, statistic="trend", **more):
    return tsrs.estimate(x, statistic, "cb", n_resamples=200, rng=1, **more)


def numbers(result):
    return result.value, result.standard_error, *result.confidence_interval


def about_times(result):
    codes = ("time_order", "repeated_times", "gaps")
    return {each.code: each.message for each in result.warnings if each.code in codes}


@every_index
def test_an_even_index_in_order_changes_nothing(index):
    result = estimated(pd.Series(VALUES, index))
    assert numbers(result) == numbers(estimated(VALUES))
    assert about_times(result) == {}


@every_index
@pytest.mark.parametrize(
    "disorder",
    [lambda x: x[::-1], lambda x: x.sample(frac=1, random_state=1), pd.Series.sort_values],
)
@pytest.mark.slow
def test_values_are_put_in_time_order(index, disorder):
    result = estimated(disorder(pd.Series(VALUES, index)))
    assert numbers(result) == numbers(estimated(VALUES))
    assert list(about_times(result)) == ["time_order"]


@every_index
@pytest.mark.parametrize("hole", [slice(60, 180), slice(20, 220)])
def test_skipped_periods_keep_their_place(index, hole):
    x, with_nan = pd.Series(VALUES, index), VALUES.copy()
    with_nan[hole] = np.nan
    result = estimated(x.drop(x.index[hole]))
    kept = np.flatnonzero(~np.isnan(with_nan))
    assert result.value == pytest.approx(np.polyfit(kept, VALUES[kept], 1)[0])
    assert numbers(result) == numbers(estimated(with_nan, nan_policy="omit"))
    assert f"skip {N - kept.size} periods" in about_times(result)["gaps"]


@given(st.permutations(range(N)), st.integers(0, 80))
def test_any_rows_in_any_order_give_the_slope_against_their_months(rows, dropped):
    rows = rows[dropped:]
    result = tsrs.estimate(
        pd.Series(VALUES, MONTHS).iloc[rows], "trend", "iid", n_resamples=2, diagnose=False
    )
    assert result.value == pytest.approx(np.polyfit(rows, VALUES[rows], 1)[0])


@every_index
def test_repeated_times_get_a_warning(index):
    x = pd.Series(VALUES, index)
    assert "240 of 480 rows" in about_times(estimated(pd.concat([x, x])))["repeated_times"]


def test_the_warning_names_the_repeated_times():
    x = pd.Series(VALUES, MONTHS)
    message = about_times(estimated(pd.concat([x, x.iloc[[13, 30]]])))["repeated_times"]
    assert "2001-02, 2002-07." in message


@pytest.mark.parametrize("as_list", [False, True])
def test_two_columns_follow_their_times_too(as_list):
    frame = pd.DataFrame({"a": VALUES, "b": VALUES**2}, MONTHS)
    mixed = frame.drop(MONTHS[50:60]).sample(frac=1, random_state=2)
    result = estimated([mixed["a"], mixed["b"]] if as_list else mixed, "correlation")
    expected = estimated(frame.drop(MONTHS[50:60]).to_numpy(), "correlation")
    assert numbers(result) == numbers(expected)
    assert set(about_times(result)) == {"time_order", "gaps"}


def test_weekends_holidays_nights_and_changes_of_the_clocks_are_no_gaps():
    days = pd.bdate_range("2021-01-04", periods=N + 5).delete([20, 64, 65, 130, 200])
    hours = pd.date_range("2021-03-01", periods=24 * 60, freq="h")
    open_hours = hours[(hours.day_of_week < 5) & (hours.hour >= 9) & (hours.hour < 17)][:N]
    spring, autumn = (INDEXES[f"hours in {s}"].tz_localize(None) for s in ("spring", "autumn"))
    quarter_hours = pd.date_range("2021-10-30", periods=N, freq="15min", tz="Europe/Berlin")
    for index in (days, open_hours, spring, autumn, quarter_hours.tz_localize(None)):
        result = estimated(pd.Series(VALUES, index))
        assert (numbers(result), about_times(result)) == (numbers(estimated(VALUES)), {})


def test_an_outage_among_uneven_times_keeps_its_place():
    seconds = 60 * np.arange(N) + np.random.default_rng(1).uniform(0, 5, N)
    x = pd.Series(VALUES, pd.to_datetime(seconds, unit="s"))
    result, kept = estimated(x.drop(x.index[60:180])), np.r_[:60, 180:N]
    assert result.value == pytest.approx(np.polyfit(kept, VALUES[kept], 1)[0], rel=0.01)
    assert "gaps" in about_times(result)


def test_times_that_cannot_be_placed_get_a_warning():
    seconds = pd.date_range("2021-01-01", periods=N, freq="s")
    stray = estimated(pd.Series(VALUES, seconds[1:].insert(0, pd.Timestamp("1970-01-01"))))
    assert "too long to keep in place" in about_times(stray)["gaps"]
    untimed = estimated(pd.Series(VALUES, seconds[1:].insert(5, pd.NaT)))
    assert "no time for 1 row" in about_times(untimed)["time_order"]


@pytest.mark.parametrize(
    "call",
    [
        lambda x: tsrs.correlogram(x).acf,
        lambda x: tsrs.block_length(x).stationary,
        lambda x: tsrs.resample(x, "cb", rng=1),
        lambda x: tsrs.tuning_curve(x, values=[5]).to_numpy(),
        lambda x: tsrs.tapered_covariance(x).matrix,
        lambda x: tsrs.compare(x, rng=1)["standard_error"],
        lambda x: tsrs.estimate(x, diagnose=False, rng=1).standard_error,
        lambda x: tsrs.remove_trend(x).sort_index(),
        lambda x: tsrs.remove_season(x, 12).sort_index(),
        lambda x: tsrs.interpolate(x.mask(x.index == "2003-01-01")).sort_index(),
    ],
)
def test_every_function_orders_the_values_and_says_so(call):
    x = pd.Series(VALUES, MONTHS)
    with pytest.warns(tsrs.TsrsWarning, match="put in time order") as caught:
        got = call(x.sort_values())
    np.testing.assert_allclose(got, call(x), rtol=1e-9)
    assert caught[0].filename == __file__


def test_a_season_is_removed_in_phase_across_skipped_months():
    x = pd.Series(VALUES + 10 * (MONTHS.month == 7), MONTHS)
    hole = MONTHS[100:105]
    expected = tsrs.remove_season(x.mask(MONTHS.isin(hole)), 12).dropna()
    pd.testing.assert_series_equal(tsrs.remove_season(x.drop(hole), 12), expected)


def test_columns_of_unequal_length_are_not_called_harmless():
    frame = pd.DataFrame({"a": VALUES, "b": np.r_[VALUES[:200] ** 2, [np.nan] * 40]})
    warnings = estimated(frame, "mean_difference", nan_policy="omit").warnings
    (gaps,) = (str(each) for each in warnings if each.code == "gaps")
    assert "differ in length" in gaps
    assert "40 rows" in gaps
    assert "no harm" not in gaps
    warnings = estimated(frame.set_axis(MONTHS), "mean_difference", nan_policy="omit").warnings
    (gaps,) = (str(each) for each in warnings if each.code == "gaps")
    assert "40 missing values of 240, all at an end" in gaps
