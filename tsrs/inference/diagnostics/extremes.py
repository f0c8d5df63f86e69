"""Whether an interval rests on the sample's extremes, beyond which no resample can reach."""

import math

import numpy as np

from tsrs.arrays import Floats
from tsrs.errors import Caveat
from tsrs.inference.intervals import ConfidenceInterval
from tsrs.statistics import Statistic


def at_extreme(
    x: Floats, statistic: Statistic, ends: ConfidenceInterval, rests_on_extremes: bool
) -> list[Caveat]:
    if statistic.is_quantile:
        sides = {"lowest": _reaches_top(-x, -ends.low), "highest": _reaches_top(x, ends.high)}
    elif rests_on_extremes:
        return [
            Caveat(
                "extreme",
                f"The {statistic.label} rests on the few highest or lowest values. Resampling "
                "fails for extremes, since it cannot show what lies beyond them, so the interval "
                "means little.",
                "Use a quantile with ten or more values beyond it, or an extreme-value model.",
            )
        ]
    elif x.ndim == 1 and not statistic.is_linearizable:
        # It may be a quantile in a plain function.
        sides = {
            "lowest": ends.low == x.min() and _reaches_top(-x, -ends.low),
            "highest": ends.high == x.max() and _reaches_top(x, ends.high),
        }
    else:
        return []
    if not (reached := [side for side, reaches in sides.items() if reaches]):
        return []
    return [
        Caveat(
            "extreme",
            f"The interval of the {statistic.label} runs out to the series' "
            f"{' and '.join(reached)} value, so that one value sets its end, and the truth may "
            "lie beyond.",
            "Use a quantile nearer the middle, or a longer series.",
        )
    ]


def _reaches_top(x: Floats, end: float) -> bool:
    """Whether the end lies past all values but the highest. One that many share is a true bound."""
    top = x.max()
    return bool(np.sum(x >= min(end, top)) <= (math.sqrt(x.size) if end >= top else 1))
