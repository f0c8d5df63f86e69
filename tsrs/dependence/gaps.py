"""Conditional means of missing values under an AR model (Alonso, Peña & Romo, equation 15)."""

import math
from contextlib import AbstractContextManager
from contextvars import ContextVar

import numpy as np
from scipy import linalg

from tsrs import progress
from tsrs.arrays import VALUES_AT_A_TIME, Floats, Ints, moving_products, spans
from tsrs.dependence.autoregression import Autoregression
from tsrs.errors import InputError
from tsrs.lazy import lazy

_ENTRIES_AT_A_TIME = 2**13
# Up to this many, dense matrices are solved sooner than banded ones are set up.
_DENSE_ENTRIES = 2**17
_most_entries: ContextVar[float] = ContextVar("most entries", default=math.inf)


def at_most(entries: int) -> AbstractContextManager[None]:
    """Have `check_room` refuse a larger factor: a million values at order 500 would take 8 GB."""
    return progress.setting(_most_entries, entries)


def check_room(model: Autoregression, missing: int) -> None:
    """For the gaps that a method makes. Not in `Gaps`, so that the data's own are never refused."""
    if (model.order + 1) * missing > _most_entries.get():
        raise InputError(
            f"Interpolating {missing:,} values at once at AR order {model.order} takes more memory "
            "than a page may use. Lower the order, interpolate fewer values, or use the library."
        )


class Gaps:
    """Any pattern M of missing values among n. One banded factorization serves every series."""

    def __init__(self, model: Autoregression, n: int, missing: Ints) -> None:
        self.model, self.n, self.missing = model, n, missing
        bands = np.zeros((min(model.order + 1, missing.size), missing.size))
        for first, last in spans(len(bands), _ENTRIES_AT_A_TIME // missing.size):
            # The first k places of band k lie outside the matrix, and are never read.
            earlier = np.arange(missing.size) - np.arange(first, last)[:, None]
            bands[::-1][first:last] = model.precision(n, missing[earlier], missing)
        self._factor = linalg.cholesky_banded(bands, check_finite=False)

    def solve(self, right: Floats) -> Floats:
        """(s²Q_MM)⁻¹ times each vector along the last axis."""
        return np.asarray(linalg.lapack.dpbtrs(self._factor, right.T)[0].T)

    def expected(self, deviations: Floats) -> Floats:
        """−Q_MM⁻¹·Q_MO·d_O, for deviations d from the mean that are 0 where missing."""
        return -self.solve(self.model.times_precision(deviations)[..., self.missing])

    def weights(self, known: Ints) -> Floats:
        """The weight of each of these values (a row) in each interpolated one (a column)."""
        weights = np.empty((known.size, self.missing.size))
        for first, last in spans(known.size, VALUES_AT_A_TIME // self.missing.size):
            rows = self.model.precision(self.n, known[first:last, None], self.missing)
            weights[first:last] = -self.solve(rows)
        return weights

    def pull(self) -> Floats:
        """How much each of the n values adds to the sum of the interpolated ones."""
        weights = np.zeros(self.n)
        weights[self.missing] = self.solve(np.ones(self.missing.size))
        return -self.model.times_precision(weights)

    def errors(self, normals: Floats) -> Floats:
        """From standard normal draws, draws of the missing values about their conditional means."""
        unit = linalg.lapack.dtbtrs(self._factor, normals.T)[0].T
        return np.asarray(unit * np.sqrt(self.model.innovation_variance))


class MovingGap:
    """One gap of a given length, at each position of a series in turn.

    Only the p values on either side of a gap bear on it, so all gaps with p on both sides share one
    set of weights. The others, 2p at most, are solved one by one.
    """

    def __init__(self, model: Autoregression, x: Floats, length: int) -> None:
        check_room(model, length)
        self.model, self.length, self.mean = model, length, float(x.mean())
        self.deviations = x - self.mean
        self.positions = x.size - length + 1
        p = model.order
        self._inner = Gaps(model, length + 2 * p, p + np.arange(length))
        self._neighbors = np.append(np.arange(-p, 0), length + np.arange(p))

    def values(self, starts: Ints) -> Floats:
        """The interpolated values, one gap a row."""
        neighbors = self.deviations.take(starts[:, None] + self._neighbors, mode="clip")
        filled = neighbors @ self._weights
        for row in np.flatnonzero(self._near_an_end(starts)):
            filled[row] = self._solved_alone(int(starts[row]))
        filled += self.mean
        return np.asarray(filled)

    def changes(self, weights: Floats) -> Floats:
        """Σ w·(interpolated − observed) at every position, as one convolution."""
        p, starts = self.model.order, np.arange(self.positions)
        before, after = np.split(self._weights @ weights, 2)
        kernel = np.concatenate([before, -weights, after])
        changes = moving_products(np.pad(self.deviations, p), kernel)
        if 0 < p <= self.positions and p * self.length**2 <= _DENSE_ENTRIES:
            changes[:p], changes[::-1][:p] = self._changes_at_the_ends(weights)
            return np.asarray(changes, dtype=float)
        for start in starts[self._near_an_end(starts)]:
            observed = self.deviations[start : start + self.length]
            changes[start] = weights @ (self._solved_alone(start) - observed)
        return np.asarray(changes, dtype=float)

    def _changes_at_the_ends(self, weights: Floats) -> Floats:
        """Of the p gaps at each end, from the outermost: −wᵀ·Q_MM⁻¹·(Q·d)_M, all in one solve.

        Q is the same with time reversed, so the two ends share their matrices.
        """
        p, length = self.model.order, self.length
        places = np.arange(p + length - 1)
        corner = self.model.precision(self.deviations.size, places[:, None], places)
        matrices = np.array([corner[s : s + length, s : s + length] for s in range(p)])
        solved = np.linalg.solve(matrices, np.column_stack([weights, weights[::-1]]))
        reach = 2 * p + length  # Q is banded, so nothing further in bears on these gaps.
        ends = np.array([self.deviations[:reach], self.deviations[::-1][:reach]])
        gaps = self.model.times_precision(ends)[:, np.arange(p)[:, None] + np.arange(length)]
        return np.asarray(-np.einsum("esl,sle->es", gaps, solved))

    def share_of_variance(self, weights: Floats) -> float:
        """Under the model, what those changes show of the long-run variance (equation 48)."""
        variance = self.model.innovation_variance * float(weights @ self._inner.solve(weights))
        return variance / float(weights @ weights) / self.model.long_run_variance

    @lazy
    def _weights(self) -> Floats:
        """The weight of each neighbor (a row) in each interpolated value (a column)."""
        return self._inner.weights(self.model.order + self._neighbors)

    def _near_an_end(self, starts: Ints) -> Ints:
        return np.asarray(np.minimum(starts, self.positions - 1 - starts) < self.model.order)

    def _solved_alone(self, start: int) -> Floats:
        progress.pulse()
        first = max(start - self.model.order, 0)
        window = self.deviations[first : start + self.length + self.model.order].copy()
        missing = start - first + np.arange(self.length)
        window[missing] = 0
        return Gaps(self.model, window.size, missing).expected(window)
