"""The jackknives and subsampling, against the plain way of computing them."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import tsrs
from tests import dense
from tests.common import series
from tests.statistics.plain import OF_PAIRS, OF_SERIES

WEIGHTED = {
    "mean": lambda x, w: np.average(x, weights=w),
    "median": dense.weighted_quantile(0.5),
    tsrs.Quantile(0.97): dense.weighted_quantile(0.97),
    "trimmed_mean": dense.weighted_trimmed_mean,
    "variance": dense.weighted_variance,
    "sharpe": lambda x, w: np.average(x, weights=w) / np.sqrt(dense.weighted_variance(x, w)),
}
ON_A_SERIES = {**OF_SERIES, np.ptp: np.ptp, **{key: each[1] for key, each in OF_PAIRS.items()}}
few = settings(max_examples=15)


@st.composite
def cases(draw):
    """A series, in half of the cases with ties, and a block length up to half of it."""
    x = draw(series(60))
    if draw(st.booleans()):
        x = np.round(2 * (x - x.mean()) / x.std())
    return x, draw(st.integers(1, len(x) // 2))


def assert_matches(result, expected):
    values, error = expected
    assert result.leave_out_values == pytest.approx(values, rel=1e-8, abs=1e-10)
    assert result.standard_error == pytest.approx(error, rel=1e-8, abs=1e-10)


@pytest.mark.parametrize("statistic", [*OF_SERIES, np.ptp])
@few
@given(cases())
@pytest.mark.slow
def test_mbj_deletes_each_block(statistic, case):
    (x, length), plain = case, ON_A_SERIES[statistic]
    result = tsrs.estimate(x, statistic, tsrs.BlockJackknife(length))
    assert_matches(result, dense.block_jackknife(len(x), length, "flat", lambda w: plain(x[w > 0])))


@pytest.mark.parametrize("statistic", WEIGHTED)
@few
@given(cases())
def test_mbj_down_weights_each_block(statistic, case):
    (x, length), plain = case, WEIGHTED[statistic]
    result = tsrs.estimate(x, statistic, tsrs.BlockJackknife(length, "tapered"))
    assert_matches(result, dense.block_jackknife(len(x), length, "tapered", lambda w: plain(x, w)))


@pytest.mark.parametrize("statistic", OF_PAIRS)
def test_mbj_deletes_pairs(skewed, statistic):
    lag, reported, of_pairs = OF_PAIRS[statistic]
    u, v = skewed[: len(skewed) - lag], skewed[lag:]
    shift = reported(skewed) - of_pairs(u, v)
    expected = dense.block_jackknife(
        len(u), 7, "flat", lambda w: of_pairs(u[w > 0], v[w > 0]) + shift
    )
    assert_matches(tsrs.estimate(skewed, statistic, tsrs.BlockJackknife(7)), expected)


def test_mbj_down_weights_pairs(skewed):
    u, v = skewed[:-1], skewed[1:]
    expected = dense.block_jackknife(
        len(u), 7, "tapered", lambda w: np.polyfit(u, v, 1, w=np.sqrt(w))[0]
    )
    assert_matches(tsrs.estimate(skewed, "ar1", tsrs.BlockJackknife(7, "tapered")), expected)


@pytest.mark.parametrize("statistic", [*OF_SERIES])
@pytest.mark.parametrize("outlier", [1e12, -1e12])
def test_deleting_a_huge_outlier_leaves_the_other_values_their_digits(skewed, statistic, outlier):
    skewed[40] = outlier
    result = tsrs.estimate(skewed, statistic, tsrs.BlockJackknife(5), diagnose=False)
    plain = [OF_SERIES[statistic](np.delete(skewed, range(j, j + 5))) for j in range(147)]
    # A mean is only as precise as the outlier's share of it.
    slack = 1e-4 if OF_SERIES[statistic] is np.mean else 0
    assert result.leave_out_values == pytest.approx(plain, rel=1e-8, abs=slack)


@pytest.mark.parametrize("statistic", ON_A_SERIES)
@few
@given(cases(), st.integers(0, 4))
@pytest.mark.slow
def test_m2bj_interpolates_each_block(statistic, case, order):
    (x, length), plain = case, ON_A_SERIES[statistic]
    result = tsrs.estimate(x, statistic, tsrs.MissingBlockJackknife(length, order=order))
    expected = dense.missing_block_jackknife(x, length, "flat", order, lambda y, _: plain(y))
    assert_matches(result, expected)


@pytest.mark.parametrize("statistic", WEIGHTED)
@few
@given(cases(), st.integers(0, 4))
@pytest.mark.slow
def test_tapered_m2bj_mixes_the_interpolated_values_with_the_old(statistic, case, order):
    x, length = case

    def of_mixture(filled, w):
        return WEIGHTED[statistic](np.append(x, filled), np.append(1 - w, w))

    result = tsrs.estimate(x, statistic, tsrs.MissingBlockJackknife(length, "tapered", order))
    assert_matches(result, dense.missing_block_jackknife(x, length, "tapered", order, of_mixture))


@pytest.mark.parametrize("lag", [1, 3, 20])
def test_tapered_m2bj_mixes_a_pair_by_the_larger_of_its_weights(skewed, lag):
    def of_mixture(filled, w):
        mean = np.mean((1 - w) * skewed + w * filled)
        old, new = ((y[:-lag] - mean) * (y[lag:] - mean) for y in (skewed, filled))
        share = np.maximum(w[:-lag], w[lag:])
        return np.sum((1 - share) * old + share * new) / len(w)

    method = tsrs.MissingBlockJackknife(6, "tapered", 2)
    result = tsrs.estimate(skewed, tsrs.Autocovariance(lag), method)
    assert_matches(result, dense.missing_block_jackknife(skewed, 6, "tapered", 2, of_mixture))


@pytest.mark.parametrize("statistic", ["mean", "median", "variance", "autocorrelation"])
@pytest.mark.slow
def test_m2bj_holds_across_batches(statistic):
    x = tsrs.simulate(tsrs.ARMA([0.5, 0.2]), n=2001, rng=1)
    method = tsrs.MissingBlockJackknife(60)
    fast, plain = (tsrs.estimate(x, s, method) for s in (statistic, ON_A_SERIES[statistic]))
    assert_matches(fast, (plain.leave_out_values, plain.standard_error))


@pytest.mark.parametrize("statistic", ["mean", "median", "trimmed_mean", "variance", np.ptp])
def test_under_white_noise_m2bj_puts_the_mean_in_place_of_the_block(skewed, statistic):
    result = tsrs.estimate(skewed, statistic, tsrs.MissingBlockJackknife(6, order=0))
    times = np.arange(len(skewed))
    replaced = [np.where((j <= times) & (times < j + 6), skewed.mean(), skewed) for j in range(146)]
    assert result.leave_out_values == pytest.approx([ON_A_SERIES[statistic](y) for y in replaced])


@given(series(80), st.floats(0, 1))
def test_sj_averages_the_means_variance_over_its_lengths(x, share):
    length = 1 + share * (len(x) / (2.01 * np.log(len(x))) - 1)
    result = tsrs.estimate(x, "mean", tsrs.StationaryJackknife(length))
    assert result.standard_error == pytest.approx(
        dense.stationary_jackknife_of_mean(x, length), rel=1e-8
    )


def deleted_lengths(n, length, seed):
    method = tsrs.StationaryJackknife(length)
    return n - tsrs.estimate(np.arange(n), len, method, rng=seed).leave_out_values.astype(int)


@pytest.mark.parametrize("statistic", OF_SERIES)
def test_sj_deletes_blocks_of_its_random_lengths(skewed, statistic):
    lengths = deleted_lengths(151, 6.5, seed=1)
    plain = [
        OF_SERIES[statistic](np.delete(skewed, range(j, j + k))) for j, k in enumerate(lengths)
    ]
    result = tsrs.estimate(skewed, statistic, tsrs.StationaryJackknife(6.5), rng=1)
    assert len(plain) == 151 - int(13 * np.log(151)) + 1
    assert result.leave_out_values == pytest.approx(plain, rel=1e-8)
    if statistic != "mean":
        assert result.standard_error**2 == pytest.approx(144.5**2 / (151 * 6.5) * np.var(plain))


@pytest.mark.exhaustive
def test_at_each_position_sjs_length_is_geometric_and_cut_at_the_longest():
    lengths = np.array([deleted_lengths(12, 2, seed) for seed in range(3000)])
    chances = np.append(0.5 ** np.arange(1, 9), 0.5**8)  # T = ⌊4·ln 12⌋ = 9
    for position in lengths.T:
        assert stats.chisquare(np.bincount(position)[1:], 3000 * chances).pvalue > 1e-4


@pytest.mark.exhaustive
def test_sjs_drawn_variance_averages_to_the_exact_one(skewed):
    method = tsrs.StationaryJackknife(4)
    drawn = [tsrs.estimate(skewed, "mean", method, rng=s).replicates.var() for s in range(400)]
    exact = tsrs.estimate(skewed, "mean", method).standard_error ** 2
    # The paper's independent lengths also move the positions' mean, by under 1/m of the variance.
    assert np.mean(drawn) == pytest.approx(exact, abs=3 * stats.sem(drawn) + exact / 112)


@pytest.mark.parametrize("statistic", ON_A_SERIES)
def test_subsampling_rescales_the_statistic_of_each_window(skewed, statistic):
    plain = ON_A_SERIES[statistic]
    windows = np.array([plain(skewed[j : j + 12]) for j in range(140)])
    result = tsrs.estimate(skewed, statistic, tsrs.Subsampling(12))
    assert result.standard_error**2 == pytest.approx(12 / 151 * windows.var(), rel=1e-8)
    assert result.replicates == pytest.approx(
        plain(skewed) + np.sqrt(12 / 151) * (windows - plain(skewed)), rel=1e-8
    )


@given(cases())
def test_the_mbj_histogram_of_a_mean_is_the_subsampling_one(case):
    x, length = case
    mbj, subsampling = (
        tsrs.estimate(x, "mean", method(length), diagnose=False)
        for method in (tsrs.BlockJackknife, tsrs.Subsampling)
    )
    assert mbj.replicates == pytest.approx(subsampling.replicates, abs=1e-10)


def test_the_m2bj_histogram_is_equation_six_with_a_minus_sign(nile):
    result = tsrs.estimate(nile, "std", tsrs.MissingBlockJackknife(8))
    pivots = np.sqrt(8) / 8 * (100 - 8) * (result.value - result.leave_out_values)
    assert np.sqrt(100) * (result.replicates - result.value) == pytest.approx(pivots)
    assert result.confidence_interval == pytest.approx(
        stats.norm.interval(0.95, result.value, result.standard_error)
    )


@pytest.mark.parametrize("interval", ["percentile", "basic"])
def test_the_shift_of_the_m2bj_histogram_stays_out_of_its_intervals(interval):
    x = tsrs.simulate(tsrs.ARMA(), n=500, rng=1)
    result = tsrs.estimate(x, "variance", "m2bj", interval=interval)
    assert result.replicates.mean() > result.value + 2 * result.standard_error
    assert result.confidence_interval.low < result.value < result.confidence_interval.high


def test_automatic_lengths(nile):
    def length(method, statistic="mean", x=nile):
        return tsrs.estimate(x, statistic, method, diagnose=False).method.block_length

    assert length("mbj") == length("subsampling") == 14
    assert (length("m2bj"), length("m2bj", x=nile[:15])) == (10, 3)
    assert int(2 * length("sj") * np.log(100)) in (49, 50)
    noise = tsrs.simulate(tsrs.ARMA(), n=500, rng=1)
    assert length("sj", x=noise) == tsrs.block_length(noise).stationary
    assert length("subsampling", tsrs.Autocorrelation(12), noise) > 2 * 12
