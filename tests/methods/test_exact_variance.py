"""The exact variance of the mean, against enumeration, reference values and arch."""

import itertools
import math

import numpy as np
import pytest
from arch import bootstrap as arch
from hypothesis import given
from hypothesis import strategies as st

import tsrs
from tests.common import BLOCK_METHODS, SAMPLES, exact_error, sample

tiny_series = st.lists(st.integers(-9, 9), min_size=10, max_size=11).filter(
    lambda v: len(set(v)) > 1
)


def every_mean(x, name, length):
    """The mean of every possible resample."""
    n = len(x)
    starts = {
        "nbb": range(0, n // length * length, length),
        "mbb": range(n - length + 1),
        "cb": range(n),
    }[name]
    blocks = np.array([[x[(start + i) % n] for i in range(length)] for start in starts])
    picks = np.array(list(itertools.product(range(len(blocks)), repeat=math.ceil(n / length))))
    return blocks[picks].reshape(len(picks), -1)[:, :n].mean(axis=1)


@given(tiny_series, st.sampled_from(["nbb", "mbb", "cb"]), st.integers(3, 5))
def test_fixed_lengths_against_every_resample(x, name, length):
    assert exact_error(x, name, length) ** 2 == pytest.approx(
        every_mean(x, name, length).var(), abs=1e-12
    )


@pytest.mark.parametrize("length", [1, 1.5, 2.7, 5])
def test_sb_against_every_pattern_of_joins(length):
    x = np.random.default_rng(1).standard_normal(10)
    n, p = len(x), 1 / length
    # Given the joins, the blocks are independent, and each has mean x̄ a value.
    block_variance = [np.var([np.roll(x, -s)[:k].sum() for s in range(n)]) for k in range(n + 1)]
    variance = 0
    for joins in itertools.product([0, 1], repeat=n - 1):
        lengths = np.diff([0, *(np.flatnonzero(joins) + 1), n])
        chance = p ** sum(joins) * (1 - p) ** (n - 1 - sum(joins))
        variance += chance * sum(block_variance[k] for k in lengths) / n**2
    assert exact_error(x, "sb", length) ** 2 == pytest.approx(variance, rel=1e-12)


@pytest.mark.parametrize(
    ("method", "length", "errors"),
    [
        ("cb", 1, [16.8379, 2.29754, 0.246986, 0.22805]),
        ("nbb", 8, [29.3757, 3.61772, 0.398614, 0.506648]),
        ("mbb", 8, [30.6222, 3.51749, 0.337646, 0.507693]),
        ("cb", 8, [29.9994, 3.55423, 0.344009, 0.509174]),
        ("sb", 8, [33.7439, 4.01523, 0.327262, 0.608847]),
    ],
)
@pytest.mark.slow
def test_reference_values_from_a_dense_implementation(method, length, errors):
    ours = [exact_error(sample(name), method, length) for name in SAMPLES]
    assert ours == pytest.approx(errors, rel=1e-5)


def within_monte_carlo_error(replicates, variance):
    squares = (replicates - replicates.mean()) ** 2
    return abs(squares.mean() - variance) < 4 * squares.std() / math.sqrt(squares.size)


@pytest.mark.parametrize(
    ("name", "peer"),
    [
        ("mbb", arch.MovingBlockBootstrap),
        ("cb", arch.CircularBlockBootstrap),
        ("sb", arch.StationaryBootstrap),
    ],
)
@pytest.mark.parametrize("length", [1, 8, 30])
@pytest.mark.slow
def test_against_arch(nile, name, peer, length):
    replicates = peer(length, nile, seed=1).apply(np.mean, 10_000).ravel()
    assert within_monte_carlo_error(replicates, exact_error(nile, name, length) ** 2)


@pytest.mark.parametrize("method", BLOCK_METHODS)
@pytest.mark.parametrize("length", [1, 7, 30, 50])
@pytest.mark.slow
def test_our_replicates_have_that_variance_and_center_on_the_estimate(nile, method, length):
    result = tsrs.estimate(nile, "mean", method(length), n_resamples=100_000, rng=1)
    error = exact_error(nile, method(), length)
    assert within_monte_carlo_error(result.replicates, error**2)
    assert result.replicates.mean() == pytest.approx(
        nile.mean(), abs=4 * error / math.sqrt(100_000)
    )


@pytest.mark.parametrize("method", [tsrs.NonOverlappingBootstrap, tsrs.MovingBlockBootstrap])
def test_the_bias_that_is_taken_out_is_the_exact_one(method):
    x = np.arange(11.0) ** 2
    raw = tsrs.resample(x, method(4), 5, rng=1).mean(axis=1)
    corrected = tsrs.estimate(x, "mean", method(4), n_resamples=5, rng=1).replicates
    assert raw - corrected == pytest.approx(every_mean(x, method.name, 4).mean() - x.mean())
