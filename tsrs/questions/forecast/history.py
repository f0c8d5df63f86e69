"""The recent past and the future on one even grid of steps, with the design's columns."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from tsrs.arrays import Floats, Ints, Mask
from tsrs.design.design import Design
from tsrs.design.season_choice import seasons_of
from tsrs.design.seasons import CYCLES, Season, Seasons, cycles_in
from tsrs.design.terms import Control, Line, Term, Times
from tsrs.errors import Caveat, InputError
from tsrs.questions.forecast.known import Known
from tsrs.questions.forecast.scales import Possible, Scale, powers_for
from tsrs.series import FEWEST_VALUES, is_only_rounding
from tsrs.timeline.closures import SATURDAY
from tsrs.timeline.steps import Timeline

# The errors' models are fitted on this many of the last values, or on three cycles of a season.
_WINDOW, _CYCLES_FITTED = 2000, 3
# A season of more steps stays as it is, and is fitted once, on the whole past.
_LONGEST_LAG = 1500
# Gaps may make the grid this many times as long as the values on it.
_SPARSEST = 5
# A calendar's season with up to this many steps is tried even if no test has shown it.
_LONGEST_UNPROVEN = 24.5


class Terms(NamedTuple):
    """What the user has settled. "auto" leaves each to the data."""

    season: Seasons = "auto"
    trend: str = "auto"
    scale: str = "auto"
    differences: str = "auto"


@dataclass(frozen=True)
class DayOff(Term):
    """How the daily season differs on one day of the week."""

    daily: Season
    day: int

    def columns(self, times: Times) -> Floats:
        assert times.dates is not None, "only a series with dates has a daily season"
        return np.asarray(self.daily.columns(times) * (times.dates.day_of_week == self.day))

    def words(self, timeline: Timeline) -> str:
        return "weekends"


@dataclass(frozen=True, eq=False)
class History:
    """A gap is bridged by a line, in the values and in every column alike.

    A row whose bridge would show it its own value is left out of every fit. So is the bridge.
    """

    scales: tuple[Scale, ...]
    # One scale a row, at the past steps.
    series: Floats
    # One column a row, at the past steps and the future ones. The intercept is the first, and the
    # line the last.
    columns: Floats
    owners: list[Term]
    is_used: Mask
    # The future steps that are asked for, from 0; and what the long seasons add there, by scale.
    ahead: Ints
    offsets: Floats
    # Those that were asked for or that stand out, and those that are only tried.
    seasons: tuple[Season, ...]
    unproven: tuple[Season, ...]
    # The seasons that may change, and the steps after which each comes round.
    changing: dict[Season, int]
    possible: Possible
    caveats: tuple[Caveat, ...]

    @property
    def n(self) -> int:
        return self.is_used.size

    @property
    def lags(self) -> tuple[int, ...]:
        return tuple(sorted(set(self.changing.values())))

    @property
    def reach(self) -> int:
        """How many future steps the grid has."""
        return int(self.columns.shape[1]) - self.n

    @classmethod
    def of(cls, known: Known, terms: Terms) -> Self:
        values, n = known.values, known.values.size
        powers = powers_for(values, terms.scale)
        controls = [
            Control(name, known.times.steps, row - row[:n].mean())
            for name, row in zip(known.control_names, known.controls, strict=True)
        ]
        whole = Design(known.times, known.timeline).plus(*controls, Line())
        past = whole.rows(np.arange(n))
        _require_varying(values)
        flattest = Scale.of(values, powers[len(powers) // 2])(values)
        past.fit(flattest)  # It refuses controls that repeat each other, or are too many.
        seasons, caveats = seasons_of(flattest, past, terms.season)
        unproven = _unproven(flattest, past, seasons) if "auto" in cycles_in(terms.season) else ()
        changing = _changing((*seasons, *unproven), past)
        first = _first_fitted(past.times.counts, max(changing.values(), default=0))
        _require_varying(values[first:])
        scales = tuple(Scale.of(values[first:], power) for power in powers)
        scaled = np.array([scale(values) for scale in scales])
        reach = np.ptp(past.times.counts[first:]) / _CYCLES_FITTED if first else np.inf
        long = [each for each in seasons if each.period > reach + 1]
        short = [each for each in (*seasons, *unproven) if each not in long]
        if controls and seasons:
            past.plus(*seasons).fit(flattest)
        offsets = _fitted_once(scaled, whole, long)
        design = (
            whole.without(Line)
            .plus(*short, *_weekends(short, past), Line())
            .rows(np.arange(first, n + known.steps))
        )
        counts = design.times.counts - design.times.counts[0]
        n_rows, origin = n - first, int(counts[n - first - 1]) + 1
        columns = design.matrix
        columns[-1] -= columns[-1, :n_rows].mean()
        is_seen = np.isin(np.arange(origin), counts)
        return cls(
            scales,
            _bridged((scaled - offsets[:, :n])[:, first:], counts[:n_rows]),
            _bridged(columns, counts),
            design.owners,
            _usable(is_seen),
            counts[n_rows:] - origin,
            offsets[:, n:],
            seasons,
            unproven,
            changing,
            Possible.of(values),
            caveats,
        )

    def without(self, steps: Ints) -> Self:
        """With the values at some past steps taken for gaps. The last step is not among them."""
        kept = np.setdiff1d(np.arange(self.columns.shape[1]), steps)
        past, is_used = kept[kept < self.n], self.is_used.copy()
        is_used[steps] = is_used[steps + 1] = False
        return replace(
            self,
            series=_bridged(self.series[:, past], past),
            columns=_bridged(self.columns[:, kept], kept),
            is_used=is_used,
        )


def _require_varying(values: Floats) -> None:
    if is_only_rounding(values):
        raise InputError(
            f"The last {values.size:,} values are all {values[-1]:.7g}, so nothing shows how far "
            "off a forecast could be. Use another column or stretch of data."
        )


def _unproven(y: Floats, past: Design, shown: tuple[Season, ...]) -> tuple[Season, ...]:
    """The shortest season of the calendar, if there is no other. The fit may shrink it away."""
    calendar = past.timeline.calendar
    if shown or past.times.dates is None or calendar is None or calendar.step is None:
        return ()
    for cycle in CYCLES:
        try:
            (season,) = seasons_of(y, past, cycle).seasons
        except InputError:
            continue
        return (season,) if season.period < _LONGEST_UNPROVEN else ()
    return ()


def _weekends(seasons: list[Season], past: Design) -> list[DayOff]:
    """A weekly season only shifts each day, but a weekend's hours have a shape of their own."""
    by_cycle, dates = {each.cycle: each for each in seasons}, past.times.dates
    if dates is None or not {"day", "week"} <= by_cycle.keys():
        return []
    days = np.intersect1d(dates[-_WINDOW:].day_of_week, [SATURDAY, SATURDAY + 1])
    return [DayOff(by_cycle["day"], day) for day in days.tolist()]


