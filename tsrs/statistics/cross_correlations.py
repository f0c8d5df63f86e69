"""The correlations of two columns at each lead and lag, from one resampling."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np

from tsrs import checks
from tsrs.arrays import Floats, deviations, ratio
from tsrs.errors import InputError
from tsrs.series import is_constant
from tsrs.settings import setting
from tsrs.statistics.many_lags import OfManyLags
from tsrs.statistics.relations import CorrelationOfColumns


@dataclass(frozen=True)
class CrossCorrelations(OfManyLags):
    """The correlations of two columns at the lags from −``lags`` to ``lags``, their labels.

    That at lag k pairs the first column at time t + k with the second at time t, as the ``ccf`` of
    R and of statsmodels does. So a peak at a positive lag means that the second column leads.

    A row holds both values and the ``lags`` that follow, so a join between blocks forms no pair.

    Parameters
    ----------
    lags : int, default 12
        Up to 100, and to a third of the series.

    Examples
    --------
    >>> import tsrs
    >>> names = "unemployment_change", "gdp_growth"
    >>> both = [tsrs.load_sample("us_macro_quarterly", name) for name in names]
    >>> tsrs.estimate(both, tsrs.CrossCorrelations(1), rng=1).value.round(2).to_dict()
    {-1: -0.36, 0: -0.69, 1: -0.56}
    """

    name = "cross_correlations"
    title = "cross-correlation"
    definition = "at a positive lag, the second column leads"
    how_resampled = "The two columns were resampled together, each row with those that follow it."
    n_columns = 2
    moments_needed = 4

    lags: int = setting(12, low=1, high=100)

    @property
    def labels(self) -> Sequence[Hashable]:
        return range(-self.lags, self.lags + 1)

    @property
    def components(self) -> "Sequence[_AtLag]":
        return [_AtLag(lag) for lag in range(-self.lags, self.lags + 1)]

    def check(self, x: Floats) -> None:
        checks.whole(self.lags, "lags", 1, x.shape[-1] // 3, "a third of the series")
        if any(map(is_constant, [*x[:, self.lags :], *x[:, : -self.lags]])):
            raise InputError(
                "The cross-correlations cannot be resampled: a column is constant but for its "
                f"first or last {self.lags}. Use fewer lags, or a column that varies more."
            )

    def of_series(self, series: Floats) -> Floats:
        scaled = _of_unit_length(series)
        return np.stack([np.vecdot(*each.columns(scaled)) for each in self.components], axis=-1)

    @property
    def fewest_values(self) -> int:
        return self.lags + 3


@dataclass(frozen=True)
class _AtLag(CorrelationOfColumns):
    n_columns = 2

    lag: int

    @property
    def row_lags(self) -> tuple[int, ...]:
        return (0, abs(self.lag))

    def row_count(self, n: int) -> int:
        return n - abs(self.lag)

    def columns(self, series: Floats) -> list[Floats]:
        size, first, second = self.row_count(series.shape[-1]), max(self.lag, 0), max(-self.lag, 0)
        return [series[..., 0, first : first + size], series[..., 1, second : second + size]]

    def of_series(self, series: Floats) -> Floats:
        return np.asarray(np.vecdot(*self.columns(_of_unit_length(series))))


def _of_unit_length(series: Floats) -> Floats:
    """Deviations from each column's mean, whose squares sum to 1; NaN for a constant column."""
    moves = deviations(series - series[..., :1])
    return ratio(moves, np.sqrt(np.vecdot(moves, moves))[..., None])
