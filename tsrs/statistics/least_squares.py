"""A least-squares fit, and the checks that it is defined."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy import linalg

from tsrs.arrays import Floats
from tsrs.errors import InputError
from tsrs.formatting import capitalized, counted, listed, quoted
from tsrs.lazy import lazy
from tsrs.series import is_only_rounding
from tsrs.statistics.residual_models import LinearModel, basis_of, slow_terms

# With less than this share of its length left unexplained, a column repeats the others.
_COLLINEAR = 1e-7
ROWS_FOR_EACH_TERM = 3


@dataclass(frozen=True)
class Declared:
    """Stands among the columns' names for one that follows from the time."""

    words: str
    # A season's columns come last. They take nothing of the errors' slow swings.
    is_seasonal: bool = False

    def __str__(self) -> str:
        return self.words


@dataclass(frozen=True, eq=False)
class LeastSquares:
    """The fit of the first of some columns on the others, in coordinates that lose no digits."""

    intercept: bool
    # Taken from each column. With an intercept they are the means.
    centers: Floats
    # Turns the regressors into columns that are orthogonal, with a mean square of 1.
    whitening: Floats
    # Turns the coefficients of those into the coefficients that are reported.
    to_coefficients: Floats
    coefficients: Floats
    whitened: Floats
    residuals: Floats
    # Those of the columns, whatever is reported.
    slopes: Floats
    # How many of the columns belong to seasons.
    seasonal: int
    # Whether it reports every coefficient, as it is.
    is_whole: bool = True

    @classmethod
    def of(cls, x: Floats, names: Sequence[Hashable], intercept: bool) -> "LeastSquares":
        n, terms = x.shape[1], len(x) - 1 + intercept
        seasonal = sum(isinstance(name, Declared) and name.is_seasonal for name in names)
        _check_columns(x[: len(x) - seasonal], names[: len(x) - seasonal], intercept)
        centers = x.mean(axis=1) if intercept else np.zeros(len(x))
        columns = _with_constant(x - centers[:, None], intercept)
        response, design = columns[0], columns[1:]
        sizes = np.linalg.norm(design, axis=1)
        basis, triangle = linalg.qr((design / sizes[:, None]).T, mode="economic")
        _check_rank(triangle, ["intercept"][:intercept] + list(names[1:]))
        whitening = linalg.solve_triangular(triangle, np.eye(terms)) / sizes[:, None] * n**0.5
        to_coefficients = whitening.copy()
        if intercept:
            to_coefficients[0] -= centers[1:] @ whitening[1:]
        whitened = np.ascontiguousarray(basis.T) * n**0.5
        projection = whitened @ response / n
        residuals = response - projection @ whitened
        if np.linalg.norm(residuals) <= 1e-10 * np.linalg.norm(response):
            raise InputError(
                f"The regressors give {quoted(names[0])} exactly, so there is no error to "
                "estimate. Leave out any column that was computed from it."
            )
        coefficients = to_coefficients @ projection
        coefficients[0] += centers[0]
        parts = centers, whitening, to_coefficients, coefficients, whitened, residuals
        return cls(intercept, *parts, coefficients[intercept:], seasonal)

    def reporting(self, sums: Floats, shift: float = 0.0) -> Self:
        """The same fit, whose coefficients are these weighted sums (rows) of the present ones."""
        to_sums, values = sums @ self.to_coefficients, sums @ self.coefficients + shift
        return replace(self, to_coefficients=to_sums, coefficients=values, is_whole=False)

    @property
    def terms(self) -> int:
        """How many coefficients were fitted."""
        return len(self.whitened)

    def basis(self, count: int) -> Floats:
        """Orthonormal rows that span a constant and so many of the first terms."""
        if self.intercept:
            return np.asarray(self.whitened[:count] / self.residuals.size**0.5)
        return basis_of(self.whitened[:count], _COLLINEAR)

    @lazy
    def model(self) -> LinearModel:
        residuals = self.residuals - self.residuals.mean()
        if self.is_whole:
            return LinearModel(residuals, self.weights)
        slow = slow_terms(self.basis(self.terms - self.seasonal))
        return LinearModel(residuals, self.weights, self.basis(self.terms), slow)

    @lazy
    def weights(self) -> Floats:
        """Of each error (columns) in each coefficient (rows)."""
        return np.asarray(self.to_coefficients @ self.whitened / self.residuals.size)

    @lazy
    def influences(self) -> Floats:
        return np.asarray(self.weights * (self.residuals.size * self.residuals))

    def on(self, tables: Floats) -> Floats:
        """The coefficients on other rows of the same columns; NaN where those are collinear."""
        columns = _with_constant(tables - self.centers[:, None], self.intercept)
        whitened = self.whitening.T @ columns[..., 1:, :]
        errors = columns[..., 0, :] - self.slopes @ columns[..., 1 + self.intercept :, :]
        gram = whitened @ whitened.swapaxes(-1, -2)
        return self.from_products(gram, (whitened @ errors[..., None])[..., 0])

    def from_products(self, gram: Floats, with_errors: Floats) -> Floats:
        """As `on`, from the whitened columns' products with each other and with the residuals."""
        n = self.residuals.size
        inverse = np.linalg.inv(gram / n + 1e-13 * np.eye(gram.shape[-1]))
        moves = (inverse @ with_errors[..., None])[..., 0] / n
        is_singular = np.abs(inverse).max(axis=(-2, -1))[..., None] > 1e8
        return np.where(is_singular, np.nan, self.coefficients + moves @ self.to_coefficients.T)


def _with_constant(columns: Floats, intercept: bool) -> Floats:
    """The constant comes after the response."""
    return np.insert(columns, 1, 1.0, axis=-2) if intercept else columns


def _check_columns(x: Floats, names: Sequence[Hashable], intercept: bool) -> None:
    n, terms = x.shape[1], len(x) - 1 + intercept
    if n < ROWS_FOR_EACH_TERM * terms:
        raise InputError(
            f"A regression with {counted(terms, 'coefficient')} needs at least "
            f"{ROWS_FOR_EACH_TERM * terms:,} rows, got {n:,}. Use fewer columns, or more rows."
        )
    for place, (name, column) in enumerate(zip(names, x, strict=True)):
        if is_only_rounding(column) and (intercept or not place or not column[0]):
            remedy = "Leave it out: the intercept does its work." if place else "Choose another."
            raise InputError(
                f"Column {quoted(name)} is constant: every value is {column[0]:.12g}. {remedy}"
            )


def _check_rank(triangle: Floats, names: Sequence[Hashable]) -> None:
    for place in np.flatnonzero(np.abs(triangle.diagonal()) < _COLLINEAR)[:1].tolist():
        parts = linalg.solve_triangular(triangle[:place, :place], triangle[:place, place])
        others = [names[which] for which in np.flatnonzero(np.abs(parts) > 1e-6).tolist()]
        name, others = names[place], list(dict.fromkeys(others))
        subject = (
            capitalized(name.words) if isinstance(name, Declared) else f"Column {quoted(name)}"
        )
        # Beside a column of the user's, the rest of a season goes without saying.
        others = [each for each in others if each != name] or others
        raise InputError(
            f"{subject} is collinear with {listed(others, 12)}: it is a linear function of them, "
            "so their coefficients cannot be told apart. Leave one of them out."
        )
