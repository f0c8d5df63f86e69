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

# For each page: its link, a part of its question, its sliders and its switches.
PAGES = [
    ("Jackknife", "Delete a block", ["Block length", "Position", "AR order"], ["tapered"]),
    ("Missing blocks", "Can the joins", ["Block length", "Gap k", "AR order"], []),
    ("Linear process", "Rebuild the", ["Bandwidth", "AR order"], ["smooth", "rectangular"]),
]
SOURCES = ["sample", "upload", "simulate"]


def changes_the_picture(page, act, *arguments):
    page.evaluate(f"() => {{ window.before = {DRAWN} }}")
    act(*arguments)
    page.wait_for_function(f"() => {DRAWN} != window.before")
    settle(page)


def check_the_sidebar(page, turn):
    """The pages share it, so each source tries it on one of them."""
    seed = sidebar(page).get_by_role("spinbutton", name="Seed")
    if not seed.is_visible():
        sidebar(page).get_by_text("Resampling").click()
    numbers = {"Seed": 2 + turn, "Confidence level": 0.9 - turn / 10, "Resamples": 300 + turn}
    if turn == 0:
        del numbers["Resamples"]  # A jackknife draws none.
    for label, value in numbers.items():
        field = sidebar(page).get_by_role("spinbutton", name=label)
        field.fill(f"{value:g}")
        changes_the_picture(page, field.press, "Enter")
    changes_the_picture(page, choose, page, "Interval", ["basic", "normal", "percentile"][turn])
    changes_the_picture(page, choose, page, "Statistic", ["Variance", "Median", "Trend"][turn])


@pytest.mark.parametrize("source", SOURCES)
def test_every_control_changes_the_picture(visit, address, source):
    sample = "&sample=sunspots_yearly&from=1850" * (source == "sample")
    page = visit(f"{address}/?n=120&resamples=500{sample}")
    if source == "upload":
        upload(page, MACRO)
        choose(page, "Column", "inflation")
        expect(sidebar(page)).to_contain_text("us_macro_quarterly.csv (inflation)")
    for turn, (title, question, sliders, switches) in enumerate(PAGES):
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
        if turn == SOURCES.index(source):
            check_the_sidebar(page, turn)


@pytest.mark.parametrize("path", ["jackknife", "missing-blocks"])
def test_the_switch_for_long_blocks_lengthens_the_slider(visit, address, path):
    page = visit(f"{address}/{path}?sample=sunspots_yearly")
    sidebar(page).get_by_text("Blocks up to half the series").click()
    slider = page.get_by_role("slider", name="Block length")
    expect(slider).to_have_attribute("max", str(309 // 2))
    settle(page)
    changes_the_picture(page, slider.press, "End")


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


def test_arma_fits_start_from_a_button_and_show_their_progress(visit, address):
    page = visit(f"{address}/jackknife?sample=us_macro_quarterly")
    choose(page, "Statistic", "ARMA coefficient")
    page.get_by_role("button", name="Fit the model").click()
    expect(main(page)).to_contain_text(re.compile(r"J: ARMA.*: \d+%"))
    expect(main(page)).to_contain_text("This block moves the ARMA(1, 1) coefficient ar1")
