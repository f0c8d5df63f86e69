"""The coefficients of a regression of the first column on the others."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Self

import numpy as np
from scipy import sparse

from tsrs.arrays import Floats, Ints
from tsrs.dependence.patterns import is_fixed_in_time
from tsrs.design.seasons import Season, steps_to_show
from tsrs.design.terms import Line, Term
from tsrs.errors import Caveat, Message
from tsrs.settings import learned_field
from tsrs.statistics.base import Statistic
from tsrs.statistics.jackknife_updates import Deletions
from tsrs.statistics.least_squares import LeastSquares
from tsrs.statistics.of_residuals import OfResiduals
from tsrs.statistics.residual_models import ResidualModel
from tsrs.statistics.rows import Circle, Resamples, Rows
from tsrs.statistics.scales import Linearized

# Rows times products of two columns. More are not kept, and each resample is fitted instead.
_MOST_PRODUCTS = 20_000_000


@dataclass(frozen=True)
class Coefficients(Statistic):
    """What the ways of resampling a regression share."""

    title = "regression coefficient"
    n_columns = None

    intercept: bool = True
    _fit: LeastSquares = learned_field()
    _labels: list[Hashable] = learned_field()
    # The declared terms that are fixed in time, and the words for all that was declared.
    _fixed: tuple[Term, ...] = learned_field(())
    _words: tuple[str, ...] = learned_field(())

    @property
    def fitted_terms(self) -> tuple[str, ...]:
        return ("the regressors", *self._words)

    def holds(self, caveat: Caveat) -> bool:
        if caveat.code == "seasonality" and isinstance(period := caveat.detail, int | float):
            return any(isinstance(term, Season) and term.holds(period) for term in self._fixed)
        return caveat.code == "trend" and Line() in self._fixed

    @property
    def shortest_stretch(self) -> int:
        return max(25, 8 * (self._fit.terms - self._fit.seasonal), steps_to_show(self._fixed))

    def declaring(self, fixed: tuple[Term, ...], words: tuple[str, ...]) -> Self:
        return self.learned(_fixed=fixed, _words=words)

    @property
    def fit(self) -> LeastSquares:
        return self._fit

    @property
    def labels(self) -> Sequence[Hashable] | None:
        return self._labels

    @property
    def is_linearizable(self) -> bool:
        return True

    def with_fit(self, fit: LeastSquares, labels: list[Hashable]) -> Self:
        return self.learned(_fit=fit, _labels=labels)

    def residuals(self, x: Floats) -> Floats:
        return self._fit.residuals

    @property
    def residual_model(self) -> ResidualModel | None:
        return self._fit.model


@dataclass(frozen=True)
class RegressionOnResiduals(Coefficients, OfResiduals):
    """The regressors stay in place, as a step, a line or a season must."""

    name = "regression_on_residuals"
    how_resampled = "The regressors stayed in place, and only the residuals were resampled."

    def with_fit(self, fit: LeastSquares, labels: list[Hashable]) -> Self:
        return (
            super()
            .with_fit(fit, labels)
            .learned(_values=fit.coefficients, _residuals=fit.residuals)
        )

    def moves(self, errors: Floats) -> Floats:
        return np.asarray(errors @ self._fit.weights.T)

    def without(self, x: Floats, deletions: Deletions) -> Floats:
        pulls = np.column_stack([deletions.sums(each) for each in self._fit.influences])
        return np.asarray(self._values - pulls / (x.size - deletions.removed)[:, None])

    @property
    def takes_weights(self) -> bool:
        return True


@dataclass(frozen=True)
class RegressionOnRows(Coefficients):
    """Rows travel whole, so the errors' spread may follow the regressors (Fitzenberger 1998)."""

    name = "regression_on_rows"
    how_resampled = "The columns were resampled together, row by row."

    def of_series(self, series: Floats) -> Floats:
        return self._fit.on(series)

    @property
    def fewest_values(self) -> int:
        return self._fit.terms - self._fit.seasonal + 2

    @property
    def components(self) -> Sequence[Statistic]:
        return [_Coefficient(which).learned(_fit=self._fit) for which in range(len(self._labels))]

    @property
    def residual_model(self) -> ResidualModel | None:
        return None

    def undefined(self, where: str) -> Caveat:
        return Caveat(
            "undefined_replicates",
            f"The regressors are collinear on {where}.",
            Message(
                'Use longer blocks, or "auto", which also takes a regressor that seldom changes.',
                methods=["auto"],
            ),
        )

    @property
    def takes_weights(self) -> bool:
        return self._has_few_products

    def rows(self, x: Floats) -> Rows:
        if not self._has_few_products:
            return super().rows(x)
        products = self._products()
        n, positions = len(products), Circle(np.arange(len(products)))
        totals = np.cumsum(np.vstack([0 * products[0], products, products]), axis=0)

        circles = cache(lambda: [Circle(each) for each in products.T])

        def of_indices(indices: Ints) -> Floats:
            return _sums_of(products, indices.ravel(), np.arange(0, indices.size, n))

        def evaluate(resamples: Resamples) -> Floats:
            if (blocks := resamples.blocks) is None:
                if resamples.mean_length == 1:
                    return self._from_sums(resamples.apply(positions, of_indices))
                return self._from_sums(np.column_stack([resamples.sums(c) for c in circles()]))
            ends, starts = (_sums_of(totals, at, blocks.firsts) for at in blocks[1::-1])
            return self._from_sums(ends - starts)

        return Rows(n, evaluate)

    def without(self, x: Floats, deletions: Deletions) -> Floats:
        if not self._has_few_products:
            return super().without(x, deletions)
        sums = [each.sum() - deletions.sums(each) for each in self._products().T]
        return self._from_sums(np.column_stack(sums))

    @property
    def _has_few_products(self) -> bool:
        return len(self._fit.whitened) * self._fit.whitened.size / 2 <= _MOST_PRODUCTS

    def _products(self) -> Floats:
        """In each row, of every pair of whitened regressors, and then of each with the residual."""
        whitened = self._fit.whitened
        first, second = np.triu_indices(len(whitened))
        products = np.vstack([whitened[first] * whitened[second], whitened * self._fit.residuals])
        return np.ascontiguousarray(products.T)

    def _from_sums(self, sums: Floats) -> Floats:
        terms = self._fit.terms
        first, second = np.triu_indices(terms)
        gram = np.empty((len(sums), terms, terms))
        gram[:, first, second] = gram[:, second, first] = sums[:, :-terms]
        return self._fit.from_products(gram, sums[:, -terms:])


