"""What all methods promise alike, and the warnings of each."""

import tracemalloc

import numpy as np
import pytest

import tsrs
from tests.common import ALL_METHODS, AWKWARD, JACKKNIVES, UNIT_POWERS, sample
from tsrs.methods import METHODS


def test_the_tests_know_every_method():
    assert list(METHODS) == ALL_METHODS


@pytest.mark.parametrize("name", AWKWARD)
@pytest.mark.parametrize("method", ALL_METHODS)
@pytest.mark.slow
def test_automatic_settings_give_numbers_on_awkward_series(name, method):
    refusals = []
    for statistic in UNIT_POWERS:
        try:
            result = tsrs.estimate(AWKWARD[name], statistic, method, n_resamples=40, rng=1)
        except tsrs.InputError as error:
            refusals.append(str(error))
            continue
        assert np.isfinite([result.standard_error, *result.confidence_interval]).all()
        assert np.isfinite(result.replicates).all()
    assert len(refusals) < len(UNIT_POWERS) / 2
    assert all("they are constant" in each or "s an influence series" in each for each in refusals)


@pytest.mark.parametrize("method", ALL_METHODS[5:])
@pytest.mark.parametrize("statistic", ["mean", "variance", "autocorrelation"])
@pytest.mark.slow
def test_on_a_long_series_every_method_finds_the_true_error(method, statistic):
    n, phi = 20_000, 0.5
    gamma = 1 / (1 - phi**2)
    variances = {
        "mean": 1 / (1 - phi) ** 2,
        "variance": 2 * gamma**2 * (1 + phi**2) / (1 - phi**2),
        "autocorrelation": 1 - phi**2,
    }
    x = tsrs.simulate(tsrs.ARMA([phi]), n, rng=1)
    result = tsrs.estimate(x, statistic, method, n_resamples=400, rng=1)
    # The resamples' noise is 3.5%, and the series' own about as much.
    assert result.standard_error == pytest.approx(np.sqrt(variances[statistic] / n), rel=0.15)


@pytest.mark.parametrize("method", ALL_METHODS[5:])
@pytest.mark.parametrize("statistic", ["mean", "median"])
@pytest.mark.slow
def test_a_long_series_needs_no_matrix(method, statistic):
    """The design, not a measurement: benchmarks/long_series.py has the figures."""
    x = tsrs.simulate(tsrs.ARMA([0.5]), n=30_000, rng=1)
    tracemalloc.start()
    tsrs.estimate(x, statistic, method, n_resamples=20, rng=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < x.size * x.nbytes / 100


@pytest.mark.parametrize("method", ALL_METHODS[1:])
@pytest.mark.parametrize("statistic", ["mean", "median"])
@pytest.mark.slow
def test_every_setting_has_a_curve(method, statistic):
    # Its bandwidth is above 1, where the tapers begin to differ.
    x = simulated(0.9, n=150)
    for setting in METHODS[method]().settings.keys() - {"period"}:
        curve = tsrs.tuning_curve(x, statistic, method, setting=setting, n_resamples=50, rng=1)
        assert list(curve.columns) == [setting, "standard_error"]
        assert curve["standard_error"].nunique() > 1
        last = METHODS[method](**{setting: curve[setting].tolist()[-1]})
        result = tsrs.estimate(x, statistic, last, n_resamples=50, rng=1)
        assert curve["standard_error"].tolist()[-1] == result.standard_error


@pytest.mark.parametrize(
    ("method", "statistic", "basis"),
    [
        *((method, "mean", "exact") for method in ALL_METHODS[1:-1]),
        ("gsbb", "mean", "resampled"),
        *((method, "std", "exact") for method in ("mbj", "m2bj", "subsampling")),
        *((method, "std", "resampled") for method in ("sj", "m2bb", "lpb", "sieve")),
        ("tbb", "std", "influence"),
    ],
)
def test_a_curve_says_how_it_was_found_and_draws_only_if_it_must(nile, method, statistic, basis):
    rng = np.random.default_rng(1)
    before = rng.bit_generator.state
    assert tsrs.tuning_curve(nile, statistic, method, [3], rng=rng).attrs["basis"] == basis
    assert (rng.bit_generator.state != before) == (basis == "resampled")


@pytest.mark.parametrize("method", ALL_METHODS)
def test_only_a_jackknife_has_leave_out_values(nile, method):
    result = tsrs.estimate(nile, "mean", method, n_resamples=30, rng=1)
    assert result.replicates.size == result.n_resamples
    assert (result.leave_out_values is not None) == (method in JACKKNIVES)
    assert ("seed" in repr(result)) == (method not in ("mbj", "m2bj", "subsampling"))


def simulated(*ar, n=500):
    return tsrs.simulate(tsrs.ARMA(ar), n, rng=1)


@pytest.mark.parametrize(
    ("x", "statistic", "method", "codes"),
    [
        (simulated(0.3), "median", "m2bj", ["piled_up", "off_center"]),
        (simulated(0.3), "mean", "m2bj", []),
        (simulated(0.9), "mean", "m2bj", ["persistence"]),
        (simulated(0.3), "median", tsrs.BlockJackknife(1), ["short_block"]),
        (simulated(0.3), "median", tsrs.BlockJackknife(20), []),
        (simulated(0.3), "mean", tsrs.StationaryJackknife(30), ["few_positions"]),
        (simulated(0.3), "mean", tsrs.MissingBlockBootstrap(10, 3), ["long_gap"]),
        (simulated(0.3), "mean", tsrs.MissingBlockBootstrap(10, 2), []),
        (simulated(0.3), "mean", "m2bb", []),
        (simulated(0.5), "mean", "lpb", []),
        (simulated(0.9), "mean", tsrs.LinearProcessBootstrap(2, "rectangular"), ["floor"]),
        (simulated(-0.8), "mean", tsrs.LinearProcessBootstrap(1), ["floor"]),
        (simulated(-0.8, n=2000), "mean", tsrs.LinearProcessBootstrap(1), ["floor"]),
        (simulated(0.3), tsrs.Autocorrelation(100), "subsampling", ["short_block", "few_blocks"]),
        (1.0 * (simulated(n=600) > 0.5), "median", "lpb", ["zero_width"]),
        (sample("nile_flow")[28:], "mean", tsrs.LinearProcessBootstrap(0), []),
    ],
)
def test_known_failures_carry_a_warning(recwarn, x, statistic, method, codes):
    result = tsrs.estimate(x, statistic, method, n_resamples=20, rng=1)
    assert sorted(warning.code for warning in result.warnings) == sorted(codes)
    assert sum(each.category is tsrs.TsrsWarning for each in recwarn) == len(codes)
    assert tsrs.estimate(x, statistic, method, n_resamples=20, diagnose=False).warnings == ()


def test_a_season_takes_the_bandwidth_to_its_cap_with_a_warning():
    result = tsrs.estimate(tsrs.load_sample("nino12_sst_monthly"), method="lpb", n_resamples=20)
    assert result.method.bandwidth == int(3 * np.sqrt(732))
    assert "bandwidth_capped" in [warning.code for warning in result.warnings]
