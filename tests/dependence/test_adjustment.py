import numpy as np
import pandas as pd
import pytest
from scipy import signal

import tsrs

NOISE = np.random.default_rng(1).standard_normal(130)
TIME = np.arange(NOISE.size)


def test_a_trend_is_removed_as_scipy_does_but_the_mean_stays():
    x = 5 + 0.1 * TIME + NOISE
    np.testing.assert_allclose(tsrs.remove_trend(x), signal.detrend(x) + x.mean())


@pytest.mark.parametrize("period", [2, 12, 7.5])
def test_a_season_is_removed_as_by_a_regression_that_has_a_trend(period):
    x = 0.3 * TIME + 2 * np.cos(2 * np.pi * TIME / period) + NOISE
    x[[3, 40, 41]] = np.nan
    known = ~np.isnan(x)
    angles = 2 * np.pi / period * np.outer(TIME, np.arange(1, period // 2 + 1))
    waves = np.c_[np.cos(angles), np.sin(angles)][known]
    fit = np.linalg.lstsq(np.c_[np.ones(known.sum()), TIME[known], waves], x[known], rcond=1e-9)[0]
    season = waves @ fit[2:]
    adjusted = tsrs.remove_season(x, period)
    np.testing.assert_allclose(adjusted[known], x[known] - season + season.mean())
    assert np.isnan(adjusted[~known]).all()


def test_a_series_keeps_its_index_and_is_not_changed():
    x = tsrs.load_sample("nino12_sst_monthly")
    for adjusted in (tsrs.remove_trend(x), tsrs.remove_season(x, 12)):
        assert (adjusted.name, adjusted.index.equals(x.index)) == (x.name, True)
    pd.testing.assert_series_equal(x, tsrs.load_sample("nino12_sst_monthly"))


def test_refusals():
    with pytest.raises(tsrs.InputError, match=r"between 2 and 65 \(half the series\), got 100"):
        tsrs.remove_season(NOISE, 100)
    with pytest.raises(tsrs.InputError, match="nothing but a straight line"):
        tsrs.remove_trend(TIME / 7)
