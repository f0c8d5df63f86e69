"""The two methods that keep something in its place: gaps and a spread, or a season."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tsrs


def test_dwb_gives_the_bartlett_variance_at_the_real_times(skewed):
    x = np.where(np.random.default_rng(1).random(skewed.size) < 0.3, np.nan, skewed)
    times = np.flatnonzero(~np.isnan(x))
    centered = x[times] - x[times].mean()
    kernel = np.maximum(1 - np.abs(np.subtract.outer(times, times)) / 6, 0)
    method = tsrs.DependentWildBootstrap(6)
    result = tsrs.estimate(x, "mean", method, n_resamples=40_000, nan_policy="omit", rng=1)
    assert result.standard_error == pytest.approx(
        np.sqrt(centered @ kernel @ centered) / times.size, rel=0.01
    )
    assert "gaps" not in [each.code for each in result.warnings]
    series = tsrs.resample(x, method, 5, nan_policy="omit", rng=1)
    np.testing.assert_allclose(series.mean(axis=1), result.replicates[:5])


def test_dwb_keeps_a_changing_spread_in_place():
    x = np.random.default_rng(1).standard_normal(400) * np.repeat([1, 6], 200)
    quiet, loud = tsrs.resample(x, "dwb", 200, rng=1).reshape(-1, 2, 200).std(axis=(0, 2))
    assert loud / quiet == pytest.approx(x[200:].std() / x[:200].std(), rel=0.1)


@given(
    st.integers(2, 13),
    st.integers(1, 25),
    st.sampled_from([0, 0.2]),
    st.sampled_from([None, 30, 200]),
)
def test_gsbb_takes_each_value_from_its_own_season(period, block, missing, length):
    steps = np.arange(97.0)
    x = np.where(
        (np.random.default_rng(period).random(97) < missing) & (steps % 96 > 0), np.nan, steps
    )
    method = tsrs.SeasonalBlockBootstrap(block, period)
    drawn = tsrs.resample(x, method, 20, length=length, nan_policy="omit", rng=1)
    places = np.append(x[~np.isnan(x)], 97 + np.arange(200))[: drawn.shape[1]]
    assert not ((drawn - places) % period).any()
    assert len(np.unique(drawn[:, 0])) > 1


def test_gsbb_draws_whole_blocks_from_every_cycle():
    drawn = tsrs.resample(np.arange(60), tsrs.SeasonalBlockBootstrap(5, 12), 500, rng=1)
    assert (np.diff(drawn.reshape(-1, 5)) == 1).all()
    assert set(drawn[:, 10]) == {10, 22, 34, 46}


def test_gsbb_finds_the_season_and_leaves_it_out_of_the_error():
    noise = np.random.default_rng(1).standard_normal(600)
    x = pd.Series(
        noise + 5 * np.sin(np.arange(600) * np.pi / 6),
        pd.date_range("1970", periods=600, freq="MS"),
    )
    result = tsrs.estimate(x, "mean", "gsbb", rng=1)
    assert (result.method.period, result.warnings) == (12, ())
    assert result.standard_error == pytest.approx(noise.std() / np.sqrt(600), rel=0.15)
    assert [each.code for each in tsrs.estimate(noise, "mean", "gsbb").warnings] == ["no_season"]
