import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.tsa.stattools import acf, pacf

import tsrs
from tests.common import sample, series
from tsrs.dependence.autocovariance import autocovariances, partial_autocorrelations
from tsrs.dependence.correlogram import Correlogram


def m_by_search(x, c, run, base):
    n = len(x)
    rho = np.append(acf(x, nlags=n - 1, fft=False), np.zeros(run))
    band = c * math.sqrt(math.log(n, base) / n)
    return next(m for m in range(n) if all(abs(rho[m + 1 : m + 1 + run]) < band))


def test_autocorrelations_are_those_of_statsmodels(nile):
    reading = tsrs.correlogram(nile)
    assert reading.acf == pytest.approx(acf(nile, nlags=99))
    assert reading.band == pytest.approx(2 * math.sqrt(2 / 100))
    assert reading.run_length == 5
    assert partial_autocorrelations(reading.acf, 20) == pytest.approx(pacf(nile, 20, "ywm"))


def test_autocovariances_of_a_batch_and_beyond_its_end(nile):
    gamma = autocovariances(nile.reshape(10, 10), max_lag=14)
    for row, values in zip(gamma, nile.reshape(10, 10), strict=True):
        assert row[:10] == pytest.approx(values.var() * acf(values, nlags=9))
    assert not gamma[:, 10:].any()


@pytest.mark.parametrize(
    ("name", "m", "natural_m"),
    [("nile_flow", 8, 1), ("sunspots_yearly", 48, 38), ("gdp_growth", 2, 0), ("inflation", 23, 9)],
)
def test_m_on_the_samples(name, m, natural_m):
    assert tsrs.correlogram(sample(name)).m == m
    assert tsrs.correlogram(sample(name), log_base=math.e).m == natural_m


@given(series(), st.floats(0.2, 4), st.integers(1, 12), st.sampled_from([10, math.e, 2]))
def test_m_and_fragility_follow_their_definitions(x, c, run, base):
    reading = tsrs.correlogram(x, c, run, base)
    m = m_by_search(x, c, run, base)
    others = [
        m_by_search(x, *rule, base) for rule in [(0.9 * c, run), (1.1 * c, run), (c, run + 2)]
    ]
    assert reading.m == m
    assert reading.fragile == any(
        not 0.5 < (other + 1) / (m + 1) < 2 and abs(other - m) >= 3 for other in others
    )


@pytest.mark.parametrize(
    ("spikes", "m", "fragile"),
    [
        ({1: 0.3}, 1, False),
        ({1: 0.3, 6: 0.15}, 6, True),  # just outside the band of 0.147, as in the paper's Figure 3
        ({1: 0.3, 8: 0.3}, 1, True),  # a longer run would reach it
        ({2: 0.15}, 2, False),  # m + 1 falls to a third, but by only 2
    ],
)
def test_a_lone_spike_makes_m_fragile(spikes, m, fragile):
    rho = np.zeros(500)
    rho[[0, *spikes]] = [1, *spikes.values()]
    reading = Correlogram(rho, c=2, run_length=5, log_base=10)
    assert (reading.m, reading.fragile) == (m, fragile)
