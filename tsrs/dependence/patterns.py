"""The fixed patterns that a series may follow: a line, a step and a season."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tsrs.arrays import Floats, Ints
from tsrs.dependence.memo import remembered

# A period that is no whole number of steps is fitted with this many sine waves, at most.
_MOST_HARMONICS = 6
_FEW_CHANGES, _LONGEST_RECURSION, _MOST_PERIODS, _LONGEST_TESTED = 4, 6, 400, 20_000


def slope_of(values: Floats, positions: Ints | Floats) -> Floats:
    """The least-squares slope along the last axis."""
    offsets = positions - positions.mean()
    return np.asarray((values - values[..., :1]) @ offsets / (offsets @ offsets))


def line_of(values: Floats, positions: Ints | Floats) -> Floats:
    """The least-squares line, less its mean."""
    return np.asarray(slope_of(values, positions)[..., None] * (positions - positions.mean()))


def best_split(values: Floats, shortest: int) -> int:
    """How many values lie before the step that explains the most."""
    n = values.size
    counts = np.arange(shortest, n - shortest + 1)
    before = np.cumsum(values - values.mean())[counts - 1]
    return int(counts[np.argmax(before**2 / (counts * (n - counts)))])


def season_terms(period: float, plain: bool = False) -> int:
    """How many numbers describe a season, besides its mean. A plain one is a single sine wave."""
    if period % 1 == 0 and not plain:
        return int(period) - 1
    return 2 if plain else 2 * min(int(period / 2), _MOST_HARMONICS)


def season_of(values: Floats, positions: Ints, period: float, plain: bool = False) -> Floats:
    """The least-squares season, less its mean. It is fitted beside a line, so no trend leaks in."""
    both = np.stack([values - values.mean(), positions - positions.mean()])
    if period % 1 == 0 and not plain:
        seasons = _means_by_phase(both, positions % int(period))
    else:
        seasons = _waves(both, positions / period, season_terms(period, plain) // 2)
    rest, time = both - seasons
    slope = (rest @ time) / (time @ time) if time.any() else 0.0
    return np.asarray(seasons[0] - slope * seasons[1])


def _means_by_phase(rows: Floats, phases: Ints) -> Floats:
    counts = np.bincount(phases)[phases]
    return np.array([np.bincount(phases, row)[phases] / counts for row in rows])


def _waves(rows: Floats, cycles: Floats, harmonics: int) -> Floats:
    angles = 2 * np.pi * np.outer(np.arange(1, harmonics + 1), cycles)
    waves = np.concatenate([np.cos(angles), np.sin(angles)])
    waves -= waves.mean(axis=1, keepdims=True)
    return np.asarray(np.linalg.lstsq(waves @ waves.T, waves @ rows.T)[0].T @ waves)


@remembered
def is_fixed_in_time(values: Floats) -> bool:
    """Whether it is a design rather than a series: a line, a curve, a few steps or a season."""
    changes = np.diff(values)
    if (changes >= 0).all() or (changes <= 0).all():
        return True
    if np.count_nonzero(changes) <= max(_FEW_CHANGES, values.size // 25):
        return True
    y = (values - values.mean())[:_LONGEST_TESTED] / values.std()
    # An exact season repeats its first values, and a curve or a wave follows from its last few.
    repeats = np.flatnonzero(y[1 : y.size // 2 + 1] == y[0])[:_MOST_PERIODS] + 1
    if any(np.array_equal(y[period:], y[:-period]) for period in repeats):
        return True
    stretches = sliding_window_view(y, min(_LONGEST_RECURSION, y.size // 2))
    return bool(np.linalg.svd(stretches, compute_uv=False)[-1] < 1e-7 * y.size**0.5)
