"""The same data give the same number, however their time is held."""

import io

import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st

import tsrs
from tests.common import codes

QUICK = {"n_resamples": 40, "rng": 1}
NILE = pd.Series(tsrs.load_sample("nile_flow").to_numpy(), np.arange(1871, 1971))
YEARS = np.r_[1900:1940, 1960:2000]


def noise(size, seed=1):
    return np.random.default_rng(seed).standard_normal(size)


def as_dates(years):
    return pd.DatetimeIndex((np.asarray(years) - 1970).astype("datetime64[Y]").astype("M8[s]"))


@pytest.mark.parametrize("order", [slice(None), slice(None, None, -1), np.argsort(noise(100))])
@pytest.mark.parametrize("kind", [int, float, str])
def test_the_nile_fell_whatever_the_order_of_its_years(order, kind):
    flow = NILE.set_axis(NILE.index.astype(kind)).iloc[order]
    expected = NILE.loc[1899:].mean() - NILE.loc[:1898].mean()
    assert tsrs.before_after(flow, 1899, **QUICK).value == pytest.approx(expected)


@pytest.mark.parametrize("statistic", ["trend", "sen_slope", tsrs.Trend("year")], ids=str)
def test_a_slope_over_years_that_skip_twenty_is_per_year(statistic):
    x = pd.Series(2 * YEARS + noise(80) / 10, YEARS)
    assert tsrs.estimate(x, statistic, **QUICK).value == pytest.approx(2, abs=0.005)


@pytest.mark.parametrize("step", [1, 2, 0.25])
def test_a_files_numeric_time_gives_the_slope_per_its_own_unit(step):
    day = step * np.r_[0:60, 200:260]
    values = 0.5 * day + noise(120) / 10
    file = pd.DataFrame({"day": day, "v": values}).to_csv(index=False).encode()
    result = tsrs.estimate(tsrs.read_series(file), "trend", **QUICK)
    assert (result.value, result.unit) == (pytest.approx(np.polyfit(day, values, 1)[0]), "per day")


@pytest.mark.parametrize("cut", [lambda x: x.iloc[::-1], lambda x: x.drop(range(20, 50))])
def test_bare_row_numbers_are_no_time(cut):
    x = cut(pd.Series(np.arange(100) + noise(100)))
    expected = np.polyfit(np.arange(x.size), x, 1)[0]
    assert tsrs.estimate(x, "trend", **QUICK).value == pytest.approx(expected)


def test_an_xarray_that_runs_backward_keeps_the_sign_of_its_trend():
    values = 2 * YEARS + noise(80)
    x = xr.DataArray(values[::-1], {"time": as_dates(YEARS)[::-1].as_unit("ns")}, "time")
    expected = np.polyfit(YEARS, values, 1)[0]
    assert tsrs.estimate(x, "trend", **QUICK).value == pytest.approx(expected)


def test_a_polars_frame_keeps_its_names_and_its_dates_are_not_averaged():
    dates = as_dates(YEARS).to_numpy().astype("datetime64[D]")
    frame = pl.DataFrame({"a": noise(80), "when": dates, "b": noise(80, 2)})
    expected = {name: frame[name].mean() for name in "ab"}
    assert tsrs.estimate(frame, **QUICK).value.to_dict() == pytest.approx(expected)


def test_two_columns_of_dates_are_asked_about():
    frame = pd.DataFrame({"sent": as_dates(YEARS), "paid": as_dates(YEARS + 1), "v": noise(80)})
    with pytest.raises(tsrs.InputError, match='several columns of dates, "sent", "paid"'):
        tsrs.estimate(frame)


def test_a_line_with_a_hole_has_no_unit_root():
    lines = (pd.Series(YEARS + noise(80, seed), as_dates(YEARS)) for seed in range(10))
    assert not any("unit_root" in codes(tsrs.estimate(x, "trend", **QUICK)) for x in lines)


@pytest.mark.parametrize(
    "ask",
    [
        lambda x: tsrs.estimate(x, tsrs.Trend("decade"), **QUICK).value,
        lambda x: tsrs.before_after(x, 1850, **QUICK).value,
        lambda x: tsrs.aggregate(x, "year").sum(),
    ],
)
def test_nanoseconds_may_span_over_292_years(ask):
    sunspots = tsrs.load_sample("sunspots_yearly")
    in_nanoseconds, in_seconds = (sunspots.set_axis(sunspots.index.as_unit(u)) for u in ("ns", "s"))
    assert ask(in_nanoseconds) == ask(in_seconds)


def test_periods_before_1677():
    x = pd.Series(np.arange(120.0) + noise(120), pd.period_range("1500-01", periods=120, freq="M"))
    assert tsrs.estimate(x, tsrs.Trend("year"), **QUICK).value == pytest.approx(12, abs=0.1)
    np.testing.assert_allclose(tsrs.aggregate(x, "year"), x.to_numpy().reshape(10, 12).mean(axis=1))


TIMES = {
    "years": lambda years: pd.Index(years),
    "dates": as_dates,
    "periods": lambda years: as_dates(years).to_period("Y"),
    "zone": lambda years: as_dates(years).tz_localize("America/New_York"),
}


