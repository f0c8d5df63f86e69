"""What the default and its cautious sibling do about slow memory, bounds and odd stretches."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, linalg, stats

import tsrs
from tests.common import codes
from tsrs.dependence.autocovariance import variance_of_mean
from tsrs.dependence.slow_memory import SlowMemory, _long_memory
from tsrs.inference.problem import Problem
from tsrs.testing import check_process
from tsrs.tuning.plateau import band, plateau

QUICK = {"n_resamples": 199, "rng": 1}
SLOW = tsrs.simulate(tsrs.FastPlusSlow(weight=0.6), 2000, rng=1)


def noise(seed, n=300, phi=0.5):
    return tsrs.simulate(tsrs.ARMA([phi]), n, rng=seed)


def test_arfimas_autocovariances_are_those_of_its_spectrum():
    def density(angle, lag):
        wave = np.exp(1j * angle)
        return (
            abs((1 + 0.3 * wave) / (1 - 0.5 * wave)) ** 2
            * abs(1 - wave) ** -0.4
            * np.cos(lag * angle)
        )

    expected = [4 * integrate.quad(density, 0, np.pi, (lag,))[0] / np.pi for lag in range(6)]
    np.testing.assert_allclose(
        tsrs.ARFIMA(0.2, [0.5], [0.3], 2).true_autocovariances(5), expected, rtol=1e-6
    )


@pytest.mark.parametrize(
    "process", [tsrs.ARFIMA(0.4), tsrs.ARFIMA(-0.3, [0.6]), tsrs.FastPlusSlow()]
)
def test_the_slow_processes_have_the_means_that_they_state(process):
    check_process(process)
    means = process.draw(4000, 200, np.random.default_rng(1)).mean(axis=1)
    assert means.var() == pytest.approx(
        variance_of_mean(process.true_autocovariances(199)), rel=0.1
    )


def test_the_grid_has_the_exact_variance_of_a_long_memorys_mean():
    # The second model of the first memory is ARFIMA(0, 0.2, 0).
    found = _long_memory(np.array([0.1]), 500)[1][1] / 500
    assert found == pytest.approx(
        variance_of_mean(tsrs.ARFIMA(0.2).true_autocovariances(499)), rel=0.01
    )


def test_the_margins_are_the_quantiles_of_the_mixture():
    memory = SlowMemory.of(SLOW - SLOW.mean(), SLOW.size)
    for level in (0.5, 0.95, 0.999):
        inside = 1 - 2 * stats.t.sf(memory.margins(level) / memory.scales, memory.freedom)
        assert 1 - inside @ memory.weights == pytest.approx(1 - level, rel=0.05)


@pytest.mark.parametrize("statistic", ["mean", "median", np.mean])
def test_a_slow_memory_widens_the_interval_and_is_named(statistic):
    auto, blocks = (tsrs.estimate(SLOW, statistic, method, **QUICK) for method in ("auto", "cb"))
    assert auto.model == "a short memory and a slow one"
    assert auto.widening > 1.2
    assert np.ptp(auto.confidence_interval) > 1.5 * np.ptp(blocks.confidence_interval)
    again = tsrs.estimate(SLOW, statistic, auto.method, **QUICK)
    assert again.confidence_interval == auto.confidence_interval
    assert set(codes(auto)) <= {"unstable"}


def test_a_slope_allows_for_it_even_if_it_is_taken_for_a_walk():
    weights = np.linalg.pinv(np.vander(np.arange(SLOW.size), 2))[0]
    gamma = tsrs.FastPlusSlow(weight=0.6).true_autocovariances(SLOW.size - 1)
    exact = np.sqrt(weights @ linalg.matmul_toeplitz(gamma, weights))
    assert tsrs.estimate(SLOW, "trend", **QUICK).standard_error > 0.7 * exact


def test_it_reaches_the_questions():
    step = np.arange(SLOW.size) >= 1200
    weights = np.linalg.pinv(np.column_stack([np.ones(SLOW.size), step]))[1]
    gamma = tsrs.FastPlusSlow(weight=0.6).true_autocovariances(SLOW.size - 1)
    exact = np.sqrt(weights @ linalg.matmul_toeplitz(gamma, weights))
    for result in (
        tsrs.regress(SLOW, step, **QUICK)[0],
        tsrs.before_after(SLOW, 1200, trend=False, **QUICK),
    ):
        assert result.standard_error > 0.7 * exact
        independent, short, slow = (each.high - each.low for each in result.scenarios())
        assert independent < short < slow
        assert sum(each.support for each in result.scenarios()) == pytest.approx(1)


@given(st.integers(0, 1000), st.integers(10, 200), st.floats(-0.9, 0.95))
def test_cautious_holds_the_default(seed, n, phi):
    auto, cautious = (
        tsrs.estimate(
            noise(seed, n, phi), "mean", method, n_resamples=39, diagnose=False, rng=1
        ).confidence_interval
        for method in ("auto", "cautious")
    )
    assert cautious.low <= auto.low + 1e-9 < auto.high - 1e-9 <= cautious.high


@given(
    st.integers(0, 1000),
    st.sampled_from(["events", "shares", "waits"]),
    st.sampled_from(["auto", "cautious"]),
)
def test_no_interval_leaves_what_is_possible(seed, kind, method):
    z = noise(seed, 40, 0.8)
    x = {
        "events": 1.0 * (z >= np.sort(z)[-3]),
        "shares": stats.norm.cdf(z - 2),
        "waits": np.exp(z),
    }[kind]
    top = np.inf if kind == "waits" else 1
    ranges = {
        "mean": (0, top),
        "trimmed_mean": (0, top),
        "variance": (0, np.inf),
        "kurtosis": (-2, np.inf),
        "autocorrelation": (-1, 1),
    }
    name = list(ranges)[seed % len(ranges)]
    low, high = tsrs.estimate(
        x, name, method, n_resamples=39, confidence_level=0.99, diagnose=False, rng=1
    ).confidence_interval
    assert ranges[name][0] <= low <= high <= ranges[name][1]


def test_the_share_of_independent_events_gets_wilsons_interval():
    x = 1.0 * (np.random.default_rng(2).random(3000) < 0.004)
    wilson = stats.binomtest(int(x.sum()), x.size).proportion_ci(method="wilson")
    _, short, _ = tsrs.estimate(x, rng=1).scenarios()
    np.testing.assert_allclose([short.low, short.high], wilson, rtol=0.15)


def test_the_variance_of_a_fair_coin_reaches_a_quarter():
    ends = [
        tsrs.estimate(
            1.0 * (noise(seed, 100, 0) > 0), "variance", diagnose=False, **QUICK
        ).confidence_interval
        for seed in range(20)
    ]
    low, high = np.transpose(ends)
    assert np.sum((low <= 0.25) & (high >= 0.25)) >= 18
    assert low.min() > 0.15


def test_a_function_keeps_to_the_bounds_that_it_states():
    x = noise(1, 40, 0.9)
    pair = np.column_stack([x, x + 0.1 * noise(2, 40)])

    def tau(table):
        return stats.kendalltau(*table.T).statistic

    result = tsrs.estimate(
        pair, tsrs.Bounded(tau, -1, 1), "cautious", confidence_level=0.999, **QUICK
    )
    assert -1 < result.confidence_interval.low < result.value < result.confidence_interval.high < 1
    with pytest.raises(tsrs.InputError, match="outside its bounds"):
        tsrs.estimate(pair, tsrs.Bounded(tau, high=0))


def found(x):
    return {each.code: each.detail for each in Problem.checked(x, "mean", "raise").caveats}


def test_each_odd_stretch_is_named_with_its_place():
    years = pd.date_range("1700", periods=300, freq="YS")
    assert (
        1890
        <= int(found(pd.Series(noise(2) * np.repeat([1, 4], [200, 100]), years))["spread_change"])
        <= 1910
    )
    settling = found(noise(2) + 30 * 0.9 ** np.arange(300))
    assert list(settling) == ["burn_in"]
    assert 25 <= int(settling["burn_in"]) <= 80
    for first, detail in {40: "from 70", 220: "to 219"}.items():
        x = noise(2).round(1)
        x[first : first + 30] = 0.15
        assert found(x) == {"stuck": detail}


@pytest.mark.parametrize(
    "x",
    [
        np.append(40, noise(2)),
        (noise(2, phi=0.8) - 0.5).clip(min=0),
        1.0 * (noise(2, phi=0.9) > 0),
        noise(2) + np.repeat([12, 0], [90, 210]),
    ],
    ids=["an outlier first", "dry spells", "two states", "an early level"],
)
def test_what_only_resembles_one_is_not(x):
    assert not found(x).keys() & {"burn_in", "stuck"}


def test_the_curve_levels_off_where_the_formula_says():
    lengths = np.arange(1, 200)
    gamma = tsrs.ARMA([0.8]).true_autocovariances(200)
    shares = np.sqrt([length * variance_of_mean(gamma[:length]) / 25 for length in lengths])
    level = plateau(Problem.checked(noise(2, 20_000, 0.8), "mean", "raise"))
    assert level.length == pytest.approx(lengths[shares >= 0.9][0], rel=0.25)
    assert plateau(Problem.checked(SLOW, "mean", "raise"))[:2] == (None, True)


def test_the_band_is_as_wide_as_the_curve_varies():
    errors = [
        tsrs.tuning_curve(noise(seed, 1000), "mean", "cb", [30])["standard_error"].item()
        for seed in range(200)
    ]
    low, high = band(np.array([30.0]), np.array([1.0]), 1000, 0.95)
    assert np.log(high / low).item() / 3.92 == pytest.approx(np.std(np.log(errors)), rel=0.2)


@pytest.mark.parametrize("count", [2, 20, 200])
def test_the_standard_error_does_not_rest_on_the_number_of_resamples(nile, count):
    few, many = (tsrs.estimate(nile, n_resamples=n, rng=1).standard_error for n in (count, 20_000))
    assert few == pytest.approx(many, rel=0.05)
