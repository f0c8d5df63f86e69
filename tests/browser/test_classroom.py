"""A student goes through the lessons. `tests/pages/test_lessons.py` holds each to its claim."""

import numpy as np
import pytest
from playwright.sync_api import expect

from scripts.browser import settle
from tests.browser.helpers import chart, choose, drawn, main
from tsrs.ui.state.lessons import LESSONS


def press(page, label):
    main(page).get_by_role("button", name=label).click()


@pytest.mark.exhaustive
def test_each_lesson_asks_on_the_first_screen_and_answers_only_afterwards(address, visit):
    page = visit(f"{address}/how-it-works?sample=nile_flow")
    for lesson in LESSONS.values():
        page.get_by_role("link", name=lesson.title).last.click()
        expect(page.get_by_text(lesson.question)).to_be_in_viewport(ratio=1)
        expect(page.get_by_test_id("stPopoverBody")).to_have_count(0)
        if lesson.show_first is not None:
            expect(main(page)).to_contain_text(
                "Predict first" if lesson.path == "lab" else "Make your"
            )
            press(page, "I have predicted")
            expect(main(page)).to_contain_text("Show code")
        settle(page)
        expect(main(page)).not_to_contain_text("Predict first")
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
