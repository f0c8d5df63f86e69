"""Each built-in statistic, as NumPy, pandas, SciPy or statsmodels computes it."""

import numpy as np
import pandas as pd
from scipy import stats
from statsmodels.tsa.stattools import acf, acovf

import tsrs

OF_SERIES = {
    "mean": np.mean,
    "median": np.median,
    tsrs.Quantile(0.9): lambda x: np.quantile(x, 0.9),
    tsrs.Quantile(0.001): lambda x: np.quantile(x, 0.001),
    "trimmed_mean": lambda x: stats.trim_mean(x, 0.2),
    tsrs.TrimmedMean(0.49): lambda x: stats.trim_mean(x, 0.49),
    tsrs.TrimmedMean(0): np.mean,
    "variance": lambda x: pd.Series(x).var(),
    "std": lambda x: pd.Series(x).std(),
    "sharpe": lambda x: x.mean() / x.std(ddof=1),
    tsrs.Autocovariance(2, tuples=False): lambda x: acovf(x)[2],
    tsrs.Autocorrelation(2, tuples=False): lambda x: acf(x)[2],
}
# The lag, the reported value, and the statistic of a set of pairs.
OF_PAIRS = {
    "autocovariance": (1, lambda x: acovf(x)[1], lambda u, v: np.cov(u, v, ddof=0)[0, 1]),
    tsrs.Autocovariance(0): (0, np.var, lambda u, v: np.var(u)),
    "autocorrelation": (1, lambda x: acf(x)[1], lambda u, v: np.corrcoef(u, v)[0, 1]),
    tsrs.Autocorrelation(4): (4, lambda x: acf(x)[4], lambda u, v: np.corrcoef(u, v)[0, 1]),
    "ar1": (1, lambda x: np.polyfit(x[:-1], x[1:], 1)[0], lambda u, v: np.polyfit(u, v, 1)[0]),
}
