"""Order statistics of block resamples, without building the resamples.

A resample's value of rank k lies in a narrow band of the series' ranks. A block's count of values
below the band takes one look-up, so only the few values inside it are gathered and sorted.
"""

import math
from typing import NamedTuple

import numpy as np

from tsrs.arrays import Floats, Ints, moving_totals, running_counts, running_totals
from tsrs.lazy import lazy
from tsrs.statistics.ranks import ranks_of
from tsrs.statistics.rows import Circle, Resamples

# In standard errors. A resample that strays further costs time, and nothing else.
_REACH = 5
# What a block's look-ups cost, and a value inside the band, in values of a resample that is built.
_COST_OF_A_BLOCK, _COST_INSIDE = 14, 6
# Running sums through a band would lose their digits to values this much further out.
_FARTHEST = 1e4


class Found(NamedTuple):
    """The ranks inside the band, sorted within each resample, and one resample after another."""

    ranks: Ints
    # Where each resample begins among them, and where its value of rank k lies.
    firsts: Ints
    places: Ints


class Band:
    """The ranks of a series from ``low`` to below ``high``, around rank k."""

    def __init__(self, ranks: Ints, k: int) -> None:
        self._ranks, self._k, n = ranks, k, ranks.size
        # The error of a resample's count below rank k: with the series' memory, or without it.
        window, is_below = math.isqrt(n), (ranks < k).astype(float)
        variance = max(moving_totals(is_below, window).var() / window, k / n * (1 - k / n))
        reach = math.ceil(_REACH * math.sqrt(n * variance)) + _REACH
        self.low, self.high = max(k - reach, 0), min(k + reach, n)

    def pays(self, block_length: float) -> bool:
        share = (self.high - self.low) / self._ranks.size
        return _COST_OF_A_BLOCK / block_length + _COST_INSIDE * share < 1

    def find(self, resamples: Resamples) -> Found | None:
        """None if some resample's value of rank k or k + 1 lies outside the band."""
        if (blocks := resamples.blocks) is None:
            return None
        (starts, ends, firsts), (running, members) = blocks, self._tables
        before = running.take(starts)
        counts = running.take(ends) - before
        below, inside = np.divmod(np.add.reduceat(counts, firsts), 2**32)
        places = self._k - below
        if (places < 0).any() or (places + 1 >= inside).any():
            return None
        touching = np.flatnonzero(counts.astype(np.int32) > 0)
        sizes = counts.take(touching).astype(np.int32)
        picks = np.repeat(before.take(touching).astype(np.int32) - np.cumsum(sizes) + sizes, sizes)
        picks += np.arange(picks.size)
        # One sort serves all, once each resample's ranks lie above those of the one before.
        lift = np.repeat((self.high - self.low) * np.arange(inside.size), inside)
        begins = np.cumsum(inside) - inside
        return Found(np.sort(members.take(picks) + lift) - lift, begins, begins + places)

    def neighbors(self, resamples: Resamples) -> Ints | None:
        """Each resample's ranks k and k + 1, as ranks of the series; None if this is no way."""
        if not self.pays(resamples.mean_length) or (found := self.find(resamples)) is None:
            return None
        return np.column_stack([found.ranks[found.places], found.ranks[found.places + 1]])

    @lazy
    def _tables(self) -> tuple[Ints, Ints]:
        """Around the circle, the running counts and the ranks inside the band.

        One word holds both counts: of the values below the band, and in its low half, inside it.
        """
        twice = np.tile(self._ranks, 2)
        is_inside = (self.low <= twice) & (twice < self.high)
        running = running_counts(twice < self.low) * 2**32 + running_counts(is_inside)
        return running, twice[is_inside]


class Middle:
    """The mean of a resample without its ``cut`` lowest and highest values, from two bands."""

    def __init__(self, x: Floats, cut: int) -> None:
        ordered, self._ranks = ranks_of(x)
        self._center, self._kept = ordered[x.size // 2], x.size - 2 * cut
        self._values = ordered - self._center
        self._bands = lower, upper = Band(self._ranks, cut), Band(self._ranks, x.size - cut)
        spread = ordered[-1 - cut] - ordered[cut]
        self._is_precise = ordered[upper.high - 1] - ordered[lower.low] <= _FARTHEST * spread

    def means(self, resamples: Resamples) -> Floats | None:
        """None if this is no way to find them."""
        # Each band costs what it would for a quantile, but so does each cut of a built resample.
        if not self._is_precise or not all(b.pays(resamples.mean_length) for b in self._bands):
            return None
        sums = resamples.sums(self._between)
        for sign, band in zip((-1, 1), self._bands, strict=True):
            if (found := band.find(resamples)) is None:
                return None
            total = running_totals(self._values[found.ranks])
            sums += sign * (total[found.places] - total[found.firsts])
        return np.asarray(self._center + sums / self._kept)

    @lazy
    def _between(self) -> Circle:
        """The values below the upper band, less those below the lower one."""
        lower, upper = (1.0 * (self._ranks < band.low) for band in self._bands)
        return Circle(self._values[self._ranks] * (upper - lower))
