"""Whether the level of a series holds still, or follows a line, takes a step, or wanders."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsrs.arrays import Floats, Ints, deviations, difference_ignoring_rounding
from tsrs.dependence.long_run import (
    AveragedAutoregression,
    condensed,
    error_of_mean,
    stretch_length,
)
from tsrs.dependence.patterns import best_split, line_of
from tsrs.errors import Caveat
from tsrs.inference.diagnostics.unit_root import dickey_fuller
from tsrs.timeline.steps import Timeline
from tsrs.timeline.times import time_labels

# Longer series are averaged into this many values, which keeps their line, steps and wandering.
LONGEST_TESTED = 2000
# A series with less lag-1 autocorrelation than this is not taken for a random walk.
_PERSISTENT = 0.7
# Dickey and Fuller's 5% point about a mean.
RETURNS_TO_MEAN = -2.87
# How many standard errors the mean of the changes must lie from 0.
_CLEAR_DRIFT = 3.5
# A step may choose its place, so it must beat a line by this many values' worth of squares.
_COST_OF_A_STEP = 6


class _Pattern(NamedTuple):
    """A fit to a centered series, and what it takes to be believed."""

    fitted: Floats
    # The least t ratio. It is far above a normal's, since the error is itself noisy, and a step's
    # place is the best of many.
    least_ratio: float
    # The 1% point of the unit-root test about it: Dickey and Fuller's, or Zivot and Andrews's.
    returns_below: float
    caveat: Caveat


def unsteady_level(values: Floats, positions: Ints, timeline: Timeline) -> list[Caveat]:
    """The line or the step, whichever fits better, unless the series wanders about it too."""
    y = condensed(values, LONGEST_TESTED)
    if not np.abs(y).max() > 1e-9 * np.abs(values).max():
        return []
    time = condensed(timeline.in_steps(positions).astype(float), LONGEST_TESTED)
    line, split = line_of(y, time), best_split(y, max(y.size // 10, 5))
    step = np.where(np.arange(y.size) < split, y[:split].mean(), y[split:].mean())
    after = positions[split * stretch_length(values.size, LONGEST_TESTED)]
    about_line, about_step = (float(np.var(y - fitted)) for fitted in (line, step))
    if about_step < about_line * (1 - _COST_OF_A_STEP / y.size):
        best = _Pattern(step, 4.2, -5.34, _level_shift(step, int(after), timeline.times))
    else:
        best = _Pattern(line, 3.2, -3.96, _trend(line))
    rest = difference_ignoring_rounding(y, best.fitted)
    if not rest.any():
        return [best.caveat]
    # High orders can explain the slow swings away, and few values make any error noisy.
    error = max(
        float(AveragedAutoregression.fit(rest, order, terms=2).errors[0]) for order in (1, None)
    )
    is_clear = best.fitted.std() > (best.least_ratio + 40 / y.size) * error
    wanders = keeps_unit_root(y, RETURNS_TO_MEAN)
    if is_clear and not (wanders and keeps_unit_root(rest, best.returns_below)):
        return [best.caveat]
    if not wanders:
        return []
    changes = np.diff(y)
    drifts = abs(changes.mean()) > _CLEAR_DRIFT * error_of_mean(deviations(changes))
    return [_UNIT_ROOT, _trend(line)] if drifts else [_UNIT_ROOT]


def keeps_unit_root(y: Floats, critical: float) -> bool:
    """Whether the augmented Dickey-Fuller test leaves a unit root standing."""
    if y[1:] @ y[:-1] < _PERSISTENT * (y @ y):
        return False
    return not dickey_fuller(y / y.std(), round(y.size ** (1 / 3))) < critical


_UNIT_ROOT = Caveat(
    "unit_root",
    "wanders like a random walk, as far as a test can tell. If so, it has no fixed level or "
    "spread, and the interval means little.",
    "Take differences, and ask about the changes.",
)


def _trend(line: Floats) -> Caveat:
    return Caveat(
        "trend",
        f"{'rises' if line[-1] > 0 else 'falls'} over time, so its statistics depend on when it "
        "was observed.",
        "Remove the trend, take differences, or estimate the trend itself.",
    )


def place_of(position: int, times: "pd.Index[Any] | None") -> tuple[str, str]:
    """A step's label, as a range takes it, and as a sentence does."""
    is_timed = times is not None and times.dtype.kind in "Miuf" and times.is_monotonic_increasing
    index = times if times is not None and is_timed else pd.RangeIndex(position + 1)
    (label,) = time_labels(index, index[[position]])
    return label, f"position {label}" if isinstance(index, pd.RangeIndex) else label


def _level_shift(step: Floats, position: int, times: "pd.Index[Any] | None") -> Caveat:
    start, place = place_of(position, times)
    return Caveat(
        "level_shift",
        f"shifts {'up' if step[-1] > 0 else 'down'} to a new level near "
        f"{place}, so its statistics mix two regimes.",
        "Analyze the parts before and after the shift separately.",
        detail=start,
    )