def held_as(frame, time, holder):
    frame = frame.set_axis(TIMES[time](frame.index.to_numpy()))
    if holder == "pandas" or (time in ("years", "periods") and holder != "file"):
        return frame
    frame = frame.reset_index(names="year" if time in ("years", "periods") else "date")
    if holder == "file":
        return tsrs.read_table(io.BytesIO(frame.to_csv(index=False).encode())).frame
    frame["date"] = frame["date"].dt.as_unit("us")
    return pl.from_pandas(frame) if holder == "polars" else frame


def only(table, name):
    """One column, with the column of dates if the table has that for its time."""
    return table[[each for each in table.columns if each in (name, "date")]]


OMIT = {"nan_policy": "omit", **QUICK}
QUESTIONS = {
    "value": lambda t, at: tsrs.estimate(t, "median", **OMIT),
    "memory": lambda t, at: tsrs.estimate(t, "autocorrelation", "cb", **OMIT),
    "gaps in place": lambda t, at: tsrs.estimate(t, "mean", "dwb", **OMIT),
    "trend": lambda t, at: tsrs.estimate(t, tsrs.Trend("decade"), **OMIT),
    "sen": lambda t, at: tsrs.estimate(only(t, "y"), "sen_slope", **OMIT),
    "smooth": lambda t, at: tsrs.estimate(only(t, "y"), tsrs.SmoothTrend(8), "cb", **OMIT),
    "change": lambda t, at: tsrs.before_after(only(t, "y"), at, "std", **OMIT),
    "difference": lambda t, at: tsrs.difference(only(t, "y"), noise(30), "trend", **OMIT),
    "paired": lambda t, at: tsrs.against(t, "x", **OMIT),
    "separate": lambda t, at: tsrs.against(t, "x", "trend", paired=False, **OMIT),
    "regression": lambda t, at: tsrs.regress(only(t, "y"), only(t, "x"), **OMIT),
}


@pytest.mark.parametrize("question", QUESTIONS)
@settings(max_examples=20)
@given(
    seed=st.integers(0, 1000),
    first=st.integers(1900, 1940),
    hole=st.tuples(st.integers(12, 25), st.integers(0, 20)),
    time=st.sampled_from(list(TIMES)),
    holder=st.sampled_from(["pandas", "column", "polars", "file"]),
    is_reversed=st.booleans(),
    is_absent=st.booleans(),
)
def test_the_way_of_holding_the_time_changes_no_number(
    question, seed, first, hole, time, holder, is_reversed, is_absent
):
    years = np.arange(first, first + 70)
    values = noise((70, 2), seed) + np.outer(np.arange(70), [0.05, 0.02])
    values[hole[0] : sum(hole)] = np.nan
    frame = pd.DataFrame(values, years, ["y", "x"])
    expected = QUESTIONS[question](held_as(frame, "dates", "pandas"), first + 50)
    frame = frame.dropna() if is_absent else frame
    other = held_as(frame.iloc[::-1] if is_reversed else frame, time, holder)
    found = QUESTIONS[question](other, first + 50)
    for name in ("value", "standard_error", "confidence_interval", "n"):
        np.testing.assert_allclose(getattr(found, name), getattr(expected, name), rtol=1e-4)


BACKWARD = np.arange(120)[::-1]
MONTHS = pd.period_range("2005-01", periods=120, freq="M")[::-1]


@pytest.mark.parametrize(
    "held",
    [
        lambda v: pd.Series(v, BACKWARD + 2000),
        lambda v: pd.Series(v, BACKWARD * 5 + 1500) * 5,
        lambda v: pd.Series(v, pd.Index(BACKWARD * 2 + 1700, name="time_s")) * 2,
        lambda v: pd.Series(v, MONTHS.strftime("%Y/%m/01")),
        lambda v: pd.Series(v, MONTHS.astype(object)),
        lambda v: xr.DataArray(v, {"when": ("obs", MONTHS.to_timestamp().as_unit("ns"))}, "obs"),
        lambda v: xr.DataArray(v[:, None, None], {"t": BACKWARD}, ("t", "lat", "lon")),
        *(
            lambda v, name=name: tsrs.read_series(
                pd.DataFrame({name: BACKWARD + 1800, "v": v}).to_csv(index=False).encode()
            )
            for name in ("Day", "hours", "elapsed_min")
        ),
    ],
)
def test_a_line_that_comes_newest_first_rises_by_one_in_its_own_unit(held):
    result = tsrs.estimate(held(BACKWARD + noise(120) / 10), "trend", **QUICK)
    assert result.value == pytest.approx(1, abs=0.005)


def test_a_holiday_without_a_row_keeps_the_week_in_step():
    days = pd.bdate_range("2018", "2021")
    x = pd.Series(days.day_of_week + noise(days.size) / 10, days).drop(days[20::45])
    assert tsrs.remove_season(x, 5).std() == pytest.approx(0.1, abs=0.01)
    assert "gaps" not in codes(tsrs.estimate(x, **QUICK))


def test_a_change_at_a_period_before_1677():
    x = pd.Series(
        np.repeat([0, 5], 50) + noise(100) / 10, pd.period_range("1600", "1699", freq="Y")
    )
    assert tsrs.before_after(x, pd.Period("1650"), **QUICK).value == pytest.approx(5, abs=0.1)
