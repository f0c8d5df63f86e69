"""Autoregressions: Yule-Walker's fit, its inverse covariance matrix, and Burg's of a batch."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, Self

import numpy as np
from scipy import linalg, ndimage

from tsrs import checks
from tsrs.arrays import Floats, Ints
from tsrs.dependence.autocovariance import (
    autocovariances,
    lagged_products,
    partial_autocorrelations,
)
from tsrs.dependence.memo import remembered
from tsrs.lazy import lazy

Criterion = Literal["aic", "bic"]

_HIGHEST_ORDER = 500
_LONGEST_BURN_IN = 20_000
# Once less than this share of a series is left unexplained, the rest is rounding.
_EXHAUSTED = 1e-9
_STRONGEST = 1 - 1e-9


def burn_in(persistence: float) -> int:
    """The steps after which a start that fades by this factor a step is forgotten."""
    if persistence <= 0:
        return 0
    return min(math.ceil(math.log(1e-8) / math.log(persistence)), _LONGEST_BURN_IN)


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


class Summary(NamedTuple):
    """All that Burg's fits need of some centered series. Each array has one series a column."""

    n: int
    # Σ x[t]·x[t + h], one lag a row.
    products: Floats
    # By step and by end: the first values, and the last ones in reverse.
    ends: Floats

    @classmethod
    def of(cls, deviations: Floats, order: int) -> "Summary":
        """``deviations`` has one series a row."""
        ends = np.stack([deviations[:, :order].T, deviations[:, : -order - 1 : -1].T], axis=1)
        return cls(deviations.shape[1], lagged_products(deviations, order).T, ends)

    @classmethod
    def joined(cls, parts: Sequence["Summary"]) -> "Summary":
        products = np.concatenate([part.products for part in parts], axis=-1)
        return cls(parts[0].n, products, np.concatenate([part.ends for part in parts], axis=-1))


def burg_of_series(deviations: Floats, order: int) -> Floats:
    """The partial autocorrelations of one centered series, at lags 1 … order.

    Each is 2Σf·b / Σ(f² + b²) over the forward and backward errors of the order before.
    """
    forward, backward, partials = deviations, deviations, np.zeros(order)
    floor = _EXHAUSTED * deviations.dot(deviations)
    for m in range(order):
        f, b = forward[1:], backward[:-1]
        if not (squares := f.dot(f) + b.dot(b)) > floor:
            break
        k = partials[m] = min(max(2 * f.dot(b) / squares, -_STRONGEST), _STRONGEST)
        forward, backward = f - k * b, b - k * f
    return partials


def burg(summary: Summary) -> Floats:
    """The same (rows) of each series (columns), with no pass over the data (Vos 2013).

    Let R hold the sums of x[t − i]·x[t − j] over the errors' times, with time run both ways, and
    let a be the polynomial. Then Σ(f² + b²) is a′Ra, and 2Σf·b is the same with one a reversed.
    Each order adds a row to R, and takes away one time at each end. The sums keep the summary's
    precision.
    """
    order, _, count = summary.ends.shape
    # By lag, the last row of R.
    sums = 2 * np.ascontiguousarray(summary.products)
    squares, floor = sums[0].copy(), _EXHAUSTED * summary.products[0]
    polynomial, r_times_a = np.zeros_like(sums), np.zeros_like(sums)
    polynomial[0], r_times_a[0] = 1, squares
    outward, partials = summary.ends[::-1].copy(), np.zeros((order, count))
    for m in range(1, order + 1):
        a, lost = polynomial[:m], outward[order - m :]
        lost_errors = np.einsum("jes,js->es", lost, a)
        squares -= _dot(lost_errors, lost_errors)
        sums[:m] -= np.einsum("jes,es->js", lost, lost[0])
        r_times_a[:m] -= np.einsum("jes,es->js", lost, lost_errors)
        r_times_a[m] = _dot(a, sums[m:0:-1])
        cross = _dot(a, r_times_a[m:0:-1])
        k = np.divide(cross, squares, out=np.zeros_like(cross), where=squares > floor)
        k = partials[m - 1] = np.minimum(np.maximum(k, -_STRONGEST), _STRONGEST)
        squares = (1 + k * k) * squares - 2 * k * cross  # Andersen's recursion
        polynomial[: m + 1] -= k * polynomial[m::-1]
        r_times_a[: m + 1] -= k * r_times_a[m::-1]
    # Single precision rounds the limit to 1.
    return partials.clip(-_STRONGEST, _STRONGEST)


def polynomials(partials: Floats) -> Floats:
    """From partial autocorrelations, one lag a row, to 1, −φ₁ … −φₚ, one series a row."""
    found = np.zeros((len(partials) + 1, partials.shape[1]))
    found[0] = 1
    for m, k in enumerate(partials, 1):
        found[: m + 1] -= k * found[m::-1]
    return found.T


def _dot(first: Floats, second: Floats) -> Floats:
    return np.asarray(np.einsum("js,js->s", first, second))
