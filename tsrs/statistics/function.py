"""A user's own function as a statistic."""

import math
from collections.abc import Callable, Hashable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Self

import numpy as np

from tsrs import progress
from tsrs.arrays import Floats
from tsrs.dependence.missing import Observed
from tsrs.errors import Caveat, InputError
from tsrs.formatting import quoted
from tsrs.settings import learned_field
from tsrs.statistics import probes
from tsrs.statistics.base import Statistic
from tsrs.statistics.function_io import Argument, Returned


class _Raised(InputError):
    """The function itself raised an error."""


@dataclass(frozen=True)
class Function(Statistic):
    """Calls a function once for each joined resample, in the form in which the data came."""

    n_columns = None

    _: KW_ONLY
    _argument: Argument = learned_field(Argument())
    _returned: Returned = learned_field(Returned())
    _used: tuple[int, ...] = learned_field((0,))
    # The places of the values to keep, if not all.
    _kept: list[int] | None = learned_field()

    def call(self, data: Any) -> Any:
        raise NotImplementedError

    @property
    def labels(self) -> Sequence[Hashable] | None:
        labels = self._returned.labels
        return labels if labels is None or self._kept is None else [labels[i] for i in self._kept]

    def keeping(self, places: list[int]) -> Self:
        """With only some of its values."""
        return self.learned(_kept=places)

    @property
    def argument(self) -> Argument:
        return self._argument

    def used_columns(self, x: Floats) -> Sequence[int]:
        return self._used

    def fitted_to(self, data: Observed) -> Self:
        x = data.values
        fitted = self.learned(_argument=Argument.like(data) if x.ndim > 1 else Argument())
        try:
            result = fitted._results(x[None], "the series")[0]
        except _Raised as error:
            # One column comes as a 1-D array, unless the function needs the table that it was in.
            if x.ndim > 1 or not data.given.is_table:
                raise
            fitted = self.learned(_argument=Argument.like(data))
            try:
                result = fitted._results(x[None], "the series")[0]
            except _Raised:
                raise error from error.__cause__
        fitted = fitted.learned(_returned=Returned.like(result, self._subject))
        fitted._returned.require_finite(result, self._subject)
        return fitted.learned(_used=probes.used_columns(x, fitted) if x.ndim > 1 else (0,))

    def of_series(self, series: Floats) -> Floats:
        is_batch = series.ndim > self._argument.ndim
        results = self._results(series if is_batch else series[None], "a resample")
        values = self._returned.numbers(results, self._subject)
        values = values if self._kept is None else values[:, self._kept]
        values[~np.isfinite(values)] = np.nan
        return values if is_batch else values[0]

    def undefined(self, where: str) -> Caveat:
        return Caveat(
            "undefined_replicates",
            f"{self._subject} is not a finite number on {where}.",
            "If those differ from the rest, the interval misses that: make it defined on them.",
        )

    @property
    def _subject(self) -> str:
        return f"The statistic {quoted(self.label)}"

    def _results(self, batch: Floats, where: str) -> list[Any]:
        results = []
        for data in self._argument.each(batch):
            progress.pulse()
            try:
                results.append(self.call(data))
            except Exception as error:
                raise _Raised(
                    f"{self._subject} raised {type(error).__name__} on {where}: {error}. It must "
                    f"take {self._argument.described(batch.shape[-1])}."
                ) from error
        return results


@dataclass(frozen=True)
class PlainFunction(Function):
    """Any function of a series or a table, to one number or several."""

    name = "function"

    function: Callable[[Any], Any]

    @property
    def label(self) -> str:
        name = str(getattr(self.function, "__name__", ""))
        return name if name.isidentifier() else self.title

    def call(self, data: Any) -> Any:
        return self.function(data)


@dataclass(frozen=True)
class NamedFunction(Function):
    """A registered function. If it can take one series, it applies to each column of a table."""

    def columns_taken(self, data: Observed) -> int | None:
        try:
            self._results(np.atleast_2d(data.values)[:1], "the series")
        except _Raised:
            return None
        return 1


@dataclass(frozen=True)
class Bounded(PlainFunction):
    """A function of your own, with the range that it cannot leave.

    The interval of "auto" and "cautious" is then built on the logit scale, or beside one bound on
    the log scale, and so stays inside.

    Parameters
    ----------
    function : callable
        As for `estimate`. The bounds hold for each of its values.
    low, high : float, optional

    References
    ----------
    Davison and Hinkley (1997). Bootstrap Methods and their Application, section 3.9. Cambridge
    University Press.

    Examples
    --------
    >>> import numpy as np, tsrs
    >>> low_years = tsrs.Bounded(lambda flow: np.mean(flow < 700), 0, 1)
    >>> tsrs.estimate(tsrs.load_sample("nile_flow"), low_years).confidence_interval.low > 0
    True
    """

    low: float | None = None
    high: float | None = None

    def __post_init__(self) -> None:
        for name in ("low", "high"):
            if getattr(self, name) in (-math.inf, math.inf):
                object.__setattr__(self, name, None)
        super().__post_init__()
        if not callable(self.function) or not self.bounds[0] < self.bounds[1]:
            raise InputError(
                "Bounded takes a function, and then a low bound that is below the high one."
            )

    @property
    def bounds(self) -> tuple[float, float]:
        return (
            -math.inf if self.low is None else self.low,
            math.inf if self.high is None else self.high,
        )

    def fitted_to(self, data: Observed) -> Self:
        fitted = super().fitted_to(data)
        values, (low, high) = np.atleast_1d(fitted.of_series(data.values)), self.bounds
        if (outside := values[(values < low) | (values > high)]).size:
            raise InputError(
                f"{self._subject} is {outside[0]:.6g} on the series, outside its bounds of {low:g} "
                f"and {high:g}. Correct them."
            )
        return fitted
