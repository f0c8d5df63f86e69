import numpy as np
import pytest

import tsrs
from tests.common import HOSTILE_NAMES, csv_named
from tests.pages.dashboard import ON_THE_SERIES, Dashboard, labels, trace
from tsrs.methods import METHODS

QUICK = "resamples=100&methods=cb"


def rows(page):
    return [each["name"] for each in page.figures["forest"]["data"]]


def test_it_opens_on_the_recommended_interval_with_every_method_and_the_truth():
    page = Dashboard("answer")
    result = tsrs.estimate(page.series.values, rng=1)
    low, high = (f"{end:.1f}" for end in result.confidence_interval)
    assert f"{low} to {high}" in page.headline
    assert rows(page) == ["auto", *(kind.abbreviation for kind in METHODS.values())]
    assert "true value" in labels(page.figures["forest"])
    assert (page.messages, len(page.app.success)) == ("", 1)


def test_the_controls():
    page = Dashboard(f"answer?sample=us_macro_quarterly&{QUICK}")
    assert "A mean of 3 is not rejected at the 5% level" in page.set("Value to test", "3").headline
    assert (
        "is rejected at the 10% level"
        in page.set("Confidence level", 0.9).set("Value to", "1").headline
    )
    assert "value to test must be a finite number" in page.set("Value to test", "a lot").messages
    best = trace(page.figures["forest"], "auto")["x"]
    page.set("Compare with", ["sb", "mbj"]).set("Interval of", "bca")
    assert (rows(page), trace(page.figures["forest"], "auto")["x"]) == (["auto", "SB"], best)
    assert "MBJ is left out." in page.text
    assert page.query["methods"] == "sb,mbj"
    assert rows(Dashboard("answer?methods=")) == ["auto"]


@pytest.mark.parametrize(
    ("query", "button", "gone", "setting"),
    [
        ("sample=nile_flow", "Use the part after", "new level", ("from", "1899")),
        ("sample=nino12_sst_monthly", "Remove the season", "repeats a pattern", ("season", "12")),
        (
            "sample=wti_oil_daily&to=1990",
            "Take differences",
            "wanders",
            ("transform", "difference"),
        ),
        ("sample=wti_oil_daily&to=1990", "Interpolate", "Omitted", ("gaps", "interpolate")),
        ("sample=mauna_loa_co2_weekly", "Remove the trend", "rises", ("detrend", "1")),
        ("sample=mauna_loa_co2_weekly", "Estimate the trend", "rises over", ("question", "trend")),
        (
            "sample=wti_oil_daily&transform=log-return&from=1991&to=1992",
            "Use the median",
            "extreme",
            ("statistic", "median"),
        ),
        ("block_length=200", "Use the suggested", "only 2 blocks", ("block_length", "18")),
    ],
)
def test_one_click_applies_a_remedy(query, button, gone, setting):
    page = Dashboard(f"answer?{query}&{QUICK}")
    assert gone in page.messages
    assert gone not in page.click(button).messages
    assert page.query.get(setting[0]) == setting[1]


def test_the_answer_is_marked_until_the_series_is_stationary_and_the_steps_can_be_undone():
    page = Dashboard(f"answer?sample=nile_flow&{QUICK}")
    assert "Not to be trusted" in page.headline
    assert "Not to be trusted" not in page.click("Use the part after").headline
    assert page.click("Back to the data").series.n == 100


@pytest.mark.parametrize("path", ON_THE_SERIES)
def test_every_page_shows_the_warnings_about_the_series(path):
    assert "new level near 1899" in Dashboard(f"{path}?sample=nile_flow&{QUICK}").messages


def test_two_columns():
    page = Dashboard("answer?sample=us_macro_quarterly&statistic=correlation&resamples=100")
    assert "-0.69," in page.set("Second column", "unemployment_change").headline
    assert len(rows(page)) == 1 + len(METHODS) - page.text.count("models one series") == 12
    page.set("First column", "unemployment_change")
    assert [column.name for column in page.series.prepared.columns] == [
        "unemployment_change",
        "gdp_growth",
    ]
    assert "needs two columns" in Dashboard("answer?sample=nile_flow&statistic=slope").messages


