"""Many columns in, many values out, and the resamples themselves."""

import json
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from arch import bootstrap as arch
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import tsrs
from tests.common import ALL_METHODS

DRAW_ROWS = ["iid", "nbb", "mbb", "cb", "sb"]
TAKE_TABLES = [*DRAW_ROWS, "mbj", "sj", "subsampling", "auto"]
MODEL_ONE_SERIES = ["m2bb", "m2bj", "lpb", "sieve"]
QUICK = {"n_resamples": 200, "rng": 1}


def columns(k, n=120, phi=0.5, seed=0):
    """AR(1) columns with a correlation of one half."""
    draws = tsrs.ARMA([phi]).draw(k + 1, n, np.random.default_rng(seed))
    return (draws[1:] + draws[0]).T / np.sqrt(2)


@pytest.fixture
def frame():
    months = pd.date_range("2000", periods=120, freq="MS")
    return pd.DataFrame(columns(3) + np.array([5, 20, 0]), months, ["sales", "visits", "other"])


def ratio(f):
    return f["sales"].sum() / f["visits"].sum()


def deciles(x):
    return dict(zip(("low", "high"), np.quantile(x, [0.1, 0.9]), strict=True))


def codes(result):
    return {caveat.code for caveat in result.warnings}


@pytest.mark.parametrize("method", TAKE_TABLES)
@pytest.mark.slow
def test_a_function_of_a_frame_or_an_array_gets_what_it_was_given(frame, method):
    seen = []

    def watched(f):
        seen.append(f.index.equals(frame.index[: len(f)]) and f.columns.equals(frame.columns))
        return ratio(f)

    result = tsrs.estimate(frame, watched, method, **QUICK)
    of_array = tsrs.estimate(
        frame.to_numpy(), lambda a: a[:, 0].sum() / a[:, 1].sum(), method, **QUICK
    )
    assert result.value == pytest.approx(ratio(frame))
    assert sum(seen) >= result.n_resamples
    assert result.confidence_interval == pytest.approx(of_array.confidence_interval)
    # By the delta method, it varies as the mean of this series does.
    linear = (frame["sales"] - result.value * frame["visits"]) / frame["visits"].mean()
    alike = result.method if method != "auto" else "auto"
    expected = tsrs.estimate(linear, "mean", alike, **QUICK).standard_error
    assert result.standard_error == pytest.approx(expected, rel=0.15)


@pytest.mark.parametrize("method", ["cb", "sb"])
@pytest.mark.parametrize("n", [120, 1100])
def test_the_replicates_are_the_function_of_the_resampled_rows(method, n):
    table, method = columns(3, n), tsrs.registered(method)(3)
    result = tsrs.estimate(table, lambda a: np.median(a, axis=0), method, n_resamples=40, rng=2)
    rows = tsrs.resample_indices(table, method, 40, rng=2)
    np.testing.assert_array_equal(tsrs.resample(table, method, 40, rng=2), table[rows])
    np.testing.assert_array_equal(result.replicates, np.median(table[rows], axis=1))


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (tsrs.CircularBootstrap, arch.CircularBlockBootstrap),
        (tsrs.StationaryBootstrap, arch.StationaryBootstrap),
    ],
)
@pytest.mark.slow
def test_the_covariance_and_the_intervals_are_those_of_arch(ours, theirs):
    def function(a):
        return np.array(
            [a[:, 0].mean(), a[:, 1].mean() / a[:, 1].std(), (a[:, 0] * a[:, 2]).mean()]
        )

    table, count = columns(3), 3000
    result = tsrs.estimate(table, function, ours(8), n_resamples=count, rng=1)
    draws = theirs(8, table, seed=1).apply(function, count)
    errors = draws.std(axis=0)
    # Five Monte Carlo errors of a difference.
    scale = np.outer(errors, errors)
    np.testing.assert_allclose(result.covariance / scale, np.cov(draws.T) / scale, atol=0.18)
    misses = np.array(result.confidence_interval) - np.quantile(draws, [0.025, 0.975], axis=0)
    assert np.abs(misses / errors).max() < 0.35
    np.testing.assert_allclose(result.covariance, np.cov(result.replicates.T))


def test_a_jackknife_of_a_table_is_brute_force():
    table = columns(2, 40)
    result = tsrs.estimate(table, lambda a: a.std(axis=0), tsrs.BlockJackknife(5))
    expected = [np.delete(table, slice(i, i + 5), axis=0).std(axis=0) for i in range(36)]
    np.testing.assert_allclose(result.leave_out_values, expected)


