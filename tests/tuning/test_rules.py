import math

import numpy as np
import pytest
from arch.bootstrap import optimal_block_length
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.tsa.stattools import acovf

import tsrs
from tests.common import METHODS, UNIT_POWERS, sample, series
from tsrs.dependence.politis_white import optimal_lengths


@pytest.mark.parametrize(
    ("name", "stationary", "circular"),
    [
        ("nile_flow", 12.3335, 14.1183),
        ("sunspots_yearly", 21.0507, 24.097),
        ("gdp_growth", 5.90542, 6.76002),
        ("inflation", 19.3587, 22.1602),
    ],
)
def test_lengths_on_the_samples(name, stationary, circular):
    lengths = tsrs.block_length(sample(name))
    assert lengths.stationary == pytest.approx(stationary, rel=1e-5)
    assert lengths.circular == round(circular)
    assert lengths.stationary == pytest.approx(optimal_block_length(sample(name)).stationary.item())


@pytest.mark.parametrize(
    ("phi", "n", "circular"),
    [(0.1, 200, 2.31), (0.1, 800, 3.66), (0.7, 200, 13.12), (-0.4, 800, 10.29)],
)
def test_the_formula_on_true_autocovariances(phi, n, circular):
    """Politis & White's Table 1 at 0.1; elsewhere (6nφ²/(1 − φ²)²)^⅓, which it misprints."""
    assert optimal_lengths(phi ** np.arange(500), n)[1] == pytest.approx(circular, abs=0.01)


@pytest.mark.parametrize(("window_rule", "window"), [("2(m+1)", 6), ("2m", 4)])
def test_window_rules(window_rule, window):
    x = sample("gdp_growth")  # m = 2
    gamma, lags = acovf(x), range(-window, window + 1)
    terms = {k: min(1, 2 * (1 - abs(k) / window)) * gamma[abs(k)] for k in lags}
    big_g, g = sum(abs(k) * term for k, term in terms.items()), sum(terms.values())
    lengths = tsrs.block_length(x, window_rule=window_rule)
    assert lengths.window == window
    assert lengths.stationary == pytest.approx((2 * big_g**2 * len(x) / (2 * g**2)) ** (1 / 3))


def test_the_m_rules_settings_carry_through(nile):
    rule = {"c": 2.5, "run_length": 3, "log_base": math.e}
    lengths = tsrs.block_length(nile, **rule)
    assert lengths.correlogram.m == tsrs.correlogram(nile, **rule).m
    assert lengths.stationary < tsrs.block_length(nile).stationary


def test_lengths_come_from_the_influence_series(skewed):
    def length(x, statistic="mean"):
        return tsrs.block_length(x, statistic).stationary

    deviations = skewed - skewed.mean()
    assert length(skewed, "variance") == pytest.approx(length(deviations**2))
    assert length(skewed, "median") == pytest.approx(length(skewed <= np.median(skewed)))
    assert length(skewed, "trimmed_mean") == pytest.approx(
        length(skewed.clip(*np.sort(skewed)[[30, -31]]))
    )


def test_a_plain_function_gets_the_longer_length():
    returns = tsrs.simulate(tsrs.GARCH(0.15, 0.8), n=3000, rng=1)
    for_squares = tsrs.block_length(returns, "variance").circular
    assert for_squares > tsrs.block_length(returns).circular
    assert tsrs.block_length(returns, np.max).circular == for_squares


@pytest.mark.parametrize(
    ("x", "statistic"),
    [
        (np.tile([1, 1, 0, 1, 1], 20), "median"),
        (np.tile([0.1, 0.1, 0.7, 0.7], 20) + 1e6, "variance"),
        (np.arange(80) * 0.1, "ar1"),
        (np.tile([0.3, -0.1], 40), "autocorrelation"),
    ],
)
def test_a_constant_influence_series_gives_way_to_the_series(x, statistic):
    with pytest.warns(tsrs.TsrsWarning, match="chosen on the series itself"):
        lengths = tsrs.block_length(x, statistic)
    assert lengths.stationary == pytest.approx(tsrs.block_length(x).stationary)
    assert [warning.code for warning in lengths.warnings] == ["ties"]


@given(series(), st.sampled_from([*UNIT_POWERS, np.max]), st.sampled_from(METHODS))
def test_the_output_is_always_usable(x, statistic, method):
    lengths = tsrs.block_length(x, statistic)
    cap = math.ceil(min(3 * math.sqrt(len(x)), len(x) / 3))
    assert type(lengths.circular) is int
    assert type(lengths.stationary) is float
    assert 1 <= lengths.circular <= cap
    assert 1 <= lengths.stationary <= cap
    result = tsrs.estimate(x, statistic, method, n_resamples=20, diagnose=False, rng=1)
    assert math.isfinite(result.standard_error)


@pytest.mark.parametrize("n", [10, 24, 60])
def test_the_lengths_fit_the_few_pairs_of_a_long_lag(n):
    x, statistic = np.tile([0, 1], n // 2), tsrs.Autocorrelation(n // 2)
    with pytest.warns(tsrs.TsrsWarning, match="chosen on the series itself"):
        lengths = tsrs.block_length(x, statistic)
    assert max(lengths.stationary, lengths.circular) <= (n // 2) // 2


def test_a_long_run_variance_near_zero_meets_the_cap():
    overdifferenced = np.diff(np.random.default_rng(1).standard_normal(10_001))
    lengths = tsrs.block_length(overdifferenced)
    assert (lengths.circular, lengths.capped) == (300, True)


@pytest.mark.parametrize("factor", [1e-200, 1e200])
def test_even_extreme_units_change_nothing(nile, factor):
    assert tsrs.correlogram(nile * factor).m == 8
    assert tsrs.block_length(nile * factor, "variance").stationary == pytest.approx(
        tsrs.block_length(nile, "variance").stationary
    )
