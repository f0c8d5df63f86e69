"""The standard error of a mean, from a blend of autoregressions of every order."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from tsrs.arrays import Floats, running_totals
from tsrs.dependence.autoregression import (
    Autoregression,
    Summary,
    burg,
    burg_of_series,
    polynomials,
)

# AIC charges 2 for each coefficient. A slow, faint memory is spread thinly over many of them, and
# missing it costs coverage, while a needless one costs only a little length.
_PENALTY = 1.5
# Orders with less weight than this, all together, are left out of the model to resample from.
_NEGLIGIBLE = 0.01
# With this power, a series 10% over the limit keeps a tenth of the rounding of its borders.
_PHASING = 22
# For its effective size, a longer series is averaged into this many values.
_LONGEST_FITTED = 2000


def usual_max_order(n: int) -> int:
    return max(math.floor(min(10 * math.log10(n), n / 10)), 1)


@dataclass(frozen=True, eq=False)
class AveragedAutoregression:
    """Burg's fits of order 1 and up (rows) to each series (columns), with Akaike weights.

    Choosing one order makes the error jump as the choice flips. Weighing them all is steadier.
    """

    n: int
    # How many terms were fitted to the level: 1 for a mean, 2 for a line.
    terms: int
    spreads: Floats
    partials: Floats
    weights: Floats

    @classmethod
    def fit(cls, residuals: Floats, max_order: int | None = None, terms: int = 1) -> Self:
        """Of one centered series, or of one a row."""
        rows = np.atleast_2d(residuals)
        n = rows.shape[1]
        order = max_order or usual_max_order(n)
        if len(rows) > 1:
            return cls.of(Summary.of(rows, order), terms)
        partials = burg_of_series(rows[0], order)[:, None]
        return cls._weighed(n, terms, np.vecdot(rows, rows), partials)

    @classmethod
    def of(cls, summary: Summary, terms: int) -> Self:
        return cls._weighed(summary.n, terms, summary.products[0], burg(summary))

    @classmethod
    def _weighed(cls, n: int, terms: int, squares: Floats, partials: Floats) -> Self:
        scores = np.cumsum(n * np.log1p(-(partials**2)) + _PENALTY, axis=0)
        weights = np.exp((scores.min(axis=0) - scores) / 2)
        return cls(n, terms, np.sqrt(squares / n), partials, weights / weights.sum(axis=0))

    @property
    def inflation(self) -> Floats:
        """The long-run variance s²/(1 − Σφ)² over γ(0), which is Π(1 + k)/(1 − k) in partials."""
        orders = np.arange(1, len(self.partials) + 1)[:, None]
        logs = np.cumsum(2 * np.arctanh(self.partials), axis=0)
        logs += np.log(self.n / (self.n - orders - self.terms))
        return np.asarray(np.exp(np.sum(self.weights * logs, axis=0)))

    @property
    def errors(self) -> Floats:
        """The standard error of each series' mean."""
        return np.asarray(self.spreads * np.sqrt(self.inflation / self.n))

    @property
    def independence(self) -> float:
        """For the first series, the weight of no memory at all against these orders, by BIC."""
        scores = np.cumsum(self.n * np.log1p(-(self.partials[:, 0] ** 2)) + math.log(self.n))
        return float(special.expit(-np.logaddexp.reduce(-scores / 2)))

    def spectrum(self, frequencies: Floats) -> Floats:
        """As `inflation`, at any frequencies (columns), from each series' `model` (rows)."""
        shares = np.cumsum(self.weights[::-1], axis=0)[::-1]
        partials = shares * self.partials
        polynomial = polynomials(partials).T
        angles = np.outer(np.arange(len(polynomial)), frequencies)
        gains = (polynomial.T @ np.cos(angles)) ** 2 + (polynomial.T @ np.sin(angles)) ** 2
        freedom = self.n - shares.sum(axis=0) - self.terms
        innovations = np.prod(1 - partials**2, axis=0) * self.n / freedom
        return np.asarray(innovations[:, None] / np.maximum(gains, 1e-18))

    def model(self, which: int = 0) -> Autoregression:
        """For one series: each partial, times the weight of the orders that include it."""
        shares = np.cumsum(self.weights[::-1, which])[::-1]
        partials = (shares * self.partials[:, which])[shares > _NEGLIGIBLE]
        phi = partials.copy()
        for order, k in enumerate(partials):
            phi[:order] -= k * phi[:order][::-1]
        return Autoregression(phi, float(self.spreads[which] ** 2 * np.prod(1 - partials**2)))

    def unbiased(self, model: Autoregression) -> Autoregression:
        """The model with the memory put back that fitting the level took out of it.

        For an AR(1) that is (1 + 3φ)/n about a mean, and (2 + 4φ)/n about a line. It goes at most
        half of the way to a unit root, and only if the model stays stationary.
        """
        phi, total = model.coefficients.copy(), float(model.coefficients.sum())
        phi[0] += min((self.terms + (2 + self.terms) * total) / self.n, (1 - total) / 2)
        corrected = Autoregression(phi, model.innovation_variance)
        return corrected if corrected.persistence < 1 else model


def error_of_mean(residuals: Floats) -> float:
    return float(AveragedAutoregression.fit(residuals).errors[0])


def effective_size(series: Floats) -> float:
    """How many independent values would give as precise a mean."""
    if not series.any():
        return 0.0
    series = series / np.abs(series).max()
    error = error_of_mean(condensed(series, _LONGEST_FITTED))
    return float(series.std() / error) ** 2 if error else np.inf


def stretch_length(n: int, most: int) -> int:
    return math.ceil(n / most)


def rebinned(values: Floats, most: int) -> Floats:
    """At most that many means over equal stretches of time, centered.

    A value on a border is shared, so one value more changes the result little, at any length.
    """
    n = values.size
    if n > most:
        borders = np.linspace(0, n, most + 1)
        # Just past `most`, sharing would smooth nearly every value, so it is phased in.
        borders += max(2 - n / most, 0) ** _PHASING * (borders.round() - borders)
        totals = np.interp(borders, np.arange(n + 1), running_totals(values))
        values = np.diff(totals) * most / n
    return np.asarray(values - values.mean())


def condensed(values: Floats, most: int) -> Floats:
    """At most that many means of neighbors, centered. The last may overlap the one before it."""
    length = stretch_length(values.size, most)
    whole = values[: values.size - values.size % length].reshape(-1, length).mean(axis=1)
    means = np.append(whole, values[-length:].mean()) if values.size % length else whole
    return np.asarray(means - means.mean())
