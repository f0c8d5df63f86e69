"""A change against what was to be expected, with its terms fitted together."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import tsrs

QUICK = {"n_resamples": 300, "rng": 1}
NILE = tsrs.load_sample("nile_flow")
GROWTH = tsrs.load_sample("us_macro_quarterly", "gdp_growth")
MONTHS = pd.date_range("2010-01-01", periods=120, freq="MS")
TIME = np.arange(120)
PATTERN = np.array([-60, -50, -10, 0, 20, 50, 90, 80, 10, -20, -40, 130.0])
AT = MONTHS[102]
IS_AFTER = (TIME >= 102).astype(float)


def normal(seed, n=120):
    return np.random.default_rng(seed).standard_normal(n)


def sales(seed=1, step=80):
    values = 1000 + 2 * TIME + PATTERN[TIME % 12] + step * IS_AFTER + 15 * normal(seed)
    return pd.Series(values, MONTHS, name="sales")


def design(*more):
    return np.column_stack([np.eye(12)[TIME % 12], TIME, *more])


def codes(result):
    return [each.code for each in result.warnings]


def holds(result, truth):
    return result.confidence_interval.low <= truth <= result.confidence_interval.high


def test_a_season_a_line_and_the_step_are_one_least_squares_fit():
    x, result = sales(), tsrs.before_after(sales(), AT, **QUICK)
    fit = sm.OLS(x.to_numpy(), design(IS_AFTER)).fit()
    assert result.value == pytest.approx(fit.params[-1])
    errors = [tsrs.before_after(sales(seed), AT, **QUICK).standard_error for seed in range(20)]
    assert np.median(errors) == pytest.approx(15 * fit.bse[-1] / fit.scale**0.5, rel=0.15)
    np.testing.assert_allclose(result.expected, (design() @ fit.params[:-1])[102:])
    assert result.expected.index.equals(MONTHS[102:])
    assert (holds(result, 80), codes(result), result.at) == (True, [], AT)
    assert "a yearly season, a straight trend" in result.model


def test_the_percentage_and_the_total_follow_from_the_two_paths():
    result = tsrs.before_after(sales(), AT, **QUICK)
    gap = sales()[AT:] - result.expected
    assert result.total.value == pytest.approx(gap.sum())
    assert result.relative.value == pytest.approx(gap.sum() / result.expected.sum())
    ends = np.array(result.confidence_interval)
    np.testing.assert_allclose(result.total.confidence_interval, 18 * ends)
    shares = ends / result.expected.mean()
    np.testing.assert_allclose(result.relative.confidence_interval, shares, rtol=0.1)
    assert result.parts[0].value - result.parts[1].value == pytest.approx(result.value)
    assert json.loads(json.dumps(result.to_dict()))["total"]["value"] == result.total.value
    assert pickle.loads(pickle.dumps(result)).relative.value == result.relative.value


def test_what_has_no_percentage_or_total_says_so():
    with pytest.raises(tsrs.InputError, match="no percentage"):
        _ = tsrs.before_after(sales() - 5000, AT, **QUICK).relative
    with pytest.raises(tsrs.InputError, match="Only the change of a mean"):
        _ = tsrs.before_after(sales(), AT, "std", **QUICK).total


def test_the_niles_line_must_not_be_removed_first():
    """These are the figures of the lesson."""
    plain = {"season": None, "trend": False}
    assert round(tsrs.before_after(NILE, 1899, **QUICK).value) == -248
    assert round(tsrs.before_after(tsrs.remove_trend(NILE), 1899, **plain, **QUICK).value) == -112
    together = tsrs.before_after(NILE, 1899, trend=True, **QUICK)
    assert (round(together.value), together.p_value() < 0.01) == (-284, True)


def test_without_terms_it_is_the_difference_of_two_groups():
    x = sales()
    result = tsrs.before_after(x, AT, season=None, trend=False, **QUICK)
    groups = tsrs.difference(x[102:], x[:102], **QUICK)
    assert (result.value, result.confidence_interval) == (groups.value, groups.confidence_interval)


@pytest.mark.parametrize("method", ["auto", "gsbb", "sb", "mbj", "dwb", "subsampling"])
def test_a_pure_season_split_in_july_is_no_change(method):
    def is_significant(seed):
        x = pd.Series(PATTERN[TIME[:42] % 12] + 10 * normal(seed, 42), MONTHS[:42])
        return tsrs.before_after(x, "2012-07", "mean", method, **QUICK).p_value() < 0.01

    assert sum(map(is_significant, range(20))) <= 2


def test_one_value_after_gets_the_prediction_interval_of_the_fit_before():
    x = sales(step=0)
    x.iloc[-1] += 500
    result = tsrs.before_after(x, MONTHS[-1], n_resamples=4000, rng=1)
    theirs = sm.OLS(x.to_numpy()[:-1], design()[:-1]).fit().get_prediction(design()[-1:])
    assert result.expected.item() == pytest.approx(theirs.predicted_mean.item())
    assert result.standard_error == pytest.approx(theirs.se_obs.item(), rel=0.15)


@pytest.mark.parametrize("method", ["auto", "cb", "sieve", "mbj", "dwb"])
def test_a_walk_is_forecast_from_its_last_value(method):
    n, h = 1000, 30
    walk = (0.2 + normal(3, n + h)).cumsum()
    result = tsrs.before_after(walk, n, "mean", method, **QUICK)
    drift, ahead = np.diff(walk[:n]).mean(), np.arange(1, h + 1)
    np.testing.assert_allclose(result.expected, walk[n - 1] + drift * ahead, atol=0.5)
    exact = np.sqrt(np.sum(ahead**2) / h**2 + ahead.mean() ** 2 / (n - 1))
    assert result.standard_error == pytest.approx(exact, rel=0.25)
    assert ("wanders" in result.model, "unit_root" in codes(result)) == (True, False)


def test_an_effect_that_grows_does_not_tilt_what_was_expected():
    ramp = 3 * np.maximum(TIME - 59, 0)
    result = tsrs.before_after(2 * TIME + ramp + normal(1), 60, **QUICK)
    assert result.value == pytest.approx(ramp[60:].mean(), abs=2)


def test_a_control_takes_its_share():
    price = pd.Series(normal(2) + 3 * IS_AFTER, MONTHS, name="price")
    x = sales() - 40 * price
    result = tsrs.before_after(x, AT, controls=price[::-1], **QUICK)
    fit = sm.OLS(x.to_numpy(), design(price, IS_AFTER)).fit()
    assert result.value == pytest.approx(fit.params[-1])
    assert 'the control "price"' in result.model
    arrays = tsrs.before_after(x.to_numpy(), 102, controls=price.to_numpy(), **QUICK)
    assert arrays.value == pytest.approx(result.value)


def test_a_control_that_is_a_line_stands_in_for_the_trend():
    result = tsrs.before_after(sales(), AT, controls={"time": TIME}, **QUICK)
    assert result.value == pytest.approx(tsrs.before_after(sales(), AT, **QUICK).value)


def test_daily_values_get_the_week_and_the_year():
    days = pd.date_range("2018-01-01", periods=1200)
    pattern = 3.0 * (days.day_of_week > 4) + 2 * np.sin(2 * np.pi * days.day_of_year / 365.25)
    x = pd.Series(np.asarray(pattern) + normal(1, 1200) + (np.arange(1200) >= 1150), days)
    result = tsrs.before_after(x.drop(days[300:340]), days[1150], **QUICK)
    assert "a weekly season, a yearly season" in result.model
    assert (holds(result, 1), np.ptp(result.confidence_interval) < 1) == (True, True)
    assert codes(result) == ["gaps"]


@pytest.mark.parametrize(
    ("asked", "words"),
    [
        ({"controls": {"law": IS_AFTER}}, 'control "law" is collinear with the change'),
        (
            {"controls": {"a": normal(1), "b": 2 * normal(1)}},
            '"b" is collinear with the control "a"',
        ),
        ({"controls": {"one": np.ones(120)}}, 'control "one" is constant'),
        ({"controls": np.random.default_rng(1).normal(size=(120, 115))}, "at least 123 values"),
        ({"controls": normal(1, 50)}, "lengths"),
        ({"season": 70}, "season every 70 months takes two full cycles"),
        ({"season": "week"}, "too far apart to show a weekly season"),
        ({"season": "fortnight"}, "The season must be"),
        ({"season": 1}, "a period of 2 steps or more"),
        ({"trend": "yes"}, "trend must be True, False"),
        ({"statistic": "std", "at": MONTHS[-3]}, ".mean. can do with fewer"),
    ],
)
def test_a_term_that_cannot_be_fitted_is_named(asked, words):
    with pytest.raises(tsrs.InputError, match=words):
        tsrs.before_after(sales(), **({"at": AT} | asked))


def test_a_series_without_noise_is_refused_with_its_change():
    with pytest.raises(tsrs.InputError, match="exactly a yearly season and a change of 5,"):
        tsrs.before_after(pd.Series(PATTERN[TIME % 12] + 5 * IS_AFTER, MONTHS), AT)


def test_a_season_that_the_series_is_too_short_for_gets_a_warning():
    days = pd.date_range("2020-01-01", periods=500)
    x = pd.Series(5 * np.sin(days.day_of_year / 58.1) + normal(1, 500), days)
    assert "few_cycles" in codes(tsrs.before_after(x, days[400], **QUICK))


def test_another_statistic_is_compared_net_of_the_terms():
    noise = normal(1) * np.where(TIME < 60, 5, 15)
    x = pd.Series(2 * TIME + PATTERN[TIME % 12] + noise, MONTHS)
    result = tsrs.before_after(x, MONTHS[60], "std", **QUICK)
    assert result.value == pytest.approx(noise[60:].std() - noise[:60].std(), abs=2.5)
    assert not {"seasonality", "trend"} & set(codes(result))


def test_a_medians_interval_allows_for_the_error_of_the_line():
    series = (0.1 * np.arange(400) + normal(seed, 400) for seed in range(15))
    errors = [tsrs.before_after(x, 200, "median", **QUICK).standard_error for x in series]
    # Two medians differ with a variance of (π/2)·4/n, and the line adds 12/n.
    assert np.median(errors) == pytest.approx(np.sqrt((2 * np.pi + 12) / 400), rel=0.15)


def test_a_warning_comes_once_and_not_for_each_side():
    result = tsrs.before_after(sales(), MONTHS[60], season=None, trend=False, **QUICK)
    assert codes(result).count("seasonality") == 1


def test_each_column_of_a_table_gets_its_own_terms():
    table = pd.DataFrame({"sales": sales(), "flat": normal(2)})
    table.iloc[:7, 1] = np.nan
    result = tsrs.before_after(table, AT, nan_policy="omit", **QUICK)
    assert result.value["sales"] == pytest.approx(tsrs.before_after(sales(), AT, **QUICK).value)
    assert result.value["flat"] == pytest.approx(table.flat[102:].mean() - table.flat[:102].mean())
    pd.testing.assert_series_equal(result["flat"].expected, result.expected.flat, check_names=False)


def test_the_date_is_searched_for_by_the_statistic_asked():
    result = tsrs.before_after(GROWTH, None, "std", rng=1)
    assert (result.at.year, result.p_value() < 0.05) == (1984, True)
    assert result.at_interval.low <= pd.Timestamp("1984-01") <= result.at_interval.high
    assert tsrs.before_after(GROWTH, None, np.std, "cb", **QUICK).at.year == 1984


def test_the_search_is_that_of_least_squares_at_every_date():
    x = sales(step=0) + 60 * (TIME >= 47)
    squares = {t: sm.OLS(x.to_numpy(), design(t <= TIME)).fit().ssr for t in range(12, 109)}
    assert tsrs.before_after(x, **QUICK).at == MONTHS[min(squares, key=squares.get)] == MONTHS[47]


def test_a_table_is_searched_by_all_its_columns():
    table = pd.DataFrame({"still": normal(1), "moves": normal(2) + 4 * (TIME >= 80)})
    assert tsrs.before_after(table, **QUICK).at == 80


def test_a_change_of_slope_is_searched_for_as_one():
    x = 0.5 * np.maximum(TIME - 70, 0) + normal(1)
    result = tsrs.before_after(x, None, "trend", **QUICK)
    assert (result.at, result.value) == (pytest.approx(70, abs=3), pytest.approx(0.5, abs=0.05))


def test_a_searched_date_is_seldom_significant_by_chance():
    found = [tsrs.before_after(normal(seed, 80), diagnose=False, **QUICK) for seed in range(60)]
    assert (
        stats.binomtest(sum(r.p_value() < 0.05 for r in found), 60, 0.05, "greater").pvalue > 0.05
    )


@settings(max_examples=15)
@given(st.integers(0, 999), st.integers(36, 119), st.floats(-1e3, 1e3), st.booleans())
def test_a_step_moves_the_effect_by_itself_whatever_the_unit(seed, at, step, wanders):
    x = sales(seed, 0) + 20 * wanders * normal(seed + 1).cumsum()
    moved = 1e-3 * (x + step * (at <= TIME)) + 50
    first, second = (tsrs.before_after(each, MONTHS[at], **QUICK) for each in (x, moved))
    assert 1e3 * second.value == pytest.approx(first.value + step, abs=1e-3)
    assert 1e3 * second.standard_error == pytest.approx(first.standard_error, rel=1e-3)
