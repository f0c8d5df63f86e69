"""A least-squares fit, and the checks that it is defined."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from tsrs.arrays import Floats
from tsrs.errors import InputError
from tsrs.formatting import counted, listed, quoted
from tsrs.lazy import lazy
from tsrs.series import is_only_rounding

# With less than this share of its length left unexplained, a column repeats the others.
_COLLINEAR = 1e-7
_ROWS_FOR_EACH_TERM = 3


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

    @classmethod
    def of(cls, x: Floats, names: Sequence[Hashable], intercept: bool) -> "LeastSquares":
        n, terms = x.shape[1], len(x) - 1 + intercept
        _check_columns(x, names, intercept)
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
        return cls(
            intercept, centers, whitening, to_coefficients, coefficients, whitened, residuals
        )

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
        slopes = self.coefficients[self.intercept :]
        errors = columns[..., 0, :] - slopes @ columns[..., 1 + self.intercept :, :]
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
    if n < _ROWS_FOR_EACH_TERM * terms:
        raise InputError(
            f"A regression with {counted(terms, 'coefficient')} needs at least "
            f"{_ROWS_FOR_EACH_TERM * terms:,} rows, got {n:,}. Use fewer columns, or more rows."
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
        raise InputError(
            f"Column {quoted(names[place])} is collinear with {listed(others, 12)}: it is a linear "
            "function of them, so their coefficients cannot be told apart. Leave one of them out."
        )
