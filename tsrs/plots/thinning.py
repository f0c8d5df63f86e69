"""Drawing a long series with few points."""

import math

import numpy as np

from tsrs.arrays import Floats, Ints


def peaks(values: Floats, most: int) -> Ints:
    """Positions that keep a line's outline: the lowest and the highest of each stretch."""
    if values.size <= most:
        return np.arange(values.size)
    width = math.ceil(2 * values.size / most)
    stretches = np.pad(values, (0, -values.size % width), mode="edge").reshape(-1, width)
    missing = np.isnan(stretches)
    lowest = np.where(missing, np.inf, stretches).argmin(axis=1)
    highest = np.where(missing, -np.inf, stretches).argmax(axis=1)
    firsts = width * np.arange(len(stretches))
    return np.unique(np.concatenate([firsts + lowest, firsts + highest, [0, values.size - 1]]))
