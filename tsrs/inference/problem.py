"""A series and a statistic, checked once and then shared by every method."""

import math
from collections.abc import Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tsrs import progress
from tsrs.arrays import Floats
from tsrs.dependence.missing import Observed, observed
from tsrs.errors import Caveat, InputError
from tsrs.inference.diagnostics import about_data
from tsrs.inference.diagnostics.resampling import few_values
from tsrs.inference.intervals import standard_error
from tsrs.lazy import lazy
from tsrs.methods import Method
from tsrs.methods.pivot import Pivot
from tsrs.series import require_moderate_scale
from tsrs.statistics import Statistic, StatisticLike, as_statistic


class Outcome(NamedTuple):
    """A method's replicates, and the standard error that follows from them."""

    replicates: Floats
    standard_error: float
    leave_out_values: Floats | None
    attempted: int
    doubts: tuple[Caveat, ...]
    dropped: tuple[Caveat, ...]
    pivot: Pivot | None


@dataclass(frozen=True, eq=False)
class Problem:
    """What is to be estimated. ``x`` is what the methods resample, which is usually the data."""

    x: Floats
    statistic: Statistic
    value: float
    data: Observed

    @classmethod
    def checked(cls, x: ArrayLike, statistic: StatisticLike, nan_policy: str) -> "Problem":
        chosen = as_statistic(statistic)
        data = observed(x, nan_policy, chosen.is_paired, chosen.is_of_level)
        require_moderate_scale(data.values)
        chosen.check(data.values)
        chosen = chosen.anchored(data.values, data.positions)
        values = chosen.to_resample(data.values)
        value = float(chosen.of_series(values))
        if math.isnan(value):
            raise InputError(str(chosen.undefined("the series itself")))
        return cls(values, chosen, value, data)

    @property
    def n(self) -> int:
        return int(self.x.shape[-1])

    @lazy
    def caveats(self) -> tuple[Caveat, ...]:
        """The reasons for doubt that hold under every method."""
        return (
            self.data.timeline.caveats
            + self.data.gaps
            + about_data(self.data, self.x, self.statistic)
        )

    @lazy
    def few_values(self) -> list[Caveat]:
        """Kept, since it takes a fit and is the same for every method."""
        return few_values(self.x, self.statistic, self.caveats)

    def outcome(self, method: Method, asked: int, seed: int) -> Outcome:
        """What a tuned method gives, without the replicates that are undefined."""
        count = method.replicate_count(self.n, self.statistic, asked)
        with self._counting(method, count):
            drawn = method.replicates(self.x, self.statistic, count, np.random.default_rng(seed))
            progress.reach(count)
        defined = drawn.values[np.isfinite(drawn.values)]
        dropped: tuple[Caveat, ...] = ()
        if defined.size < count:
            where = f"{count - defined.size:,} of {count:,} {method.abbreviation} {method.pieces}"
            caveat = self.statistic.undefined(where)
            if defined.size < max(2, count / 2):
                raise InputError(str(caveat))
            dropped = (replace(caveat, message=f"{caveat.message} They are left out."),)
        error = standard_error(defined) if drawn.standard_error is None else drawn.standard_error
        return Outcome(
            defined, error, drawn.leave_out_values, count, drawn.caveats, dropped, drawn.pivot
        )

    def pivot(self, method: Method, count: int, seed: int) -> Pivot:
        """A tuned bootstrap's studentized resamples of the influence series."""
        linearized = self.statistic.linearized(self.x)
        assert linearized is not None, "settled() sees to it"
        series, rng = linearized.series, np.random.default_rng(seed)
        if not series.any():
            return Pivot(np.zeros(count), 0.0, linearized.moved)
        with self._counting(method, count):
            error, ratios = method.studentized_means(series, count, rng)
        return Pivot(ratios, error, linearized.moved)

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

    def _counting(self, method: Method, count: int) -> AbstractContextManager[None]:
        title = f"{method.abbreviation}: {self.statistic.label}"
        return progress.counting(title, count, quiet=not self.statistic.is_slow)


def counting_curve(methods: Sequence[Method]) -> AbstractContextManager[None]:
    title = f"{methods[0].abbreviation}: points of the curve"
    return progress.counting(title, len(methods), quiet=True)
