"""The contract between a statistic and a jackknife, which deletes or replaces one block at a time.

That touches few rows, so a statistic can update its value instead of starting afresh.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tsrs import progress
from tsrs.arrays import VALUES_AT_A_TIME, Floats, Ints, moving_products, running_totals, spans


@dataclass(frozen=True)
class Deletions:
    """Blocks of rows, each deleted on its own.

    With ``weights``, all blocks have that length, and each row loses only that share of itself.
    """

    starts: Ints
    lengths: Ints
    weights: Floats | None = None

    @property
    def removed(self) -> Floats:
        """How many rows' worth each deletion takes away."""
        if self.weights is None:
            return self.lengths.astype(float)
        return np.full(self.starts.size, self.weights.sum())

    def sums(self, column: Floats) -> Floats:
        """What each deletion takes from a column's sum. Center it first, or digits are lost."""
        if self.weights is not None:
            return np.asarray(moving_products(column, self.weights)[self.starts])
        total = running_totals(column)
        return np.asarray(total[self.starts + self.lengths] - total[self.starts])

    def kept(self, which: int, size: int) -> Floats:
        """The weight that each of ``size`` rows keeps under one deletion."""
        start, kept = self.starts[which], np.ones(size)
        kept[start : start + self.lengths[which]] -= 1 if self.weights is None else self.weights
        return kept

    def joined(self, x: Floats) -> Iterator[tuple[Ints, Floats]]:
        """In batches: which deletions, and the series with each one's gap closed."""
        assert self.weights is None, "a series has no weights"
        for length in np.unique(self.lengths):
            alike = np.flatnonzero(self.lengths == length)
            places = np.arange(x.shape[-1] - length)
            for first, last in spans(alike.size, VALUES_AT_A_TIME // x.size):
                which = alike[first:last]
                is_before = places < self.starts[which].reshape(-1, *[1] * x.ndim)
                yield which, np.where(is_before, x[..., :-length], x[..., length:])


@dataclass(frozen=True)
class Patches:
    """The blocks that start at ``first`` and on, each replaced on its own by a row of ``values``.

    A new value counts with its weight, and the old one with the rest.
    """

    first: int
    values: Floats
    weights: Floats

    def blocks(self, x: Floats) -> Floats:
        """What a series holds in each patch's place."""
        return sliding_window_view(x, self.weights.size)[self.first :][: len(self.values)]

    def applied(self, x: Floats) -> Iterator[Floats]:
        """In batches, the series with each patch in place."""
        assert (self.weights == 1).all(), "a series has no weights"
        for first, last in spans(len(self.values), VALUES_AT_A_TIME // x.size):
            series = np.tile(x, (last - first, 1))
            places = self.first + np.arange(first, last)[:, None] + np.arange(self.weights.size)
            np.put_along_axis(series, places, self.values[first:last], axis=1)
            yield series
            progress.reach(self.first + last)
