"""The contract between a statistic and a method that resamples its rows.

A method says *which* rows each resample holds, as `Resamples`. A statistic asks for no more than
it needs: sums, which cost one look-up a block, or else the resampled values themselves.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from tsrs.arrays import Floats, Ints, running_totals
from tsrs.lazy import lazy


class Circle:
    """One value a row, wrapped around so that a block may run past the end."""

    def __init__(self, values: NDArray[Any]) -> None:
        self.size = values.size
        self.twice = np.concatenate([values, values])
        self._window_sums: dict[int, Floats] = {}

    @lazy
    def running_total(self) -> Floats:
        """The sum of the values before each position. Center them first, or digits are lost."""
        return running_totals(self.twice)

    def window_sums(self, length: int) -> Floats:
        """The sum of the block that starts at each position, kept for the next batch."""
        if length not in self._window_sums:
            total = self.running_total
            self._window_sums[length] = total[length : length + self.size] - total[: self.size]
        return self._window_sums[length]


class Blocks(NamedTuple):
    """Where every block of a batch starts and ends on a circle's `twice`."""

    starts: Ints
    ends: Ints
    # The first block of each resample.
    firsts: Ints


class Resamples(Protocol):
    """A batch of resamples of rows."""

    @property
    def mean_length(self) -> float:
        """Of a block. Look-ups save nothing where it is short."""

    @property
    def blocks(self) -> Blocks | None:
        """None where they are too short to be worth listing."""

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
