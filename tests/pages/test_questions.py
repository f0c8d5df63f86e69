"""The questions on the Answer page, the table on the Series page, and saving."""

import html
import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import tsrs
from tests.common import HOSTILE_NAMES
from tests.pages.dashboard import Dashboard, trace
from tsrs.inference.result import estimates_in
from tsrs.paths import APP_ROOT
from tsrs.ui.state.navigation import ON_ONE_VALUE

QUICK = "resamples=100&methods=cb"
MACRO = f"sample=us_macro_quarterly&{QUICK}"
MACRO_FILE = APP_ROOT / "sample_data" / "us_macro_quarterly.csv"
TABLE = tsrs.read_table(MACRO_FILE).frame
NILE = tsrs.load_sample("nile_flow")
OPTIONS = {"n_resamples": 100, "rng": 1}
GROWTH, INFLATION = TABLE["gdp_growth"], TABLE["inflation"]

ASKED = {
    "question=trend": lambda: tsrs.estimate(GROWTH, tsrs.Trend("decade"), **OPTIONS),
    "question=trend&fit=sen&per=year": lambda: tsrs.estimate(
        GROWTH, tsrs.SenSlope("year"), **OPTIONS
    ),
    "question=trend&fit=smooth&smoothing=30": lambda: tsrs.estimate(
        GROWTH, tsrs.SmoothTrend(30), **OPTIONS
    ),
    "question=change&at=1984&statistic=std": lambda: tsrs.before_after(
        GROWTH, 1984, "std", **OPTIONS
    ),
    "question=change&by=sb": lambda: tsrs.before_after(GROWTH, None, "mean", "sb", **OPTIONS),
    "question=compare": lambda: tsrs.against(TABLE, "gdp_growth", **OPTIONS),
    "question=compare&pairing=separate&columns=inflation&statistic=median": lambda: tsrs.against(
        TABLE[["gdp_growth", "inflation"]], "gdp_growth", "median", paired=False, **OPTIONS
    ),
    "question=compare&pairing=value": lambda: tsrs.estimate(TABLE, **OPTIONS),
    "question=regression": lambda: tsrs.regress(GROWTH, INFLATION, **OPTIONS),
    "question=regression&derived=lag,inflation,2&columns=%22inflation,+lag+2%22": lambda: (
        tsrs.regress(GROWTH, INFLATION.shift(2), nan_policy="omit", **OPTIONS)
    ),
    "aggregate=year&aggregate_by=last": lambda: tsrs.estimate(
        tsrs.aggregate(GROWTH, "year", "last"), **OPTIONS
    ),
}


@pytest.mark.parametrize("query", ASKED)
def test_the_page_and_its_code_give_the_librarys_numbers(query):
    page, expected = Dashboard(f"answer?{MACRO}&{query}"), ASKED[query]()
    assert not page.app.error
    page.assert_no_nan(query)
    np.testing.assert_array_equal(page.run_code()["result"].to_frame(), expected.to_frame())
    intervals = [list(each.confidence_interval) for each in estimates_in(expected)]
    assert page.figures["forest"]["data"][0]["x"] in intervals


def test_the_headlines_state_their_units():
    assert (
        "flow falls by 27 per decade"
        in Dashboard(f"answer?sample=nile_flow&question=trend&{QUICK}").headline
    )
    assert "per period" in Dashboard(f"answer?{MACRO}&statistic=sharpe").headline
    assert (
        "per year"
        in Dashboard(f"answer?{MACRO}&statistic=sharpe").set("Periods a year", 4.0).headline
    )
    assert "per step" in Dashboard(f"answer?{MACRO}&statistic=trend").headline


def test_a_date_is_searched_for_until_one_is_typed():
    page = Dashboard(f"answer?sample=nile_flow&{QUICK}").click("Measure the change")
    assert "From 1899 on, the mean of flow is 250 lower" in page.headline
    assert "any from 1897 to 1900 would fit" in page.headline
    assert "searched" not in page.set("First time after", "1899").headline
    assert page.messages == ""
    assert "takes 10 before and one after" in page.set("First time after", "1875").messages
    assert "From 1920 on" in page.set("First time after", "1920").headline


