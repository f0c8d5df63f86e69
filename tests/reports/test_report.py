import csv
import io
import re
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

from tests.common import ALL_METHODS, AWKWARD, HOSTILE_NAMES, Report, csv_named
from tsrs import plots
from tsrs.cli import main
from tsrs.methods import METHOD_NAMES
from tsrs.paths import APP_ROOT
from tsrs.reports import report as report_module
from tsrs.reports.sources import SOURCES
from tsrs.reports.svg import svg

SAMPLES = APP_ROOT / "sample_data"


@pytest.fixture
def report(tmp_path):
    def written(file, *flags):
        output = tmp_path / "report.html"
        assert main(["report", str(file), "-o", str(output), "--resamples", "100", *flags]) == 0
        return Report(output.read_text(encoding="utf-8"))

    return written


def check_script(report):
    code = report.run_script()
    saved = pd.read_csv(io.StringIO(report.files["results.csv"]), dtype=str)
    result, columns = code["result"], ["value", "standard_error", "low", "high"]
    first = [result.value, result.standard_error, *result.confidence_interval]
    assert saved[columns].map(float).to_numpy().tolist() == [
        first,
        *code["table"][columns].to_numpy().tolist(),
    ]
    return code


@pytest.mark.parametrize(
    ("name", "flags", "phrases"),
    [
        ("nile_flow", "", ["level_shift", "Do not rely", "Bühlmann (1997)", "analyzed as read"]),
        ("nile_flow", "--from 1899 --statistic median --test 900", ["Woodruff 1952", "(p "]),
        ("nile_flow", "--method cb --interval bca --statistic std", ["Efron 1987", "block length"]),
        ("mauna_loa_co2_weekly", "--to 1966 --statistic trend", ["subsampling method is left out"]),
        (
            "mauna_loa_co2_weekly",
            "--to 1966 --gaps interpolate --remove-season 52.179 --transform log-return",
            ["Logarithms were taken", "A season that comes every year", "Interpolated"],
        ),
        (
            "us_macro_quarterly",
            "--statistic correlation --remove-trend --column inflation --column gdp_growth",
            ["Fisher's z", "row by row", "LPB is left out"],
        ),
    ],
)
@pytest.mark.slow
def test_a_report_tells_what_was_done_and_its_script_repeats_it(report, name, flags, phrases):
    made = report(SAMPLES / f"{name}.csv", *flags.split())
    assert [phrase for phrase in phrases if phrase not in made.text] == []
    assert all(address.startswith("data:") for address in made.addresses)
    assert {"script", "link", "img", "iframe"} & made.tags == set()
    assert "read_series" not in made.files["repeat.py"]
    check_script(made)


def test_a_long_series_is_read_from_its_file_instead(report, monkeypatch):
    monkeypatch.setattr(report_module, "MOST_INLINE", 99)
    made = report(SAMPLES / "nile_flow.csv")
    assert "read_series" in made.files["repeat.py"]
    assert "data.csv" not in made.files
    check_script(made)


@pytest.mark.parametrize("name", [*HOSTILE_NAMES, "</pre>{{ 7 * 7 }}<b>%{y}<br>"])
@pytest.mark.slow
def test_a_name_stays_text(report, tmp_path, name):
    (tmp_path / "data.csv").write_text(csv_named(name))
    made = report(tmp_path / "data.csv")
    assert f"data.csv: {name}" in made.text
    assert "script" not in made.tags
    code = check_script(made)
    assert (code["x"].name, "os" in code) == (name, False)
    header = next(csv.reader(io.StringIO(made.files["data.csv"])))
    assert header == ["'" * name.startswith("=") + cell for cell in (f"{name} day", name)]


@pytest.mark.parametrize("name", AWKWARD)
@pytest.mark.slow
def test_an_awkward_series_shows_no_nan(report, tmp_path, name):
    pd.DataFrame({"level": AWKWARD[name]}).to_csv(tmp_path / "data.csv", index=False)
    report(tmp_path / "data.csv", "--statistic", "median")
    content = re.sub('href=".*?"', "", (tmp_path / "report.html").read_text(encoding="utf-8"))
    assert not re.search(r"(?<![a-z])(nan|inf)(?![a-z])", content)


def test_a_picture_puts_points_where_they_belong_and_lifts_the_pen_at_a_gap():
    x = pd.Series([0, 10, np.nan, 5], pd.date_range("2000", periods=4, freq="YS"))
    picture = ElementTree.fromstring(svg(plots.series(x, "a <b> c", "unit", None)))
    line = next(path for path in picture.iter("path") if path.get("stroke") == plots.style.BLUE)
    pens, across, up = zip(*re.findall(r"([ML])([\d.]+) ([\d.]+)", line.get("d")), strict=True)
    across, up = np.array([across, up], dtype=float)
    assert pens == ("M", "L", "M")
    np.testing.assert_allclose((across - across[0]) / np.ptp(across), [0, 1 / 3, 1], atol=0.002)
    np.testing.assert_allclose((up[0] - up) / np.ptp(up), [0, 1, 0.5], atol=0.002)
    assert picture.get("aria-label") == "a <b> c"


def test_every_method_has_a_source():
    for name in ["auto", "calibrated", *ALL_METHODS]:
        assert METHOD_NAMES[name].sources
        assert set(METHOD_NAMES[name].sources) <= set(SOURCES)
