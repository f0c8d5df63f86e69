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
# The longer the series, the less likely it is that a short memory fades so seldom.
_LENGTHS, _FADINGS, _OUTWEIGHS = (100, 2000), (14, 55), (28, 55)
_QUICK = (-0.4, 0, 0, 0.3, 0.6, 0.85)


def odds_of_wandering(y: Floats, columns: Floats, with_a_step: bool = False) -> float:
    """The log Bayes factor of a unit root in the errors of ``y`` on some columns, one a row.

    ``with_a_step`` adds one to the fit, and averages over its place.
    """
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
    spectra, wanders = _grid(
        m,
        *(
            round(np.interp(math.log(y.size), np.log(_LENGTHS), each))
            for each in (_FADINGS, _OUTWEIGHS)
        ),
    )
    weighed = table / spectra[:, None]
    roots = np.linalg.cholesky(weighed @ table.T)
    logs = np.log(roots.diagonal(axis1=1, axis2=2))
    scores = -np.log(spectra).sum(axis=1) / 2 - logs[:, :-1].sum(axis=1) - freedom * logs[:, -1]
    if with_a_step:
        steps = _cosines(np.triu(np.ones((m, m)))[m // 10 : -(m // 10)])
        parts = np.linalg.solve(roots, weighed @ steps.T)
        sizes = np.reciprocal(spectra) @ steps.T**2
        left = np.maximum(sizes - np.sum(parts[:, :-1] ** 2, axis=1), 1e-9 * sizes)
        unexplained = np.maximum(1 - parts[:, -1] ** 2 / left, 1e-12)
        of_steps = -(np.log(left) + (freedom - 1) * np.log(unexplained)) / 2
        scores += logs[:, -1] + special.logsumexp(of_steps, axis=1)
    walk, returning = (special.logsumexp(scores, b=k / k.sum()) for k in (wanders, ~wanders))
    return float(walk - returning)


def _cosines(values: Floats) -> Floats:
    return np.asarray(fft.dct(values, norm="ortho")[..., 1:])


@lru_cache(maxsize=16)
def _grid(m: int, fadings: int, outweighs: int) -> tuple[Floats, Mask]:
    """The spectra of (1 − ρB)(1 − φB)u = (1 − θB)e, one a row, and which of them have ρ = 1."""
    cosines = np.cos(np.pi * np.arange(1, m) / m)

    def gain(root: Floats) -> Floats:
        return np.asarray(1 + root[:, None] ** 2 - 2 * np.outer(root, cosines))

    def roots(fewest: float, count: int) -> Floats:
        return np.append(np.exp(-np.geomspace(min(fewest, m), 1.5 * m, count) / m), 0)

    walks = product([1.0], _QUICK, [*roots(outweighs, 5), 0, 0])
    slow = roots(fadings, 7)
    returning = (
        (r, q, r**k) for r, q, k in product(slow, _QUICK, (3, np.inf, np.inf)) if q <= max(r, 0)
    )
    rho, phi, theta = np.array([*walks, *returning]).T
    return gain(theta) / gain(rho) / gain(phi), rho == 1
