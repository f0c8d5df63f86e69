"""The same answer in successive stretches, and the warning that they differ."""

import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tsrs
from tests.common import codes
from tsrs.inference.stability import of_estimates, of_influence
from tsrs.methods import METHODS

QUICK = {"n_resamples": 199, "rng": 1}
DAYS = pd.date_range("2020-01-01", periods=600)
TABLE = pd.DataFrame(np.random.default_rng(1).standard_normal((600, 3)), DAYS, ["a", "b", "c"])
LATER = np.arange(600) >= 300


def quarters(x):
    return [x.iloc[first : first + 150] for first in range(0, 600, 150)]


@pytest.mark.parametrize("method", ["auto", "cautious", *METHODS])
def test_each_stretch_has_the_answer_that_it_would_have_alone(method):
    periods = tsrs.estimate(TABLE["a"], "mean", method, rng=1).by_period()
    alone = [tsrs.estimate(x, "mean", method, rng=2) for x in quarters(TABLE["a"])]
    assert next(iter(periods)) == "2020-01-01 to 2020-05-29"
    np.testing.assert_allclose(periods.value, [x.mean() for x in quarters(TABLE["a"])])
    np.testing.assert_allclose(periods.standard_error, [e.standard_error for e in alone], rtol=0.1)
    assert np.abs(np.corrcoef(periods.replicates.T) - np.eye(4)).max() < 0.1
    assert "differ no more than chance" in repr(pickle.loads(pickle.dumps(periods)))


@pytest.mark.parametrize(
    ("ask", "label", "plain"),
    [
        (lambda t: tsrs.estimate(t, "std", **QUICK), "b", lambda t: t["b"].std()),
        (lambda t: tsrs.against(t, "a", **QUICK), "c", lambda t: (t["c"] - t["a"]).mean()),
        (
            lambda t: tsrs.regress(t["a"], t["b"], **QUICK),
            "b",
            lambda t: np.polyfit(t["b"], t["a"], 1)[0],
        ),
        (
            lambda t: tsrs.estimate(t, "trend", **QUICK),
            "b",
            lambda t: np.polyfit(np.arange(150), t["b"], 1)[0],
        ),
        (
            lambda t: tsrs.estimate(t, lambda f: {"sum": (f["a"] + f["b"]).mean()}, **QUICK),
            "sum",
            lambda t: (t["a"] + t["b"]).mean(),
        ),
    ],
)
def test_of_several_values_all_or_one(ask, label, plain):
    result, expected = ask(TABLE), [plain(each) for each in quarters(TABLE)]
    np.testing.assert_allclose(result.by_period().value.xs(label, level=1), expected)
    np.testing.assert_allclose(result[label].by_period().value, expected)
    assert len(result[label].by_period().plot().data) == 13


@given(st.integers(2, 8), st.integers(0, 99))
@settings(max_examples=10)
def test_the_stretches_share_out_the_values_in_time_order(count, seed):
    rng = np.random.default_rng(seed)
    x = TABLE["a"].mask(rng.random(600) < 0.1).iloc[rng.permutation(600)]
    periods = tsrs.estimate(x, "mean", "mbj", nan_policy="omit").by_period(count)
    sizes = np.broadcast_to(periods.n, count)
    parts = np.split(x.sort_index().dropna().to_numpy(), np.cumsum(sizes)[:-1])
    assert (sizes.sum(), np.ptp(sizes) <= 1) == (x.count(), True)
    np.testing.assert_allclose(periods.value, [each.mean() for each in parts])


def test_a_column_is_cut_over_its_own_span():
    table = TABLE.assign(b=TABLE["b"].where(LATER))
    periods = tsrs.estimate(table, nan_policy="omit", **QUICK)["b"].by_period(2)
    np.testing.assert_allclose(periods.value, [x.mean() for x in quarters(table["b"])[2:]])


def test_columns_of_different_spans_are_cut_over_the_shortest():
    periods = tsrs.estimate({"a": TABLE["a"], "b": TABLE["b"][LATER]}, **QUICK).by_period(2)
    expected = [x[name].mean() for x in quarters(TABLE)[2:] for name in "ab"]
    np.testing.assert_allclose(periods.value, expected)


def test_row_numbers_are_not_taken_for_years():
    x = pd.Series(np.random.default_rng(1).standard_normal(2400))
    periods = tsrs.estimate(x, "trend", "mbj").by_period(24)
    assert {periods[label].unit for label in periods} == {"per step"}


