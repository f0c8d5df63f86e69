"""The fan of one who knows the process."""

import numpy as np
from scipy import linalg, signal, special

from tsrs.arrays import Floats
from tsrs.processes.arma import ARMA
from tsrs.processes.base import Process
from tsrs.processes.differenced import Differenced
from tsrs.processes.nonlinear import GARCH, AbsoluteAR

# The values that it conditions on, and the futures that it draws where no formula gives the fan.
_PAST, _DRAWS, _FARTHEST = 500, 4000, 1000
_SEED = 0


def true_fan(process: Process, past: Floats, steps: int, level: float) -> Floats | None:
    """The median and the two ends (rows) of the values to come. None if they are not known."""
    past, shares = past[-_PAST:], np.array([0.5, (1 - level) / 2, (1 + level) / 2])
    if steps > _FARTHEST:
        return None
    if isinstance(process, AbsoluteAR | GARCH):
        return np.asarray(np.quantile(_carried_on(process, past, steps), shares, axis=1))
    n, mean = past.size, process.true_mean
    gamma = process.true_autocovariances(n + steps - 1)
    is_linear = isinstance(process.levels if isinstance(process, Differenced) else process, ARMA)
    if gamma is None or mean is None or not (process.is_gaussian or is_linear):
        return None
    with_future = linalg.toeplitz(gamma)[:n, n:]
    weights = linalg.solve_toeplitz(gamma[:n], with_future)
    expected = mean + (past - mean) @ weights
    if process.is_gaussian:
        spreads = np.sqrt(np.maximum(gamma[0] - np.sum(weights * with_future, axis=0), 0))
        return np.asarray(expected + np.outer(special.ndtri(shares), spreads))
    # A linear process's errors of prediction do not depend on its past.
    drawn = process.draw(_DRAWS, n + steps, np.random.default_rng(_SEED)) - mean
    return np.asarray(expected + np.quantile(drawn[:, n:] - drawn[:, :n] @ weights, shares, axis=0))


def _carried_on(process: AbsoluteAR | GARCH, past: Floats, steps: int) -> Floats:
    """One step a row."""
    values = np.random.default_rng(_SEED).standard_normal((steps, _DRAWS))
    if isinstance(process, AbsoluteAR):
        last = past[-1]
        for step in range(steps):
            last = values[step] = process.phi * np.abs(last) + process.sigma * values[step]
        return values
    news = np.append(process.true_variance, process.omega + process.alpha * past**2)
    variance = signal.lfilter([1], [1, -process.beta], news)[-1]
    for step in range(steps):
        values[step] *= np.sqrt(variance)
        variance = process.omega + process.alpha * values[step] ** 2 + process.beta * variance
    return values
