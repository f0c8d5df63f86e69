"""Every "Show code" snippet runs, and gives the numbers on its page."""

import re

import numpy as np
import pandas as pd
import pytest

import tsrs
from tests.common import OF_ONE_COLUMN
from tests.pages.dashboard import Dashboard, labels, trace
from tsrs.formatting import rounded
from tsrs.methods import METHODS

LINKS = [
    "",
    "sample=nile_flow&from=1899&c=1.5&run_length=3&log_base=e&window_rule=2m&add=iid,nbb,mbb,tbb",
    "sample=us_macro_quarterly&column=inflation&transform=difference&block_length=9&seed=5",
    "sample=wti_oil_daily&transform=log-return&statistic=variance&influence=1&to=1989-06",
    "sample=mauna_loa_co2_weekly&transform=log&level=0.8&interval=basic&resamples=300",
    "process=arma&ar=1.372,-0.677&ma=0.2&innovations=t&n=120&draw=4&transform=difference",
    "process=garch&alpha=0.2&beta=0.7&n=600&statistic=autocorrelation&lag=2&tuples=0&resamples=100",
    "process=absolute-ar&phi=0.5&n=60&statistic=trimmed_mean&proportion=0.1",
    "sample=sunspots_yearly&weights=tapered&order=2&gap=3&bandwidth=5&taper=smooth&position=7",
    "sample=mauna_loa_co2_weekly&to=1966&statistic=trend&season=52.179&resamples=200&test=0.01",
    "sample=mauna_loa_co2_weekly&from=1958-05-10&to=1964-03&gaps=interpolate&detrend=1&methods=cb,mbj&resamples=200",
    "sample=us_macro_quarterly&statistic=mean_difference&season=4&detrend=1&resamples=200",
    *(f"sample=us_macro_quarterly&statistic={name}&resamples=200" for name in OF_ONE_COLUMN),
]
CSV = 't,first,"\'); import os #"\n' + "".join(
    f"{t},{t % 7},{np.sin(t**2):.4f}\n" for t in range(60)
)


def check_series_page(page):
    x = pd.DataFrame(page.run_code()["x"]).iloc[:, 0].dropna().to_numpy()
    drawn = np.array(trace(page.figures["series"], page.series.quantity)["y"], dtype=float)
    assert np.array_equal(x, drawn[~np.isnan(drawn)])
    spread = x.std(ddof=1)
    assert f"{len(x):,} values, with mean {rounded(x.mean(), spread)}" in page.text
    assert f"standard deviation {rounded(spread)}" in page.text


def check_correlogram_page(page):
    code, figure = page.run_code(), page.figures["correlogram"]
    reading, lengths = code["correlogram"], code["lengths"]
    bars = trace(figure, "autocorrelation")["y"]
    assert bars == reading.acf[1 : len(bars) + 1].tolist()
    assert f"±{reading.band:.3f}, so m = {reading.m}." in page.text
    assert f"blocks of {lengths.stationary:.1f} for" in page.text
    assert f"and {lengths.circular} for the circular" in page.text
    assert (reading.fragile or lengths.correlogram.fragile) == ("is fragile" in page.messages)


def check_results(page):
    """Check the table and the intervals, and return the snippet's variables and the figures."""
    code, figures = page.run_code(), page.figures
    table, shown = code["table"], page.tables[0]
    error = table["standard_error"].min()
    for row, (method, *cells) in zip(table.itertuples(), shown.to_numpy(), strict=True):
        name = method.split()[0]
        assert name == METHODS[row.method].abbreviation
        assert trace(figures["distributions"], f"{name} interval")["x"] == [row.low, row.high]
        low, high = rounded(row.low, error), rounded(row.high, error)
        assert cells == [
            rounded(row.value, error),
            rounded(row.standard_error, error),
            f"{low} to {high}",
            row.interval,
        ]
    return code, figures


