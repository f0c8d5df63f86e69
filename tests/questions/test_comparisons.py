"""A change, two groups, and the best of several."""

import datetime

import numpy as np
import pandas as pd
import pytest
from arch.bootstrap import StepM
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import tsrs

NILE, QUICK = tsrs.load_sample("nile_flow"), {"n_resamples": 200, "rng": 1}
NORMAL = np.random.default_rng(1).standard_normal((400, 8))


@pytest.mark.parametrize(
    ("x", "at"),
    [
        *(
            (NILE, at)
            for at in (1899, "1899", "1898-06-01", datetime.date(1899, 1, 1), pd.Period("1899"))
        ),
        (NILE.iloc[::-1], 1899),
        (NILE.to_period("Y"), "1899"),
        (NILE.tz_localize("UTC"), 1899),
        (NILE.set_axis(NILE.index.year), 1899),
        (NILE.set_axis([f"year {year}" for year in NILE.index.year]), "year 1899"),
        (NILE.to_numpy(), 28),
        (NILE, None),
    ],
    ids=lambda _: "",
)
def test_the_nile_fell_by_248(x, at):
    result = tsrs.before_after(x, at, **QUICK)
    assert result.value == pytest.approx(NILE["1899":].mean() - NILE[:"1898"].mean())
    assert (result.at_interval is not None) == (at is None)


@pytest.mark.parametrize(
    ("at", "words"),
    [
        (1875, "4 values before it"),
        (2050, "0 after"),
        ("01/02/1899", "a year or a date"),
        (28, "a year or a date"),
    ],
)
def test_a_bad_date_is_refused(at, words):
    with pytest.raises(tsrs.InputError, match=words):
        tsrs.before_after(NILE, at)


def test_independent_groups_get_welchs_interval():
    first, second = 3 * NORMAL[:80, 0], NORMAL[:, 1]
    welch = stats.ttest_ind(first, second, equal_var=False).confidence_interval()
    result = tsrs.difference(first, second, "mean", "iid", n_resamples=20_000, rng=1)
    np.testing.assert_allclose(result.confidence_interval, welch, atol=0.03 * np.ptp(welch))
    assert (result.n, result.effective_n) == (480, pytest.approx(480, rel=0.05))


@pytest.mark.parametrize("method", ["auto", "sb", "mbj", "subsampling", "sieve"])
def test_the_groups_are_resampled_apart(method):
    """From one seed, a series less itself would have no error."""
    result = tsrs.difference(NILE, NILE, np.median, method, **QUICK)
    assert result.value == 0
    assert result.replicates.std() == pytest.approx(result.standard_error, rel=0.35)
    assert result.confidence_interval.low < 0 < result.confidence_interval.high


def test_a_change_in_each_column_and_in_each_of_several_values():
    table = pd.DataFrame(NORMAL[:, :2], columns=["a", "b"])
    expected = table[100:].std() - table[:100].std()
    np.testing.assert_allclose(tsrs.before_after(table, 100, "std", **QUICK).value, expected)
    found = tsrs.before_after(table, 100, lambda f: f.std(), "cb", **QUICK)
    pd.testing.assert_series_equal(found.value, expected, check_names=False)
    with pytest.raises(tsrs.InputError, match="same values"):
        tsrs.difference(table, table.rename(columns={"b": "c"}), **QUICK)
    with pytest.raises(tsrs.InputError, match="In the second series: The series is constant"):
        tsrs.difference(NILE, np.ones(20))


@given(st.floats(700, 1150), st.sampled_from(["mbj", "cb", "auto"]))
def test_one_sided_p_values_are_the_halves_of_the_interval(value, method):
    result = RESULTS[method]
    greater, less = (result.p_value(value, side) for side in ("greater", "less"))
    assert greater + less == pytest.approx(1)
    assert (greater < 0.025) == (value < result.confidence_interval.low)
    if method == "mbj":
        assert less == pytest.approx(stats.norm.cdf(result.value, value, result.standard_error))


