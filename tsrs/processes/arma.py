"""Autoregressive moving-average processes."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np
from scipy import linalg, signal

from tsrs import checks
from tsrs.arrays import Floats
from tsrs.dependence.autoregression import burn_in
from tsrs.errors import InputError
from tsrs.formatting import listed
from tsrs.processes.base import Process

INNOVATIONS = ("normal", "t", "skewed")
_HIGHEST_ORDER = 100
# Rounding can put a true unit root just inside the circle.
_UNIT_ROOT = 1 - 1e-7


@dataclass(frozen=True)
class ARMA(Process):
    """The process x[t] = Σ ar[i]·x[t−1−i] + e[t] + Σ ma[j]·e[t−1−j], plus a mean.

    Parameters
    ----------
    ar, ma : sequence of float
        The coefficients, from lag 1. The AR part must be stationary.
    sigma : float, default 1
        The standard deviation of the innovations e, whatever their law.
    innovations : {"normal", "t", "skewed"}
        Normal, Student t, or a centered exponential (skewness 2).
    df : float, default 5
        The degrees of freedom of Student t innovations, above 2.
    mean : float, default 0
        The mean of the series.

    References
    ----------
    Brockwell and Davis (1991). Time Series: Theory and Methods, second edition. Springer.

    Examples
    --------
    >>> import tsrs
    >>> tsrs.simulate(tsrs.ARMA(ar=[0.5], ma=[0.3], innovations="t"), n=200, rng=1).shape
    (200,)
    """

    ar: Sequence[float] = ()
    ma: Sequence[float] = ()
    sigma: float = 1.0
    _: KW_ONLY
    innovations: str = "normal"
    df: float = 5.0
    mean: float = 0.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "ar", _coefficients(self.ar, "ar"))
        object.__setattr__(self, "ma", _coefficients(self.ma, "ma"))
        checks.inside(self.sigma, "sigma", 0, 1e60)
        checks.one_of(self.innovations, "innovations", INNOVATIONS)
        checks.inside(self.df, "df", 2)
        checks.number(self.mean, "mean")
        if self._persistence > _UNIT_ROOT:
            raise InputError(
                f"ar = [{listed(self.ar)}] is explosive or has a unit root, so the process is not "
                "stationary. Every root of its polynomial must lie outside the unit circle, but "
                f"one has modulus {1 / self._persistence:.4g}. Use smaller coefficients: "
                "a single one must be above -1 and below 1.",
                settings=["ar"],
            )

    def draw(self, count: int, n: int, rng: np.random.Generator) -> Floats:
        moving, auto = self._polynomials()
        eigenvalues, vectors = np.linalg.eigh(self._state_law()[2])
        root = (vectors * np.sqrt(eigenvalues.clip(0))) @ vectors.T
        state = rng.standard_normal((count, len(root))) @ root
        # A normal state has the right covariance; other innovations need time to shape it.
        warm_up = 0 if self.is_gaussian else len(root) + burn_in(self._persistence)
        shocks = self._innovations((count, warm_up + n), rng)
        values, _ = signal.lfilter(moving, auto, shocks, zi=state)
        return np.asarray(self.mean + self.sigma * values[:, warm_up:])

    @property
    def true_mean(self) -> float:
        return float(self.mean)

    @property
    def true_variance(self) -> float:
        return float(self.true_autocovariances(0)[0])

    def true_autocovariances(self, max_lag: int) -> Floats:
        transition, loading, covariance = self._state_law()
        # The covariance of x[t] with the next state fades just as a state without shocks does.
        with_next = transition @ covariance[:, 0] + loading
        later, _ = signal.lfilter(*self._polynomials(), np.zeros(max_lag + 1), zi=with_next)
        return np.asarray(self.sigma**2 * np.append(covariance[0, 0] + 1, later[:-1]))

    @property
    def is_gaussian(self) -> bool:
        return self.innovations == "normal"

    @property
    def is_symmetric(self) -> bool:
        return self.innovations != "skewed"

    @property
    def _persistence(self) -> float:
        return float(np.abs(np.roots(self._polynomials()[1])).max())

    def _polynomials(self) -> tuple[Floats, Floats]:
        """The MA and the AR polynomial, padded to one length as `lfilter` does."""
        moving, auto = np.zeros((2, 1 + max(len(self.ar), len(self.ma), 1)))
        moving[: 1 + len(self.ma)] = [1, *self.ma]
        auto[: 1 + len(self.ar)] = [1, *np.negative(self.ar)]
        return moving, auto

    def _state_law(self) -> tuple[Floats, Floats, Floats]:
        """A, b and the covariance of `lfilter`'s state z ← Az + be, where x = z[0] + e."""
        moving, auto = self._polynomials()
        transition = np.eye(auto.size - 1, k=1)
        transition[:, 0] = -auto[1:]
        loading = moving[1:] - auto[1:]
        covariance = linalg.solve_discrete_lyapunov(transition, np.outer(loading, loading))
        return transition, loading, np.asarray(covariance, dtype=float)

    def _innovations(self, shape: tuple[int, int], rng: np.random.Generator) -> Floats:
        """Draws with mean 0 and variance 1."""
        if self.innovations == "t":
            return rng.standard_t(self.df, shape) * math.sqrt(1 - 2 / self.df)
        if self.innovations == "skewed":
            return rng.standard_exponential(shape) - 1
        return rng.standard_normal(shape)


def _coefficients(values: object, name: str) -> tuple[float, ...]:
    items = np.atleast_1d(np.asarray(values, dtype=object))
    checks.between(len(items), f"The number of coefficients in {name}", 0, _HIGHEST_ORDER)
    return tuple(checks.between(item, f"Each coefficient in {name}", -1000, 1000) for item in items)
