"""What "How it works" takes apart is what `estimate` computes."""

import numpy as np
import pytest

import tsrs
from tests.common import ALL_METHODS, JACKKNIVES, METHODS
from tsrs.illustrations.draws import Draws
from tsrs.methods import as_method


def drawn(x, name, wanted, count=60):
    method = as_method(name)
    if "block_length" in method.settings:
        method = method.with_setting("block_length", 8)
    return Draws(
        x, tsrs.estimate(x, "mean", method, n_resamples=count, diagnose=False, rng=3), wanted
    )


@pytest.mark.parametrize("name", ALL_METHODS)
@pytest.mark.parametrize("wanted", [1, 37])
def test_the_picture_is_of_the_latest_replicate(skewed, name, wanted):
    draws = drawn(skewed, name, wanted)
    (values, sources, _), result, mean = draws.latest, draws.result, skewed.mean()
    if name in JACKKNIVES:
        expected = result.leave_out_values[draws.order[-1]]
    elif name == "subsampling":
        expected = mean + (draws.replicates[-1] - mean) * np.sqrt(skewed.size / 8)
    elif name in ("nbb", "mbb"):
        expected = draws.replicates[-1] + draws.moments.exact_mean - mean
    else:
        expected = draws.replicates[-1]
    assert np.nanmean(values) == pytest.approx(expected)
    copied = (sources >= 0) & np.isfinite(values)
    if name != "tbb":  # It fades what it copies.
        np.testing.assert_array_equal(values[copied], skewed[sources[copied]])


@pytest.mark.parametrize("name", [*METHODS, "tbb"])
def test_the_exact_figures_are_where_the_simulated_ones_end(skewed, name):
    draws = drawn(skewed[:30], name, 20_000, 20_000)
    picks, moments = draws.inclusions, draws.moments
    np.testing.assert_allclose(picks.simulated, picks.exact, atol=0.035)
    assert np.allclose(picks.exact, 1) == (name in ("iid", "cb", "sb"))
    error = np.sqrt(moments.exact_variance / 20_000)
    assert moments.simulated_mean == pytest.approx(moments.exact_mean, abs=4 * error)
    assert moments.simulated_variance == pytest.approx(moments.exact_variance, rel=0.05)
    if name != "tbb":
        assert moments.exact_mean == pytest.approx(picks.exact @ skewed[:30] / 30)
