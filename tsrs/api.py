"""The public names, which `tsrs` offers as its own."""

from tsrs.data.samples import load_sample
from tsrs.data.table import read_series, read_table
from tsrs.dependence.adjustment import remove_season, remove_trend
from tsrs.dependence.correlogram import correlogram
from tsrs.dependence.covariance import tapered_covariance
from tsrs.dependence.interpolation import interpolate
from tsrs.errors import InputError, TsrsWarning
from tsrs.inference.comparison import compare
from tsrs.inference.resampling import resample, resample_indices
from tsrs.methods import Method
from tsrs.methods.auto.calibrated import CalibratedBootstrap
from tsrs.methods.auto.calibrated_sieve import CalibratedSieve
from tsrs.methods.auto.recommended import Cautious, Recommended
from tsrs.methods.dependent_wild import DependentWildBootstrap
from tsrs.methods.fixed_length import (
    CircularBootstrap,
    IIDBootstrap,
    MovingBlockBootstrap,
    NonOverlappingBootstrap,
)
from tsrs.methods.jackknife import BlockJackknife, StationaryJackknife
from tsrs.methods.linear_process import LinearProcessBootstrap, SieveBootstrap
from tsrs.methods.missing_blocks import MissingBlockBootstrap
from tsrs.methods.missing_jackknife import MissingBlockJackknife
from tsrs.methods.seasonal_blocks import SeasonalBlockBootstrap
from tsrs.methods.stationary import StationaryBootstrap
from tsrs.methods.subsampling import Subsampling
from tsrs.methods.tapered import TaperedBlockBootstrap
from tsrs.plugins import load_plugin, register, registered, unregister
from tsrs.processes.arma import ARMA
from tsrs.processes.base import Process
from tsrs.processes.nonlinear import GARCH, AbsoluteAR
from tsrs.processes.simulation import simulate
from tsrs.processes.slow import ARFIMA, FastPlusSlow
from tsrs.questions.change import before_after
from tsrs.questions.compare import against
from tsrs.questions.forecast import backtest, forecast
from tsrs.questions.groups import difference
from tsrs.questions.regression import regress
from tsrs.questions.value import estimate
from tsrs.reports.from_python import report
from tsrs.settings import setting
from tsrs.statistics import Statistic
from tsrs.statistics.arma import ArmaCoefficient
from tsrs.statistics.autocorrelations import Autocorrelations
from tsrs.statistics.cross_correlations import CrossCorrelations
from tsrs.statistics.function import Bounded
from tsrs.statistics.lagged import Autocorrelation, Autocovariance
from tsrs.statistics.level_and_spread import Sharpe
from tsrs.statistics.order_statistics import Quantile, TrimmedMean
from tsrs.statistics.own_model import OnResiduals
from tsrs.statistics.risk import ExpectedShortfall, MaxDrawdown
from tsrs.statistics.sen import SenSlope
from tsrs.statistics.smooth_trend import SmoothTrend
from tsrs.statistics.trend import Trend
from tsrs.studies.papers import reproduce
from tsrs.studies.study import study
from tsrs.transforms.aggregation import aggregate
from tsrs.transforms.stepping import changes, with_gaps
from tsrs.tuning.curve import tuning_curve
from tsrs.tuning.rules import block_length

__all__ = [
    "ARFIMA",
    "ARMA",
    "GARCH",
    "AbsoluteAR",
    "ArmaCoefficient",
    "Autocorrelation",
    "Autocorrelations",
    "Autocovariance",
    "BlockJackknife",
    "Bounded",
    "CalibratedBootstrap",
    "CalibratedSieve",
    "Cautious",
    "CircularBootstrap",
    "CrossCorrelations",
    "DependentWildBootstrap",
    "ExpectedShortfall",
    "FastPlusSlow",
    "IIDBootstrap",
    "InputError",
    "LinearProcessBootstrap",
    "MaxDrawdown",
    "Method",
    "MissingBlockBootstrap",
    "MissingBlockJackknife",
    "MovingBlockBootstrap",
    "NonOverlappingBootstrap",
    "OnResiduals",
    "Process",
    "Quantile",
    "Recommended",
    "SeasonalBlockBootstrap",
    "SenSlope",
    "Sharpe",
    "SieveBootstrap",
    "SmoothTrend",
    "StationaryBootstrap",
    "StationaryJackknife",
    "Statistic",
    "Subsampling",
    "TaperedBlockBootstrap",
    "Trend",
    "TrimmedMean",
    "TsrsWarning",
    "against",
    "aggregate",
    "backtest",
    "before_after",
    "block_length",
    "changes",
    "compare",
    "correlogram",
    "difference",
    "estimate",
    "forecast",
    "interpolate",
    "load_plugin",
    "load_sample",
    "read_series",
    "read_table",
    "register",
    "registered",
    "regress",
    "remove_season",
    "remove_trend",
    "report",
    "reproduce",
    "resample",
    "resample_indices",
    "setting",
    "simulate",
    "study",
    "tapered_covariance",
    "tuning_curve",
    "unregister",
    "with_gaps",
]
