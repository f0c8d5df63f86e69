"""Intervals that are made from that of a change."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tsrs.arrays import Floats
from tsrs.inference.intervals import Intervals, Scenario


@dataclass(frozen=True, eq=False)
class Derived(Intervals):
    """Each interval of another family, moved."""

    own: Intervals

    @abstractmethod
    def moved(self, ends: Floats, level: float) -> Floats: ...

    @property
    def is_resampled(self) -> bool:  # type: ignore[override]
        return self.own.is_resampled

    def ends(self, level: float) -> Floats:
        return self.moved(self.own.ends(level), level)

    def scenarios(self, level: float) -> list[Scenario]:
        return [
            Scenario(memory, *self.moved(np.array(ends), level).tolist(), support)
            for memory, *ends, support in self.own.scenarios(level)
        ]


@dataclass(frozen=True, eq=False)
class Hedged(Derived):
    """Lengthened toward the interval of a rival model, by a share of the way."""

    rival: Intervals
    share: float

    def moved(self, ends: Floats, level: float) -> Floats:
        beyond = (self.rival.ends(level) - ends) * (-1, 1)
        return np.asarray(ends + self.share * beyond.clip(min=0) * (-1, 1))


class Ratios(NamedTuple):
    """Sizes of t ratios on series with no change: at the best date of each, and at a fixed one."""

    searched: Floats
    fixed: Floats


@dataclass(frozen=True, eq=False)
class AfterSearch(Derived):
    """A search favors a change that chance has enlarged, so the margin toward 0 is stretched."""

    value: float
    ratios: Ratios
    # Of the effect's error, the share that the search has seen.
    share: float

    def moved(self, ends: Floats, level: float) -> Floats:
        searched, fixed = (np.quantile(each, level, method="weibull") for each in self.ratios)
        near, stretched = int(self.value < 0), ends.copy()
        margin = max((ends[near] - self.value) * (2 * near - 1), 0)
        factor = max(searched / fixed, 1) if fixed else 1
        stretched[near] += (2 * near - 1) * margin * self.share * (factor - 1)
        return stretched


@dataclass(frozen=True, eq=False)
class Scaled(Derived):
    """For a shift plus a multiple of the value."""

    factor: float
    shift: float = 0.0

    def moved(self, ends: Floats, level: float) -> Floats:
        return np.sort(self.shift + self.factor * ends)


@dataclass(frozen=True, eq=False)
class Relative(Derived):
    """For an effect over what was expected.

    The effect's error may lie in what happened, or in what was expected, and the wider is kept.
    """

    happened: float
    expected: float

    def moved(self, ends: Floats, level: float) -> Floats:
        left = self.happened - ends
        shares = np.divide(ends, left, out=np.full(2, np.inf), where=left > 0)
        both = np.append(shares, ends / self.expected)
        return np.array([both.min(), both.max()])
