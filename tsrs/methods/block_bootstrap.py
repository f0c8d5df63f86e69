"""What the block bootstraps share. Each is little more than a way to draw blocks."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from tsrs.arrays import Floats, Ints, counted_spans
from tsrs.methods.base import Method
from tsrs.methods.kernels import Replicates
from tsrs.statistics import Statistic
from tsrs.statistics.rows import Circle, Resamples

# How many blocks are drawn at a time. It bounds the memory, and SB's draws for a seed depend on it.
_BLOCKS_AT_A_TIME = 2**15


@dataclass(frozen=True)
class BlockBootstrap(Method, ABC):
    """Join randomly drawn blocks of rows, and cut the result to the length of the data."""

    follows_influence = True

    @abstractmethod
    def draw(self, size: int, count: int, rng: np.random.Generator) -> Iterator[Resamples]:
        """Batches that hold ``count`` resamples in all. The first do not depend on ``count``."""

    @abstractmethod
    def _blocks(
        self, size: int, count: int, rng: np.random.Generator, length: int | None = None
    ) -> Iterator[Resamples]:
        """As `draw`, block by block, for resamples of any length; by default ``size``."""

    def replicates(
        self, x: Floats, statistic: Statistic, count: int, rng: np.random.Generator
    ) -> Replicates:
        rows = statistic.rows(x)
        batches = self.draw(rows.size, count, rng)
        return Replicates(np.concatenate([rows.evaluate(batch) for batch in batches]))

    def resample(self, x: Floats, count: int, rng: np.random.Generator) -> Floats:
        circle = Circle(x)
        return np.concatenate([b.apply(circle, np.asarray) for b in self.draw(x.size, count, rng)])

    def indices(self, n: int, count: int, rng: np.random.Generator) -> Ints:
        return self._positions(self.draw(n, count, rng), n, n)

    def indices_of_length(self, n: int, length: int, count: int, rng: np.random.Generator) -> Ints:
        if length == n:
            return self.indices(n, count, rng)
        return self._positions(self._blocks(n, count, rng, length), n, length)

    @staticmethod
    def _positions(batches: Iterable[Resamples], n: int, length: int) -> Ints:
        # In a resample that is longer than the series, one block may go round more than once.
        circle = Circle(np.arange(n * math.ceil(length / n)) % n)
        return np.concatenate([batch.apply(circle, np.asarray) for batch in batches])

    def expected_counts(self, n: int) -> Floats:
        """Exactly, how often each value is in a resample."""
        return np.ones(n)

    def block_starts(self, sources: Ints) -> Ints:
        return self.runs(sources)

    @staticmethod
    def runs(sources: Ints) -> Ints:
        """Where each run of neighboring positions starts."""
        return np.append(0, 1 + np.flatnonzero(np.diff(sources) % sources.size != 1))


def batch_sizes(count: int, blocks_in_each: float) -> Iterator[int]:
    batches = counted_spans(count, int(_BLOCKS_AT_A_TIME / blocks_in_each))
    return (last - first for first, last in batches)
