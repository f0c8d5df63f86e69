"""Expected shortfall and the maximum drawdown."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from tsrs import checks
from tsrs.arrays import Floats
from tsrs.errors import InputError
from tsrs.formatting import percent
from tsrs.settings import setting
from tsrs.statistics.base import Statistic, centered
from tsrs.statistics.bounds import kept_inside
from tsrs.statistics.scales import Linearized


@dataclass(frozen=True)
class ExpectedShortfall(Statistic):
    """The mean of the values at and beyond a quantile, with their own sign.

    Parameters
    ----------
    q : float, default 0.05
        The quantile. Up to 0.5 the tail is the lower one, as for returns; above, the upper one, as
        for losses.

    References
    ----------
    Acerbi and Tasche (2002). On the coherence of expected shortfall. Journal of Banking & Finance
    26, 1487–1503.

    Examples
    --------
    >>> import tsrs
    >>> tsrs.estimate(tsrs.load_sample("nile_flow"), tsrs.ExpectedShortfall(0.1)).value
    670.0
    """

    name = "expected_shortfall"
    title = "expected shortfall"

    q: float = setting(0.05, title="Quantile of the tail", offered=(0.001, 0.999), step=0.025)

    def __post_init__(self) -> None:
        object.__setattr__(self, "q", checks.inside(self.q, "q", 0, 1))

    @property
    def label(self) -> str:
        return f"{percent(self.q)} expected shortfall"

    @property
    def enough_values(self) -> int:
        return math.ceil(3 / min(self.q, 1 - self.q))

    def check(self, x: Floats) -> None:
        if self._count(x.size) < 2:
            raise InputError(
                f"The {self.label} of {x.size:,} values is just the most extreme of them, which "
                "has no error to estimate. Use a quantile nearer the middle, or a longer series."
            )

    def of_series(self, series: Floats) -> Floats:
        count = self._count(series.shape[-1])
        tail = np.partition(self._sign * series, count - 1)[..., :count]
        return np.asarray(self._sign * tail.mean(axis=-1))

    def influence(self, x: Floats) -> Floats:
        count, values = self._count(x.size), self._sign * x
        border = np.partition(values, count)[count]
        return centered(self._sign * np.minimum(values - border, 0) * x.size / count)

    def bounded(self, x: Floats) -> Linearized:
        value = float(self.of_series(x))
        return Linearized(self.influence(x), kept_inside(x, value, partial(np.add, value)), 1.0)

    @property
    def _sign(self) -> int:
        return 1 if self.q <= 0.5 else -1

    def _count(self, n: int) -> int:
        """How many values lie at or beyond `numpy.quantile`."""
        return math.floor((n - 1) * min(self.q, 1 - self.q) + 1e-9) + 1


@dataclass(frozen=True)
class MaxDrawdown(Statistic):
    """The deepest fall of the running sum, which starts at 0, from its highest point so far."""

    name = "max_drawdown"
    title = "maximum drawdown"
    definition = "the deepest fall of the running sum"
    grows_with_length = True

    @property
    def bounds(self) -> tuple[float, float]:
        return 0, math.inf

    @property
    def unit(self) -> str:
        return "over a run of this length"

    def check(self, x: Floats) -> None:
        if x.min() >= 0:
            raise InputError(
                "The maximum drawdown takes returns or changes, but no value of this series is "
                "below 0. If these are prices, take log returns first."
            )

    def of_series(self, series: Floats) -> Floats:
        path = np.cumsum(series, axis=-1)
        return np.asarray((np.maximum.accumulate(path, axis=-1).clip(min=0) - path).max(axis=-1))
