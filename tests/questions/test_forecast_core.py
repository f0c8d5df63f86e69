"""The parts of a forecast, against dense formulas and statsmodels."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from scipy import linalg, signal
from statsmodels.tsa.arima_process import arma_acovf
from statsmodels.tsa.holtwinters import Holt
from statsmodels.tsa.stattools import acovf

import tsrs
from tsrs.columns import as_columns
from tsrs.questions.forecast import paths, sieves
from tsrs.questions.forecast.filters import Arima, SeasonalSmoothing
from tsrs.questions.forecast.history import History, Terms
from tsrs.questions.forecast.known import Horizon
from tsrs.questions.forecast.mixture import Mixture
from tsrs.questions.forecast.regression import Model, Regression
from tsrs.questions.forecast.scales import Scale
from tsrs.questions.forecast.truth import true_fan

N, STEPS, LAG, RATE = 40, 9, 4, 0.3
RNG = np.random.default_rng(3)
X = 20 + np.resize([3, -1, 0, -2], N) + 0.2 * np.arange(N) + RNG.normal(size=N).cumsum()
HISTORY = History.of(Horizon.of(as_columns(X, None), (), STEPS, "raise").known, Terms(LAG))
REGRESSION = Regression(HISTORY, (SeasonalSmoothing((LAG,), RATE),))
ARIMAS = [
    Arima.first_order(False, 0.85, 0.3),
    Arima(False, np.array([1, -1.2, 0.5]), np.ones(1)),
    Arima.smoothing(0.35),
    Arima.smoothing(0.5, 0.1, 0.8),
]


def dense_covariance(arima, season, drift):
    """Of the past and the future, in squared shocks, with a vague prior on the intercept."""
    size = N + STEPS
    shift = np.eye(size, k=-LAG)
    coloring = np.linalg.solve(np.eye(size) - shift, np.eye(size) - (1 - RATE) * shift)
    coloring = coloring @ np.tri(size) if arima.wanders else coloring
    errors = coloring @ linalg.toeplitz(arma_acovf(arima.ar, arima.ma, size)) @ coloring.T
    precision = REGRESSION._penalties[0][season].copy()
    precision[0, 0], precision[-1, -1] = 1e-7, REGRESSION.drift_sizes[drift] ** -2
    return errors + HISTORY.columns.T @ np.linalg.solve(precision, HISTORY.columns)


def test_the_evidence_is_the_dense_marginal_likelihood_up_to_a_constant():
    differences = []
    for arima in ARIMAS:
        evidence = REGRESSION.evidence(arima)[0]
        for season, drift, scale in [(0, 0, 0), (1, 2, 2), (3, 3, 1), (2, 1, 0)]:
            past, y = dense_covariance(arima, season, drift)[:N, :N], HISTORY.series[scale]
            dense = np.linalg.slogdet(past)[1] + (N - 1) * np.log(y @ np.linalg.solve(past, y))
            differences.append(evidence[season, drift, scale] + dense / 2)
    assert np.ptp(differences) < 1e-3


@pytest.mark.parametrize("arima", ARIMAS)
def test_one_models_futures_have_the_dense_conditional_mean_and_variance(arima):
    model = Model(arima, None, SeasonalSmoothing((LAG,), RATE), 2, 2, 0)
    mixture, fitted = Mixture(REGRESSION, ()), REGRESSION.fit(model)

    def future(moves, shocks):
        return paths._carried_on(mixture, model, fitted, moves, shocks, None)

    covariance, count = dense_covariance(arima, 2, 2), fitted.coefficients.size
    weights = np.linalg.solve(covariance[:N, :N], covariance[:N, N:])
    mean = future(np.zeros((1, count)), np.zeros((1, STEPS)))
    assert mean[0] == pytest.approx(HISTORY.series[0] @ weights, abs=1e-4)
    of_shocks = future(np.zeros((STEPS, count)), np.eye(STEPS)) - mean
    of_fit = future(np.linalg.cholesky(fitted.inverse).T, np.zeros((count, STEPS))) - mean
    dense = covariance[N:, N:] - covariance[N:, :N] @ weights
    assert of_shocks.T @ of_shocks + of_fit.T @ of_fit == pytest.approx(dense, abs=1e-3)


def test_smoothing_is_holts_damped_trend():
    holt = Holt(
        X, damped_trend=True, initialization_method="known", initial_level=0, initial_trend=0
    )
    fit = holt.fit(0.5, 0.2, damping_trend=0.8, optimized=False)
    arima = Arima.smoothing(0.5, 0.1, 0.8)
    assert arima.whitened(arima.stationary(X)) == pytest.approx(fit.resid)


def test_the_sieve_is_yule_walkers_and_carries_a_series_on_as_a_filter_does():
    x = X - X.mean()
    polynomial = sieves.polynomials(sieves.yule_walker(3, x[None]))
    gamma = acovf(x, nlag=3)
    assert -polynomial[0, 1:] == pytest.approx(linalg.solve_toeplitz(gamma[:-1], gamma[1:]))
    shocks = np.append(signal.lfilter(polynomial[0], 1, x), [1.0, -2, 0.5])
    whole = signal.lfilter([1], polynomial[0], shocks)
    assert sieves.continued(polynomial, x, shocks[None, N:])[0] == pytest.approx(whole[N:])


@pytest.mark.parametrize("taper", ["trapezoid", "smooth"])
def test_lpbs_predictor_is_that_of_the_tapered_matrix(taper):
    x = tsrs.simulate(tsrs.ARMA([0.4]), 300, rng=1)
    matrix = tsrs.tapered_covariance(x, 3, taper).matrix
    dense = np.linalg.solve(matrix[1:, 1:], matrix[0, 1:])
    ours = -sieves.polynomials(sieves.tapered(3, taper, (x - x.mean())[None]))[0, 1:]
    assert ours == pytest.approx(dense[: ours.size], abs=1e-4)


def test_refits_take_out_the_bias_and_spread_as_theory_says():
    x = tsrs.simulate(tsrs.ARMA([0.6]), 100, rng=2)
    sieve = sieves.Sieve(x, False, partial(sieves.yule_walker, 1))
    phi, again = -sieve.arima.ar[1], -sieve.refitted(RNG.normal(size=500), 1000, RNG)[:, 1]
    assert np.median(again) - phi == pytest.approx((1 + 4 * phi) / 100, abs=0.015)
    assert again.std() == pytest.approx(np.sqrt((1 - phi**2) / 100), rel=0.15)


@pytest.mark.parametrize("power", [0, 0.5, 1])
def test_a_scale_can_be_undone_and_favors_no_power(power):
    scale = Scale.of(X, power)
    assert scale.undone(scale(X)) == pytest.approx(X)
    slopes = (scale(X + 1e-6) - scale(X)) / 1e-6
    assert np.log(slopes).mean() == pytest.approx(-np.log(X.std()), abs=1e-5)


def test_the_true_fan_has_the_closed_forms():
    past, steps = np.array([0.3, -1, 2.0]), np.arange(1, 5)
    spreads = np.sqrt((1 - 0.49**steps) / 0.51)
    fan = 2 * 0.7**steps + np.outer([0, -1.959964, 1.959964], spreads)
    assert true_fan(tsrs.ARMA([0.7]), past, 4, 0.95) == pytest.approx(fan)
    skewed = true_fan(tsrs.ARMA([0.7], innovations="skewed"), past, 1, 0.9)[:, 0]
    assert skewed == pytest.approx(1.4 - np.log([0.5, 0.95, 0.05]) - 1, abs=0.15)
    assert true_fan(tsrs.AbsoluteAR(0.5), -past, 1, 0.95)[:, 0] == pytest.approx(
        [1, -0.96, 2.96], abs=0.12
    )
    arch = replace(tsrs.GARCH(), alpha=0.5, beta=0.0, omega=2.0)
    assert true_fan(arch, past, 1, 0.95)[2, 0] == pytest.approx(1.96 * 2, rel=0.06)