@dataclass(frozen=True)
class Regression(RegressionOnRows):
    """Offers both its rows and its residuals, and "auto" takes the larger error of the two."""

    name = "regression"
    how_resampled = ""

    residual_model = Coefficients.residual_model


@dataclass(frozen=True)
class _Coefficient(Statistic):
    which: int
    _fit: LeastSquares = learned_field()

    def of_series(self, series: Floats) -> Floats:
        return self._fit.on(series)[..., self.which]

    def influence(self, x: Floats) -> Floats:
        return np.asarray(self._fit.influences[self.which])

    def drift_sources(self, x: Floats, influence: Floats) -> tuple[Floats, Floats] | None:
        """It is the slope of one series on its weights. If those are fixed, it compares levels."""
        weights = self._fit.weights[self.which]
        # The weights are orthogonal to every regressor but its own. The intercept rests on all.
        sizes = np.linalg.norm(x[1:], axis=1) * np.linalg.norm(weights)
        own = x[1:][np.abs(x[1:] @ weights) > 1e-9 * sizes]
        if all(map(is_fixed_in_time, own if len(own) else x[1:])):
            return None
        return np.vstack([self._fit.residuals, weights]), influence

    def linearized(self, x: Floats) -> Linearized:
        value = self._fit.coefficients[self.which]
        return Linearized(self.influence(x), partial(self.scale.moved, value), 1.0)


def _sums_of(table: Floats, rows: Ints, firsts: Ints) -> Floats:
    """For each run of the listed rows that begins at one of ``firsts``, their sum."""
    shape = (firsts.size, len(table))
    counts = sparse.csr_array((np.ones(rows.size), rows, np.append(firsts, rows.size)), shape)
    return np.asarray(counts @ table)
