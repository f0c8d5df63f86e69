"""Intervals that are made from that of a change."""

from abc import abstractmethod
from dataclasses import dataclass

import numpy as np

from tsrs.arrays import Floats
from tsrs.inference.intervals import Intervals, Scenario

# The terms are chosen along with the date, which is a second chance to find a change.
_LOOKS = 2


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
            each._replace(low=low, high=high)
            for each in self.own.scenarios(level)
            for low, high in [self.moved(np.array([each.low, each.high]), level).tolist()]
        ]


@dataclass(frozen=True, eq=False)
class Hedged(Derived):
    """Lengthened toward the interval of a rival model, by a share of the way."""

    rival: Intervals
    share: float

    def moved(self, ends: Floats, level: float) -> Floats:
        beyond = (self.rival.ends(level) - ends) * (-1, 1)
        return np.asarray(ends + self.share * beyond.clip(min=0) * (-1, 1))


@dataclass(frozen=True, eq=False)
class AfterSearch(Derived):
    """A search favors a change that chance has enlarged, so the margin toward 0 is stretched.

    It reaches 0 where searches of series with no change would find as large a t ratio.
    """

    value: float
    # The value over its t ratio, and the sizes of the ratios that those searches found.
    error: float
    ratios: Floats

    def moved(self, ends: Floats, level: float) -> Floats:
        margin = self.error * np.quantile(self.ratios, level ** (1 / _LOOKS), method="weibull")
        if self.value > 0:
            return np.array([min(ends[0], self.value - margin), ends[1]])
        return np.array([ends[0], max(ends[1], self.value + margin)])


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
