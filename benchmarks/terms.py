"""How often a change and a trend are right on series with a season, a line or a walk."""

import time
import tracemalloc
import warnings
from collections.abc import Callable
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

import tsrs
from benchmarks import records, tables
from benchmarks.questions import QUICK, Generator, ar, holds, means_of, percentages, trials
from tsrs.arrays import Floats

PLAIN: dict[str, Any] = {"season": None, "trend": False}
STEP = 2.0
# The values, their frequency, and how many of them lie after the change.
CALENDARS = {"Monthly": (144, "MS", 24), "Daily": (1096, "D", 90)}
ERRORS: dict[str, Callable[[Generator, int], Floats]] = {
    "AR(0.3)": lambda g, n: ar(0.3, g, n),
    "AR(0.8)": lambda g, n: ar(0.8, g, n),
    "Walk": lambda g, n: 0.3 * ar(0, g, n).cumsum(),
    "Walk and noise": lambda g, n: 0.3 * ar(0, g, n).cumsum() + ar(0, g, n),
}


def simulated(calendar: str, errors: str, season: bool, rise: float, rng: Generator) -> Any:
    """``rise`` is that of the line over the whole series."""
    n, step, _ = CALENDARS[calendar]
    dates = pd.date_range(f"2005-{rng.integers(1, 13):02}-01", periods=n, freq=step)
    year = 2 * np.pi * dates.day_of_year / 365.25
    pattern = 2 * np.sin(year) + np.cos(2 * year)
    pattern += 2.0 * (dates.day_of_week > 4 if step == "D" else dates.month == 12)
    line = rise * np.arange(n) / n
    return pd.Series(season * np.asarray(pattern) + line + ERRORS[errors](rng, n), dates)


def length(result: Any) -> float:
    return float(np.ptp(result.confidence_interval))


def designs() -> None:
    def trial(calendar: str, errors: str, season: bool, rise: float, rng: Generator) -> list[float]:
        x = simulated(calendar, errors, season, rise, rng)
        at = x.index[-CALENDARS[calendar][2]]
        change = tsrs.before_after(x + STEP * (x.index >= at), at, rng=rng, **QUICK)
        slope, truth = tsrs.estimate(x, "trend", rng=rng, **QUICK), rise / x.size
        covers = holds(change.confidence_interval, STEP), holds(slope.confidence_interval, truth)
        return [*covers, change.value - STEP, slope.value - truth]

    tables.header("Series", "Errors", "Season", "Line", "Change", "Slope", "Bias of each")
    covered = []
    for design in product(CALENDARS, ERRORS, (False, True), (0, 8)):
        found = trials(partial(trial, *design))
        covered.append(found[:, :2].mean(axis=0))
        biases = found[:, 2:].mean(axis=0) / found[:, 2:].std(axis=0)
        has = ["yes" if each else "no" for each in design[2:]]
        tables.row([*design[:2], *has, *percentages(covered[-1]), "{:.2f}, {:.2f}".format(*biases)])
    tables.row(["Mean", "", "", "", *percentages(np.mean(covered, axis=0)), ""])


def faint() -> None:
    """A line too faint to be sure of is the hardest case."""

    def trial(rise: float, after: int, rng: Generator) -> bool:
        x = simulated("Monthly", "AR(0.3)", False, rise, rng)
        return bool(
            holds(tsrs.before_after(x, x.index[-after], rng=rng, **QUICK).confidence_interval, 0)
        )

    rises = (0.25, 0.5, 1, 1.5, 2, 3)
    tables.header("Values after, of 144", *(f"Rise of {each:g}" for each in rises))
    for after in (24, 72):
        tables.row(
            [
                str(after),
                *percentages(np.array([means_of(partial(trial, r, after)) for r in rises])),
            ]
        )


def lengths() -> None:
    def trial(calendar: str, phi: float, share: float, rng: Generator) -> list[float]:
        n, step, _ = CALENDARS[calendar]
        x = pd.Series(ar(phi, rng, n), pd.date_range("2005", periods=n, freq=step))
        ask = partial(tsrs.before_after, x, x.index[int(share * n)], rng=1, **QUICK)
        found, slope = ask(), tsrs.estimate(x, "trend", rng=1, **QUICK)
        covers = holds(found.confidence_interval, 0)
        return [length(found) / length(ask(**PLAIN)), covers, "wanders" in slope.model]

    tables.header(
        "Series", "Change at", "Length over the plain one's", "Covers", "Taken for a walk"
    )
    for calendar, phi, share in product(CALENDARS, (0, 0.5, 0.8), (0.5, 0.8)):
        found = trials(partial(trial, calendar, phi, share))
        row = [f"{calendar}, AR({phi})", f"{share:.0%}", f"{np.median(found[:, 0]):.2f}"]
        tables.row([*row, *percentages(found[:, 1:].mean(axis=0))])


