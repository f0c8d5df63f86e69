"""From an uploaded monthly file to its fan, its track record and its report."""

import pytest
from playwright.sync_api import expect

import tsrs
from scripts.browser import settle
from tests.browser.helpers import chart, drawn, go, main, upload
from tests.common import Report
from tsrs.paths import APP_ROOT

FILE = APP_ROOT / "sample_data" / "nino12_sst_monthly.csv"


def test_a_monthly_file_gets_a_fan_that_follows_the_hand_and_a_report(visit, address):
    page = visit(f"{address}/?resamples=200")
    upload(page, FILE)
    expect(main(page)).to_contain_text("732 values")
    go(page, "Answer", "How sure can I be of this number?")
    page.get_by_role("radio", name="A forecast").click()
    expect(main(page)).to_contain_text("of the last 48 values")
    settle(page)
    expect(chart(page, "record")).to_be_in_viewport(ratio=0.9)
    with page.expect_download() as download:
        page.get_by_role("button", name="Report (HTML)").click()
    again = Report(download.value.path().read_text(encoding="utf-8")).run_script()["result"]
    assert drawn(page, "fan", "forecast", "y")[1:] == pytest.approx(again.value, abs=1e-3)

    slider = page.locator('[class*="st-key-steps-to"]')
    slider.hover()
    expect(slider).not_to_have_attribute("data-frames", "")
    box = slider.bounding_box()
    height = box["y"] + 0.68 * box["height"]
    page.mouse.move(box["x"] + 0.2 * box["width"], height)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] + 20, height, steps=5)
    expect(main(page)).to_contain_text("Preview at horizon 60. For 2015-12")
    sketched = chart(page, "fan").evaluate("(chart) => chart.previewed.data.at(-1).y")
    page.mouse.up()
    longer = tsrs.forecast(tsrs.read_series(FILE), 60, n_resamples=200, rng=1)
    assert sketched[1:] == pytest.approx(longer.value, abs=1e-3)
