"""The recommended interval: a sieve bootstrap that repeats the whole analysis on each resample."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import TypeGuard

import numpy as np
from scipy import signal

from tsrs.arrays import (
    VALUES_AT_A_TIME,
    Floats,
    IndexSampler,
    counted_spans,
    deviations,
    standardized,
)
from tsrs.dependence.autoregression import Autoregression, burn_in
from tsrs.dependence.filtering import Precision, Recursion, single_suffices
from tsrs.dependence.long_run import AveragedAutoregression, rebinned
from tsrs.dependence.slow_memory import SlowMemory
from tsrs.methods.auto.constants import LONG_RUN, LONGEST_SIEVE
from tsrs.methods.auto.drift import Drift
from tsrs.methods.normal_draws import NormalSampler
from tsrs.methods.studentization import StudentizedDraws, by_autoregression
from tsrs.statistics import Statistic
from tsrs.statistics.bounds import into_the_tails
from tsrs.statistics.moments import MomentStatistic

# In standard deviations. A level further from 0 would take up too many of seven digits.
_HIGHEST_LEVEL = 100

Shocks = Callable[[int], Floats]


def studentized_sieve(
    x: Floats,
    statistic: Statistic,
    max_order: int | None,
    count: int,
    rng: np.random.Generator,
    cautious: bool,
    longest: int = LONGEST_SIEVE,
    drift: Drift | None = None,
) -> tuple[StudentizedDraws, float]:
    """Ratios from a model of the influence series, or of the series if those spread wider.

    Also returns how far the statistic moves for a small step on the scale of those ratios.
    ``drift`` is for a series that stands in for a statistic of other data.
    """
    linearized = statistic.bounded(x)
    assert linearized is not None, "the plan sees to it"
    own, series = linearized.series, rebinned(linearized.series, longest)
    if not series.any():
        return StudentizedDraws(np.zeros(count), 0.0, linearized.moved, True), linearized.unit
    data = AveragedAutoregression.fit(series, max_order, terms=2 if statistic.weighs_by_line else 1)
    is_indicator = statistic.is_quantile or linearized.is_indicator
    candidates = [_from_influence(series, data, statistic, is_indicator, count, rng)]
    if models_the_series(statistic, x):
        candidates.append(
            _from_series(_thinned(x, statistic, longest), data, statistic, count, rng)
        )
    usable = [ratios for ratios in candidates if np.isfinite(ratios).all()]
    widest = max(usable, key=_reach) if len(usable) > 1 else usable[0]
    draws = StudentizedDraws(widest, float(data.errors[0]), linearized.moved, symmetric=True)
    line = np.arange(series.size, dtype=float)
    weights = standardized(line) / line.size if statistic.weighs_by_line else None
    # Averaging hides a short memory, which the first values then have to show.
    start = (
        data if own.size <= longest else AveragedAutoregression.fit(deviations(own[:longest]), 3)
    )
    memory = SlowMemory.of(series, own.size, weights, data.terms)
    independent_error = math.sqrt(own @ own / own.size**2)
    drift = drift or Drift.of(x, statistic, own)
    draws = draws.allowing_for(memory, cautious, independent_error, start.independence, drift)
    if linearized.share and (wider := draws.allowance) and wider.factor > wider.memory_factor:
        knee = wider.short_margin() * wider.memory_factor
        bent = partial(into_the_tails, draws.moved, linearized.share, knee, own.size)
        draws = draws._replace(moved=bent)
    return draws, linearized.unit


def _reach(ratios: Floats) -> float:
    return float(np.quantile(np.abs(ratios), 0.95))


def models_the_series(statistic: Statistic, x: Floats) -> TypeGuard[MomentStatistic]:
    """Whether it is a function of second moments, which serial dependence biases.

    A Gaussian model says nothing of the share that stands in for a spread of two values.
    """
    if not isinstance(statistic, MomentStatistic):
        return False
    return not ((linearized := statistic.bounded(x)) and linearized.is_indicator)


def _thinned(x: Floats, statistic: Statistic, longest: int) -> Floats:
    """Evenly spread values of a long series. Where memory matters, they tell as much as all do."""
    n, most = x.shape[-1], max(longest, 4 * statistic.row_lags[-1])
    return x if n <= most else x[..., np.linspace(0, n - 1, most).round().astype(np.intp)]


def sieve_resamples(
    series: Floats,
    data: AveragedAutoregression,
    count: int,
    rng: np.random.Generator,
    fewest_in_a_batch: int = 1,
    precision: Precision = np.float64,
) -> Iterator[Floats]:
    """Batches of centered series, from the model and its own residuals."""
    model = data.model()
    residuals = _residuals(series, model).astype(precision)
    pick = IndexSampler(residuals.size, rng)
    endless = EndlessRun(
        [data.unbiased(model)], lambda size: residuals.take(pick(1, size)), precision
    )
    return (batch[:, 0] for batch in endless.batches(series.size, count, fewest_in_a_batch))


def _residuals(series: Floats, model: Autoregression) -> Floats:
    return deviations(np.convolve(series, model.polynomial, "valid"))


def _from_influence(
    series: Floats,
    data: AveragedAutoregression,
    statistic: Statistic,
    is_indicator: bool,
    count: int,
    rng: np.random.Generator,
) -> Floats:
    """Ratios from a model that has the tails and the volatility clusters of the data."""
    model, spread = data.model(), float(data.spreads[0])
    precision: Precision = np.float64
    if single_suffices(model, _residuals(series, model), spread**2):
        # Ratios have no unit, and single precision has little range.
        series, data, precision = series / spread, replace(data, spreads=np.ones(1)), np.float32
    time = standardized(np.arange(series.size, dtype=float)).astype(precision)
    ones = np.ones_like(time)

    def taken_apart(batch: Floats) -> tuple[Floats, Floats]:
        moves = batch @ ones / ones.size
        residuals = batch - moves[:, None]
        if statistic.weighs_by_line:
            moves = batch @ time / time.size
            residuals -= np.outer(moves, time)
        return moves, residuals

    batches = map(taken_apart, sieve_resamples(series, data, count, rng, precision=precision))
    # An indicator's spread is that at the share under test, and not a resample's own.
    return by_autoregression(batches, data, keeps_spread=is_indicator)


def _from_series(
    x: Floats,
    data: AveragedAutoregression,
    statistic: MomentStatistic,
    count: int,
    rng: np.random.Generator,
) -> Floats:
    """Ratios from a model of the series itself, which show how its memory biases the statistic.

    Its shocks are normal, and correlated across the columns as the residuals are.
    """
    columns, n, scale = np.atleast_2d(x), x.shape[-1], statistic.scale
    models, residuals = [], []
    for column in deviations(columns):
        blend = AveragedAutoregression.fit(column, len(data.partials))
        models.append(blend.unbiased(model := blend.model()))
        residuals.append(signal.lfilter(model.polynomial, [1.0], column)[len(data.partials) :])
    # R'R is the residuals' covariance matrix, even where that is singular.
    own, root = np.linalg.qr(deviations(np.array(residuals)).T)
    is_single = all(map(_suits_single, columns, models, (own * root.diagonal()).T))
    precision: Precision = np.float32 if is_single else np.float64
    units = columns.std(axis=1, keepdims=True) if is_single else np.ones((len(columns), 1))
    mixing = (root.T / np.sqrt(len(own)) / units).astype(precision)
    level = (columns.mean(axis=1, keepdims=True) / units).astype(precision)
    normal = NormalSampler(rng)

    def shocks(size: int) -> Floats:
        draws = normal((len(root), size))
        return np.asarray(mixing @ draws if len(root) > 1 else mixing * draws)

    def shaped(batch: Floats) -> Floats:
        return np.asarray(level + batch).reshape(-1, *x.shape[:-1], batch.shape[-1])

    def linearized(batch: Floats) -> tuple[Floats, Floats]:
        values = statistic.of_series(batch)
        influence = statistic.influence(batch)
        influence *= 1 / scale.unit(values)[:, None]
        return scale.forward(values), influence

    endless = EndlessRun(models, shocks, precision)
    run = shaped(endless.next(LONG_RUN * n).astype(float, copy=False))
    truth = scale.forward(statistic.of_series(run))
    if is_single:
        # The least spread of a resample follows the influence series into the new units.
        new, old = (linearized(run[..., :n] * each)[1].std() for each in (1, units))
        data = replace(data, spreads=data.spreads * new / old)
    drawn = map(linearized, map(shaped, endless.batches(n, count)))
    return by_autoregression(((values - truth, influence) for values, influence in drawn), data)


def _suits_single(column: Floats, model: Autoregression, own_shocks: Floats) -> bool:
    """``own_shocks`` are what the columns before it leave unexplained."""
    is_near_zero = bool(abs(column.mean()) < _HIGHEST_LEVEL * column.std())
    return is_near_zero and single_suffices(model, own_shocks, float(column.var()))


class EndlessRun:
    """One endless run of an autoregression for each column, so that one burn-in serves all."""

    def __init__(self, models: list[Autoregression], shocks: Shocks, precision: Precision) -> None:
        self._shocks = shocks
        self._recursions = [Recursion(model.polynomial, precision) for model in models]
        self._pasts = [np.zeros(model.order) for model in models]
        self.next(max(model.order + burn_in(min(model.persistence, 0.9999)) for model in models))

    def next(self, size: int) -> Floats:
        """The next values of each column: at least as many as any model's order."""
        parts = zip(self._recursions, self._shocks(size), self._pasts, strict=True)
        columns = [recursion(shocks, past) for recursion, shocks, past in parts]
        self._pasts = [
            column[size - past.size :].copy()
            for column, past in zip(columns, self._pasts, strict=True)
        ]
        return np.stack(columns) if len(columns) > 1 else columns[0][None]

    def batches(self, n: int, count: int, fewest: int = 1) -> Iterator[Floats]:
        """Arrays by resample, column and time."""
        for first, last in counted_spans(count, max(VALUES_AT_A_TIME // n, fewest)):
            yield self.next((last - first) * n).reshape(-1, last - first, n).swapaxes(0, 1)
