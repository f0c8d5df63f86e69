"""The tapered covariance matrix of McMurry & Politis (2010)."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import linalg

from tsrs import checks
from tsrs.arrays import Floats
from tsrs.dependence.autocovariance import autocovariances, variance_of_mean
from tsrs.dependence.correlogram import MRule
from tsrs.dependence.memo import remembered
from tsrs.dependence.missing import observed
from tsrs.dependence.spectrum import power_of
from tsrs.dependence.tapers import TAPERS, lag_weights
from tsrs.errors import Caveat, InputError, issue_warnings
from tsrs.series import require_moderate_scale

_LARGEST_MATRIX = 5000
# On a persistent series a ripple often takes a few eigenvalues below the floor, to no harm.
_MOST_RAISED = 0.2


def widest_automatic_bandwidth(n: int) -> int:
    return min(math.floor(3 * math.sqrt(n)), n - 1)


@remembered
def _memory(x: Floats) -> int:
    return MRule(log_base=math.e).read(x).m


def chosen_bandwidth(x: Floats, bandwidth: float | None) -> tuple[float, tuple[Caveat, ...]]:
    """The given bandwidth once checked, or else m, with the natural logarithm in its band."""
    if bandwidth is not None:
        return checks.plain(bandwidth, "bandwidth", 0, x.size - 1, "the longest lag"), ()
    m, cap = _memory(x), widest_automatic_bandwidth(x.size)
    if m <= cap:
        return m, ()
    return cap, (
        Caveat(
            "bandwidth_capped",
            f"The m-rule asks for a bandwidth of {m:,}, so it was capped at {cap:,} (3√n).",
            "A trend or a season is the usual cause: remove it, for example by differencing.",
        ),
    )


@dataclass(frozen=True, eq=False)
class TaperedAutocovariances:
    """κ(h/l)·γ(h) for a series of n values, up to the last lag that a taper keeps."""

    gamma: Floats
    n: int

    @classmethod
    def of(cls, x: Floats, bandwidth: float, taper: str) -> Self:
        last = min(math.floor(2 * bandwidth), x.size - 1)
        weights = lag_weights(np.arange(last + 1.0), bandwidth, taper)
        return cls(weights * autocovariances(x, last), x.size)

    @property
    def floor(self) -> float:
        """The least that an eigenvalue may be, γ(0)/n."""
        return float(self.gamma[0]) / self.n

    def toeplitz(self, size: int) -> Floats:
        """The matrix before the floor, or its leading corner."""
        return np.asarray(linalg.toeplitz(np.pad(self.gamma, (0, size))[:size]))

    def spectrum(self, size: int) -> Floats:
        """Σ γ(h)·e^(−iωh) before the floor, at ω = 2πk/size from 0 to π."""
        return power_of(self.gamma, size)

    def floored(self, size: int) -> tuple[Floats, float]:
        """The matrix with its eigenvalues raised to the floor, and the share that were."""
        matrix = self.toeplitz(size)
        if self.clears_floor(size):
            return matrix, 0.0
        eigenvalues, vectors = _eigenpairs(matrix)
        low = eigenvalues < self.floor
        lift = vectors[:, low] * np.sqrt(self.floor - eigenvalues[low])
        return matrix + lift @ lift.T, float(low.mean())

    def bands(self, size: int) -> Floats:
        """The matrix before the floor, as its diagonal and each one below that."""
        return np.repeat(self.gamma[:size, None], size, axis=1)

    def clears_floor(self, size: int) -> bool:
        """Whether no eigenvalue is below it, which a factorization tells far more quickly."""
        lowered = self.bands(size)
        lowered[0] -= self.floor
        try:
            linalg.cholesky_banded(lowered, lower=True)
        except linalg.LinAlgError:
            return False
        return True

    def eigenvalues(self, size: int) -> Floats:
        """Of the matrix before the floor, from the lowest."""
        return np.sort(np.concatenate([*map(np.linalg.eigvalsh, _halves(self.toeplitz(size)))]))

    def doubts(self, raised: float, floored_variance: float) -> tuple[Caveat, ...]:
        """A caveat if the floor shapes the matrix, given the mean's variance after it."""
        before = variance_of_mean(self.gamma, self.n)
        if floored_variance > 2 * before:
            finding = "The floor under the eigenvalues supplies most of the mean's variance"
        elif raised > _MOST_RAISED:
            finding = f"The floor raises {raised:.0%} of the covariance matrix's eigenvalues"
        else:
            return ()
        return (
            Caveat(
                "floor",
                f"{finding}, so the tapered autocovariances are far from those of any series.",
                "Try another bandwidth, a gradual taper, or the sieve bootstrap.",
            ),
        )


