"""A page's words match its numbers."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tsrs
from tests.pages.dashboard import Dashboard
from tsrs.formatting import supported
from tsrs.reports.sentences import about_agreement
from tsrs.ui.state.lessons import LESSONS, Lesson

QUICK = "resamples=200&methods=cb,sb"


@pytest.mark.parametrize(
    ("value", "margin", "written"),
    [
        (13.41, 3.3, "13"),
        (13.41, 2.1, "13.4"),
        (1_234_567, 200_000, "1,230,000"),
        (-0.0312, 4, "-0.03"),
        (2.5e-12, 1e-12, "2.5e-12"),
    ],
)
def test_a_sentence_has_the_digits_that_the_margin_supports(value, margin, written):
    assert supported(value, margin) == written


@given(st.floats(-1e9, 1e9).filter(lambda value: abs(value) > 1e-9), st.floats(1e-6, 1e6))
def test_rounding_moves_a_number_by_little_of_its_margin_and_keeps_its_sign(value, margin):
    shown = float(supported(value, margin).replace(",", ""))
    assert abs(shown - value) <= margin / 5.9
    assert np.sign(shown) == np.sign(value)


def test_methods_that_lie_far_apart_are_not_said_to_agree(nile):
    best = tsrs.estimate(nile, "median", "cb", rng=1)
    near = [tsrs.estimate(nile, "median", name, rng=1) for name in ("sb", "mbb")]
    assert "broadly agree" in about_agreement(best, near, None)
    far = tsrs.estimate(nile, "median", "sb", confidence_level=0.1, rng=1)
    said = about_agreement(best, [near[1], far, tsrs.estimate(nile, "median", "nbb", rng=1)], None)
    assert "broadly agree" not in said
    assert "All but SB are within a factor of 2" in said


@pytest.mark.parametrize(
    ("link", "said", "unsaid"),
    [
        (f"answer?sample=us_macro_quarterly&question=compare&{QUICK}", "For inflation: ", "\ue000"),
        ("jackknife?sample=sunspots_yearly&block_length=6&order=1", "by M²BJ", "too small"),
        ("jackknife?phi=0.9&n=200&block_length=10", "too small", "\ue000"),
        ("block-length?sample=nile_flow&c=2.2&block_length=20", "suggested length, 9.", "th, 14"),
        ("block-length?sample=us_macro_quarterly&question=regression", "the slope of", "the mean"),
        ("correlogram?sample=nile_flow", "The memory of flow reaches 8 years back", "steps"),
        (f"answer?sample=mauna_loa_co2_weekly&{QUICK}", "pattern every year", "52.179"),
    ],
)
def test_a_page_says(link, said, unsaid):
    page = Dashboard(link)
    assert said in page.text + page.messages
    assert unsaid not in page.text + page.messages


def test_the_headline_names_the_series():
    headline = Dashboard(f"answer?sample=mauna_loa_co2_weekly&question=trend&{QUICK}").headline
    assert "co2_ppm rises by 13.4 per decade" in headline


def test_no_all_clear_stands_under_a_warning():
    link = f"answer?phi=0&n=100&{QUICK}"
    assert Dashboard(link).app.success
    page = Dashboard(f"{link}&block_length=40")
    assert ("only 2 blocks" in page.messages, len(page.app.success)) == (True, 0)


def test_a_lessons_answer_counts_the_misses_in_its_picture():
    page = Dashboard("lab?lesson=slow&process=fast-plus-slow&n=300&try=cb&n_series=30")
    page.click("I have predicted")
    page.app.session_state["reveal slow"] = True
    page.run()
    figure = page.figures["intervals"]
    (crosses,) = (each for each in figure["data"] if each["name"] == "CB crosses")
    assert f"Here {len(crosses['x'])} of 30 miss" in page.text


def test_a_sentence_goes_if_the_picture_lacks_its_figure_and_other_braces_stay():
    lesson = Lesson("", "lab", "", "", "**Here {misses sb} miss.** Take {a, b} at φ = 0.9. Why?")
    assert lesson.answer({}) == "Take {a, b} at φ = 0.9. Why?"
    assert lesson.answer({"misses sb": "3 of 9"}).startswith("**Here 3 of 9 miss.** Take")


def test_a_lessons_banner_does_not_stay_over_other_data():
    title, page = LESSONS["fragile"].title, Dashboard("correlogram?lesson=fragile&sample=nile_flow")
    assert title in page.go("").set("From", "1899").go("correlogram").text
    assert title not in page.go("").set("Sample", "sunspots_yearly").go("correlogram").text
    assert "The memory of sunspots" in page.text


def test_another_level_restates_a_finished_study():
    page = Dashboard("lab?n=60&n_series=120&try=auto,cb").click("Run").set("Confidence level", 0.8)
    expected = tsrs.study(
        tsrs.ARMA([0.8]), 60, methods=["auto", "cb"], n_series=120, confidence_level=0.8, rng=1
    )
    assert "On 120 series" in page.text
    assert [each["x"][0] for each in page.figures["coverage"]["data"]] == pytest.approx(
        expected["coverage"].tolist()
    )


def test_an_edited_paste_keeps_its_steps_and_other_data_say_that_they_do_not():
    rows = [f"{2000 + year},{year % 3},{100 + np.cos(year)}" for year in range(40)]
    page = Dashboard("?source=paste").set("Numbers", "\n".join(["year,a,price", *rows]))
    page.set("Column", "price").set("From", "2005").set("Transform", "log-return")
    page.set("Numbers", "\n".join(["year,a,price", *rows, "2040,1,99"]))
    assert (page.series.quantity, page.series.n) == ("log return of price", 35)
    page.set("Numbers", "\n".join(["year,a,cost", *rows]))
    assert (page.series.quantity, "start afresh" in page.messages) == ("cost", True)


def test_a_column_takes_a_step_of_its_own():
    page = Dashboard("?sample=us_macro_quarterly&question=regression&transform=difference")
    page.set("For the column", "inflation").click("Set it")
    assert page.series.prepared.quantities == ["difference of gdp_growth", "inflation"]
    assert page.query["own_steps"] == "inflation,none"
