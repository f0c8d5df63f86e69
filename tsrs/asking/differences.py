"""Separate series, each resampled on its own, and the difference of their estimates."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from tsrs.asking.estimation import Posed
from tsrs.errors import InputError, errors_at
from tsrs.formatting import capitalized, listed
from tsrs.inference.estimate import Doubts, Estimate
from tsrs.inference.estimator import Request, estimates, intervals_of, side_by_side
from tsrs.inference.intervals import OfDifference
from tsrs.inference.problem import Problem
from tsrs.methods import Method
from tsrs.methods.base import in_common
from tsrs.statistics import Statistic
from tsrs.timeline.calendar import ALIKE, DAY


def each_posed(
    parts: Sequence[Any], statistic: Statistic, nan_policy: str, places: Sequence[str]
) -> Posed:
    """Pose each part. ``places`` say where a message belongs, as in "before the change"."""
    posed = []
    for part, place in zip(parts, places, strict=True):
        with errors_at(capitalized(place)):
            posed.append(Problem.each(part, statistic, nan_policy))
    _require_one_unit([group[0] for group in posed])
    if statistic.grows_with_length and len({each.n for group in posed for each in group}) > 1:
        raise InputError(
            f"The {statistic.label} grows with the length of a series, so series of different "
            "lengths cannot be compared by it. Cut them to one length."
        )
    return posed


def _require_one_unit(problems: Sequence[Problem]) -> None:
    """Slopes per step can be compared only if the steps are equally long."""
    if len(units := dict.fromkeys(each.statistic.unit for each in problems)) > 1:
        raise InputError(
            f"The series count their time in different units, so their slopes are {listed(units)}. "
            "Give them one kind of time, or ask for the slope per step."
        )
    if list(units) == ["per step"]:
        dated = (each.data for each in problems if each.data.ticks.dtype.kind == "M")
        steps = [np.ptp(data.ticks) / DAY / np.ptp(data.positions) for data in dated]
        if steps and max(steps) > (1 + ALIKE) * min(steps):
            raise InputError(
                f"The steps of the series last from {min(steps):.3g} to {max(steps):.3g} days, so "
                "their slopes per step cannot be compared. Ask for the slope per day or per year."
            )


def separately(
    posed: Posed, method: Method, request: Request, places: Sequence[str]
) -> list[list[Estimate]]:
    """Estimate each group from a seed of its own, with its place in each of its warnings."""
    requests, results = request.for_each_of(len(posed)), []
    for problems, own, place in zip(posed, requests, map(capitalized, places), strict=True):
        with errors_at(place):
            found = estimates(problems, method, own)
        results.append([replace(e, doubts=e.doubts._replace(place=place)) for e in found])
    return results


def minus(
    first: list[Estimate], second: list[Estimate], names: tuple[str, str], request: Request
) -> list[Estimate]:
    """Each of the first estimates, less the one of its label among the second."""
    ours, theirs = ([each.label for each in side] for side in (first, second))
    if len(ours) != len(theirs) or set(ours) != set(theirs):
        raise InputError(
            f"The two must give the same values, but their labels are {listed(ours, 5)} and "
            f"{listed(theirs, 5)}. Give them the same columns, or use a statistic of one value."
        )
    others = {each.label: each for each in second}
    return [_minus(each, others[each.label], names, request) for each in first]


def _minus(first: Estimate, second: Estimate, names: tuple[str, str], request: Request) -> Estimate:
    """Its ``method`` leaves unset what the two chose differently."""
    method, both = in_common([first.method, second.method]), (first, second)
    draws = side_by_side([[first], [second]], request)
    widths = np.array([np.ptp(each.intervals.ends(0.95)) for each in both])
    unwidened = math.hypot(*widths / [each.widening for each in both])
    found = replace(
        first,
        value=first.value - second.value,
        standard_error=math.hypot(first.standard_error, second.standard_error),
        replicates=draws[0] - draws[1],
        leave_out_values=None,
        method=method,
        seed=request.seed,
        n=first.n + second.n,
        n_resamples=first.n_resamples + (0 if method.is_bootstrap else second.n_resamples),
        widening=math.hypot(*widths) / unwidened if unwidened else 1.0,
        intervals=OfDifference((first.value, second.value), (first.intervals, second.intervals)),
        doubts=Doubts(),
        source=None,
        qualifier=" minus ".join(names),
        parts=dict(zip(names, both, strict=True)),
    )
    if found.interval in ("studentized", "bca"):
        return found
    return replace(found, intervals=intervals_of(found.interval, found.value, method, found))
