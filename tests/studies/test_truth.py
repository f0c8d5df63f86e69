import math

import numpy as np
import pytest
from scipy import linalg

import tsrs
from tests.common import OF_ONE_COLUMN
from tsrs.statistics import as_statistic
from tsrs.studies.truth import sampling_law, true_autocovariances, true_spectrum, true_value


def test_exact_errors_against_the_dense_covariance_matrix():
    process, n = tsrs.ARMA([0.8]), 60
    sigma = linalg.toeplitz(0.8 ** np.arange(n) / (1 - 0.8**2))
    centered = (np.eye(n) - 1 / n) @ sigma / (n - 1)
    for name, variance in [("mean", sigma.mean()), ("variance", 2 * np.trace(centered @ centered))]:
        error = sampling_law(process, as_statistic(name), n).standard_error
        assert error.exact
        assert error.value == pytest.approx(math.sqrt(variance))


@pytest.mark.parametrize("n", [500, 50_000])
def test_a_simulated_error_against_bartletts_formula(n):
    error = sampling_law(tsrs.ARMA([0.5]), as_statistic("autocorrelation"), n).standard_error
    assert not error.exact
    assert error.value == pytest.approx(math.sqrt((1 - 0.5**2) / n), rel=4 / math.sqrt(2000))


@pytest.mark.parametrize(
    "process",
    [
        tsrs.ARMA([0.6], [0.3], mean=1),
        tsrs.ARMA([0.5], innovations="skewed"),
        tsrs.AbsoluteAR(0.7),
        tsrs.GARCH(),
    ],
)
@pytest.mark.exhaustive
def test_every_true_value_is_what_a_long_series_estimates(process):
    x = tsrs.simulate(process, n=100_000, rng=1)
    for name in OF_ONE_COLUMN:
        statistic = as_statistic(tsrs.Quantile(0.8) if name == "quantile" else name)
        result = tsrs.estimate(x, statistic, tsrs.CircularBootstrap(100), n_resamples=100, rng=1)
        truth = true_value(process, statistic).value
        assert truth == pytest.approx(result.value, abs=4.5 * result.standard_error), name


def test_the_truth_says_whether_it_is_exact():
    skewed, median = tsrs.ARMA([0.5], innovations="skewed"), as_statistic("median")
    assert not true_value(skewed, median).exact
    assert true_value(tsrs.AbsoluteAR(), median).exact
    assert true_autocovariances(skewed, 2).value == pytest.approx([4 / 3, 2 / 3, 1 / 3])
    assert not true_autocovariances(tsrs.AbsoluteAR(), 2).exact


def test_the_true_spectrum_of_an_ar1():
    frequencies, power = true_spectrum(tsrs.ARMA([0.9]))
    assert power == pytest.approx(1 / (1.81 - 1.8 * np.cos(2 * np.pi * frequencies)))
