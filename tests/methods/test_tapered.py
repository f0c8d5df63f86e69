import itertools

import numpy as np
import pytest

import tsrs
from tests import dense
from tests.common import exact_error
from tsrs.dependence.politis_white import optimal_tapered_length


def scaled_taper(length):
    w = dense.block_weights(length, "tapered")
    return w * np.sqrt(length) / np.linalg.norm(w)


@pytest.mark.parametrize("length", [3, 4, 5])
def test_the_exact_variance_against_every_resample(skewed, length):
    x = skewed[:12]
    blocks = [scaled_taper(length) * (x - x.mean())[j : j + length] for j in range(13 - length)]
    drawn = itertools.product(blocks, repeat=-(-12 // length))
    means = [np.concatenate(resample)[:12].mean() for resample in drawn]
    # Where the last block is cut, the weights that are left are scaled to a mean square of 1.
    scale = np.sqrt(np.mean(np.resize(scaled_taper(length), 12) ** 2))
    assert exact_error(x, "tbb", length) == pytest.approx(np.std(means) / scale, rel=1e-8)


def test_it_tapers_the_influence_series_and_not_the_values(skewed):
    method, squares = tsrs.TaperedBlockBootstrap(9), (skewed - skewed.mean()) ** 2 * 151 / 150
    variance = tsrs.estimate(skewed, "variance", method, rng=1)
    assert variance.replicates == pytest.approx(
        tsrs.estimate(squares, "mean", method, rng=1).replicates
    )


def test_the_rule_minimizes_the_mean_squared_error_of_its_lag_window():
    n, gamma = 10**9, 0.5 ** np.arange(1000)

    def mean_squared_error(length):
        w = scaled_taper(length)
        window = np.correlate(w, w, "full") / length
        lags, long_run = np.abs(np.arange(1 - length, length)), 2 * gamma.sum() - 1
        return (window @ gamma[lags] - long_run) ** 2 + 2 * long_run**2 * (window @ window) / n

    best = min(range(100, 500), key=mean_squared_error)
    assert optimal_tapered_length(gamma, n) == pytest.approx(best, rel=0.02)