@pytest.mark.parametrize(
    ("statistic", "method"),
    [
        *((each, method) for each in ("mean", "autocorrelation") for method in TAKE_TABLES),
        *((each, method) for each in ("median", "trend") for method in ("auto", "tbb", "mbj")),
    ],
)
@pytest.mark.slow
def test_a_statistic_of_one_series_applies_to_each_column(frame, statistic, method):
    result = tsrs.estimate(frame, statistic, method, **QUICK)
    assert result.value.index.tolist() == list(frame)
    for name in frame:
        alone = tsrs.estimate(frame[name], statistic, result.method, **QUICK)
        assert result[name].confidence_interval == pytest.approx(alone.confidence_interval)
        assert result.standard_error[name] == pytest.approx(alone.standard_error)


@pytest.mark.parametrize("method", [*TAKE_TABLES, "tbb"])
def test_columns_are_resampled_together_even_at_a_lag(method):
    x = tsrs.simulate(tsrs.ARMA([0.8]), 401, rng=1)
    table = np.column_stack([x[1:], -x[1:], x[:-1]])
    correlations = np.corrcoef(tsrs.estimate(table, "mean", method, **QUICK).replicates.T)
    assert correlations[0, 1] < -0.95
    # Single rows keep only the correlation within a row.
    expected = np.corrcoef(table.T)[0, 2] if method == "iid" else 1
    assert correlations[0, 2] == pytest.approx(expected, abs=0.1)


@pytest.mark.parametrize("method", MODEL_ONE_SERIES)
def test_a_method_that_models_one_series_says_so(frame, method):
    for call in (
        lambda: tsrs.estimate(frame, ratio, method),
        lambda: tsrs.estimate(frame, "mean", method),
        lambda: tsrs.resample(frame, method),
    ):
        with pytest.raises(tsrs.InputError, match=r'models one series.*"cb"'):
            call()


def test_an_unused_column_sets_no_length_and_raises_no_warning():
    rng = np.random.default_rng(1)
    table = pd.DataFrame(rng.standard_normal((400, 6)), columns=list("abcdef"))
    table["c"], table["e"] = np.cumsum(table["c"] + 0.3), 1.0

    def spread(f):
        return f["a"].mean() - f["f"].median()

    result = tsrs.estimate(table, spread, "cb", **QUICK)
    assert result.method == tsrs.estimate(table[["a", "f"]], spread, "cb", **QUICK).method
    assert (result.method.block_length <= 3, result.warnings) == (True, ())
    wandering = tsrs.estimate(table, lambda f: f["c"].mean(), "cb", **QUICK)
    assert (
        wandering.method.block_length
        == tsrs.block_length(table, lambda f: f["c"].mean()).circular
        > 20
    )
    assert 'Column "c" ' in wandering.warnings[0].message


def test_series_are_aligned_by_date(frame):
    sales, visits = frame["sales"].iloc[:100], frame["visits"].iloc[:9:-1]
    expected = tsrs.estimate(frame.iloc[10:100], ratio, "cb", **QUICK)
    for given_as in ([sales, visits], {"sales": sales, "visits": visits.to_period("M")}):
        result = tsrs.estimate(given_as, ratio, "cb", **QUICK)
        assert result.confidence_interval == expected.confidence_interval
        assert "aligned" in codes(result)
    assert tsrs.estimate([sales, visits], "correlation").n == 90


def test_whole_numbers_and_flags_keep_their_types(frame):
    frame = frame.assign(is_high=frame["other"] > 0)
    result = tsrs.estimate(frame, lambda f: f.loc[f["is_high"], "sales"].mean(), "cb", **QUICK)
    assert result.value == pytest.approx(frame["sales"][frame["is_high"]].mean())


def test_one_column_comes_as_a_series_unless_the_function_needs_its_table(frame):
    for function in (lambda x: x @ x / x.size, lambda f: (f["sales"] ** 2).mean()):
        result = tsrs.estimate(frame[["sales"]], function, "cb", **QUICK)
        assert result.value == pytest.approx((frame["sales"] ** 2).mean())


