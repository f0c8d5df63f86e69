"""Seasons: what can be asked for, and their columns."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Real
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from tsrs.arrays import Floats
from tsrs.design.terms import Term, Times
from tsrs.errors import InputError
from tsrs.formatting import quoted
from tsrs.timeline.steps import Timeline
from tsrs.timeline.words import every

# A word of `CYCLES`, or a period in steps.
Cycle: TypeAlias = str | float
# As `checked_seasons` gives it.
Seasons: TypeAlias = Cycle | tuple[Cycle, ...] | None

CYCLES = {"day": "daily", "week": "weekly", "year": "yearly"}
# What a control offers. Any other period can be typed into a link or a flag.
SUGGESTED = ("auto", "none", "day", "week", "year", "day, week", "week, year", "day, week, year")
MOST_SEASONS = 6


@dataclass(frozen=True)
class Season(Term):
    """A pattern that repeats, and averages 0 over its cycle."""

    cycle: Cycle
    # The steps in one cycle. For one of the calendar, that is only roughly so.
    period: float
    # Where in the cycle the values lie, if each such place has a mean of its own.
    places: tuple[float, ...] = ()
    harmonics: int = 0

    def phases(self, times: Times) -> Floats:
        """How far into the cycle each time lies, from 0 to 1."""
        if not isinstance(self.cycle, str):
            return np.asarray(times.counts % self.cycle / self.cycle).round(9)
        dates = times.dates
        assert dates is not None, "only a series with dates gets a season of the calendar"
        if self.cycle == "day":
            return np.asarray((dates - dates.normalize()) / pd.Timedelta(days=1))
        if self.cycle == "week":
            return np.asarray(dates.day_of_week / 7)
        if self.period < 12.5:
            return np.asarray((dates.month - 1) / 12)
        return np.asarray((dates.day_of_year - 1) / (365 + dates.is_leap_year))

    def columns(self, times: Times) -> Floats:
        phases = self.phases(times)
        if self.places:
            is_at = (phases == np.array(self.places)[:, None]).astype(float)
            return np.asarray(is_at[1:] - is_at[0])
        distinct, which = np.unique(phases, return_inverse=True)
        angles = 2 * np.pi * np.outer(np.arange(1, self.harmonics + 1), distinct)
        return np.stack([np.cos(angles), np.sin(angles)], axis=1).reshape(-1, distinct.size)[
            :, which
        ]

    def words(self, timeline: Timeline) -> str:
        when = self.cycle if isinstance(self.cycle, str) else every(self.cycle, timeline)
        adjective = CYCLES.get(when.removeprefix("every "))
        return f"a {adjective} season" if adjective else f"a season {when}"

    def holds(self, period: float) -> bool:
        """Whether a pattern of that period is this one, or one of its harmonics."""
        times = self.period / period
        return times > 0.9 and abs(times / round(times) - 1) < 0.03


def checked_seasons(season: Any) -> Seasons:
    """From an argument, or from typed text such as "week, year". One season stands alone."""
    parts = re.split(r"[\s,;+]+", season.strip()) if isinstance(season, str) else season
    parts = list(parts) if np.iterable(parts) else [parts]
    cycles = tuple(dict.fromkeys(filter(None, map(_checked_cycle, parts))))
    if len(cycles) > MOST_SEASONS:
        raise InputError(f"At most {MOST_SEASONS} seasons can be allowed for, got {len(cycles):,}.")
    return cycles if len(cycles) > 1 else next(iter(cycles), None)


def cycles_in(seasons: Seasons) -> tuple[Cycle, ...]:
    return seasons if isinstance(seasons, tuple) else () if seasons is None else (seasons,)


def _checked_cycle(given: Any) -> Cycle | None:
    part = given.casefold() if isinstance(given, str) else given
    if part is None or part is False or (isinstance(part, str) and part in ("", "none")):
        return None
    if isinstance(part, str):
        words = {"auto": "auto"} | {w: c for c, adjective in CYCLES.items() for w in (c, adjective)}
        part = words.get(part) or pd.to_numeric(part, errors="coerce")
    if isinstance(part, str):
        return part
    if not (isinstance(part, Real) and 2 <= float(part) < math.inf):
        raise InputError(
            'The season must be "auto", "day", "week", "year", a period of 2 steps or more, a list '
            f"of those, or None, got {quoted(given)}."
        )
    return float(part) if float(part) % 1 else int(float(part))


def steps_to_show(terms: Iterable[Term]) -> int:
    """Three cycles of the longest season among the terms."""
    return max(
        (math.ceil(3 * each.period) for each in terms if isinstance(each, Season)), default=0
    )
