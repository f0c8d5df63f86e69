"""What is estimated: its value on a batch of resamples, and its influence series."""

from collections.abc import Callable
from dataclasses import MISSING, Field, fields
from typing import Any, TypeAlias

from tsrs import checks
from tsrs.arrays import Floats
from tsrs.errors import InputError
from tsrs.statistics.arma import ArmaCoefficient
from tsrs.statistics.base import Statistic
from tsrs.statistics.function import PlainFunction
from tsrs.statistics.lagged import AR1Coefficient, Autocorrelation, Autocovariance
from tsrs.statistics.level_and_spread import Mean, SharpeRatio, StandardDeviation, Variance
from tsrs.statistics.ordered import Median, Quantile, TrimmedMean
from tsrs.statistics.paired import Correlation, MeanDifference, Slope
from tsrs.statistics.trend import Trend

__all__ = ["STATISTICS", "Statistic", "StatisticLike", "as_statistic", "settings_of"]

StatisticLike: TypeAlias = str | Statistic | Callable[[Floats], Any]

STATISTICS: dict[str, type[Statistic]] = {
    kind.name: kind
    for kind in (
        Mean,
        Median,
        Quantile,
        TrimmedMean,
        Variance,
        StandardDeviation,
        Autocovariance,
        Autocorrelation,
        AR1Coefficient,
        SharpeRatio,
        Trend,
        ArmaCoefficient,
        Correlation,
        MeanDifference,
        Slope,
    )
}


def settings_of(kind: type[Statistic]) -> list[Field[Any]]:
    """The arguments that a kind of statistic takes."""
    return [field for field in fields(kind) if field.init]  # type: ignore[arg-type]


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
    if needed := [field.name for field in settings_of(kind) if field.default is MISSING]:
        raise InputError(
            f"The {kind.title} needs its setting {needed[0]}: "
            f"pass tsrs.{kind.__name__}({needed[0]}=...)."
        )
    return kind()