def test_a_slow_statistic_waits_for_its_button():
    page = Dashboard(
        "answer?sample=nile_flow&from=1930&statistic=arma&arma_order=1,0&resamples=100"
    )
    assert "calibrated circular bootstrap" in page.click("Fit the model 100 times").headline


def test_the_steps_on_the_series_page():
    page = (
        Dashboard("?sample=nino12_sst_monthly")
        .set("Remove season", 12.0)
        .set("Remove the trend", True)
    )
    expected = tsrs.remove_trend(tsrs.remove_season(tsrs.load_sample("nino12_sst_monthly"), 12))
    np.testing.assert_array_equal(page.series.values, expected)
    assert "between 2 and 366" in page.set("Remove season", 1.0).messages


@pytest.mark.parametrize("name", HOSTILE_NAMES)
def test_a_name_reaches_no_markdown(name):
    page = Dashboard(f"?{QUICK}").upload("data.csv", csv_named(name).encode()).go("answer")
    assert name not in " ".join(each.value for each in page.app.markdown)
    assert f"Mean of {name}:" in page.headline
    assert any(f"({name})" in each.value for each in page.app.sidebar.text)
    said = " ".join(each.value for each in page.go("block-length").app.markdown)
    assert said.count(name) == said.count(f"`{name}`") == 1


def test_a_slow_memory_is_shown_in_how_the_answer_was_got():
    link = f"?process=fast-plus-slow&weight=0.6&n=2000&draw=1&{QUICK}"
    page = Dashboard(f"answer{link}")
    assert [each["name"] for each in page.figures["scenarios"]["data"]][-1] == "slow memory"
    assert "a slow one, which made the interval" in page.headline
    assert page.set("Method", "cautious").run_code()["result"].method.name == "cautious"
    assert "still rising" in page.go("block-length").text
    assert "levels off from" in Dashboard(f"block-length?phi=0.5&{QUICK}").text


@pytest.mark.parametrize(
    ("change", "button", "gone"),
    [
        (lambda x: x + 30 * 0.9 ** np.arange(300), "Drop the burn-in", "starts far"),
        (
            lambda x: np.where(np.arange(300) > 270, 0.5, x),
            "Use the part before it",
            "stays at one",
        ),
        (lambda x: x * np.repeat([1, 4], 150), "Use the later part", "times more"),
    ],
)
def test_an_odd_stretch_has_its_button(change, button, gone):
    values = change(tsrs.simulate(tsrs.ARMA([0.5]), 300, rng=2))
    page = Dashboard(f"?{QUICK}").upload("a.txt", "\n".join(map(str, values)).encode()).go("answer")
    assert gone in page.messages
    assert gone not in page.click(button).messages


def test_the_all_clear_says_what_was_checked_and_what_cannot_be():
    page = Dashboard(f"answer?phi=0.3&{QUICK}")
    assert "The interval is about the long-run mean" in page.headline
    (all_clear,) = page.app.success
    assert "Nor do its stretches clearly differ. A drift longer than" in all_clear.value
    assert "Does it hold over time?" in page.text
    assert len(page.figures["periods"]["data"]) == 13


@pytest.mark.parametrize("asking", ["regression", "slope"])
@pytest.mark.parametrize("button", ["Use the latest stretch", "Find when it changed"])
def test_an_unstable_slope_has_two_remedies_that_keep_to_it(asking, button, tmp_path, monkeypatch):
    x, noise = np.random.default_rng(1).standard_normal((2, 600))
    y = x * np.repeat([0.5, 1.5], 300) + noise
    rows = "\n".join(["x,y", *(f"{a},{b}" for a, b in zip(x, y, strict=True))])
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.csv").write_text(rows)
    page = Dashboard(f"?{QUICK}").upload("a.csv", rows.encode()).go("answer")
    if asking == "regression":
        page.set("Question", "regression").set("Explain", "y")
    else:
        page.set("Statistic", "slope")
    assert "differs among 4 successive stretches" in page.messages
    assert "differs" not in page.click(button).messages
    result = page.run_code()["result"]
    value = np.asarray(result.value).ravel()[-1]
    assert value == pytest.approx(1.5 if "latest" in button else 1, abs=0.2)
