"""Tables that stack several series, with a label on each row to say which."""

from typing import Any

import numpy as np
import pandas as pd

from tsrs.data import limits, words
from tsrs.data.cells import Cells, Positions
from tsrs.data.layout.header import distinct
from tsrs.data.shape.default import is_bookkeeping
from tsrs.formatting import counted, listed

# The share of rows that may repeat a time within their own series.
_STRAY_REPEATS = 0.05


def labels_of_series(index: "pd.Index[Any]", labels: dict[str, Cells]) -> list[str]:
    """The fewest label columns that tell apart rows with the same time; none if they cannot."""
    times = pd.factorize(index)[0]
    repeats = left = _repeats(times)
    groups = np.zeros(times.size, dtype=np.intp)
    codes = {name: cells.distinct()[1] for name, cells in labels.items()}
    # A label that is new on most rows is a remark or a serial number.
    codes = {name: each for name, each in codes.items() if 2 * (each.max() + 1) <= times.size}
    chosen: list[str] = []
    while left:
        trials = {name: _paired(groups, each) for name, each in codes.items()}
        remaining = {name: _repeats(_paired(times, each)) for name, each in trials.items()}
        best = min(remaining, key=remaining.__getitem__, default=None)
        if best is None or remaining[best] > 0.9 * left:
            break
        chosen.append(best)
        groups, left = trials[best], remaining[best]
        if left <= _STRAY_REPEATS * repeats:
            break
    # Series overlap in time. Rows that a flag marks as provisional do not.
    beside_largest = times.size - np.bincount(groups).max()
    is_stacked = left <= _STRAY_REPEATS * repeats and 2 * repeats >= beside_largest > 1
    return [name for name in labels if name in chosen] if is_stacked else []


def unstacked(frame: pd.DataFrame, labels: dict[str, Cells], notes: list[str]) -> pd.DataFrame:
    """One column for each label, and for each column of values if there are several."""
    first, *others = labels.values()
    for cells in others:
        first = first.joined(Cells([" "] * len(cells))).joined(cells)
    series, groups = first.distinct()
    measured = _measured(frame.drop(columns=list(labels), errors="ignore"), groups)
    times, index = pd.factorize(frame.index)
    # A time that repeats within a series gets a second row.
    turn = np.asarray(pd.Series(times).groupby(_paired(times, groups)).cumcount(), dtype=np.intp)
    rows = _paired(times, turn)
    limits.check_shape(rows.max() + 1, len(series) * len(measured))
    values = np.full((rows.max() + 1, len(measured), len(series)), np.nan)
    values[rows, :, groups] = frame[measured].to_numpy()
    names = [
        f"{name} {label}".strip() if len(measured) > 1 else label
        for name in measured
        for label in series
    ]
    notes.append(f"Split the rows by {listed(labels)} into {len(series):,} series.")
    if left_out := [name for name in frame.columns if name not in {*measured, *labels}]:
        notes.append(f"Left out {counted(len(left_out), 'column')} of details: {listed(left_out)}.")
    index = index[times[np.unique(rows, return_index=True)[1]]].rename(frame.index.name)
    return pd.DataFrame(values.reshape(len(index), -1), index, distinct(names))


def could_label(name: str, values: "pd.Series[float]") -> bool:
    """Whether a column of numbers could identify series, as those of stores or stations do."""
    is_called_so = words.last_word(name) in words.IDENTIFIER or words.is_unnamed(name)
    return bool((values % 1 == 0).all() and (is_called_so or values.nunique() ** 2 <= values.size))


def _measured(frame: pd.DataFrame, groups: Positions) -> list[str]:
    """The columns that vary within a series. The others describe it."""
    varies = frame.groupby(groups).nunique().max() > 1
    names = [name for name in frame.columns if varies[name] and not is_bookkeeping(frame[name])]
    return names or list(frame.columns[-1:])


def _paired(first: Positions, second: Positions) -> Positions:
    """A number for each distinct pair, in order of first appearance."""
    return np.asarray(pd.factorize(first * (second.max() + 1) + second)[0])


def _repeats(codes: Positions) -> int:
    return int(codes.size - codes.max() - 1)
