"""The fits of a forecast that all methods share, their words and their warnings."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd

from tsrs.arrays import Floats, Ints
from tsrs.design.terms import Control, Line
from tsrs.errors import Caveat
from tsrs.formatting import counted, joined
from tsrs.questions.forecast.history import History, Terms
from tsrs.questions.forecast.known import Horizon
from tsrs.questions.forecast.mixture import Mixture
from tsrs.questions.forecast.outliers import FAR, robust_spread
from tsrs.questions.forecast.regression import Model
from tsrs.questions.forecast.scales import LOG, PLAIN, ROOT
from tsrs.statistics.design_fit import WANDERING
from tsrs.timeline.times import time_labels

_SCALES = {PLAIN: "", ROOT: "a square-root scale", LOG: "a log scale"}
# A fit that leaves less than this share of the series' standard deviation is exact.
_EXACT = 1e-4
_FEW_VALUES = 20
# From this share of the recent steps on, gaps get a warning.
_MANY_GAPS = 0.25
# A drift or a season is named if it makes up this many of its own standard errors.
_CLEAR = 2.0
_NAMED = 3


@dataclass(frozen=True, eq=False)
class PosedForecast:
    """A series, its horizon, and the weights of its models."""

    horizon: Horizon
    terms: Terms
    mixture: Mixture

    @classmethod
    def of(cls, horizon: Horizon, terms: Terms) -> Self:
        return cls(horizon, terms, Mixture.of(History.of(horizon.known, terms), terms))

    def words(self, single: Model | None) -> str:
        """What the likeliest model has, or the only one."""
        history, timeline = self.mixture.history, self.horizon.known.timeline
        model = single or self.mixture.best
        fitted = self.mixture.regression.fit(model)
        is_seasonal = model.season > 0 or model.smoothing.rate > 0
        seasons = [
            each.words(timeline)
            + " that changes" * (history.changing.get(each) in model.smoothing.lags)
            for each in history.seasons + history.unproven * is_seasonal
        ]
        error = fitted.spread * np.sqrt(fitted.inverse[-1, -1])
        drifts = self.terms.trend == "line" or abs(fitted.coefficients[-1]) > _CLEAR * error
        has_slope = any(e.has_slope and e.arima is model.arima for e, *_ in self.mixture.members)
        line = "a drift" if model.arima.wanders else Line().words(timeline)
        controls = dict.fromkeys(
            e.words(timeline) for e in history.owners if isinstance(e, Control)
        )
        said = [
            _SCALES[history.scales[model.scale].power],
            *seasons,
            "a slope that changes" if has_slope else line * bool(drifts),
            *controls,
            f"{WANDERING} (differences)" if model.arima.wanders else "a short memory",
            "outliers" * (self.mixture.outliers is not None),
        ]
        return joined(list(filter(None, said)))

    def caveats(self, steps: int, diagnose: bool) -> tuple[Caveat, ...]:
        """Nothing else would reveal those about the times or the horizon, so they always come."""
        found = [*self.horizon.caveats, *self._far_horizon(steps)]
        if diagnose:
            found += [*self.mixture.history.caveats, *self._little_to_go_on(), *self._odd_values()]
        return tuple(found)

    def _far_horizon(self, steps: int) -> list[Caveat]:
        n = self.mixture.history.n
        if steps <= max(n // 2, 1):
            return []
        return [
            Caveat(
                "far_horizon",
                f"The forecast reaches {counted(steps, 'step')} ahead, but was fitted on only "
                f"{n:,}. So the series cannot show how far off its later steps could be.",
                f"Rely on the first {n // 2:,} at most, or aggregate to a longer period.",
                detail=n // 2,
            )
        ]

    def _little_to_go_on(self) -> list[Caveat]:
        history, found = self.mixture.history, []
        used = int(history.is_used.sum())
        if self.mixture.best_fit.spread < _EXACT:
            message = (
                "The series follows its terms exactly, so the fan has next to no width. That "
                "holds only while the pattern does, and does not mean certainty."
            )
            found.append(Caveat("zero_width", message, "Check that the values were measured."))
        if used < _FEW_VALUES:
            message = (
                f"Only {used:,} values could be fitted, too few to tell a trend from chance, so "
                "the fan rests much on what is usual in other series."
            )
            found.append(Caveat("few_values", message, "Use a longer series."))
        if used < (1 - _MANY_GAPS) * history.n:
            message = (
                f"Only {used:,} of the last {history.n:,} steps have a value that follows "
                "another, and only those were fitted."
            )
            found.append(Caveat("gaps", message, "Aggregate to a longer period.", detail="many"))
        return found

    def _odd_values(self) -> list[Caveat]:
        mixture, found = self.mixture, []
        residuals, is_used = mixture.best_fit.residuals, mixture.history.is_used
        is_far = np.abs(residuals) > FAR * robust_spread(residuals[is_used])
        if mixture.outliers is not None:
            steps = mixture.outliers.steps
            largest = steps[np.argsort(-np.abs(mixture.outliers.sizes[0]))[:_NAMED]]
            more = [f"{steps.size - _NAMED:,} more"] * (steps.size > _NAMED)
            found.append(
                Caveat(
                    "outliers",
                    f"The series jumps far out and straight back at "
                    f"{joined([*map(self._time_of, np.sort(largest)), *more])}. That does not "
                    "steer the fit, but a few of the futures have such a jump too.",
                    "If those values are errors, correct them or mark them as missing.",
                )
            )
        if is_far[-1] and is_far[is_used].mean() < 1 / _FEW_VALUES + 1 / is_used.sum():
            found.append(
                Caveat(
                    "last_value",
                    f"The last value, at {self._time_of(residuals.size - 1)}, lies far from what "
                    "was to be expected. Nothing yet tells whether it starts a new level, and the "
                    "forecast depends much on that.",
                    "If it is an error, or its period is not yet whole, leave it out.",
                )
            )
        return found

    def labelled(self, values: Floats, name: str) -> "pd.Series[float]":
        """From the likeliest model's values at the last steps of the grid, those it fitted."""
        history = self.mixture.history
        steps = np.flatnonzero(history.is_used)
        steps = steps[steps >= history.n - values.size]
        unit = history.scales[self.mixture.best.scale].spread
        return pd.Series(unit * values[steps - history.n], self._labels_of(steps), name=name)

    def _labels_of(self, steps: Ints) -> "pd.Index[Any]":
        """Of past steps of the history's grid that have a value."""
        known = self.horizon.known
        counts = known.times.counts[: known.values.size]
        places = np.searchsorted(counts, counts[-1] - (self.mixture.history.n - 1 - steps))
        return self.horizon.data.labels.take(places - counts.size)

    def _time_of(self, step: int) -> str:
        labels, label = self.horizon.data.labels, self._labels_of(np.array([step]))
        if self.horizon.data.timeline.clock is None:
            return f"row {label[0]}"
        return time_labels(labels, label)[0]
