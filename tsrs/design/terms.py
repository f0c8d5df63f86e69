"""The terms of a design, but for seasons. Each knows its columns at any time, and its name."""

from abc import ABC, abstractmethod
from collections.abc import Hashable
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np
import pandas as pd

from tsrs.arrays import Floats, Ints, Mask
from tsrs.dependence.missing import Observed
from tsrs.errors import InputError
from tsrs.formatting import quoted
from tsrs.timeline.steps import Timeline


class Times(NamedTuple):
    """When each row of a design lies."""

    # What a line is fitted against.
    steps: Floats
    # Whole steps, with one for each holiday too, so that a week keeps its length.
    counts: Ints
    # On the local clock. None if the series has no dates.
    dates: pd.DatetimeIndex | None = None

    @classmethod
    def of(cls, data: Observed) -> "Times":
        timeline, counts = data.timeline, data.positions
        dates = timeline.times if isinstance(timeline.times, pd.DatetimeIndex) else None
        if timeline.calendar is not None and timeline.calendar.holidays is not None:
            assert timeline.clock is not None
            counts = counts + np.searchsorted(timeline.calendar.holidays, data.ticks)
        local = None if dates is None else dates[data.positions].tz_localize(None)
        return cls(data.time_in_steps.astype(float), counts, local)

    def rows(self, kept: Ints | Mask) -> "Times":
        dates = None if self.dates is None else self.dates[kept]
        return Times(self.steps[kept], self.counts[kept], dates)


class Term(ABC):
    """Some columns of a design."""

    # Whether its columns follow from the time alone, so that resampling must leave them in place.
    is_fixed: ClassVar[bool] = True

    @abstractmethod
    def columns(self, times: Times) -> Floats:
        """One column of the design a row."""

    @abstractmethod
    def words(self, timeline: Timeline) -> str:
        """Its name in a sentence, such as "a straight trend"."""


@dataclass(frozen=True)
class Intercept(Term):
    """The level."""

    def columns(self, times: Times) -> Floats:
        return np.ones((1, times.steps.size))

    def words(self, timeline: Timeline) -> str:
        return "the level"


@dataclass(frozen=True)
class Line(Term):
    """A straight trend. Its coefficient is a slope per step."""

    def columns(self, times: Times) -> Floats:
        return times.steps[None]

    def words(self, timeline: Timeline) -> str:
        return "a straight trend"


@dataclass(frozen=True)
class Curve(Term):
    """Legendre's polynomials from the second degree on, over a span of steps."""

    span: tuple[float, float]
    degree: int

    def columns(self, times: Times) -> Floats:
        first, last = self.span
        scaled = 2 * (times.steps - first) / (last - first) - 1
        return np.asarray(np.polynomial.legendre.legvander(scaled, self.degree).T[2:])

    def words(self, timeline: Timeline) -> str:
        return "a bend"


@dataclass(frozen=True)
class Step(Term):
    """A new level from some step on."""

    start: float

    def columns(self, times: Times) -> Floats:
        return (times.steps >= self.start)[None].astype(float)

    def words(self, timeline: Timeline) -> str:
        return "the change"


@dataclass(frozen=True)
class Ramp(Step):
    """A new slope from some step on."""

    def columns(self, times: Times) -> Floats:
        return np.maximum(times.steps - self.start, 0)[None]

    def words(self, timeline: Timeline) -> str:
        return "an effect that grows or fades"


@dataclass(frozen=True, eq=False)
class Control(Term):
    """Another series. It has a value for each of some steps, which rise."""

    is_fixed: ClassVar[bool] = False

    name: Hashable
    steps: Floats
    values: Floats

    def columns(self, times: Times) -> Floats:
        if times.steps.size == self.steps.size:  # Repeated times share a step.
            return self.values[None]
        return self.values[None, np.searchsorted(self.steps, times.steps)]

    def words(self, timeline: Timeline) -> str:
        return f"the control {quoted(self.name)}"


def checked_trend(trend: object, words: tuple[str, ...] = ("auto", "line", "none")) -> str:
    """One of the words, from True, False or that word."""
    if trend is None or isinstance(trend, bool | np.bool_):
        return "line" if trend else "none"
    if not (isinstance(trend, str) and trend in words):
        options = 'True, False or "auto"' if "auto" in words else "True or False"
        raise InputError(f"trend must be {options}, got {quoted(trend)}.")
    return trend
