"""Resamples of single values or short blocks of a long series, which share their draws in groups.

The blocks are shuffled once and laid on a circle. A group draws one set of places on it, and its
j-th resample takes the blocks j steps further on. So each resample is exactly an independent draw
of blocks. Two of a group are as correlated as a shuffled series is with itself at a lag, by about
1/√n, which does not show in the Monte Carlo error. In return the group costs one draw for each
place, and its sums are dot products.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from tsrs.arrays import (
    MOST_PLAIN,
    VALUES_AT_A_TIME,
    Floats,
    IndexSampler,
    Ints,
    counted_spans,
    spans,
)
from tsrs.lazy import lazy
from tsrs.methods.blocks import EqualBlocks
from tsrs.statistics.rows import Circle

GROUP = 32
# Longer blocks are so few that looking each up is quicker.
_LONGEST_BLOCK = 8
_VALUES_IN_CACHE = 2**13
# Neighboring steps read the same lines of the cache, so even a very long series reads this many.
_FEWEST_AT_A_TIME = 3


class ShuffledBlocks:
    """The blocks of one length that start at these rows, in a random order."""

    def __init__(self, starts: range, length: int, rng: np.random.Generator) -> None:
        self.size, self.length = len(starts), length
        # The first few come again, so that no step runs off the end.
        self.starts = starts.step * np.resize(rng.permutation(self.size), self.size + GROUP - 1)
        self._sums: WeakKeyDictionary[Circle, NDArray[Any]] = WeakKeyDictionary()

    @staticmethod
    def pays(blocks: int, length: float = 1) -> bool:
        return blocks > MOST_PLAIN and length <= _LONGEST_BLOCK

    def sums(self, circle: Circle) -> NDArray[Any]:
        """Of each block, kept for the next batch."""
        if circle not in self._sums:
            sums = circle.twice if self.length == 1 else circle.window_sums(self.length)
            self._sums[circle] = sums.take(self.starts)
        return self._sums[circle]


@dataclass(frozen=True, eq=False)
class SharedDraws:
    """``count`` resamples of ``size`` rows. In their sums, each block may have a weight."""

    shuffle: ShuffledBlocks
    size: int
    count: int
    places: Ints  # one group a row
    weights: Floats | None

    @property
    def mean_length(self) -> float:
        return self.shuffle.length

    @property
    def blocks(self) -> None:
        return None

    def sums(self, circle: Circle) -> Floats:
        blocks, sums = self.shuffle.sums(circle), np.zeros((len(self.places), GROUP))
        for first, last in spans(self.shuffle.size, _VALUES_IN_CACHE):
            for group, tally in zip(sums, self._tallies, strict=True):
                group += np.correlate(blocks[first : last + GROUP - 1], tally[first:last])
        if rest := self.size % self.shuffle.length:
            cut = self.shuffle.starts.take(self.places[:, -1:] + np.arange(GROUP))
            sums += circle.window_sums(rest).take(cut)
        return sums.ravel()[: self.count]

    def apply(
        self, circle: Circle, function: Callable[[NDArray[Any]], NDArray[Any]]
    ) -> NDArray[Any]:
        if (length := self.shuffle.length) == 1:
            return np.concatenate([function(resamples) for resamples in self.values(circle)])
        batches = (EqualBlocks(self.size, length, each) for each in self._read(self.shuffle.starts))
        return np.concatenate([batch.apply(circle, function) for batch in batches])

    def values(self, circle: Circle) -> Iterator[NDArray[Any]]:
        """Resamples of single values, one a row and a few at a time."""
        return self._read(self.shuffle.sums(circle))

    def _read(self, shuffled: NDArray[Any]) -> Iterator[NDArray[Any]]:
        each = self.places.shape[1]
        for group, places in enumerate(self.places):
            steps = min(GROUP, self.count - group * GROUP)
            for low, high in spans(steps, max(VALUES_AT_A_TIME // each, _FEWEST_AT_A_TIME)):
                resamples = np.empty((high - low, each), dtype=shuffled.dtype)
                for first, last in spans(each, _VALUES_IN_CACHE):
                    for step, resample in enumerate(resamples, low):
                        # Any mode but the default writes straight to its output.
                        shuffled[step:].take(places[first:last], 0, resample[first:last], "wrap")
                for first, last in spans(high - low, VALUES_AT_A_TIME // each):
                    yield resamples[first:last]

    @lazy
    def _tallies(self) -> list[Floats]:
        """For each group, how much weight of whole blocks each place on the circle has drawn."""
        whole = self.places[:, : self.size // self.shuffle.length]
        tallies = (np.bincount(places, self.weights, self.shuffle.size) for places in whole)
        return [tally.astype(float, copy=False) for tally in tallies]


def shared_draws(
    starts: range,
    length: int,
    size: int,
    count: int,
    rng: np.random.Generator,
    weights: Floats | None = None,
) -> Iterator[SharedDraws]:
    """Batches that hold ``count`` resamples in all. The first do not depend on ``count``."""
    shuffle, pick = ShuffledBlocks(starts, length, rng), IndexSampler(len(starts), rng)
    for first, last in counted_spans(count, GROUP * max(4 * _VALUES_IN_CACHE // size, 1)):
        places = pick(math.ceil((last - first) / GROUP), math.ceil(size / length))
        yield SharedDraws(shuffle, size, last - first, places, weights)
