import re

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import tsrs
from scripts.browser import settle
from tests.browser.helpers import (
    MACRO,
    as_file,
    chart,
    choose,
    click_on,
    drawn,
    go,
    main,
    pictures,
    sidebar,
    upload,
)
from tests.data.files import workbook
from tsrs.formatting import rounded, supported


def expect_the_librarys_numbers(page, x, length, name="flow"):
    methods = [tsrs.StationaryBootstrap(length), tsrs.CircularBootstrap(length)]
    sb, cb = tsrs.compare(x, "mean", methods, rng=1).itertuples()
    value = supported(cb.value, 2 * cb.standard_error)
    expect(main(page)).to_contain_text(
        f"With blocks of {length}, the mean of {name}, {value}, "
        f"has a standard error of {rounded(sb.standard_error)} by SB and "
        f"{rounded(cb.standard_error)} by CB."
    )
    expect(chart(page, "distributions")).to_contain_text(f"SBerror {rounded(sb.standard_error)}")
    settle(page)
    assert drawn(page, "distributions", "SB interval", "x") == [sb.low, sb.high]
    assert drawn(page, "distributions", "CB interval", "x") == [cb.low, cb.high]
    exact = tsrs.tuning_curve(x, "mean", "cb", [length])["standard_error"]
    assert drawn(page, "curves", "CB now", "y") == pytest.approx(exact.tolist())


def test_from_an_upload_to_the_librarys_numbers(visit, address):
    x = tsrs.read_series(MACRO, "inflation")
    page = visit(address)
    upload(page, MACRO)
    choose(page, "Column", "inflation")
    expect(sidebar(page)).to_contain_text("us_macro_quarterly.csv (inflation)")

    go(page, "Correlogram", "so m = 23")
    bars = drawn(page, "correlogram", "autocorrelation", "y")
    assert bars == tsrs.correlogram(x).acf[1 : len(bars) + 1].tolist()

    go(page, "Block length", "How long should a block be?")
    automatic = tsrs.block_length(x).circular
    expect_the_librarys_numbers(page, x, automatic, "inflation")
    page.get_by_role("slider").press("ArrowRight")
    expect_the_librarys_numbers(page, x, automatic + 1, "inflation")

    stranger = visit(page.url)
    expect(main(stranger)).to_contain_text("stay private")
    expect(sidebar(stranger)).not_to_contain_text(MACRO.name)


@pytest.mark.exhaustive
def test_clicking_the_curve_sets_the_length_and_the_button_takes_it_back(visit, address, nile):
    page = visit(f"{address}/block-length?sample=nile_flow")
    click_on(page, "curves", 30)
    expect_the_librarys_numbers(page, nile, 30)
    expect(page.get_by_role("slider")).to_have_value("30")
    page.get_by_role("button", name="Automatic: 14").click()
    expect_the_librarys_numbers(page, nile, 14)


@pytest.mark.exhaustive
def test_the_url_shows_a_fresh_browser_the_same_picture(visit, address):
    page = visit(f"{address}/?process=arma&ma=&draw=3&from=20")
    choose(page, "Statistic", "Median")
    expect(page).to_have_url(re.compile("statistic=median"))
    go(page, "Correlogram", "How far back")
    page.get_by_role("slider").first.press("ArrowLeft")
    expect(page).to_have_url(re.compile(r"/correlogram\?.*c=1\.95"))

    go(page, "Block length", "How long should")
    page.get_by_role("slider").press("Home")
    expect(page).to_have_url(re.compile(r"/block-length\?.*block_length=1(&|$)"))
    assert pictures(visit(page.url, fresh=True)) == pictures(page)


def test_the_back_button_undoes_a_setting_and_keeps_the_series(visit, address):
    page = visit(f"{address}/?sample=nile_flow")
    go(page, "Block length", "With blocks of 14,")
    page.get_by_role("slider").press("ArrowRight")
    expect(page).to_have_url(re.compile("block_length=15"))
    page.go_back()
    expect(main(page)).to_contain_text("With blocks of 14, the mean of flow, 920,")


def test_charts_redraw_in_place_and_keep_their_zoom(visit, address, nile):
    page = visit(f"{address}/block-length?sample=nile_flow")
    area = chart(page, "curves").locator(".nsewdrag").bounding_box()
    page.mouse.move(area["x"] + 20, area["y"] + 20)
    page.mouse.down()
    page.mouse.move(area["x"] + 200, area["y"] + 200, steps=5)
    page.mouse.up()
    x_range = "() => document.querySelector('[data-name=curves]').layout.xaxis.range"
    page.wait_for_function(f"({x_range})()[0] > 0")
    zoom = page.evaluate(x_range)
    page.evaluate("() => { window.before = [...document.querySelectorAll('.tsrs-chart')] }")
    page.get_by_role("slider").press("ArrowRight")
    expect_the_librarys_numbers(page, nile, 15)
    assert page.evaluate(x_range) == zoom
    assert page.evaluate("before.map((chart) => chart.isConnected)") == [True] * 4


