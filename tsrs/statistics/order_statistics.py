"""Statistics of the sorted values: quantiles and trimmed means."""

import math
from abc import abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy import ndimage

from tsrs import checks, progress
from tsrs.arrays import VALUES_AT_A_TIME, Floats, Ints, centered, counted_spans, standardized
from tsrs.dependence.long_run import effective_size
from tsrs.errors import InputError
from tsrs.formatting import percent
from tsrs.processes.base import Process
from tsrs.settings import setting
from tsrs.statistics.base import Statistic
from tsrs.statistics.bounds import Moved, kept_inside, limits_of
from tsrs.statistics.jackknife_updates import Deletions, Patches
from tsrs.statistics.order_statistics_of_blocks import Band, Middle
from tsrs.statistics.ranks import Replaced, Stretch, lowest_kept, ranks_of
from tsrs.statistics.rows import Circle, Resamples, Rows
from tsrs.statistics.scales import Linearized

# How many times steeper the far slope must be than the nearer one.
_LEAP = 2.5
# A quantile's interval goes on past the data as the chance that the truth lies there rises from
# the first of these to the second. A tail is then taken to be so many times steeper than inside.
_OUTSIDE, _STEEPER = (0.025, 0.14), 1.5


class _OfRanks(Statistic):
    """The mean of the sorted values over a stretch of ranks."""

    moments_needed = 0

    @abstractmethod
    def stretch(self, size: float) -> tuple[float, float]:
        """Where the stretch begins and ends, among this many values."""

    @abstractmethod
    def without_whole_rows(self, x: Floats, deletions: Deletions) -> Floats: ...

    @property
    def takes_weights(self) -> bool:
        return True

    def without(self, x: Floats, deletions: Deletions) -> Floats:
        starts, weights = deletions.starts, deletions.weights
        if weights is None:
            return self.without_whole_rows(x, deletions)
        stretch = Stretch(x, *self.stretch(x.size - weights.sum()))
        blocks = sliding_window_view(x, weights.size)
        batches = counted_spans(starts.size, VALUES_AT_A_TIME // weights.size)
        return np.concatenate([stretch.after(blocks[starts[a:b]], -weights) for a, b in batches])

    def patched(self, x: Floats, batches: Iterable[Patches]) -> Floats:
        stretch = Stretch(x, *self.stretch(x.size))
        values = []
        for patches in batches:
            points = np.hstack([patches.blocks(x), patches.values])
            values.append(stretch.after(points, np.append(-patches.weights, patches.weights)))
        return np.concatenate(values)


@dataclass(frozen=True)
class Quantile(_OfRanks):
    """A quantile, interpolated linearly as `numpy.quantile` does.

    Parameters
    ----------
    q : float
        The share of values below it: above 0 and below 1.

    References
    ----------
    Hyndman and Fan (1996). Sample quantiles in statistical packages. The American Statistician 50,
    361–365. This is their definition 7.

    Woodruff (1952). Confidence intervals for medians and other position measures. Journal of the
    American Statistical Association 47, 635–646.

    Examples
    --------
    >>> import tsrs
    >>> tsrs.estimate(tsrs.load_sample("nile_flow"), tsrs.Quantile(0.25)).value
    798.5
    """

    name = "quantile"
    title = "quantile"
    is_quantile = True

    q: float = setting(title="Share below it", offered=(0.001, 0.999), step=0.05)

    def __post_init__(self) -> None:
        object.__setattr__(self, "q", checks.inside(self.q, "q", 0, 1))

    @property
    def label(self) -> str:
        return f"{percent(self.q)} quantile"

    def of_series(self, series: Floats) -> Floats:
        below, fraction = self._position(series.shape[-1])
        return _between(*_neighbors(series.copy(), below), fraction)

    def of_windows(self, x: Floats, length: int) -> Floats:
        below, fraction = self._position(length)
        whole = slice(length // 2, x.size - (length - 1) // 2)
        low = ndimage.rank_filter(x, below, length)[whole]
        progress.pulse()
        high = ndimage.rank_filter(x, below + 1, length)[whole] if fraction else low
        return _between(low, high, fraction)

    def rows(self, x: Floats) -> Rows:
        ordered, ranks = ranks_of(x)
        below, fraction = self._position(x.size)
        circle, band = Circle(ranks), Band(ranks, below)

        def of_ranks(picked: Ints) -> Ints:
            return np.column_stack(_neighbors(picked, below))

        def evaluate(resamples: Resamples) -> Floats:
            if (pairs := band.neighbors(resamples)) is None:
                pairs = resamples.apply(circle, of_ranks)
            return _between(ordered[pairs[:, 0]], ordered[pairs[:, 1]], fraction)

        return Rows(x.size, evaluate)

    def patched(self, x: Floats, batches: Iterable[Patches]) -> Floats:
        first = next(batches := iter(batches))
        batches = chain([first], batches)
        if (first.weights < 1).any():
            return super().patched(x, batches)
        below, fraction = self._position(x.size)
        replaced = Replaced(x, below, first.weights.size)
        return np.concatenate([_between(*replaced(patches), fraction) for patches in batches])

    @property
    def enough_values(self) -> int:
        return max(super().enough_values, round(3 / min(self.q, 1 - self.q)))

    def stretch(self, size: float) -> tuple[float, float]:
        return (size - 1) * self.q, (size - 1) * self.q + 1

    def without_whole_rows(self, x: Floats, deletions: Deletions) -> Floats:
        position = (x.size - deletions.lengths - 1) * self.q
        below = np.floor(position)
        neighbors = np.array([below, np.ceil(position)], dtype=np.int64)
        _, (low, high) = lowest_kept(*ranks_of(x), deletions, neighbors)
        return np.asarray(low + (position - below) * (high - low))

    def influence(self, x: Floats) -> Floats:
        return -self._sparsity(x) * self._indicator(x)

    def linearized(self, x: Floats) -> Linearized:
        """As the share of values below it, which needs no density (Woodruff 1952)."""
        above = -self._indicator(x)
        if not above.any():  # It is tied with the largest value.
            above = math.sqrt(self.q * (1 - self.q)) * standardized(x)
        ordered = np.sort(x)
        moved = partial(_at_share, ordered, self.q)
        return Linearized(above, moved, self._sparsity(x, ordered), share=self.q)

    def bounded(self, x: Floats) -> Linearized:
        """Shares below 0 or above 1 lead past the data, if the truth may well lie there."""
        inside, chances = self.linearized(x), np.log(np.maximum(self.chances_outside(x), 1e-300))
        down, up = _STEEPER * inside.unit * np.interp(chances, np.log(_OUTSIDE), (0, 1))
        moved = partial(_past_the_data, inside.moved, self.q, (down, up), limits_of(x))
        return inside._replace(moved=moved)

    def chances_outside(self, x: Floats) -> tuple[float, float]:
        """That the true quantile lies below all the values, and that it lies above them all.

        Memory shrinks the count of values less for an extreme than for a mean. The geometric mean
        of the two counts fits Gaussian autoregressions.
        """
        size = math.sqrt(x.size * min(effective_size(centered(x)), x.size))
        return (1 - self.q) ** size, self.q**size

    def tuning_series(self, x: Floats) -> list[Floats]:
        # Ties can make the slope 0, and a block length does not depend on it.
        return [self._indicator(x)]

    def true_value(self, process: Process) -> float | None:
        return process.true_quantile(self.q)

    def _sparsity(self, x: Floats, ordered: Floats | None = None) -> float:
        """One over the density: the quantile function's slope, as far as resamples reach."""
        error = math.sqrt(self.q * (1 - self.q) / x.size)
        shares = np.clip(self.q + np.outer([1, 2, 3], [-error, error]), 0, 1)
        ends = np.quantile(x, shares) if ordered is None else _at_share(ordered, 0, shares)
        near, middle, far = np.ptp(ends, axis=1) / np.ptp(shares, axis=1)
        # A leap that hardly any resample reaches is an outlier, and says nothing of the density.
        return float(middle if near > 0 and far > _LEAP * middle else far)

    def _position(self, n: int) -> tuple[int, float]:
        """The rank just below the quantile, and how far it lies toward the next."""
        position = (n - 1) * self.q
        below = min(math.floor(position), max(n - 2, 0))
        return below, position - below

    def _indicator(self, x: Floats) -> Floats:
        """Whether x ≤ q̂, centered. Comparing with a value of the series avoids rounding."""
        below, _ = self._position(x.size)
        return centered((x <= np.partition(x, below)[below]).astype(float))


def _neighbors(values: NDArray[Any], below: int) -> tuple[NDArray[Any], NDArray[Any]]:
    """Along the last axis, the value of that rank and the next, if any. It reorders the values."""
    # NumPy is much slower at partitioning about two places than about one.
    values.partition(below, axis=-1)
    return values[..., below], values[..., min(below + 1, values.shape[-1] - 1) :].min(axis=-1)


def _between(low: Floats, high: Floats, fraction: float) -> Floats:
    """From the nearer of the two, as `numpy.quantile` does."""
    step = high - low
    return np.asarray(low + fraction * step if fraction < 0.5 else high - (1 - fraction) * step)


def _at_share(ordered: Floats, q: float, steps: Floats) -> Floats:
    places = np.clip(q + steps, 0, 1) * (ordered.size - 1)
    below = np.minimum(places.astype(np.intp), ordered.size - 2)
    return np.asarray(ordered[below] + (places - below) * (ordered[below + 1] - ordered[below]))


def _past_the_data(
    inside: Moved, q: float, slopes: tuple[float, float], limits: tuple[float, float], steps: Floats
) -> Floats:
    past = slopes[0] * np.minimum(q + steps, 0) + slopes[1] * np.maximum(q + steps - 1, 0)
    return np.asarray(np.clip(inside(steps) + past, *limits))


@dataclass(frozen=True)
class Median(Quantile):
    """The middle value."""

    name = "median"
    title = "median"

    q: float = field(default=0.5, init=False, repr=False)

    @property
    def label(self) -> str:
        return self.title


@dataclass(frozen=True)
class TrimmedMean(_OfRanks):
    """The mean of what is left when the extremes are cut off, as `scipy.stats.trim_mean`.

    Parameters
    ----------
    proportion : float, default 0.2
        The share to cut from each end: 0 or more, and below 0.5.

    References
    ----------
    Stigler (1973). The asymptotic distribution of the trimmed mean. The Annals of Statistics 1,
    472–477.

    Examples
    --------
    >>> import tsrs
    >>> round(tsrs.estimate(tsrs.load_sample("nile_flow"), tsrs.TrimmedMean(0.1)).value, 1)
    912.2
    """

    name = "trimmed_mean"
    title = "trimmed mean"

    proportion: float = setting(0.2, title="Share cut from each end", offered=(0, 0.49), step=0.05)

    def __post_init__(self) -> None:
        proportion = checks.number(self.proportion, "proportion")
        if not 0 <= proportion < 0.5:
            raise InputError(f"proportion must be at least 0 and below 0.5, got {proportion:g}.")
        object.__setattr__(self, "proportion", proportion)

    @property
    def label(self) -> str:
        return f"{percent(self.proportion)} {self.title}"

    def of_series(self, series: Floats) -> Floats:
        n = series.shape[-1]
        cut = int(self.proportion * n)
        kept = np.partition(series, cut, axis=-1)[..., cut:]
        kept.partition(n - 2 * cut - 1, axis=-1)
        return np.asarray(kept[..., : n - 2 * cut].mean(axis=-1))

    def rows(self, x: Floats) -> Rows:
        directly, middle = super().rows(x), Middle(x, int(self.proportion * x.size))

        def evaluate(resamples: Resamples) -> Floats:
            means = middle.means(resamples)
            return directly.evaluate(resamples) if means is None else means

        return Rows(x.size, evaluate)

    def stretch(self, size: float) -> tuple[float, float]:
        cut = int(self.proportion * size)
        return cut, size - cut

    def without_whole_rows(self, x: Floats, deletions: Deletions) -> Floats:
        sizes = x.size - deletions.lengths
        cuts = (self.proportion * sizes).astype(np.int64)
        # Values that are always cut off are pulled in, so that an outlier costs the sums no digits.
        ordered, ranks = ranks_of(x)
        center = float(ordered[x.size // 2])
        pulled_in = ordered.clip(ordered[cuts.min()], ordered[-1 - cuts.min()]) - center
        cut_off, _ = lowest_kept(pulled_in, ranks, deletions, cuts)
        before, last = lowest_kept(pulled_in, ranks, deletions, sizes - cuts - 1)
        return np.asarray(center + (before + last - cut_off) / (sizes - 2 * cuts))

    def influence(self, x: Floats) -> Floats:
        cut = int(self.proportion * x.size)
        ordered = np.sort(x)
        winsorized = np.clip(x, ordered[cut], ordered[-1 - cut]) - ordered[cut]
        return centered(winsorized) / (1 - 2 * cut / x.size)

    def bounded(self, x: Floats) -> Linearized:
        value = float(self.of_series(x))
        return Linearized(self.influence(x), kept_inside(x, value, partial(np.add, value)), 1.0)

    def true_value(self, process: Process) -> float | None:
        return process.true_mean if process.is_symmetric or self.proportion == 0 else None
