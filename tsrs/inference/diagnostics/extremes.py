"""Whether an interval rests on the sample's extremes, beyond which no resample can reach."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from tsrs.arrays import Floats
from tsrs.errors import Caveat
from tsrs.inference.diagnostics.at_any_level import Check
from tsrs.inference.intervals import ConfidenceInterval
from tsrs.statistics import Statistic


class _Top(NamedTuple):
    """All that the check needs of a series' highest values."""

    highest: float
    next_highest: float
    # One that many share is a true bound.
    is_rare: bool

    @classmethod
    def of(cls, x: Floats) -> "_Top":
        next_highest, highest = np.partition(x, -2, axis=None)[-2:].tolist()
        return cls(highest, next_highest, int(np.sum(x == highest)) <= math.sqrt(x.size))

    def is_reached_by(self, end: float, exactly: bool) -> bool:
        """Whether the end lies past all values but the highest, or else just on that."""
        if exactly and end != self.highest:
            return False
        return self.is_rare if end >= self.highest else end > self.next_highest


def at_extreme(x: Floats, statistic: Statistic, rests_on_extremes: bool) -> list[Caveat | Check]:
    if rests_on_extremes and not statistic.is_quantile:
        return [
            Caveat(
                "extreme",
                f"The {statistic.label} rests on the few highest or lowest values. Resampling "
                "fails for extremes, since it cannot show what lies beyond them, so the interval "
                "means little.",
                "Use a quantile with ten or more values beyond it, or an extreme-value model.",
            )
        ]
    # A plain function may be a quantile.
    if statistic.is_quantile or (x.ndim == 1 and not statistic.is_linearizable):
        tops = {"lowest": _Top.of(-x), "highest": _Top.of(x)}
        return [partial(_runs_out, tops, statistic.label, not statistic.is_quantile)]
    return []


def _runs_out(
    tops: dict[str, _Top], label: str, exactly: bool, ends: ConfidenceInterval, level: float
) -> list[Caveat]:
    sides = {"lowest": -ends.low, "highest": ends.high}
    reached = [side for side, end in sides.items() if tops[side].is_reached_by(end, exactly)]
    if not reached:
        return []
    return [
        Caveat(
            "extreme",
            f"The interval of the {label} runs out to the series' {' and '.join(reached)} value, "
            "so that one value sets its end, and the truth may lie beyond.",
            "Use a quantile nearer the middle, or a longer series.",
        )
    ]
