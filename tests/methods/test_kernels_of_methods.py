"""Shortcuts of single methods, held to their plain versions."""

import numpy as np
import pytest

import tsrs
from tsrs.dependence.covariance import TaperedAutocovariances
from tsrs.inference.problem import Problem
from tsrs.methods import Method
from tsrs.methods.filters import BandedCholeskyFilter, CholeskyFilter

X = tsrs.simulate(tsrs.ARMA([0.4]), 203, rng=1)


@pytest.mark.parametrize(("lags", "n"), [(1, 203), (12, 203), (11, 12)])
def test_the_banded_factor_is_the_dense_one(lags, n):
    x = X[:n] - X[:n].mean()
    tapered = TaperedAutocovariances(0.4 ** np.arange(lags + 1), n)
    banded, dense = BandedCholeskyFilter(x, tapered), CholeskyFilter(x, tapered)
    np.testing.assert_allclose(banded.residuals, dense.residuals, atol=1e-12)
    np.testing.assert_allclose(banded.weights_in_mean, dense.weights_in_mean, atol=1e-12)
    np.testing.assert_allclose(banded.colored(np.eye(n)), dense.colored(np.eye(n)), atol=1e-12)


def test_the_floor_is_cleared_just_when_no_eigenvalue_is_below_it():
    each = [TaperedAutocovariances.of(X, width, "rectangular") for width in range(0, 60, 3)]
    expected = [np.linalg.eigvalsh(one.toeplitz(X.size))[0] > one.floor for one in each]
    assert [one.clears_floor(X.size) for one in each] == expected
    assert set(expected) == {True, False}


@pytest.mark.parametrize("statistic", ["mean", "median", "autocorrelation", np.ptp])
@pytest.mark.parametrize(("length", "period"), [(1, 1), (7, 12), (30, 10.4)])
def test_seasonal_blocks_are_the_rows_of_their_indices(statistic, length, period):
    problem = Problem.checked(X, statistic, "raise")
    method, _ = tsrs.SeasonalBlockBootstrap(length, period).tuned(X, problem.statistic)
    quick, plain = (
        replicates(method, X, problem.statistic, 700, np.random.default_rng(1)).values
        for replicates in (type(method).replicates, Method.replicates)
    )
    np.testing.assert_allclose(quick, plain, atol=1e-12)
