"""A period is judged by the calendar and the series' own step."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tsrs

DAYS = pd.date_range("2021", "2023-12-31")


def ones(index):
    return pd.Series(1.0, index)


def seasonal(index):
    """Its mean over any whole year is 0."""
    return pd.Series(-10 * np.cos((index.month - 0.5) * np.pi / 6), index)


@pytest.mark.parametrize("start", ["1920-02", "1920-04", "1920-11"])
def test_a_year_that_starts_late_is_left_out(start):
    yearly = tsrs.aggregate(seasonal(pd.date_range(start, "1939-10", freq="MS")), "year")
    assert yearly.index.year.tolist() == list(range(1921, 1939))
    np.testing.assert_allclose(yearly, 0, atol=1e-9)


@pytest.mark.parametrize("is_absent", [False, True])
def test_a_mean_is_not_tilted_by_the_winter_that_it_lacks(is_absent):
    x = seasonal(pd.date_range("1920", "1939-12", freq="MS"))
    x["1930-01":"1930-02"] = np.nan
    yearly = tsrs.aggregate(x.dropna() if is_absent else x, "year")
    np.testing.assert_allclose(yearly, 0, atol=0.01)


@pytest.mark.parametrize(
    ("index", "period", "sums"),
    [
        (DAYS[DAYS <= "2023-10-15"], "year", [365, 365]),
        (DAYS.delete(range(400, 420)), "year", [365, np.nan, 365]),
        (DAYS.append(DAYS[:365]), "year", [365, 365, 365]),
        (DAYS[:365], "quarter", [90, 91, 92, 92]),
        (DAYS[31:365], "month", [28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]),
        (pd.bdate_range("2021-02", "2021-04-30"), "month", [20, 23, 22]),
    ],
    ids=["unfinished", "absent rows", "copies", "first quarter", "february", "working days"],
)
def test_a_sum_is_whole_or_is_none(index, period, sums):
    np.testing.assert_array_equal(tsrs.aggregate(ones(index), period, "sum"), sums)


def test_a_date_with_two_values_has_no_sum():
    x = pd.concat([ones(DAYS), 2 * ones(DAYS[40:41])])
    with pytest.raises(tsrs.InputError, match="different values for 2021-02-10"):
        tsrs.aggregate(x, "month", "sum")


def test_a_log_of_events_keeps_its_quiet_months():
    rng = np.random.default_rng(1)
    days = np.concatenate([rng.uniform(0, 120, 300), [130, 200], rng.uniform(245, 366, 300)])
    events = ones(pd.Timestamp("2020") + pd.to_timedelta(days, "D"))
    counts = tsrs.aggregate(events, "month", "sum")
    assert counts.tolist() == np.bincount(events.index.month)[1:].tolist()
    assert counts["2020-06"].item() == 0


def test_a_record_that_turns_daily_keeps_its_monthly_years():
    index = pd.date_range("2019", "2020-12", freq="MS").append(DAYS)
    yearly = tsrs.aggregate(pd.Series(index.year, index), "year")
    np.testing.assert_allclose(yearly, range(2019, 2024))


@pytest.mark.parametrize("holidays_are_absent", [False, True])
def test_a_markets_holiday_is_no_hole(holidays_are_absent):
    prices = np.log(tsrs.load_sample("wti_oil_daily")["1986-01-03":"2018-12-28"])
    returns = tsrs.changes(prices.dropna() if holidays_are_absent else prices).iloc[1:]
    weekly = tsrs.aggregate(returns, "week", "sum")
    assert not weekly.hasnans
    assert weekly.sum() == pytest.approx(prices.iloc[-1] - prices.iloc[0])


def test_days_across_a_change_of_clocks_at_midnight():
    hours = pd.date_range("2021-03-01 05:00", periods=275 * 24, freq="h", tz="UTC")
    daily = tsrs.aggregate(ones(hours.tz_convert("America/Havana")), "day", "sum")
    assert daily[daily != 24].tolist() == [23, 25]
    assert daily.sum() == hours.size


@given(st.integers(0, 400), st.integers(800, 1095), st.sampled_from(["week", "month", "quarter"]))
def test_every_sum_that_is_kept_is_that_of_its_whole_period(start, end, period):
    x = pd.Series(np.arange(DAYS.size) % 11, DAYS)
    periods = x.index.to_period(period[0].upper())
    is_whole = (periods.start_time >= DAYS[start]) & (periods.end_time.normalize() <= DAYS[end - 1])
    expected = x[is_whole].groupby(periods[is_whole].start_time).sum()
    assert tsrs.aggregate(x[start:end], period, "sum").to_dict() == expected.to_dict()


@pytest.mark.parametrize("is_absent", [False, True])
@pytest.mark.parametrize(
    "index",
    [DAYS[:200], pd.Index(range(1801, 2001)), pd.RangeIndex(200, name="day")],
    ids=["dates", "years", "numbers"],
)
def test_no_change_is_taken_across_a_hole(index, is_absent):
    x = pd.Series(np.arange(200.0), index)
    x.iloc[80:100] = np.nan
    found = tsrs.changes((x.dropna() if is_absent else x).iloc[::-1]).dropna()
    assert found.tolist() == [1] * 178


@pytest.mark.parametrize("ask", [tsrs.regress, lambda y, x: tsrs.estimate([x, y], "slope")])
def test_quarters_are_not_paired_with_their_first_month(ask):
    months = pd.date_range("2000", periods=240, freq="MS")
    x = pd.Series(np.random.default_rng(1).standard_normal(240), months, name="x")
    y = (2 * x.resample("QS").mean() + np.cos(np.arange(80)) / 100).rename("y")
    with pytest.raises(tsrs.InputError, match="Aggregate both to one value a quarter"):
        ask(y, x)
    slope = np.atleast_1d(ask(y, tsrs.aggregate(x, "quarter")).value)[-1]
    assert slope == pytest.approx(2, abs=0.01)


@pytest.mark.parametrize(("fine", "coarse"), [("15min", "h"), ("MS", "6MS"), ("D", "14D")])
def test_no_two_steps_are_paired(fine, coarse):
    x = pd.Series(np.cos(np.arange(600) ** 2), pd.date_range("2000", periods=600, freq=fine))
    with pytest.raises(tsrs.InputError, match="a whole period with a part of it"):
        tsrs.regress(x.resample(coarse).mean(), x)


@pytest.mark.parametrize("period", ["M", "Q", "Y"])
def test_a_period_is_the_same_by_its_first_day_and_by_its_last(period):
    periods = pd.period_range("1950", periods=60, freq=period)
    x = pd.Series(np.cos(np.arange(60) ** 2), periods.end_time.normalize())
    y = pd.Series(2 * x.to_numpy() + np.cos(np.arange(60)) / 100, periods)
    assert tsrs.regress(y, x).value.iloc[1] == pytest.approx(2, abs=0.01)


@pytest.mark.parametrize("share", [0.1, 0.3, 0.7])
def test_copies_count_once_however_many_they_are(share):
    x = pd.Series(np.cos(np.arange(DAYS.size)), DAYS)
    found = tsrs.aggregate(pd.concat([x, x.sample(frac=share, random_state=1)]), "year", "sum")
    np.testing.assert_allclose(found, x.groupby(DAYS.year).sum())


def test_a_thin_record_is_not_tilted_either():
    x = pd.Series(10 - 10 * np.cos(2 * np.pi * DAYS.day_of_year / 365), DAYS)
    thin = x.sample(frac=0.5, random_state=1).drop(DAYS[455:525], errors="ignore")
    found = tsrs.aggregate(thin, "quarter")["2022-04"].item()
    assert found == pytest.approx(x["2022-04":"2022-06"].mean(), abs=0.2)