def test_a_trends_stretches_are_long_enough_for_its_season():
    co2 = tsrs.load_sample("mauna_loa_co2_weekly").loc["1990":"1996"]
    periods = tsrs.estimate(co2, tsrs.Trend("year"), nan_policy="omit", **QUICK).by_period()
    assert len(periods) == 2
    assert ((periods.value > 0.5) & (periods.value < 2.5)).all()


@pytest.mark.parametrize(
    ("ask", "count", "words"),
    [
        (lambda: tsrs.estimate(TABLE["a"][:40]), None, "too short to compare"),
        (lambda: tsrs.estimate(TABLE["a"][:40]), 5, "at most 4 stretches"),
        *((lambda: tsrs.estimate(TABLE["a"]), n, "number of stretches") for n in (1, 2.5, "year")),
        (lambda: tsrs.before_after(TABLE["a"], DAYS[300]), None, "no answer by period"),
        (lambda: tsrs.forecast(TABLE["a"], 3), None, "backtest"),
        (lambda: tsrs.estimate(TABLE["a"], tsrs.SmoothTrend(50)), None, "no answer by period"),
        (lambda: tsrs.difference(TABLE["a"], TABLE["b"]), None, "no answer by period"),
        (lambda: tsrs.estimate(TABLE["a"]).by_period(), None, "needs the result of"),
        (
            lambda: tsrs.regress(TABLE["a"], {"step": 1.0 * LATER}),
            None,
            'In the stretch 2020-01-01 to 2020-05-29: Column "step" is constant',
        ),
    ],
)
def test_a_refusal_names_its_cause(ask, count, words):
    result = ask()
    with pytest.raises(tsrs.InputError, match=words):
        result.by_period(count)


def test_a_relation_that_changes_is_unstable_and_the_stretches_say_so():
    y = TABLE["a"] + TABLE["b"] * LATER
    result = tsrs.regress(y, TABLE["b"], **QUICK)
    (warning,) = result.warnings
    assert (warning.code, warning.detail) == ("unstable", "2021-03-26")
    assert warning.message.startswith('For "b": ')
    assert "differ by more than chance" in repr(result["b"].by_period())
    assert codes(tsrs.regress(y[warning.detail :], TABLE["b"][warning.detail :], **QUICK)) == []
    assert codes(tsrs.regress(y, TABLE["b"], method="cb", resample="residuals", **QUICK)) == [
        "unstable"
    ]
    assert codes(tsrs.regress(y, TABLE["b"], diagnose=False, **QUICK)) == []


def test_a_function_is_judged_by_its_stretches():
    x = TABLE["a"] * (1 + LATER)
    assert "differ by more than chance" in repr(tsrs.estimate(x, np.std, **QUICK).by_period())


def test_a_shift_in_level_is_said_once():
    assert codes(tsrs.estimate(TABLE["a"] + LATER, **QUICK)) == ["level_shift"]


@pytest.mark.parametrize("process", [tsrs.ARMA(), tsrs.ARMA([0.7]), tsrs.GARCH(0.1, 0.8)])
def test_stretches_of_a_stationary_series_seldom_differ(process):
    series = process.draw(400, 300, np.random.default_rng(1))
    p = np.array([of_influence(x - x.mean(), 4) for x in series])
    assert np.mean(p < 0.01) <= 0.03
    assert 0.02 < np.mean(p < 0.05) < 0.1


def test_many_columns_raise_no_more_alarms_than_one():
    table = np.random.default_rng(1).standard_normal((200, 400))
    assert "unstable" not in codes(tsrs.estimate(table, "mean", "mbj"))


def test_cochrans_q_of_two_estimates_is_their_z_test():
    assert of_estimates(np.array([0, 1.96 * 5]), np.array([3.0, 4.0])) == pytest.approx(0.05, 1e-3)


@pytest.mark.parametrize(("index", "title"), [(None, "position"), (DAYS, "time")])
def test_the_axis_is_of_time_only_where_there_are_times(index, title):
    x = pd.Series(np.random.default_rng(1).standard_normal(600), index)
    figure = tsrs.estimate(x, n_resamples=99, rng=1).by_period().plot()
    assert figure.layout.xaxis.title.text == title
