"""Times that were read, and the arithmetic of the calendar."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from tsrs.arrays import Mask
from tsrs.timeline.calendar import DAY, MONTH, Datetimes

NO_TIME = np.datetime64("NaT", "us")


class Times(NamedTuple):
    """One time a row, as dates or as plain numbers. A row to be left out has NaT."""

    values: NDArray[Any]
    columns: tuple[str, ...]
    notes: tuple[str, ...] = ()
    form: str = ""  # as the option time_format names it
    rarity: int = 0  # of that spelling, in points of oddness

    @property
    def day_first(self) -> bool | None:
        return {"DD": True, "MM": False}.get(self.form[:2])

    @property
    def are_dates(self) -> bool:
        return self.values.dtype.kind == "M"


def dates(year: ArrayLike, month: ArrayLike = 1, day: ArrayLike = 1) -> Datetimes:
    """The dates with these parts; NaT where there is no such date."""
    parts = np.array(np.broadcast_arrays(year, month, day), dtype=float)
    exists = is_whole(parts[0], 1, 9999) & is_whole(parts[1], 1, 12) & is_whole(parts[2], 1, 31)
    years, months, days = np.where(exists, parts, 1).astype(int)
    starts = ((years - 1970) * 12 + months - 1).astype("datetime64[M]")
    result = starts + (days - 1) * DAY
    return np.where(exists & (result < starts + MONTH), result, NO_TIME)


def seconds(count: ArrayLike) -> NDArray[np.timedelta64]:
    return np.asarray(np.round(np.multiply(count, 1e6)), dtype=np.int64).astype("timedelta64[us]")


def is_whole(values: NDArray[Any], low: float, high: float) -> Mask:
    return np.asarray((values >= low) & (values <= high) & (values == np.round(values)))


def runs_one_way(values: NDArray[Any]) -> bool:
    """Whether each value is above the last, or each below."""
    return bool((values[1:] > values[:-1]).all() or (values[1:] < values[:-1]).all())


def is_in_order(values: NDArray[Any]) -> bool:
    """Whether the values run one way. Repeats do not count, so stacked series can be in order."""
    return runs_one_way(pd.unique(values))


def evenness(values: NDArray[Any]) -> float:
    """The share of the steps between distinct values that are about as long as the usual one."""
    steps = np.diff(np.unique(values)).astype(float)
    if not steps.size:
        return 0.0
    # Months differ in length by a tenth, and by more when rounded to decimal years.
    return float(np.mean(np.abs(steps / np.median(steps) - 1) < 0.15))
