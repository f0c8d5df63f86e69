"""A file's columns of text, as categories: from the reader to the report's script."""

import json

import numpy as np
import pandas as pd
import pytest

import tsrs
from tests.common import Report
from tsrs.cli import main
from tsrs.data.formats import saved
from tsrs.reports import report

N, RNG = 60, np.random.default_rng(1)
TABLE = pd.DataFrame(
    {
        "date": pd.date_range("2020", periods=N, freq="MS"),
        "sales": RNG.normal(50, 3, N).round(2),
        "price": RNG.normal(9, 1, N).round(2),
        "ads": RNG.choice(["none", "tv, nan", "<b>web"], N),
        "shop": RNG.choice([0, 7, 9], N),
    }
)


def read(table, **options):
    return tsrs.read_table(table.to_csv(index=False).encode(), **options)


@pytest.mark.parametrize(
    "table",
    [
        TABLE[::-1],
        TABLE.sample(frac=1, random_state=1),
        TABLE.drop([3, 20]),
        TABLE.drop(columns="date"),
        TABLE.assign(date=TABLE["date"].mask(TABLE.index == 9, TABLE["date"][8]))[::-1],
    ],
)
def test_each_category_stays_with_its_row(table):
    found = read(table)
    assert "ads" in found.unreadable
    assert "ads" not in found.frame
    assert found.categories.index.equals(found.frame.index)
    pairs = zip(found.frame["sales"].dropna(), found.categories["ads"].dropna(), strict=True)
    assert sorted(pairs) == sorted(zip(table["sales"], table["ads"], strict=True))


def test_an_empty_cell_is_missing_unless_most_are():
    ads = TABLE["ads"]
    found = read(TABLE.assign(ads=ads.mask(ads.index == 4), day=ads.where(ads.index % 9 == 4)))
    assert found.categories.isna().sum().to_dict() == {"ads": 1, "day": 0}
    assert found.categories["day"].cat.categories[0] == "(blank)"


def test_numbers_with_a_slip_and_remarks_are_no_categories():
    table = pd.concat([TABLE, TABLE]).drop(columns="date").reset_index(drop=True)
    table["shop"] = table["shop"].astype(str).mask(table.index == 30, "1.2.3")
    found = read(table.assign(remark=[f"seen {'x' * k}" for k in table.index]))
    assert list(found.categories) == ["ads"]


def test_a_saved_analysis_keeps_them():
    table = read(TABLE.drop([3]))
    content = saved.as_saved("t", table.frame, "sales", "answer", {}, (), table.categories)
    again = tsrs.read_table(content).categories
    pd.testing.assert_frame_equal(
        again, table.categories, check_index_type=False, check_categorical=False
    )


FLAGS = "--column sales --on price --on ADS --categories shop --resamples 40 --seed 1"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("steps", "most_inline"),
    [
        ("--lags 1 --season year", 1000),
        ("--transform log-return --from 2020-06", 0),
        ("--gaps interpolate --remove-trend", 0),
    ],
)
def test_the_reports_script_gives_the_commands_numbers(
    steps, most_inline, tmp_path, capsys, monkeypatch
):
    monkeypatch.setattr(report, "MOST_INLINE", most_inline)
    TABLE.drop([30]).to_csv(file := tmp_path / "sales.csv", index=False)
    words = [str(file), *FLAGS.split(), *steps.split()]
    assert main(["estimate", *words, "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["labels"][-4:] == ["ads: none", "ads: tv, nan", "shop: 7", "shop: 9"]
    assert main(["report", *words, "-o", str(tmp_path / "report.html")]) == 0
    text, variables = (tmp_path / "report.html").read_text(encoding="utf-8"), {}
    assert "<b>web" not in text
    assert "Left out" not in text
    assert ("Cross-correlations" in text) == ("--lags" in steps)
    exec(Report(text).files["repeat.py"], variables)
    assert variables["result"].to_dict()["confidence_interval"] == printed["confidence_interval"]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--on ads --aggregate quarter", 'Column "ads" holds categories, which cannot be gathered'),
        ("--column ads --on price", 'olumn "ads"'),
        ("--column sales --column ads", 'olumn "ads"'),
    ],
)
def test_where_categories_will_not_do(flags, words, tmp_path, capsys):
    TABLE.to_csv(file := tmp_path / "sales.csv", index=False)
    assert main(["estimate", str(file), *flags.split()]) == 2
    assert words in capsys.readouterr().err
