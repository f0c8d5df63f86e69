"""A table whose columns lack different rows: each value of a function takes the rows it needs."""

from collections.abc import Hashable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tsrs.columns import Columns
from tsrs.dependence.missing import Observed, observed
from tsrs.errors import InputError
from tsrs.statistics import Statistic
from tsrs.statistics.function import Function, PlainFunction
from tsrs.statistics.own_model import OnResiduals
from tsrs.statistics.probes import tried, values_moved_by

# Each set of rows is resampled on its own, with the whole function called each time.
_MOST_PARTS = 100


class Part(NamedTuple):
    """Some of a statistic's values, and the data that they rest on."""

    data: Observed
    statistic: Statistic
    # Of its values among all; None if it has them all.
    places: list[int] | None = None


def parts_by_need(given: Columns, statistic: Statistic, nan_policy: str) -> list[Part]:
    """Where the needs cannot be told, there is one part: the rows that every column has."""
    try:
        parts = _parts(given, statistic, nan_policy)
    except _Unclear:
        parts = []
    return parts or [Part(observed(given, nan_policy, None, statistic.is_of_level), statistic)]


def with_stand_ins(given: Columns, places: list[int]) -> Columns:
    """With the gaps of those columns filled from their own values, where nothing depends on it."""
    values, absent = given.values.copy(), given.absent
    for place in places:
        is_missing = np.isnan(values[place])
        own = np.arange(1.0, 11) if is_missing.all() else values[place, ~is_missing]
        values[place, is_missing] = np.resize(own, is_missing.sum())
    if absent is not None:
        absent = absent & ~np.isin(np.arange(len(values)), places)[:, None]
    return replace(given, values=values, absent=absent if np.any(absent) else None)


class _Unclear(Exception):
    """The function fails on the stand-ins, or notices them."""


def _parts(given: Columns, statistic: Statistic, nan_policy: str) -> list[Part]:
    # Columns that lack the same rows are needed or not together.
    alike: dict[bytes, list[int]] = {}
    for place, is_missing in enumerate(given.is_missing):
        if is_missing.any():
            alike.setdefault(is_missing.tobytes(), []).append(place)
    groups = list(alike.values())
    trial = observed(with_stand_ins(given, [p for group in groups for p in group]), "raise", None)
    if isinstance(statistic, OnResiduals):
        functions = (PlainFunction(each) for each in (statistic.function, statistic.fitted))
        is_needed = np.any([_needs(each, trial, groups).any(axis=0) for each in functions], axis=0)
        is_needed |= [statistic.column in given.names[group] for group in groups]
        needs = is_needed[None]
    elif isinstance(statistic, Function):
        needs = _needs(statistic, trial, groups)
    else:
        return []
    by_need: dict[Hashable, list[int]] = {}
    for place, own in enumerate(needs):
        by_need.setdefault(own.tobytes(), []).append(place)
    if needs.all() or len(by_need) > _MOST_PARTS:
        return []
    parts = []
    for places in by_need.values():
        unused = [p for which in np.flatnonzero(~needs[places[0]]) for p in groups[which]]
        data = observed(with_stand_ins(given, unused), nan_policy, None)
        part = Part(data, statistic)
        if isinstance(statistic, Function):
            if len(by_need) > 1:
                part = Part(data, statistic.keeping(places), places)
            _require_unnoticed(part, unused)
        parts.append(part)
    return parts


def _needs(function: Function, trial: Observed, groups: list[list[int]]) -> np.ndarray:
    """For each value (rows), whether it depends on each group of columns."""
    try:
        fitted = function.fitted_to(trial)
    except InputError:
        raise _Unclear from None
    return np.transpose([values_moved_by(group, trial.values, fitted) for group in groups])


def _require_unnoticed(part: Part, unused: list[int]) -> None:
    """A function that drops or counts the missing values depends on them after all."""
    fitted, blanked = part.statistic.fitted_to(part.data), part.data.values.copy()
    blanked[unused] = np.nan
    with np.errstate(all="ignore"):
        if not np.allclose(tried(fitted, blanked), fitted.of_series(part.data.values), 1e-9, 0):
            raise _Unclear
