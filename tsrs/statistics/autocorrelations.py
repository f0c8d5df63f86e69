"""The autocorrelations at many lags, from one resampling."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from tsrs import checks
from tsrs.arrays import Floats, deviations, ratio
from tsrs.dependence.autocovariance import lagged_products
from tsrs.settings import setting
from tsrs.statistics.lagged import Autocorrelation
from tsrs.statistics.many_lags import OfManyLags


@dataclass(frozen=True)
class Autocorrelations(OfManyLags):
    """The autocorrelations at lags 1 to ``lags``, which are their labels.

    A row holds a value and the ``lags`` that follow it, so a join between blocks forms no pair.

    Parameters
    ----------
    lags : int, default 20
        Up to 200, and to a third of the series.

    References
    ----------
    Romano and Thombs (1996). Inference for autocorrelations under weak assumptions. Journal of the
    American Statistical Association 91, 590–600.

    Examples
    --------
    >>> import tsrs
    >>> result = tsrs.estimate(tsrs.load_sample("nile_flow"), tsrs.Autocorrelations(3), rng=1)
    >>> result.value.round(2).to_dict()
    {1: 0.5, 2: 0.38, 3: 0.33}
    """

    name = "autocorrelations"
    title = "autocorrelation"
    moments_needed = 4

    lags: int = setting(20, low=1, high=200)

    @property
    def labels(self) -> Sequence[Hashable]:
        return range(1, self.lags + 1)

    @property
    def components(self) -> Sequence[Autocorrelation]:
        return [Autocorrelation(lag) for lag in range(1, self.lags + 1)]

    def check(self, x: Floats) -> None:
        checks.whole(self.lags, "lags", 1, x.size // 3, "a third of the series")
        self.components[-1].check(x)

    def of_series(self, series: Floats) -> Floats:
        products = lagged_products(deviations(series - series[..., :1]), self.lags)
        return ratio(products[..., 1:], products[..., :1])

    @property
    def fewest_values(self) -> int:
        return self.lags + 2
