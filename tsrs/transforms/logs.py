"""Logarithms, and the named transforms that pair them with differences."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from tsrs.errors import InputError
from tsrs.formatting import counted, quoted
from tsrs.timeline.times import time_labels


class Transform(NamedTuple):
    """Take logarithms or not, then differences or not."""

    title: str
    log: bool
    difference: bool


def logarithms(x: "pd.Series[float]") -> "pd.Series[float]":
    if (too_low := x[x <= 0]).size:
        raise InputError(
            f"A logarithm needs values above 0, but column {quoted(x.name)} has "
            f"{counted(too_low.size, 'value')} at or below it, the first "
            f"{too_low.iloc[0]:.6g} at {time_labels(x.index, too_low.index[:1])[0]}. "
            "Take differences instead, leave that column as it is, or choose another range.",
            page={"leave that column as it is": "give that column no transform under “Own steps”"},
            command={
                "leave that column as it is": "leave that column as it is with --step COLUMN none"
            },
        )
    return pd.Series(np.log(x))


TRANSFORMS = {
    "none": Transform("none", log=False, difference=False),
    "log": Transform("log", log=True, difference=False),
    "difference": Transform("difference", log=False, difference=True),
    "log-return": Transform("log return", log=True, difference=True),
}
