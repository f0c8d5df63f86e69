"""Each value uses the rows that it needs, and each column the steps that suit it."""

import json

import numpy as np
import pandas as pd
import pytest

import tsrs
from tests.common import Report
from tsrs.cli import main

QUICK = {"n_resamples": 200, "rng": 1}
OMIT = {"nan_policy": "omit", **QUICK}
DATES = pd.date_range("2000", periods=1000, name="date")
TABLE = pd.DataFrame(np.random.default_rng(1).standard_normal((1000, 3)), DATES, list("abc"))
TABLE.iloc[:800, 2] = np.nan


@pytest.mark.parametrize("rows", [slice(250, 600), slice(700, None)], ids=["overlap", "apart"])
@pytest.mark.parametrize("holder", [list, lambda series: pd.concat(series, axis=1, sort=True)])
def test_separate_series_keep_all_their_values(rows, holder):
    first, second = TABLE["a"][:300], TABLE["b"][rows] + 1
    result = tsrs.against(holder([first, second]), "a", paired=False, **QUICK)
    assert result.value["b"] == pytest.approx(second.mean() - first.mean())


@pytest.mark.parametrize("method", ["auto", "cb", "mbj"])
def test_a_column_that_starts_late_cuts_no_other(method):
    result = tsrs.estimate(TABLE, "mean", method, **OMIT)
    np.testing.assert_allclose(result.value, TABLE.mean())
    assert result.n.tolist() == result.to_frame()["n"].tolist() == [1000, 1000, 200]
    alone = tsrs.estimate(TABLE["a"], "mean", method, **QUICK)
    assert result["a"].standard_error == pytest.approx(alone.standard_error)


def test_values_on_different_rows_move_together_through_the_rows_that_they_share():
    twins = pd.DataFrame({"all": TABLE["a"], "late": TABLE["a"][750:], "early": TABLE["a"][:250]})
    replicates = tsrs.estimate(twins, nan_policy="omit", rng=1).replicates
    expected = [[1, 0.5, 0.5], [0.5, 1, 0], [0.5, 0, 1]]
    np.testing.assert_allclose(np.corrcoef(replicates.T), expected, atol=0.1)


def test_a_function_gets_the_rows_that_each_of_its_values_needs():
    ratio = tsrs.estimate(TABLE, lambda t: t["a"].mean() / t["b"].std(), **OMIT)
    assert (ratio.value, ratio.n) == (pytest.approx(TABLE["a"].mean() / TABLE["b"].std()), 1000)
    both = tsrs.estimate(TABLE, lambda t: {"ac": t["a"].corr(t["c"]), "a": t["a"].mean()}, **OMIT)
    assert both.value.tolist() == pytest.approx([TABLE["a"].corr(TABLE["c"]), TABLE["a"].mean()])
    assert both.n.tolist() == [200, 1000]


def test_each_pair_with_the_benchmark_has_its_own_rows():
    result = tsrs.against(TABLE, "a", **OMIT)
    expected = [(TABLE[name] - TABLE["a"]).mean() for name in "bc"]
    assert (result.value.tolist(), result.n.tolist()) == (pytest.approx(expected), [1000, 200])


def test_two_tables_are_matched_by_their_columns_names():
    table = pd.DataFrame({"x": TABLE["a"], "y": 2 * TABLE["a"] + TABLE["b"]})
    assert tsrs.difference(table, table[["y", "x"]], "slope", **QUICK).value == 0


@pytest.mark.parametrize(
    "holder", [lambda c: c, pd.Series, pd.Index, lambda c: [np.arange(1000), c]]
)
def test_categories_are_not_fitted_as_one_slope(holder):
    categories = holder(pd.Categorical([1, 2, 3, 4] * 250))
    result = tsrs.regress(TABLE["a"].to_numpy(), categories, **QUICK)
    assert [label[1:] for label in result.labels[-3:]] == [": 2", ": 3", ": 4"]


def test_a_benchmark_may_be_a_series_of_its_own():
    result = tsrs.against(TABLE[["a"]], TABLE["b"], **QUICK)
    assert result.value["a"] == pytest.approx((TABLE["a"] - TABLE["b"]).mean())


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((TABLE["a"], TABLE["b"], TABLE["b"] ** 2), r"regress\(y, \[a, b\]\)"),
        (([[1, 2], [3]] * 500, TABLE["b"]), "y cannot be used"),
    ],
)
def test_a_regression_that_is_called_amiss_says_how(arguments, words):
    with pytest.raises(tsrs.InputError, match=words):
        tsrs.regress(*arguments)


@pytest.fixture
def shop(tmp_path):
    a, b = TABLE["a"][:366], TABLE["b"][:366]
    frame = pd.DataFrame({"offer": (b > 0).astype(int), "weather": b.shift(1).fillna(0)})
    frame.insert(0, "sales", np.exp(3 + 0.2 * frame["offer"] + 0.1 * frame["weather"] + a / 100))
    frame.to_csv(tmp_path / "shop.csv")
    return frame, str(tmp_path / "shop.csv")


def test_a_logarithm_spares_a_column_of_0_and_1_and_names_one_that_it_cannot_take(shop, capsys):
    _, file = shop
    command = ["estimate", file, "--question=regression", "--transform=log", "--json"]
    assert main(command) == 2
    assert 'column "weather" has' in capsys.readouterr().err
    main([*command, "--step", "weather", "none"])
    printed = capsys.readouterr()
    assert json.loads(printed.out)["value"] == pytest.approx([3, 0.2, 0.1], abs=0.005)
    assert 'Logarithms were taken, only for "sales"' in printed.err


def test_each_column_has_its_own_summary_in_the_answer_and_in_its_script(shop, tmp_path):
    frame, file = shop
    steps = ["--aggregate=month", "--step", "sales", "sum", "--step", "sales", "log-return"]
    columns = ["--column=sales", "--column=weather", "--resamples=20"]
    main(["report", file, *steps, *columns, "-o", str(tmp_path / "report.html")])
    variables = {}
    exec(Report((tmp_path / "report.html").read_text("utf-8")).files["repeat.py"], variables)
    monthly = frame.resample("MS").agg({"sales": "sum", "weather": "mean"})
    expected = [np.log(monthly["sales"]).diff().mean(), monthly["weather"].mean()]
    assert variables["result"].value.tolist() == pytest.approx(expected)


@pytest.mark.parametrize("hole", [range(40, 60), range(30, 180)], ids=["padded", "absent"])
def test_the_command_takes_no_difference_and_no_lag_across_a_hole(hole, tmp_path, capsys):
    x = pd.Series(np.arange(200) + TABLE["a"][:200] / 100, name="v").drop(DATES[hole])
    x.to_csv(file := tmp_path / "line.csv")
    lag = ["--derive", "lag", "v", "1", "--derive", "difference", "v", "v, lag 1"]
    for steps in (["--transform=difference"], [*lag, "--column=v - v, lag 1"]):
        main(["estimate", str(file), *steps, "--json"])
        assert json.loads(capsys.readouterr().out)["value"] == pytest.approx(1, abs=0.005)


def test_a_function_may_return_a_label_of_nan():
    result = tsrs.estimate(
        TABLE["a"], lambda x: pd.Series([x.mean(), x.std()], [np.nan, 1]), **QUICK
    )
    assert result.value.iloc[0] == pytest.approx(TABLE["a"].mean())
