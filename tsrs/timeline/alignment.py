"""Several series on one timeline."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from tsrs.arrays import Ints, Mask
from tsrs.errors import InputError
from tsrs.formatting import quoted
from tsrs.timeline.calendar import DAY
from tsrs.timeline.clock import Clock
from tsrs.timeline.periods import period_starts
from tsrs.timeline.times import Times, as_times
from tsrs.timeline.units import DAYS_IN_ANY, step_in_words

_WHICHEVER = "whichever they stand for."


def every_time(indexes: "Sequence[pd.Index[Any]]") -> "tuple[pd.Index[Any], list[Ints]]":
    """The times that any of them holds, in order, and where the rows of each lie among those."""
    times: list[Any] = [as_times(index) for index in indexes]
    kinds = {(each.dtype.kind in "iuf" or each.dtype.kind, _zone(each) is None) for each in times}
    if len(kinds) > 1:
        raise InputError(
            "The series cannot be aligned, since only some of their times have a time zone, or a "
            "date. Convert them to one kind, such as with tz_localize."
        )
    if not all(each.is_unique and not each.hasnans for each in times):
        raise InputError(
            "The series cannot be aligned, since a time repeats or is missing. Keep one row a time."
        )
    if times[0].dtype.kind == "M":
        times = _stamped_alike(times)
    if times[0].dtype.kind == "M" and len({each.dtype for each in times}) > 1:
        zone = _zone(times[0])
        times = [(each.tz_convert(zone) if zone else each).as_unit("us") for each in times]
    joined = times[0].append(times[1:])
    places, _ = joined.factorize(sort=True)
    # Years stay years, and periods periods, where all the series have them.
    is_one_kind = len({(type(each.array), each.dtype) for each in map(_flat, indexes)}) == 1
    labels = _flat(indexes[0]).append(list(map(_flat, indexes[1:]))) if is_one_kind else joined
    every = labels[np.unique(places, return_index=True)[1]].rename(times[0].name)
    return every, np.split(places, np.cumsum([each.size for each in times])[:-1])


def require_one_step(times: Times, is_known: Mask, names: Sequence[Hashable]) -> None:
    """Refuse to pair a value for a whole period with one for only a part of it.

    ``is_known`` says, for each column, at which of the times it has a value.
    """
    if not isinstance(times, pd.DatetimeIndex) or times.hasnans:
        return
    days, order = {}, times.argsort()
    patterns = {known.tobytes(): (known, name) for known, name in zip(is_known, names, strict=True)}
    for known, name in patterns.values():
        if (step := Clock.of(times[order[known[order]]]).calendar().step) is not None:
            days[name] = float(step / DAY)
    if not days:
        return
    coarse, fine = max(days, key=days.__getitem__), min(days, key=days.__getitem__)
    if days[coarse] > 1.5 * days[fine]:
        long, short = (_every(days[name]) for name in (coarse, fine))
        raise InputError(
            f"Column {quoted(coarse)} has one value {long}, but {quoted(fine)} has one {short}, so "
            f"a row would pair a whole period with a part of it. Aggregate both to one value "
            f"{long} first: by their mean, their sum or their last value, {_WHICHEVER}",
            page={_WHICHEVER: f"{_WHICHEVER} That is on the Series page."},
            command={_WHICHEVER: f"{_WHICHEVER} Use --aggregate, and --step."},
        )


def _every(days: float) -> str:
    if unit := step_in_words(days):
        return f"{'an' if unit == 'hour' else 'a'} {unit}"
    units = (
        each for each in ("year", "month", "day", "hour", "minute") if DAYS_IN_ANY[each] < days
    )
    unit = next(units, "second")
    return f"every {days / DAYS_IN_ANY[unit]:.2g} {unit}s"


def _stamped_alike(times: list[pd.DatetimeIndex]) -> list[pd.DatetimeIndex]:
    """Where some mark a month, a quarter or a year by its first day, and some by its last."""
    days = [each.tz_localize(None).to_numpy().astype("datetime64[D]") for each in times]
    for period in ("year", "quarter", "month"):
        firsts, lasts = (
            np.array([(period_starts(each + on, period) == each + on).all() for each in days])
            for on in (0, 1)
        )
        is_one_a_day = all(np.unique(each).size == each.size for each in days)
        if (firsts | lasts).all() and firsts.any() and lasts.any() and is_one_a_day:
            starts = (period_starts(each, period).astype("datetime64[s]") for each in days)
            return [pd.DatetimeIndex(each, name=times[0].name) for each in starts]
        if (firsts | lasts).any():
            break
    return times


def _zone(times: Times) -> Any:
    return getattr(times, "tz", None)


def _flat(index: "pd.Index[Any]") -> Any:
    return as_times(index) if isinstance(index, pd.MultiIndex) else index
