"""What a forecast gives back."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pandas as pd

from tsrs import checks
from tsrs.arrays import Floats
from tsrs.errors import InputError
from tsrs.formatting import counted, label_text, percent, rounded
from tsrs.inference.estimator import DEFAULT_RESAMPLES, Request
from tsrs.inference.intervals import ConfidenceInterval
from tsrs.inference.result import BaseResult, Bounds
from tsrs.lazy import lazy
from tsrs.methods import Method, as_method
from tsrs.plots import style
from tsrs.plots.over_time import FIT
from tsrs.questions.forecast.paths import Futures, futures
from tsrs.questions.forecast.posing import PosedForecast
from tsrs.questions.forecast.record import Record, spaced_origins

# A track record judges about this many values, from this many origins at least and at most.
_JUDGED, _FEWEST_ORIGINS, _MOST_ORIGINS = 48, 4, 12
# The resamples of each of its fans, for each future that should fall outside it.
_RESAMPLES_A_MISS = 25
# A band for the whole path takes its shape from quantiles with at least this many paths beyond.
_FEWEST_BEYOND = 10
_SIDE_BY_SIDE = ("auto", "sieve", "lpb", "cb", "sb")


@dataclass(frozen=True, eq=False, repr=False)
class Total(BaseResult):
    """The sum of a forecast's steps. ``replicates`` has that of each future."""

    replicates: Floats
    confidence_level: float
    _model: str

    @property
    def model(self) -> str:
        return self._model

    @property
    def value(self) -> float:
        """The median of the sums. For a skewed series it lies above the sum of the medians."""
        return float(np.median(self.replicates))

    @property
    def prediction_interval(self) -> ConfidenceInterval:
        """The named tuple ``(low, high)``, which holds the future sum."""
        tail = (1 - self.confidence_level) / 2
        return ConfidenceInterval(*np.quantile(self.replicates, [tail, 1 - tail]).tolist())

    def probability(self, above: float | None = None, below: float | None = None) -> float:
        """The chance that the sum lies above one level, below another, or between both.

        Examples
        --------
        >>> import tsrs
        >>> total = tsrs.forecast(tsrs.load_sample("nile_flow"), 5, rng=1).total
        >>> total.probability(above=total.value)
        0.5
        """
        return float(_is_within(self.replicates, above, below).mean())

    def to_frame(self) -> pd.DataFrame:
        return pd.DataFrame({"value": self.value} | self.prediction_interval._asdict(), ["total"])

    def plot(self) -> Any:
        """The chance that the sum lies above each level, as a Plotly figure."""
        import plotly.graph_objects as go  # It is slow to load.

        chances = np.linspace(0.005, 0.995, 199)
        curve = style.line(np.quantile(self.replicates, 1 - chances), chances, "chance", FIT)
        axes = style.axis("total"), style.axis("chance of more", tickformat=".0%")
        return go.Figure(style.figure("The total", [curve], *axes)).update_layout(template="none")

    def _lines(self) -> list[tuple[str, str]]:
        return [("model", self.model)]


