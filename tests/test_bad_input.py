"""Every refusal is an InputError that names the value and the rule."""

import re

import numpy as np
import pandas as pd
import pytest

import tsrs

X = np.sin(np.arange(100.0) ** 2)


def refused(message):
    return pytest.raises(tsrs.InputError, match=re.escape(message))


@pytest.mark.parametrize(
    "function",
    [
        tsrs.estimate,
        tsrs.compare,
        tsrs.resample,
        tsrs.correlogram,
        tsrs.block_length,
        tsrs.tuning_curve,
        tsrs.tapered_covariance,
    ],
)
@pytest.mark.parametrize(
    ("x", "message"),
    [
        ([], "The series is empty"),
        ([1, 2, 3], "at least 10 values, got 3"),
        ([2.5] * 20, "constant: every value is 2.5"),
        ([0.3, 0.1 + 0.2] * 10, "constant: every value is 0.3"),
        ([*X, "high"], 'got the text "high" at position 100'),
        (pd.Series(["1.5"] * 20), 'got the text "1.5" at position 0'),
        ("flow.csv", "call tsrs.read_series"),
        ([*X, np.nan], "1 missing value (NaN), the first at position 100"),
        ([*X, -np.inf], "finite, got -inf at position 100"),
        (X.reshape(25, 2, 2), "got shape (25, 2, 2)"),
        ([[1, 2], [3]], "lengths (2 and 1) differ"),
        (None, "got one NoneType"),
        (X * 1j, "type complex128"),
        (pd.date_range("2000", periods=20), "type datetime64"),
    ],
)
def test_bad_series(function, x, message):
    with refused(message):
        function(x)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (
            {"method": tsrs.CircularBootstrap(120)},
            "block_length must be between 1 and 50 (half the series), got 120.",
        ),
        ({"method": tsrs.StationaryBootstrap(50.5)}, "and 50 (half the series), got 50.5."),
        ({"method": tsrs.NonOverlappingBootstrap(50), "statistic": "ar1"}, "and 49 (NBB needs two"),
        (
            {"method": tsrs.CircularBootstrap(45), "statistic": tsrs.Autocovariance(20)},
            "and 40 (half the lagged pairs), got 45",
        ),
        ({"method": "wild"}, 'Unknown method "wild". Choose from "auto", "iid", "nbb", "mbb"'),
        ({"statistic": "mode"}, 'Unknown statistic "mode". Choose from "mean", "median"'),
        ({"statistic": "quantile"}, "pass tsrs.Quantile(q=...)"),
        ({"statistic": tsrs.Autocorrelation(51)}, "and 50 (half the series), got 51"),
        ({"statistic": np.unique, "method": "cb"}, "the same values every time"),
        ({"statistic": lambda x: np.nan}, "finite number, got nan on the series"),
        ({"statistic": lambda x: None}, "finite number, got None"),
        ({"statistic": lambda x: x.cummax()}, "raised AttributeError on the series"),
        ({"statistic": lambda x: 1 / int(x[1] == X[1])}, "ZeroDivisionError on a resample"),
        ({"method": "tbb", "statistic": np.max}, 'cannot take "max", which is computed on the'),
        ({"method": "tbb", "statistic": "arma"}, 'Use "cb"'),
        (
            {"method": tsrs.BlockJackknife(weights="tapered"), "statistic": np.max},
            'weighted rows, but the max is computed on a series. Use weights="flat".',
        ),
        ({"method": tsrs.MissingBlockJackknife(5, "tapered"), "statistic": np.max}, "weighted"),
        ({"method": tsrs.BlockJackknife(51)}, "and 50 (half the series), got 51"),
        ({"method": tsrs.MissingBlockJackknife(51)}, "and 50 (half the series), got 51"),
        ({"method": tsrs.MissingBlockBootstrap(5, 51)}, "gap must be between 0 and 50"),
        ({"method": tsrs.StationaryJackknife(11)}, "below 10.85 for the stationary jackknife, got"),
        ({"method": tsrs.StationaryJackknife(1e300)}, "longest block"),
        ({"method": tsrs.Subsampling(2), "statistic": "ar1"}, "at least 3 to subsample"),
        ({"method": tsrs.LinearProcessBootstrap(100)}, "and 99 (the longest lag), got 100"),
        ({"method": tsrs.SieveBootstrap(50)}, "and 49 (below half the 100 values), got 50"),
        ({"method": tsrs.MissingBlockJackknife(order=99)}, "order must be between 0 and 49"),
        ({"method": tsrs.MissingBlockBootstrap(order=99)}, "order must be between 0 and 49"),
        ({"statistic": tsrs.ArmaCoefficient((20, 20))}, "too high for 100 values"),
        *(
            ({"method": method, "statistic": function}, message)
            for method in ("mbj", "m2bj", "sj", "subsampling", "m2bb", "lpb", "sieve")
            for function, message in [
                (lambda x: 1 / int(np.array_equal(x, X)), "ZeroDivisionError on a resample"),
                (lambda x: 1 if np.array_equal(x, X) else np.nan, "is not a finite number on"),
                (lambda x: 1 if np.array_equal(x, X) else x, "returned 1 value on the series"),
            ]
        ),
        ({"interval": "wide"}, 'Choose from "percentile", "basic", "normal"'),
        ({"confidence_level": 95}, "above 0 and below 1, got 95"),
        ({"n_resamples": 1}, "n_resamples must be between 2 and"),
        ({"n_resamples": 10.5}, "whole number, got 10.5"),
        ({"nan_policy": "drop"}, 'Choose from "raise", "omit"'),
        ({"rng": -1}, "rng must be a seed"),
    ],
)
def test_bad_settings_of_estimate(settings, message):
    with refused(message):
        tsrs.estimate(X, **settings)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tsrs.CircularBootstrap(0), "block_length must be at least 1, got 0"),
        (lambda: tsrs.MovingBlockBootstrap(2.5), "whole number, got 2.5"),
        (lambda: tsrs.StationaryBootstrap(np.nan), "finite number, got nan"),
        (lambda: tsrs.StationaryBootstrap("8"), 'finite number, got "8"'),
        (lambda: tsrs.MissingBlockBootstrap(gap=-1), "gap must be at least 0, got -1"),
        (lambda: tsrs.LinearProcessBootstrap(-2), "bandwidth must be at least 0, got -2"),
        (lambda: tsrs.LinearProcessBootstrap(taper="hann"), 'Choose from "rectangular"'),
        (lambda: tsrs.BlockJackknife(weights="even"), 'Choose from "flat", "tapered"'),
        (lambda: tsrs.SieveBootstrap(1.5), "order must be a whole number, got 1.5"),
        (lambda: tsrs.ArmaCoefficient((0, 0)), "not both 0, got (0, 0)"),
        (lambda: tsrs.ArmaCoefficient((1, 1, 1)), "To fit differences, take them first"),
        (lambda: tsrs.ArmaCoefficient((1, 1), "ar2"), 'no term "ar2". Choose from "ar1", "ma1"'),
        (lambda: tsrs.tapered_covariance(X, -1), "between 0 and 99 (the longest lag), got -1"),
        (lambda: tsrs.tapered_covariance(np.resize(X, 10**5)), "at most 5,000 values, got 100,000"),
        (lambda: tsrs.interpolate([np.nan] * 20), "got 0 besides 20 missing"),
        (lambda: tsrs.interpolate([*X, np.inf]), "finite, got inf"),
        (lambda: tsrs.interpolate([*X, np.nan], order=60), "order must be between 0 and 49"),
        (lambda: tsrs.resample(X * 1e200, "lpb"), "Use another unit"),
        (lambda: tsrs.ArmaCoefficient(np.array(1)), "order must be (p, q)"),
        (lambda: tsrs.estimate(X, tsrs.Autocorrelation(50), "subsampling"), "windows of 52 values"),
        (lambda: tsrs.resample(X, "mbj"), "draws no new series"),
        (lambda: tsrs.resample(X, "subsampling"), 'use a bootstrap, such as "cb"'),
        (lambda: tsrs.tuning_curve(X, np.max, "tbb"), "tapers an influence series"),
        (lambda: tsrs.Quantile(90), "q must be above 0 and below 1, got 90"),
        (lambda: tsrs.TrimmedMean(0.5), "below 0.5, got 0.5"),
        (lambda: tsrs.Autocorrelation(0), "lag must be at least 1, got 0"),
        (lambda: tsrs.ARMA([1.1]), "ar = [1.1] is explosive"),
        (lambda: tsrs.ARMA([0.3, 0.7]), "has modulus 1."),
        (lambda: tsrs.ARMA([2, -1]), "unit root"),
        (lambda: tsrs.ARMA(["a"]), 'in ar must be a finite number, got "a"'),
        (lambda: tsrs.ARMA(sigma=0), "sigma must be above 0"),
        (lambda: tsrs.ARMA(innovations="t", df=2), "df must be above 2, got 2"),
        (lambda: tsrs.ARMA(innovations="cauchy"), 'Choose from "normal", "t", "skewed"'),
        (lambda: tsrs.AbsoluteAR(1), "phi must be above -1 and below 1, got 1"),
        (lambda: tsrs.GARCH(0.3, 0.7), "below 1 for the variance to be finite, got 0.3 + 0.7"),
        (lambda: tsrs.simulate("ar1"), "process must be a tsrs.ARMA"),
        (lambda: tsrs.simulate(tsrs.ARMA(), n=0), "n must be between 1 and"),
        (lambda: tsrs.correlogram(X, c=0), "c must be above 0, got 0"),
        (lambda: tsrs.correlogram(X, run_length=0), "run_length must be at least 1"),
        (lambda: tsrs.correlogram(X, log_base=1), "log_base must be above 1"),
        (lambda: tsrs.block_length(X, rule="guess"), 'Choose from "politis-white"'),
        (lambda: tsrs.tuning_curve(X, method="iid"), "has no setting to move"),
        (lambda: tsrs.tuning_curve(X, setting="gap"), 'Choose from "block_length"'),
        (lambda: tsrs.tuning_curve(X, values=[]), "at least one value"),
        (lambda: tsrs.tuning_curve(X, values=[5, 60]), "(half the series), got 60"),
        (lambda: tsrs.compare(X, methods=[]), "methods is empty"),
        (lambda: tsrs.resample(X, n_resamples=10**9), "4 GB"),
        (lambda: tsrs.estimate(X * 1e200), "Use another unit"),
        (lambda: tsrs.estimate([0] * 19 + [1], "ar1"), "constant but for its first or last"),
        (lambda: tsrs.estimate([np.nan] * 20, nan_policy="omit"), "got 0 besides 20 missing"),
        (lambda: tsrs.load_sample("nile"), 'Choose from "nile_flow"'),
        (lambda: tsrs.load_sample("us_macro_quarterly", "gdp"), 'Choose from "gdp_growth"'),
    ],
)
def test_other_bad_settings(call, message):
    with refused(message):
        call()


def test_an_input_error_is_a_value_error():
    with pytest.raises(ValueError, match="empty"):
        tsrs.estimate([])
