"""The sorted values of a series after each of many small edits, without sorting it again."""

import math

import numpy as np

from tsrs import progress
from tsrs.arrays import Floats, Ints, running_counts, running_totals
from tsrs.statistics.jackknife_updates import Deletions, Patches


def ranks_of(x: Floats) -> tuple[Floats, Ints]:
    """The sorted values, and the place of each value among them."""
    order = np.argsort(x)
    progress.pulse()
    # Half the size of floats, so they are quicker to copy and to partition.
    ranks = np.empty(x.size, dtype=np.int32)
    ranks[order] = np.arange(x.size)
    return x[order], ranks


def lowest_kept(
    ordered: Floats, ranks: Ints, deletions: Deletions, counts: Ints
) -> tuple[Floats, Floats]:
    """After each deletion, the sum of the ``count`` lowest values, and the next value.

    That value lies in a narrow band of ranks, and on a long series most deletions miss the band.
    """
    first, last = deletions.starts, deletions.starts + deletions.lengths
    low, high = int(counts.min()), int((counts + deletions.lengths).max()) + 1
    is_below, in_band = ranks < low, (low <= ranks) & (ranks < high)
    below, inside = running_counts(is_below), running_counts(in_band)
    lowest = running_totals(ordered.take(ranks) * is_below)
    rank = counts + (below[last] - below[first] - low)
    deleted = np.broadcast_to(lowest[last] - lowest[first], rank.shape).copy()
    first, last, band = inside[first], inside[last], ordered[low:high]
    hit = np.flatnonzero(first < last)
    if hit.size:
        found = _by_wavelets(band, ranks[in_band] - low, first[hit], last[hit], rank[..., hit])
        rank[..., hit] = found[0]
        deleted[..., hit] += found[1]
    return lowest[-1] + running_totals(band)[rank] - deleted, band[rank]


def _by_wavelets(
    ordered: Floats, ranks: Ints, first: Ints, last: Ints, counts: Ints
) -> tuple[Ints, Floats]:
    """The rank that has ``count`` kept values below it, and the sum of the deleted ones below it.

    It is found a bit at a time, for all deletions at once. Each round splits the values by that bit
    and keeps their order in time, so a deleted block stays one stretch (a wavelet matrix).
    """
    rank, deleted_sum = np.zeros(counts.shape, dtype=np.int64), np.zeros(counts.shape)
    for bit in reversed(range(ranks.size.bit_length())):
        progress.pulse()
        is_low = (ranks >> bit) & 1 == 0
        lows = running_counts(is_low)
        ranks = np.concatenate([ranks[is_low], ranks[~is_low]])
        low_first, low_last = lows.take(first), lows.take(last)
        kept_low = np.minimum(ranks.size - rank, 1 << bit) - (low_last - low_first)
        is_high = counts >= kept_low
        total = running_totals(ordered[ranks[: lows[-1]]])
        deleted_sum += is_high * (total.take(low_last) - total.take(low_first))
        counts, rank = counts - is_high * kept_low, rank + (is_high << bit)
        first = np.where(is_high, lows[-1] + first - low_first, low_first)
        last = np.where(is_high, lows[-1] + last - low_last, low_last)
    return rank, deleted_sum


