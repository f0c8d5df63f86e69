"""HHJ and NPPI, against their algorithms written out plainly."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tsrs
from tests.common import UNIT_POWERS, series

RULES = ["hhj", "nppi"]


def block_means(x, length):
    return np.array([x[j : j + length].mean() for j in range(len(x) - length + 1)])


def bootstrap_variance(x, length):
    return length * block_means(x, length).var()


def plain_hhj(x):
    n, m = len(x), round(2 * np.sqrt(len(x)))
    estimates = {
        length: np.array([bootstrap_variance(x[i : i + m], length) for i in range(n - m + 1)])
        for length in range(1, m // 3 + 1)
    }
    pilots = [round(n ** (1 / 3))]
    while True:
        target = bootstrap_variance(x, pilots[-1])
        errors = {length: np.mean((each - target) ** 2) for length, each in estimates.items()}
        chosen = min(errors, key=errors.get) * (n / m) ** (1 / 3)
        if round(chosen) in pilots:
            return chosen
        pilots.append(round(chosen))


def plain_nppi(x):
    n, pilot = len(x), round(len(x) ** 0.2)
    m, means = round(n ** (1 / 3) * pilot ** (2 / 3)), block_means(x, pilot)
    whole, count = bootstrap_variance(x, pilot), len(means)
    left_out = [pilot * np.delete(means, range(i, i + m)).var() for i in range(count - m + 1)]
    pseudo_values = (count * whole - (count - m) * np.array(left_out)) / m
    c1 = n / pilot * m / (count - m) * np.mean((pseudo_values - whole) ** 2)
    c2 = 2 * pilot * (whole - bootstrap_variance(x, 2 * pilot))
    return (2 * c2**2 / c1) ** (1 / 3) * n ** (1 / 3)


@pytest.mark.parametrize(("rule", "plain"), [("hhj", plain_hhj), ("nppi", plain_nppi)])
@settings(max_examples=25)
@given(series(100))
@pytest.mark.slow
def test_against_the_plain_algorithm(rule, plain, x):
    cap, lengths = np.ceil(min(3 * np.sqrt(len(x)), len(x) / 3)), tsrs.block_length(x, rule=rule)
    assert lengths.circular == round(np.clip(plain(x), 1, cap))
    assert lengths.stationary == pytest.approx(np.clip(plain(x) / 1.5 ** (1 / 3), 1, cap))
    assert rule.upper() in repr(lengths)


@pytest.mark.parametrize("rule", RULES)
def test_on_long_series_they_come_near_the_optimal_length(rule):
    n, phi, rng = 5000, 0.5, np.random.default_rng(1)
    optimal = (2 * phi / (1 - phi**2)) ** (2 / 3) * (1.5 * n) ** (1 / 3)
    draws = [tsrs.simulate(tsrs.ARMA([phi]), n, rng=rng) for _ in range(40)]
    median = np.median([tsrs.block_length(x, rule=rule).circular for x in draws])
    assert optimal / 1.5 < median < 1.5 * optimal


@given(series(), st.sampled_from([*UNIT_POWERS, np.max]), st.sampled_from(RULES))
@pytest.mark.slow
def test_the_lengths_are_usable_in_any_unit(x, statistic, rule):
    lengths = tsrs.block_length(x, statistic, rule)
    assert tsrs.block_length(1e-7 * x, statistic, rule).circular == lengths.circular
    methods = [
        tsrs.CircularBootstrap(lengths.circular),
        tsrs.StationaryBootstrap(lengths.stationary),
    ]
    assert len(tsrs.compare(x, statistic, methods, n_resamples=20, rng=1)) == 2
