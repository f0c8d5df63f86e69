"""Statistics of the sorted values: quantiles and trimmed means."""

import math
from dataclasses import dataclass, field

import numpy as np

from tsrs import checks
from tsrs.arrays import Floats, Ints
from tsrs.errors import InputError
from tsrs.formatting import percent
from tsrs.processes.base import Process
from tsrs.statistics.base import Statistic, centered
from tsrs.statistics.rows import Circle, Rows


@dataclass(frozen=True)
class Quantile(Statistic):
    """A quantile, interpolated linearly as `numpy.quantile` does.

    Parameters
    ----------
    q : float
        The share of values below it: above 0 and below 1.

    Examples
    --------
    >>> import tsrs
    >>> tsrs.estimate(tsrs.load_sample("nile_flow"), tsrs.Quantile(0.25)).value
    798.5
    """

    name = "quantile"
    title = "quantile"

    q: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "q", checks.inside(self.q, "q", 0, 1))

    @property
    def label(self) -> str:
        return f"{percent(self.q)} quantile"

    def of_series(self, series: Floats) -> Floats:
        return np.asarray(np.quantile(series, self.q, axis=-1))

    def rows(self, x: Floats) -> Rows:
        # Ranks are half the size of floats, so they are quicker to copy and to partition.
        order = np.argsort(x)
        ranks = np.empty(x.size, dtype=np.int32)
        ranks[order] = np.arange(x.size)
        circle, ordered = Circle(ranks), x[order]
        below, fraction = self._position(x.size)

        def of_ranks(picked: Ints) -> Floats:
            # NumPy is much slower at partitioning about two places than about one.
            picked.partition(below, axis=-1)
            low, high = ordered[picked[:, below]], ordered[picked[:, below + 1 :].min(axis=-1)]
            return np.asarray(low + fraction * (high - low))

        return Rows(x.size, lambda resamples: resamples.apply(circle, of_ranks))

    def influence(self, x: Floats) -> Floats:
        # One over the density is the slope of the quantile function, taken here over about
        # the stretch that resampled quantiles cover.
        reach = 3 * math.sqrt(self.q * (1 - self.q) / x.size)
        shares = np.clip([self.q - reach, self.q + reach], 0, 1)
        slope = float(np.ptp(np.quantile(x, shares)) / np.ptp(shares))
        return -slope * self._indicator(x)

    def tuning_series(self, x: Floats) -> list[Floats]:
        # Ties can make the slope 0, and a block length does not depend on it.
        return [self._indicator(x)]

    def true_value(self, process: Process) -> float | None:
        return process.true_quantile(self.q)

    def _position(self, n: int) -> tuple[int, float]:
        """The rank just below the quantile, and how far it lies toward the next."""
        position = (n - 1) * self.q
        below = min(math.floor(position), n - 2)
        return below, position - below

    def _indicator(self, x: Floats) -> Floats:
        """Whether x ≤ q̂, centered. Comparing with a value of the series avoids rounding."""
        below, _ = self._position(x.size)
        return centered((x <= np.partition(x, below)[below]).astype(float))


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
class TrimmedMean(Statistic):
    """The mean of what is left when the extremes are cut off, as `scipy.stats.trim_mean`.

    Parameters
    ----------
    proportion : float, default 0.2
        The share to cut from each end: 0 or more, and below 0.5.

    Examples
    --------
    >>> import tsrs
    >>> round(tsrs.estimate(tsrs.load_sample("nile_flow"), tsrs.TrimmedMean(0.1)).value, 1)
    912.2
    """

    name = "trimmed_mean"
    title = "trimmed mean"

    proportion: float = 0.2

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

    def influence(self, x: Floats) -> Floats:
        cut = int(self.proportion * x.size)
        ordered = np.sort(x)
        winsorized = np.clip(x, ordered[cut], ordered[-1 - cut]) - ordered[cut]
        return centered(winsorized) / (1 - 2 * cut / x.size)

    def true_value(self, process: Process) -> float | None:
        return process.true_mean if process.is_symmetric or self.proportion == 0 else None
