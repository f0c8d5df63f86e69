"""Autoregressions of a model's stationary errors, fitted again on each resample.

Each estimator takes one centered series a row, and gives partial autocorrelations, one lag a row.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from scipy import fft

from tsrs.arrays import VALUES_AT_A_TIME, Floats, deviations, spans
from tsrs.dependence.autocovariance import lagged_products
from tsrs.dependence.autoregression import Summary, burg, polynomials
from tsrs.dependence.tapers import lag_weights
from tsrs.lazy import lazy
from tsrs.questions.forecast.filters import Arima

Estimator: TypeAlias = Callable[[Floats], Floats]

# What a coefficient must earn in −2 log likelihood. AIC's 2 would fit more noise than pays.
_PENALTY = 2.5
_STRONGEST = 1 - 1e-6
_BURN_IN = 100
# Values times refits. The coefficients of a long series vary so little that paths can share them.
_MOST_REFITTED, _FEWEST_REFITS = 100_000, 200
# The floor under a tapered spectrum is this many times γ(0)/n. A predictor divides by the
# spectrum, so it needs a higher floor than a resample does.
_FLOOR, _HIGHEST_FLOOR = 10, 0.25


def order_shares(rows: Floats) -> tuple[Floats, Floats]:
    """Burg's partials, and for each the weight of the orders that include it."""
    n = rows.shape[1]
    partials = burg(Summary.of(rows, max(math.floor(min(10 * math.log10(n), n / 6)), 1)))
    scores = np.cumsum(n * np.log1p(-(partials**2)) + _PENALTY, axis=0)
    weights = np.exp((scores.min(axis=0) - scores) / 2)
    return partials, np.cumsum(weights[::-1], axis=0)[::-1] / weights.sum(axis=0)


def blended(rows: Floats) -> Floats:
    """Every order at once, so that a refit also repeats the choice of order."""
    partials, shares = order_shares(rows)
    return partials * shares


def yule_walker(order: int, rows: Floats) -> Floats:
    return levinson(lagged_products(rows, max(order, 1)).T) * (order > 0)


def tapered(bandwidth: float, taper: str, rows: Floats) -> Floats:
    """The best linear predictor under the tapered autocovariances (McMurry & Politis 2015)."""
    n = rows.shape[1]
    last = min(math.floor(2 * bandwidth), n - 1)
    order = min(max(2 * last, 30), n // 2)
    gamma = lagged_products(rows, last) * lag_weights(np.arange(last + 1.0), bandwidth, taper)
    size = fft.next_fast_len(4 * (order + last))
    spectrum = 2 * fft.rfft(gamma, size).real - gamma[:, :1]
    floor = min(_FLOOR / n, _HIGHEST_FLOOR) * gamma[:, :1]
    return levinson(fft.irfft(np.maximum(spectrum, floor), size)[:, : order + 1].T)


def levinson(gamma: Floats) -> Floats:
    """From autocovariances to partial autocorrelations. Both have one lag a row."""
    partials, polynomial = np.zeros_like(gamma[1:]), np.zeros_like(gamma)
    polynomial[0], variance = 1, np.maximum(gamma[0], 1e-300)
    for m in range(1, len(gamma)):
        k = np.einsum("js,js->s", polynomial[:m], gamma[m:0:-1]) / variance
        k = partials[m - 1] = k.clip(-_STRONGEST, _STRONGEST)
        polynomial[: m + 1] -= k * polynomial[m::-1]
        variance = np.maximum(variance * (1 - k * k), 1e-300)
    return partials


@dataclass(frozen=True, eq=False)
class Sieve:
    """An estimator, and the errors that it is fitted to."""

    errors: Floats
    wanders: bool
    estimator: Estimator

    @lazy
    def partials(self) -> Floats:
        return self.estimator(deviations(self.errors)[None]).clip(-_STRONGEST, _STRONGEST)

    @lazy
    def arima(self) -> Arima:
        # The last partials of a blend are all but 0, and would only cost time.
        order = 1 + int(np.flatnonzero(np.abs(self.partials) > 1e-3).max(initial=0))
        return Arima(self.wanders, polynomials(self.partials[:order])[0], np.ones(1))

    def refitted(self, shocks: Floats, count: int, rng: np.random.Generator) -> Floats:
        """Polynomials that could as well have been the true one, one a row.

        Each refit's error is turned around, on Fisher's scale. So the bias of the fit is taken out
        instead of doubled, and every polynomial stays stationary.
        """
        n, found = self.errors.size, []
        refits = min(count, max(_MOST_REFITTED // n, _FEWEST_REFITS))
        for first, last in spans(refits, VALUES_AT_A_TIME // n):
            drawn = rng.choice(shocks, (last - first, _BURN_IN + n))
            found.append(self.estimator(deviations(self.arima.colored(drawn)[:, _BURN_IN:])))
        again = np.hstack(found).clip(-_STRONGEST, _STRONGEST)
        turned = np.tanh(2 * np.arctanh(self.partials) - np.arctanh(again))
        return polynomials(turned)[np.arange(count) % refits]


def continued(polynomial: Floats, past: Floats, shocks: Floats) -> Floats:
    """One series, carried on under each row's own polynomial and shocks."""
    order, steps = polynomial.shape[1] - 1, shocks.shape[1]
    values = np.empty((len(shocks), order + steps))
    values[:, :order], values[:, order:] = past[-order:], shocks
    backward = np.ascontiguousarray(polynomial[:, :0:-1])
    for step in range(steps):
        values[:, order + step] -= np.vecdot(backward, values[:, step : order + step])
    return values[:, order:]
