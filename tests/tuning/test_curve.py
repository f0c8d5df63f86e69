import numpy as np
import pytest

import tsrs
from tests.common import BLOCK_METHODS, UNIT_POWERS
from tsrs.tuning.curve import spaced_lengths


@pytest.mark.parametrize("method", BLOCK_METHODS)
def test_the_means_curve_draws_no_random_number(nile, method):
    rng = np.random.default_rng(1)
    before = rng.bit_generator.state
    curve = tsrs.tuning_curve(nile, "mean", method(), range(1, 51), rng=rng)
    assert rng.bit_generator.state == before
    assert curve.equals(tsrs.tuning_curve(nile, "mean", method(), range(1, 51)))
    assert list(curve.columns) == ["block_length", "standard_error"]
    assert curve["block_length"].tolist() == list(range(1, 51))
    assert curve.attrs == {"basis": "exact"}
    assert curve["standard_error"][0] == pytest.approx(nile.std() / 10)


@pytest.mark.parametrize("statistic", [name for name in UNIT_POWERS if isinstance(name, str)][1:])
def test_on_a_long_series_the_influence_curve_is_the_resampled_one(statistic):
    x = tsrs.simulate(tsrs.ARMA([0.6], mean=1), n=4000, rng=1)
    quick = tsrs.tuning_curve(x, statistic, "cb", [20])
    resampled = tsrs.tuning_curve(x, statistic, "cb", [20], n_resamples=2000, rng=1)
    assert (quick.attrs["basis"], resampled.attrs["basis"]) == ("influence", "resampled")
    # 4 Monte Carlo errors are 6%. A quantile's density is also uncertain, by about n^(-1/4).
    tolerance = 0.2 if statistic == "median" else 0.06
    assert quick["standard_error"][0] == pytest.approx(
        resampled["standard_error"][0], rel=tolerance
    )


@pytest.mark.parametrize("statistic", [np.max, tsrs.Autocorrelation(tuples=False)])
def test_other_curves_are_estimates_from_one_seed(nile, statistic):
    curve = tsrs.tuning_curve(nile, statistic, "sb", [2, 7.5])
    for length, error in curve.to_numpy():
        method = tsrs.StationaryBootstrap(length)
        result = tsrs.estimate(nile, statistic, method, rng=curve.attrs["seed"])
        assert error == result.standard_error


def test_default_lengths_run_to_the_cap(nile):
    assert tsrs.tuning_curve(nile)["block_length"].tolist() == list(range(1, 31))


@pytest.mark.parametrize("longest", [100, 101, 137, 3000])
def test_spaced_lengths_rise_from_one_to_the_longest(longest):
    lengths = spaced_lengths(longest)
    assert (lengths[0], lengths[-1], len(lengths)) == (1, longest, 100)
    assert min(np.diff(lengths)) >= 1