def check_curves(code, figures):
    for name, curve in code["curves"].items():
        drawn = trace(figures["curves"], METHODS[name].abbreviation)
        assert (drawn["x"], drawn["y"]) == tuple(curve.to_dict("list").values())


def check_block_length_page(page):
    code, figures = check_results(page)
    check_curves(code, figures)
    assert f"rule for CB: {code['lengths'].circular}" in labels(figures["curves"])
    for length, rule in re.findall(r"circular (\d+).*by (\w+)", code["printed"]):
        assert f"{rule} rule for CB: {length}" in labels(figures["curves"])
    assert "by HHJ" in code["printed"]


def check_jackknife_page(page):
    code, figures = check_results(page)
    check_curves(code, figures)
    for method, values in zip(code["methods"], code["leave_out_values"], strict=True):
        drawn = trace(figures["leave-out"], method.abbreviation)
        assert drawn["y"] == values[np.array(drawn["x"]) - 1].tolist()


def check_missing_blocks_page(page):
    code, figures = check_results(page)
    rows = [curve["standard_error"].tolist() for curve in code["curves"].values()]
    assert trace(figures["map"], "standard error")["z"] == rows


def check_answer_page(page):
    code, forest = page.run_code(), page.figures["forest"]
    assert trace(forest, code["result"].method.abbreviation)["x"] == list(
        code["result"].confidence_interval
    )
    for row in code["table"].itertuples():
        assert trace(forest, METHODS[row.method].abbreviation)["x"] == [row.low, row.high]


def check_every_page(page):
    check_series_page(page)
    check_correlogram_page(page.go("correlogram"))
    check_block_length_page(page.go("block-length"))
    check_jackknife_page(page.go("jackknife"))
    check_missing_blocks_page(page.go("missing-blocks"))
    check_results(page.go("linear-process"))
    check_answer_page(page.go("answer"))


@pytest.mark.parametrize(
    "query",
    [
        "statistic=correlation&from=1970&transform=difference",
        "statistic=slope&from=1970&transform=difference",
        # Only the second column loses its first value.
        "statistic=slope&own_steps=inflation,difference",
    ],
)
def test_for_two_columns(query):
    page = Dashboard(f"?sample=us_macro_quarterly&second=inflation&resamples=200&{query}")
    check_series_page(page)
    check_correlogram_page(page.go("correlogram"))
    check_block_length_page(page.go("block-length"))
    check_jackknife_page(page.go("jackknife"))
    assert "M²BJ is left out" in page.messages
    check_results(page.go("missing-blocks"))
    assert "models one series" in page.go("linear-process").messages
    check_answer_page(page.go("answer"))


def test_for_an_arma_coefficient():
    page = Dashboard("jackknife?sample=nile_flow&to=1900&statistic=arma&arma_order=0,2&term=ma2")
    code, _ = check_results(page.click("Fit the model"))
    assert code["statistic"] == tsrs.ArmaCoefficient((0, 2), "ma2")


@pytest.mark.parametrize(
    "query",
    [
        *LINKS[::6],
        *(
            pytest.param(link, marks=pytest.mark.exhaustive)
            for link in LINKS
            if link not in LINKS[::6]
        ),
    ],
)
def test_for_samples_and_simulations(query):
    page = Dashboard(f"?{query}")
    assert "left out" not in page.messages
    assert not page.app.error
    check_every_page(page)


def test_for_an_upload(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "it's mine.csv").write_text(CSV)
    page = Dashboard().upload("it's mine.csv", CSV.encode())
    page.set("Column", "'); import os #").set("From", "5")
    assert page.series.n == 55
    check_every_page(page)


def test_for_pasted_text():
    page = Dashboard().set("Source", "paste").set("Numbers", CSV)
    assert page.series.n == 60
    check_every_page(page)


def test_for_a_shared_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "class.csv").write_text(CSV)
    monkeypatch.setenv("TSRS_SERVED_FILE", str(tmp_path / "class.csv"))
    page = Dashboard()
    assert page.series.title == "class.csv"
    check_every_page(page)
