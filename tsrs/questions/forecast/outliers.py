"""Lone values far from their neighbors. They must not steer the fit, but may happen again."""

from typing import NamedTuple

import numpy as np
from scipy import signal, special

from tsrs.arrays import Floats, Ints, Mask
from tsrs.questions.forecast.regression import Model

# In robust standard deviations of a shock.
FAR = 5.0
# More than this share of the values are no outliers, but the series' habit.
_MOST = 0.03
_FEWEST_TO_TELL = 20
# Less than this, in the series' own standard deviations, is rounding.
_LEAST_SPREAD = 1e-5


class Outliers(NamedTuple):
    """Their past steps; and how far each lies from its neighbors, one scale a row."""

    steps: Ints
    sizes: Floats


def robust_spread(residuals: Floats) -> float:
    """From the ninth decile, since most shocks of a series with many zeros are tiny."""
    return max(float(np.quantile(np.abs(residuals), 0.9) / special.ndtri(0.95)), _LEAST_SPREAD)


def isolated_outliers(model: Model, residuals: Floats, is_used: Mask) -> Ints:
    """Where one wrong value explains the residuals better than one large shock does.

    The last value is never among them: nothing yet tells it from the start of a new level.
    """
    n, found = residuals.size, list[int]()
    rest = np.where(is_used, residuals, 0.0)
    if is_used.sum() < _FEWEST_TO_TELL:
        return np.array(found, dtype=np.intp)
    spread = robust_spread(rest[is_used])
    echo = model.arima.whitened(model.arima.stationary(model.smoothing(np.eye(1, n))))[0]
    norms = np.sqrt(np.cumsum(echo**2))[::-1]
    is_open = is_used & np.append(is_used[1:], False) & (np.arange(n) > 0)
    while len(found) <= max(_MOST * n, 1):
        scores = signal.correlate(rest, echo)[n - 1 :] / norms
        following = np.append(rest[1:], 0)
        is_lone = np.abs(scores) > 0.95 * np.maximum(np.abs(rest), np.abs(following))
        is_lone &= following * np.sign(scores) < np.abs(scores) / 2
        is_lone &= rest * np.sign(scores) > FAR / 2 * spread
        sizes = np.abs(scores) * (is_open & is_lone)
        if sizes[step := int(sizes.argmax())] < FAR * spread:
            return np.sort(np.array(found, dtype=np.intp))
        found.append(step)
        is_open[step - 1 : step + 2] = False
        rest[step:] -= scores[step] / norms[step] * echo[: n - step] * is_used[step:]
    return np.zeros(0, dtype=np.intp)
