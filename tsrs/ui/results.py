"""Results for the series on show, cached so that a slider pays only for what it changed."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar, cast

import numpy as np
import pandas as pd
import streamlit as st

from tsrs.arrays import Floats, Ints
from tsrs.dependence.autocovariance import partial_autocorrelations
from tsrs.dependence.correlogram import Correlogram, MRule
from tsrs.dependence.politis_white import BlockLength
from tsrs.errors import InputError
from tsrs.inference.estimation import Request, solve
from tsrs.inference.problem import Problem
from tsrs.inference.resampling import resampled_autocorrelations
from tsrs.inference.result import Estimate
from tsrs.methods import METHODS, Method
from tsrs.methods.automatic import suggested_length
from tsrs.methods.block_bootstrap import BlockBootstrap
from tsrs.processes.base import Process
from tsrs.statistics import Statistic
from tsrs.studies import truth
from tsrs.tuning.curve import curve_by_formula, curve_by_resampling, spaced_lengths
from tsrs.ui.series import CurrentSeries

Function = TypeVar("Function", bound=Callable[..., object])

# Up to this many values times resamples, a whole curve is resampled in about a second. That is
# where it matters: on short series, the influence series' curve can miss the histograms by 30%.
_SMALL_JOB = 1_500_000
_LONG_SERIES = 100_000
_FORMULA_POINTS, _RESAMPLED_POINTS = 150, 25
_MOST_PARTIAL_LAGS = 100


def _cached(entries: int, busy: str) -> Callable[[Function], Function]:
    """A bounded cache that all visitors share. Nothing that it returns may be changed."""
    decorator = st.cache_resource(
        max_entries=entries,
        ttl="1h",
        show_spinner=busy,
        hash_funcs={CurrentSeries: lambda series: series.digest},
    )
    return cast("Callable[[Function], Function]", decorator)


@_cached(16, "Reading the correlogram…")
def correlogram(series: CurrentSeries, m_rule: MRule) -> Correlogram:
    return m_rule.read(series.values)


@_cached(16, "Choosing a block length…")
def block_length(
    series: CurrentSeries, statistic: Statistic, m_rule: MRule, window_rule: str
) -> BlockLength:
    return suggested_length(series.values, statistic, m_rule, window_rule)


def partial_correlogram(reading: Correlogram, lags: int) -> Floats:
    return partial_autocorrelations(reading.acf, min(lags, reading.n // 2, _MOST_PARTIAL_LAGS))


def _problem(series: CurrentSeries, statistic: Statistic) -> Problem:
    return Problem.checked(series.values, statistic, "raise")


def _with_length(name: str, length: int) -> Method:
    method = METHODS[name]()
    return method.with_setting("block_length", length) if method.settings else method


@_cached(256, "Resampling…")
def _estimate(
    series: CurrentSeries, statistic: Statistic, method: Method, request: Request
) -> Estimate:
    return solve(_problem(series, statistic), method, request)


def estimates(
    series: CurrentSeries, statistic: Statistic, names: Sequence[str], length: int, request: Request
) -> tuple[list[Estimate], list[str]]:
    """A result for each method that can take this length, and a note for each that cannot."""
    results, notes = [], []
    for name in names:
        try:
            results.append(_estimate(series, statistic, _with_length(name, length), request))
        except InputError as error:
            notes.append(f"{METHODS[name].abbreviation} is left out. {error}")
    return results, notes


class Curves(NamedTuple):
    """Standard error against block length, for several methods."""

    by_method: dict[Method, pd.DataFrame]

    @property
    def first(self) -> pd.DataFrame:
        return next(iter(self.by_method.values()))

    @property
    def basis(self) -> str:
        return str(self.first.attrs["basis"])

    @property
    def iid_error(self) -> float:
        """Any block bootstrap with blocks of 1 is the iid bootstrap."""
        return float(self.first["standard_error"].iloc[0])

    @property
    def widest_error(self) -> float:
        return max(float(curve["standard_error"].max()) for curve in self.by_method.values())

    def table(self) -> pd.DataFrame:
        errors = {
            m.name: c.set_index("block_length")["standard_error"] for m, c in self.by_method.items()
        }
        return pd.DataFrame(errors).reset_index()


def curves(
    series: CurrentSeries,
    statistic: Statistic,
    names: Sequence[str],
    longest: int,
    request: Request,
) -> Curves:
    count, seed = request.n_resamples, request.seed
    by_method = {}
    for name in names:
        method = METHODS[name]()
        if method.settings:
            by_method[method] = _curve(series, statistic, name, longest, count, seed)
        else:
            level = Curves(by_method)
            by_method[method] = level.first.assign(standard_error=level.iid_error)
    return Curves(by_method)


@_cached(128, "Tracing the curves…")
def _curve(
    series: CurrentSeries, statistic: Statistic, name: str, longest: int, count: int, seed: int
) -> pd.DataFrame:
    problem = _problem(series, statistic)

    def usable(lengths: list[int]) -> list[Method]:
        methods = []
        for length in lengths:
            try:
                methods.append(_with_length(name, length).tuned(problem.x, statistic)[0])
            except InputError:
                break  # Too long for this method, and so is every later one.
        return methods

    if statistic.is_linear or series.n * count > _SMALL_JOB:
        points = _FORMULA_POINTS if series.n <= _LONG_SERIES else _RESAMPLED_POINTS
        curve = curve_by_formula(problem, usable(spaced_lengths(longest, points)), "block_length")
        if curve is not None:
            return curve
        count = max(min(count, 4 * _SMALL_JOB // series.n), 50)
    methods = usable(spaced_lengths(longest, _RESAMPLED_POINTS))
    return curve_by_resampling(problem, methods, "block_length", count, seed)[0]


def origins(series: CurrentSeries, results: Sequence[Estimate]) -> dict[Method, Ints]:
    """Where each value of each method's first resample comes from."""
    return {
        result.method: result.method.origins(series.n, np.random.default_rng(result.seed))
        for result in results
        if isinstance(result.method, BlockBootstrap)
    }


def kept_memory(
    series: CurrentSeries, results: Sequence[Estimate], lags: int
) -> dict[Method, Floats]:
    return {
        result.method: _kept_memory(series, result.method, lags, result.seed) for result in results
    }


@_cached(256, "Resampling…")
def _kept_memory(series: CurrentSeries, method: Method, lags: int, seed: int) -> Floats:
    return resampled_autocorrelations(series.values, method, lags, seed)


def sampling_law(series: CurrentSeries, statistic: Statistic) -> truth.SamplingLaw | None:
    """The truth about the statistic, if the series is simulated."""
    process = series.process
    return None if process is None else _sampling_law(repr(process), process, statistic, series.n)


def true_autocorrelations(series: CurrentSeries, lags: int) -> Floats | None:
    process = series.process
    return None if process is None else _true_autocorrelations(repr(process), process, lags)


# A process is keyed by its repr, since Streamlit would not hash the class of a nested one.
@_cached(128, "Simulating the truth…")
def _sampling_law(key: str, _process: Process, statistic: Statistic, n: int) -> truth.SamplingLaw:
    return truth.sampling_law(_process, statistic, n)


@_cached(128, "Simulating the truth…")
def _true_autocorrelations(key: str, _process: Process, lags: int) -> Floats:
    return truth.true_autocorrelations(_process, lags).value
