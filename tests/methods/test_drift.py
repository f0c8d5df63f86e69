"""The allowance for a spread that drifts."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import fft, special, stats

import tsrs
from tests.common import codes
from tsrs.arrays import normal_scores
from tsrs.dependence import spread_drift
from tsrs.dependence.spread_drift import spread_odds
from tsrs.methods.auto.drift import Drift
from tsrs.statistics import as_statistic
from tsrs.statistics.bounds import into_the_tails

QUICK = {"n_resamples": 499, "diagnose": False, "rng": 1}


def drifting(seed, n=600, columns=1):
    """Noise whose log spread is an AR(0.995), with a standard deviation of 0.4."""
    rng = np.random.default_rng(seed)
    spread = np.exp(tsrs.simulate(tsrs.ARMA([0.995], sigma=0.04), n, rng=rng))
    return np.squeeze(spread[:, None] * rng.standard_normal((n, columns)))


def swelling(n=600, columns=1):
    spread = np.exp(0.6 * np.sin(np.linspace(0, 9, n)))
    return np.squeeze(spread[:, None] * np.random.default_rng(1).standard_normal((n, columns)))


def test_the_bayes_factor_is_whittles_term_by_term():
    n = 25  # So few terms that each has a band of its own.
    sizes = np.random.default_rng(1).gamma(2, size=n) * np.linspace(1, 3, n)
    power, angles = fft.dct(sizes, norm="ortho")[1:] ** 2, np.pi * np.arange(1, n) / n

    def likelihood(spectrum):
        return np.prod(spectrum) ** -0.5 * np.sum(power / spectrum) ** (-(n - 1) / 2)

    spectra = [
        1 + ratio * (1 - phi) ** 2 / np.abs(1 - phi * np.exp(1j * angles)) ** 2
        for phi in np.exp(-1 / np.geomspace(3, 12, 4))
        for ratio in np.geomspace(1, 50, 7)
    ]
    expected = np.mean([likelihood(each) for each in spectra]) / likelihood(np.ones(n - 1))
    _, (clusters, _) = spread_drift._models(n)
    assert spread_drift._log_bayes_factor(power, n - 1, *clusters) == pytest.approx(
        np.log(expected)
    )


@pytest.mark.parametrize("n", [100, 500, 3000, 9000])
@pytest.mark.parametrize("process", [tsrs.ARMA([0.9]), tsrs.ARMA([0.7], innovations="skewed")])
def test_a_linear_process_seldom_seems_to_have_a_drifting_spread(process, n):
    series = process.draw(100, n, np.random.default_rng(1))
    assert np.mean([spread_odds(x).drifts > 2 for x in series]) <= 0.04


@pytest.mark.parametrize("n", [600, 50_000])
def test_a_drifting_spread_is_found(n):
    assert spread_odds(swelling(n)).drifts > 100


@given(st.floats(-30, 30), st.floats(-100, 100))
def test_the_odds_do_not_depend_on_the_unit(exponent, shift):
    x = swelling(100)
    assert spread_odds(10**exponent * (x + shift)) == pytest.approx(spread_odds(x), rel=1e-3)


@pytest.mark.parametrize("x", [np.arange(99.0), np.sin(np.arange(99.0)), np.ones(99), np.eye(15)])
def test_a_design_or_a_short_series_shows_no_drift(x):
    assert spread_odds(x) == (0, 0)


@pytest.mark.parametrize(
    ("statistic", "exposure"),
    [
        *((each, 0) for each in ("mean", "median", "sharpe", "trimmed_mean")),
        *((each, 1) for each in ("variance", tsrs.Quantile(0.05), "expected_shortfall")),
    ],
)
def test_a_level_is_told_from_a_spread_or_a_tail(statistic, exposure):
    x, statistic = swelling(), as_statistic(statistic)
    assert Drift.of(x, statistic, statistic.influence(x)).exposure == exposure


@pytest.mark.parametrize("statistic", ["std", tsrs.Quantile(0.05), np.std])
def test_a_spread_or_a_tail_is_widened_and_says_why(statistic):
    auto, cautious = (
        tsrs.estimate(swelling(), statistic, m, **QUICK) for m in ("auto", "cautious")
    )
    assert auto.model.startswith("a spread that drifts")
    assert 1.2 < auto.widening <= cautious.widening * 1.05


def test_a_relation_is_widened_however_it_is_asked_for():
    table = swelling(columns=2) @ [[1, 0.5], [0, 1]]
    slopes = [
        tsrs.estimate(table, "slope", **QUICK),
        tsrs.estimate(table, lambda t: np.polyfit(*t.T, 1)[0], **QUICK),
        tsrs.regress(table[:, 1], table[:, :1], **QUICK)[0],
    ]
    assert min(each.widening for each in slopes) > 1.4


def test_levels_of_returns_are_not_widened():
    table = pd.DataFrame(swelling(columns=2))
    step = np.arange(600.0) >= 300
    levels = [
        tsrs.estimate(table[0], **QUICK),
        tsrs.against(table, 0, "median", **QUICK)[1],
        tsrs.regress(table[0], {"step": 1.0 * step}, **QUICK)["step"],
    ]
    assert ["drifts" in each.model for each in levels] == [False] * 3
    assert levels[0].widening < 1.1


def test_a_change_of_spread_is_not_explained_away_as_drift():
    x = swelling() * np.repeat([1, 4], 300)
    assert "drifts" not in tsrs.before_after(x, 300, "std", **QUICK).model


@pytest.mark.slow
def test_it_covers_the_long_run_spread_more_often_than_the_sieve_alone():
    hits = []
    for seed in range(100):
        result = tsrs.estimate(drifting(seed), "std", **QUICK)
        ends = result.confidence_interval, result.scenarios()[1][1:3]
        hits.append([low <= np.exp(0.4**2) <= high for low, high in ends])
    widened, alone = np.mean(hits, axis=0)
    assert widened >= 0.8 > 0.7 > alone


def test_past_the_knee_a_quantile_moves_by_its_normal_score():
    steps = np.array([-0.04, -0.02, 0.01, 0.02, 0.04])
    found = into_the_tails(lambda s: stats.norm.ppf(0.05 + s), 0.05, 0.02, 1000, steps)
    low, middle, near, high = stats.norm.ppf([0.03, 0.05, 0.06, 0.07])
    np.testing.assert_allclose(found, [2 * low - middle, low, near, high, 2 * high - middle])


@given(st.lists(st.integers(0, 5), min_size=1, max_size=30))
def test_normal_scores_are_those_of_scipys_ranks(values):
    expected = special.ndtri((stats.rankdata(values) - 0.5) / len(values))
    np.testing.assert_allclose(normal_scores(np.array(values, dtype=float)), expected, atol=1e-12)


def share_warned(code, series, *arguments):
    return np.mean(
        [code in codes(tsrs.estimate(x, *arguments, n_resamples=199, rng=1)) for x in series]
    )


@pytest.mark.slow
def test_what_the_default_covers_raises_few_alarms():
    rng = np.random.default_rng(1)
    rain = rng.gamma(0.7, size=(40, 730)) * (rng.random((40, 730)) < 0.5)
    assert share_warned("heavy_tails", rain) <= 0.1
    highs = tsrs.ARMA([0.6]).draw(40, 240, rng)
    assert share_warned("extreme", highs, tsrs.Quantile(0.95)) <= 0.1
    returns = np.c_[np.full((40, 2), [6, 3]), rng.standard_normal((40, 748))]
    assert share_warned("burn_in", returns) == 0


def test_the_default_never_advises_itself():
    x = tsrs.simulate(tsrs.ARMA([0.95]), 60, rng=1)
    result = tsrs.estimate(x, np.mean, rng=1)
    assert "few_blocks" in codes(result)
    assert not any("auto" in each.remedy for each in result.warnings)
