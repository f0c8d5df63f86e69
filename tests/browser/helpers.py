"""Finding things on a page in Chromium, and acting on them."""

import contextlib
import json

from playwright.sync_api import TimeoutError as PlaywrightTimeout
from playwright.sync_api import expect

from scripts.browser import settle
from tsrs.paths import APP_ROOT

MACRO = APP_ROOT / "sample_data" / "us_macro_quarterly.csv"
DRAWN = "JSON.stringify([...document.querySelectorAll('.tsrs-chart')].map((chart) => chart.data))"


def chart(page, name):
    return page.locator(f'.tsrs-chart[data-name="{name}"]')


def drawn(page, name, trace, axis):
    script = "(chart, [name, axis]) => chart.data.find((trace) => trace.name == name)[axis]"
    return chart(page, name).evaluate(script, [trace, axis])


def pictures(page):
    settle(page)
    return json.loads(page.evaluate(DRAWN))


def main(page):
    return page.get_by_test_id("stMain")


def sidebar(page):
    return page.get_by_test_id("stSidebar")


def go(page, title, question):
    page.get_by_test_id("stSidebarNav").get_by_role("link", name=title).click()
    expect(main(page)).to_contain_text(question)
    settle(page)


def choose(page, label, option):
    box = page.get_by_role("combobox", name=label, exact=True)
    # The list closes whenever its surroundings scroll, so it may have to be opened again.
    for _ in range(10):
        box.fill("")
        box.fill(option)
        with contextlib.suppress(PlaywrightTimeout):
            return page.get_by_role("option", name=option, exact=True).click(timeout=4000)
    raise AssertionError(f"{label} does not offer {option}")


def upload(page, file):
    page.get_by_role("radio", name="Upload").click()
    page.locator("input[type=file]").set_input_files(file)


def as_file(name, text):
    return {"name": name, "mimeType": "text/csv", "buffer": text.encode()}


def click_on(page, name, x, y=None):
    """Click a chart at a point in its own units; without y, halfway up."""
    chart(page, name).scroll_into_view_if_needed()
    area = chart(page, name).locator(".nsewdrag").bounding_box()
    ranges = "({layout}) => [...layout.xaxis.range, ...layout.yaxis.range]"
    left, right, bottom, top = chart(page, name).evaluate(ranges)
    down = 0.5 if y is None else (top - y) / (top - bottom)
    spot = (
        area["x"] + area["width"] * (x - left) / (right - left),
        area["y"] + area["height"] * down,
    )
    page.mouse.move(*spot)
    expect(chart(page, name).locator(".hovertext").first).to_be_attached()
    page.mouse.click(*spot)