def _halves(matrix: Floats) -> tuple[Floats, Floats]:
    """A symmetric Toeplitz matrix, on the vectors that time reversal keeps and those it negates.

    Each eigenvector is of one kind, and two problems of half the size take a quarter of the time.
    """
    pairs, half = len(matrix) // 2, (len(matrix) + 1) // 2
    near, far = matrix[:half, :half], matrix[:half, ::-1][:, :half]
    # The middle value of an odd number is its own mirror image.
    scale = np.where(np.arange(half) < pairs, 1, math.sqrt(0.5))
    return (near + far) * np.outer(scale, scale), (near - far)[:pairs, :pairs]


def _eigenpairs(matrix: Floats) -> tuple[Floats, Floats]:
    """Of a symmetric Toeplitz matrix, in no order."""
    eigenvalues, vectors = [], []
    for sign, half in zip((1, -1), _halves(matrix), strict=True):
        values, tops = np.linalg.eigh(half)
        tops[len(matrix) // 2 :] *= math.sqrt(0.5)
        whole = np.pad(tops * math.sqrt(0.5), ((0, len(matrix) - len(tops)), (0, 0)))
        eigenvalues.append(values)
        vectors.append(whole + sign * whole[::-1])
    return np.concatenate(eigenvalues), np.hstack(vectors)


@dataclass(frozen=True, eq=False)
class TaperedCovariance:
    """An estimate of the covariance matrix of a series.

    Attributes
    ----------
    matrix : ndarray
        n by n, and positive definite.
    bandwidth, taper
        The settings, with an automatic bandwidth filled in.
    floor : float
        γ(0)/n, the least that an eigenvalue may be.
    raised : float
        The share of the eigenvalues that were raised to it.
    warnings : tuple
        Each has a ``code``, a ``message`` and a ``remedy``.
    """

    matrix: Floats
    bandwidth: float
    taper: str
    floor: float
    raised: float
    warnings: tuple[Caveat, ...]

    def __repr__(self) -> str:
        n = len(self.matrix)
        return (
            f"Covariance matrix, {n:,} by {n:,}: {self.taper} taper, bandwidth {self.bandwidth:g}, "
            f"{self.raised:.0%} of the eigenvalues raised to the floor"
        )


def tapered_covariance(
    x: ArrayLike,
    bandwidth: float | None = None,
    taper: str = "trapezoid",
    *,
    nan_policy: str = "raise",
) -> TaperedCovariance:
    """Estimate the n-by-n covariance matrix of a series (McMurry & Politis 2010).

    Its entries are κ(|i − j|/l)·γ(|i − j|), for a taper κ and a bandwidth l. Eigenvalues below
    γ(0)/n are then raised to that.

    Parameters
    ----------
    x : array_like
        The series, oldest value first: at most 5,000 values.
    bandwidth : float, optional
        The last lag that is kept whole; 0 gives a diagonal matrix. By default the m-rule's m, with
        the natural logarithm in its band, and at most 3√n.
    taper : {"trapezoid", "rectangular", "smooth"}
        How the weights fall to 0: linearly by twice the bandwidth, at once, or smoothly.
    nan_policy : {"raise", "omit", "interpolate"}
        Whether missing values are an error, are left out, or are filled by `interpolate`.

    Returns
    -------
    TaperedCovariance
        With ``matrix``, ``bandwidth``, ``taper``, ``floor``, ``raised`` and ``warnings``.

    Examples
    --------
    >>> import tsrs
    >>> nile = tsrs.tapered_covariance(tsrs.load_sample("nile_flow"), bandwidth=2)
    >>> nile.matrix[0, :5].round(-2).tolist()
    [28400.0, 14100.0, 10900.0, 4600.0, 0.0]
    """
    data = observed(x, nan_policy)
    values, gaps = data.values, data.timeline.caveats + data.gaps
    require_moderate_scale(values)
    checks.one_of(taper, "taper", TAPERS)
    n = values.size
    if n > _LARGEST_MATRIX:
        raise InputError(
            f"A covariance matrix is built for at most {_LARGEST_MATRIX:,} values, got {n:,}: it "
            f"would take {8 * n**2 / 1e9:,.1f} GB. Pass a stretch of the series, or use "
            'method="lpb", which needs no matrix.'
        )
    bandwidth, capped = chosen_bandwidth(values, bandwidth)
    tapered = TaperedAutocovariances.of(values, bandwidth, taper)
    matrix, raised = tapered.floored(n)
    caveats = gaps + capped + tapered.doubts(raised, float(matrix.mean()))
    issue_warnings(caveats)
    return TaperedCovariance(matrix, bandwidth, taper, tapered.floor, raised, caveats)
