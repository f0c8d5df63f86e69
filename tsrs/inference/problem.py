"""A series and a statistic, checked once and then shared by every method."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tsrs.arrays import Floats
from tsrs.errors import Caveat, InputError
from tsrs.methods import Method
from tsrs.series import observed, require_moderate_scale
from tsrs.statistics import Statistic, StatisticLike, as_statistic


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
        return cls(values, chosen, float(chosen.of_series(values)), caveats)

    def replicates(
        self, method: Method, count: int, seed: int
    ) -> tuple[Floats, tuple[Caveat, ...]]:
        """The replicates under a tuned method, without those that are undefined."""
        drawn = method.replicates(self.x, self.statistic, count, np.random.default_rng(seed))
        defined = drawn[np.isfinite(drawn)]
        if defined.size == drawn.size:
            return drawn, ()
        finding = (
            f"The {self.statistic.label} is undefined on {drawn.size - defined.size:,} of "
            f"{drawn.size:,} {method.abbreviation} resamples, because they are constant."
        )
        remedy = "Use a series with fewer repeated values, or another statistic."
        if defined.size < max(2, drawn.size / 2):
            raise InputError(f"{finding} {remedy}")
        return defined, (Caveat("undefined_replicates", f"{finding} They are left out.", remedy),)
