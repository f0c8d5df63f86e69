"""Names for the array types that tsrs passes around, and small tools for working on them."""

from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy import signal, special

from tsrs import progress

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.integer[Any]]
Mask: TypeAlias = NDArray[np.bool_]
Seed: TypeAlias = int | np.integer[Any] | np.random.Generator | None

# How many values are built at a time: enough to hide Python's overhead, few enough for the cache.
VALUES_AT_A_TIME = 2**17
# Up to here, a dot product for each stretch is quicker than an FFT.
_MOST_DIRECT_WEIGHTS = 300
# Up to here a draw is quick in any case, and a seed gives what `rng.integers` gives.
MOST_PLAIN = 1000


def spans(count: int, step: int) -> Iterator[tuple[int, int]]:
    """Cut 0 … count into pieces of at most ``step``, and at least 1."""
    step = max(step, 1)
    for first in range(0, count, step):
        progress.pulse()
        yield first, min(first + step, count)


def counted_spans(count: int, step: int) -> Iterator[tuple[int, int]]:
    """`spans` of a method's replicates, which count as progress once they are done."""
    for first, last in spans(count, step):
        yield first, last
        progress.reach(last)


def equal_borders(n: int, count: int) -> Ints:
    """From 0 to n, those of so many stretches that are as equal as can be."""
    return np.arange(count + 1) * n // count


def stretches_of(values: NDArray[Any], length: int) -> Callable[[Ints], NDArray[Any]]:
    """From any array of starts, copies of the stretches that begin there, along a new last axis."""
    # Seen as one item of raw bytes, a stretch is copied in half the time.
    items = sliding_window_view(values, length).view(f"V{length * values.itemsize}")[:, 0]
    return lambda starts: items[starts][..., None].view(values.dtype)


def running_totals(values: Floats) -> Floats:
    """The sum of the values before each position, and then of all."""
    progress.pulse()
    totals = np.zeros(values.size + 1)
    np.cumsum(values, out=totals[1:])
    return totals


def running_counts(flags: NDArray[np.bool_]) -> Ints:
    """How many are true before each position, and then in all."""
    counts = np.zeros(flags.size + 1, dtype=np.int64)
    np.cumsum(flags, out=counts[1:])
    return counts


def moving_products(values: Floats, weights: Floats) -> Floats:
    """The weighted sum of each stretch of as many values as there are weights."""
    if weights.size <= _MOST_DIRECT_WEIGHTS:
        return np.correlate(values, weights)
    progress.pulse()
    return np.asarray(signal.oaconvolve(values, weights[::-1], "valid"))


def moving_totals(values: Floats, length: int) -> Floats:
    """The sum of each stretch of this many values."""
    total = running_totals(values)
    return np.asarray(total[length:] - total[:-length])


def finite_rows(values: Floats) -> NDArray[np.bool_]:
    """For each place along the first axis, whether all that lies there is finite."""
    finite = np.isfinite(values)
    return finite if values.ndim == 1 else np.asarray(finite.all(axis=1))


def inside(flags: Mask) -> Mask:
    """From the first that is true to the last."""
    return np.logical_or.accumulate(flags) & np.logical_or.accumulate(flags[::-1])[::-1]


def in_order_of(guide: Floats, values: Floats) -> Ints:
    """The permutation that gives the values the ranks of the guide (Iman & Conover 1982)."""
    return np.argsort(values)[np.argsort(np.argsort(guide))]


def difference_ignoring_rounding(first: Floats, second: Floats | float) -> Floats:
    """A block length chosen on rounding errors would change with the unit of measurement."""
    difference = first - second
    is_rounding = _largest(difference) <= 1e-7 * _largest(first)
    return np.where(is_rounding, 0.0, difference) if is_rounding.any() else difference


def _largest(values: Floats) -> Floats:
    highest, lowest = values.max(axis=-1, keepdims=True), values.min(axis=-1, keepdims=True)
    return np.asarray(np.maximum(highest, -lowest))


def deviations(values: Floats) -> Floats:
    return np.asarray(values - values.mean(axis=-1, keepdims=True))


def centered(values: Floats) -> Floats:
    mean = values.mean(axis=-1, keepdims=True)
    # Nearly always, the first value alone shows that they differ by more than rounding.
    if (np.abs(values[..., :1] - mean) > 1e-6 * np.abs(mean)).all():
        return np.asarray(values - mean)
    return difference_ignoring_rounding(values, mean)


def standardized(values: Floats) -> Floats:
    about_mean = deviations(values)
    return ratio(about_mean, np.sqrt(mean_product(about_mean, about_mean))[..., None])


def normal_scores(values: Floats) -> Floats:
    """The normal quantile of each value's rank. Ties share theirs."""
    _, which, counts = np.unique(values, return_inverse=True, return_counts=True)
    return np.asarray(special.ndtri((np.cumsum(counts) - counts / 2) / values.size)[which])


def pivot_quantiles(ordered: Floats, shares: float | Floats) -> Floats:
    """The k-th of B draws counts as the k/(B + 1) quantile, which is exact for a true pivot."""
    return np.asarray(np.interp(shares * (ordered.size + 1) - 1, np.arange(ordered.size), ordered))


def mean_product(first: Floats, second: Floats) -> Floats:
    """Along the last axis, without building the products."""
    return np.asarray(np.vecdot(first, second) / first.shape[-1])


def ratio(numerator: Floats, denominator: Floats) -> Floats:
    """The quotient, or NaN where the denominator is 0, as on a constant resample."""
    return np.asarray(numerator / np.where(denominator > 0, denominator, np.nan))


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
