"""What every process provides."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from itertools import accumulate
from typing import Any

import numpy as np
from scipy.special import ndtri

from tsrs.arrays import Floats
from tsrs.settings import Configurable


class Process(Configurable, ABC):
    """The base of a stationary process of your own. A subclass is a frozen dataclass.

    Only `draw` is required. A true value that is left at None is found by simulation.

    Examples
    --------
    >>> import tsrs
    >>> class Uniform(tsrs.Process):
    ...     def draw(self, count, n, rng):
    ...         return rng.random((count, n))
    >>> tsrs.simulate(Uniform(), 50).shape
    (50,)
    """

    @abstractmethod
    def draw(self, count: int, n: int, rng: np.random.Generator) -> Floats:
        """Independent series of n values, one a row, each starting in the stationary law."""

    @property
    def true_mean(self) -> float | None:
        return None

    @property
    def true_variance(self) -> float | None:
        gamma = self.true_autocovariances(0)
        return None if gamma is None else float(gamma[0])

    def true_autocovariances(self, max_lag: int) -> Floats | None:
        """γ(0) … γ(max_lag)."""
        return None

    @property
    def is_gaussian(self) -> bool:
        return False

    @property
    def is_symmetric(self) -> bool:
        """Whether the law of one value is known to be symmetric about the mean."""
        return self.is_gaussian

    def true_quantile(self, q: float) -> float | None:
        if self.is_gaussian and self.true_mean is not None and self.true_variance is not None:
            return self.true_mean + math.sqrt(self.true_variance) * float(ndtri(q))
        return self.true_mean if self.is_symmetric and q == 0.5 else None


def recurse(step: Callable[[Any, Any], Any], start: Floats, shocks: Floats) -> Floats:
    """The states ``step(state, shock)`` after each shock, for one series a row."""
    if start.size == 1:
        # Python's floats are ten times quicker than arrays of one value.
        return np.array([list(accumulate(shocks[0].tolist(), step, initial=start.item()))[1:]])
    return np.array(list(accumulate(shocks.T, step, initial=start))[1:]).T
