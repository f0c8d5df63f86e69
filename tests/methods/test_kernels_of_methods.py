"""Shortcuts of single methods, held to their plain versions."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.lib.stride_tricks import sliding_window_view

import tsrs
from tsrs.dependence.autoregression import Autoregression
from tsrs.dependence.covariance import TaperedAutocovariances
from tsrs.dependence.gaps import MovingGap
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


@given(st.integers(12, 40), st.integers(1, 5), st.integers(1, 6), st.integers(0, 99))
def test_the_changes_at_a_series_ends_are_those_of_each_gap_solved_alone(n, order, length, seed):
    rng = np.random.default_rng(seed)
    x, weights = rng.normal(size=n).cumsum(), rng.uniform(size=length)
    gap = MovingGap(Autoregression.fit(x, order), x, length)
    differences = gap.values(np.arange(gap.positions)) - sliding_window_view(x, length)
    np.testing.assert_allclose(gap.changes(weights), differences @ weights, atol=1e-10)