def real() -> None:
    tables.header("Record", "Stretches", "Hold 0", "Plain", "Median length over the plain one's")
    every = []
    for name, record in records.dated().items():
        own = []
        for x in record.stretches():
            ask = partial(tsrs.before_after, x, x.index[record.before], rng=1, diagnose=False)
            found, plain = ask(), ask(**PLAIN)
            covers = (holds(each.confidence_interval, 0) for each in (found, plain))
            own.append([*covers, length(found) / length(plain)])
        every += own
        _real_row(name, np.array(own))
    _real_row("All", np.array(every))
    table = records.seat_belts()
    law = tsrs.before_after(table["drivers"], "1983-02", controls=table["PetrolPrice"], rng=1)
    falls = -100 * np.expm1([law.value, *law.confidence_interval[::-1]])
    print("\nThe seat-belt law: a fall of {:.1f}%, from {:.1f} to {:.1f}.".format(*falls))


def _real_row(name: str, found: Floats) -> None:
    shares = percentages(found[:, :2].mean(axis=0))
    tables.row([name, str(len(found)), *shares, f"{np.median(found[:, 2]):.2f}"])


def _seasonal(rng: Generator) -> Any:
    return simulated("Monthly", "AR(0.3)", True, 8, rng)


def _undated(phi: float, n: int) -> Callable[[Generator], Any]:
    return lambda rng: pd.Series(ar(phi, rng, n))


# A series, the statistic, and what a clear change does to the values from 60% of the way on.
SEARCHES: dict[str, tuple[Callable[[Generator], Any], str, Callable[[Any], Any]]] = {
    "Mean of 60 independent values, up by 2": (_undated(0, 60), "mean", lambda x: x + 2),
    "Mean of 200, AR(0.5), up by 2": (_undated(0.5, 200), "mean", lambda x: x + 2),
    "Mean of 200, AR(0.8), up by 3": (_undated(0.8, 200), "mean", lambda x: x + 3),
    "Monthly, with a season and a line, up by 3": (_seasonal, "mean", lambda x: x + 3),
    "A walk of 200, up by 10 shocks": (
        lambda g: _undated(0, 200)(g).cumsum(),
        "mean",
        lambda x: x + 10,
    ),
    "Median of 200, AR(0.5), up by 2": (_undated(0.5, 200), "median", lambda x: x + 2),
    "Standard deviation of 200, AR(0.3), times 2.5": (_undated(0.3, 200), "std", lambda x: 2.5 * x),
}


def searches() -> None:
    def trial(name: str, rng: Generator) -> list[bool]:
        draw, statistic, changed = SEARCHES[name]
        ask: Any = partial(tsrs.before_after, at=None, statistic=statistic, rng=rng, **QUICK)
        x = draw(rng)
        at = x.index[int(0.6 * x.size)]
        found = ask(x.where(x.index < at, changed(x)))
        low, high = found.at_interval
        return [ask(x).p_value() < 0.05, found.p_value() < 0.05, low <= at <= high]

    tables.header("Series", "Significant with no change", "With it", "Date covered")
    for name in SEARCHES:
        tables.row([name, *percentages(means_of(partial(trial, name)))])


def cost() -> None:
    def run(years: int) -> Callable[[], object]:
        rng, dates = np.random.default_rng(1), pd.date_range("1900", periods=365 * years)
        controls = pd.DataFrame(ar(0.8, rng, dates.size, 3), dates)
        season = np.sin(2 * np.pi * dates.day_of_year / 365.25) + (dates.day_of_week > 4)
        x = controls.sum(axis=1) + np.asarray(season) + ar(0.5, rng, dates.size)
        return partial(tsrs.before_after, x, dates[-180], controls=controls, rng=1)

    def seconds(work: Callable[[], object]) -> float:
        start = time.process_time()
        work()
        return time.process_time() - start

    tables.header("Years of days", "CPU, s", "Allocated at the peak, MB")
    for years in (10, 100):
        work = run(years)
        spent = np.median([seconds(work) for _ in range(5)])
        tracemalloc.start()
        work()
        tables.row([str(years), f"{spent:.2f}", f"{tracemalloc.get_traced_memory()[1] / 1e6:.0f}"])
        tracemalloc.stop()


if __name__ == "__main__":
    warnings.simplefilter("ignore", tsrs.TsrsWarning)
    tables.run({each.__name__: each for each in (designs, faint, lengths, real, searches, cost)})
