import re

import pytest
from playwright.sync_api import expect

from scripts.browser import settle
from tests.browser.helpers import (
    DRAWN,
    MACRO,
    choose,
    click_on,
    go,
    main,
    pictures,
    sidebar,
    upload,
)

# A source of the series, and a page: its link, a part of its question, its sliders and switches.
PAGES = [
    ("sample", "Jackknife", "Delete a", ["Block length", "Position", "AR order"], ["tapered"]),
    ("upload", "Missing blocks", "Can the joins", ["Block length", "Gap k", "AR order"], []),
    ("simulate", "Linear process", "Rebuild", ["Bandwidth", "AR order"], ["smooth", "rectangular"]),
]


def changes_the_picture(page, act, *arguments):
    page.evaluate(f"() => {{ window.before = {DRAWN} }}")
    act(*arguments)
    page.wait_for_function(f"() => {DRAWN} != window.before")
    settle(page)


def check_the_sidebar(page, draws_resamples):
    sidebar(page).get_by_text("Resampling").click()
    numbers = {"Seed": 2, "Confidence level": 0.8} | ({"Resamples": 300} if draws_resamples else {})
    for label, value in numbers.items():
        field = sidebar(page).get_by_role("spinbutton", name=label)
        field.fill(f"{value:g}")
        changes_the_picture(page, field.press, "Enter")
    changes_the_picture(
        page, choose, page, "Interval", "percentile" if draws_resamples else "basic"
    )
    changes_the_picture(page, choose, page, "Statistic", "Median")


@pytest.mark.parametrize(("source", "title", "question", "sliders", "switches"), PAGES)
@pytest.mark.exhaustive
def test_every_control_changes_the_picture(
    visit, address, source, title, question, sliders, switches
):
    sample = "&sample=sunspots_yearly&from=1850" * (source == "sample")
    page = visit(f"{address}/?n=120&resamples=500{sample}")
    if source == "upload":
        upload(page, MACRO)
        choose(page, "Column", "inflation")
        expect(sidebar(page)).to_contain_text("us_macro_quarterly.csv (inflation)")
    go(page, title, question)
    automatic = pictures(page)
    expect(main(page).get_by_role("slider")).to_have_count(len(sliders))
    for name in sliders:
        changes_the_picture(page, page.get_by_role("slider", name=name).press, "ArrowRight")
    for name in switches:
        changes_the_picture(page, page.get_by_role("radio", name=name, exact=True).click)
    back = page.get_by_test_id("stButton").get_by_role("button", name="Automatic")
    changes_the_picture(page, back.click)
    expect(back).to_be_disabled()
    assert pictures(page) == automatic
    if source != "upload":
        check_the_sidebar(page, draws_resamples=title != "Jackknife")


@pytest.mark.parametrize("path", ["jackknife", "missing-blocks"])
@pytest.mark.exhaustive
def test_the_switch_for_long_blocks_lengthens_the_slider(visit, address, path):
    page = visit(f"{address}/{path}?sample=sunspots_yearly")
    sidebar(page).get_by_text("Blocks up to half the series").click()
    slider = page.get_by_role("slider", name="Block length")
    expect(slider).to_have_attribute("max", str(309 // 2))
    settle(page)
    changes_the_picture(page, slider.press, "End")


@pytest.mark.exhaustive
def test_clicks_on_the_charts_choose_the_settings(visit, address):
    page = visit(f"{address}/missing-blocks?sample=nile_flow")
    click_on(page, "map", 4, 6)
    expect(page).to_have_url(re.compile("block_length=4&gap=6"))
    expect(main(page)).to_contain_text("A gap of 6 is more than a fifth")
    go(page, "Jackknife", "Delete a block")
    click_on(page, "leave-out", 27)
    expect(page.get_by_role("slider", name="Position")).to_have_value("27")
    settle(page)
    click_on(page, "curves", 20)
    expect(main(page)).to_contain_text("SJ is left out")


@pytest.mark.exhaustive
def test_arma_fits_start_from_a_button_and_show_their_progress(visit, address):
    page = visit(f"{address}/jackknife?sample=us_macro_quarterly")
    choose(page, "Statistic", "ARMA coefficient")
    page.get_by_role("button", name="Fit the model").click()
    expect(main(page)).to_contain_text(re.compile(r"J: ARMA.*: \d+%"))
    expect(main(page)).to_contain_text("This block moves the ARMA(1, 1) coefficient ar1")
