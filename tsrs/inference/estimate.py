"""The numbers of one value under one method. A result holds one of these for each value."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from tsrs import checks
from tsrs.arrays import Floats, standardized
from tsrs.errors import Caveat, InputError
from tsrs.inference.intervals import (
    ALTERNATIVES,
    Check,
    ConfidenceInterval,
    Intervals,
    Scenario,
    Studentized,
)
from tsrs.inference.problem import Problem
from tsrs.lazy import lazy
from tsrs.methods import Method
from tsrs.statistics import Statistic


class Doubts(NamedTuple):
    """Warnings that hold at every level, and checks that give the others, in the order shown."""

    each: tuple[Caveat | Check, ...] = ()
    # Where they belong, as in "Before the change".
    place: str = ""

    def at(self, ends: ConfidenceInterval, level: float) -> tuple[Caveat, ...]:
        found = (
            caveat
            for each in self.each
            for caveat in ([each] if isinstance(each, Caveat) else each(ends, level))
        )
        return tuple(each.at(self.place) if self.place else each for each in found)


@dataclass(frozen=True, eq=False, kw_only=True)
class Estimate:
    """One value, and how far off it could be. `Result` describes the fields that it shows."""

    value: float
    standard_error: float
    replicates: Floats
    leave_out_values: Floats | None
    method: Method
    seed: int
    n: int
    statistic: Statistic
    n_resamples: int
    confidence_level: float
    interval: str
    label: Hashable | None
    route: str
    widening: float
    intervals: Intervals
    doubts: Doubts
    # The problem, and which of its values this is.
    source: tuple[Problem, int] | None
    # What follows the statistic's name, such as "after minus before".
    qualifier: str = ""
    # What was fitted to the series besides the statistic's own terms, in words.
    terms: tuple[str, ...] = ()
    # What its method found and allowed for, besides memory.
    allowed_for: tuple[str, ...] = ()
    # Of a difference: the two estimates, by name.
    parts: "Mapping[str, Estimate]" = field(default_factory=dict)
    # Whether those are stretches of one series, so that one warning of a kind is enough.
    is_of_one_series: bool = False

    @lazy
    def confidence_interval(self) -> ConfidenceInterval:
        return self.intervals.at(self.confidence_level)

    @lazy
    def warnings(self) -> tuple[Caveat, ...]:
        own = self.doubts.at(self.confidence_interval, self.confidence_level)
        parts = [part.warnings for part in self.parts.values()]
        if self.is_of_one_series and parts:
            first = {caveat.code for caveat in parts[0]}
            parts[1] = tuple(caveat for caveat in parts[1] if caveat.code not in first)
        return (*own, *(caveat for each in parts for caveat in each))

    @property
    def title(self) -> str:
        return ", ".join(filter(None, [self.statistic.label, self.qualifier]))

    @property
    def fitted_terms(self) -> tuple[str, ...]:
        of_parts = (term for part in self.parts.values() for term in part.fitted_terms)
        return (*self.terms, *self.statistic.fitted_terms, *of_parts, *self.allowed_for)

    @property
    def resampled(self) -> "list[Estimate]":
        """Its parts, if each was resampled on its own; and else itself."""
        return list(self.parts.values()) if self.source is None and self.parts else [self]

    @property
    def unit(self) -> str:
        return self.statistic.unit

    @property
    def effective_n(self) -> float:
        if not self.standard_error:
            return float(self.n)
        return self.n * (self._independent_error / self.standard_error) ** 2

    @property
    def _independent_error(self) -> float:
        if self.source is None and self.parts:
            return math.hypot(*(part._independent_error for part in self.parts.values()))
        assert self.source is not None, "only a cache drops it"
        return float(self.problem.independent_errors[self.source[1]])

    @property
    def problem(self) -> Problem:
        assert self.source is not None, "a difference has parts instead, and a cache drops it"
        return self.source[0]

    def pseudo_values(self) -> "pd.Series[float]":
        if self.source is None or not self.statistic.is_linearizable:
            raise InputError(
                f"This {self.statistic.label} has no influence series. Use the series itself."
            )
        problem, which = self.source
        if components := self.statistic.components:
            (series,) = components[which].influences(problem.x)
        else:
            series = standardized(problem.x) * self._independent_error * self.n**0.5
        return pd.Series(self.value + series, problem.data.labels[: series.size])

    def p_value(self, value: float = 0.0, alternative: str = "two-sided") -> float:
        value = checks.number(value, "The value to test")
        checks.one_of(alternative, "alternative", ALTERNATIVES)
        p, size = self.intervals.p_value(value), 1 - self.confidence_level
        least = 1 / (self.replicates.size + 1) if self.intervals.is_resampled else 0.0
        # At an end of the interval, or with too few resamples for its level, the interval decides.
        (low, high), p = self.confidence_interval, max(p, least)
        p = max(p, size) if low <= value <= high else min(p, size * (1 - 1e-9))
        if alternative == "two-sided":
            return p
        middle = float(np.mean(self.intervals.ends(0)))
        if low == high == value:
            return 1.0
        return p / 2 if (middle > value) == (alternative == "greater") else 1 - p / 2

    @property
    def limits(self) -> tuple[float, float]:
        """What no interval of a recommended method crosses, however wide."""
        family = self.intervals
        if isinstance(family, Studentized) and family.draws.symmetric:
            low, high = family.draws.truths(np.array([1e6, -1e6]))
            return float(low), float(high)
        return self.statistic.bounds if self.route and not self.qualifier else (-np.inf, np.inf)

    def scenarios(self) -> list[Scenario]:
        return self.intervals.scenarios(self.confidence_level)

    def restated(self, level: float, seed: int | None = None) -> Self:
        """What the same call gives at another level, or another seed if nothing was drawn."""
        if (level, seed) in ((self.confidence_level, None), (self.confidence_level, self.seed)):
            return self
        parts = {name: part.restated(level) for name, part in self.parts.items()}
        seed = self.seed if seed is None else seed
        return replace(self, confidence_level=level, seed=seed, parts=parts)

    def without_data(self) -> Self:
        """A copy for a cache, which would otherwise keep a long series alive with every result."""
        parts = {name: part.without_data() for name, part in self.parts.items()}
        return replace(self, source=None, parts=parts)
