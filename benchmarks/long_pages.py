"""Every page on a million values: how long it takes, how long it is silent, and how soon it stops.

Name statistics to measure those, in place of the mean and the median.
"""

import sys
import time

import numpy as np
import psutil

from benchmarks import tables
from scripts.browser import TSRS, serving
from scripts.visitor import Visitor, visiting
from tsrs.paths import APP_ROOT
from tsrs.ui.state.navigation import PAGES, WITHOUT_SERIES

N = 1_000_000


def opening(visitor: Visitor, link: str) -> tuple[float, float]:
    """The seconds that a page takes, and the longest of them with no progress bar on show."""
    visitor.page, _, visitor.query = link.partition("?")
    start = time.perf_counter()
    visitor.send()
    shown = [time.perf_counter() for each in visitor.arrivals() if each.HasField("progress")]
    end = time.perf_counter()
    return end - start, min([*shown, end]) - start


def seconds_of_stale_work(visitor: Visitor, link: str, server: psutil.Process) -> float:
    """The server's CPU time after the visitor leaves a page that has worked for a second."""
    visitor.page, _, visitor.query = link.partition("?")
    visitor.send()
    time.sleep(1)
    before = sum(server.cpu_times()[:2])
    visitor.page, visitor.query = "papers", "n=500"
    visitor.send()
    while server.cpu_percent(0.3) > 10:
        pass
    return float(sum(server.cpu_times()[:2]) - before)


def main() -> None:
    draws = iter(range(1000))
    with serving([*TSRS, "--no-browser"], APP_ROOT) as address:
        (server,) = psutil.Process().children()
        columns = ("Opens in, s", "Silent for, s", "Slider, s", "Stale work, s", "Sent, MB")
        tables.header("Page", "Statistic", *columns, "Server, MB", "Errors")
        for statistic in sys.argv[1:] or ["mean", "median"]:
            for page in (page for page in PAGES if page not in WITHOUT_SERIES):
                link = f"{page}?n={N}&statistic={statistic}&draw="
                with visiting(address) as visitor:
                    seconds = [*opening(visitor, f"{link}{next(draws)}"), np.nan]
                    sent = sum(each.ByteSize() for each in visitor.elements) / 1e6
                    errors = " ".join(visitor.errors)
                    for slider in visitor.all("slider")[:1]:
                        value = (slider.value or slider.default)[0]
                        seconds[-1] = visitor.slide(slider, value + slider.step)
                with visiting(address) as visitor:
                    seconds.append(seconds_of_stale_work(visitor, f"{link}{next(draws)}", server))
                figures = [f"{each:.1f}".replace("nan", "") for each in (*seconds, sent)]
                memory = round(server.memory_info().rss / 1e6)
                tables.row([f"`/{page}`", statistic, *figures, memory, errors])


if __name__ == "__main__":
    main()