@pytest.mark.parametrize("method", [name for name in ALL_METHODS if name not in ("tbb", "dwb")])
@pytest.mark.slow
def test_each_of_several_values_is_what_it_would_be_alone(skewed, method):
    result = tsrs.estimate(skewed, deciles, method, **QUICK)
    for label in ("low", "high"):
        alone = tsrs.estimate(skewed, lambda x, at=label: deciles(x)[at], result.method, **QUICK)
        assert result[label].confidence_interval == pytest.approx(alone.confidence_interval)
        assert result[label].p_value(3) == pytest.approx(alone.p_value(3))
    (low, high), (lower, higher) = result.confidence_interval, result.simultaneous_interval
    assert ((lower < low) & (high < higher)).all()


def test_bca_corrects_each_value_on_its_own(skewed):
    how = {"method": tsrs.CircularBootstrap(5), "interval": "bca", **QUICK}
    result = tsrs.estimate(skewed, lambda x: (x.mean(), x.var()), **how)
    alone = tsrs.estimate(skewed, np.var, **how)
    assert result[1].confidence_interval == pytest.approx(alone.confidence_interval)


@pytest.mark.parametrize(
    ("function", "labels"),
    [
        (lambda x: np.array([x.mean(), x.std()]), [0, 1]),
        (lambda x: pd.Series(x).quantile([0.2, 0.8]), [0.2, 0.8]),
        (lambda x: {"only": x.mean()}, ["only"]),
        (lambda x: (pd.Series(x) > 3).value_counts(normalize=True).sample(2), None),
        (lambda x: np.corrcoef(x[1:], x[:-1]), [(0, 0), (0, 1), (1, 0), (1, 1)]),
    ],
)
@pytest.mark.slow
def test_every_form_of_result_has_labels_a_frame_and_json(skewed, function, labels):
    result = tsrs.estimate(skewed, function, **QUICK)
    assert list(result) == labels if labels else set(result) == {True, False}
    assert result.replicates.shape == (200, len(result))
    np.testing.assert_allclose(np.diag(result.covariance), result.standard_error**2, atol=1e-20)
    assert result.standard_error.max() < 0.5
    written = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert written["value"] == result.to_frame()["value"].tolist()
    assert "simultaneous" in repr(result)


@pytest.mark.parametrize("method", ["iid", "mbj"])
def test_independent_values_get_sidaks_factor_and_copies_get_none(method):
    table = np.random.default_rng(1).standard_normal((1000, 10))
    method = tsrs.BlockJackknife(1) if method == "mbj" else method

    def factor(data):
        result = tsrs.estimate(data, "mean", method, diagnose=False, rng=1)
        return np.mean(
            np.ptp(result.simultaneous_interval, 0) / np.ptp(result.confidence_interval, 0)
        )

    sidak = stats.norm.isf((1 - 0.95**0.1) / 2) / stats.norm.isf(0.025)
    assert factor(table) == pytest.approx(sidak, rel=0.04)
    assert factor(table[:, [0, 0, 0]]) == pytest.approx(1, abs=0.01)


def test_the_default_for_a_function_of_quantiles_is_near_their_own_intervals():
    """benchmarks/simultaneous.py measures the coverage itself."""
    shares, ratios = [0.1, 0.5, 0.9], []
    for seed in range(4):
        x, how = columns(1, 300, 0.8, seed)[:, 0], {"n_resamples": 400, "diagnose": False, "rng": 1}
        together = tsrs.estimate(x, lambda s: np.quantile(s, shares), **how)
        alone = [tsrs.estimate(x, tsrs.Quantile(q), **how).confidence_interval for q in shares]
        ratios += list(np.ptp(together.confidence_interval, axis=0) / np.ptp(alone, axis=1))
    assert np.median(ratios) == pytest.approx(1, abs=0.15)


def test_a_resample_that_is_undefined_for_one_value_is_left_out_for_all(skewed):
    def sometimes(x):
        return [x.mean(), x.std() if x[0] < np.quantile(skewed, 0.9) else np.nan]

    result = tsrs.estimate(np.roll(skewed, -skewed.argmin()), sometimes, "cb", **QUICK)
    assert 150 < len(result.replicates) == result[0].replicates.size < 200
    assert "undefined_replicates" in codes(result)


def test_a_warning_names_the_values_that_it_is_about(skewed):
    result = tsrs.estimate(skewed, lambda x: {"mean": x.mean(), "top": x.max()}, "cb", **QUICK)
    (extreme,) = (each for each in result.warnings if each.code == "extreme")
    assert extreme.message.startswith('For "top": ')
    assert "extreme" not in codes(result["mean"])


