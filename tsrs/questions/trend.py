"""The statistic that answers "is it rising?", from the choices on a page or a command line."""

from typing import Any

import numpy as np
import pandas as pd

from tsrs.statistics import Statistic
from tsrs.statistics.sen import SenSlope
from tsrs.statistics.smooth_trend import SmoothTrend
from tsrs.statistics.trend import Trend
from tsrs.timeline.units import DAYS_IN, elapsed

FITS = {"line": "Straight line", "sen": "Sen's slope", "smooth": "Smooth"}
UNITS = ("auto", "step", *DAYS_IN)
# The automatic unit is the longest that fits into the span this many times.
_SPANS = 3


def trend_statistic(
    fit: str, unit: str, bandwidth: float | None, index: "pd.Index[Any]"
) -> Statistic:
    if fit == "smooth":
        return SmoothTrend(bandwidth)
    unit = usual_unit(index) if unit == "auto" else unit
    return (SenSlope if fit == "sen" else Trend)(None if unit == "step" else unit)


def usual_unit(index: "pd.Index[Any]") -> str:
    if not isinstance(index, pd.DatetimeIndex | pd.TimedeltaIndex):
        return "step"
    days = elapsed(index, np.array([0, index.size - 1]), "day")[-1]
    return next((unit for unit in reversed(DAYS_IN) if days >= _SPANS * DAYS_IN[unit]), "day")
