"""Trends in calendar units, aggregation, and the autocorrelations together."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import stats

import tsrs

QUICK = {"n_resamples": 200, "rng": 1}
CO2 = tsrs.load_sample("mauna_loa_co2_weekly")[:"1970"].dropna()
DAYS = (CO2.index - CO2.index[0]).days.to_numpy()
NOISE = tsrs.simulate(tsrs.ARMA([0.5]), 300, rng=1)


@pytest.mark.parametrize(
    ("per", "days"), [("day", 1), ("week", 7), ("month", 30.4375), ("decade", 3652.5)]
)
def test_slopes_follow_the_real_dates(per, days):
    line, sen = (
        tsrs.estimate(CO2[::-1], kind(per, None), **QUICK) for kind in (tsrs.Trend, tsrs.SenSlope)
    )
    assert line.value == pytest.approx(stats.linregress(DAYS / days, CO2).slope)
    assert sen.value == pytest.approx(stats.theilslopes(CO2, DAYS / days).slope)
    assert line.unit == line.to_dict()["unit"] == f"per {per}"
    by_step = tsrs.estimate(CO2, tsrs.Trend(season=None), **QUICK).confidence_interval
    np.testing.assert_allclose(line.confidence_interval, np.multiply(by_step, days / 7))


def test_a_unit_needs_dates():
    with pytest.raises(tsrs.InputError, match="needs the dates"):
        tsrs.estimate(NOISE, tsrs.Trend("year"))


@pytest.mark.parametrize("n", [300, 3100])
def test_on_independent_values_sens_slope_has_sens_interval(n):
    y = 0.01 * np.arange(n) + np.random.default_rng(1).standard_cauchy(n)
    theirs, ours = stats.theilslopes(y), tsrs.estimate(y, "sen_slope", "iid", rng=1)
    width = theirs.high_slope - theirs.low_slope
    assert ours.value == pytest.approx(theirs.slope, abs=1e-3 * width)
    assert np.ptp(ours.confidence_interval) == pytest.approx(width, rel=0.1)


def test_the_smooth_trend_is_weighted_least_squares_at_each_time():
    result = tsrs.estimate(CO2, tsrs.SmoothTrend(60, season=None), **QUICK)
    assert result.labels.equals(CO2.index)
    for which in (0, 200, len(CO2) - 1):
        steps = (DAYS - DAYS[which]) / 7
        fit = sm.WLS(
            CO2.to_numpy(), sm.add_constant(steps), np.maximum(1 - (steps / 60) ** 2, 0)
        ).fit()
        assert result.value.iloc[which] == pytest.approx(fit.params[0])


def test_its_bands_follow_the_spread_and_hold_it():
    spread = np.where(np.arange(300) < 150, 1, 5)
    result = tsrs.estimate(NOISE * spread, tsrs.SmoothTrend(0.1), **QUICK)
    assert 3 < result.standard_error[230] / result.standard_error[70] < 8
    assert "spread_change" not in [each.code for each in result.warnings]
    ends = [result.simultaneous_interval.low, result.confidence_interval.low, result.value]
    assert (np.diff(ends, axis=0) > 0).all()
    with pytest.raises(tsrs.InputError, match="seldom reaches the ends"):
        tsrs.estimate(NOISE, tsrs.SmoothTrend(), "mbj")


def test_the_automatic_bandwidth_follows_the_trend_and_not_the_memory():
    def chosen(x):
        return tsrs.estimate(x, tsrs.SmoothTrend(), "iid", n_resamples=2).statistic.bandwidth

    assert chosen(NOISE + 4 * np.sin(np.arange(300) / 9)) < 25 < 45 < chosen(NOISE)


def test_a_long_series_gets_its_trend_at_fewer_times():
    wave = np.sin(np.arange(20_000) / 3000)
    result = tsrs.estimate(
        wave + np.random.default_rng(1).normal(size=20_000), tsrs.SmoothTrend(), **QUICK
    )
    assert (len(result), result.labels[-1]) == (500, 19_999)
    np.testing.assert_allclose(result.value, wave[result.labels], atol=0.15)


@pytest.mark.parametrize("method", ["auto", "cb", "mbj", "sieve", "tbb", "dwb"])
def test_the_autocorrelations_together(method):
    x = tsrs.simulate(tsrs.ARMA([0.5]), 3000, rng=1)
    result = tsrs.estimate(x, tsrs.Autocorrelations(4), method, **QUICK)
    np.testing.assert_allclose(result.value, sm.tsa.acf(x, nlags=4)[1:])
    # Bartlett's formula for an AR(0.5), at lags 1 and 2.
    expected = np.sqrt(np.array([0.75, 1.3125]) / x.size)
    np.testing.assert_allclose(result.standard_error[:2], expected, rtol=0.3)
    assert np.corrcoef(result.replicates.T)[0, 1] == pytest.approx(0.756, abs=0.2)


DAILY = pd.Series(np.arange(400.0), pd.date_range("2019-12-20", periods=400), name="sales")


@pytest.mark.parametrize("by", ["mean", "sum", "last"])
@pytest.mark.parametrize(
    ("to", "period"), [("week", "W"), ("month", "M"), ("quarter", "Q"), ("year", "Y")]
)
def test_aggregation_keeps_whole_periods(to, period, by):
    with pytest.warns(tsrs.TsrsWarning, match="too few values"):
        found = (
            tsrs.aggregate(DAILY[::-1][1:], to, by)
            if to != "year"
            else tsrs.aggregate(TWO_YEARS, to, by)
        )
    whole = DAILY[:-1] if to != "year" else TWO_YEARS
    expected = whole.groupby(whole.index.to_period(period)).agg(by).to_timestamp()
    pd.testing.assert_series_equal(found, expected[found.index], check_freq=False)
    assert found.index[0] == expected.index[1]


TWO_YEARS = pd.Series(np.arange(1120.0), pd.date_range("2019-12-20", periods=1120), name="sales")


def test_aggregation_says_what_it_cannot_do():
    with pytest.warns(tsrs.TsrsWarning, match="stands for 0, fill that in"):
        tsrs.aggregate(DAILY["2020":"2020"].replace(100, np.nan), "month", "sum")
    with pytest.warns(tsrs.TsrsWarning, match="2020-03"):
        assert np.isnan(
            tsrs.aggregate(
                DAILY["2020":"2020"].drop(DAILY["2020-03-05":"2020-03-25"].index), "month"
            ).iloc[2]
        )
    with pytest.raises(tsrs.InputError, match="further apart than a month"):
        tsrs.aggregate(tsrs.load_sample("nile_flow"), "month")
    with pytest.raises(tsrs.InputError, match="index of dates"):
        tsrs.aggregate(pd.Series(NOISE), "month")