RESULTS = {name: tsrs.estimate(NILE, "mean", name, **QUICK) for name in ("mbj", "cb", "auto")}


def test_the_step_down_picks_what_archs_stepm_picks():
    losses = pd.DataFrame(NORMAL - [0, 0.4, 0.3, 0.22, 0.05, 0, 0, -0.3], columns=list("abcdefgh"))
    theirs = StepM(losses["a"], losses.drop(columns="a"), 0.05, 5, 2000, seed=1)
    theirs.compute()
    ours = tsrs.against(losses, "a", "mean", tsrs.StationaryBootstrap(5), rng=1)
    p = ours.adjusted_p_values(0, "less")
    assert p.index[p < 0.05].tolist() == theirs.superior_models != []


@pytest.mark.parametrize("alternative", ["two-sided", "greater"])
@pytest.mark.slow
def test_the_step_down_by_brute_force(alternative):
    table = (NORMAL + NORMAL[:, :1] + np.linspace(0, 0.25, 8))[:, ::2]
    result = tsrs.estimate(table, "mean", "iid", n_resamples=100_000, interval="basic", rng=1)
    size = np.abs if alternative == "two-sided" else np.asarray
    errors = result.standard_error.to_numpy()
    observed, drawn = (
        size(result.value.to_numpy() / errors),
        size((result.replicates - table.mean(axis=0)) / errors),
    )
    steps = [np.mean(drawn[:, observed <= t].max(axis=1) >= t) for t in observed]
    expected = [max(np.compress(observed >= t, steps)) for t in observed]
    np.testing.assert_allclose(result.adjusted_p_values(0, alternative), expected, atol=0.015)


def test_copies_of_a_column_cost_nothing_and_a_clear_winner_survives_many():
    copies = tsrs.estimate(np.tile(NORMAL[:, :1] + 0.15, 5), "mean", "cb", rng=1)
    np.testing.assert_allclose(copies.adjusted_p_values(), copies.p_value(), atol=0.01)
    many = np.random.default_rng(2).standard_normal((100, 300))
    many[:, 5] += 1
    p = tsrs.estimate(many, "mean", "iid", diagnose=False, **QUICK).adjusted_p_values(0, "greater")
    assert p[5] < 0.01


@pytest.mark.parametrize(
    "statistic", ["mean", "sharpe", "median", "autocorrelation", "sen_slope", np.std]
)
def test_against_is_the_difference_on_shared_rows(statistic):
    table = pd.DataFrame(NORMAL[:, :3] + 3 * NORMAL[:, 3:4], columns=list("abc"))
    method = tsrs.CircularBootstrap(4)
    result = tsrs.against(table, "b", statistic, method, **QUICK)
    each = tsrs.estimate(
        table, statistic if isinstance(statistic, str) else lambda f: f.std(ddof=0), method, **QUICK
    )
    np.testing.assert_allclose(
        result.replicates, each.replicates[:, [0, 2]] - each.replicates[:, [1]], atol=1e-12
    )
    auto = tsrs.against(table, "b", statistic, **QUICK)
    plain = [label for label in auto if auto[label].widening < 2]  # or a slow memory was found
    assert plain
    np.testing.assert_allclose(auto.standard_error[plain], result.standard_error[plain], rtol=0.4)


def test_separate_columns_keep_all_their_values():
    table = pd.DataFrame(
        {"a": np.append(NORMAL[:50, 0], [np.nan] * 350), "b": NORMAL[:, 1], "c": NORMAL[:, 2]}
    )
    result = tsrs.against(table, "a", paired=False, **QUICK)
    np.testing.assert_allclose(result.value, table.mean()[1:] - table["a"].mean())
    assert result.covariance.iloc[0, 1] > 0.5 * result.covariance.iloc[0, 0]


def test_the_effective_size_of_an_autoregression():
    x = tsrs.simulate(tsrs.ARMA([0.5]), 6000, rng=1)
    for statistic in ("mean", np.mean):
        assert tsrs.estimate(x, statistic, **QUICK).effective_n == pytest.approx(2000, rel=0.2)
