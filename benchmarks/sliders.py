"""From a key press on each slider to the exact charts, over the same on a bare page.

Name pages to measure only those, such as ``jackknife`` or ``"jackknife?statistic=median"``.
"""

import re
import sys
from contextlib import ExitStack
from functools import cache
from itertools import count
from pathlib import Path
from statistics import median
from typing import NamedTuple

from playwright.sync_api import BrowserContext, Locator, Page

from benchmarks import bare, tables
from scripts.browser import NO_CHROMIUM, TSRS, chromium, find_chromium, new_page, serving, settle
from tsrs.paths import APP_ROOT

N, PRESSES, WARM_UP = 2000, 7, 2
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
    """To one press. A fault is a frame in which a chart on the screen is empty or has moved."""

    milliseconds: float
    charts: int
    faults: int


def pressed(page: Page, key: str, slider: Locator) -> Response:
    slider.focus()
    page.evaluate(STOPWATCH)
    page.keyboard.press(key)
    return Response(*page.evaluate("window.reading"))


def opened(tabs: BrowserContext, url: str) -> Page:
    page = tabs.new_page()
    page.goto(url)
    settle(page)
    if "/lab" in url:
        page.get_by_test_id("stPopoverButton").first.click()
        page.get_by_role("slider").first.wait_for()
    return page


def warmed_up(page: Page, key: str, slider: Locator) -> Page:
    """A browser compiles a page's scripts as they run."""
    for _ in range(WARM_UP):
        pressed(page, key, slider)
    return page


def compared(page: Page, slider: Locator, floor_address: str) -> list[object]:
    """Presses go in turn to the page and to a bare one that redraws as many charts.

    Each goes to a value that the server has not seen, so no cache holds its answer.
    """

    @cache
    def floors(charts: int) -> Page:
        floor = closing.enter_context(opened(page.context, f"{floor_address}/?charts={charts}"))
        return warmed_up(floor, "ArrowRight", floor.get_by_role("slider"))

    low, now, high = (float(slider.evaluate(f"s => s.{name}")) for name in ("min", "value", "max"))
    key = "ArrowRight" if high - now > now - low else "ArrowLeft"
    ours, bare_times = [], []
    warmed_up(page, key, slider)
    with ExitStack() as closing:
        for _ in range(PRESSES):
            ours.append(response := pressed(page, key, slider))
            floor = floors(max(response.charts, 1))
            bare_times.append(pressed(floor, "ArrowRight", floor.get_by_role("slider"))[0])
    times, charts, faults = zip(*ours, strict=True)
    ratio = median(time / floor for time, floor in zip(times, bare_times, strict=True))
    medians = (round(median(each)) for each in (charts, times, bare_times))
    return [*medians, f"{ratio:.1f}", sum(faults)]


def main() -> None:
    path = find_chromium() or sys.exit(NO_CHROMIUM)
    dashboard = serving([*TSRS, "--no-browser"], APP_ROOT)
    with dashboard as address, bare.served() as floor_address, chromium(path) as browser:
        tabs = new_page(browser).context
        tables.header("Page", "Slider", "Charts", "ms", "Bare page, ms", "Ratio", "Faults")
        for link in sys.argv[1:] or LINKS:
            url = f"{address}/{link}{'&' if '?' in link else '?'}n={N}"
            for number in count():
                with opened(tabs, url) as page:
                    if not (slider := page.get_by_role("slider").nth(number)).count():
                        break
                    name = re.split(r" \(|,", slider.get_attribute("aria-label") or "")[0]
                    tables.row([f"`/{link}`", name, *compared(page, slider, floor_address)])


if __name__ == "__main__":
    main()