@dataclass(frozen=True, eq=False, repr=False)
class ForecastResult(BaseResult):
    """Resampled futures of a series, and what follows from them. Series go by future time."""

    _posed: PosedForecast
    _futures: Futures
    _request: Request
    # As it was asked for, with its settings still open.
    _method: Method

    @property
    def replicates(self) -> Floats:
        """The futures, one a row: shape (resamples, steps)."""
        return self._futures.paths

    @property
    def steps(self) -> int:
        return int(self.replicates.shape[1])

    @property
    def labels(self) -> "pd.Index[Any]":
        """The future times."""
        return self._posed.horizon.labels[: self.steps]

    @property
    def n(self) -> int:
        """The number of values used."""
        return self._posed.horizon.known.values.size

    @property
    def method(self) -> Method:
        """The method, with each automatic setting filled in."""
        return self._futures.method

    @property
    def confidence_level(self) -> float:
        return self._request.confidence_level

    @property
    def n_resamples(self) -> int:
        return len(self.replicates)

    @property
    def seed(self) -> int:
        """Passed as ``rng``, it repeats this result."""
        return self._request.seed

    @lazy
    def _words(self) -> str:
        return self._posed.words(self._futures.model)

    @property
    def model(self) -> str:
        """What the likeliest model allows for. Under "auto", others have their share too."""
        return self._words

    @property
    def value(self) -> "pd.Series[float]":
        """The median of the futures at each step."""
        return self._labelled("value", self._fan[0])

    @property
    def prediction_interval(self) -> Bounds:
        """The named tuple ``(low, high)``. Each interval holds its own future value."""
        return self._bounds(*self._fan[1:])

    @property
    def simultaneous_interval(self) -> Bounds:
        """As `prediction_interval`, but it holds the whole path."""
        return self._bounds(*self._band)

    @property
    def total(self) -> Total:
        """The sum over the steps, with its ``value`` and its ``prediction_interval``."""
        return Total(self.replicates.sum(axis=1), self.confidence_level, self.model)

    def probability(
        self, above: float | None = None, below: float | None = None, *, so_far: bool = False
    ) -> "pd.Series[float]":
        """The chance that each step's value lies above one level, below another, or between both.

        Parameters
        ----------
        above, below : float, optional
            At least one is needed.
        so_far : bool, default False
            Whether to give the chance that it has done so at any step up to that one.

        Examples
        --------
        >>> import tsrs
        >>> f = tsrs.forecast(tsrs.load_sample("nile_flow"), 5, rng=1)
        >>> bool(f.probability(below=700).max() < f.probability(below=700, so_far=True).iloc[-1])
        True
        """
        is_within = _is_within(self.replicates, above, below)
        is_within = np.logical_or.accumulate(is_within, axis=1) if so_far else is_within
        return self._labelled("probability", is_within.mean(axis=0))

    @property
    def net(self) -> "pd.Series[float]":
        """What the likeliest model's terms and differences leave: the sieve and LPB model this."""
        mixture = self._posed.mixture
        return self._posed.labelled(
            mixture.regression.errors(mixture.best, mixture.best_fit), "net"
        )

    @property
    def residuals(self) -> "pd.Series[float]":
        """The likeliest model's errors one step ahead, which the other methods resample."""
        return self._posed.labelled(self._posed.mixture.best_fit.residuals, "residuals")

    @property
    def track_record(self) -> pd.DataFrame:
        """How this fan did from a few earlier origins, as `backtest` gives it.

        It is worked out when first read. It has no rows if the series is too short for one.
        """
        return pd.DataFrame() if self._record is None else self._record.by_step()

    def to_frame(self) -> pd.DataFrame:
        """One row a step, with its value and both intervals.

        Examples
        --------
        >>> import tsrs
        >>> list(tsrs.forecast(tsrs.load_sample("nile_flow"), 3, rng=1).to_frame())
        ['value', 'low', 'high', 'simultaneous_low', 'simultaneous_high']
        """
        names = ["value", "low", "high", "simultaneous_low", "simultaneous_high"]
        return pd.DataFrame(np.vstack([self._fan, self._band]).T, self.labels, names)

    def _cut(self, steps: int) -> Self:
        """The forecast of fewer steps, which has the same futures as far as it goes."""
        drawn = self._futures._replace(paths=self.replicates[:, :steps])
        caveats = self._posed.caveats(steps, self._request.diagnose) + drawn.caveats
        cut = replace(self, _futures=drawn, _caveats=caveats)
        vars(cut).update(_words=self._words, _fan=self._fan[:, :steps], _memo=self._memo)
        return cut

    @lazy
    def _memo(self) -> dict[str, Any]:
        """What the pictures have worked out that does not depend on the horizon."""
        return {}

    @lazy
    def _fan(self) -> Floats:
        tail = (1 - self.confidence_level) / 2
        return np.asarray(np.quantile(self.replicates, [0.5, tail, 1 - tail], axis=0))

    @lazy
    def _band(self) -> Floats:
        """Far quantiles of each step, stretched about the median until they hold enough paths."""
        paths, (middle, low, high) = self.replicates, self._fan
        if self.steps == 1:
            return self._fan[1:]
        tail = (1 - self.confidence_level) / 2
        tail = min(tail, max(tail / self.steps, _FEWEST_BEYOND / len(paths)))
        reaches = np.abs(np.quantile(paths, [tail, 1 - tail], axis=0) - middle)
        # Where most futures are 0, so is a quantile's distance from the median.
        reaches = np.maximum(reaches, 0.5 * paths.std(axis=0) + 1e-300)
        needed = np.zeros(len(paths))
        for step, values in enumerate(paths.T):
            away = values - middle[step]
            needed = np.maximum(
                needed, np.maximum(-away / reaches[0, step], away / reaches[1, step])
            )
        below, above = np.quantile(needed, self.confidence_level, method="higher") * reaches
        ends = np.array([np.minimum(middle - below, low), np.maximum(middle + above, high)])
        return self._posed.mixture.history.possible.clipped(ends)

    @lazy
    def _record(self) -> Record | None:
        return self._record_of({self._method.name: self._method})

    @lazy
    def _others(self) -> tuple[dict[str, Futures], Record | None]:
        """The papers' methods beside its own, and the record of all on the same origins."""
        request, methods, found = self._request, {self._method.name: self._method}, {}
        for name in (each for each in _SIDE_BY_SIDE if each not in methods):
            with suppress(InputError):
                count = min(request.n_resamples, DEFAULT_RESAMPLES)
                drawn = futures(self._posed.mixture, as_method(name), count, request.seed)
                found[name] = drawn._replace(
                    paths=drawn.paths[:, self.steps - 1 : self.steps].copy()
                )
                methods[name] = as_method(name)
        return {self._method.name: self._futures} | found, self._record_of(methods)

    def _record_of(self, methods: dict[str, Method]) -> Record | None:
        """From origins a horizon apart where there is room, so that each value is judged once."""
        known, request = self._posed.horizon.known, self._request
        n = known.values.size
        steps = min(self.steps, n // 3)
        count = min(max(-(-_JUDGED // steps), _FEWEST_ORIGINS), _MOST_ORIGINS)
        enough = round(_RESAMPLES_A_MISS / (1 - request.confidence_level))
        request = replace(request, n_resamples=min(request.n_resamples, enough))
        try:
            origins = spaced_origins(n, steps, min(count, max(n // 2 // steps, 1)), steps)
            positions = self._posed.horizon.data.positions[-n:]
            return Record.of(known, positions, origins, steps, self._posed.terms, methods, request)
        except InputError:
            return None

    def _labelled(self, name: str, values: Floats) -> "pd.Series[float]":
        return pd.Series(values, self.labels, name=name)

    def _bounds(self, low: Floats, high: Floats) -> Bounds:
        return Bounds(self._labelled("low", low), self._labelled("high", high))

    def _numbers(self) -> dict[str, Any]:
        total = self.total
        return {
            "n": self.n,
            "labels": super()._numbers()["labels"],
            "value": self._fan[0].tolist(),
            "prediction_interval": self._fan[1:].T.tolist(),
            "simultaneous_interval": self._band.T.tolist(),
            "total": {"value": total.value, "prediction_interval": [*total.prediction_interval]},
            "confidence_level": self.confidence_level,
            "method": self.method.name,
            "description": self.method.label,
            "settings": self.method.settings,
            "n_resamples": self.n_resamples,
            "seed": self.seed,
        }

    def _table(self) -> str:
        table, margin = self.to_frame(), float(np.min(self._fan[2] - self._fan[1])) / 2
        written = table.map(lambda value: rounded(value, margin)).rename(label_text)
        return written.to_string(max_rows=30)

    def _lines(self) -> list[tuple[str, str]]:
        total = self.total
        low, high = total.prediction_interval
        value, *ends = (rounded(each, (high - low) / 2) for each in (total.value, low, high))
        return [
            ("intervals", f"{percent(self.confidence_level)}, for future values"),
            ("total", f"{value} over {counted(self.steps, 'step')}, from {' to '.join(ends)}"),
            ("model", self.model),
            ("method", self.method.label),
            ("resamples", f"{self.n_resamples:,}  (seed {self.seed})"),
        ]


def _is_within(values: Floats, above: float | None, below: float | None) -> Any:
    if above is None and below is None:
        raise InputError("Give the level to pass, as above= or below=, or both for a range.")
    low = -np.inf if above is None else checks.number(above, "above")
    high = np.inf if below is None else checks.number(below, "below")
    if low >= high:
        raise InputError(
            f"No value lies above {low:g} and below {high:g}. For the chance of either, add the "
            "two chances."
        )
    return (values > low) & (values < high)