def _changing(seasons: tuple[Season, ...], past: Design) -> dict[Season, int]:
    """The two shortest seasons. The days of a year are too many to follow one by one."""
    dates, counts, found = past.times.dates, past.times.counts, {}
    for season in seasons:
        lag = season.period
        if season.cycle in ("day", "week") and dates is not None:
            # Nights and weekends may have no steps.
            earlier = dates - pd.Timedelta(days=1 if season.cycle == "day" else 7)
            places = np.minimum(np.searchsorted(dates.to_numpy(), earlier), dates.size - 1)
            apart = (counts - counts[places])[dates[places] == earlier]
            lag = float(np.median(apart)) if apart.size else lag
        is_whole = abs(lag - round(lag)) < 0.2 and not (season.cycle == "year" and lag > 60)
        if is_whole and 2 <= round(lag) <= _LONGEST_LAG:
            found[season] = round(lag)
    return dict(sorted(found.items(), key=lambda each: each[1])[:2])


def _first_fitted(counts: Ints, lag: int) -> int:
    size = max(_WINDOW, _CYCLES_FITTED * lag)
    return max(counts.size - size, int(np.searchsorted(counts, counts[-1] - _SPARSEST * size)))


def _fitted_once(scaled: Floats, whole: Design, seasons: list[Season]) -> Floats:
    """What seasons that are too long for the window add, at every time and on every scale."""
    if not seasons:
        return np.zeros((len(scaled), whole.times.counts.size))
    design = whole.plus(*seasons)
    fit = design.rows(np.arange(scaled.shape[1])).fit(scaled[0])
    coefficients = scaled @ fit.basis.T @ fit.to_coefficients.T
    own = design.columns_of(Season)
    return np.asarray(coefficients[:, own] @ design.matrix[own])


def _bridged(rows: Floats, steps: Ints) -> Floats:
    if steps.size == steps[-1] + 1:
        return rows
    return np.array([np.interp(np.arange(steps[-1] + 1), steps, row) for row in rows])


def _usable(is_seen: Mask) -> Mask:
    is_used = is_seen & np.append(True, is_seen[:-1])
    if (count := int(is_used.sum())) < FEWEST_VALUES:
        raise InputError(
            f"Only {count:,} of the recent values follow another with no gap between, and a "
            f"forecast needs {FEWEST_VALUES}. Aggregate the series to a longer period."
        )
    return np.asarray(is_used)
