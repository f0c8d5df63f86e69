"""Which seasons a series has, and how many waves each long one needs."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import special

from tsrs.arrays import Floats, Ints, Mask, deviations
from tsrs.dependence.long_run import AveragedAutoregression, usual_max_order
from tsrs.dependence.season import find_period
from tsrs.dependence.whitening import Whitening
from tsrs.design.design import Design
from tsrs.design.seasons import CYCLES, Cycle, Season, Seasons, cycles_in
from tsrs.design.terms import Control, Step, Times
from tsrs.errors import Caveat, InputError
from tsrs.timeline.calendar import LONG_BREAK
from tsrs.timeline.units import DAYS_IN

# A cycle with up to this many places gives each its own mean. A longer one gets sine waves.
_MOST_PLACES = 31
# Those of a weekly series' year can then follow a single week, such as that of Christmas.
_MOST_HARMONICS = 26
# The errors' memory is fitted beside this many. More would take its slow waves for the season.
_PILOT_HARMONICS = 4
# What one more column must earn in −2 log likelihood.
_PENALTY = 3
# A needless season costs little, and a missed one biases the answer, so the bar is not high.
_CHANCE = 2e-3
# By the number of whole cycles: slow swings pass for a few long waves more easily than it knows.
_CHANCES_OF_WAVES = {1: 1e-7, 2: 2e-5, 3: 5e-4}
# A longer series is tested on this many of its rows, and gets fewer waves, to bound the memory.
_LONGEST_TESTED, _MOST_CELLS = 10_000, 10_000_000


class Chosen(NamedTuple):
    """The seasons of a series, and a warning of any that it shows but is too short for."""

    seasons: tuple[Season, ...]
    caveats: tuple[Caveat, ...] = ()


def seasons_of(y: Floats, design: Design, asked: Seasons) -> Chosen:
    """Those asked for, and under "auto" those that stand out beside the design's terms."""
    cycles = cycles_in(asked)
    if not cycles:
        return Chosen(())
    sure = _distinct([_required(cycle, design) for cycle in cycles if cycle != "auto"])
    y, design = _simplified(y, design)
    tried, too_long = list[Season](), list[Season]()
    if "auto" in cycles and design.times.dates is None:
        sure += _from_the_data(y, design, sure)
    elif "auto" in cycles:
        for season in filter(None, (_shaped(cycle, design.times) for cycle in CYCLES)):
            if not any(_is_alike(season, each) for each in sure):
                count = _cycles(season, design.times)
                (tried if count >= 2 else too_long if count >= 1 else []).append(season)
    if not (tried or too_long) and all(season.places for season in sure):
        return Chosen(tuple(sure))
    rows = _sampled(y.size)
    y, design = y[rows], design.rows(rows)
    found = _tested(y, design, sure, tried)
    waves = [replace(season, places=(), harmonics=1) for season in too_long]
    shown = _tested(y, design.plus(*found), [], waves)
    return Chosen(found, tuple(_too_few_cycles(season, design) for season in shown))


def _simplified(y: Floats, design: Design) -> tuple[Floats, Design]:
    """A long series is tested on some of its rows, which may miss a step. So that is taken out."""
    if y.size <= _LONGEST_TESTED or not design.has(Step, Control):
        return y, design
    return y - design.part(design.fit(y), Step, Control), design.without(Step, Control)


def _required(cycle: Cycle, design: Design) -> Season:
    if isinstance(cycle, str) and design.times.dates is None:
        raise InputError(
            f"A {CYCLES[cycle]} season needs the dates of the values, but this series has none. "
            "Give its period in steps instead, such as 12 for months."
        )
    if (season := _shaped(cycle, design.times)) is None:
        name = Season(cycle, 0).words(design.timeline)
        raise InputError(
            f"The values lie too far apart to show {name}: that takes two in each cycle. Choose a "
            "longer season, or none."
        )
    if (count := _cycles(season, design.times)) < 2:
        raise InputError(
            f"Allowing for {season.words(design.timeline)} takes two full cycles, but the values "
            f"that it is fitted to span only {math.floor(count * 10) / 10:g}. Use a longer series, "
            "or no season."
        )
    return season


