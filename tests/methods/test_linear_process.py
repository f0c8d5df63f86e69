import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal, stats

import tsrs
from tests import dense
from tests.common import exact_error, series
from tsrs.methods.filters import CholeskyFilter, CirculantFilter

TAPERS = ["rectangular", "trapezoid", "smooth"]


@given(series(60), st.integers(0, 9), st.sampled_from(TAPERS))
def test_lpb_follows_the_papers_five_steps(x, bandwidth, taper):
    picks = tsrs.resample(range(len(x)), "iid", 4, rng=1).astype(int)
    method = tsrs.LinearProcessBootstrap(bandwidth, taper)
    expected = dense.linear_process_resamples(x, bandwidth, taper, picks)
    assert tsrs.resample(x, method, 4, rng=1) == pytest.approx(expected, rel=1e-8, abs=1e-9)
    variance = dense.tapered_covariance(x, bandwidth, taper).mean()
    assert exact_error(x, method, bandwidth) ** 2 == pytest.approx(variance, rel=1e-8)


@pytest.mark.parametrize("n", [151, 1009])
@pytest.mark.parametrize("statistic", ["mean", "median", "variance", np.ptp])
def test_with_bandwidth_zero_lpb_is_the_iid_bootstrap(n, statistic):
    x = tsrs.simulate(tsrs.ARMA([0.7], mean=3), n, rng=1)
    lpb, iid = (
        tsrs.estimate(x, statistic, method, n_resamples=300, rng=1)
        for method in (tsrs.LinearProcessBootstrap(0), "iid")
    )
    assert lpb.replicates == pytest.approx(iid.replicates, rel=1e-8)


@pytest.mark.parametrize("taper", TAPERS)
@pytest.mark.parametrize("process", [tsrs.ARMA([0.5]), tsrs.ARMA(ma=[0.5])])
def test_above_the_floor_the_fft_gives_the_dense_covariances(process, taper):
    x = tsrs.simulate(process, n=601, rng=1)
    method = tsrs.LinearProcessBootstrap(3, taper)
    assert method.tapered(x).spectrum(4096).min() > x.var() / 601
    fitted = method.filter(x)
    assert isinstance(fitted, CirculantFilter)
    root = fitted.colored(np.eye(fitted.weights_in_mean.size))
    matrix = dense.tapered_covariance(x, 3, taper)
    assert np.abs(root.T @ root - matrix).max() < 1e-8
    assert fitted.variance_of_mean == pytest.approx(matrix.mean(), rel=1e-8)


@pytest.mark.parametrize("process", [tsrs.ARMA([0.9]), tsrs.ARMA([0.8], [0.9])])
def test_with_the_floor_at_work_the_fft_is_close_to_the_dense_variance(process):
    x = tsrs.simulate(process, n=750, rng=1)
    method = tsrs.LinearProcessBootstrap(taper="rectangular")
    assert tsrs.tapered_covariance(x, 8, "rectangular").raised > 0
    variance = dense.tapered_covariance(x, 8, "rectangular").mean()
    # The floored frequencies reach the mean only through the series' ends: a share l/n of it.
    assert exact_error(x, method, 8) ** 2 == pytest.approx(variance, rel=8 / 750)


def test_the_fft_filter_is_causal_like_the_cholesky_factor():
    x = tsrs.simulate(tsrs.ARMA([0.5], innovations="skewed"), n=800, rng=1)
    tapered = tsrs.LinearProcessBootstrap(4).tapered(x)
    by_fft, by_matrix = (kind(x - x.mean(), tapered) for kind in (CirculantFilter, CholeskyFilter))
    # They differ in how they start.
    assert np.corrcoef(by_fft.residuals[50:], by_matrix.residuals[50:])[0, 1] > 1 - 1e-8


@pytest.mark.parametrize("method", ["lpb", "sieve", "m2bb", "tbb"])
@pytest.mark.parametrize("n", [151, 1009])
def test_replicates_are_those_of_the_resamples_and_match_the_exact_curve(method, n):
    x = tsrs.simulate(tsrs.ARMA([0.6], [0.3], innovations="skewed", mean=3), n, rng=1)
    result = tsrs.estimate(x, "mean", method, n_resamples=5000, rng=1)
    first = tsrs.resample(x, method, 300, rng=1)
    assert result.replicates[:300] == pytest.approx(first.mean(axis=1), rel=1e-8)
    exact = exact_error(x, result.method, next(iter(result.method.settings.values())))
    assert result.standard_error == pytest.approx(exact, rel=4 / np.sqrt(2 * 5000))


@given(series())
@pytest.mark.slow
def test_the_orders_are_those_that_minimize_the_criteria(x):
    sieve, m2bj = (tsrs.estimate(x, method=m, n_resamples=2).method for m in ("sieve", "m2bj"))
    assert (sieve.order, m2bj.order) == (dense.ar_order(x, 2), dense.ar_order(x, np.log(len(x))))


@pytest.mark.parametrize("order", [0, 1, 3])
def test_the_sieve_runs_the_fitted_recursion_on_its_centered_residuals(skewed, order):
    polynomial = np.append(1, -dense.ar_fit(skewed, order)[0])

    def residuals(y):
        return signal.convolve(y - skewed.mean(), polynomial, "valid")

    pool = residuals(skewed) - residuals(skewed).mean()
    resamples = tsrs.resample(skewed, tsrs.SieveBootstrap(order), 200, rng=1)
    distances = np.abs(np.concatenate([residuals(y) for y in resamples])[:, None] - pool)
    assert distances.min(axis=1).max() < 1e-9
    assert stats.chisquare(np.bincount(distances.argmin(axis=1))).pvalue > 1e-4
    covariance = pool.var() * dense.ar_covariance(-polynomial[1:], len(skewed))
    assert exact_error(skewed, "sieve", order) ** 2 == pytest.approx(covariance.mean(), rel=1e-8)


@pytest.mark.parametrize("method", ["lpb", "sieve", "m2bb", "tbb"])
def test_intervals_come_from_deviations_about_the_replicates_own_mean(skewed, method):
    result = tsrs.estimate(skewed, "autocorrelation", method, rng=1)
    low, high = np.quantile(result.replicates - result.replicates.mean(), [0.025, 0.975])
    assert result.interval == "basic"
    assert result.confidence_interval == pytest.approx((result.value - high, result.value - low))
