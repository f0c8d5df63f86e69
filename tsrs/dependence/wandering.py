"""Whether the errors about a fit wander like a random walk, or return to it.

The cosine terms of a walk, with or without noise, are independent, and those of an ARMA process
nearly so. So each model of a grid gets its restricted likelihood from one weighted regression.
"""

import math
from functools import lru_cache
from itertools import product

import numpy as np
from scipy import fft, special

from tsrs.arrays import Floats, Mask, deviations

# A longer series is averaged into this many values. Its quick memory says nothing of its slow one.
_LONGEST = 128
# Errors return if they would fade by a factor of e this many times within the series. And a walk
# counts only if it outweighs the noise within that share of it. Between the two, nothing can tell.
_FADINGS, _OUTWEIGHS = 12, 20
_QUICK = (-0.4, 0, 0, 0.3, 0.6, 0.85)


def odds_of_wandering(y: Floats, columns: Floats) -> float:
    """The log Bayes factor of a unit root in the errors of ``y`` on some columns, one a row."""
    m = min(y.size, _LONGEST)
    borders = np.arange(m) * y.size // m
    sizes = np.diff(borders, append=y.size)
    means = np.add.reduceat(columns, borders, axis=1) / sizes
    spreads = np.maximum(columns.std(axis=1, keepdims=True), 1e-300)
    _, strengths, directions = np.linalg.svd(_cosines(deviations(means) / spreads), False)
    # Averaging leaves next to nothing of a quick season.
    fitted = directions[strengths > 0.2 * math.sqrt(m) * (m < y.size) + 1e-8]
    response = _cosines(np.add.reduceat(y, borders) / sizes)
    response -= response @ fitted.T @ fitted
    if not response.any() or (freedom := m - 1 - len(fitted)) < 4:
        return -math.inf
    table = np.vstack([fitted, response / np.abs(response).max()])
    spectra, wanders = _grid(m)
    roots = np.linalg.cholesky((table / spectra[:, None]) @ table.T).diagonal(axis1=1, axis2=2)
    logs = np.log(roots)
    scores = -np.log(spectra).sum(axis=1) / 2 - logs[:, :-1].sum(axis=1) - freedom * logs[:, -1]
    walk, returning = (special.logsumexp(scores, b=k / k.sum()) for k in (wanders, ~wanders))
    return float(walk - returning)


def _cosines(values: Floats) -> Floats:
    return np.asarray(fft.dct(values, norm="ortho")[..., 1:])


@lru_cache(maxsize=16)
def _grid(m: int) -> tuple[Floats, Mask]:
    """The spectra of (1 − ρB)(1 − φB)u = (1 − θB)e, one a row, and which of them have ρ = 1."""
    cosines = np.cos(np.pi * np.arange(1, m) / m)

    def gain(root: Floats) -> Floats:
        return np.asarray(1 + root[:, None] ** 2 - 2 * np.outer(root, cosines))

    def roots(fewest: float, count: int) -> Floats:
        return np.append(np.exp(-np.geomspace(min(fewest, m), 1.5 * m, count) / m), 0)

    walks = product([1.0], _QUICK, [*roots(_OUTWEIGHS, 5), 0, 0])
    slow = roots(_FADINGS, 7)
    returning = (
        (r, q, r**k) for r, q, k in product(slow, _QUICK, (3, np.inf, np.inf)) if q <= max(r, 0)
    )
    rho, phi, theta = np.array([*walks, *returning]).T
    return gain(theta) / gain(rho) / gain(phi), rho == 1
