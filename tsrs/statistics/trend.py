"""The slope of a straight line through the series."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np

from tsrs.arrays import Floats, Ints, deviations, difference_ignoring_rounding
from tsrs.dependence.missing import Observed
from tsrs.dependence.patterns import line_of, slope_of
from tsrs.errors import Caveat, InputError
from tsrs.processes.base import Process
from tsrs.settings import learned_field, setting
from tsrs.statistics.base import Statistic
from tsrs.statistics.jackknife_updates import Deletions, Patches
from tsrs.statistics.paired import Slope
from tsrs.statistics.scales import Linearized
from tsrs.timeline.calendar import DAY
from tsrs.timeline.units import DAYS_IN


@dataclass(frozen=True)
class Trend(Statistic):
    """The least-squares slope against time.

    Shuffling the series would shuffle its trend away. So methods see only the residuals, and each
    resample of them is laid along the fitted line again. An omitted value keeps its place in time.

    Parameters
    ----------
    per : {"step", "day", "week", "month", "year", "decade"}, optional
        The unit of time, measured on the series' dates. A year is 365.25 days, and a month a
        twelfth of that. By default the slope is per step, or where the times are plain numbers, per
        unit of those.

    References
    ----------
    Bühlmann (1998). Sieve bootstrap for smoothing in nonstationary time series. The Annals of
    Statistics 26, 48–83.

    Examples
    --------
    >>> import tsrs
    >>> result = tsrs.estimate(tsrs.load_sample("nile_flow"), tsrs.Trend(per="decade"))
    >>> round(result.value, 1), result.unit
    (-27.1, 'per decade')
    """

    name = "trend"
    title = "trend"
    definition = "the least-squares slope"
    how_resampled = "Only the residuals about the fitted line were resampled."
    weighs_time = True

    per: str | None = setting(None, options=("step", *DAYS_IN), title="Slope per")
    _unit: str = learned_field("step")
    _slope: float = learned_field(0.0)
    # In the unit of the slope.
    _elapsed: Floats | Ints | None = learned_field()
    # The weight of each residual in the slope.
    _weights: Floats | None = learned_field()

    @property
    def unit(self) -> str:
        return f"per {self.per or self._unit}"

    @property
    def fitted_terms(self) -> tuple[str, ...]:
        return ("a straight trend",)

    def holds(self, caveat: Caveat) -> bool:
        return caveat.code == "trend"

    def fitted_to(self, data: Observed) -> Self:
        own, per = data.timeline.counted_in, self.per
        if not (per or own) and _counts_years_at_a_time(data):
            own = per = "year"
        if per == "step" or not (per or own):
            times = data.time_in_steps
        else:
            times = data.timeline.elapsed(data.positions, per)
        offsets = times - times.mean()
        weights = offsets / (offsets @ offsets)
        fitted = self.learned(_elapsed=times, _weights=weights, _unit=own or "step")
        return fitted._with_slope(data.values)

    def _with_slope(self, x: Floats) -> Self:
        return self.learned(_slope=float(slope_of(x, self._times(x))))

    def line(self, x: Floats) -> Floats:
        """The fitted line at each of the data's values."""
        return np.asarray(x.mean() + self._slope * self.offsets(x))

    def offsets(self, x: Floats) -> Floats:
        """The time of each value, from their mean."""
        return np.asarray(self._times(x) - self._times(x).mean())

    def to_resample(self, x: Floats) -> Floats:
        residuals = difference_ignoring_rounding(deviations(x), line_of(x, self._times(x)))
        if not residuals.any():
            raise InputError(
                f"The series is a straight line, with a slope of {self._slope:.12g} "
                f"{self.unit}, so there is no error to estimate. Use a series with noise "
                "in it."
            )
        return residuals

    def of_series(self, series: Floats) -> Floats:
        if self._weights is None:
            return slope_of(series, self._times(series))
        return self._slope + (series[..., : self._weights.size] - series[..., :1]) @ self._weights

    @property
    def fewest_values(self) -> int:
        return 3

    @property
    def takes_weights(self) -> bool:
        return True

    def without(self, x: Floats, deletions: Deletions) -> Floats:
        return self._slope + Slope().without(np.stack([self._times(x), x]), deletions)

    def patched(self, x: Floats, batches: Iterable[Patches]) -> Floats:
        offsets = self.offsets(x)
        moves = [((p.values - p.blocks(x)) * p.blocks(offsets)) @ p.weights for p in batches]
        return np.asarray(self._slope + np.concatenate(moves) / (offsets @ offsets))

    def influence(self, x: Floats) -> Floats:
        """Not the slope's terms one by one, but a stationary series whose mean varies as much."""
        return np.asarray(x / self._times(x).std())

    def bounded(self, x: Floats) -> Linearized | None:
        """A spread that is larger toward an end, where the values weigh most, adds to the error."""
        linearized, offsets = self.linearized(x), self.offsets(x)
        assert linearized is not None
        squares = (x / np.abs(x).max()) ** 2
        at_ends = float(np.average(squares, weights=offsets**2) / squares.mean())
        return linearized._replace(series=linearized.series * max(at_ends, 1) ** 0.5)

    def true_value(self, process: Process) -> float:
        return 0.0

    def _times(self, series: Floats) -> Floats | Ints:
        return np.arange(series.shape[-1]) if self._elapsed is None else self._elapsed


def _counts_years_at_a_time(data: Observed) -> bool:
    """Whether its index is of years, as numbers, with several to a step, as a census has."""
    labels, calendar = data.given.row_labels, data.timeline.calendar
    if labels is None or calendar is None or calendar.step is None:
        return False
    return labels.dtype.kind in "iuf" and calendar.step > 1.5 * DAYS_IN["year"] * DAY
