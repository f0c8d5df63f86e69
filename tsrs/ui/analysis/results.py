"""What the pictures need besides estimates, cached so that a slider pays only for its change."""

from collections.abc import Sequence

import numpy as np

from tsrs.arrays import Floats, Ints
from tsrs.dependence.autocovariance import partial_autocorrelations
from tsrs.dependence.correlogram import Correlogram, MRule
from tsrs.dependence.politis_white import DEFAULT_WINDOW_RULE, BlockLength
from tsrs.illustrations.intermediate_results import (
    CovarianceMatrix,
    EditedBlock,
    ModelSpectra,
    covariance_matrix,
    edited_block,
    model_spectra,
)
from tsrs.illustrations.layouts import layout
from tsrs.inference.estimate import Estimate
from tsrs.inference.estimator import Request, estimates
from tsrs.inference.problem import Problem
from tsrs.inference.resampling import resampled_autocorrelations, step_at_joins
from tsrs.inference.result import Result, result_from
from tsrs.methods import Method
from tsrs.methods.auto.recommended import Recommended
from tsrs.methods.block_length_selection import suggested_length
from tsrs.methods.linear_process import LinearProcessBootstrap
from tsrs.statistics import Statistic
from tsrs.statistics.autocorrelations import Autocorrelations
from tsrs.tuning.plateau import Plateau, plateau
from tsrs.tuning.rules import TRIAL_RULES, by_trial
from tsrs.ui.analysis.estimating import problem
from tsrs.ui.runtime.cache import cached
from tsrs.ui.series.current import CurrentSeries

_MOST_PARTIAL_LAGS, _MOST_JOINT_LAGS = 100, 30


@cached("Reading the correlogram")
def correlogram(series: CurrentSeries, m_rule: MRule) -> Correlogram:
    return m_rule.read(series.values)


@cached("Choosing a block length")
def block_length(
    series: CurrentSeries, statistic: Statistic, m_rule: MRule, window_rule: str
) -> BlockLength:
    posed = problem(series, statistic)
    return suggested_length(posed.x, posed.statistic, m_rule, window_rule)


@cached("Trying block lengths")
def lengths_by_trial(series: CurrentSeries, statistic: Statistic) -> dict[str, int]:
    standard = block_length(series, statistic, MRule(), DEFAULT_WINDOW_RULE)
    posed = problem(series, statistic)
    return {r: by_trial(posed.x, posed.statistic, r, standard).circular for r in TRIAL_RULES}


def autocorrelations(
    series: CurrentSeries, influence_of: Statistic | None, lags: int, request: Request
) -> Result:
    """Of the series, or of a statistic's influence series."""
    return _autocorrelations(series, influence_of, min(lags, _MOST_JOINT_LAGS), request)


@cached("Resampling the autocorrelations")
def _autocorrelations(
    series: CurrentSeries, influence_of: Statistic | None, lags: int, request: Request
) -> Result:
    values = series.values
    if influence_of is not None:
        posed = problem(series, influence_of)
        (values,) = posed.statistic.influences(posed.x)
    problems = Problem.each(values, Autocorrelations(min(lags, values.size // 3)), "raise")
    return result_from(each.without_data() for each in estimates(problems, Recommended(), request))


@cached("Reading the curve")
def levelling(series: CurrentSeries, statistic: Statistic) -> Plateau:
    return plateau(problem(series, statistic))


def partial_correlogram(reading: Correlogram, lags: int) -> Floats:
    return partial_autocorrelations(reading.acf, min(lags, reading.n // 2, _MOST_PARTIAL_LAGS))


def first_resamples(series: CurrentSeries, results: Sequence[Estimate]) -> dict[Method, Floats]:
    return {result.method: _resample(series, result.method, result.seed) for result in results}


def first_indices(series: CurrentSeries, results: Sequence[Estimate]) -> dict[Method, Ints]:
    """Where each value of each method's first resample comes from."""
    return {
        result.method: layout(result.method, series.values, series.n, 0, _rng(result)).sources
        for result in results
    }


def kept_memory(
    series: CurrentSeries, results: Sequence[Estimate], lags: int
) -> dict[Method, Floats]:
    return {
        result.method: _kept_memory(series, result.method, lags, result.seed) for result in results
    }


def steps_at_joins(series: CurrentSeries, results: Sequence[Estimate]) -> dict[Method, float]:
    return {result.method: _step_at_joins(series, result.method, result.seed) for result in results}


def edited_blocks(
    series: CurrentSeries, results: Sequence[Estimate], start: int
) -> list[EditedBlock]:
    blocks = (edited_block(series.values, result, start) for result in results)
    return [block for block in blocks if block is not None]


def spectra(series: CurrentSeries, results: Sequence[Estimate]) -> ModelSpectra:
    """Method by method, so that one's slider does not redo the other's."""
    parts = [_spectra(series, result.method) for result in results]
    spectra = {method: each for part in parts for method, each in part.spectra.items()}
    return ModelSpectra(parts[0].periodogram, spectra, parts[0].tapering)


@cached("Finding the eigenvalues")
def matrix(series: CurrentSeries, method: LinearProcessBootstrap) -> CovarianceMatrix:
    return covariance_matrix(series.values, method)


@cached("Finding the spectra")
def _spectra(series: CurrentSeries, method: Method) -> ModelSpectra:
    return model_spectra(series.values, [method])


@cached("Resampling")
def _resample(series: CurrentSeries, method: Method, seed: int) -> Floats:
    return np.asarray(method.resample(series.values, 1, np.random.default_rng(seed))[0])


@cached("Resampling")
def _kept_memory(series: CurrentSeries, method: Method, lags: int, seed: int) -> Floats:
    return resampled_autocorrelations(series.values, method, lags, seed)


@cached("Resampling")
def _step_at_joins(series: CurrentSeries, method: Method, seed: int) -> float:
    return step_at_joins(series.values, method, seed)


def _rng(result: Estimate) -> np.random.Generator:
    return np.random.default_rng(result.seed)
