"""The sorted values of a series after each of many small edits, without sorting it again."""

import numpy as np

from tsrs.arrays import Floats, Ints, running_totals
from tsrs.statistics.edits import Deletions


def ranks_of(x: Floats) -> tuple[Floats, Ints]:
    """The sorted values, and the place of each value among them."""
    order = np.argsort(x)
    # Half the size of floats, so they are quicker to copy and to partition.
    ranks = np.empty(x.size, dtype=np.int32)
    ranks[order] = np.arange(x.size)
    return x[order], ranks


def lowest_kept(x: Floats, deletions: Deletions, counts: Ints) -> tuple[Floats, Floats]:
    """After each deletion, the sum of the ``count`` lowest values, and the next value.

    The next value's rank is found a bit at a time, for all deletions at once. Each round splits the
    values by that bit and keeps their order in time, so a deleted block stays one stretch (a
    wavelet matrix). The cost is n·log n, however long the blocks are.
    """
    ordered, ranks = ranks_of(x)
    first, last = deletions.starts, deletions.starts + deletions.lengths
    rank, deleted_sum = np.zeros(counts.shape, dtype=np.int64), np.zeros(counts.shape)
    for bit in reversed(range(x.size.bit_length())):
        is_low = (ranks >> bit) & 1 == 0
        lows = np.append(0, np.cumsum(is_low))
        ranks = np.append(ranks[is_low], ranks[~is_low])
        low_first, low_last = lows[first], lows[last]
        kept_low = np.minimum(x.size - rank, 1 << bit) - (low_last - low_first)
        is_high = counts >= kept_low
        total = running_totals(ordered[ranks[: lows[-1]]])
        deleted_sum += is_high * (total[low_last] - total[low_first])
        counts, rank = counts - is_high * kept_low, rank + (is_high << bit)
        first = np.where(is_high, lows[-1] + first - low_first, low_first)
        last = np.where(is_high, lows[-1] + last - low_last, low_last)
    return running_totals(ordered)[rank] - deleted_sum, ordered[rank]


class Stretch:
    """The mean of the sorted values from rank ``low`` to rank ``high``, which need not be whole.

    A value of weight w takes up w ranks. So this defines quantiles and trimmed means of weighted
    values, and with weights of 0 and 1 they are the usual ones.
    """

    def __init__(self, x: Floats, low: float, high: float) -> None:
        self.low, self.high = low, high
        self._ordered = np.sort(x)
        self._by_count = np.concatenate([[-np.inf], self._ordered, [np.inf]])
        # Summed outward from the stretch, so that an outlier costs it no digits.
        middle = int((low + high) / 2)
        self._center = self._ordered[middle]
        below, above = np.split(self._ordered - self._center, [middle])
        self._total = np.concatenate([-np.cumsum(below[::-1])[::-1], [0], np.cumsum(above)])

    def after(self, points: Floats, weights: Floats) -> Floats:
        """Its value once a row of points is added to the series. A negative weight removes."""
        order = np.argsort(points, axis=1)
        edges = np.take_along_axis(points, order, axis=1)
        edges = np.pad(edges, ((0, 0), (1, 1)), constant_values=(-np.inf, np.inf))
        added = np.pad(np.cumsum(weights[order], axis=1), ((0, 0), (1, 0)))
        bottom, top = (self._value_at(rank, edges, added) for rank in (self.low, self.high))
        # Clipped to the stretch and measured from its bottom, values below it count as 0, and
        # those above it as its height.
        first, last = np.searchsorted(self._ordered, [bottom, top], "right")
        within = self._total[last] - self._total[first] - (last - first) * (bottom - self._center)
        edits = (np.clip(points, bottom[:, None], top[:, None]) - bottom[:, None]) @ weights
        above = (self.high - weights.sum() - last) * (top - bottom)
        return np.asarray(bottom + (within + edits + above) / (self.high - self.low))

    def _value_at(self, rank: float, edges: Floats, added: Floats) -> Floats:
        """The lowest value with that much weight at or below it.

        Between two edges the added weight is constant, so each such span has one candidate.
        """
        needed = np.ceil(rank - added).astype(np.intp)
        candidates = np.maximum(self._by_count.take(needed, mode="clip"), edges[:, :-1])
        lowest = np.where(candidates < edges[:, 1:], candidates, np.inf).min(axis=1)
        least = np.minimum(self._ordered[0], edges[:, 1])
        return np.asarray(np.clip(lowest, least, np.maximum(self._ordered[-1], edges[:, -2])))
