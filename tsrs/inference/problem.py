"""A series and a statistic, checked once and then shared by every method."""

import math
from contextlib import nullcontext
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tsrs import progress
from tsrs.arrays import Floats
from tsrs.errors import Caveat, InputError
from tsrs.inference.intervals import standard_error
from tsrs.methods import Method
from tsrs.series import observed, require_moderate_scale
from tsrs.statistics import Statistic, StatisticLike, as_statistic


class Outcome(NamedTuple):
    """A method's replicates, and the standard error that follows from them."""

    replicates: Floats
    standard_error: float
    leave_out_values: Floats | None
    attempted: int
    doubts: tuple[Caveat, ...]
    dropped: tuple[Caveat, ...]


@dataclass(frozen=True, eq=False)
class Problem:
    """What is to be estimated, from which values."""

    x: Floats
    statistic: Statistic
    value: float
    caveats: tuple[Caveat, ...]

    @classmethod
    def checked(cls, x: ArrayLike, statistic: StatisticLike, nan_policy: str) -> "Problem":
        values, caveats = observed(x, nan_policy)
        require_moderate_scale(values)
        chosen = as_statistic(statistic)
        chosen.check(values)
        chosen = chosen.anchored(values)
        value = float(chosen.of_series(values))
        if math.isnan(value):
            raise InputError(str(chosen.undefined("the series itself")))
        return cls(values, chosen, value, caveats)

    def outcome(self, method: Method, asked: int, seed: int) -> Outcome:
        """What a tuned method gives, without the replicates that are undefined."""
        count = method.replicate_count(self.x.size, self.statistic, asked)
        title = f"{method.abbreviation}: {self.statistic.label}"
        with progress.counting(title, count) if self.statistic.is_slow else nullcontext():
            drawn = method.replicates(self.x, self.statistic, count, np.random.default_rng(seed))
        defined = drawn.values[np.isfinite(drawn.values)]
        dropped: tuple[Caveat, ...] = ()
        if defined.size < count:
            where = f"{count - defined.size:,} of {count:,} {method.abbreviation} {method.pieces}"
            caveat = self.statistic.undefined(where)
            if defined.size < max(2, count / 2):
                raise InputError(str(caveat))
            dropped = (replace(caveat, message=f"{caveat.message} They are left out."),)
        error = standard_error(defined) if drawn.standard_error is None else drawn.standard_error
        return Outcome(defined, error, drawn.leave_out_values, count, drawn.caveats, dropped)
