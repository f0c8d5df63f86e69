"""A trend that allows for its season, and for errors that wander."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from scipy import linalg

import tsrs
from tsrs.dependence.whitening import Whitening

QUICK = {"n_resamples": 300, "rng": 1}
NINO = tsrs.load_sample("nino12_sst_monthly")["2001":"2006"]
CO2 = tsrs.load_sample("mauna_loa_co2_weekly").dropna()
TIME = np.arange(72)


def normal(seed, n):
    return np.random.default_rng(seed).standard_normal(n)


def codes(result):
    return [each.code for each in result.warnings]


@pytest.mark.parametrize("season", ["auto", "year", "Yearly", 12, [12, 4], "12, auto"])
def test_the_slope_is_that_of_one_fit_with_a_mean_for_each_month(season):
    fit = sm.OLS(NINO.to_numpy(), np.column_stack([np.eye(12)[TIME % 12], TIME])).fit()
    result = tsrs.estimate(NINO, tsrs.Trend(season=season), **QUICK)
    assert result.value == pytest.approx(fit.params[-1])
    assert ("a yearly season" in result.model, "seasonality" in codes(result)) == (True, False)


def test_without_dates_the_season_comes_from_the_data():
    dated, plain = (tsrs.estimate(x, "trend", **QUICK) for x in (NINO, NINO.to_numpy()))
    assert plain.value == pytest.approx(dated.value)
    assert "a season every 12 steps" in plain.model
    with pytest.raises(tsrs.InputError, match="yearly season needs the dates"):
        tsrs.estimate(NINO.to_numpy(), tsrs.Trend(season="year"))


def test_without_its_season_the_slope_is_the_seasons_phase():
    plain, right = (tsrs.estimate(NINO, tsrs.Trend("decade", s), **QUICK) for s in (None, "auto"))
    assert (round(plain.value, 2), round(right.value, 2)) == (-1.28, 0.15)
    assert "seasonality" in codes(plain)


def test_sens_slope_pairs_each_month_with_its_own_kind():
    y = NINO.to_numpy() + 50 * (TIME == 30)
    slopes = [(y[j] - y[i]) / (j - i) for i in TIME for j in range(i + 12, 72, 12)]
    result = tsrs.estimate(pd.Series(y, NINO.index), "sen_slope", **QUICK)
    assert result.value == pytest.approx(np.median(slopes))


def test_a_long_series_counts_those_pairs():
    n = 12_000
    y = 1e-3 * np.arange(n) + 5.0 * (np.arange(n) % 4 == 0) + normal(1, n)
    ours = tsrs.estimate(y, tsrs.SenSlope(season=4), "iid", **QUICK)
    first, second = np.triu_indices(n // 4, 1)
    slopes = [(y[k::4][second] - y[k::4][first]) / (4 * (second - first)) for k in range(4)]
    assert ours.value == pytest.approx(np.median(slopes), abs=0.01 * ours.standard_error)


def test_the_smooth_trend_leaves_the_season_out_to_its_ends():
    truth = np.sin(TIME / 25)
    x = pd.Series(truth + 5 * np.sin(TIME * np.pi / 6) + 0.1 * normal(1, 72), NINO.index)
    np.testing.assert_allclose(tsrs.estimate(x, tsrs.SmoothTrend(), **QUICK).value, truth, atol=0.2)


def test_hourly_values_get_the_day_and_the_week_of_the_local_clock():
    hours = pd.date_range("2021-03-08", periods=24 * 42, freq="h", tz="Europe/Berlin")
    pattern = 9.0 * (hours.hour == 8) + 3.0 * (hours.day_of_week > 4)
    noise = normal(1, hours.size)
    result = tsrs.estimate(pd.Series(pattern + noise, hours), "trend", **QUICK)
    assert "a daily season, a weekly season" in result.model
    alone = tsrs.estimate(noise, "trend", **QUICK)
    assert result.standard_error == pytest.approx(alone.standard_error, rel=0.15)


def test_co2_rises_by_about_13_a_decade_and_bends():
    result = tsrs.estimate(CO2, tsrs.Trend("decade"), **QUICK)
    low, high = result.confidence_interval
    assert 10 < low < 13 < result.value < 14 < high < 17
    assert set(codes(result)) == {"bends", "gaps"}


@pytest.mark.parametrize("method", ["auto", "cb", "mbj", "m2bj", "sieve", "dwb"])
@pytest.mark.parametrize("statistic", ["trend", "sen_slope"])
def test_the_slope_of_a_walk_has_the_error_of_a_walk(statistic, method):
    result = tsrs.estimate(normal(1, 1000).cumsum(), statistic, method, **QUICK)
    assert result.standard_error == pytest.approx(np.sqrt(6 / 5 / 1000), rel=0.25)
    assert ("wanders" in result.model, "unit_root" in codes(result)) == (True, False)


def test_a_step_is_not_taken_for_a_walk_but_named():
    result = tsrs.estimate(tsrs.load_sample("nile_flow"), "trend", **QUICK)
    assert ("wanders" in result.model, codes(result)) == (False, ["level_shift"])


def test_no_stretch_of_growth_has_a_season():
    growth = tsrs.load_sample("us_macro_quarterly")
    for first in range(0, len(growth) - 40, 8):
        for x in (growth[first:], growth[first:].to_numpy()):
            assert "seasonality" not in codes(tsrs.estimate(x, "mean", "iid", n_resamples=2))


@given(st.integers(0, 999), st.floats(-0.9, 0.9), st.booleans())
def test_the_whitening_is_its_matrix(seed, phi, wanders):
    steps = np.cumsum(np.random.default_rng(seed).integers(1, 4, 12)).astype(float)
    whitening = Whitening.of_a_walk(steps) if wanders else Whitening(None)
    whitening, x = whitening._replace(polynomial=np.array([1, -phi])), normal(seed, 12)
    matrix = np.eye(12) - phi * np.eye(12, k=-1)
    if wanders:
        matrix = matrix @ ((np.eye(12) - np.eye(12, k=-1)) / whitening.roots[:, None])
    np.testing.assert_allclose(whitening(x), matrix @ x, atol=1e-9)
    np.testing.assert_allclose(whitening.on_values(x), matrix.T @ x, atol=1e-9)
    np.testing.assert_allclose(whitening.undone(x), linalg.solve(matrix, x), atol=1e-9)
    np.testing.assert_allclose(whitening.on_shocks(x), linalg.solve(matrix.T, x), atol=1e-9)
