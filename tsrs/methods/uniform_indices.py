"""Uniform draws of positions, which are most of the work of a resampled mean."""

import numpy as np

from tsrs.arrays import Ints

# Up to here a draw is quick in any case, and a seed gives what `rng.integers` gives.
MOST_PLAIN = 1000


class IndexSampler:
    """Independent draws from 0 … size − 1. The first rows do not depend on how many follow."""

    def __init__(self, size: int, rng: np.random.Generator) -> None:
        self._size, self._rng = size, rng
        self._bits = np.random.SFC64(rng.integers(2**63, size=2)) if size > MOST_PLAIN else None

    def __call__(self, rows: int, each: int) -> Ints:
        if self._bits is None:
            return self._rng.integers(self._size, size=(rows, each))
        # NumPy scales its words one at a time; a whole array of them takes half as long.
        words = self._bits.random_raw((rows, (each + 1) // 2)).view(np.uint32)
        words //= 2**32 // self._size
        # Every position owns equally many words. The few words that are left over are drawn again.
        if words.max() >= self._size:
            beyond = np.flatnonzero(words >= self._size)
            words.put(beyond, self._rng.integers(self._size, size=beyond.size))
        return words[:, :each].astype(np.intp)
