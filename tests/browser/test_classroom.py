"""A lecturer goes through the six lessons, and each picture shows what its lesson claims."""

import numpy as np
import pytest
from playwright.sync_api import expect

from scripts.browser import settle
from tests.browser.helpers import chart, choose, drawn, main
from tsrs.ui.elements.lessons import LESSONS


def width(page, name):
    return np.ptp(drawn(page, "distributions", f"{name} interval", "x"))


def press(page, label):
    main(page).get_by_role("button", name=label).click()


def iid(page):
    press(page, "Draw 1,000")
    expect(chart(page, "histogram")).to_contain_text("1,001 so far")

    def spread(name):
        x, weights = (drawn(page, "histogram", name, axis) for axis in "xy")
        return np.sqrt(np.cov(x, aweights=weights, ddof=0))

    assert 2.5 < spread("the true spread") / spread("draws") < 3.5


def tradeoff(page):
    bias, variance, mse = (
        drawn(page, "tradeoff-cb", name, "y") for name in ("bias²", "variance", "MSE")
    )
    best = np.argmin(mse)
    assert mse[0] > mse[best] < mse[-1] / 1.3
    assert bias[0] > bias[best]
    assert variance[0] < variance[best] < variance[-1]


def fragile(page):
    expect(chart(page, "correlogram")).to_contain_text("m = 8")
    for c in ("2.05", "2.1", "2.15", "2.2"):
        page.get_by_role("slider").first.press("ArrowRight")
        page.wait_for_url(lambda url, c=c: f"c={c}" in url.replace("?", "&").split("&"))
    expect(chart(page, "correlogram")).to_contain_text("m = 3")


def missing(page):
    assert width(page, "M²BJ") < 0.75 * width(page, "MBJ")


def taper(page):
    def at_the_floor():
        power = np.array(drawn(page, "spectra", "LPB", "y"))
        return np.mean(power == power.min())

    assert at_the_floor() > 0.2
    page.get_by_role("radio", name="trapezoid").click()
    expect(chart(page, "autocovariances")).to_contain_text("trapezoid taper")
    settle(page)
    assert at_the_floor() < 0.02


def coverage(page):
    press(page, "Run")
    expect(main(page)).to_contain_text("On 500 series")
    settle(page)
    assert 0.68 < drawn(page, "coverage", "SB", "x")[0] < 0.82
    assert drawn(page, "coverage", "auto", "x")[0] > 0.9


@pytest.mark.exhaustive
def test_the_lessons(address, visit):
    page = visit(f"{address}/how-it-works?sample=nile_flow")
    checks = [iid, tradeoff, fragile, missing, taper, coverage]
    first_charts = ["resample", "tradeoff-cb", "correlogram", "mbj", "spectra", "coverage"]
    for lesson, check, name in zip(LESSONS.values(), checks, first_charts, strict=True):
        page.get_by_role("link", name=lesson.title).last.click()
        expect(main(page)).to_contain_text(lesson.question)
        expect(chart(page, name)).to_be_visible()
        expect(page.get_by_test_id("stPopoverBody")).to_have_count(0)
        settle(page)
        check(page)
        page.get_by_role("button", name="Reveal").click()
        expect(page.get_by_test_id("stPopoverBody")).to_contain_text(lesson.explanation[-30:])


@pytest.mark.exhaustive
def test_a_single_draw_moves_block_by_block(address, visit):
    page = visit(f"{address}/how-it-works?sample=nile_flow&block_length=20")
    choose(page, "Method", "Circular bootstrap (CB)")
    expect(chart(page, "resample")).to_contain_text("resample 1 of CB")
    # The animations are caught as they start, so a slow machine cannot miss them.
    page.evaluate("""() => {
      const animate = Element.prototype.animate;
      window.flights = [];
      Element.prototype.animate = function (frames, timing) {
        const name = this.__data__?.[0].trace.name;
        if (name?.startsWith("block")) window.flights.push([timing.delay, frames[0].transform]);
        return animate.call(this, frames, timing);
      };
    }""")
    page.get_by_role("button", name="Draw 1", exact=True).click()
    page.wait_for_function("window.flights.length >= 5")
    delays, starts = zip(*page.evaluate("window.flights")[-5:], strict=True)
    assert (np.diff(delays) > 0).all()
    assert all(", -" in start for start in starts)  # from the row above


@pytest.mark.exhaustive
def test_stopping_the_lab_keeps_what_is_finished(address, visit):
    page = visit(f"{address}/lab?n_series=5000")
    expect(main(page)).to_contain_text("On 10 series")
    press(page, "Run")
    expect(main(page)).not_to_contain_text("On 10 series")
    press(page, "Stop")
    expect(main(page).get_by_role("button", name="Run")).to_be_enabled()
    settle(page)
    finished = max(filter(None, drawn(page, "intervals", "auto hits", "x")))
    assert 10 < finished < 5000
