"""The stationary bootstrap of Politis & Romano (1994)."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from tsrs.arrays import Floats, IndexSampler, Ints
from tsrs.dependence.autocovariance import autocovariances, variance_of_mean
from tsrs.dependence.politis_white import BlockLength
from tsrs.methods.block_bootstrap import (
    BlockBootstrap,
    batch_sizes,
)
from tsrs.methods.blocks import UnequalBlocks, geometric_lengths
from tsrs.methods.shared_draws import ShuffledBlocks, shared_draws
from tsrs.methods.shared_settings import length_setting
from tsrs.methods.studentization import by_blocks
from tsrs.settings import given
from tsrs.statistics.rows import Circle, Resamples

# After this many mean lengths, the chance that a block goes on is lost in rounding.
_FORGOTTEN = 45


@dataclass(frozen=True)
class StationaryBootstrap(BlockBootstrap):
    """SB (Politis & Romano 1994): wrapped blocks of random, geometric lengths.

    Parameters
    ----------
    block_length : float, optional
        The mean length, from 1 to half the series. By default, Politis and White's.

    References
    ----------
    Politis and Romano (1994). The stationary bootstrap. Journal of the American Statistical
    Association 89, 1303–1313.

    Politis and White (2004). Automatic block-length selection for the dependent bootstrap.
    Econometric Reviews 23, 53–70; corrected in 28, 372–375.

    Examples
    --------
    >>> import tsrs
    >>> result = tsrs.estimate(tsrs.load_sample("nile_flow"), method=tsrs.StationaryBootstrap())
    >>> round(result.method.block_length, 2)
    12.33
    """

    name = "sb"
    abbreviation = "SB"
    title = "stationary bootstrap"
    color = "orange"
    sources = ("stationary",)

    block_length: float | None = length_setting()

    def _among(self, lengths: BlockLength) -> float:
        return lengths.stationary

    def draw(self, size: int, count: int, rng: np.random.Generator) -> Iterator[Resamples]:
        if self._length == 1 and ShuffledBlocks.pays(size):
            return shared_draws(range(size), 1, size, count, rng)
        return self._blocks(size, count, rng)

    def _blocks(
        self, size: int, count: int, rng: np.random.Generator, length: int | None = None
    ) -> Iterator[UnequalBlocks]:
        # A geometric length has no memory, so we may cut one long tape into blocks, and then
        # into resamples: what is left of a block at a border is a fresh block.
        for_lengths, for_starts = rng.spawn(2)
        pick, length = IndexSampler(size, for_starts), length or size
        for batch in batch_sizes(count, 1 + length / self._length):
            ends = self._block_ends(batch * length, for_lengths)
            borders = length * np.arange(batch + 1)
            places = np.searchsorted(ends, borders)
            cuts = np.insert(ends, places, borders)
            starts = pick(1, cuts.size - 1)[0]
            yield UnequalBlocks(length, starts, cuts, firsts=places + np.arange(batch + 1))

    def studentized_means(
        self, series: Floats, count: int, rng: np.random.Generator
    ) -> tuple[float, Floats]:
        circle, error = Circle(series), math.sqrt(max(*self.variances_of_mean(series, [self]), 0))
        ratios = [
            by_blocks(batch.sums(circle), batch.scatter(circle), series.size * error)
            for batch in self._blocks(series.size, count, rng)
        ]
        return error, np.concatenate(ratios)

    @classmethod
    def variances_of_mean(cls, x: Floats, methods: Iterable[Self]) -> list[float]:
        """Lemma 1: two values k apart share a block with probability (1 − 1/l)^k."""
        gamma = autocovariances(x)
        wrapped = gamma + np.append(0.0, gamma[:0:-1])  # γ(k) + γ(n − k)
        variances = []
        for method in methods:
            k = np.arange(min(x.size, math.ceil(_FORGOTTEN * method._length)))
            shared = (1 - 1 / method._length) ** k * wrapped[: k.size]
            variances.append(variance_of_mean(shared, x.size))
        return variances

    @property
    def _length(self) -> float:
        return given(self.block_length)

    def _block_ends(self, tape: int, rng: np.random.Generator) -> Ints:
        """Where the blocks end, along a tape of this many rows."""
        expected = tape / self._length
        enough = math.ceil(expected + 3 * math.sqrt(expected))
        ends = np.zeros(1, dtype=np.int64)
        while ends[-1] < tape:
            lengths = geometric_lengths(self._length, rng.standard_exponential(enough))
            ends = np.append(ends, ends[-1] + np.cumsum(lengths))
        return ends[1 : np.searchsorted(ends, tape)]
