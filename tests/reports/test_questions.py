"""Every kind of result shows itself, and its report's script gives it again."""

import json

import numpy as np
import pandas as pd
import pytest
from dateutil import tz

import tsrs
from tests.common import HOSTILE_NAMES, Report
from tsrs.cli import main
from tsrs.paths import APP_ROOT

FILE = str(APP_ROOT / "sample_data" / "us_macro_quarterly.csv")
TABLE, QUICK = tsrs.read_table(FILE).frame.iloc[:80], {"n_resamples": 40, "rng": 1}
GROWTH = TABLE["gdp_growth"]
NAMED = pd.DataFrame(np.random.default_rng(1).normal(size=(40, 5)), columns=HOSTILE_NAMES)


def spread(x):
    return np.ptp(np.quantile(x, [0.25, 0.75]))


def x(table):
    return table["growth"][table["fell"]].mean()


RESULTS = {
    "booleans": lambda: tsrs.estimate(
        pd.DataFrame({"growth": GROWTH, "fell": GROWTH.diff() < 0}), x, **QUICK
    ),
    "dateutil": lambda: tsrs.estimate(
        GROWTH.tz_localize("UTC").tz_convert(tz.tzoffset("JST", 32400)), tsrs.Trend("year"), **QUICK
    ),
    "nan label": lambda: tsrs.estimate(TABLE.iloc[:, :2].set_axis(["a", np.nan], axis=1), **QUICK),
    "numbered": lambda: tsrs.estimate(
        GROWTH.set_axis(pd.Index(np.r_[0:40, 90:130], name="day")), "trend", **QUICK
    ),
    "own times": lambda: tsrs.estimate({"early": GROWTH[:50], "late": GROWTH[30:]}, **QUICK),
    "separate": lambda: tsrs.against(
        {"early": GROWTH[:40], "late": GROWTH[50:]}, "early", paired=False, **QUICK
    ),
    "value": lambda: tsrs.estimate(GROWTH.tolist(), spread, **QUICK),
    "columns": lambda: tsrs.estimate(TABLE.to_numpy(), "median", "sb", **QUICK),
    "trend": lambda: tsrs.estimate(
        GROWTH.tz_localize("Europe/Oslo")[::-1], tsrs.Trend("year"), **QUICK
    ),
    "smooth": lambda: tsrs.estimate(GROWTH.to_period("Q"), tsrs.SmoothTrend(), **QUICK),
    "change": lambda: tsrs.before_after(
        GROWTH.mask(GROWTH > 12), np.int64(1970), nan_policy="interpolate", **QUICK
    ),
    "controls": lambda: tsrs.before_after(
        GROWTH,
        1975,
        season=[4],
        trend=True,
        controls=NAMED.iloc[[*range(40)] * 2, :2].set_axis(GROWTH.index),
        **QUICK,
    ),
    "searched": lambda: tsrs.before_after(GROWTH.cumsum().to_numpy(), **QUICK),
    "seasonal": lambda: tsrs.estimate(GROWTH, tsrs.SenSlope(season="year"), **QUICK),
    "groups": lambda: tsrs.difference(GROWTH[:30], GROWTH.to_numpy(), "std", **QUICK),
    "against": lambda: tsrs.against(NAMED, HOSTILE_NAMES[0], **QUICK),
    "regression": lambda: tsrs.regress(NAMED.iloc[:, 4], NAMED.iloc[:, :4], **QUICK),
    "terms": lambda: tsrs.regress(
        GROWTH[5:],
        TABLE[["inflation"]].assign(kind=HOSTILE_NAMES[:4] * 19 + HOSTILE_NAMES[1:]).iloc[:-3],
        season=3,
        trend=True,
        lags={"inflation": 2, "gdp_growth": [4]},
        **QUICK,
    ),
    "codes": lambda: tsrs.regress(
        GROWTH.to_numpy(),
        [np.arange(80) % 3, pd.cut(TABLE["inflation"].to_numpy(), 2)],
        categories=[0],
        **QUICK,
    ),
    "cross": lambda: tsrs.estimate(TABLE.iloc[:, :2], tsrs.CrossCorrelations(2), **QUICK),
}


