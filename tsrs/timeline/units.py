"""Times in calendar units."""

from typing import Any

import numpy as np
import pandas as pd

from tsrs.arrays import Floats, Ints
from tsrs.errors import InputError
from tsrs.timeline.steps import as_times

_YEAR = 365.25
DAYS_IN = {"day": 1, "week": 7, "month": _YEAR / 12, "year": _YEAR, "decade": 10 * _YEAR}


def elapsed(index: "pd.Index[Any] | None", positions: Ints, unit: str) -> Floats:
    """How many of the unit have passed at each of some positions, since the first of them."""
    if (times := as_times(index)) is None:
        raise InputError(
            f"A slope per {unit} needs the dates of the values, but this series has none. Give it "
            "an index of dates, or ask for the slope per step."
        )
    own: Any = times[positions]
    days = np.asarray((own - own[0]).total_seconds()) / 86_400
    if not days.any():
        raise InputError("All the values have one time, so they have no slope. Check the dates.")
    return np.asarray(days / DAYS_IN[unit])
