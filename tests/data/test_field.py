"""Look-alikes of files from loggers, buoys, simulations and markets. The values are made up."""

import json
from pathlib import Path

import pytest

import tsrs

FIELD = Path(__file__).with_name("field")


@pytest.mark.parametrize(
    "expected", json.loads((FIELD / "expected.json").read_text()), ids=lambda each: each["file"]
)
def test_a_file_reads_right_with_no_option(expected):
    x = tsrs.read_series(FIELD / expected["file"]).dropna()
    assert x.name == (expected["column"] or x.name)
    assert x.size == expected["n_values"]
    assert (x.iloc[0], x.iloc[-1]) == (expected["first_value"], expected["last_value"])
    assert x.mean() == pytest.approx(expected["mean"])
    assert str(x.index[0]).startswith(expected["first_time"] or "")


def test_a_stray_cell():
    table = tsrs.read_table(FIELD / "stray_cell.xlsx")
    assert (table.series().size, round(table.series().mean(), 5)) == (48, 9.87146)
    assert 'Skipped 1 cell far from the table, starting with "x" in CQ1048576.' in table.notes


def test_durations_past_a_day():
    table = tsrs.read_table(FIELD / "durations_past_a_day.xlsx")
    hours = table.series() / 3600
    assert (hours.size, hours.iloc[0], hours.iloc[-1]) == (48, 20, 23)
    assert hours.max() > 24
    assert "Read durations as seconds." in table.notes
