"""Numbers such as -99.99 that stand for a missing value."""

from collections import Counter

import numpy as np
import pandas as pd

from tsrs.arrays import Floats, Mask
from tsrs.data.doubts import Doubt
from tsrs.formatting import counted, listed, quoted

_NINES = [float("9" * whole + "." + "9" * part) for whole in range(1, 10) for part in range(5)]
_CODES = np.array(
    [-1, -888, -8888, -7777, -9998, -32767, -32768, 32767]
    + [-nines for nines in _NINES]
    + [nines for nines in _NINES if nines >= 99]
)
# Fill values of scientific formats, such as 1e20 and 9.96921e36, start here.
_HUGE = 1e20
_FEWEST_LEVELS = 3


def without_codes(
    frame: pd.DataFrame, given: list[float] | None, notes: list[str]
) -> tuple[pd.DataFrame, tuple[float, ...]]:
    """The frame with NaN for its codes, and those codes. Each column is judged by itself."""
    values = frame.to_numpy(copy=True)
    counts: Counter[float] = Counter()
    names: dict[float, list[str]] = {}
    for name, column in zip(frame.columns, values.T, strict=True):
        for code in _evident_codes(column, name, notes) if given is None else given:
            if (is_code := column == code).any():
                counts[code] += int(is_code.sum())
                names.setdefault(code, []).append(name)
                column[is_code] = np.nan
    for code, count in counts.items():
        where = f", in {listed(names[code], 5)}" if frame.shape[1] > 1 else ""
        notes.append(f"Read {code:.12g} as missing, {counted(count, 'time')}{where}.")
    return pd.DataFrame(values, frame.index, frame.columns), tuple(counts)


def _evident_codes(values: Floats, name: str, notes: list[str]) -> list[float]:
    """The customary codes that lie apart from all the measurements."""
    if not is_customary(np.array([np.fmin.reduce(values), np.fmax.reduce(values)])).any():
        return []
    values = values[~np.isnan(values)]
    is_suspect = is_customary(values)
    rest = values[~is_suspect]
    if np.unique(rest).size < _FEWEST_LEVELS or np.abs(rest).max() > _HUGE / 1e3:
        # Too little to compare with, except that nobody measures exactly -999.
        return [float(code) for code in np.unique(values[is_suspect]) if -_HUGE < code <= -99]
    codes = []
    for code, count in zip(*np.unique(values[is_suspect], return_counts=True), strict=True):
        distance = max(rest.min() - code, code - rest.max())
        if _is_plainly_apart(code, count, distance, rest):
            codes.append(float(code))
        elif abs(code) >= 99 and distance > rest.std():
            message = f"Kept {code:.12g} in {quoted(name)} as a value, {counted(count, 'time')}."
            remedy = "If it means that a value is missing, list it (option missing_codes)."
            notes.append(Doubt(message, remedy, name))
    return codes


def is_customary(values: Floats) -> Mask:
    return np.isin(values, _CODES) | (np.abs(values) >= _HUGE)


def _is_plainly_apart(code: float, count: int, distance: float, rest: Floats) -> bool:
    span = np.ptp(rest)
    if distance <= 0:
        return False
    if code > 0:  # A spike is common, and may happen to be 999.
        return bool(distance > (span if count > 1 else 3 * span))
    if code > -99:
        # -1 or -9 could be a cold day; but then there would be other days nearly as cold.
        nearby = np.count_nonzero((rest > 0) & (rest <= 2))
        is_piled_up = rest.min() >= 0 and count >= 3 + 3 * nearby and np.median(rest) >= 3
        is_far = distance > span and rest.size >= 10 and (code != -1 or rest.min() > 0)
        return bool(is_piled_up or is_far or (code <= -9.9 and rest.min() >= 0 and count > 1))
    return bool(rest.min() >= 0 or distance > (span / 4 if count > 1 else span))
