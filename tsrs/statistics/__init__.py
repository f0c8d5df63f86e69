"""What is estimated: its value on a batch of resamples, and its influence series."""

from collections.abc import Callable
from pkgutil import resolve_name
from typing import Any, TypeAlias

from tsrs import checks
from tsrs.errors import InputError
from tsrs.settings import settings_of
from tsrs.statistics.base import Statistic
from tsrs.statistics.function import PlainFunction

__all__ = ["STATISTICS", "Statistic", "StatisticLike", "as_statistic"]

StatisticLike: TypeAlias = str | Statistic | Callable[[Any], Any]

# A statistic that is listed here appears in the library, the command line and the pages.
_BUILT_IN = (
    "level_and_spread:Mean",
    "order_statistics:Median",
    "order_statistics:Quantile",
    "order_statistics:TrimmedMean",
    "level_and_spread:Variance",
    "level_and_spread:StandardDeviation",
    "lagged:Autocovariance",
    "lagged:Autocorrelation",
    "lagged:AR1Coefficient",
    "level_and_spread:Sharpe",
    "shape:Skewness",
    "shape:Kurtosis",
    "risk:ExpectedShortfall",
    "risk:MaxDrawdown",
    "trend:Trend",
    "sen:SenSlope",
    "arma:ArmaCoefficient",
    "paired:Correlation",
    "paired:MeanDifference",
    "paired:Slope",
)
STATISTICS: dict[str, type[Statistic]] = {
    kind.name: kind for kind in (resolve_name(f"{__name__}.{each}") for each in _BUILT_IN)
}


def as_statistic(statistic: StatisticLike) -> Statistic:
    """The statistic that a name, a class, an instance or a plain function stands for."""
    if isinstance(statistic, Statistic):
        return statistic
    if isinstance(statistic, type) and issubclass(statistic, Statistic):
        kind = statistic
    elif callable(statistic):
        return PlainFunction(statistic)
    else:
        kind = STATISTICS[checks.one_of(statistic, "statistic", STATISTICS)]
    if needed := [each.name for each in settings_of(kind) if each.is_required]:
        raise InputError(
            f"The {kind.title} needs its setting {needed[0]}: "
            f"pass tsrs.{kind.__name__}({needed[0]}=...)."
        )
    return kind()
