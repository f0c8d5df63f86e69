"""From an index to each row's step in time."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsrs.arrays import Floats, Ints
from tsrs.errors import Caveat, InputError
from tsrs.formatting import counted, quoted
from tsrs.timeline.calendar import DAY, Calendar
from tsrs.timeline.clock import Clock
from tsrs.timeline.closures import at_change_of_clocks, only_clocks_go_back
from tsrs.timeline.times import Times, as_times, time_labels
from tsrs.timeline.units import DAYS_IN_ANY, unit_named

_TIMES_NAMED = 3


class Timeline(NamedTuple):
    """The steps of a series, oldest first. A period that the index skips is a step too."""

    # The time of each step, or the index as it came if that holds no times.
    times: "pd.Index[Any] | None"
    # The step of each row; None where every row is already in its place.
    steps: Ints | None = None
    # What was found amiss with the times, but for skipped periods.
    caveats: tuple[Caveat, ...] = ()
    # Both are None if there are no times. The clock has a tick for each step.
    clock: Clock | None = None
    calendar: Calendar | None = None

    @classmethod
    def of(cls, index: "pd.Index[Any] | None", with_holidays: bool = False) -> "Timeline":
        """A holiday is no hole. For a season or a lag it has a step, so a week keeps its length."""
        times = as_times(index)
        if times is None or times.empty:
            return cls(index)
        if times.hasnans:
            return cls(None, None, (_untimed(int(np.sum(times.isna()))),))
        order, caveats = _time_order(times)
        ordered = times if order is None else times[order]
        clock, steps = Clock.of(ordered), None if order is None else np.argsort(order)
        calendar = clock.calendar()
        caveats += _repeats(ordered)
        if (skipped := calendar.skipped) is None:
            caveats += (_unplaced_break(ordered, clock),)
        elif with_holidays and calendar.holidays is not None:
            skipped = np.sort(np.append(skipped, calendar.holidays))
        if skipped is None or not skipped.size:
            return cls(ordered, steps, caveats, clock, calendar)
        places = np.arange(times.size) + np.searchsorted(skipped, clock.ticks)
        every = np.insert(clock.ticks, np.searchsorted(clock.ticks, skipped), skipped)
        steps = places if steps is None else places[steps]
        return cls(
            clock.like(ordered, every), steps, caveats, clock._replace(ticks=every), calendar
        )

    @property
    def skipped(self) -> int:
        """How many steps have no row."""
        return 0 if self.steps is None else int(self.steps.max()) + 1 - self.steps.size

    @property
    def counted_in(self) -> str | None:
        """Where the times are plain numbers, what they are called."""
        if self.clock is None or self.times is None or self.clock.ticks.dtype.kind == "M":
            return None
        return str(self.times.name)

    def by_step(self, values: Floats) -> Floats:
        """From rows to steps along the last axis, with NaN for each skipped period."""
        if self.steps is None:
            return values
        placed = np.full((*values.shape[:-1], self.steps.size + self.skipped), np.nan)
        placed[..., self.steps] = values
        return placed

    def by_row(self, values: Floats) -> Floats:
        """The way back from `by_step`."""
        return values if self.steps is None else values[..., self.steps]

    def in_steps(self, positions: Ints) -> Floats | Ints:
        """The time of some steps: their positions, or for uneven times, in mean steps."""
        if self.clock is None or self.calendar is None:
            return positions
        step, ticks = self.calendar.step, self.clock.ticks[positions]
        is_even = step is not None and (np.diff(self.clock.distinct) > step / 2).all()
        if is_even or ticks[0] == ticks[-1]:
            return positions
        return np.asarray((ticks - ticks[0]) / (ticks[-1] - ticks[0]) * np.ptp(positions))

    def elapsed(self, positions: Ints, unit: str | None) -> Floats:
        """How many of the unit have passed at each of some steps, since the first of them.

        For times that are plain numbers, None stands for their own unit.
        """
        own = unit_named(self.counted_in)
        if self.clock is None or (unit and self.counted_in and not own):
            has = f"only the numbers {quoted(self.counted_in)}" if self.counted_in else "none"
            raise InputError(
                f"A slope per {unit} needs the dates of the values, but this series has {has}. "
                "Give it an index of dates, or ask for the slope per step.",
                page={"Give it an index of dates, or ask": "Ask"},
            )
        passed = self.clock.ticks[positions] - self.clock.ticks[positions[0]]
        if not passed.any():
            raise InputError(
                "All the values have one time, so they have no slope. Check the dates."
            )
        if unit is None:
            return np.asarray(passed, dtype=float)
        return np.asarray((passed * DAYS_IN_ANY[own] if own else passed / DAY) / DAYS_IN_ANY[unit])

    def gaps(self) -> tuple[Caveat, ...]:
        holes = self.calendar.skipped if self.calendar else None
        if self.clock is None or self.times is None or holes is None or not holes.size:
            return ()
        first = np.searchsorted(self.clock.ticks, holes[:1])
        return (
            Caveat(
                "gaps",
                f"The times skip {counted(holes.size, 'period')}, starting with "
                f"{time_labels(self.times, self.times[first])[0]}. A trend or a season keeps each "
                "value at its time, but in a block the two sides of a gap count as neighbors.",
                "If they are long or many, use a stretch without them.",
                detail="skipped",
            ),
        )


def oldest_first(times: Times) -> int | None:
    """1 if the rows run from oldest to newest, −1 if the other way, and None if in no order."""
    # Without a zone, the hour that repeats in autumn is told from its twin only by its place.
    is_naive = getattr(times, "tz", None) is None
    for way in (1, -1):
        rows = times if way == 1 else times[::-1]
        if rows.is_monotonic_increasing or (is_naive and only_clocks_go_back(rows)):
            return way
    return None


def repeated(times: Times) -> "pd.Index[Any]":
    """The times that come again, unless that is only the hour that repeats in autumn."""
    if times.is_unique:
        return times[:0]
    repeats = times[times.duplicated()]
    is_naive = isinstance(repeats, pd.DatetimeIndex) and repeats.tz is None
    if is_naive and (at_change_of_clocks(repeats) & (repeats.hour > 0)).all():  # type: ignore[arg-type, attr-defined]
        return times[:0]
    return repeats


def _time_order(times: Times) -> tuple[Ints | None, tuple[Caveat, ...]]:
    """The rows from oldest to newest, or None if they come that way."""
    if (way := oldest_first(times)) == 1:
        return None, ()
    if way:
        order, found = np.arange(times.size)[::-1], "ran from newest to oldest"
    else:
        order, found = times.argsort(kind="stable"), "were not in the order of their times"
    message = f"The values {found}, so they were put in time order."
    return order, (Caveat("time_order", message, "Sort them first, with sort_index()."),)


def _repeats(times: Times) -> tuple[Caveat, ...]:
    if (repeats := repeated(times)).empty:
        return ()
    named = time_labels(times, repeats.unique()[:_TIMES_NAMED])
    others = repeats.nunique() - len(named)
    more = f" and {others:,} more" if others else ""
    return (
        Caveat(
            "repeated_times",
            f"The times repeat in {repeats.size:,} of {times.size:,} rows: {', '.join(named)}"
            f"{more}. Each row counts as a step of its own, and so as new evidence.",
            "If they are copies, keep one row for each time.",
        ),
    )


def _unplaced_break(times: Times, clock: Clock) -> Caveat:
    longest = int(np.diff(clock.ticks).argmax())
    start, end = time_labels(times, times[longest : longest + 2])
    return Caveat(
        "gaps",
        f"The break from {start} to {end} is too long to keep in place, so its two sides count as "
        "neighbors, but for a trend.",
        "Check those times, or use one side of the break.",
        detail="skipped",
    )


def _untimed(rows: int) -> Caveat:
    return Caveat(
        "time_order",
        f"The index has no time for {counted(rows, 'row')}, so the values were taken in the order "
        "in which they came, one step apart.",
        "Drop those rows, or give them times.",
    )