@pytest.mark.parametrize("name", RESULTS)
@pytest.mark.slow
def test_a_result_in_a_notebook_and_in_a_report(name, tmp_path):
    result = RESULTS[name]()
    assert result.plot().data
    assert np.all(result.effective_n > 0)
    assert "<table" in result._repr_html_()
    assert "<script" not in result._repr_html_()
    json.dumps(result.to_dict(), allow_nan=False)
    tsrs.report(result, tmp_path / "report.html")
    report, variables = Report((tmp_path / "report.html").read_text(encoding="utf-8")), {}
    assert "script" not in report.tags
    assert "\n=1+1" not in report.files.get("values.csv", "")
    exec(report.files["repeat.py"], variables)
    np.testing.assert_array_equal(variables["result"].to_frame(), result.to_frame())


def test_a_report_is_of_the_data_as_they_were(tmp_path):
    x = GROWTH.copy()
    result = tsrs.estimate(x, **QUICK)
    x.iloc[:] = 0
    tsrs.report(result, tmp_path / "report.html")
    assert f"{GROWTH.iloc[0]}" in (tmp_path / "report.html").read_text(encoding="utf-8")
    with pytest.raises(tsrs.InputError, match="Cannot write"):
        tsrs.report(result, tmp_path / "absent" / "report.html")


COMMANDS = {
    "--per year --fit sen": lambda: tsrs.estimate(GROWTH, tsrs.SenSlope("year"), **QUICK),
    "--question trend --aggregate year": lambda: tsrs.estimate(
        tsrs.aggregate(GROWTH, "year"), tsrs.Trend("year"), **QUICK
    ),
    "--at 1970 --on INFLATION --season 4": lambda: tsrs.before_after(
        GROWTH, 1970, season=4, controls=TABLE["inflation"], **QUICK
    ),
    "--at 1970 --remove-trend --remove-season 4": lambda: tsrs.before_after(
        GROWTH, 1970, season=4, trend=True, **QUICK
    ),
    "--statistic trend --remove-trend --remove-season 4": lambda: tsrs.estimate(
        GROWTH, tsrs.Trend(season=4), **QUICK
    ),
    "--at 1970 --statistic std": lambda: tsrs.before_after(GROWTH, 1970, "std", **QUICK),
    "--benchmark inflation": lambda: tsrs.against(TABLE, "inflation", **QUICK),
    "--on inflation --season year --trend line --lags 1,4 --own-lags 1": lambda: tsrs.regress(
        GROWTH, TABLE["inflation"], season="year", trend=True, lags=[1, 4], own_lags=1, **QUICK
    ),
    "--on inflation --no-intercept": lambda: tsrs.regress(
        GROWTH, TABLE["inflation"], False, **QUICK
    ),
}


@pytest.mark.parametrize("flags", COMMANDS)
def test_the_command_asks_each_question(flags, capsys):
    words = ["estimate", FILE, "--to", str(TABLE.index[-1].date()), "--resamples=40", "--seed=1"]
    assert main([*words, *flags.split(), "--json"]) == 0
    printed, expected = json.loads(capsys.readouterr().out), COMMANDS[flags]().to_dict()
    np.testing.assert_allclose(printed["confidence_interval"], expected["confidence_interval"])


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--at 1970 --fit sen", "belongs to the question"),
        ("--question trend --statistic median", "Leave --statistic out"),
        ("--derive lag inflation 1", "is not used"),
        ("--on absent", "Unknown column"),
    ],
)
def test_flags_that_do_not_go_together(flags, words, capsys):
    assert main(["estimate", FILE, *flags.split()]) == 2
    assert words in capsys.readouterr().err
