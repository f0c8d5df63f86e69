"""A sum or a mean in the last row, which neither a label nor a time gives away."""

import numpy as np
import pandas as pd

from tsrs.arrays import Floats
from tsrs.data.cells import Positions
from tsrs.data.doubts import Doubt
from tsrs.data.shape.mechanical import resolution
from tsrs.formatting import quoted

_FEWEST_ADDED = 5
_REMEDY = "If that is no total, add a column of times."


def without_total(frame: pd.DataFrame, lines: Positions, notes: list[str]) -> pd.DataFrame:
    """A row that cannot be chance is left out. One that could be is kept. Both get a warning."""
    for name, column in frame.items():
        x = column.to_numpy()
        values = x[~np.isnan(x)]
        if np.isnan(x[-1]) or values.size <= _FEWEST_ADDED or np.abs(values).max() > 1e100:
            continue
        above, last = values[:-1], values[-1]
        if _are_sum_and_mean(values[:-2], x[-2:]):
            about = f"the last two rows, the sum and the mean of the values in {quoted(name)}."
            notes.append(Doubt(f"Left out {about}", _REMEDY))
            return _trimmed(frame.iloc[:-2])
        if found := _summary(above, last):
            kind, is_plain = found
            about = (
                f"{last:.12g} on line {lines[-1]:,}, which is the {kind} of the values above it "
                f"in {quoted(name)}."
            )
            if is_plain:
                notes.append(Doubt(f"Left out {about}", _REMEDY))
                return _trimmed(frame.iloc[:-1])
            notes.append(Doubt(f"Kept {about}", "If it is no value, remove it.", str(name)))
    return frame


def _trimmed(frame: pd.DataFrame) -> pd.DataFrame:
    """Without the empty rows that set a total off."""
    return frame.iloc[: np.flatnonzero(frame.notna().any(axis=1))[-1] + 1]


def _are_sum_and_mean(values: Floats, last_two: Floats) -> bool:
    """In either order."""
    mean, total = sorted(last_two, key=abs)
    rounding = min(resolution(values), np.ptp(values) / 100)
    fits = np.allclose([mean, total], [values.mean(), values.sum()], rtol=1e-9, atol=rounding)
    return bool(fits and abs(total) > 3 * np.abs(values).max())


def _summary(values: Floats, last: float) -> tuple[str, bool] | None:
    """What the last number is to the others, and whether that is beyond chance."""
    total, span, step = values.sum(), np.ptp(values), resolution(values)
    own_step, slack = resolution(np.array([last])), 1e-12 * np.abs(values).sum()
    distance = max(values.min() - last, last - values.max())
    # A spreadsheet adds the values before it rounds them. Whole numbers are taken as exact.
    rounding = step * np.sqrt(values.size) if step < 1 and distance > span else 0
    is_fine = span > 100 * step  # so that a value is unlikely to hit the sum
    is_doubling = values[-1] == values[:-1].sum()
    is_sum = abs(last - total) <= rounding + slack
    if is_sum and (distance > 3 * span or is_fine) and not is_doubling:
        return "sum", distance > 0
    is_finer = own_step < step
    return ("mean", True) if is_finer and abs(last - values.mean()) <= own_step + slack else None
