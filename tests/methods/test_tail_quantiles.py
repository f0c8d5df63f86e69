"""The default's interval for a quantile that may lie past all of the data."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import tsrs
from tests.common import codes

LOW = tsrs.Quantile(0.05)
QUICK = {"n_resamples": 199, "diagnose": False, "rng": 1}


@pytest.mark.parametrize(("phi", "n"), [(0, 40), (0.5, 40), (0.8, 120), (0.9, 120)])
@pytest.mark.slow
def test_the_chance_that_the_truth_lies_below_the_data_is_about_right(phi, n):
    series = tsrs.ARMA([phi]).draw(4000, n, np.random.default_rng(1))
    truth = stats.norm.ppf(0.05) / np.sqrt(1 - phi**2)
    said = np.median([LOW.chances_outside(x)[0] for x in series[:200]])
    assert said == pytest.approx(np.mean(series.min(axis=1) > truth), rel=0.5)


@pytest.mark.slow
def test_it_covers_more_often_than_any_interval_within_the_data_could():
    series, truth = np.random.default_rng(1).standard_normal((300, 30)), stats.norm.ppf(0.05)
    low, high = np.transpose([tsrs.estimate(x, LOW, **QUICK).confidence_interval for x in series])
    assert np.mean((low <= truth) & (truth <= high)) > 1 - 0.95**30 + 0.08


def test_it_stays_within_the_data_where_they_surely_hold_the_truth():
    x = np.random.default_rng(1).standard_t(3, 120)
    result = tsrs.estimate(x, LOW, confidence_level=0.999, rng=1)
    assert result.confidence_interval.low >= x.min()


@pytest.mark.parametrize("draw", [lambda g: g.random(25), lambda g: g.integers(1, 4, 25)])
def test_it_keeps_to_the_bounds_that_the_data_show(draw):
    x = draw(np.random.default_rng(1))
    floor, ceiling = (0, 1) if x.max() < 1 else (1, 3)
    for q in (0.05, 0.95):
        low, high = tsrs.estimate(x, tsrs.Quantile(q), **QUICK).confidence_interval
        assert floor <= low <= high <= ceiling


@given(st.integers(0, 1000), st.integers(12, 60), st.floats(0.01, 0.4))
def test_the_two_tails_mirror_each_other_and_never_turn_back(seed, n, q):
    x, steps = np.random.default_rng(seed).standard_normal(n), np.linspace(-1.5, 1.5, 31)
    moved = tsrs.Quantile(q).bounded(x).moved(steps)
    np.testing.assert_allclose(moved, -tsrs.Quantile(1 - q).bounded(-x).moved(-steps), atol=1e-9)
    assert (np.diff(moved) >= 0).all()


def test_clusters_of_volatility_are_no_reason_to_think_that_the_truth_lies_outside():
    spread = np.exp(1.2 * np.sin(np.linspace(0, 7, 750)))
    series = spread * np.random.default_rng(1).standard_normal((20, 750))
    results = [tsrs.estimate(x, LOW, n_resamples=199, rng=1) for x in series]
    assert not any("extreme" in codes(each) for each in results)
