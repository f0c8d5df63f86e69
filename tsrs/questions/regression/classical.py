"""The textbook intervals of a regression, to show beside ours."""

import math
from collections.abc import Hashable, Sequence

import numpy as np
import pandas as pd
from scipy import fft, special

from tsrs.dependence.autocovariance import lagged_products
from tsrs.statistics.least_squares import LeastSquares

TITLES = {"ols": "OLS", "newey_west": "Newey-West", "ewc": "EWC"}


def classical_intervals(
    fit: LeastSquares, labels: Sequence[Hashable], level: float
) -> pd.DataFrame:
    """One coefficient a row. For each kind, its standard error and the two ends."""
    terms, n, scores = fit.terms, fit.residuals.size, fit.influences
    # Newey & West 1987, with the usual ⌊4(n/100)^(2/9)⌋ lags.
    lags = math.floor(4 * (n / 100) ** (2 / 9))
    bartlett = np.append(1, 2 * (1 - np.arange(1, lags + 1) / (lags + 1)))
    # Lazarus, Lewis, Stock & Watson 2018: the mean square of the lowest cosine terms.
    cosines = max(math.floor(0.4 * n ** (2 / 3)), 1)
    lowest = fft.dct(scores, norm="ortho")[:, 1 : cosines + 1]
    spread = fit.residuals @ fit.residuals / (n - terms)
    variances_and_freedom = {
        "ols": (spread * np.vecdot(fit.weights, fit.weights), n - terms),
        "newey_west": (lagged_products(scores, lags) @ bartlett / n**2, math.inf),
        "ewc": (np.mean(lowest**2, axis=1) / n, cosines),
    }
    columns = {}
    for kind, (variances, freedom) in variances_and_freedom.items():
        errors, tail = np.sqrt(variances), (1 + level) / 2
        margins = errors * (special.stdtrit(freedom, tail) if freedom < n else special.ndtri(tail))
        columns[f"{kind}_standard_error"] = errors
        columns[f"{kind}_low"] = fit.coefficients - margins
        columns[f"{kind}_high"] = fit.coefficients + margins
    return pd.DataFrame(columns, pd.Index(list(labels)))