def test_compare_has_a_row_for_each_method_and_label(frame):
    table = tsrs.compare(frame, "mean", ["cb", "mbj"], **QUICK)
    assert table["label"].tolist() == [*frame, *frame]
    assert (
        table["low"][1]
        == tsrs.estimate(frame, "mean", "cb", **QUICK)["visits"].to_frame()["low"].item()
    )


@given(
    st.sampled_from(DRAW_ROWS),
    st.integers(10, 60),
    st.none() | st.integers(1, 400),
    st.integers(0, 9),
)
def test_indices_give_the_resamples_at_any_length(method, n, length, seed):
    table = columns(2, n, seed=seed)
    rows = tsrs.resample_indices(table, method, 3, length=length, rng=seed)
    assert rows.shape == (3, length or n)
    np.testing.assert_array_equal(
        table[rows], tsrs.resample(table, method, 3, length=length, rng=seed)
    )


def test_blocks_keep_their_length_past_the_end_of_the_data():
    rows = tsrs.resample_indices(range(50), tsrs.CircularBootstrap(7), 20, length=300, rng=1)
    assert (np.diff(rows)[:, np.arange(1, 300) % 7 > 0] % 50 == 1).all()
    rows = tsrs.resample_indices(range(20), tsrs.StationaryBootstrap(10), 50, length=2000, rng=1)
    # A new block carries on by chance one time in 20.
    assert np.mean(np.diff(rows) % 20 != 1) == pytest.approx(0.1 * 19 / 20, rel=0.05)


def test_indices_count_the_rows_as_they_were_given(frame):
    shuffled = frame.mask(frame > 22).sample(frac=1, random_state=1)
    how = {"n_resamples": 4, "nan_policy": "omit", "rng": 1}
    rows = tsrs.resample_indices(shuffled, **how)
    np.testing.assert_array_equal(shuffled.to_numpy()[rows], tsrs.resample(shuffled, **how))


@pytest.mark.parametrize("method", ["tbb", "m2bb", "lpb", "sieve", "auto"])
def test_a_method_that_builds_its_values_has_any_length_but_no_indices(skewed, method):
    for length in (20, 400):
        assert tsrs.resample(skewed, method, 3, length=length).shape == (3, length)
    with pytest.raises(tsrs.InputError, match="indices"):
        tsrs.resample_indices(skewed, method)


@pytest.mark.parametrize(
    ("change", "function", "words"),
    [
        (lambda f: f.assign(shop="a"), ratio, 'Column "shop" cannot be used.*the text "a"'),
        (lambda f: f.assign(paid=f.index), "mean", "Make it the index"),
        (lambda f: f.set_axis(["a", "b", "a"], axis=1), "mean", 'more than one column named "a"'),
        (lambda f: f.assign(other=2), "mean", 'Column "other" is constant'),
        (lambda f: f.mask(f > 22), "mean", 'Column "visits" has'),
        (lambda f: f, lambda f: f["gone"].mean(), 'KeyError.*a DataFrame with the columns "sales"'),
        (lambda f: f, lambda f: f["other"][f["other"] > 0].to_numpy(), "same values every time"),
        (lambda f: f, lambda f: {f["other"].idxmax(): 1.0}, "same labels every time"),
        (lambda f: f, lambda f: {"all": f.mean()}, "one number for each label"),
        (lambda f: f, lambda f: {"a": 1, "b": np.nan}, 'got nan for "b"'),
        (lambda f: f, lambda f: {"a": "high"}, "finite number"),
        (lambda f: f, lambda f: [], "from 1 to 10,000 values, got 0"),
        (lambda f: f, lambda f: np.ones(10_001), "from 1 to 10,000 values"),
        (lambda f: np.ones((10, 2001)), "mean", "from 1 to 2,000 columns"),
        (lambda f: [f["sales"][:60], f["visits"][55:]], "slope", "share only 5 times"),
        (lambda f: [f["sales"], f["visits"].tz_localize("UTC")], "mean", "time zone"),
    ],
)
def test_bad_input_names_its_cause(frame, change, function, words):
    with pytest.raises(tsrs.InputError, match=words):
        tsrs.estimate(change(frame), function, "cb", **QUICK)


def test_memory_does_not_grow_with_the_resamples():
    table = columns(4, 600)

    def peak(count):
        tracemalloc.start()
        tsrs.estimate(
            table, lambda a: a[0, 0], tsrs.CircularBootstrap(10), n_resamples=count, diagnose=False
        )
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    # One resample of the table would be 19,200 bytes.
    assert (peak(6000) - peak(2000)) / 4000 < 64