def test_a_question_about_a_table_asks_for_one():
    for question in ("compare", "regression"):
        page = Dashboard(f"answer?question={question}&{QUICK}")
        assert "needs two columns or more" in page.messages
        assert "needs two columns or more" in page.go("jackknife").messages
        assert page.click("Drop the question").figures


OIL_WITH_GAPS = "sample=wti_oil_daily&to=1988&transform=log-return"


def test_no_remedy_leads_from_the_default_to_a_method_that_covers_less():
    page = Dashboard(f"answer?{OIL_WITH_GAPS}&{QUICK}")
    assert "neighbors" in page.messages
    assert "DWB" not in page.messages + " ".join(each.label for each in page.app.button)


@pytest.mark.parametrize(
    ("query", "button", "gone", "method"),
    [
        ("sample=nino12_sst_monthly", "Keep it in place", "repeats a pattern", "GSBB"),
        (f"{OIL_WITH_GAPS}&by=cb", "Keep the gaps", "neighbors", "DWB"),
    ],
)
def test_a_method_is_a_remedy(query, button, gone, method):
    page = Dashboard(f"answer?{query}&{QUICK}")
    assert gone in page.messages
    assert gone not in page.click(button).messages
    assert f"({method})" in page.headline


@pytest.mark.parametrize(
    ("path", "query"),
    [
        *zip(
            ON_ONE_VALUE,
            ["regression", "compare", "change", "trend", "compare&pairing=separate", "regression"],
            strict=True,
        )
    ],
)
def test_a_tuning_page_works_on_a_question(path, query):
    page = Dashboard(f"{path}?{MACRO}&question={query}")
    assert page.figures
    assert not page.app.error
    state = page.app.session_state
    shown = state["part" if "part" in state else "series"].with_gaps
    np.testing.assert_allclose(page.run_code()["x"], shown)
    assert page.go("answer").query["question"] == query.partition("&")[0]


def test_the_pseudo_values_of_the_chosen_coefficient_are_tuned_on():
    page = Dashboard(
        f"block-length?{MACRO}&question=regression&columns=inflation,unemployment_change"
    )
    page.set("Work on", "unemployment_change")
    slope = tsrs.regress(GROWTH, TABLE[["inflation", "unemployment_change"]], **OPTIONS).value.iloc[
        -1
    ]
    assert page.app.session_state["part"].values.mean() == pytest.approx(slope)


def test_deriving_a_column_from_menus():
    page = Dashboard(f"?{MACRO}").set("Of", "inflation").click("Analyze it")
    np.testing.assert_array_equal(page.series.values, INFLATION - GROWTH)
    np.testing.assert_array_equal(page.run_code()["x"], INFLATION - GROWTH)
    assert Dashboard(f"?{MACRO}&derived=ratio,inflation").messages.count("can be derived") == 1
    refused = Dashboard(
        f"?{MACRO}&derived=ratio,inflation,unemployment_change"
        "&column=inflation / unemployment_change"
    )
    assert "nothing can be divided" in refused.messages


def test_simultaneous_intervals_on_the_correlogram():
    page = Dashboard("correlogram?sample=nile_flow&resamples=100&lags=5").set("Simultaneous", True)
    low, _ = page.run_code()["lags"].simultaneous_interval
    assert trace(page.figures["correlogram"], "all at once")["y"][::3] == low.tolist()
    assert "at all of the first 5 lags at once" in page.text


@pytest.mark.parametrize("question", ["compare", "regression"])
def test_names_stay_text(question, tmp_path, monkeypatch):
    frame = pd.DataFrame(
        np.random.default_rng(1).normal(size=(60, len(HOSTILE_NAMES))), columns=HOSTILE_NAMES
    )
    page = Dashboard(f"?{QUICK}&question={question}").upload(
        "a.csv", frame.to_csv(index=False).encode()
    )
    page.go("answer")
    assert not page.app.error
    markdown = " ".join(each.value for each in [*page.app.markdown, *page.app.caption])
    cards = " ".join(each.proto.body for each in page.app.main.get("html"))
    for name in page.series.recipe.origin.table.frame:
        assert name not in re.sub("(`+) ?.*? ?\\1", "", markdown)
        assert name == html.escape(name) or name not in cards
    monkeypatch.chdir(tmp_path)
    frame.to_csv("a.csv", index=False)
    assert page.run_code()["result"].n == 60


SAVED = Path(__file__).with_name("analysis_format_1.json")


