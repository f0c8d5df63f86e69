import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tsrs
from tests import dense
from tests.common import series
from tsrs.dependence.tapers import TAPERS


@given(series(), st.integers(0, 9) | st.floats(0.1, 9), st.sampled_from(list(TAPERS)))
def test_the_matrix_is_tapered_and_floored(x, bandwidth, taper):
    result = tsrs.tapered_covariance(x, bandwidth, taper)
    expected = dense.tapered_covariance(x, bandwidth, taper)
    assert np.abs(result.matrix - expected).max() < 1e-10 * x.var()
    assert np.array_equal(result.matrix, result.matrix.T)
    eigenvalues = np.linalg.eigvalsh(result.matrix)
    assert result.floor == pytest.approx(x.var() / len(x))
    assert eigenvalues.min() > result.floor * (1 - 1e-8)
    assert result.raised == np.mean(eigenvalues < result.floor * (1 + 1e-8))


def test_the_smooth_taper_leaves_one_and_reaches_zero_faster_than_any_power():
    steps = np.array([0.02, 0.01])
    assert (1 - TAPERS["smooth"](1 + steps) < steps**8).all()
    assert (TAPERS["smooth"](2 - steps) < steps**8).all()


def test_it_prints_as_one_line(nile):
    assert repr(tsrs.tapered_covariance(nile, 0)).startswith("Covariance matrix, 100 by 100: trap")
