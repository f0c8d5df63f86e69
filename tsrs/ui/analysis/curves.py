"""Standard errors over a range of block lengths, in as much detail as a page has time for."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

import pandas as pd

from tsrs.errors import InputError
from tsrs.inference.estimator import Request
from tsrs.inference.problem import Problem
from tsrs.methods import Method
from tsrs.methods.fixed_length import IIDBootstrap
from tsrs.methods.jackknife import Jackknife
from tsrs.methods.missing_blocks import USUAL_LONGEST_GAP, MissingBlockBootstrap
from tsrs.statistics import Statistic
from tsrs.tuning.curve import curve_by_formula, curve_by_resampling, spaced_lengths, usable
from tsrs.tuning.family import Curves
from tsrs.ui.analysis.estimating import problem
from tsrs.ui.runtime.cache import cached
from tsrs.ui.series.current import CurrentSeries

# Up to this many values times resamples, a whole curve is resampled in about a second. That is
# where it matters: on short series, the influence series' curve can miss the histograms by 30%.
_SMALL_JOB = 1_500_000
# Values times block length, for one point of a jackknife's curve.
_MOST_EDITED = 4_000_000
_LONG_SERIES = 100_000
_FORMULA_POINTS, _RESAMPLED_POINTS, _FEWEST_POINTS = 150, 25, 10
_JACKKNIFE_POINTS, _MAP_POINTS, _FEWEST_RESAMPLES = 30, 18, 50
_EVERY_GAP, _SOME_GAPS = range(USUAL_LONGEST_GAP + 1), (0, 1, 2, 4, 7, 10)


def against_length(
    series: CurrentSeries,
    statistic: Statistic,
    methods: Sequence[Method],
    longest: int,
    request: Request,
) -> Curves:
    """A curve for each method that can take some length."""
    by_method: dict[Method, pd.DataFrame] = {}
    for method in () if statistic.is_slow else methods:
        if method == IIDBootstrap():
            by_method[method] = Curves(by_method).level_at_length_one()
            continue
        with suppress(InputError):
            free = method.with_setting("block_length", None)
            traced = partial(_curve, series, statistic, free, longest, request.n_resamples)
            # An exact curve is the same for every seed.
            may_be_exact = statistic.is_linear or not method.is_random
            curve = traced(0 if may_be_exact else request.seed)
            if curve is not None and curve.attrs["basis"] == "resampled":
                curve = traced(request.seed)
            if curve is not None:
                by_method[free] = curve
    return Curves(by_method)


@cached("Tracing the curves")
def _curve(
    series: CurrentSeries, statistic: Statistic, method: Method, longest: int, count: int, seed: int
) -> pd.DataFrame | None:
    posed = problem(series, statistic)

    def along(points: int) -> list[Method]:
        return usable(posed, method, "block_length", spaced_lengths(longest, points))

    points = _FORMULA_POINTS if series.n <= _LONG_SERIES else _RESAMPLED_POINTS
    if isinstance(method, Jackknife):
        points = _JACKKNIFE_POINTS if series.n <= _LONG_SERIES else _FEWEST_POINTS
        if not statistic.is_linear:
            points, longest = _RESAMPLED_POINTS, min(longest, _MOST_EDITED // series.n)
            if _MOST_EDITED // series.n < _FEWEST_POINTS:
                return None
        return _by_formula_or_resampling(posed, along(points), count, seed)
    if statistic.is_linear or series.n * count > _SMALL_JOB:
        if (curve := curve_by_formula(posed, along(points), "block_length")) is not None:
            return curve
        count = max(min(count, 4 * _SMALL_JOB // series.n), _FEWEST_RESAMPLES)
    return curve_by_resampling(posed, along(_RESAMPLED_POINTS), "block_length", count, seed)[0]


def against_length_and_gap(
    series: CurrentSeries, statistic: Statistic, order: int | None, longest: int, seed: int
) -> Curves:
    """M²BB's curve for each of several gaps."""
    # A mean's is exact, and so the same for every seed.
    filled = _map(series, statistic, order, longest, 0 if statistic.is_linear else seed)
    return _map(series, statistic, order, longest, seed) if filled.basis == "resampled" else filled


@cached("Filling in the map")
def _map(
    series: CurrentSeries, statistic: Statistic, order: int | None, longest: int, seed: int
) -> Curves:
    count = min(_SMALL_JOB // 3 // series.n, 400)
    if statistic.is_slow or (count < _FEWEST_RESAMPLES and not statistic.is_linear):
        return Curves({})
    posed, fine = problem(series, statistic), statistic.is_linear and series.n <= _LONG_SERIES // 10
    lengths = spaced_lengths(longest, _MAP_POINTS if fine else _FEWEST_POINTS)
    by_method: dict[Method, pd.DataFrame] = {}
    for gap in _EVERY_GAP if fine else _SOME_GAPS:
        method = MissingBlockBootstrap(gap=gap, order=order)
        with suppress(InputError):
            methods = usable(posed, method, "block_length", lengths)
            by_method[method] = _by_formula_or_resampling(posed, methods, count, seed)
    return Curves(by_method)


def _by_formula_or_resampling(
    posed: Problem, methods: Sequence[Method], count: int, seed: int
) -> pd.DataFrame:
    curve = curve_by_formula(posed, methods, "block_length")
    if curve is None:
        curve, _ = curve_by_resampling(posed, methods, "block_length", count, seed)
    return curve
