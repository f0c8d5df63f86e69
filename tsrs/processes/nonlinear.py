"""Processes whose dependence an ARMA model cannot describe."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import stats

from tsrs import checks
from tsrs.arrays import Floats
from tsrs.dependence.autoregression import burn_in
from tsrs.errors import InputError
from tsrs.processes.base import Process, recurse


@dataclass(frozen=True)
class AbsoluteAR(Process):
    """The process x[t] = phi·|x[t−1]| + e[t], with normal e (McMurry & Politis 2010).

    Its stationary law is skew-normal, with scale sigma/√(1 − phi²) and δ = phi.

    Parameters
    ----------
    phi : float, default 0.5
        The coefficient, above −1 and below 1.
    sigma : float, default 1
        The standard deviation of e.

    References
    ----------
    McMurry and Politis (2010). Banded and tapered estimates for autocovariance matrices and the
    linear process bootstrap. Journal of Time Series Analysis 31, 471–482.

    Examples
    --------
    >>> import tsrs
    >>> round(tsrs.AbsoluteAR(0.5).true_mean, 3)
    0.461
    """

    phi: float = 0.5
    sigma: float = 1.0

    def __post_init__(self) -> None:
        checks.inside(self.phi, "phi", -1, 1)
        checks.inside(self.sigma, "sigma", 0, 1e60)

    def draw(self, count: int, n: int, rng: np.random.Generator) -> Floats:
        # Only |x| carries over, and a skew-normal's absolute value is a normal's.
        start = self._scale * rng.standard_normal(count)
        shocks = self.sigma * rng.standard_normal((count, n))
        return recurse(lambda x, shock: self.phi * abs(x) + shock, start, shocks)

    @property
    def true_mean(self) -> float:
        return self._scale * self.phi * math.sqrt(2 / math.pi)

    @property
    def true_variance(self) -> float:
        return self._scale**2 - self.true_mean**2

    def true_autocovariances(self, max_lag: int) -> None:
        return None

    def true_quantile(self, q: float) -> float:
        shape = self.phi / math.sqrt(1 - self.phi**2)
        return float(stats.skewnorm.ppf(q, shape, scale=self._scale))

    @property
    def _scale(self) -> float:
        return self.sigma / math.sqrt(1 - self.phi**2)


@dataclass(frozen=True)
class GARCH(Process):
    """GARCH(1,1): x[t] is normal with variance v[t] = omega + alpha·x[t−1]² + beta·v[t−1].

    The values are uncorrelated while their squares are not, as in financial returns.

    Parameters
    ----------
    alpha, beta : float, default 0.1 and 0.8
        Neither is negative, and their sum is below 1.
    omega : float, default 0.1
        Sets the scale: the variance of x is omega / (1 − alpha − beta).

    References
    ----------
    Bollerslev (1986). Generalized autoregressive conditional heteroskedasticity. Journal of
    Econometrics 31, 307–327.

    Examples
    --------
    >>> import tsrs
    >>> round(tsrs.GARCH(alpha=0.1, beta=0.8, omega=0.2).true_variance, 6)
    2.0
    """

    alpha: float = 0.1
    beta: float = 0.8
    omega: float = 0.1

    def __post_init__(self) -> None:
        checks.between(self.alpha, "alpha", 0)
        checks.between(self.beta, "beta", 0)
        checks.inside(self.omega, "omega", 0, 1e60)
        if self.alpha + self.beta >= 1:
            raise InputError(
                f"alpha + beta must be below 1 for the variance to be finite, got "
                f"{self.alpha:g} + {self.beta:g}. Lower one of them.",
                page={"alpha + beta": "α + β"},
            )

    def draw(self, count: int, n: int, rng: np.random.Generator) -> Floats:
        z = rng.standard_normal((count, burn_in(self.alpha + self.beta) + n + 1))
        growth = self.alpha * z[:, :-1] ** 2 + self.beta
        start = np.full(count, self.true_variance)
        variance = recurse(lambda v, factor: self.omega + factor * v, start, growth)
        return np.asarray(np.sqrt(variance[:, -n:]) * z[:, -n:])

    @property
    def true_mean(self) -> float:
        return 0.0

    @property
    def true_variance(self) -> float:
        return self.omega / (1 - self.alpha - self.beta)

    def true_autocovariances(self, max_lag: int) -> Floats:
        return np.append(self.true_variance, np.zeros(max_lag))

    @property
    def is_symmetric(self) -> bool:
        return True
