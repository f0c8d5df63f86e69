"""Statistics whose methods resample the residuals of a fit, and leave the fit in its place."""

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass

import numpy as np

from tsrs.arrays import VALUES_AT_A_TIME, Floats, counted_spans
from tsrs.settings import learned_field
from tsrs.statistics.base import Statistic
from tsrs.statistics.jackknife_updates import Deletions


@dataclass(frozen=True)
class OfResiduals(Statistic):
    """Values that move linearly with the errors. `fitted_to` finds them, and their residuals."""

    weighs_time = True

    _: KW_ONLY
    _values: Floats = learned_field()
    _residuals: Floats = learned_field()

    def moves(self, errors: Floats) -> Floats:
        """How far errors along the last axis move each value."""
        raise NotImplementedError

    @property
    def is_linearizable(self) -> bool:
        return True

    def to_resample(self, x: Floats) -> Floats:
        return self._residuals

    def residuals(self, x: Floats) -> Floats:
        return self._residuals

    def of_series(self, series: Floats) -> Floats:
        return self._values + self.moves(series[..., : self._residuals.size] - self._residuals)

    def without(self, x: Floats, deletions: Deletions) -> Floats:
        """A deleted row keeps its time, so only its residual is taken out."""
        return np.concatenate([self.of_series(batch) for batch in zeroed(x, deletions)])


def zeroed(x: Floats, deletions: Deletions) -> Iterable[Floats]:
    places = np.arange(x.size)
    for first, last in counted_spans(deletions.starts.size, VALUES_AT_A_TIME // x.size):
        starts, lengths = deletions.starts[first:last, None], deletions.lengths[first:last, None]
        is_deleted = (starts <= places) & (places < starts + lengths)
        yield x - is_deleted * x * x.size / (x.size - lengths)
