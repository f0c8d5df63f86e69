"""Data and a statistic, checked once and then shared by every method."""

import math
from collections.abc import Hashable, Iterable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from functools import reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tsrs import checks, progress
from tsrs.arrays import Floats, finite_rows
from tsrs.columns import Columns, as_columns
from tsrs.dependence.memo import Memo
from tsrs.dependence.missing import NAN_POLICIES, Observed, observed
from tsrs.errors import Caveat, InputError, errors_at
from tsrs.formatting import quoted
from tsrs.inference.diagnostics import about_data
from tsrs.inference.diagnostics.resampling import few_values
from tsrs.inference.intervals import standard_error
from tsrs.inference.own_rows import parts_by_need, with_stand_ins
from tsrs.inference.stability import p_values
from tsrs.lazy import lazy
from tsrs.methods import Method
from tsrs.methods.fixed_length import IIDBootstrap
from tsrs.methods.kernels import Replicates
from tsrs.methods.studentization import StudentizedDraws
from tsrs.series import require_moderate_scale
from tsrs.statistics import Statistic, StatisticLike, as_statistic
from tsrs.statistics.function_io import MOST_VALUES

_MOST_REPLICATES = 500_000_000
_INDEPENDENT_RESAMPLES = 1000


class Outcome(NamedTuple):
    """A method's replicates of one value, and the standard error that follows from them."""

    replicates: Floats
    standard_error: float
    leave_out_values: Floats | None
    attempted: int
    doubts: tuple[Caveat, ...]
    dropped: tuple[Caveat, ...]
    studentized: StudentizedDraws | None
    route: str
    widening: float
    # What else the method allowed for, in words.
    allowed_for: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Problem:
    """What is to be estimated: k columns in, and p values out.

    ``x`` is what the methods resample, which is usually the data. ``labels`` names the values, and
    is None for one number of one series or table.
    """

    x: Floats
    statistic: Statistic
    values: Floats
    labels: Sequence[Hashable] | None
    data: Observed
    # Its name, if it is one of several separate series.
    column: Hashable | None = None
    # Of its values among those of one function, where other rows serve the rest.
    places: Sequence[int] | None = None

    @classmethod
    def each(
        cls, x: ArrayLike | Columns, statistic: StatisticLike, nan_policy: str
    ) -> "list[Problem]":
        """One problem, or for a statistic of one series, one for each column.

        Where the columns lack different rows, each value gets the rows that it needs.
        """
        chosen = as_statistic(statistic)
        wanted = None if chosen.n_columns == 1 else chosen.n_columns
        given = as_columns(x, wanted)
        if wanted or not given.is_ragged or (nan_policy == "raise" and given.absent is None):
            return cls.each_of(observed(given, nan_policy, wanted, chosen.is_of_level), chosen)
        checks.one_of(nan_policy, "nan_policy", NAN_POLICIES)
        places = list(range(len(given.names)))
        filled = (
            None if chosen.n_columns else observed(with_stand_ins(given, places), "raise", None)
        )
        if filled is None or chosen.columns_taken(filled) == 1:
            columns = (given.taking([place]) for place in places)
            own = (observed(each, nan_policy, 1, chosen.is_of_level) for each in columns)
            return cls._by_column(given.names.tolist(), own, chosen)
        return [
            replace(problem, places=part.places)
            for part in parts_by_need(given, chosen, nan_policy)
            for problem in cls.each_of(part.data, part.statistic)
        ]

    @classmethod
    def each_of(cls, data: Observed, chosen: Statistic) -> "list[Problem]":
        require_moderate_scale(data.values)
        if data.values.ndim == 1 or chosen.columns_taken(data) != 1:
            return [cls._of(data, chosen)]
        return cls._by_column(data.given.names.tolist(), data.each_column(), chosen)

    @classmethod
    def _by_column(
        cls, names: list[Hashable], columns: Iterable[Observed], chosen: Statistic
    ) -> "list[Problem]":
        problems, remaining = [], iter(columns)
        for name in names:
            with errors_at(f"In column {quoted(name)}"):
                (own,) = cls.each_of(next(remaining), chosen)
            labels = [name] if own.labels is None else [(name, each) for each in own.labels]
            problems.append(replace(own, labels=labels))
            _check_count(len(problems) * len(labels))
        return problems

    @classmethod
    def checked(cls, x: ArrayLike, statistic: StatisticLike, nan_policy: str) -> "Problem":
        """For the work that takes one number."""
        return cls.only(cls.each(x, statistic, nan_policy))

    @staticmethod
    def only(problems: "Sequence[Problem]") -> "Problem":
        """The one problem of one number, or else a refusal."""
        first, *others = problems
        if first.labels is not None:
            raise InputError(
                f"This takes one number, but the {first.statistic.label} gives "
                f"{len(first.labels) * (1 + len(others)):,} here. Choose one "
                f"{'column' if others else 'of its values, and return only that'}."
            )
        return first

    @classmethod
    def _of(cls, data: Observed, statistic: Statistic) -> "Problem":
        statistic.check(data.values)
        statistic = statistic.fitted_to(data)
        x = statistic.to_resample(data.values)
        values, labels = np.asarray(statistic.of_series(x), dtype=float), statistic.labels
        if np.isnan(values).any():
            raise InputError(str(statistic.undefined("the series itself")))
        _check_count(values.size)
        if not type(statistic).__module__.startswith("tsrs."):
            _check_own_statistic(statistic, x, values)
        if labels is None and values.ndim:
            labels = range(values.size)
        return cls(x, statistic, np.atleast_1d(values), labels, data)

    @property
    def n(self) -> int:
        return int(self.x.shape[-1])

    @property
    def value(self) -> float:
        """Of a problem that has just one."""
        return float(self.values.item())

    @lazy
    def memo(self) -> Memo:
        """For tuning and fits, which are the same with every seed."""
        return Memo()

    @lazy
    def caveats(self) -> tuple[Caveat, ...]:
        """The reasons for doubt that hold under every method."""
        with self.memo.in_use():
            found = about_data(self.data, self.x, self.statistic)
        return self.data.timeline.caveats + self.data.gaps + found

    @lazy
    def few_values(self) -> list[Caveat]:
        """Kept, since it takes a fit and is the same for every method."""
        return few_values(self.x, self.statistic, self.caveats)

    @lazy
    def independent_errors(self) -> Floats:
        """The standard error that each value would have if the rows were independent."""
        if influences := self.statistic.influences(self.x):
            return np.array([each.std(ddof=1) / math.sqrt(each.size) for each in influences])
        if (model := self.statistic.residual_model) is not None:
            return model.by_label(model.independent_errors)
        (drawn,) = outcomes([self], IIDBootstrap(), _INDEPENDENT_RESAMPLES, seed=0)
        return np.array([each.standard_error for each in drawn])

    def stability(self, count: int) -> list[float | None]:
        """Each value's p-value for being the same in so many stretches. It may be empty."""
        if count not in self._stability:
            with self.memo.in_use():
                self._stability[count] = list(p_values(self.x, self.statistic, count))
        return self._stability[count]

    @lazy
    def _stability(self) -> dict[int, list[float | None]]:
        return {}

    def studentized(self, which: int, method: Method, count: int, seed: int) -> StudentizedDraws:
        """A tuned bootstrap's studentized resamples of one value's influence series."""
        linearized = self.statistic.components[which].linearized(self.x)
        assert linearized is not None, "tune() sees to it"
        series, rng = linearized.series, np.random.default_rng(seed)
        if not series.any():
            return StudentizedDraws(np.zeros(count), 0.0, linearized.moved)
        with self.counting(method, count):
            error, ratios = method.studentized_means(series, count, rng)
        return StudentizedDraws(ratios, error, linearized.moved)

    def exact_variances(self, methods: Sequence[Method]) -> list[float] | None:
        """Under tuned methods of one kind, from the influence series' mean, if that can serve."""
        statistic, kind = self.statistic, type(methods[0])
        if not statistic.has_influence or not (statistic.is_linear or kind.follows_influence):
            return None
        influence = statistic.influence(self.x)
        if influence is None or not influence.any():
            return None
        with counting_curve(methods):
            return kind.variances_of_mean(influence, progress.each(methods))

    def counting(self, method: Method, count: int) -> AbstractContextManager[None]:
        title = f"{method.abbreviation}: {self.statistic.label}"
        return progress.counting(title, count, quiet=not self.statistic.is_slow)