def test_an_analysis_saved_in_format_1_reopens():
    page = Dashboard().upload("mine.json", SAVED.read_bytes())
    table = tsrs.read_table(SAVED).frame
    expected = tsrs.regress(
        table["sales"],
        table["price"].shift(1),
        confidence_level=0.9,
        nan_policy="omit",
        n_resamples=100,
        rng=7,
    )
    slope = estimates_in(expected)[1]
    assert f"{slope.confidence_interval.low:.1f} to" in page.headline
    assert page.series.title == "shop.csv"


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda text: text[: len(text) // 2], "cut short"),
        (lambda text: text.replace('"version":1', '"version":2'), "newer tsrs"),
        (lambda text: text.replace('"columns":[', '"columns":[3,'), "missing or altered"),
        (
            lambda text: json.dumps(json.loads(text) | {"settings": {"level": 3}}),
            "missing or altered",
        ),
    ],
)
def test_a_damaged_or_newer_analysis_is_refused_and_nothing_is_lost(change, words):
    page = Dashboard("?level=0.8").upload("macro.csv", MACRO_FILE.read_bytes())
    page.upload("mine.json", change(SAVED.read_text(encoding="utf-8")).encode())
    assert words in page.messages
    assert (page.series.title, page.query["level"]) == ("macro.csv", "0.8")


SAMPLES = [
    *(f"sample={name}" for name in ("nile_flow", "mauna_loa_co2_weekly", "nino12_sst_monthly")),
    *(f"sample={name}" for name in ("sunspots_yearly", "wti_oil_daily")),
    *(f"{MACRO}&column={name}" for name in ("gdp_growth", "inflation", "unemployment_rate")),
]


@pytest.mark.parametrize("question", ["trend", "change"])
@pytest.mark.parametrize("sample", SAMPLES)
def test_every_sample_has_a_trend_and_a_change_that_no_remedy_drops(sample, question):
    page = Dashboard(f"answer?{sample}&question={question}&{QUICK}")
    assert "Not to be trusted" not in page.headline
    pressed = set()
    while fresh := [b for b in page.app.button if is_a_remedy(b) and b.label not in pressed]:
        pressed.add(fresh[0].label)
        page.click(fresh[0].label)
        assert page.query["question"] == question
        assert not {"transform", "detrend", "season"} & set(page.query) or "logarithms" in str(
            pressed
        )
        assert page.headline


def is_a_remedy(button):
    return bool(button.key) and button.key.rpartition(" ")[0] == button.label


def test_an_old_link_that_removes_the_trend_fits_it_with_the_change():
    page = Dashboard(f"answer?sample=nile_flow&question=change&at=1899&detrend=1&{QUICK}")
    assert "is 280 lower than was to be expected" in page.headline
    assert "trend=True" in page.code
    assert "remove_trend" not in page.code
    assert "fits them within its own model" in page.go("").text


def test_the_two_sides_have_the_digits_that_show_a_small_change():
    growth = tsrs.read_series(MACRO_FILE, column="gdp_growth")
    after, before = growth["2000-07":].mean(), growth[:"2000-06"].mean()
    page = Dashboard(f"answer?{MACRO}&column=gdp_growth&question=change")
    assert "From 2000-07 on" in page.headline
    assert f"lower: {after:.1f} against {before:.1f}." in page.headline


def test_the_tuning_pages_take_a_side_net_of_its_terms():
    link = f"block-length?sample=nino12_sst_monthly&question=change&at=1990&{QUICK}"
    page = Dashboard(link)
    assert "repeats a pattern" not in page.messages
    assert page.run_code()["x"].std() < 0.6 * tsrs.load_sample("nino12_sst_monthly").std()


def test_the_lesson_on_a_step_keeps_its_answer_back():
    page = Dashboard(
        f"answer?lesson=together&sample=nile_flow&question=change&at=1899&change.trend=line&{QUICK}"
    )
    assert ("lower" in page.text, len(page.figures)) == (False, 1)
    assert "280 lower" in page.click("I have predicted").headline


def test_a_change_of_logarithms_is_given_as_the_percentage_of_the_values():
    page = Dashboard(f"answer?sample=nile_flow&question=change&at=1899&transform=log&{QUICK}")
    assert "a fall of 23%" in page.headline