@pytest.mark.exhaustive
def test_the_main_control_and_figure_fit_a_projector(visit, address):
    page = visit(address)
    for title, question, name in [
        ("Series", "What is my series?", "series"),
        ("Correlogram", "How far back", "correlogram"),
        ("Block length", "How long should", "distributions"),
        ("Jackknife", "Delete a block", "m2bj"),
        ("Missing blocks", "Can the joins", "joins"),
        ("Linear process", "Rebuild the", "spectra"),
    ]:
        go(page, title, question)
        expect(main(page).get_by_test_id("stSlider").first).to_be_in_viewport(ratio=1)
        expect(chart(page, name)).to_be_in_viewport(ratio=1)


@pytest.mark.exhaustive
def test_the_ink_follows_the_theme(visit, address):
    for dark in (False, True):
        ink = chart(visit(address, dark), "series").evaluate("(chart) => chart.layout.font.color")
        assert (int(ink[1:3], 16) > 128) == dark


def test_a_bad_upload_is_a_message_and_the_series_stays(visit, address):
    page = visit(f"{address}/?sample=nile_flow")
    upload(page, as_file("flat.csv", "x\n" + "4\n" * 30))
    expect(main(page)).to_contain_text("constant: every value is 4")
    expect(chart(page, "series")).to_contain_text("Nile flow")


@pytest.mark.exhaustive
def test_pasted_values(visit, address):
    page = visit(address)
    page.get_by_role("radio", name="Paste").click()
    page.get_by_role("textbox").fill("3 1 4 1 5 9 2 6 5 3 5 8")
    page.get_by_role("button", name="Use these values").click()
    expect(main(page)).to_contain_text("12 values, with mean 4.33")


def test_users_text_stays_text(visit, address):
    name = "**a** $x$ <b>y</b> :red[z] `c` ![i](p.png) www.example.org %{y}"
    rows = "".join(f"{2000 + t},{np.sin(t * t):.3f},word\n" for t in range(30))
    page = visit(address)
    upload(page, as_file("__b__.csv", f"year,{name},{name}!\n{rows}"))
    expect(sidebar(page)).to_contain_text(f"__b__.csv ({name})")
    expect(chart(page, "series").locator(".ytitle")).to_have_text(name)
    expect(main(page)).to_contain_text(f"Left out column {name}!,")
    assert main(page).locator("a[href*='example'], img[src*='p.png']").count() == 0


def test_the_downloads_hold_the_pages_numbers(visit, address, nile):
    page = visit(f"{address}/block-length?sample=nile_flow")
    tables = {}
    for name in ("Results", "Replicates", "Curves"):
        with page.expect_download() as download:
            page.get_by_role("button", name=f"{name} (CSV)").click()
        tables[name] = pd.read_csv(download.value.path())
    result = tsrs.estimate(nile, "mean", "cb", rng=1)
    assert tables["Results"]["standard_error"][1] == pytest.approx(result.standard_error)
    assert tables["Replicates"]["cb"].tolist() == pytest.approx(result.replicates)
    assert tables["Curves"]["sb"][7] == pytest.approx(33.7439, rel=1e-5)


@pytest.mark.parametrize("kind", ["xlsx", "csv"])
@pytest.mark.exhaustive
def test_a_file_as_it_was_saved_reaches_the_correlogram(address, visit, kind):
    x = tsrs.load_sample("sunspots_yearly")
    rows = [["Sunspots"], ["Source: an observatory"], [], ["Year", "Spots"]]
    rows += [[time.year, value] for time, value in x[::-1].items()]
    content = "\r\n".join(";".join(map(str, row)) for row in rows).replace(".", ",").encode()
    if kind == "xlsx":
        content = workbook(kind, {"Data": rows})
    page = visit(address)
    upload(page, {"name": f"spots.{kind}", "mimeType": "text/plain", "buffer": content})
    expect(main(page)).to_contain_text("Skipped 2 title lines")
    expect(main(page)).to_contain_text("Source: an observatory")
    go(page, "Correlogram", "How far back does it remember?")
    bars = drawn(page, "correlogram", "autocorrelation", "y")
    assert bars == pytest.approx(tsrs.correlogram(x).acf[1 : len(bars) + 1])
