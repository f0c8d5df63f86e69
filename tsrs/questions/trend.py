"""The statistic that answers "is it rising?", from the choices on a page or a command line."""

from typing import Any

import numpy as np
import pandas as pd

from tsrs.statistics import Statistic
from tsrs.statistics.sen import SenSlope
from tsrs.statistics.smooth_trend import SmoothTrend
from tsrs.statistics.trend import Trend
from tsrs.timeline.steps import Timeline
from tsrs.timeline.units import DAYS_IN

FITS = {"line": "Straight line", "sen": "Sen's slope", "smooth": "Smooth"}
UNITS = ("auto", "step", *DAYS_IN)
# The automatic unit is the longest that fits into the span this many times.
_SPANS = 3


def trend_statistic(
    fit: str, unit: str, bandwidth: float | None, index: "pd.Index[Any]"
) -> Statistic:
    if fit == "smooth":
        return SmoothTrend(bandwidth)
    # Times that are plain numbers have a unit of their own, which the statistic finds.
    unit = _calendar_unit(Timeline.of(index)) if unit == "auto" else unit
    return (SenSlope if fit == "sen" else Trend)(unit or None)


def usual_unit(index: "pd.Index[Any]") -> str:
    """What "auto" stands for."""
    timeline = Timeline.of(index)
    return _calendar_unit(timeline) or timeline.counted_in or "step"


def _calendar_unit(timeline: Timeline) -> str:
    if timeline.clock is None or timeline.counted_in:
        return ""
    days = timeline.elapsed(np.array([0, -1]), "day")[-1]
    return next((unit for unit in reversed(DAYS_IN) if days >= _SPANS * DAYS_IN[unit]), "day")