def _shaped(cycle: Cycle, times: Times) -> Season | None:
    """With a mean for each place, or with all the waves it may get. None if it cannot show."""
    period, n = cycle, times.counts.size
    if isinstance(period, str):
        assert times.dates is not None
        days = (times.dates[-1].toordinal() - times.dates[0].toordinal()) + np.diff(
            Season("day", 0).phases(times.rows(np.array([0, -1])))
        )[0]
        period = DAYS_IN[period] * np.ptp(times.counts) / days if days > 0 else 0.0
    if period < 1.9:
        return None
    season = Season(cycle, float(period))
    places = np.unique(season.phases(times))
    if places.size <= min(_MOST_PLACES, 2 * period):
        return replace(season, places=tuple(places.tolist())) if places.size > 1 else None
    most = min(_MOST_HARMONICS, (min(period, places.size) - 1) / 2, n / 8, max(_MOST_CELLS / n, 4))
    return replace(season, harmonics=max(int(most), 1))


def _cycles(season: Season, times: Times) -> float:
    """A span that is mostly gaps counts for less. A little is added, since years differ."""
    return float(1.01 * min(np.ptp(times.counts) + 1, 2 * times.counts.size) / season.period)


def _is_alike(first: Season, second: Season) -> bool:
    return abs(first.period / second.period - 1) < 0.03


def _distinct(seasons: list[Season]) -> list[Season]:
    """Without any whose columns a longer one has already, as 12 steps have those of 4."""
    kept: list[Season] = []
    for season in sorted(seasons, key=lambda each: -each.period):
        is_counted = not isinstance(season.cycle, str)
        within = (
            k.places and is_counted and k.cycle != "week" and k.holds(season.period) for k in kept
        )
        if not any(within) and not any(_is_alike(season, each) for each in kept):
            kept.append(season)
    return kept[::-1]


def _from_the_data(y: Floats, design: Design, known: list[Season]) -> list[Season]:
    """The strongest period of the residuals, and then the next."""
    found: list[Season] = []
    last = np.arange(max(y.size - 5 * _LONGEST_TESTED, 0), y.size)
    y, design = y[last], design.rows(last)
    while len(found) < len(CYCLES):
        rest = _piloted(design, known + found).fit(y).residuals
        period = None if _is_exact(rest, y) else find_period(rest, design.times.counts, None)
        season = period and _shaped(period, design.times)
        if not season or any(each.holds(season.period) for each in known + found):
            break
        more = _distinct([*found, season])
        if not _piloted(design, known + more).can_fit(y):
            break
        found = more
    return found


def _tested(
    y: Floats, design: Design, sure: list[Season], tried: list[Season]
) -> tuple[Season, ...]:
    """Keep those of ``tried`` that pass an F test, and give each long season its harmonics.

    Both are done on the shocks of an autoregression, so that memory does not pass for a season.
    """
    tried = [each for each in tried if _piloted(design, [*sure, each]).can_fit(y)]
    while tried and not _piloted(design, sure + tried).can_fit(y):
        tried.pop()
    if not (seasons := sure + tried):
        return ()
    # An order near the period would mimic the holes that the season leaves in the spectrum.
    order = min(usual_max_order(y.size), max(int(max(each.period for each in seasons) / 5), 1))
    whitening, kept = _whitening(y, _piloted(design, seasons), order), []
    for season in seasons:
        others = _piloted(design, [each for each in seasons if each is not season])
        left = _squares_left(y, others, season, whitening)
        freedom = int(_are_shocks(design.times, whitening).sum()) - len(others.owners) - 1
        if season in sure or _chance(left, freedom) < _bar(season, design.times):
            scores = y.size * np.log(left[2::2]) + _PENALTY * np.arange(2, left.size, 2)
            is_open = not season.places and scores.size
            kept.append(replace(season, harmonics=1 + int(scores.argmin())) if is_open else season)
    return tuple(sorted(kept, key=lambda each: each.period))


