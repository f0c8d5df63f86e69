"""What every process provides, and `simulate`."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from itertools import accumulate
from typing import Any

import numpy as np
from scipy.special import ndtri

from tsrs import checks
from tsrs.arrays import Floats, Seed
from tsrs.errors import InputError
from tsrs.formatting import quoted

_LONGEST_SERIES = 100_000_000
_LONGEST_BURN_IN = 20_000


class Process(ABC):
    """A stationary process. Where no formula gives a true value, its method returns None."""

    @abstractmethod
    def draw(self, count: int, n: int, rng: np.random.Generator) -> Floats:
        """Independent series of n values, one a row, each starting in the stationary law."""

    @property
    @abstractmethod
    def true_mean(self) -> float: ...

    @property
    @abstractmethod
    def true_variance(self) -> float | None: ...

    @abstractmethod
    def true_autocovariances(self, max_lag: int) -> Floats | None:
        """γ(0) … γ(max_lag)."""

    @property
    def is_gaussian(self) -> bool:
        return False

    @property
    def is_symmetric(self) -> bool:
        """Whether the law of one value is known to be symmetric about the mean."""
        return self.is_gaussian

    def true_quantile(self, q: float) -> float | None:
        if self.is_gaussian and self.true_variance is not None:
            return self.true_mean + math.sqrt(self.true_variance) * float(ndtri(q))
        return self.true_mean if self.is_symmetric and q == 0.5 else None


def burn_in(persistence: float) -> int:
    """The steps after which a start that fades by this factor a step is forgotten."""
    if persistence <= 0:
        return 0
    return min(math.ceil(math.log(1e-8) / math.log(persistence)), _LONGEST_BURN_IN)


def recurse(step: Callable[[Any, Any], Any], start: Floats, shocks: Floats) -> Floats:
    """The states ``step(state, shock)`` after each shock, for one series a row."""
    if start.size == 1:
        # Python's floats are ten times quicker than arrays of one value.
        return np.array([list(accumulate(shocks[0].tolist(), step, initial=start.item()))[1:]])
    return np.array(list(accumulate(shocks.T, step, initial=start))[1:]).T


def simulate(process: Process, n: int = 500, *, rng: Seed = None) -> Floats:
    """Simulate one series, starting in the stationary law of the process.

    Parameters
    ----------
    process : ARMA, AbsoluteAR or GARCH
        What to simulate.
    n : int, default 500
        The number of values.
    rng : int or numpy.random.Generator, optional
        A seed, to get the same series again.

    Returns
    -------
    ndarray
        The n values.

    Examples
    --------
    >>> import tsrs
    >>> x = tsrs.simulate(tsrs.ARMA(ar=[0.8]), n=100_000, rng=1)
    >>> print(round(tsrs.correlogram(x).acf[1], 2))
    0.8
    """
    process = checked_process(process)
    n = checks.whole(n, "n", 1, _LONGEST_SERIES)
    return np.ascontiguousarray(process.draw(1, n, np.random.default_rng(checks.seed_of(rng)))[0])


def checked_process(process: object) -> Process:
    if not isinstance(process, Process):
        raise InputError(
            "process must be a tsrs.ARMA, AbsoluteAR or GARCH, such as tsrs.ARMA(ar=[0.8]), "
            f"got {quoted(process)}."
        )
    return process
