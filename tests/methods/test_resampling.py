import dataclasses
import math
import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import tsrs
from tests.common import BLOCK_METHODS, METHODS


def positions(n, method, count):
    return tsrs.resample(range(n), method, count, rng=1).astype(int)


@given(st.integers(10, 60), st.data())
def test_fixed_blocks_are_runs_from_exactly_the_allowed_starts(n, data):
    length = data.draw(st.integers(1, n // 2))
    allowed = {
        tsrs.NonOverlappingBootstrap: {length * k for k in range(n // length)},
        tsrs.MovingBlockBootstrap: set(range(n - length + 1)),
        tsrs.CircularBootstrap: set(range(n)),
    }
    for method, starts in allowed.items():
        picks = positions(n, method(length), 600)
        inside = np.arange(1, n) % length != 0
        assert picks.shape == (600, n)
        assert (np.diff(picks)[:, inside] % n == 1).all()
        assert set(picks[:, ::length].ravel()) == starts


@pytest.mark.parametrize("length", [1, 2.5, 15])
def test_sb_starts_a_block_with_the_same_chance_everywhere(length):
    n, count = 30, 20_000
    picks = positions(n, tsrs.StationaryBootstrap(length), count)
    joins = np.diff(picks) % n != 1
    chance = (1 - 1 / n) / length  # one new block in n happens to continue the last
    assert joins.mean(axis=0) == pytest.approx(
        chance, abs=4.5 * math.sqrt(chance * (1 - chance) / count)
    )
    assert stats.chisquare(np.bincount(picks[:, -1])).pvalue > 1e-4
    # One resample does not run on into the next.
    continued = (picks[1:, 0] - picks[:-1, -1]) % n == 1
    assert continued.mean() == pytest.approx(1 / n, abs=4 * math.sqrt(1 / n / count))


@pytest.mark.parametrize("method", METHODS)
def test_asking_for_more_resamples_keeps_the_first_ones(nile, method):
    many = tsrs.resample(nile, method, 9000, rng=1)
    for count in (1, 7, 5000):
        assert np.array_equal(tsrs.resample(nile, method, count, rng=1), many[:count])
    assert len(np.unique(many, axis=0)) > 8000


@pytest.mark.parametrize("method", BLOCK_METHODS)
def test_origins_are_those_of_the_first_resample(nile, method):
    origins = method(6).indices(100, 1, np.random.default_rng(3))[0]
    assert np.array_equal(nile[origins], tsrs.resample(nile, method(6), rng=3)[0])


@pytest.mark.parametrize("method", ["iid", "cb", "sb"])
@pytest.mark.parametrize("statistic", ["mean", "median", "autocorrelation"])
@pytest.mark.slow
def test_resamples_are_never_held_all_at_once(method, statistic):
    """The design, not a measurement: benchmarks/memory.py has the figures."""
    x, count = tsrs.simulate(tsrs.ARMA([0.5]), n=2000, rng=1), 4000
    tracemalloc.start()
    tsrs.estimate(x, statistic, method, n_resamples=count, rng=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < count * x.nbytes / 8


def test_a_plain_function_is_centered_only_where_the_ends_are_slighted(nile):
    moving = tsrs.estimate(nile, np.max, tsrs.MovingBlockBootstrap(30), rng=1)
    assert moving.replicates.mean() == pytest.approx(nile.max())
    tiled = tsrs.estimate(nile, np.max, tsrs.NonOverlappingBootstrap(10), rng=1)
    assert set(tiled.replicates) <= set(nile)


def test_methods_are_frozen_values():
    assert tsrs.CircularBootstrap(np.int64(12)) == tsrs.CircularBootstrap(12.0)
    with pytest.raises(dataclasses.FrozenInstanceError):
        tsrs.CircularBootstrap(12).block_length = 3
