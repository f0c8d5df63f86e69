"""A list of terms, and their joint fit by least squares."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from scipy import linalg

from tsrs import progress
from tsrs.arrays import Floats, Ints, Mask
from tsrs.dependence.whitening import Whitening
from tsrs.design.terms import Intercept, Term, Times
from tsrs.errors import InputError
from tsrs.formatting import capitalized, joined
from tsrs.lazy import lazy
from tsrs.timeline.steps import Timeline

# With less than this share of its length left unexplained, a column repeats the others.
COLLINEAR = 1e-7
# What a fit must leave over, for its errors to be measured.
SPARE_ROWS = 6


class Fit(NamedTuple):
    """Of one series. The basis and the residuals are whitened, if the fit was."""

    coefficients: Floats
    residuals: Floats
    # Orthonormal rows, of which the first j span the first j columns of the design.
    basis: Floats
    # From a projection on those to the coefficients.
    to_coefficients: Floats

    def weights(self, contrast: Floats) -> Floats:
        """Of each error in that sum of the coefficients."""
        return np.asarray(contrast @ self.to_coefficients @ self.basis)


@dataclass(frozen=True, eq=False)
class Design:
    """Terms at the times of some rows. The first is the intercept."""

    times: Times
    # It lends the terms their words.
    timeline: Timeline
    terms: tuple[Term, ...] = (Intercept(),)

    def plus(self, *terms: Term) -> Self:
        return replace(self, terms=(*self.terms, *terms))

    def without(self, *kinds: type[Term]) -> Self:
        return replace(self, terms=tuple(t for t in self.terms if not isinstance(t, kinds)))

    def rows(self, kept: Ints | Mask) -> Self:
        return replace(self, times=self.times.rows(kept))

    def has(self, *kinds: type[Term]) -> bool:
        return any(isinstance(term, kinds) for term in self.terms)

    @property
    def words(self) -> tuple[str, ...]:
        """Of each term but the intercept."""
        return tuple(dict.fromkeys(term.words(self.timeline) for term in self.terms[1:]))

    @property
    def matrix(self) -> Floats:
        """One column a row. It is built anew each time, since a long one is large."""
        return np.concatenate([term.columns(self.times) for term in self.terms])

    @lazy
    def owners(self) -> list[Term]:
        """The term of each column."""
        first = self.times.rows(np.arange(1))
        return [term for term in self.terms for _ in term.columns(first)]

    def columns_of(self, *kinds: type[Term]) -> Mask:
        return np.array([isinstance(term, kinds) for term in self.owners])

    def part(self, fit: Fit, *kinds: type[Term]) -> Floats:
        """What the terms of those kinds add to the fitted values."""
        terms = [term for term in self.terms if isinstance(term, kinds)]
        if not terms:
            return np.zeros(self.times.steps.size)
        own = replace(self, terms=tuple(terms)).matrix
        return np.asarray(fit.coefficients[self.columns_of(*kinds)] @ own)

    def fit(self, y: Floats, whitening: Whitening | None = None) -> Fit:
        """By least squares, which a whitening makes generalized. It refuses a design too rich."""
        self._require_rows(y.size)
        progress.pulse()
        # Centering keeps the digits of a series or a column that lies far from 0.
        columns, level = self.matrix, y.mean()
        centers = np.append(0, columns[1:].mean(axis=1))
        columns -= centers[:, None]
        y = y - level
        if whitening is not None:
            columns, y = whitening(columns), whitening(y)
        sizes = np.linalg.norm(columns, axis=1)
        columns /= np.where(sizes > 0, sizes, 1)[:, None]
        factors = linalg.qr(columns.T, overwrite_a=True, mode="economic", check_finite=False)
        basis, triangle = (np.asarray(each, dtype=np.float64) for each in factors)
        self._require_rank(triangle)
        to_coefficients = linalg.solve_triangular(triangle, np.eye(sizes.size)) / sizes[:, None]
        to_coefficients[0] -= centers @ to_coefficients
        projection = y @ basis
        coefficients = to_coefficients @ projection
        coefficients[0] += level
        return Fit(coefficients, y - basis @ projection, basis.T, to_coefficients)

    def can_fit(self, y: Floats) -> bool:
        try:
            self.fit(y)
        except InputError:
            return False
        return True

    def _require_rows(self, n: int) -> None:
        if n < (needed := len(self.owners) + SPARE_ROWS):
            raise InputError(
                f"Fitting {joined(self.words)} takes at least {needed:,} values, got {n:,}. Leave "
                "one of them out, or use a longer series."
            )

    def _require_rank(self, triangle: Floats) -> None:
        for place in np.flatnonzero(np.abs(triangle.diagonal()) < COLLINEAR)[:1].tolist():
            parts = linalg.solve_triangular(triangle[:place, :place], triangle[:place, place])
            terms = [self.owners[which] for which in (*np.flatnonzero(np.abs(parts) > 1e-6), place)]
            # A control is the user's to leave out, so it is the one to name first.
            terms = sorted(dict.fromkeys(terms[::-1]), key=lambda term: term.is_fixed)
            first, *others = (term.words(self.timeline) for term in terms)
            if not others:
                raise InputError(f"{capitalized(first)} is constant. Leave it out.")
            raise InputError(
                f"{capitalized(first)} is collinear with {joined(others)}, so their effects cannot "
                "be told apart. Leave one of them out."
            )
