"""Thirty visitors at once, each with a series of their own, beside a bare page under the same load.

One copy of tsrs is measured, and two behind nginx. With ``--hog``, one more visitor
keeps opening the heaviest links.
"""

import argparse
import random
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field
from itertools import count, product

import numpy as np
import psutil

from benchmarks import bare, tables
from scripts.browser import TSRS, serving
from scripts.network import behind_nginx
from scripts.visitor import Visitor, visiting
from tsrs.paths import APP_ROOT
from tsrs.ui.state.navigation import PAGES

VISITORS, SECONDS, PAUSE, SHARE_OF_PAGE_CHANGES = 30, 300, (2, 4), 0.2
HEAVY_LINKS = [
    "missing-blocks?n=1000000&statistic=median&order=500&gap=10000",
    "block-length?n=100000&statistic=autocorrelation&resamples=20000&add=iid,nbb,mbb,tbb",
    "answer?n=50000&statistic=trimmed_mean&resamples=20000&interval=bca",
    "linear-process?n=1000000&statistic=variance&bandwidth=10000&order=500",
    "jackknife?n=1000000&statistic=median&order=500&weights=tapered",
    "lab?n=10000&statistic=median&try=auto,iid,m2bb,m2bj,lpb,sieve",
]


@dataclass
class Log:
    """Seconds for each response, by page, and for frames; errors; the server's memory and work."""

    seconds: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    frames_seconds: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    megabytes: list[float] = field(default_factory=list)
    cpu_seconds: float = 0


def change_something(visitor: Visitor, rng: random.Random, log: Log) -> float:
    """A hand nears a slider, and moves it anywhere. On a page without one, the seed changes."""
    if sliders := visitor.all("slider"):
        slider = rng.choice(sliders)
        if (waited := visitor.approach(slider)) is not None:
            log.frames_seconds.append(waited)
        steps = rng.randint(0, round((slider.max - slider.min) / slider.step))
        return visitor.slide(slider, min(slider.min + steps * slider.step, slider.max))
    (seed,) = (each for each in visitor.all("number_input") if each.label == "Seed")
    return visitor.change(seed, double_value=rng.randrange(10**6))


def attend(address: str, pages: list[str], query: str, number: int, end: float, log: Log) -> None:
    rng = random.Random(number)
    time.sleep(rng.uniform(0, PAUSE[1]))
    with visiting(address) as visitor:
        seconds = visitor.open(f"{rng.choice(pages)}?{query}&draw={number}")
        while time.monotonic() < end:
            log.seconds[visitor.page].append(seconds)
            log.errors += visitor.errors
            time.sleep(rng.uniform(*PAUSE))
            if rng.random() < SHARE_OF_PAGE_CHANGES:
                seconds = visitor.go(rng.choice(pages))
            else:
                seconds = change_something(visitor, rng, log)


def hog(address: str, end: float) -> None:
    for number in count(VISITORS):
        with visiting(address) as visitor:
            visitor.open(f"{HEAVY_LINKS[number % len(HEAVY_LINKS)]}&draw={number}&seed={number}")
        if time.monotonic() > end:
            return


def cpu_seconds(servers: list[psutil.Process]) -> float:
    return float(sum(sum(each.cpu_times()[:2]) for each in servers))


def one_copy() -> AbstractContextManager[str]:
    return serving([*TSRS, "app", "--no-browser"], APP_ROOT)


@contextmanager
def two_copies() -> Iterator[str]:
    with one_copy() as first, one_copy() as second, behind_nginx([first, second]) as (address, _):
        yield address


def lesson(
    served: AbstractContextManager[str],
    pages: list[str],
    query: str,
    seconds: float,
    extra: Callable[[str, float], None] | None = None,
) -> Log:
    log = Log()
    with served as address, ThreadPoolExecutor(VISITORS + 1) as pool:
        servers = psutil.Process().children()
        # The first visit to a page loads its modules. Two at once reach both copies.
        with visiting(address) as teacher, visiting(address) as assistant:
            for visitor, page in product((teacher, assistant), pages):
                visitor.open(f"{page}?{query}")
        end, log.cpu_seconds = time.monotonic() + seconds, -cpu_seconds(servers)
        visits = [pool.submit(attend, address, pages, query, i, end, log) for i in range(VISITORS)]
        visits += [pool.submit(extra, address, end)] if extra else []
        while time.monotonic() < end:
            log.megabytes.append(sum(each.memory_info().rss for each in servers) / 1e6)
            time.sleep(1)
        log.cpu_seconds += cpu_seconds(servers)
        for visit in visits:
            visit.result()
    return log


def report(name: str, log: Log, floor: Log) -> None:
    times, bare_times = (1000 * np.concatenate(list(x.seconds.values())) for x in (log, floor))
    median, high = np.percentile(times, [50, 95])
    ratio = f"{high / np.percentile(bare_times, 95):.1f}"
    work, bare_work = log.cpu_seconds / times.size, floor.cpu_seconds / bare_times.size
    memory = ", ".join(f"{max(part):,.0f}" for part in np.array_split(log.megabytes, 5))
    tables.row(
        [
            name,
            times.size,
            len(log.errors),
            round(median),
            round(high),
            ratio,
            round(1000 * work),
            f"{work / bare_work:.1f}",
            memory,
        ]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--n", type=int, default=500, help="the length of each visitor's series")
    parser.add_argument("--seconds", type=float, default=SECONDS)
    parser.add_argument("--hog", action="store_true")
    parser.add_argument("--copies", type=int, choices=(1, 2), nargs="+", default=(1, 2))
    options = parser.parse_args()
    floor = lesson(bare.served(), [""], "charts=4", min(options.seconds, SECONDS))
    extra, query = hog if options.hog else None, f"n={options.n}"
    servers = [("One copy", one_copy), ("Two copies behind nginx", two_copies)]
    logs = {
        name: lesson(served(), list(PAGES), query, options.seconds, extra)
        for name, served in (servers[copies - 1] for copies in options.copies)
    }
    tables.header(
        *("Server", "Responses", "Errors", "Median, ms", "95th percentile, ms", "Ratio"),
        *("CPU a response, ms", "Ratio", "Peak MB in each fifth"),
    )
    report("Bare page", floor, floor)
    for name, log in logs.items():
        report(name, log, floor)
    for name, log in logs.items():
        print(f"\n{name}:")
        report_parts(log)


def report_parts(log: Log) -> None:
    tables.header("Requests for frames", "Median, ms", "95th percentile, ms")
    waits = np.percentile(log.frames_seconds, [50, 95])
    tables.row([len(log.frames_seconds), *(f"{1000 * each:.0f}" for each in waits)])
    tables.header("Page", "Median, ms", "95th percentile, ms")
    for page, seconds in sorted(log.seconds.items()):
        tables.row([f"`/{page}`", *(f"{1000 * s:.0f}" for s in np.percentile(seconds, [50, 95]))])
    print(*set(log.errors), sep="\n")


if __name__ == "__main__":
    main()
