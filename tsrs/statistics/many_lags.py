"""What the statistics of many lags share: one resampling of rows that hold every lag."""

import numpy as np

from tsrs.arrays import Floats
from tsrs.statistics.base import Statistic
from tsrs.statistics.jackknife_updates import Deletions
from tsrs.statistics.rows import Rows


class OfManyLags(Statistic):
    """Each of its `components` is of one lag, and none reaches further than ``lags``."""

    lags: int

    @property
    def row_lags(self) -> tuple[int, ...]:
        return tuple(range(self.lags + 1))

    def row_count(self, n: int) -> int:
        return n - self.lags

    @property
    def takes_weights(self) -> bool:
        return True

    def rows(self, x: Floats) -> Rows:
        parts, shifts = self._parts(x)
        each = [component.rows(part).evaluate for component, part in parts]
        return Rows(
            self.row_count(x.shape[-1]),
            lambda resamples: shifts + np.column_stack([of(resamples) for of in each]),
        )

    def without(self, x: Floats, deletions: Deletions) -> Floats:
        parts, shifts = self._parts(x)
        return shifts + np.column_stack([each.without(part, deletions) for each, part in parts])

    def _parts(self, x: Floats) -> tuple[list[tuple[Statistic, Floats]], Floats]:
        """Each lag with the stretch that gives it the shared rows, and what that cut costs it."""
        rows = self.row_count(x.shape[-1])
        parts = [(each, x[..., : rows + each.row_lags[-1]]) for each in self.components]
        return parts, self.of_series(x) - np.array([each.of_series(part) for each, part in parts])
