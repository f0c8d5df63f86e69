"""From a key press on each slider to the redrawn charts, over the same on a bare page.

Name pages to measure only those, such as ``jackknife`` or ``"jackknife?statistic=median"``.
"""

import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import NamedTuple

from playwright.sync_api import BrowserContext, Locator, Page

from benchmarks import bare, tables
from scripts.browser import NO_CHROMIUM, TSRS, chromium, find_chromium, new_page, serving, settle
from tsrs.paths import APP_ROOT

N, PRESSES = 2000, 9
LINKS = [
    "",
    "?process=garch",
    "correlogram",
    "block-length",
    "jackknife",
    "missing-blocks",
    "linear-process",
    "how-it-works?method=cb",
    "lab",
]
STOPWATCH = Path(__file__).with_name("stopwatch.js").read_text(encoding="utf-8")


class Response(NamedTuple):
    """Medians over the presses, but for the faults, which are counts of frames."""

    milliseconds: float
    charts: int
    faults: int


def pressed(page: Page, slider: Locator) -> Response:
    """Each press goes to a value that the server has not seen, so no cache holds its answer."""
    slider.focus()
    low, now, high = (float(slider.evaluate(f"s => s.{name}")) for name in ("min", "value", "max"))
    key = "ArrowRight" if high - now > now - low else "ArrowLeft"
    steps = round(max(high - now, now - low) / float(slider.evaluate("s => s.step")))
    readings = []
    for _ in range(min(PRESSES, steps)):
        page.evaluate(STOPWATCH)
        page.keyboard.press(key)
        readings.append(Response(*page.evaluate("window.reading")))
    times, charts, faults = zip(*readings, strict=True)
    return Response(median(times), round(median(charts)), sum(faults))


def opened(tabs: BrowserContext, url: str) -> Page:
    page = tabs.new_page()
    page.goto(url)
    settle(page)
    if "/lab" in url:
        page.get_by_test_id("stPopoverButton").first.click()
        page.get_by_role("slider").first.wait_for()
    return page


def each_slider(tabs: BrowserContext, url: str) -> Iterator[tuple[str, Response]]:
    number, count = 0, 1
    while number < count:
        with opened(tabs, url) as page:
            sliders = page.get_by_role("slider")
            count, name = sliders.count(), sliders.nth(number).get_attribute("aria-label") or ""
            response = pressed(page, sliders.nth(number))
        yield name.split(" (")[0].split(",")[0], response
        number += 1


def main() -> None:
    path = find_chromium() or sys.exit(NO_CHROMIUM)
    dashboard = serving([*TSRS, "--no-browser"], APP_ROOT)
    with dashboard as address, bare.served() as floor_address, chromium(path) as browser:
        tabs = new_page(browser).context
        tables.header("Page", "Slider", "Charts", "ms", "Bare page, ms", "Ratio", "Faults")
        for link in sys.argv[1:] or LINKS:
            url = f"{address}/{link}{'&' if '?' in link else '?'}n={N}"
            for name, ours in each_slider(tabs, url):
                ((_, floor),) = each_slider(tabs, f"{floor_address}/?charts={max(ours.charts, 1)}")
                times = (round(ours.milliseconds), round(floor.milliseconds))
                ratio = f"{ours.milliseconds / floor.milliseconds:.1f}"
                tables.row([f"`/{link}`", name, ours.charts, *times, ratio, ours.faults])


if __name__ == "__main__":
    main()
