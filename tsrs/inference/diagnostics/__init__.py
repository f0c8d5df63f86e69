"""Reasons to doubt a result. docs/accuracy.md measures how often each is missed or false."""

from dataclasses import replace
from typing import Any

import pandas as pd

from tsrs import progress
from tsrs.arrays import Floats, Ints
from tsrs.dependence.missing import Observed, subjects
from tsrs.dependence.patterns import season_of
from tsrs.errors import Caveat
from tsrs.inference.diagnostics.level import unsteady_level
from tsrs.inference.diagnostics.season import find_period, seasonality
from tsrs.inference.diagnostics.tails import heavy_tails
from tsrs.series import is_constant, unit_free
from tsrs.statistics import Statistic
from tsrs.statistics.base import deviations, difference_ignoring_rounding

# The four ways in which a series is found not to be stationary.
UNSTEADY = ("trend", "unit_root", "seasonality", "level_shift")

# Shorter series cannot tell a pattern from chance.
FEWEST_TO_TEST = 20


def about_data(data: Observed, x: Floats, statistic: Statistic) -> tuple[Caveat, ...]:
    """The doubts about the data that bear on the statistic, whose methods resample ``x``."""
    if x.ndim == 2:
        names = subjects(data.given, statistic.n_columns)
        used = [(names[which], x[which]) for which in statistic.used_columns(x)]
    else:
        used = [("The series", data.values) if data.values.ndim == 1 else ("The difference", x)]
    caveats: list[Caveat] = []
    for subject, values in used:
        if is_constant(values):
            continue
        found = _unsteady(unit_free(deviations(values)), data.positions, data.timeline.times)
        if statistic.weighs_time:
            found = [caveat for caveat in found if caveat.code != "trend"]
        progress.pulse()
        found += heavy_tails(x if x.ndim == 1 else values, statistic)
        caveats += [replace(each, message=f"{subject} {each.message}") for each in found]
    return tuple(caveats)


def _unsteady(values: Floats, positions: Ints, times: "pd.Index[Any] | None") -> list[Caveat]:
    """Their messages lack a subject. A season is taken out first, since it hides the others."""
    if values.size < FEWEST_TO_TEST:
        return []
    seasons = []
    if period := find_period(values, positions, times):
        seasons.append(seasonality(period))
        values = difference_ignoring_rounding(values, season_of(values, positions, period))
    progress.pulse()
    return seasons + unsteady_level(values, positions, times) if values.any() else seasons
