"""The contract between a statistic that fits a model, and a method that resamples its errors."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, NamedTuple, Self

import numpy as np
from scipy import fft

from tsrs.arrays import Floats, equal_borders
from tsrs.dependence.long_run import AveragedAutoregression, rebinned
from tsrs.lazy import lazy

# A direction that the weights use less than this is left in the residuals.
_FAINT = 1e-8
_LOW_BANDS, _EVEN_BANDS = 40, 80
_LONGEST_FOR_A_CHOICE = 2000


class Refit(NamedTuple):
    """The fit to each of a batch of error series, one a row."""

    # How far each value moves.
    moves: Floats
    residuals: Floats
    # Each value's standard error, if the errors were independent.
    independent_errors: Floats


class Power(NamedTuple):
    """Which frequencies of the errors move each value: one band a row, in shares that sum to 1."""

    frequencies: Floats
    shares: Floats

    @classmethod
    def of(cls, weights: Floats) -> "Power":
        """From one value's weights in each row. The bands are narrow near 0, where memory is."""
        size = fft.next_fast_len(2 * weights.shape[1], real=True)
        last = size // 2
        cuts = np.append(np.geomspace(1, last, _LOW_BANDS), np.linspace(0, last, _EVEN_BANDS))
        starts = np.unique(cuts.astype(np.intp))
        # Each frequency above 0 stands for its mirror image too.
        sides = np.append(1.0, np.full(last, 2.0))
        power = np.array(
            [np.add.reduceat(sides * np.abs(fft.rfft(each, size)) ** 2, starts) for each in weights]
        )
        middles = (starts + np.append(starts[1:] - 1, last)) / 2
        return cls(2 * np.pi * middles / size, power.T / power.sum(axis=1))


class ResidualModel(ABC):
    """Errors that an autoregression can mimic, and what a new series of them does to the fit."""

    # Stationary, and centered.
    residuals: Floats
    # Whether it lets the spread of the errors change over time.
    follows_spread: ClassVar[bool] = False

    @property
    @abstractmethod
    def terms(self) -> int:
        """How many slow terms the fit takes out of the errors."""

    @property
    @abstractmethod
    def power(self) -> Power: ...

    @property
    @abstractmethod
    def independent_errors(self) -> Floats:
        """As in `Refit`, on the data."""

    @abstractmethod
    def refit(self, errors: Floats) -> Refit: ...

    @property
    def biases(self) -> Floats | float:
        """How far each value seems to lie from what it estimates."""
        return 0.0

    def weights_of(self, which: int) -> Floats | None:
        """Of each error in one value, if a slow memory of the errors can be told from the fit."""
        return None

    def shortened(self, most: int) -> Self:
        """A like problem of at most so many rows, which can stand in when ratios are drawn."""
        return self

    def by_label(self, values: Floats) -> Floats:
        """From what `refit` gives along the last axis to the statistic's values."""
        return values

    def inflation(self, blend: AveragedAutoregression) -> Floats:
        """How many times the memory of each series (rows) raises each value's variance."""
        return blend.spectrum(self.power.frequencies) @ self.power.shares


@dataclass(frozen=True, eq=False)
class LinearModel(ResidualModel):
    """Values that are weighted sums of errors of one spread, such as least-squares coefficients."""

    residuals: Floats
    # One value a row.
    weights: Floats
    # Orthonormal rows that span all that was fitted, and how many of its terms are slow. By
    # default, the values are all that was fitted.
    fitted: Floats | None = None
    slow: int | None = None

    @lazy
    def basis(self) -> Floats:
        return basis_of(self.weights, _FAINT) if self.fitted is None else self.fitted

    @property
    def terms(self) -> int:
        return self.slow or slow_terms(self.basis)

    def standard_errors(self) -> Floats:
        """Quickly, and for a short memory only: to choose among models."""
        model = self.shortened(_LONGEST_FOR_A_CHOICE)
        blend = AveragedAutoregression.fit(model.residuals, terms=model.terms)
        return np.asarray(model.independent_errors * np.sqrt(model.inflation(blend)[0]))

    @lazy
    def power(self) -> Power:
        return Power.of(self.weights)

    @property
    def independent_errors(self) -> Floats:
        return np.asarray(self._errors(self.residuals[None])[0])

    def refit(self, errors: Floats) -> Refit:
        residuals = errors - errors @ self.basis.T @ self.basis
        return Refit(errors @ self.weights.T, residuals, self._errors(residuals))

    def weights_of(self, which: int) -> Floats:
        return np.asarray(self.weights[which])

    def shortened(self, most: int) -> Self:
        n = self.residuals.size
        # The stand-in needs room for its terms.
        if n <= (most := max(most, 10 * len(self.weights))):
            return self
        borders, fitted = equal_borders(n, most)[:-1], None
        weights = np.add.reduceat(self.weights, borders, axis=1)
        weights[~weights.any(axis=1)] = 1  # A season can cancel exactly.
        if self.fitted is not None:
            # Averaging leaves the slow terms whole, and next to nothing of a quick season.
            sums = np.add.reduceat(self.fitted, borders, axis=1) / np.sqrt(
                np.diff(borders, append=n)
            )
            _, sizes, directions = np.linalg.svd(sums, full_matrices=False)
            fitted = directions[sizes > 0.9]
        return type(self)(rebinned(self.residuals, most), weights, fitted, self.slow)

    def _errors(self, residuals: Floats) -> Floats:
        # The autoregression's own correction allows for the slow terms.
        freedom = self.residuals.size - len(self.basis) + self.terms
        spreads = np.sqrt(np.vecdot(residuals, residuals) / freedom)
        return np.outer(spreads, np.linalg.norm(self.weights, axis=1))


def basis_of(weights: Floats, least: float) -> Floats:
    """Orthonormal rows that span a constant, and the directions that the weights use."""
    rows = weights / np.linalg.norm(weights, axis=1, keepdims=True)
    _, sizes, directions = np.linalg.svd(rows - rows.mean(axis=1, keepdims=True), False)
    constant = np.full(weights.shape[1], weights.shape[1] ** -0.5)
    return np.vstack([constant, directions[sizes > least * max(sizes[0], 1)]])


def slow_terms(basis: Floats) -> int:
    """A smooth direction counts in full, and a noisy one by its lag-1 autocorrelation."""
    return int(np.clip(round(float(np.sum(basis[:, 1:] * basis[:, :-1]))), 1, basis.shape[1] // 3))
