"""Expected shortfall and the maximum drawdown."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from tsrs import checks
from tsrs.arrays import Floats, centered
from tsrs.errors import InputError
from tsrs.formatting import percent
from tsrs.settings import setting
from tsrs.statistics.base import Statistic
from tsrs.statistics.bounds import kept_inside
from tsrs.statistics.scales import Linearized

_ALL_IS_LOST = 1 - 1e-6


@dataclass(frozen=True)
class ExpectedShortfall(Statistic):
    """The mean of the worst share of the values, with their own sign.

    Where that share is no whole number of values, the last one counts by its fraction.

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
        if self._tail(x.size) <= 1:
            raise InputError(
                f"The {self.label} of {x.size:,} values is just the most extreme of them, which "
                "has no error to estimate. Use a quantile nearer the middle, or a longer series."
            )

    def of_series(self, series: Floats) -> Floats:
        border, beyond = self._beyond(series)
        return np.asarray(border + beyond.sum(axis=-1) / self._tail(series.shape[-1]))

    def influence(self, x: Floats) -> Floats:
        return centered(self._beyond(x)[1] * x.size / self._tail(x.size))

    def bounded(self, x: Floats) -> Linearized:
        value = float(self.of_series(x))
        return Linearized(self.influence(x), kept_inside(x, value, partial(np.add, value)), 1.0)

    @property
    def _sign(self) -> int:
        return 1 if self.q <= 0.5 else -1

    def _tail(self, n: int) -> float:
        """How many values it holds."""
        return round(n * min(self.q, 1 - self.q), 9)

    def _beyond(self, series: Floats) -> tuple[Floats, Floats]:
        """The value at the tail's border, and how far each value lies beyond that."""
        values, whole = self._sign * series, math.floor(self._tail(series.shape[-1]))
        border = np.partition(values, whole)[..., whole]
        return self._sign * border, self._sign * np.minimum(values - border[..., None], 0)


@dataclass(frozen=True)
class MaxDrawdown(Statistic):
    """The deepest fall from a peak, as a positive number.

    Parameters
    ----------
    returns : {"simple", "log", "amounts"}, optional
        What the values are. Simple and log returns are compounded, and the fall is a share of the
        peak. Amounts, such as daily profits, are summed, and so are values of no stated kind.

    Examples
    --------
    >>> import tsrs
    >>> falls = [0.1, -0.3, -0.3, -0.3, -0.3, 0.2, 0.1, 0.3, 0.1, 0.2]
    >>> round(tsrs.estimate(falls, tsrs.MaxDrawdown("simple"), "iid").value, 2)
    0.76
    """

    name = "max_drawdown"
    title = "maximum drawdown"
    definition = "the deepest fall from a peak"
    grows_with_length = True

    returns: str | None = setting(
        None,
        options=("simple", "log", "amounts"),
        title="Kind of returns",
        help="Simple and log returns are compounded. Amounts are summed.",
    )

    @property
    def bounds(self) -> tuple[float, float]:
        return 0, 1 if self._compounds else math.inf

    @property
    def unit(self) -> str:
        kind = "of the peak value" if self._compounds else "in summed values (not a percentage)"
        return f"{kind} over a run of this length"

    def check(self, x: Floats) -> None:
        if x.min() >= 0:
            raise InputError(
                "The maximum drawdown takes returns or changes, but no value of this series is "
                "below 0. If these are prices, take log returns first."
            )
        if self._compounds and self.of_series(x) > _ALL_IS_LOST:
            raise InputError(
                f"As {self.returns} returns, these values lose everything: the lowest is "
                f"{x.min():.6g}. If they are percentages, divide them by 100."
            )

    def of_series(self, series: Floats) -> Floats:
        if self.returns == "simple":
            series = np.log1p(np.maximum(series, np.nextafter(-1, 0)))
        path = np.cumsum(series, axis=-1)
        fall = (np.maximum.accumulate(path, axis=-1).clip(min=0) - path).max(axis=-1)
        return np.asarray(-np.expm1(-fall) if self._compounds else fall)

    @property
    def _compounds(self) -> bool:
        return self.returns in ("simple", "log")
