"""Normal draws in single precision, in a sixth of the time that NumPy's take."""

import math
from functools import cache

import numpy as np
from scipy.special import ndtri

from tsrs.arrays import Floats

_QUANTILES = 2**16


class NormalSampler:
    """Each draw is one of 65,536 evenly spaced quantiles, which reach 4.3 standard deviations.

    The first draws do not depend on how many follow.
    """

    def __init__(self, rng: np.random.Generator) -> None:
        self._bits = np.random.SFC64(rng.integers(2**63, size=2))

    def __call__(self, shape: tuple[int, int]) -> Floats:
        size = math.prod(shape)
        words = self._bits.random_raw((size + 3) // 4).view(np.uint16)
        return _quantiles().take(words[:size].reshape(shape))


@cache
def _quantiles() -> Floats:
    return np.asarray(ndtri((np.arange(_QUANTILES) + 0.5) / _QUANTILES), np.float32)
