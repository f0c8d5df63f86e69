"""How soon each control's frames are ready, and how quickly its figures follow a drag.

The bare page's figure is the time that it takes to answer a key with as many charts.
"""

import sys
import time
from statistics import median

import numpy as np
from playwright.sync_api import Page

from benchmarks import bare, sliders, tables
from scripts import hand
from scripts.browser import NO_CHROMIUM, TSRS, chromium, find_chromium, new_page, serving, settle
from tsrs.paths import APP_ROOT

CONTROLS = [
    ("correlogram?", "c"),
    ("correlogram?", "run_length"),
    ("block-length?", "block_length"),
    ("block-length?statistic=median&", "block_length"),
    ("jackknife?", "block_length"),
    ("jackknife?", "position"),
    ("missing-blocks?", "block_length"),
    ("missing-blocks?", "gap"),
    ("linear-process?", "bandwidth"),
    ("linear-process?", "taper"),
    ("how-it-works?method=cb&", "block_length"),
]
MOVES = 40
# From each move of the pointer that changes the sketches to the end of the paint that shows them.
WATCH = """() => {
  window.frameTimes = [];
  let moved;
  addEventListener("pointermove", ({ timeStamp }) => (moved = timeStamp), true);
  const observer = new MutationObserver(() => {
    const from = moved;
    setTimeout(() => frameTimes.push(performance.now() - from));
  });
  for (const sketch of document.querySelectorAll(".tsrs-sketch")) {
    observer.observe(sketch, { childList: true });
  }
}"""
PAINTED = """async () => {
  for (const wait of [requestAnimationFrame, requestAnimationFrame, setTimeout]) {
    await new Promise((resolve) => wait(resolve));
  }
}"""


def dragged(page: Page, url: str, setting: str) -> tuple[list[object], int]:
    """The table's cells, and how many charts follow."""
    sent: list[object] = []
    page.on("request", lambda request: sent.append(request))
    page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    page.goto(url)
    settle(page)
    page.evaluate(WATCH)
    arrived = time.perf_counter()
    frames = hand.approach(page, setting)
    ready = time.perf_counter() - arrived
    page.mouse.down()
    before, charts = len(sent), 0
    for share in np.abs(np.linspace(-0.95, 0.95, MOVES)) + 0.02:
        hand.move_to(page, setting, share)
        page.evaluate(PAINTED)
        charts = max(charts, page.locator("[data-preview]").count())
    times = page.evaluate("frameTimes")
    return [charts, frames, f"{ready:.2f}", len(sent) - before, round(median(times))], charts


def main() -> None:
    path = find_chromium() or sys.exit(NO_CHROMIUM)
    dashboard = serving([*TSRS, "--no-browser"], APP_ROOT)
    with dashboard as address, bare.served() as floor_address, chromium(path) as browser:
        tabs = new_page(browser).context
        sliders.opened(tabs, f"{address}/jackknife").close()  # The first visit loads the modules.
        tables.header(
            *("Page", "Control", "Charts", "Frames", "Ready, s", "Requests in the drag"),
            *("A frame, ms", "Bare page's rerun, ms"),
        )
        for draw, (link, setting) in enumerate(CONTROLS):
            with tabs.new_page() as page:
                cells, charts = dragged(page, f"{address}/{link}n={sliders.N}&draw={draw}", setting)
            with sliders.opened(tabs, f"{floor_address}/?charts={charts}") as floor:
                slider = sliders.warmed_up(
                    floor, "ArrowRight", floor.get_by_role("slider")
                ).get_by_role("slider")
                presses = [
                    sliders.pressed(floor, "ArrowRight", slider)[0] for _ in range(sliders.PRESSES)
                ]
            tables.row([f"`/{link[:-1]}`", f"`{setting}`", *cells, round(median(presses))])


if __name__ == "__main__":
    main()
