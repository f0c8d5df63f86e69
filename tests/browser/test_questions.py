"""From an uploaded table to each question's answer and report, and back from a saved file."""

import re

from playwright.sync_api import expect

import tsrs
from scripts.browser import settle
from tests.browser.helpers import MACRO, chart, choose, go, main, pictures, upload
from tests.common import Report
from tsrs.asking.sentences import written
from tsrs.formatting import rounded
from tsrs.inference.result import estimates_in


def downloaded(page, button):
    with page.expect_download() as download:
        page.get_by_role("button", name=button).click()
    return download.value.path()


def ask(page, question, heading):
    page.get_by_role("radio", name=question).click()
    expect(main(page)).to_contain_text(heading)
    settle(page)


def opened(visit, address):
    page = visit(f"{address}/?resamples=200&methods=cb")
    upload(page, MACRO)
    expect(main(page)).to_contain_text("202 values")
    go(page, "Answer", "How sure can I be of this number?")
    return page


def test_each_question_reaches_its_answer_and_its_report(visit, address):
    page = opened(visit, address)
    for question, heading in {
        "A trend": "per decade",
        "A change": "tsrs searched",
        "A comparison": "Allowing for 3 comparisons",
        "A regression": "For each unit of",
        "A number": "Mean of gdp_growth: 3.1",
    }.items():
        ask(page, question, heading)
        report, variables = Report(downloaded(page, "Report").read_text(encoding="utf-8")), {}
        exec(report.files["repeat.py"], variables)
        interval = written(estimates_in(variables["result"])[-1])[1]
        if question == "A comparison":
            last = estimates_in(variables["result"])[-1]
            interval = " to ".join(
                rounded(e, last.standard_error) for e in last.confidence_interval
            )
        expect(main(page)).to_contain_text(interval)
        assert interval in report.text


def test_a_click_sets_the_date_and_a_saved_analysis_comes_back(visit, address):
    page = opened(visit, address)
    choose(page, "Column", "inflation")
    ask(page, "A change", "tsrs searched")
    area = chart(page, "change").locator(".nsewdrag").bounding_box()
    spot = area["x"] + 0.7 * area["width"], area["y"] + area["height"] / 2
    page.mouse.move(*spot)
    expect(chart(page, "change").locator(".hovertext").first).to_be_attached()
    page.mouse.click(*spot)
    expect(main(page)).to_contain_text(re.compile(r"From 199[3-5]-\d\d on"))
    expect(main(page)).not_to_contain_text("tsrs searched")
    before, file = pictures(page), downloaded(page, "Save this analysis")

    again = visit(address)
    upload(again, file)
    expect(main(again)).to_contain_text("Did it change after a date?")
    expect(main(again)).to_contain_text(re.compile(r"From 199[3-5]-\d\d on"))
    assert pictures(again) == before
    go(again, "Series", "Reopened from a saved analysis")
    assert tsrs.read_table(file).frame.equals(tsrs.read_table(MACRO).frame)
