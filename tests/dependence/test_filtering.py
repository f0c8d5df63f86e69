import numpy as np
import pytest
from scipy import linalg, signal
from statsmodels.tsa.stattools import levinson_durbin

import tsrs
from tests import dense
from tsrs.arrays import moving_products
from tsrs.dependence.autocovariance import autocovariances, partial_autocorrelations
from tsrs.dependence.covariance import TaperedAutocovariances
from tsrs.dependence.filtering import MovingAverage, Recursion

SHOCKS = np.random.default_rng(1).standard_normal((3, 3001))
X = tsrs.simulate(tsrs.ARMA([0.9], [0.5]), n=600, rng=1)
POLYNOMIALS = [
    *(np.append(1, -dense.ar_fit(X, order)[0]) for order in (0, 1, 2, 7, 8, 20, 40, 64, 65)),
    np.array([1, -0.99999]),
    np.poly([0.99, 0.99]),
    np.poly([0.95] * 4),
]


@pytest.mark.parametrize("polynomial", POLYNOMIALS)
@pytest.mark.parametrize("n", [5, 64, 3001])
def test_the_recursion_is_lfilters(polynomial, n):
    expected = signal.lfilter([1.0], polynomial, SHOCKS)
    recursion, close = Recursion(polynomial), 1e-9 * np.abs(expected).max()
    np.testing.assert_allclose(recursion(SHOCKS[:, :n]), expected[:, :n], rtol=0, atol=close)
    past = expected[0, 100 - recursion.order : 100]
    continued = recursion(SHOCKS[0, 100:][:n], past)
    np.testing.assert_allclose(continued, expected[0, 100:][:n], rtol=0, atol=close)


@pytest.mark.parametrize("polynomial", POLYNOMIALS[1:9])
def test_the_recursion_in_single_precision(polynomial):
    expected, found = signal.lfilter([1.0], polynomial, SHOCKS), Recursion(polynomial, np.float32)
    assert found(SHOCKS).dtype == np.float32
    np.testing.assert_allclose(found(SHOCKS), expected, rtol=0, atol=1e-5 * np.abs(expected).max())


@pytest.mark.parametrize("reach", [1, 16, 17, 64])
def test_the_moving_average_wraps_around(reach):
    response = X[: reach + 1]
    expected = sum(weight * np.roll(SHOCKS, lag, axis=1) for lag, weight in enumerate(response))
    np.testing.assert_allclose(MovingAverage(response)(SHOCKS), expected, atol=1e-11)


@pytest.mark.parametrize("length", [1, 300, 301, 600])
def test_moving_products_by_either_route(length):
    expected = [X[:length] @ SHOCKS[0, j : j + length] for j in range(3002 - length)]
    np.testing.assert_allclose(moving_products(SHOCKS[0], X[:length]), expected, atol=1e-10)


@pytest.mark.parametrize("lags", [0, 64, 65, 700])
def test_autocovariances_by_either_route(lags):
    expected = np.pad(dense.autocovariances(X), (0, 200))[: lags + 1]
    np.testing.assert_allclose(autocovariances(X, lags), expected, atol=1e-12)
    batch = autocovariances(np.stack([X, 2 * X[::-1]]), lags)
    np.testing.assert_allclose(batch, [expected, 4 * expected], atol=1e-12)


def test_partial_autocorrelations_are_statsmodels():
    gamma = dense.autocovariances(X)
    expected = levinson_durbin(gamma, nlags=40, isacov=True)[2]
    np.testing.assert_allclose(partial_autocorrelations(gamma / gamma[0], 40), expected, atol=1e-12)


@pytest.mark.parametrize("size", [10, 11])
def test_the_two_halves_have_the_whole_matrixs_eigenvalues(size):
    tapered = TaperedAutocovariances.of(X, 3, "rectangular")
    assert tapered.eigenvalues(size) == pytest.approx(linalg.eigvalsh(tapered.toeplitz(size)))
