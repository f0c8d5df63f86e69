"""Bootstraps whose blocks all have one length. They differ only in where a block may start."""

import math
from abc import abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from tsrs import checks
from tsrs.arrays import Floats, IndexSampler, Ints
from tsrs.errors import Caveat
from tsrs.methods.base import Method
from tsrs.methods.block_bootstrap import (
    BlockBootstrap,
    batch_sizes,
)
from tsrs.methods.blocks import EqualBlocks
from tsrs.methods.kernels import Replicates
from tsrs.methods.shared_draws import ShuffledBlocks, shared_draws
from tsrs.methods.shared_settings import length_setting
from tsrs.methods.studentization import by_blocks
from tsrs.settings import given
from tsrs.statistics import Statistic
from tsrs.statistics.rows import Circle, Resamples


@dataclass(frozen=True)
class _FixedLength(BlockBootstrap):
    @property
    @abstractmethod
    def _length(self) -> int: ...

    @abstractmethod
    def _starts(self, size: int) -> range:
        """The rows at which a block may start."""

    def _draws_evenly(self, size: int) -> bool:
        """Whether the blocks cover the whole circle of rows, so that none is favored."""
        starts = self._starts(size)
        return len(starts) * starts.step == size

    def draw(self, size: int, count: int, rng: np.random.Generator) -> Iterator[Resamples]:
        if ShuffledBlocks.pays(len(starts := self._starts(size)), self._length):
            return shared_draws(starts, self._length, size, count, rng)
        return self._blocks(size, count, rng)

    def _blocks(
        self, size: int, count: int, rng: np.random.Generator, length: int | None = None
    ) -> Iterator[EqualBlocks]:
        length = length or size
        starts, blocks = self._starts(size), math.ceil(length / self._length)
        pick = IndexSampler(len(starts), rng)
        for batch in batch_sizes(count, blocks):
            drawn = pick(batch, blocks)
            if starts.step > 1:
                drawn *= starts.step
            yield EqualBlocks(length, self._length, drawn)

    def replicates(
        self, x: Floats, statistic: Statistic, count: int, rng: np.random.Generator
    ) -> Replicates:
        values = super().replicates(x, statistic, count, rng).values
        size = statistic.row_count(x.shape[-1])
        if self._draws_evenly(size) or np.isnan(values).all(axis=0).any():
            return Replicates(values)
        # Rows near the ends are picked less often, which moves the replicates off the estimate.
        influence = statistic.influence(x)
        if influence is None or statistic.weighs_time:
            return Replicates(values - (np.nanmean(values, axis=0) - statistic.of_series(x)))
        whole, rest = self._block_sums(Circle(np.pad(influence, (0, size - influence.size))))
        return Replicates(values - float(size // self._length * whole.mean() + rest.mean()) / size)

    def studentized_means(
        self, series: Floats, count: int, rng: np.random.Generator
    ) -> tuple[float, Floats]:
        size, step = series.size, self._starts(series.size).step
        (variance,) = self.variances_of_mean(series, [self])
        whole, rest = (sums - sums.mean() for sums in self._block_sums(Circle(series)))
        shares = np.diff(np.append(np.arange(0, size, self._length), size)) / size
        ratios = []
        for batch in self._blocks(size, count, rng):
            sums = whole.take(batch.starts // step)
            if size % self._length:
                sums[:, -1] = rest.take(batch.starts[:, -1] // step)
            totals = sums.sum(axis=1)
            scatter = np.sum((sums - np.outer(totals, shares)) ** 2, axis=1)
            ratios.append(by_blocks(totals, scatter, size * math.sqrt(variance)))
        return math.sqrt(variance), np.concatenate(ratios)

    def expected_counts(self, n: int) -> Floats:
        starts = np.array(self._starts(n))
        # How many blocks of a resample reach each place in a block; the last block may be cut.
        reach = np.bincount(np.arange(n) % self._length)
        places = (starts[:, None] + np.arange(self._length)) % n
        return np.asarray(np.bincount(places.ravel(), np.tile(reach, starts.size), n) / starts.size)

    def mean_of_resamples(self, x: Floats) -> float:
        whole, rest = self._block_sums(Circle(x - x.mean()))
        return float(x.mean() + (x.size // self._length * whole.mean() + rest.mean()) / x.size)

    def block_starts(self, sources: Ints) -> Ints:
        return np.arange(0, sources.size, self._length)

    @property
    def block_size(self) -> int:
        return self._length

    @classmethod
    def variances_of_mean(cls, x: Floats, methods: Iterable[Self]) -> list[float]:
        """(q·V(l) + V(r))/n² for n = q·l + r, where V(k) is the variance of a block's k-sum."""
        n, circle = x.size, Circle(x - x.mean())
        variances = []
        for method in methods:
            whole, rest = method._block_sums(circle)
            variances.append((n // method._length * _variance(whole) + _variance(rest)) / n**2)
        return variances

    def _block_sums(self, circle: Circle) -> tuple[Floats, Floats]:
        """At each start, the sum of a whole block and of the cut one that ends a resample."""
        allowed, total = self._starts(circle.size), circle.running_total
        starts = slice(allowed.start, allowed.stop, allowed.step)
        rest = circle.size % self._length
        return total[self._length :][starts] - total[starts], total[rest:][starts] - total[starts]


def _variance(values: Floats) -> float:
    """`np.var`, less the overhead that a curve would pay at each of its points."""
    about_mean = values - values.sum() / values.size
    return float(about_mean.dot(about_mean)) / values.size


@dataclass(frozen=True)
class IIDBootstrap(_FixedLength):
    """Efron's bootstrap: draw single values. It ignores dependence, so it is a baseline only.

    References
    ----------
    Efron (1979). Bootstrap methods: another look at the jackknife. The Annals of Statistics 7,
    1–26.

    Examples
    --------
    >>> import tsrs
    >>> nile = tsrs.load_sample("nile_flow")
    >>> round(tsrs.estimate(nile, method=tsrs.IIDBootstrap(), rng=1).standard_error)
    17
    """

    name = "iid"
    abbreviation = "iid"
    title = "independent bootstrap"
    color = "gold"
    sources = ("efron",)

    def allowed_for(self, widening: float) -> tuple[str, ...]:
        return ("no memory",)

    @property
    def _length(self) -> int:
        return 1

    def _starts(self, size: int) -> range:
        return range(size)


@dataclass(frozen=True)
class _ChosenLength(_FixedLength):
    block_length: int | None = length_setting()

    @property
    def _length(self) -> int:
        return given(self.block_length)


@dataclass(frozen=True)
class NonOverlappingBootstrap(_ChosenLength):
    """NBB (Carlstein 1986): draw from the ⌊n/l⌋ whole blocks that tile the series.

    Parameters
    ----------
    block_length : int, optional
        From 1 to half the series. By default, Politis and White's circular length.

    References
    ----------
    Carlstein (1986). The use of subseries values for estimating the variance of a general statistic
    from a stationary sequence. The Annals of Statistics 14, 1171–1179.

    Examples
    --------
    >>> import tsrs
    >>> tsrs.resample(range(12), tsrs.NonOverlappingBootstrap(4), n_resamples=3)[:, 0] % 4
    array([0., 0., 0.])
    """

    name = "nbb"
    abbreviation = "NBB"
    title = "non-overlapping block bootstrap"
    color = "purple"
    sources = ("carlstein",)

    def tuned(self, x: Floats, statistic: Statistic) -> tuple[Method, tuple[Caveat, ...]]:
        method, caveats = super().tuned(x, statistic)
        size = statistic.row_count(x.shape[-1])
        if size < x.shape[-1]:
            reason = "NBB needs two whole blocks of lagged pairs"
            checks.between(method.block_size, "block_length", 1, size // 2, reason)
        return method, caveats

    def _starts(self, size: int) -> range:
        return range(0, size - self._length + 1, self._length)


@dataclass(frozen=True)
class MovingBlockBootstrap(_ChosenLength):
    """MBB (Künsch 1989; Liu & Singh 1992): draw from all n − l + 1 blocks of the series.

    Parameters
    ----------
    block_length : int, optional
        From 1 to half the series. By default, Politis and White's circular length.

    References
    ----------
    Künsch (1989). The jackknife and the bootstrap for general stationary observations. The Annals
    of Statistics 17, 1217–1241.

    Examples
    --------
    >>> import tsrs
    >>> print(tsrs.resample(range(12), tsrs.MovingBlockBootstrap(4), n_resamples=500)[:, 0].max())
    8.0
    """

    name = "mbb"
    abbreviation = "MBB"
    title = "moving block bootstrap"
    color = "green"
    sources = ("kunsch",)

    def _starts(self, size: int) -> range:
        return range(size - self._length + 1)


@dataclass(frozen=True)
class CircularBootstrap(_ChosenLength):
    """CB (Politis & Romano 1992): wrap the series into a circle, and draw from all n blocks.

    Parameters
    ----------
    block_length : int, optional
        From 1 to half the series. By default, Politis and White's circular length.

    References
    ----------
    Politis and Romano (1992). A circular block-resampling procedure for stationary data. In
    Exploring the Limits of Bootstrap, 263–270. Wiley.

    Politis and White (2004). Automatic block-length selection for the dependent bootstrap.
    Econometric Reviews 23, 53–70; corrected in 28, 372–375.

    Examples
    --------
    >>> import tsrs
    >>> tsrs.estimate(tsrs.load_sample("nile_flow"), method=tsrs.CircularBootstrap()).method
    CircularBootstrap(block_length=14)
    """

    name = "cb"
    abbreviation = "CB"
    title = "circular bootstrap"
    color = "blue"
    sources = ("circular",)

    def _starts(self, size: int) -> range:
        return range(size)
