"""From a series that needs work to an answer, its report, and the report's script."""

import re
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from scripts.browser import settle
from tests.browser.helpers import as_file, go, main, sidebar, upload
from tests.common import Report, csv_named


def download_report(page, path):
    with page.expect_download() as download:
        page.get_by_role("button", name="Report (HTML)").click()
    download.value.save_as(path)
    return Report(path.read_text(encoding="utf-8"))


@pytest.mark.exhaustive
def test_co2_through_the_remedies_to_a_report_whose_script_repeats_it(address, visit, tmp_path):
    page = visit(f"{address}/answer?sample=mauna_loa_co2_weekly")
    card = page.locator(".tsrs-answer")
    expect(card).to_contain_text("Not to be trusted")
    for remedy in ("Remove the season", "Take differences", "Interpolate the gaps"):
        button = page.get_by_role("button", name=remedy)
        button.first.click()
        expect(button).to_have_count(0)
        settle(page)
    expect(main(page)).to_contain_text("The checks raise no warning")
    interval = card.locator(".interval").inner_text()

    report = download_report(page, tmp_path / "report.html")
    (tmp_path / "repeat.py").write_text(report.files["repeat.py"], encoding="utf-8")
    printed = subprocess.check_output([sys.executable, "repeat.py"], cwd=tmp_path, text=True)
    ends = re.search(r"interval +(\S+) to (\S+)  \(studentized", printed).groups()
    assert " to ".join(f"{float(end):.3f}" for end in ends) == interval

    page.goto((tmp_path / "report.html").as_uri())
    expect(page.locator(".headline")).to_contain_text(interval)
    expect(page.get_by_role("img", name="95% intervals by each method")).to_be_visible()


@pytest.mark.exhaustive
def test_a_name_stays_text_on_the_page_and_in_the_report(address, visit, tmp_path):
    name = "<script>window.ran=1</script> **a** $x$"
    page = visit(address)
    upload(page, as_file("mine.csv", csv_named(name)))
    expect(sidebar(page)).to_contain_text(name)
    go(page, "Answer", "How sure can I be")
    page.get_by_text("A methods paragraph for a paper").click()
    expect(main(page)).to_contain_text(f'the mean of "{name}"')
    download_report(page, tmp_path / "report.html")
    assert page.evaluate("window.ran") is None
    page.goto((tmp_path / "report.html").as_uri())
    expect(page.locator("#methods")).to_contain_text(name)
    assert page.evaluate("window.ran") is None
