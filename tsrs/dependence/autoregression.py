"""Autoregressions fitted by Yule-Walker, and their inverse covariance matrices."""

import math
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from scipy import linalg, ndimage

from tsrs import checks
from tsrs.arrays import Floats, Ints
from tsrs.dependence.autocovariance import autocovariances, partial_autocorrelations
from tsrs.dependence.memo import remembered
from tsrs.lazy import lazy

Criterion = Literal["aic", "bic"]

_HIGHEST_ORDER = 500


def highest_order(n: int) -> int:
    return min((n - 1) // 2, _HIGHEST_ORDER)


def highest_automatic_order(n: int) -> int:
    return min(math.floor(10 * math.log10(n)), highest_order(n))


def checked_order(order: object, n: int) -> int:
    highest = highest_order(n)
    reason = f"below half the {n:,} values" if highest < _HIGHEST_ORDER else "the most tsrs fits"
    return checks.whole(order, "order", 0, highest, reason)


@dataclass(frozen=True, eq=False)
class Autoregression:
    """A stationary AR(p) model of a series' deviations from its mean."""

    coefficients: Floats
    innovation_variance: float

    @classmethod
    def fit(cls, x: Floats, order: int | None, criterion: Criterion = "bic") -> Self:
        """The model of this order, or else of the order that the criterion prefers."""
        lags = highest_automatic_order(x.size) if order is None else checked_order(order, x.size)
        gamma = autocovariances(x, lags)
        return cls.solving(gamma) if order is not None else cls.best(gamma, x.size, criterion)

    @classmethod
    def best(cls, gamma: Floats, n: int, criterion: Criterion) -> Self:
        """The order that minimizes n·ln s² + p·(2 for AIC, ln n for BIC), up to the last lag."""
        partial = partial_autocorrelations(gamma / gamma[0], gamma.size - 1)[1:]
        penalty = 2 if criterion == "aic" else math.log(n)
        scores = np.cumsum(np.append(0, n * np.log1p(-(partial**2)) + penalty))
        return cls.solving(gamma[: scores.argmin() + 1])

    @classmethod
    def solving(cls, gamma: Floats) -> Self:
        """The AR(p) model whose first autocovariances are γ(0) … γ(p)."""
        phi = linalg.solve_toeplitz(gamma[:-1], gamma[1:]) if gamma.size > 1 else np.zeros(0)
        return cls(np.asarray(phi, dtype=float), float(gamma[0] - phi @ gamma[1:]))

    @property
    def order(self) -> int:
        return self.coefficients.size

    @property
    def polynomial(self) -> Floats:
        """1, −φ₁ … −φₚ: the filter that turns the series into its innovations."""
        return np.append(1.0, -self.coefficients)

    @lazy
    def persistence(self) -> float:
        """The factor by which the slowest part of its memory fades each step."""
        return float(np.abs(np.roots(self.polynomial)).max(initial=0))

    @property
    def long_run_variance(self) -> float:
        return self.innovation_variance / float(self.polynomial.sum()) ** 2

    def precision(self, n: int, rows: Ints, columns: Ints) -> Floats:
        """Entries of Q, the inverse covariance matrix of n > p values, times s².

        Q is banded. Away from its corners, it holds Σ a[k]·a[k + h] on diagonal h, where a is the
        polynomial; near them, the terms that reach outside the series drop out (the formula of
        Gohberg and Semencul).
        """
        first, last, end = np.minimum(rows, columns), np.maximum(rows, columns), self.order + 1
        h, sums = np.minimum(last - first, end), self._partial_sums
        past_the_end = sums[h, end] - sums[h, np.minimum(n - last, end)]
        return np.asarray(sums[h, np.minimum(first + 1, end)] - past_the_end)

    def times_precision(self, deviations: Floats) -> Floats:
        """s²Q times each series along the last axis."""
        n, p = deviations.shape[-1], self.order
        diagonals = self._partial_sums[:-1, -1]
        product = ndimage.correlate1d(deviations, np.append(diagonals[:0:-1], diagonals))
        width = min(2 * p, n)
        corner = self.precision(n, np.arange(p), np.arange(width)[:, None])
        product[..., :p] = deviations[..., :width] @ corner
        product[..., ::-1][..., :p] = deviations[..., ::-1][..., :width] @ corner
        return np.asarray(product)

    @lazy
    def _partial_sums(self) -> Floats:
        """At [h, k], the sum of the first k products a[i]·a[i + h]. The last row is 0."""
        a = self.polynomial
        products = linalg.hankel(a) * a
        return np.pad(np.cumsum(products, axis=1), ((0, 1), (1, 0)))


def chosen_order(x: Floats, order: int | None, criterion: Criterion = "bic") -> int:
    """The given order once checked, which takes no fit, or else the criterion's."""
    if order is None:
        return _best_order(x, criterion)
    return checked_order(order, x.size)


@remembered
def _best_order(x: Floats, criterion: Criterion) -> int:
    return Autoregression.fit(x, None, criterion).order
