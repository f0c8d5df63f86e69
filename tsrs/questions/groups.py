"""`difference`: two separate series."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tsrs.arrays import Seed
from tsrs.columns import Columns, as_columns
from tsrs.errors import InputError
from tsrs.formatting import capitalized, listed, rounded
from tsrs.inference.diagnostics.at_any_level import Doubts
from tsrs.inference.estimator import DEFAULT_RESAMPLES, Request, intervals_of, result_of
from tsrs.inference.intervals import Intervals, OfDifference
from tsrs.inference.joint import JointEstimate
from tsrs.inference.problem import Problem
from tsrs.inference.result import Estimate
from tsrs.methods import Method, MethodLike
from tsrs.methods.base import in_common
from tsrs.questions.base import Posed, Question, Result
from tsrs.statistics import Statistic, StatisticLike, as_statistic
from tsrs.timeline.calendar import ALIKE, DAY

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
) -> Any:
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
    Estimate or JointEstimate
        As from `estimate`. The result of one value also has ``parts``, the results of the two.

    Examples
    --------
    >>> import tsrs
    >>> growth = tsrs.load_sample("us_macro_quarterly", "gdp_growth")
    >>> result = tsrs.difference(growth[:"1979"], growth["1990":], "std", rng=1)
    >>> round(result.value, 2), [part.n for part in result.parts]
    (1.42, [83, 79])
    """
    request = Request.checked(n_resamples, confidence_level, interval, rng, diagnose)
    return Groups(as_statistic(statistic)).ask((first, second), method, request, nan_policy)


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Difference(Estimate):
    """One estimate minus another. Its ``method`` leaves unset what the two chose differently."""

    parts: tuple[Estimate, Estimate]
    # What to call the parts.
    names: tuple[str, str]

    @property
    def _independent_error(self) -> float:
        return math.hypot(*(part._independent_error for part in self.parts))

    def method_lines(self) -> list[tuple[str, str]]:
        lines = [
            (name, f"{rounded(part.value, self.standard_error)}  (n = {part.n:,})")
            for name, part in zip(self.names, self.parts, strict=True)
        ]
        return [*(lines if self.label is None else []), *super().method_lines()]

    def to_dict(self) -> dict[str, Any]:
        parts = zip(self.names, self.parts, strict=True)
        own = {"parts": [{"name": name} | part.to_dict() for name, part in parts]}
        return super().to_dict() | (own if self.label is None else {})

    def at_level(self, level: float) -> Estimate:
        if (own := super().at_level(level)) is self:
            return self
        assert isinstance(own, Difference)
        first, second = (part.at_level(level) for part in self.parts)
        warnings = own.warnings + first.warnings + second.warnings
        return replace(own, parts=(first, second), warnings=warnings)

    def without_data(self) -> Estimate:
        return replace(self, parts=(self.parts[0].without_data(), self.parts[1].without_data()))


@dataclass(frozen=True)
class Groups(Question):
    """The first of two separate series minus the second."""

    statistic: Statistic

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
        return minus(first, second, ("first", "second"), request)


def _columns(data: Any, place: str, wanted: int | None) -> Columns:
    try:
        return as_columns(data, wanted)
    except InputError as error:
        raise InputError(f"{capitalized(place)}: {error}") from error.__cause__


def each_posed(
    parts: Sequence[Any], statistic: Statistic, nan_policy: str, places: Sequence[str]
) -> Posed:
    """``places`` say where a message belongs, as in "before the change"."""
    posed = []
    for part, place in zip(parts, places, strict=True):
        try:
            posed.append(Problem.each(part, statistic, nan_policy))
        except InputError as error:
            raise InputError(f"{capitalized(place)}: {error}") from error.__cause__
    _require_one_unit([group[0] for group in posed])
    if statistic.grows_with_length and len({each.n for group in posed for each in group}) > 1:
        raise InputError(
            f"The {statistic.label} grows with the length of a series, so series of different "
            "lengths cannot be compared by it. Cut them to one length."
        )
    return posed


def _require_one_unit(problems: Sequence[Problem]) -> None:
    """Slopes per step can be compared only if the steps are equally long."""
    if len(units := dict.fromkeys(each.statistic.unit for each in problems)) > 1:
        raise InputError(
            f"The series count their time in different units, so their slopes are {listed(units)}. "
            "Give them one kind of time, or ask for the slope per step."
        )
    if list(units) == ["per step"]:
        dated = (each.data for each in problems if each.data.ticks.dtype.kind == "M")
        steps = [np.ptp(data.ticks) / DAY / np.ptp(data.positions) for data in dated]
        if steps and max(steps) > (1 + ALIKE) * min(steps):
            raise InputError(
                f"The steps of the series last from {min(steps):.3g} to {max(steps):.3g} days, so "
                "their slopes per step cannot be compared. Ask for the slope per day or per year."
            )


def separately(
    posed: Posed, method: Method, request: Request, places: Sequence[str]
) -> list[Result]:
    """Each group from a seed of its own, with its place in each of its warnings."""
    seeds, results = np.random.SeedSequence(request.seed).generate_state(len(posed)), []
    for problems, seed, place in zip(posed, seeds.tolist(), places, strict=True):
        try:
            result = result_of(problems, method, replace(request, seed=seed))
        except InputError as error:
            raise InputError(f"{capitalized(place)}: {error}") from error.__cause__
        placed = [each.placed(capitalized(place)) for each in result.estimates]
        results.append(placed[0] if isinstance(result, Estimate) else JointEstimate(tuple(placed)))
    return results


def minus(first: Result, second: Result, names: tuple[str, str], request: Request) -> Result:
    ours, theirs = ([each.label for each in side.estimates] for side in (first, second))
    if len(ours) != len(theirs) or set(ours) != set(theirs):
        raise InputError(
            f"The two must give the same values, but their labels are {listed(ours, 5)} and "
            f"{listed(theirs, 5)}. Give them the same columns, or use a statistic of one value."
        )
    others = {each.label: each for each in second.estimates}
    found = [_minus(each, others[each.label], names, request) for each in first.estimates]
    return found[0] if isinstance(first, Estimate) else JointEstimate(tuple(found))


def _minus(
    first: Estimate, second: Estimate, names: tuple[str, str], request: Request
) -> Difference:
    method = in_common([first.method, second.method])
    draws = [first.replicates, second.replicates]
    # Positions are not independent draws, and two series have different numbers of them.
    if not method.is_bootstrap or draws[0].size != draws[1].size:
        shares = np.random.default_rng(request.seed).random((2, request.n_resamples))
        draws = [
            each[(u * each.size).astype(np.intp)] for each, u in zip(draws, shares, strict=True)
        ]
    own = {each.name: getattr(first, each.name) for each in fields(Estimate)}
    found = Difference(**own, parts=(first, second), names=names)
    error = math.hypot(first.standard_error, second.standard_error)
    found = replace(
        found,
        value=first.value - second.value,
        standard_error=error,
        replicates=draws[0] - draws[1],
        leave_out_values=None,
        method=method,
        seed=request.seed,
        warnings=first.warnings + second.warnings,
        n=first.n + second.n,
        n_resamples=first.n_resamples + (0 if method.is_bootstrap else second.n_resamples),
        _doubts=Doubts(),
        _source=None,
        _qualifier=" minus ".join(names),
    )
    if found.interval in ("studentized", "bca"):
        both = (first._intervals, second._intervals)
        family: Intervals = OfDifference((first.value, second.value), both)
    else:
        family = intervals_of(found.interval, found.value, method, found)
    return replace(found, _intervals=family, confidence_interval=family.at(found.confidence_level))
