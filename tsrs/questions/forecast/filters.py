"""Models of a design's errors, as filters between the errors and their shocks."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from scipy import linalg, signal

from tsrs.arrays import Floats
from tsrs.lazy import lazy

# An exact pattern's autoregression all but never forgets. Its start is then found with damping.
_LONGEST_ECHO, _LARGEST_GAIN, _DAMPING = 2000, 1e5, 0.98


class SeasonalSmoothing(NamedTuple):
    """(1 − Bᵐ)/(1 − ΘBᵐ) for each lag m: each place of a season follows its own past errors."""

    lags: tuple[int, ...] = ()
    # 1 − Θ. With 0, the season stays as the design has it.
    rate: float = 0.0

    def __call__(self, values: Floats) -> Floats:
        return self._by_place([1, -1], [1, self.rate - 1], values)

    def undone(self, values: Floats) -> Floats:
        return self._by_place([1, self.rate - 1], [1, -1], values)

    def _by_place(self, numerator: list[float], denominator: list[float], values: Floats) -> Floats:
        rows, n = values.shape
        for lag in (each for each in self.lags if self.rate and each < n):
            cycles = np.zeros((rows, n + -n % lag))
            cycles[:, :n] = values
            filtered = signal.lfilter(numerator, denominator, cycles.reshape(rows, -1, lag), axis=1)
            values = np.asarray(filtered).reshape(rows, -1)[:, :n]
        return values


@dataclass(frozen=True, eq=False)
class Arima:
    """Errors that are ARMA, or whose changes are. Both polynomials start with 1."""

    wanders: bool
    ar: Floats
    ma: Floats

    @classmethod
    def smoothing(cls, level: float, slope: float = 0.0, damping: float = 0.0) -> Self:
        """Exponential smoothing: the shares of a shock that stay in the level and in the slope."""
        if not slope:
            return cls(True, np.ones(1), np.array([1, level - 1]))
        ma = [1, level + damping * slope - 1 - damping, (1 - level) * damping]
        return cls(True, np.array([1, -damping]), np.array(ma))

    @classmethod
    def first_order(cls, wanders: bool, ar: float, ma: float) -> Self:
        return cls(wanders, np.array([1, -ar]), np.array([1, -ma]))

    def stationary(self, values: Floats) -> Floats:
        """The first value has no change, and is kept. The intercept absorbs it."""
        if not self.wanders:
            return values
        changes = values.copy()
        changes[..., 1:] -= values[..., :-1]
        return changes

    def summed(self, values: Floats) -> Floats:
        """The way back from `stationary`."""
        return np.cumsum(values, axis=-1) if self.wanders else values

    def whitened(self, stationary: Floats) -> Floats:
        return np.asarray(signal.lfilter(self.ar, self._padded(self.ma), stationary))

    def colored(self, shocks: Floats) -> Floats:
        return np.asarray(signal.lfilter(self.ma, self._padded(self.ar), shocks))

    def starts(self, n: int) -> Floats:
        """What the time before the series adds to n whitened values, one independent part a row.

        As columns whose coefficients vary as the shocks do, they make the likelihood exact.
        """
        state = self._root_of_state
        rest = np.zeros((len(state), n))
        return np.asarray(signal.lfilter(self.ar, self._padded(self.ma), rest, zi=state)[0])

    @staticmethod
    def _padded(denominator: Floats) -> Floats:
        """With a denominator of one term, SciPy filters row by row in Python."""
        return denominator if denominator.size > 1 else np.array([1.0, 0.0])

    @lazy
    def _root_of_state(self) -> Floats:
        size = max(self.ar.size, self.ma.size, 2)
        ar, ma = (np.append(each, np.zeros(size - each.size)) for each in (self.ar, self.ma))
        gain = (ma - ar)[1:]
        transition = linalg.companion(ar).T
        if np.sum(self.colored(np.eye(1, _LONGEST_ECHO)) ** 2) > _LARGEST_GAIN:
            transition = _DAMPING * transition
        covariance = linalg.solve_discrete_lyapunov(transition, np.outer(gain, gain))
        variances, axes = np.linalg.eigh(covariance)
        # The symmetric root, since rounding picks the axes' signs, and would change a seed's paths.
        return np.asarray(axes * np.sqrt(np.maximum(variances, 0)) @ axes.T)
