"""The paths that only a long series takes, each against building every resample or edit."""

import numpy as np
import pytest
from scipy import stats

import tsrs
from tests import dense
from tests.common import BLOCK_METHODS, exact_error
from tsrs.arrays import IndexSampler
from tsrs.methods import shared_draws
from tsrs.statistics import order_statistics_of_blocks

PLAIN = {
    "median": np.median,
    tsrs.Quantile(0.9): lambda values, axis=None: np.quantile(values, 0.9, axis=axis),
    tsrs.Quantile(0.0002): lambda values, axis=None: np.quantile(values, 0.0002, axis=axis),
    "trimmed_mean": lambda values, axis=0: stats.trim_mean(values, 0.2, axis=axis),
}


def shaped(shape, n):
    x = tsrs.simulate(tsrs.ARMA([0.5]), n, rng=1)
    return {
        "plain": x,
        "ties": x.round(),
        "trend": x + np.arange(n) / 10,
        "outliers": np.where(np.arange(n) % 997 == 5, 1e12 * np.sign(x), x),
    }[shape]


SHAPES = pytest.mark.parametrize("shape", ["plain", "ties", "trend", "outliers"])


@pytest.mark.parametrize("size", [1001, 2**31 + 2**29])
def test_picks_are_uniform_and_do_not_depend_on_the_batches(size):
    """At the second size, three words in eight are left over and drawn again."""
    whole = IndexSampler(size, np.random.default_rng(1))(300, 1001)
    pick = IndexSampler(size, np.random.default_rng(1))
    assert np.array_equal(np.vstack([pick(1, 1001), pick(299, 1001)]), whole)
    assert 0 <= whole.min() <= whole.max() < size
    assert stats.chisquare(np.bincount(whole.ravel() * 1001 // size, minlength=1001)).pvalue > 1e-4
    pairs = 10 * (whole[:, :-1:2] * 10 // size) + whole[:, 1::2] * 10 // size
    assert stats.chisquare(np.bincount(pairs.ravel())).pvalue > 1e-4


@SHAPES
@pytest.mark.parametrize("method", [tsrs.CircularBootstrap(70), tsrs.StationaryBootstrap(70)])
@pytest.mark.parametrize("reach", [5, 1])
@pytest.mark.slow
def test_bands_of_ranks_find_the_resamples_order_statistics(monkeypatch, shape, method, reach):
    """With the shorter reach, resamples stray from the band."""
    found, find = [], order_statistics_of_blocks.Band.find
    monkeypatch.setattr(order_statistics_of_blocks, "_REACH", reach)
    monkeypatch.setattr(
        order_statistics_of_blocks.Band, "find", lambda *a: found.append(find(*a)) or found[-1]
    )
    x = shaped(shape, 20_011)
    resamples = tsrs.resample(x, method, 30, rng=1)
    for statistic, plain in PLAIN.items():
        result = tsrs.estimate(x, statistic, method, n_resamples=30, diagnose=False, rng=1)
        assert result.replicates == pytest.approx(plain(resamples, axis=1), rel=1e-10, abs=1e-12)
    # A trend widens the band until it no longer pays.
    assert shape == "trend" or any((each is None) == (reach == 1) for each in found)


@SHAPES
@pytest.mark.parametrize("statistic", PLAIN)
@pytest.mark.slow
def test_order_statistics_after_each_edit(shape, statistic):
    x, length, plain = shaped(shape, 6001), 40, PLAIN[statistic]
    missing = tsrs.MissingBlockJackknife(length, order=2)
    deleted, filled, windows = (
        tsrs.estimate(x, statistic, method, diagnose=False)
        for method in (tsrs.BlockJackknife(length), missing, tsrs.Subsampling(length))
    )
    gap, value = missing.moving_gap(x), plain(x)
    for start in [*range(0, 5961, 149), 5961]:
        block, patched = slice(start, start + length), x.copy()
        patched[block] = gap.values(np.array([start]))[0]
        assert deleted.leave_out_values[start] == pytest.approx(plain(np.delete(x, block)), 1e-9)
        assert filled.leave_out_values[start] == pytest.approx(plain(patched), 1e-9)
        replicate = value + np.sqrt(length / x.size) * (plain(x[block]) - value)
        assert windows.replicates[start] == pytest.approx(replicate, 1e-9)


@SHAPES
def test_weighted_order_statistics_after_each_edit(shape):
    x, w = shaped(shape, 6001), dense.block_weights(40, "tapered")
    missing = tsrs.MissingBlockJackknife(40, "tapered", order=2)
    gap = missing.moving_gap(x)
    weighted = {"median": dense.weighted_quantile(0.5), "trimmed_mean": dense.weighted_trimmed_mean}
    for statistic, plain in weighted.items():
        deleted, filled = (
            tsrs.estimate(x, statistic, method, diagnose=False).leave_out_values
            for method in (tsrs.BlockJackknife(40, "tapered"), missing)
        )
        for start in range(0, 5961, 298):
            kept = 1 - np.pad(w, (start, 5961 - start))
            mixed = plain(np.append(x, gap.values(np.array([start]))), np.append(kept, w))
            assert deleted[start] == pytest.approx(plain(x, kept), abs=1e-8)
            assert filled[start] == pytest.approx(mixed, abs=1e-8)


@pytest.mark.parametrize("lag", [1, 39, 40, 41, 3500])
def test_lagged_moments_after_each_patch(lag):
    x, method = shaped("plain", 7001), tsrs.MissingBlockJackknife(40, order=2)
    result = tsrs.estimate(x, tsrs.Autocovariance(lag), method, diagnose=False)
    gap = method.moving_gap(x)
    for start in [0, 1, 40, 3275, 3276, 3470, 3500, 6921, 6960, 6961]:
        patched = x.copy()
        patched[start : start + 40] = gap.values(np.array([start]))[0]
        patched -= patched.mean()
        expected = patched[lag:] @ patched[:-lag] / x.size
        assert result.leave_out_values[start] == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("length", "gap", "order"), [(9, 1, 1), (5, 3, 5), (2, 1, 6), (1, 2, 3), (7, 2, 0), (150, 9, 2)]
)
def test_m2bbs_mean_from_the_blocks_near_the_ends_and_one_other(length, gap, order):
    x = tsrs.simulate(tsrs.ARMA([0.5, 0.3], [0.8]), n=400, rng=1)
    method = tsrs.MissingBlockBootstrap(length, gap, order)
    resamples = tsrs.resample(x, method, 5, rng=1)
    result = tsrs.estimate(x, "mean", method, n_resamples=5, rng=1)
    assert result.replicates == pytest.approx(resamples.mean(axis=1), abs=1e-12)

    is_gap = np.arange(resamples.shape[1]) % (length + gap) >= length
    sigma = dense.ar_covariance(dense.ar_fit(x, order)[0], is_gap.size)
    pull = np.linalg.solve(sigma[~is_gap][:, ~is_gap], sigma[~is_gap][:, is_gap].sum(axis=1))
    weights = (1 / pull.size + (pull - pull.mean()) / is_gap.size).reshape(-1, length)
    blocks = np.array([np.roll(x, -start)[:length] for start in range(x.size)])
    variance = (blocks @ weights.T).var(axis=0).sum()
    assert exact_error(x, method, length) ** 2 == pytest.approx(variance, rel=1e-8)


@pytest.mark.parametrize(
    "method",
    [
        "iid",
        "sieve",
        tsrs.CircularBootstrap(7),
        tsrs.TaperedBlockBootstrap(3),
        tsrs.StationaryBootstrap(1),
        tsrs.TaperedBlockBootstrap(1),
    ],
)
def test_rotations_give_the_statistics_of_their_resamples(method):
    x = shaped("plain", 17_001)
    resamples = tsrs.resample(x, method, 70, rng=1)
    np.testing.assert_allclose(tsrs.resample(x, method, 35, rng=1), resamples[:35], atol=1e-12)
    expected = {"mean": resamples.mean(axis=1)}
    if not isinstance(method, tsrs.TaperedBlockBootstrap):
        expected |= {"median": np.median(resamples, 1), "variance": resamples.var(1, ddof=1)}
    for statistic, values in expected.items():
        result = tsrs.estimate(x, statistic, method, n_resamples=70, diagnose=False, rng=1)
        assert result.replicates == pytest.approx(values, abs=1e-12)


@pytest.mark.parametrize("kind", BLOCK_METHODS[:3])
def test_rotated_blocks_are_runs_from_exactly_the_allowed_starts(kind):
    n, method = 3005, kind(3)
    picks = tsrs.resample(range(n), method, 200, rng=1).astype(int)
    allowed = {"nbb": range(0, n - 2, 3), "mbb": range(n - 2), "cb": range(n)}[method.name]
    assert (np.diff(picks)[:, np.arange(1, n) % 3 != 0] % n == 1).all()
    assert set(picks[:, ::3].ravel().tolist()) == set(allowed)
    x = shaped("plain", n)
    result = tsrs.estimate(x, "mean", method, n_resamples=200, diagnose=False, rng=1)
    bias = method.mean_of_resamples(x) - x.mean()
    assert result.replicates == pytest.approx(x[picks].mean(axis=1) - bias, abs=1e-12)


def test_each_rotation_draws_every_value_alike_and_independently():
    picks = tsrs.resample(range(1001), "iid", 3200, rng=1).astype(int)
    for step in (0, 1, shared_draws.GROUP - 1):
        own = picks[step :: shared_draws.GROUP]
        assert stats.chisquare(np.bincount(own.ravel(), minlength=1001)).pvalue > 1e-4
        pairs = 7 * (own[:, :-1:2] // 143) + own[:, 1::2] // 143
        assert stats.chisquare(np.bincount(pairs.ravel())).pvalue > 1e-4


@pytest.mark.parametrize("shape", ["trend", "outliers"])
@pytest.mark.slow
def test_sharing_draws_leaves_the_monte_carlo_error_that_of_independent_resamples(shape):
    """At the shortest length that shares them, where a group's resamples are most alike."""
    x, count, runs = shaped(shape, 1001), 2 * shared_draws.GROUP, 500
    settings = {"n_resamples": count, "diagnose": False}
    means = [
        tsrs.estimate(x, "mean", "iid", rng=seed, **settings).replicates for seed in range(runs)
    ]
    z = (np.array(means) - x.mean()) / np.sqrt(x.var() / x.size)
    kurtosis = 3 + stats.kurtosis(x) / x.size
    # Four standard errors of a spread that is measured on that many runs.
    close = 4 / np.sqrt(2 * runs)
    assert z.mean(axis=1).std() == pytest.approx(np.sqrt(1 / count), rel=close)
    assert (z**2).mean(axis=1).std() == pytest.approx(np.sqrt((kurtosis - 1) / count), rel=close)
    assert z.var(axis=1, ddof=1).mean() == pytest.approx(
        1, abs=4 * np.sqrt(kurtosis / count / runs)
    )
