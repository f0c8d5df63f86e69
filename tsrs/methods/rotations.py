"""Resamples of single values of a long series, which share their draws in groups.

The values are shuffled once and laid on a circle. A group draws one set of places on it, and its
j-th resample reads the values j steps further on. So each resample is exactly an independent draw
of the values. Two of a group are as correlated as a shuffled series is with itself at a lag, by
about 1/√n, which does not show in the Monte Carlo error. In return the group costs one draw for
each place, and its sums are dot products.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from tsrs.arrays import VALUES_AT_A_TIME, Floats, Ints, counted_spans, spans
from tsrs.lazy import lazy
from tsrs.methods.picks import Picker
from tsrs.statistics.rows import Circle

GROUP = 32
_VALUES_IN_CACHE = 2**13
# Neighboring steps read the same lines of the cache, so even a very long series builds this many.
_FEWEST_AT_A_TIME = 3


class _Shuffle:
    """One order of the rows, and each circle's values in it, with room for a group's steps."""

    def __init__(self, size: int, rng: np.random.Generator) -> None:
        self.size, self._order = size, np.resize(rng.permutation(size), size + GROUP - 1)
        self._known: WeakKeyDictionary[Circle, NDArray[Any]] = WeakKeyDictionary()

    def __call__(self, circle: Circle) -> NDArray[Any]:
        if circle not in self._known:
            self._known[circle] = circle.twice.take(self._order)
        return self._known[circle]


@dataclass(frozen=True, eq=False)
class Rotations:
    """A batch of ``count`` resamples. In their sums, each place may have a weight."""

    shuffle: _Shuffle
    places: Ints  # one group a row
    count: int
    weights: Floats | None

    @property
    def blocks(self) -> None:
        return None

    @property
    def mean_length(self) -> float:
        return 1

    def sums(self, circle: Circle) -> Floats:
        values, sums = self.shuffle(circle), np.zeros((len(self.places), GROUP))
        for first, last in spans(self.shuffle.size, _VALUES_IN_CACHE):
            for group, tally in zip(sums, self._tallies, strict=True):
                group += np.correlate(values[first : last + GROUP - 1], tally[first:last])
        return sums.ravel()[: self.count]

    def apply(
        self, circle: Circle, function: Callable[[NDArray[Any]], NDArray[Any]]
    ) -> NDArray[Any]:
        return np.concatenate([function(resamples) for resamples in self.values(circle)])

    def values(self, circle: Circle) -> Iterator[NDArray[Any]]:
        """The resamples, one a row and a few at a time."""
        shuffled, each = self.shuffle(circle), self.places.shape[1]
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
        """For each group, how much weight each place on the circle has drawn."""
        tallies = (np.bincount(row, self.weights, self.shuffle.size) for row in self.places)
        return [tally.astype(float, copy=False) for tally in tallies]


def rotations(
    size: int, count: int, rng: np.random.Generator, weights: Floats | None = None
) -> Iterator[Rotations]:
    """Batches of resamples of ``size`` values: one for each weight, or else ``size`` of them."""
    shuffle, pick = _Shuffle(size, rng), Picker(size, rng)
    each = size if weights is None else weights.size
    for first, last in counted_spans(count, GROUP * max(4 * _VALUES_IN_CACHE // each, 1)):
        groups = -(-(last - first) // GROUP)
        yield Rotations(shuffle, pick(groups, each), last - first, weights)
