"""Do two separate series differ? `difference`, which only the library asks."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from tsrs.arrays import Seed
from tsrs.asking import sentences
from tsrs.asking.differences import each_posed, minus, separately
from tsrs.asking.estimation import Estimation, Posed
from tsrs.asking.presentation import Call, Headline, View
from tsrs.columns import Columns, as_columns
from tsrs.errors import InputError, errors_at
from tsrs.formatting import capitalized, listed
from tsrs.inference.estimator import DEFAULT_RESAMPLES, Request
from tsrs.inference.result import Result, result_from
from tsrs.methods import Method, MethodLike
from tsrs.statistics import Statistic, StatisticLike, as_statistic

_PLACES = ("in the first series", "in the second series")


def difference(
    first: ArrayLike,
    second: ArrayLike,
    statistic: StatisticLike = "mean",
    method: MethodLike = "auto",
    *,
    n_resamples: int = DEFAULT_RESAMPLES,
    confidence_level: float = 0.95,
    interval: str | None = None,
    nan_policy: str = "raise",
    diagnose: bool = True,
    rng: Seed = None,
) -> Result:
    """Estimate a statistic of one series minus that of another, which is independent of it.

    Each series is resampled on its own, with its own settings. For columns that were observed at
    the same times, and so may move together, use `against`.

    Parameters
    ----------
    first, second : array_like
        Two series of any lengths, or two tables with the same columns.
    statistic : str, statistic or function, default "mean"
        As for `estimate`.
    method, n_resamples, confidence_level, interval, nan_policy, diagnose, rng
        As for `estimate`.

    Returns
    -------
    Result
        As from `estimate`. The result of one value also has ``parts``, the results of the two.

    Examples
    --------
    >>> import tsrs
    >>> growth = tsrs.load_sample("us_macro_quarterly", "gdp_growth")
    >>> result = tsrs.difference(growth[:"1979"], growth["1990":], "std", rng=1)
    >>> round(result.value, 2), [part.n for part in result.parts]
    (1.42, [83, 79])
    """
    question = Groups(as_statistic(statistic))
    result: Result = question.ask(
        (first, second), method, n_resamples, confidence_level, interval, nan_policy, diagnose, rng
    )
    return result


@dataclass(frozen=True)
class Groups(Estimation):
    """The first of two separate series minus the second."""

    statistic: Statistic

    @property
    def null_value(self) -> float:
        return 0.0

    @property
    def always_draws(self) -> bool:
        return True

    def posed(self, data: Any, nan_policy: str) -> Posed:
        wanted = None if self.statistic.n_columns == 1 else self.statistic.n_columns
        first, second = (_columns(*each, wanted) for each in zip(data, _PLACES, strict=True))
        sides = (first, self._in_order_of(first, second))
        return each_posed(sides, self.statistic, nan_policy, _PLACES)

    def _in_order_of(self, first: Columns, second: Columns) -> Columns:
        """Columns are matched by name, unless the two tables have none in common."""
        ours, theirs = first.names.tolist(), second.names.tolist()
        if first.dtypes is None or second.dtypes is None or ours == theirs:
            return second
        if len(ours) == len(theirs) == len({*ours, *theirs}):
            return second.taking([theirs.index(name) for name in ours])
        is_moved = any(name in theirs and theirs.index(name) != i for i, name in enumerate(ours))
        if is_moved and self.statistic.n_columns not in (1, None):
            raise InputError(
                f"The {self.statistic.label} takes its columns in order, but those of the two "
                f"tables are {listed(ours, 5)} and {listed(theirs, 5)}. Give them the same names."
            )
        return second

    def result(self, posed: Posed, method: Method, request: Request) -> Result:
        first, second = separately(posed, method, request, _PLACES)
        return result_from(minus(first, second, ("first", "second"), request))

    def scope(self, result: Result) -> str:
        return "the long-run difference, not any one stretch"

    def headline(self, view: View) -> Headline:
        if len(view.result) > 1:
            return super().headline(view)
        return sentences.of_difference(view.focus, "the first series", "the second", view.test)

    def described(self, view: View) -> str:
        return f"{self._we_estimated(view)}, as separate series, and resampled each on its own."

    def call(self, method: str) -> Call:
        return Call("difference", f"first, second, statistic, {method}")

    def variables(self, data: Any) -> dict[str, Columns]:
        return {"first": as_columns(data[0], None), "second": as_columns(data[1], None)}


def _columns(data: Any, place: str, wanted: int | None) -> Columns:
    with errors_at(capitalized(place)):
        return as_columns(data, wanted)