def _whitening(y: Floats, design: Design, order: int) -> Whitening:
    if _is_exact(rest := design.fit(y).residuals, y):
        return Whitening(None)
    blend = AveragedAutoregression.fit(deviations(rest), order, terms=2)
    return Whitening(None, blend.unbiased(blend.model()).polynomial)


def _bar(season: Season, times: Times) -> float:
    cycles = int(_cycles(season, times))
    return _CHANCE if season.places and cycles > 1 else _CHANCES_OF_WAVES[min(max(cycles, 1), 3)]


def _squares_left(y: Floats, others: Design, season: Season, whitening: Whitening) -> Floats:
    """The squares that the fit leaves with none of a season's waves, with one, with two …"""
    count = len(season.places) - 1 if season.places else 2 * season.harmonics
    waves = replace(season, places=(), harmonics=(count + 1) // 2).columns(others.times)[:count]
    columns = np.vstack([others.matrix, waves, y])
    columns[1:] = deviations(columns[1:])
    white = whitening(columns)[:, _are_shocks(others.times, whitening)]
    # The last column of R holds what each column in turn explains, and then what is left.
    explained = np.asarray(np.linalg.qr(white.T, "r"))[len(others.owners) :, -1]
    left = np.cumsum(explained[::-1] ** 2)[::-1]
    return np.asarray(left + 1e-20 * white[-1] @ white[-1] + 1e-300)


def _are_shocks(times: Times, whitening: Whitening) -> Mask:
    """The filter fails at the start, and where it reaches back across a long break."""
    order = whitening.polynomial.size - 1
    after_a_break = np.diff(times.counts, prepend=times.counts[0]) > LONG_BREAK
    is_near = np.convolve(after_a_break, np.ones(max(min(order, 3), 1)))[: after_a_break.size] > 0
    return np.asarray((np.arange(is_near.size) >= order) & ~(is_near & (is_near.mean() < 0.25)))


def _chance(left: Floats, freedom: int) -> float:
    """The least p-value of a smooth season, a middling one and a sharp one, times their number."""
    counts = np.unique(np.minimum([2, 6, left.size], left.size - 1))
    counts = counts[(counts > 0) & (counts < freedom)]
    chances = special.betainc((freedom - counts) / 2, counts / 2, left[counts] / left[0])
    return float(chances.min(initial=1) * max(counts.size, 1))


def _piloted(design: Design, seasons: list[Season]) -> Design:
    """With few waves: no more than there are cycles."""
    most = (min(int(_cycles(each, design.times)) or 1, _PILOT_HARMONICS) for each in seasons)
    return design.plus(
        *(replace(s, harmonics=min(s.harmonics, k)) for s, k in zip(seasons, most, strict=True))
    )


def _is_exact(rest: Floats, y: Floats) -> bool:
    return bool(rest.std() <= 1e-9 * y.std())


def _sampled(n: int) -> Ints:
    """Rows from all over a long series, in runs that keep its quick memory and a day's pattern."""
    if n <= _LONGEST_TESTED:
        return np.arange(n)
    shares = np.sort(np.arange(100) * (5**0.5 - 1) / 2 % 1)
    run = _LONGEST_TESTED // shares.size
    return np.unique((shares * (n - run)).astype(np.intp)[:, None] + np.arange(run))


def _too_few_cycles(season: Season, design: Design) -> Caveat:
    return Caveat(
        "few_cycles",
        f"The series swings as if it had {season.words(design.timeline)}, but spans under two "
        "cycles, which is too little to allow for one.",
        "Use a longer series, or compare the same times of each cycle.",
    )
