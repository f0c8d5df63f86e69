"""Names for the array types that tsrs passes around, and small tools for working on them."""

from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tsrs import progress

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.integer[Any]]
Seed: TypeAlias = int | np.integer[Any] | np.random.Generator | None

# How many values are built at a time: enough to hide Python's overhead, few enough for the cache.
VALUES_AT_A_TIME = 2**17


def spans(count: int, step: int) -> Iterator[tuple[int, int]]:
    """Cut 0 … count into pieces of at most ``step``, and at least 1."""
    step = max(step, 1)
    for first in range(0, count, step):
        progress.pulse()
        yield first, min(first + step, count)


def running_totals(values: Floats) -> Floats:
    """The sum of the values before each position, and then of all."""
    return np.append(0.0, np.cumsum(values))


def moving_totals(values: Floats, length: int) -> Floats:
    """The sum of each stretch of this many values."""
    total = running_totals(values)
    return np.asarray(total[length:] - total[:-length])
