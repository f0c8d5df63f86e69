"""Whether one stretch of a series is unlike the rest: its start, a stuck run, or its spread.

The messages lack a subject.
"""

import math
from typing import Any

import numpy as np
import pandas as pd

from tsrs.arrays import Floats, Ints, deviations
from tsrs.dependence.long_run import AveragedAutoregression, condensed, stretch_length
from tsrs.dependence.patterns import best_split
from tsrs.errors import Caveat
from tsrs.inference.diagnostics.level import LONGEST_TESTED, place_of

# In standard deviations of the second half, how far off the first values must lie.
_FAR_START = 4.0
_SHORTEST_RUN, _CHANCE_OF_RUN = 8, 1e-5
# How many times as large the spread must be on one side, and that step's least t ratio.
_SPREAD_RATIO, _SPREAD_EVIDENCE = 1.9, 4.5
_FEWEST_VALUES, _MOST_SHOCKS = 40, 20_000


def settled_from(values: Floats) -> int:
    """Where a start that lies far from the rest has died away; 0 if there is none."""
    late = values[values.size // 2 :]
    if not (spread := late.std()) or values.size < _FEWEST_VALUES:
        return 0
    if abs(values[0] - late.mean()) < _FAR_START * spread:
        return 0
    away = (values - late.mean()) / spread
    away *= np.sign(away[0])
    # One wild value is an outlier, and a start that the series comes near again is part of it.
    if away[0] < 1.25 * away[values.size // 2 :].max() or away[1] < _FAR_START / 2:
        return 0
    crossing = int(np.argmax(away <= 0))
    # Nor is it a burn-in if it moves the mean by less than the least error that a mean can have.
    if away[:crossing].sum() < math.sqrt(values.size):
        return 0
    first, second = np.array_split(away[: max(int(np.argmax(away <= _FAR_START / 2)), 2)], 2)
    is_a_level = first.size >= max(values.size // 25, 3) and second.mean() > 0.8 * first.mean()
    return 0 if is_a_level or crossing > 0.6 * values.size else crossing


def burn_in(start: int, positions: Ints, times: "pd.Index[Any] | None") -> Caveat:
    label, place = place_of(int(positions[start]), times)
    return Caveat(
        "burn_in",
        f"starts far from where it settles, and takes {start:,} values to get there.",
        f"Keep it from {place} on.",
        detail=label,
    )


def stuck(values: Floats, positions: Ints, times: "pd.Index[Any] | None") -> list[Caveat]:
    """A run of one value that the series' own habit of repeating itself does not explain."""
    if np.count_nonzero(values[1:] == values[:-1]) < _SHORTEST_RUN - 1:
        return []
    borders = np.flatnonzero(np.diff(values, prepend=np.nan, append=np.nan))
    lengths = np.diff(borders)
    longest = int(lengths.argmax())
    first, last, length = borders[longest], borders[longest + 1], int(lengths[longest])
    ordinary = lengths[lengths < length / 3]
    if length < _SHORTEST_RUN or ordinary.size < _SHORTEST_RUN:
        return []
    # A value that is common elsewhere, as a dry day's 0 is, comes in spells.
    others = np.delete(lengths, longest)
    alike = others[np.delete(values[borders[:-1]], longest) == values[first]]
    repeats = (np.sum(ordinary - 1) + 1) / (np.sum(ordinary) + 2)
    if alike.size > 2:
        repeats = max(repeats, np.sum(alike - 1) / np.sum(alike), 1 - others.size / others.sum())
    # Runs vary more than a coin's would, so only half of the length counts.
    if math.log(lengths.size) + length / 2 * math.log(repeats) > math.log(_CHANCE_OF_RUN):
        return []
    keeps_start = first > values.size - last
    label, place = place_of(int(positions[first - 1 if keeps_start else last]), times)
    return [
        Caveat(
            "stuck",
            f"stays at one value {length:,} times in a row from "
            f"{place_of(int(positions[first]), times)[1]}, as a stalled sensor or sampler would.",
            f"Mark them as missing, or keep it {'up to' if keeps_start else 'from'} {place}.",
            detail=f"{'to' if keeps_start else 'from'} {label}",
        )
    ]


def spread_change(values: Floats, positions: Ints, times: "pd.Index[Any] | None") -> list[Caveat]:
    """A step in the size of the shocks, once the series' own memory is filtered out."""
    if values.size < _FEWEST_VALUES:
        return []
    # Of a long series, evenly spread pairs of neighbors tell enough.
    step = stretch_length(values.size, _MOST_SHOCKS)
    later, earlier = deviations(values[1::step]), deviations(values[:-1:step])
    if not earlier.any():
        return []
    shocks = later - float(later @ earlier / (earlier @ earlier)) * earlier
    sizes = np.abs(shocks - np.median(shocks))
    # Roots keep a few outliers from making the step.
    y = condensed(np.sqrt(sizes), LONGEST_TESTED)
    split = best_split(y, max(y.size // 10, 10))
    at = split * stretch_length(sizes.size, LONGEST_TESTED)
    before, after = (float(np.mean(np.sqrt(each))) ** 2 for each in np.split(sizes, [at]))
    if not max(before, after) > _SPREAD_RATIO * min(before, after) > 0:
        return []
    sides = np.split(y, [split])
    rest = np.concatenate([deviations(each) for each in sides])
    if not rest.any():
        return []
    inflation = max(float(AveragedAutoregression.fit(rest, terms=2).inflation[0]), 1)
    error = rest.std() * math.sqrt(inflation * (1 / sides[0].size + 1 / sides[1].size))
    if abs(sides[0].mean() - sides[1].mean()) < _SPREAD_EVIDENCE * error:
        return []
    label, place = place_of(int(positions[at * step + 1]), times)
    factor = max(before, after) / min(before, after)
    return [
        Caveat(
            "spread_change",
            f"varies about {factor:,.1f} times {'more' if after > before else 'less'} from {place} "
            "on, so one spread does not describe it.",
            "Analyze the two parts separately.",
            detail=label,
        )
    ]
