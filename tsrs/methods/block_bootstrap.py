"""What the block bootstraps share. Each is little more than a way to draw blocks."""

import copy
from abc import abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from tsrs import checks
from tsrs.arrays import Floats, Ints, counted_spans
from tsrs.dependence.politis_white import BlockLength
from tsrs.errors import Caveat
from tsrs.methods.automatic import suggested_length
from tsrs.methods.base import Anatomy, Method, Replicates
from tsrs.statistics import Statistic
from tsrs.statistics.rows import Circle, Resamples

AnyMethod = TypeVar("AnyMethod", bound=Method)

# How many blocks are drawn at a time. It bounds the memory, and SB's draws for a seed depend on it.
_BLOCKS_AT_A_TIME = 2**15


@dataclass(frozen=True)
class BlockBootstrap(Method):
    """Join randomly drawn blocks of rows, and cut the result to the length of the data."""

    follows_influence = True

    @abstractmethod
    def draw(self, size: int, count: int, rng: np.random.Generator) -> Iterator[Resamples]:
        """Batches that hold ``count`` resamples in all. The first do not depend on ``count``."""

    def replicates(
        self, x: Floats, statistic: Statistic, count: int, rng: np.random.Generator
    ) -> Replicates:
        rows = statistic.rows(x)
        batches = self.draw(rows.size, count, rng)
        return Replicates(np.concatenate([rows.evaluate(batch) for batch in batches]))

    def resample(self, x: Floats, count: int, rng: np.random.Generator) -> Floats:
        circle = Circle(x)
        return np.concatenate([b.apply(circle, np.asarray) for b in self.draw(x.size, count, rng)])

    def origins(self, n: int, count: int, rng: np.random.Generator) -> Ints:
        """The position in the series that each value comes from, one resample a row."""
        circle = Circle(np.arange(n))
        return np.concatenate([b.apply(circle, np.asarray) for b in self.draw(n, count, rng)])

    def expected_picks(self, n: int) -> Floats:
        """Exactly, how often each value is in a resample."""
        return np.ones(n)

    def anatomy(
        self, x: Floats, statistic: Statistic, which: int, rng: np.random.Generator
    ) -> Anatomy:
        rows = x[: statistic.row_count(x.size)]
        sources = self.origins(rows.size, which + 1, copy.deepcopy(rng))[-1]
        starts = self._block_starts(sources)
        return Anatomy(self.resample(rows, which + 1, rng)[-1], sources, starts)

    def _block_starts(self, sources: Ints) -> Ints:
        return np.append(0, 1 + np.flatnonzero(np.diff(sources) % sources.size != 1))


def batch_sizes(count: int, blocks_in_each: float) -> Iterator[int]:
    batches = counted_spans(count, int(_BLOCKS_AT_A_TIME / blocks_in_each))
    return (last - first for first, last in batches)


def longest_block(n: int, statistic: Statistic) -> int:
    """Half the series; with a lag above 1, half of its pairs."""
    return min(n, statistic.row_count(n) + 1) // 2


def check_length(block_length: float, n: int, statistic: Statistic) -> None:
    longest = longest_block(n, statistic)
    reason = "half the series" if longest == n // 2 else "half the lagged pairs"
    checks.between(block_length, "block_length", 1, longest, reason)


def with_tuned_length(
    method: AnyMethod, x: Floats, statistic: Statistic, pick: Callable[[BlockLength], float]
) -> tuple[AnyMethod, tuple[Caveat, ...]]:
    """The method with its own block length checked, or else with its pick of the rule's."""
    length = method.settings["block_length"]
    if length is None:
        suggested = suggested_length(x, statistic)
        return method.with_setting("block_length", pick(suggested)), suggested.warnings
    check_length(length, x.shape[-1], statistic)
    return method, ()
