"""The contract between a statistic and a method that resamples its rows.

A method says *which* rows each resample holds, as `Resamples`. A statistic asks for no more than
it needs: sums, which cost one look-up a block, or else the resampled values themselves.
"""

from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from tsrs.arrays import Floats, running_totals


class Circle:
    """One value a row, wrapped around so that a block may run past the end."""

    def __init__(self, values: NDArray[Any]) -> None:
        self.size = values.size
        self.twice = np.concatenate([values, values])
        self._window_sums: dict[int, Floats] = {}

    @cached_property
    def running_total(self) -> Floats:
        """The sum of the values before each position. Center them first, or digits are lost."""
        return running_totals(self.twice)

    def window_sums(self, length: int) -> Floats:
        """The sum of the block that starts at each position, kept for the next batch."""
        if length not in self._window_sums:
            total = self.running_total
            self._window_sums[length] = total[length : length + self.size] - total[: self.size]
        return self._window_sums[length]


class Resamples(Protocol):
    """A batch of resamples of rows."""

    def sums(self, circle: Circle) -> Floats:
        """The sum of each resample's values."""

    def apply(
        self, circle: Circle, function: Callable[[NDArray[Any]], NDArray[Any]]
    ) -> NDArray[Any]:
        """A function of the resampled values. It gets one resample a row, and may reorder them."""


class Rows(NamedTuple):
    """A statistic made ready for one series: how many rows it has, and its value on resamples."""

    size: int
    evaluate: Callable[[Resamples], Floats]