class Replaced:
    """The values of rank k and k + 1, once a block of the series is replaced whole.

    What is kept and what is new are two sorted lists, so bisection finds how many of the k + 1
    lowest values are new. Only the kept values within a block's length of rank k can matter.
    """

    def __init__(self, x: Floats, k: int, length: int) -> None:
        ordered, ranks = ranks_of(x)
        self._k, self._length = k, length
        self._by_count = np.concatenate([[-np.inf], ordered, [np.inf]])
        in_band = (k - length <= ranks) & (ranks <= k + length + 1)
        self._below, self._inside = running_counts(ranks < k - length), running_counts(in_band)
        self._band = ranks[in_band]

    def __call__(self, patches: Patches) -> tuple[Floats, Floats]:
        count, length = patches.values.shape
        starts = slice(patches.first, patches.first + count)
        below = self._below[length:][starts] - self._below[starts]
        skips = self._skips(self._inside[starts], self._inside[length:][starts]) - below
        values, rows = np.sort(patches.values).ravel(), length * np.arange(count)

        def kept(rank: Ints) -> Floats:
            skipped = below + (skips <= rank).sum(axis=0)
            return np.asarray(self._by_count.take(rank + skipped + 1, mode="clip"))

        def new(rank: Ints) -> Floats:
            return np.where(rank < length, values.take(rows + rank, mode="clip"), np.inf)

        taken = np.zeros(count, dtype=np.intp)
        for bit in reversed(range(length.bit_length())):
            last = taken + (2**bit - 1)
            taken += 2**bit * (new(last) < kept(self._k - last))
        low = np.maximum(np.where(taken > 0, new(taken - 1), -np.inf), kept(self._k - taken))
        return low, np.minimum(new(taken), kept(self._k + 1 - taken))

    def _skips(self, first: Ints, last: Ints) -> Ints:
        """For each block (a column), its ranks in the band, less how many of them come before."""
        order = np.arange((last - first).max())[:, None]
        places = first + order
        beyond = self._by_count.size + self._length
        ranks = np.where(places < last, self._band.take(places, mode="clip"), beyond)
        return np.asarray(np.sort(ranks, axis=0) - order)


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
        if self.high - self.low < 2:  # A quantile's two ends have the same points near them.
            lower = upper = self._near(self.low, self.high, points, weights)
        else:
            lower, upper = (self._near(end, end, points, weights) for end in (self.low, self.high))
        bottom, top = self._value_at(self.low, *lower), self._value_at(self.high, *upper)
        # Clipped to the stretch and measured from its bottom, values below it count as 0, and
        # those above it as its height.
        first, last = np.searchsorted(self._ordered, [bottom, top], "right")
        within = self._total[last] - self._total[first] - (last - first) * (bottom - self._center)
        heights = points - bottom[:, None]
        np.minimum(heights, (top - bottom)[:, None], out=heights)
        edits = np.maximum(heights, 0, out=heights) @ weights
        above = (self.high - weights.sum() - last) * (top - bottom)
        return np.asarray(bottom + (within + edits + above) / (self.high - self.low))

    def _near(
        self, low: float, high: float, points: Floats, weights: Floats
    ) -> tuple[Floats, Floats]:
        """The points that may lie near those ranks, in order, and the weight added up to each.

        Of the others, which are nearly all, it matters only how much weight lies below.
        """
        gained, lost = weights.clip(0).sum(), -weights.clip(None, 0).sum()
        reach = [math.floor(low - gained) - 1, math.ceil(high + lost) + 1]
        floor, ceiling = self._by_count.take(reach, mode="clip")
        is_below = points <= floor
        rows, columns = np.divmod(np.flatnonzero(~is_below & (points < ceiling)), weights.size)
        counts = np.bincount(rows, minlength=len(points))
        slots = np.arange(rows.size) - (np.cumsum(counts) - counts)[rows]
        # A row that has fewer is filled up with a point of no weight.
        near = np.full((len(points), max(counts.max(), 1)), self._center)
        shares = np.zeros(near.shape)
        near[rows, slots], shares[rows, slots] = points[rows, columns], weights[columns]
        order = np.argsort(near, axis=1)
        edges = np.take_along_axis(near, order, axis=1)
        steps = np.column_stack([is_below @ weights, np.take_along_axis(shares, order, axis=1)])
        infinity = np.full(len(points), np.inf)
        return np.column_stack([-infinity, edges, infinity]), np.cumsum(steps, axis=1)

    def _value_at(self, rank: float, edges: Floats, added: Floats) -> Floats:
        """The lowest value with that much weight at or below it.

        Between two edges the added weight is constant, so each such span has one candidate.
        """
        needed = np.ceil(rank - added).astype(np.intp)
        candidates = np.maximum(self._by_count.take(needed, mode="clip"), edges[:, :-1])
        lowest = np.where(candidates < edges[:, 1:], candidates, np.inf).min(axis=1)
        least = np.minimum(self._ordered[0], edges[:, 1])
        return np.asarray(np.clip(lowest, least, np.maximum(self._ordered[-1], edges[:, -2])))
