"""A few cells of each paper's tables, rerun on fewer series. Each is met within 3 errors."""

import numpy as np
import pytest
from scipy import linalg, stats

import tsrs
from tsrs.statistics import as_statistic
from tsrs.studies.truth import true_value

M1, M4 = tsrs.ARMA([0.8]), tsrs.ARMA([-0.8])
M2 = tsrs.ARMA([1.372, -0.677], sigma=0.4982**0.5)
M5, M8 = tsrs.ARMA(ma=[-0.8]), tsrs.ARMA(ma=[0.8])


def each_series(process, n, count, compute):
    rng = np.random.default_rng(1)
    return np.array([compute(tsrs.simulate(process, n, rng=rng), rng) for _ in range(count)])


def assert_meets(published, ours, spread, counts, last_digit=0.01):
    """Both figures are means of values with this spread, and the paper's is rounded."""
    error = spread * np.sqrt(sum(1 / count for count in counts))
    assert ours == pytest.approx(published, abs=3 * error + last_digit / 2)


@pytest.mark.parametrize(
    ("process", "n", "statistic", "method", "published"),
    [
        (M1, 480, "mean", tsrs.BlockJackknife(35), 2.95),  # Table 1
        (M1, 480, "mean", tsrs.MissingBlockJackknife(45), 2.90),
        (M4, 120, "mean", tsrs.MissingBlockJackknife(4), -1.07),
        (M1, 120, "median", tsrs.BlockJackknife(20), 2.67),  # Table 2
        (M1, 120, "median", tsrs.MissingBlockJackknife(15), 2.81),
        (M2, 120, "variance", tsrs.MissingBlockJackknife(15), 3.35),  # Table 3
        (M5, 120, tsrs.Autocovariance(5), tsrs.BlockJackknife(3), 1.14),  # Table 5
        (M5, 120, tsrs.Autocovariance(5), tsrs.MissingBlockJackknife(2), 1.33),
        (M1, 120, "mean", tsrs.MovingBlockBootstrap(15), 2.56),  # Table 6
        (M1, 120, "mean", tsrs.MissingBlockBootstrap(9, 5), 2.76),
        (M8, 120, "median", tsrs.MissingBlockBootstrap(1, 1), 1.39),  # Table 7
    ],
)
def test_alonso_pena_and_romo(process, n, statistic, method, published):
    """Their column E is the median of ln(n · variance)."""

    def log_variance(x, rng):
        result = tsrs.estimate(x, statistic, method, n_resamples=250, diagnose=False, rng=rng)
        return np.log(n * result.standard_error**2)

    values = each_series(process, n, 400, log_variance)
    spread = np.sqrt(np.pi / 2) * stats.median_abs_deviation(values, scale="normal")
    assert_meets(published, np.median(values), spread, [400, 1000])


@pytest.mark.parametrize(
    ("process", "n", "method", "coverage", "length"),
    [
        (tsrs.ARMA([0.5], sigma=0.75**0.5), 250, "lpb", 0.88, 0.36),
        (tsrs.ARMA([0.5], sigma=0.75**0.5), 250, "sieve", 0.92, 0.42),
        (tsrs.ARMA([0.9], sigma=0.19**0.5), 750, "lpb", 0.93, 0.56),
        (tsrs.ARMA(ma=[0.5]), 750, "lpb", 0.94, 0.21),
        (tsrs.AbsoluteAR(0.5), 250, "lpb", 0.89, 0.26),
    ],
)
def test_mcmurry_and_politis_table_4(process, n, method, coverage, length):
    def interval(x, rng):
        return tsrs.estimate(
            x, "mean", method, n_resamples=1000, diagnose=False, rng=rng
        ).confidence_interval

    low, high = each_series(process, n, 300, interval).T
    truth = true_value(process, as_statistic("mean")).value
    covered = (low < truth) & (truth < high)
    assert_meets(coverage, covered.mean(), np.sqrt(coverage * (1 - coverage)), [300, 1000])
    assert_meets(length, np.mean(high - low), np.std(high - low), [300, 1000])


@pytest.mark.parametrize(("phi", "bandwidth", "loss"), [(0.5, 1.22, 1.02), (0.9, 10.01, 8.73)])
def test_mcmurry_and_politis_table_2(phi, bandwidth, loss):
    truth = linalg.toeplitz(phi ** np.arange(250))

    def cells(x, _):
        result = tsrs.tapered_covariance(x)
        return result.bandwidth, np.abs(linalg.eigvalsh(result.matrix - truth)).max()

    ours = each_series(tsrs.ARMA([phi], sigma=np.sqrt(1 - phi**2)), 250, 150, cells)
    for published, values in zip((bandwidth, loss), ours.T, strict=True):
        assert_meets(published, values.mean(), values.std(), [150, 100])


@pytest.mark.parametrize(("length", "published", "error"), [(3, 0.732, 0.014), (5, 0.743, 0.016)])
def test_zhou_and_lahiri_table_1(length, published, error):
    def variance(x, rng):
        result = tsrs.estimate(x, "ar1", tsrs.StationaryJackknife(length), diagnose=False, rng=rng)
        return 200 * result.standard_error**2

    values = each_series(tsrs.ARMA([0.5]), 200, 500, variance)
    assert values.mean() == pytest.approx(published, abs=3 * np.hypot(error, stats.sem(values)))


@pytest.mark.parametrize(
    ("phi", "n", "published"), [(0.7, 200, 7.787), (0.7, 800, 9.433), (-0.4, 800, 0.543)]
)
def test_politis_and_white_table_4(phi, n, published):
    """CB's estimate of n times the mean's variance, at the rule's length."""

    def variance(x, _):
        curve = tsrs.tuning_curve(x, "mean", "cb", [tsrs.block_length(x).circular])
        return n * curve["standard_error"].item() ** 2

    values = each_series(tsrs.ARMA([phi]), n, 400, variance)
    assert_meets(published, values.mean(), values.std(), [400, 1000], last_digit=0.001)
