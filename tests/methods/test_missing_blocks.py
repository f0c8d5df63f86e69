import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tsrs
from tests import dense
from tests.common import exact_error, series
from tests.statistics.plain import OF_SERIES


@given(series(60), st.data())
def test_a_resample_is_circular_blocks_with_interpolated_gaps(x, data):
    n = len(x)
    length, gap, order = (data.draw(st.integers(low, (n - 1) // 2)) for low in (1, 0, 0))
    resamples = tsrs.resample(x, tsrs.MissingBlockBootstrap(length, gap, order), 3, rng=1)
    assert resamples.shape == (3, (length + gap) * math.ceil(n / (length + gap)))
    for resample in resamples:
        starts = [np.flatnonzero(x == first).item() for first in resample[:: length + gap]]
        expected = dense.missing_block_resample(x, starts, length, gap, order)
        assert resample == pytest.approx(expected, rel=1e-8, abs=1e-9)


@pytest.mark.parametrize(("length", "gap", "order"), [(3, 1, 1), (2, 2, 3), (4, 0, 2), (1, 4, 2)])
@pytest.mark.slow
def test_the_exact_variance_of_the_mean_against_every_resample(skewed, length, gap, order):
    x = skewed[:11]
    means = [
        dense.missing_block_resample(x, starts, length, gap, order).mean()
        for starts in itertools.product(range(11), repeat=3)
    ]
    method = tsrs.MissingBlockBootstrap(gap=gap, order=order)
    assert exact_error(x, method, length) == pytest.approx(np.std(means), rel=1e-8)


@pytest.mark.parametrize("statistic", OF_SERIES)
@pytest.mark.slow
def test_without_a_gap_it_is_the_circular_bootstrap(nile, statistic):
    ours, circular = (
        tsrs.estimate(nile, statistic, method, n_resamples=3000, rng=1)
        for method in (tsrs.MissingBlockBootstrap(5, gap=0), tsrs.CircularBootstrap(5))
    )
    assert ours.replicates == pytest.approx(circular.replicates, rel=1e-8)


def test_the_automatic_gap_is_one_only_where_there_is_something_to_mend():
    for process, gap in [(tsrs.ARMA(), 0), (tsrs.ARMA([0.5, 0.3]), 1)]:
        x = tsrs.simulate(process, n=2000, rng=1)
        method = tsrs.estimate(x, method="m2bb", n_resamples=2).method
        half = math.ceil(tsrs.block_length(x).circular / 2)
        assert method == tsrs.MissingBlockBootstrap(half, gap, len(process.ar))


def test_on_white_noise_a_gap_as_long_as_the_block_doubles_the_means_variance():
    x = tsrs.simulate(tsrs.ARMA(), n=1200, rng=1)
    curve = tsrs.tuning_curve(x, "mean", tsrs.MissingBlockBootstrap(6, order=0), [0, 6], "gap")
    assert curve["standard_error"][1] ** 2 == pytest.approx(2 * curve["standard_error"][0] ** 2)


def test_the_automatic_blocks_keep_the_memory_that_a_lagged_statistic_measures():
    x = tsrs.simulate(tsrs.ARMA([0.95]), n=1000, rng=1)
    result = tsrs.estimate(x, "ar1", "m2bb", n_resamples=200, rng=1)
    assert tsrs.block_length(x, "ar1").circular < 5
    assert result.replicates.mean() == pytest.approx(result.value, abs=0.03)