def _check_count(values: int) -> None:
    if values > MOST_VALUES:
        raise InputError(f"At most {MOST_VALUES:,} values can be estimated at once. Ask for fewer.")


def _check_own_statistic(statistic: Statistic, x: Floats, values: Floats) -> None:
    """A subclass that forgets the axis would pool its resamples, and give a wrong error."""
    subject = f"The statistic {quoted(statistic.label)}"
    of_two = np.asarray(statistic.of_series(np.stack([x, x])))
    if values.ndim > 1 or of_two.shape != (2, *values.shape):
        raise InputError(
            f"{subject} must work along the last axis, with one result for each resample in a "
            f"batch, but for two it gave shape {of_two.shape}. Pass axis=-1, or use a function."
        )
    if statistic.labels is not None and len(statistic.labels) != values.size:
        raise InputError(f"{subject} must have one label for each of its {values.size} values.")
    if values.ndim and statistic.defines_influence:
        raise InputError(f"{subject} has several values, so it can have no influence series.")


def outcomes(
    problems: Sequence[Problem], method: Method, asked: int, seed: int
) -> list[list[Outcome]]:
    """What a tuned method gives for each value of each problem, from one joint resampling.

    A resample on which any value is undefined is left out for all.
    """
    first, size = problems[0], sum(problem.values.size for problem in problems)
    count = method.replicate_count(first.n, first.statistic, asked)
    if count * size > _MOST_REPLICATES:
        raise InputError(
            f"{count:,} {method.pieces} of {size:,} values would take over 4 GB. Ask for fewer "
            "values, or use fewer resamples of a bootstrap."
        )
    with first.counting(method, count), first.memo.in_use():
        drawn = method.joint_replicates([(p.x, p.statistic) for p in problems], count, seed)
        progress.reach(count)
    if any(len(each.values) != count for each in drawn):
        raise InputError(
            f"The {method.title} must give one replicate for each of the {count:,} "
            f"{method.pieces}, got {len(drawn[0].values):,}."
        )
    defined = reduce(np.logical_and, (finite_rows(each.values) for each in drawn))
    dropped: tuple[Caveat, ...] = ()
    if undefined := count - np.count_nonzero(defined):
        where = f"{undefined:,} of {count:,} {method.abbreviation} {method.pieces}"
        caveat = first.statistic.undefined(where)
        if count - undefined < max(2, count / 2):
            raise InputError(str(caveat))
        dropped = (replace(caveat, message=f"{caveat.message} They are left out."),)
    return [_by_value(each, defined, dropped) for each in drawn]


def _by_value(
    drawn: Replicates, defined: NDArray[np.bool_], dropped: tuple[Caveat, ...]
) -> list[Outcome]:
    count, found = defined.size, []
    errors = None if drawn.standard_error is None else np.atleast_1d(drawn.standard_error)
    left_out = drawn.leave_out_values
    for which, column in enumerate(drawn.values.reshape(count, -1).T):
        values = column[defined] if dropped else column
        error = standard_error(values) if errors is None else float(errors[which])
        own = None if left_out is None else left_out.reshape(count, -1)[:, which]
        studentized = drawn.studentized[which] if drawn.studentized else None
        allowance = drawn.allowances[which] if drawn.allowances else None
        widening = drawn.widenings[which] if drawn.widenings else 1.0
        how = studentized, drawn.route, widening, allowance.words if allowance else ()
        found.append(Outcome(values, error, own, count, drawn.caveats, dropped, *how))
    return found


def counting_curve(methods: Sequence[Method]) -> AbstractContextManager[None]:
    title = f"{methods[0].abbreviation}: points of the curve"
    return progress.counting(title, len(methods), quiet=True)
