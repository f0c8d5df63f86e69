"""Batches of resamples, stored as blocks: where each starts, and how long it is."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tsrs.arrays import VALUES_AT_A_TIME, Floats, Ints, spans, stretches_of
from tsrs.lazy import lazy
from tsrs.statistics.rows import Blocks, Circle


def geometric_lengths(mean: float, exponentials: Floats) -> Ints:
    """Exponentials rounded up: quicker than `rng.geometric`, and steady as the mean moves."""
    scale = -1 / math.log1p(-1 / mean) if mean > 1 else 0.0
    return (scale * exponentials).astype(np.int64) + 1


@dataclass(frozen=True)
class EqualBlocks:
    """Resamples of ``size`` rows, each joined from blocks of one length and then cut."""

    size: int
    length: int
    starts: Ints  # one resample a row

    @property
    def mean_length(self) -> float:
        return self.length

    @property
    def blocks(self) -> Blocks:
        ends = self.starts + self.length
        ends[:, -1] -= -self.size % self.length
        return Blocks(self.starts.ravel(), ends.ravel(), np.arange(0, ends.size, ends.shape[1]))

    def sums(self, circle: Circle) -> Floats:
        whole, rest = divmod(self.size, self.length)
        total = circle.window_sums(self.length).take(self.starts[:, :whole]).sum(axis=1)
        if rest:
            total += circle.window_sums(rest).take(self.starts[:, whole])
        return np.asarray(total)

    def apply(
        self, circle: Circle, function: Callable[[NDArray[Any]], NDArray[Any]]
    ) -> NDArray[Any]:
        blocks_at = stretches_of(circle.twice, self.length)
        results = []
        for first, last in spans(len(self.starts), VALUES_AT_A_TIME // self.size):
            joined = blocks_at(self.starts[first:last]).reshape(last - first, -1)
            results.append(function(joined[:, : self.size]))
        return np.concatenate(results)


@dataclass(frozen=True)
class UnequalBlocks:
    """Resamples of ``size`` rows from blocks of any length, laid end to end on one tape."""

    size: int
    starts: Ints
    cuts: Ints  # where each block begins on the tape, and where the last one ends
    firsts: Ints  # the first block of each resample, and the number of blocks

    @property
    def mean_length(self) -> float:
        return int(self.cuts[-1]) / self.starts.size

    @lazy
    def blocks(self) -> Blocks:
        return Blocks(self.starts, self.starts + np.diff(self.cuts), self.firsts[:-1])

    def sums(self, circle: Circle) -> Floats:
        return np.add.reduceat(self._block_sums(circle), self.firsts[:-1])

    def scatter(self, circle: Circle) -> Floats:
        """In each resample, the squares of its blocks' sums about their share of its total."""
        means = np.repeat(self.sums(circle) / self.size, np.diff(self.firsts))
        squares = (self._block_sums(circle) - np.diff(self.cuts) * means) ** 2
        return np.add.reduceat(squares, self.firsts[:-1])

    def _block_sums(self, circle: Circle) -> Floats:
        total = circle.running_total
        return np.asarray(total.take(self.blocks.ends) - total.take(self.starts))

    def apply(
        self, circle: Circle, function: Callable[[NDArray[Any]], NDArray[Any]]
    ) -> NDArray[Any]:
        results = []
        for first, last in spans(self.firsts.size - 1, VALUES_AT_A_TIME // self.size):
            begin, end = self.firsts[first], self.firsts[last]
            cuts = self.cuts[begin : end + 1]
            indices = np.repeat(self.starts[begin:end] - cuts[:-1], np.diff(cuts))
            indices += np.arange(cuts[0], cuts[-1])
            results.append(function(circle.twice.take(indices).reshape(-1, self.size)))
        return np.concatenate(results)


@dataclass(frozen=True)
class IndexedRows:
    """Resamples whose rows are listed one by one."""

    indices: Ints  # one resample a row

    @property
    def mean_length(self) -> float:
        return 1

    @property
    def blocks(self) -> None:
        return None

    def sums(self, circle: Circle) -> Floats:
        return np.asarray(circle.twice.take(self.indices).sum(axis=1))

    def apply(
        self, circle: Circle, function: Callable[[NDArray[Any]], NDArray[Any]]
    ) -> NDArray[Any]:
        return function(circle.twice.take(self.indices))
