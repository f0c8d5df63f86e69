"""Processes whose memory is slow."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import fft, signal
from scipy.special import gamma

from tsrs import checks
from tsrs.arrays import Floats
from tsrs.dependence.autoregression import burn_in
from tsrs.processes.arma import ARMA
from tsrs.processes.base import Process
from tsrs.settings import setting


class _Gaussian(Process):
    @property
    def true_mean(self) -> float:
        return 0.0

    @property
    def is_gaussian(self) -> bool:
        return True


@dataclass(frozen=True)
class ARFIMA(_Gaussian):
    """Long memory: an ARMA process whose shocks are fractional noise, (1 − B)^−d of normal ones.

    Its autocorrelations fade as h^(2d − 1), and the error of its mean as n^(d − ½).

    Parameters
    ----------
    d : float
        Above −0.5 and below 0.5. The memory is long if it is above 0.
    ar, ma, sigma
        As for `ARMA`.

    References
    ----------
    Hosking (1981). Fractional differencing. Biometrika 68, 165–176.

    Davies and Harte (1987). Tests for Hurst effect. Biometrika 74, 95–101.

    Examples
    --------
    >>> import tsrs
    >>> gamma = tsrs.ARFIMA(0.2).true_autocovariances(1)
    >>> print(round(gamma[1] / gamma[0], 3))
    0.25
    """

    name = "arfima"
    title = "ARFIMA"

    d: float
    ar: Sequence[float] = ()
    ma: Sequence[float] = ()
    sigma: float = 1.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "d", checks.inside(self.d, "d", -0.5, 0.5))
        short = ARMA(self.ar, self.ma, self.sigma)
        object.__setattr__(self, "ar", short.ar)
        object.__setattr__(self, "ma", short.ma)

    def draw(self, count: int, n: int, rng: np.random.Generator) -> Floats:
        # Fractional noise is drawn exactly, as a stretch of a series on a circle.
        half = fft.next_fast_len(n + self._reach, real=True)
        row = self._of_noise(half)
        roots = np.sqrt(fft.rfft(np.append(row, row[-2:0:-1])).real.clip(min=0))
        noise = fft.irfft(roots * fft.rfft(rng.standard_normal((count, 2 * half))))
        values = signal.lfilter(
            np.append(1, self.ma), self._polynomial, noise[:, : n + self._reach]
        )
        return np.asarray(self.sigma * values[:, self._reach :])

    def true_autocovariances(self, max_lag: int) -> Floats:
        short = ARMA(self.ar, self.ma, self.sigma).true_autocovariances(self._reach)
        noise = self._of_noise(max_lag + self._reach)[
            np.abs(np.arange(-self._reach, max_lag + self._reach + 1))
        ]
        return np.asarray(signal.convolve(noise, np.append(short[:0:-1], short), "valid"))

    def _of_noise(self, max_lag: int) -> Floats:
        lags = np.arange(1, max_lag + 1)
        variance = gamma(1 - 2 * self.d) / gamma(1 - self.d) ** 2
        return np.asarray(
            variance * np.append(1, np.cumprod((lags - 1 + self.d) / (lags - self.d)))
        )

    @property
    def _polynomial(self) -> Floats:
        return np.append(1.0, np.negative(self.ar))

    @property
    def _reach(self) -> int:
        """The steps after which the ARMA part has forgotten."""
        persistence = float(np.abs(np.roots(self._polynomial)).max(initial=0))
        return len(self.ar) + len(self.ma) + burn_in(persistence)


@dataclass(frozen=True)
class FastPlusSlow(_Gaussian):
    """A quick AR(1), plus a faint and slow one that a correlogram hardly shows.

    Parameters
    ----------
    fast, slow : float, default 0.3 and 0.99
        Their coefficients. Each has a variance of 1.
    weight : float, default 0.25
        What the slow one is multiplied by.

    References
    ----------
    Granger and Morris (1976). Time series modelling and interpretation. Journal of the Royal
    Statistical Society A 139, 246–257.

    Examples
    --------
    >>> import tsrs
    >>> round(tsrs.FastPlusSlow().true_variance, 4)
    1.0625
    """

    name = "fast-plus-slow"
    title = "fast plus slow"

    fast: float = setting(0.3, low=-0.9999, high=0.9999)
    slow: float = setting(0.99, low=-0.9999, high=0.9999)
    weight: float = setting(0.25, low=0, high=1e6)

    def draw(self, count: int, n: int, rng: np.random.Generator) -> Floats:
        fast, slow = (each.draw(count, n, rng) for each in self._parts)
        return np.asarray(fast + self.weight * slow)

    def true_autocovariances(self, max_lag: int) -> Floats:
        fast, slow = (each.true_autocovariances(max_lag) for each in self._parts)
        return np.asarray(fast + self.weight**2 * slow)

    @property
    def _parts(self) -> list[ARMA]:
        return [ARMA([phi], sigma=(1 - phi**2) ** 0.5) for phi in (self.fast, self.slow)]
