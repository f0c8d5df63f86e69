"""What a dated series usually is at each time: its line, and its year, week and day."""

import numpy as np
import pandas as pd
from scipy import special

from tsrs.arrays import Floats, Ints, Mask

# A term is kept only if chance would explain as much this seldom.
_CHANCE = 0.001
_ROUNDS = 4
# Each month gets 31 places in the year, so that a date keeps its place in a leap year.
_PLACES_IN_YEAR, _PLACES_IN_BIN = 12 * 31, 8


def usual_values(times: pd.DatetimeIndex, values: Floats, only_yearly: bool = False) -> Floats:
    """About the mean, at every time, also where the value is NaN.

    It is NaN in a month of the year that the series never shows. The terms are fitted in turn,
    and again, so that each is net of the others.
    """
    is_known = ~np.isnan(values)
    in_year = (times.month.to_numpy() - 1) * 31 + times.day.to_numpy() - 1
    minutes = times.to_numpy().astype("datetime64[m]").astype(float)
    cycles = [
        (in_year, _PLACES_IN_YEAR),
        (times.day_of_week.to_numpy(), 7),
        (times.hour.to_numpy(), 24),
    ]
    rest = values[is_known] - values[is_known].mean()
    terms = np.zeros((1 + len(cycles), values.size))
    for _ in range(_ROUNDS):
        for which, term in enumerate(terms):
            rest = rest + term[is_known]
            fit, count = (
                _cycle(rest, is_known, *cycles[which])
                if which < len(cycles)
                else _line(rest, is_known, minutes)
            )
            term[:] = fit if _beats_chance(rest, fit[is_known], count) else 0
            rest = rest - term[is_known]
    is_seen = np.isin(times.month, times.month[is_known])
    return np.where(is_seen, terms[0] if only_yearly else terms.sum(axis=0), np.nan)


def _cycle(rest: Floats, is_known: Mask, places: Ints, size: int) -> tuple[Floats, int]:
    """The mean of each bin, joined by lines, and how many numbers that takes."""
    own = places[is_known]
    bins = own // (_PLACES_IN_BIN if size == _PLACES_IN_YEAR else 1)
    counts = np.bincount(bins)
    middles, means = (
        np.bincount(bins, each)[counts > 0] / counts[counts > 0] for each in (own, rest)
    )
    return np.interp(np.arange(size), middles, means, period=size)[places], means.size - 1


def _line(rest: Floats, is_known: Mask, times: Floats) -> tuple[Floats, int]:
    offsets = times - times[is_known].mean()
    own = offsets[is_known]
    return offsets * (own @ rest / (own @ own) if own.any() else 0.0), 1


def _beats_chance(values: Floats, fit: Floats, terms: int) -> bool:
    """By the F test."""
    whole, left, freedom = values.var(), (values - fit).var(), values.size - terms - 1
    if not (terms and freedom > 0 and left < whole):
        return False
    return bool(special.betainc(freedom / 2, terms / 2, left / whole) < _CHANCE)
