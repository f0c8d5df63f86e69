"""A statistic of one column, minus the same statistic of another."""

from collections.abc import Sequence
from dataclasses import dataclass
from operator import attrgetter

from tsrs.arrays import Floats, difference_ignoring_rounding
from tsrs.errors import Caveat
from tsrs.statistics.base import Statistic
from tsrs.statistics.jackknife_updates import Deletions
from tsrs.statistics.rows import Rows

# What a contrast has in common with the statistic that it is made of.
_SHARED = (
    *("label", "unit", "definition", "labels", "row_lags", "fewest_values", "enough_values"),
    *("moments_needed", "weighs_time", "grows_with_length", "takes_weights", "is_slow"),
    *("defines_influence", "pairs_across_joins", "fitted_terms", "holds", "weighs_by_line"),
)


@dataclass(frozen=True)
class Contrast(Statistic):
    """The two columns share their rows. Each has the statistic as it was fitted to that column."""

    n_columns = None
    how_resampled = "The columns were resampled together, row by row."

    first: Statistic
    second: Statistic

    def of_series(self, series: Floats) -> Floats:
        first, second = series[..., 0, :], series[..., 1, :]
        return self.first.of_series(first) - self.second.of_series(second)

    def row_count(self, n: int) -> int:
        return self.first.row_count(n)

    @property
    def bounds(self) -> tuple[float, float]:
        low, high = self.first.bounds
        return low - high, high - low

    def undefined(self, where: str) -> Caveat:
        return self.first.undefined(where)

    def rows(self, x: Floats) -> Rows:
        (size, first), (_, second) = self.first.rows(x[0]), self.second.rows(x[1])
        return Rows(size, lambda resamples: first(resamples) - second(resamples))

    def without(self, x: Floats, deletions: Deletions) -> Floats:
        return self.first.without(x[0], deletions) - self.second.without(x[1], deletions)

    def influence(self, x: Floats) -> Floats | None:
        first, second = self.first.influence(x[0]), self.second.influence(x[1])
        if first is None or second is None:
            return None
        return difference_ignoring_rounding(first, second)

    def drift_sources(self, x: Floats, influence: Floats) -> tuple[Floats, Floats] | None:
        """It is a level if its sides are, however little of them is left in their difference."""
        own = self.first.influence(x[0])
        return x, influence if own is None else own

    @property
    def components(self) -> Sequence[Statistic]:
        pairs = zip(self.first.components, self.second.components, strict=True)
        return [Contrast(*pair) for pair in pairs]


for _name in _SHARED:
    setattr(Contrast, _name, property(attrgetter(f"first.{_name}")))
