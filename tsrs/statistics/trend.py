"""The slope of a straight line through the series."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from tsrs.arrays import Floats, Ints, deviations, difference_ignoring_rounding
from tsrs.dependence.missing import Observed
from tsrs.dependence.patterns import line_of, slope_of
from tsrs.dependence.whitening import Whitening
from tsrs.design.design import Design
from tsrs.design.season_choice import seasons_of
from tsrs.design.seasons import Season, checked_seasons, steps_to_show
from tsrs.design.terms import Line, Times
from tsrs.errors import Caveat, InputError
from tsrs.processes.base import Process
from tsrs.settings import learned_field, setting
from tsrs.statistics.base import Statistic
from tsrs.statistics.design_fit import WANDERING, WANDERS_FROM, held_by, wandering_odds
from tsrs.statistics.jackknife_updates import Deletions, Patches
from tsrs.statistics.level_and_spread import Mean
from tsrs.statistics.paired import Slope
from tsrs.statistics.scales import Linearized
from tsrs.timeline.calendar import DAY
from tsrs.timeline.units import DAYS_IN

# Log odds on a walk, beside a step, that hardly any walk falls below.
_PLAINLY_A_STEP = -3.0


@dataclass(frozen=True)
class Trend(Statistic):
    """The least-squares slope against time.

    It is fitted together with any season. Shuffling the series would shuffle its trend away, so
    methods see only the residuals; or where those wander, their changes. An omitted value keeps its
    place in time.

    Parameters
    ----------
    per : {"step", "day", "week", "month", "year", "decade"}, optional
        The unit of time, measured on the series' dates. A year is 365.25 days, and a month a
        twelfth of that. By default the slope is per step, or where the times are plain numbers, per
        unit of those.
    season : "auto", None, "day", "week", "year", a period in steps, or a list of those
        By default, those of the calendar that the series shows; without dates, any that it shows.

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
    how_resampled = (
        "Only the residuals about the fit were resampled, or their changes if they wander."
    )
    weighs_time = True

    per: str | None = setting(None, options=("step", *DAYS_IN), title="Slope per")
    season: Any = "auto"
    _unit: str = learned_field("step")
    _slope: float = learned_field(0.0)
    # In the unit of the slope.
    _elapsed: Floats | Ints | None = learned_field()
    # The weight of each residual in the slope.
    _weights: Floats | None = learned_field()

    _design: Design = learned_field()
    _seasonal: Floats | float = learned_field(0.0)
    # Those of the residuals, if they wander.
    _changes: Floats | None = learned_field()
    _caveats: tuple[Caveat, ...] = learned_field(())

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "season", checked_seasons(self.season))

    @property
    def unit(self) -> str:
        return f"per {self.per or self._unit}"

    @property
    def design(self) -> Design:
        return self._design

    @property
    def shortest_stretch(self) -> int:
        terms = () if self._design is None else self._design.terms
        return max(super().shortest_stretch, steps_to_show(terms))

    @property
    def wanders(self) -> bool:
        return self._changes is not None

    @property
    def weighs_by_line(self) -> bool:
        return not self.wanders

    @property
    def fitted_terms(self) -> tuple[str, ...]:
        if self._design is None:
            return ("a straight trend",)
        return self._design.words + (WANDERING,) * self.wanders

    @property
    def caveats(self) -> tuple[Caveat, ...]:
        return self._caveats

    def holds(self, caveat: Caveat) -> bool:
        is_judged = caveat.code == "unit_root" or (self.wanders and caveat.code == "level_shift")
        return is_judged or held_by(self._design, caveat)

    def fitted_to(self, data: Observed) -> Self:
        own, per = data.timeline.counted_in, self.per
        if not (per or own) and _counts_years_at_a_time(data):
            own = per = "year"
        if per == "step" or not (per or own):
            elapsed = data.time_in_steps
        else:
            elapsed = data.timeline.elapsed(data.positions, per)
        x, times = data.values, Times.of(data)
        fitted = self.learned(_elapsed=elapsed, _unit=own or "step")
        fitted._residuals(x)  # It refuses a straight line.
        # The line is in the unit of the slope, but a walk spreads with the steps.
        design, typical = (
            Design(times._replace(steps=elapsed.astype(float)), data.timeline),
            fitted._typical(x),
        )
        seasons, caveats = seasons_of(typical, design.plus(Line()), self.season)
        design = design.plus(*seasons, Line())
        fit = design.fit(x)
        weights, changes = fit.weights(design.columns_of(Line).astype(float)), None
        if _wanders(typical, design):
            walk = Whitening.of_a_walk(times.steps)
            weights, changes = walk.on_shocks(weights), deviations(design.fit(x, walk).residuals)
        return fitted.learned(
            _weights=weights,
            _design=design,
            _seasonal=design.part(fit, Season) if seasons else 0.0,
            _changes=changes,
            _caveats=caveats,
        )._with_slope(x)

    def _typical(self, x: Floats) -> Floats:
        """The values on which the terms are chosen."""
        return x

    def _with_slope(self, x: Floats) -> Self:
        return self.learned(_slope=float(slope_of(self.adjusted(x), self._times(x))))

    def adjusted(self, x: Floats) -> Floats:
        """The data less their season."""
        return x - self._seasonal

    def line(self, x: Floats) -> Floats:
        """The fitted line at each of the data's values."""
        return np.asarray(self.adjusted(x).mean() + self._slope * self.offsets(x))

    def offsets(self, x: Floats) -> Floats:
        """The time of each value, from their mean."""
        return np.asarray(self._times(x) - self._times(x).mean())

    def _residuals(self, x: Floats) -> Floats:
        fit = line_of(self.adjusted(x), self._times(x)) + deviations(x - self.adjusted(x))
        if not (residuals := difference_ignoring_rounding(deviations(x), fit)).any():
            slope = float(slope_of(self.adjusted(x), self._times(x)))
            slope *= abs(slope) * np.ptp(self._times(x)) > 1e-9 * x.std()
            raise InputError(
                f"The series is {'a season on ' * np.ndim(self._seasonal)}a straight line, with a "
                f"slope of {slope + 0:.12g} {self.unit}, so there is no error to estimate. Use a "
                "series with noise in it."
            )
        return residuals

    def to_resample(self, x: Floats) -> Floats:
        residuals = self._residuals(x)
        # Fitting a season shrinks them.
        lost = 0 if self._design is None else len(self._design.owners) - 2
        enlarged = math.sqrt((x.size - 2) / (x.size - 2 - lost))
        return enlarged * (residuals if self._changes is None else self._changes)

    def residuals(self, x: Floats) -> Floats | None:
        return x

    def of_series(self, series: Floats) -> Floats:
        if self._weights is None:
            return slope_of(series, self._times(series))
        series = series[..., : self._weights.size]
        if self.wanders:  # Nearly every change counts alike.
            return np.asarray(self._slope + series.mean(axis=-1) * self._scale)
        return self._slope + (series - series[..., :1]) @ self._weights

    @property
    def fewest_values(self) -> int:
        return 3

    @property
    def takes_weights(self) -> bool:
        return True

    def without(self, x: Floats, deletions: Deletions) -> Floats:
        if self.wanders:
            return self._slope + self._scale * Mean().without(x, deletions)
        return self._slope + Slope().without(np.stack([self._times(x), x]), deletions)

    def patched(self, x: Floats, batches: Iterable[Patches]) -> Floats:
        assert self._weights is not None, "fitted_to gives them"
        pulls = np.full(x.size, self._scale / x.size) if self.wanders else self._weights
        moves = [((p.values - p.blocks(x)) * p.blocks(pulls)) @ p.weights for p in batches]
        return np.asarray(self._slope + np.concatenate(moves))

    def influence(self, x: Floats) -> Floats:
        """Not the slope's terms one by one, but a stationary series whose mean varies as much."""
        return np.asarray(x / self._times(x).std() if self._weights is None else x * self._scale)

    @property
    def _scale(self) -> float:
        assert self._weights is not None, "fitted_to gives them"
        return float(np.linalg.norm(self._weights) * math.sqrt(self._weights.size))

    def bounded(self, x: Floats) -> Linearized | None:
        """A spread that is larger where the values weigh most adds to the error."""
        linearized = self.linearized(x)
        assert linearized is not None
        weights = self.offsets(x) if self._weights is None else self._weights
        squares = (x / np.abs(x).max()) ** 2
        weighed = float(np.average(squares, weights=weights**2) / squares.mean())
        return linearized._replace(series=linearized.series * max(weighed, 1) ** 0.5)

    def true_value(self, process: Process) -> float:
        return 0.0

    def _times(self, series: Floats) -> Floats | Ints:
        return np.arange(series.shape[-1]) if self._elapsed is None else self._elapsed


def _wanders(x: Floats, design: Design) -> bool:
    """Not if one step plainly explains it. That gets a warning of its own."""
    if not wandering_odds(x, design) > WANDERS_FROM:
        return False
    return wandering_odds(x, design, with_a_step=True) > _PLAINLY_A_STEP


def _counts_years_at_a_time(data: Observed) -> bool:
    """Whether its index is of years, as numbers, with several to a step, as a census has."""
    labels, calendar = data.given.row_labels, data.timeline.calendar
    if labels is None or calendar is None or calendar.step is None:
        return False
    return labels.dtype.kind in "iuf" and calendar.step > 1.5 * DAYS_IN["year"] * DAY
