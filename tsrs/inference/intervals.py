"""Confidence intervals. Each kind gives its ends at every level, and so a p-value too."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import ClassVar, NamedTuple, TypeAlias

import numpy as np
from scipy.special import ndtr, ndtri

from tsrs.arrays import Floats, pivot_quantiles
from tsrs.errors import Caveat
from tsrs.lazy import lazy
from tsrs.methods.studentization import StudentizedDraws

ALTERNATIVES = ("two-sided", "greater", "less")
INTERVALS = ("percentile", "basic", "normal", "studentized", "bca")

_HALVINGS = 40


class ConfidenceInterval(NamedTuple):
    """The two ends of an interval."""

    low: float
    high: float


# What is wrong with an interval that has these ends, at this level. It holds none of the data.
Check: TypeAlias = Callable[[ConfidenceInterval, float], Iterable[Caveat]]


class Scenario(NamedTuple):
    """An interval under one kind of memory, and how far the data support that kind."""

    memory: str
    low: float
    high: float
    support: float


MEMORIES = ("none", "short", "slow")


def standard_error(replicates: Floats) -> float:
    # Taking one of them away first gives equal replicates an error of exactly 0.
    return float(np.std(replicates - replicates[0], ddof=1))


class Intervals(ABC):
    """One interval for each confidence level, the wider holding the narrower."""

    is_resampled: ClassVar[bool] = True

    @abstractmethod
    def ends(self, level: float) -> Floats: ...

    def at(self, level: float) -> ConfidenceInterval:
        low, high = self.ends(level)
        return ConfidenceInterval(float(low), float(high))

    def scenarios(self, level: float) -> list[Scenario]:
        return []

    def p_value(self, value: float) -> float:
        """One minus the level at which the interval first holds the value."""
        holds, misses = 1.0, 0.0
        for _ in range(_HALVINGS):
            level = (holds + misses) / 2
            low, high = self.ends(level)
            holds, misses = (level, misses) if low <= value <= high else (holds, level)
        return 1 - holds if misses else 1.0


def _tails(level: float) -> Floats:
    return np.array([(1 - level) / 2, (1 + level) / 2])


def _quantiles(values: Floats, shares: Floats) -> Floats:
    """`np.quantile`, in a third of its time for a few thousand values."""
    ordered, places = np.sort(values), shares * (values.size - 1)
    below = places.astype(np.intp)
    low, high = ordered[below], ordered.take(below + 1, mode="clip")
    return np.asarray(low + (places - below) * (high - low))


@dataclass(frozen=True, eq=False)
class Percentile(Intervals):
    """The middle share of the replicates."""

    replicates: Floats

    def ends(self, level: float) -> Floats:
        return _quantiles(self.replicates, _tails(level))


@dataclass(frozen=True, eq=False)
class Basic(Intervals):
    """The percentile interval, mirrored about the estimate."""

    value: float
    replicates: Floats

    def ends(self, level: float) -> Floats:
        return 2 * self.value - Percentile(self.replicates).ends(level)[::-1]


@dataclass(frozen=True)
class Normal(Intervals):
    """The estimate, give or take z standard errors."""

    is_resampled = False

    value: float
    error: float

    def ends(self, level: float) -> Floats:
        return np.asarray(self.value + np.array([1, -1]) * ndtri((1 - level) / 2) * self.error)

    def p_value(self, value: float) -> float:
        if not self.error:
            return float(value == self.value)
        return 2 * float(ndtr(-abs(value - self.value) / self.error))


@dataclass(frozen=True, eq=False)
class Studentized(Intervals):
    """The estimate, less the ratios' quantiles times the standard error."""

    draws: StudentizedDraws

    def ends(self, level: float) -> Floats:
        if self.draws.symmetric:
            return self.draws.truths(pivot_quantiles(self._sorted, level) * np.array([1, -1]))
        return self.draws.truths(pivot_quantiles(self._sorted, _tails(level))[::-1])

    def scenarios(self, level: float) -> list[Scenario]:
        if (allowance := self.draws.allowance) is None:
            return []
        found = zip(MEMORIES, allowance.margins(level), allowance.supports, strict=True)
        ends = (
            (memory, self.draws.moved(np.array([-margin, margin])), support)
            for memory, margin, support in found
        )
        return [
            Scenario(memory, float(low), float(high), support)
            for memory, (low, high), support in ends
        ]

    @lazy
    def _sorted(self) -> Floats:
        return np.sort(np.abs(self.draws.ratios) if self.draws.symmetric else self.draws.ratios)


@dataclass(frozen=True, eq=False)
class BCa(Intervals):
    """The percentile interval, with its tails moved for bias and skew (Efron 1987)."""

    value: float
    replicates: Floats
    acceleration: float

    def ends(self, level: float) -> Floats:
        count = self.replicates.size
        below = (np.sum(self.replicates < self.value) + np.sum(self.replicates <= self.value)) / 2
        bias = ndtri(np.clip(below, 0.5, count - 0.5) / count)
        z = bias + ndtri(_tails(level))
        # Past its pole the formula would swing to the wrong tail.
        stretch = np.maximum(1 - self.acceleration * z, 1e-9)
        return _quantiles(self.replicates, ndtr(bias + z / stretch))


@dataclass(frozen=True, eq=False)
class OfDifference(Intervals):
    """From those of two independent estimates, by adding their margins in squares.

    This is the method of variance estimates recovery (Zou & Donner 2008).
    """

    values: tuple[float, float]
    families: tuple[Intervals, Intervals]

    def ends(self, level: float) -> Floats:
        return self._combined(*(each.ends(level) for each in self.families))

    def scenarios(self, level: float) -> list[Scenario]:
        """The side that more likely has a slow memory speaks for both."""
        first, second = (each.scenarios(level) for each in self.families)
        if not first or not second:
            return []
        slower = max(first, second, key=lambda each: each[-1].support)
        ends = (
            self._combined(np.array(a[1:3]), np.array(b[1:3]))
            for a, b in zip(first, second, strict=True)
        )
        return [
            each._replace(low=float(low), high=float(high))
            for each, (low, high) in zip(slower, ends, strict=True)
        ]

    def _combined(self, first: Floats, second: Floats) -> Floats:
        sides = np.array([-1, 1])
        own, other = sides * (first - self.values[0]), sides * (self.values[1] - second[::-1])
        return np.asarray(
            self.values[0] - self.values[1] + sides * np.hypot(own.clip(min=0), other.clip(min=0))
        )
