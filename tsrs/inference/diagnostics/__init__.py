"""Reasons to doubt a result. docs/accuracy.md measures how often each is missed or false."""

from dataclasses import replace

from tsrs import progress
from tsrs.arrays import Floats, Ints, deviations, difference_ignoring_rounding
from tsrs.dependence.missing import Observed, subjects
from tsrs.dependence.patterns import is_fixed_in_time, season_of
from tsrs.dependence.season import find_period
from tsrs.errors import Caveat, Message
from tsrs.inference.diagnostics.level import unsteady_level
from tsrs.inference.diagnostics.stretches import burn_in, settled_from, spread_change, stuck
from tsrs.inference.diagnostics.tails import heavy_tails
from tsrs.series import is_constant, unit_free
from tsrs.statistics import Statistic
from tsrs.timeline.steps import Timeline
from tsrs.timeline.words import every

# The ways in which the level of a series is found not to be stationary.
UNSTEADY = ("trend", "unit_root", "seasonality", "level_shift", "burn_in")

# Shorter series cannot tell a pattern from chance.
FEWEST_TO_TEST = 20
# So many standard deviations off, a start is a burn-in even if the rest seems to wander.
_PLAINLY_FAR = 8


def about_data(data: Observed, x: Floats, statistic: Statistic) -> tuple[Caveat, ...]:
    """The doubts about the data that bear on the statistic, whose methods resample ``x``."""
    if (residuals := statistic.residuals(x)) is not None:
        used = [("The residual series", residuals)]
    elif x.ndim == 2:
        names = subjects(data.given, statistic.n_columns)
        used = [(names[which], x[which]) for which in statistic.used_columns(x)]
    else:
        used = [("The series", data.values) if data.values.ndim == 1 else ("The difference", x)]
    caveats = list(statistic.caveats)
    for subject, values in used:
        if is_constant(values):
            continue
        found = _doubts(unit_free(deviations(values)), data.positions, data.timeline)
        found = [caveat for caveat in found if not statistic.holds(caveat)]
        if not statistic.is_linearizable:
            found = [_for_a_function(each, values, x.ndim > 1) for each in found]
        progress.pulse()
        if not any(caveat.code == "burn_in" for caveat in found):
            found += heavy_tails(x if x.ndim == 1 else values, statistic)
        caveats += [replace(each, message=f"{subject} {each.message}") for each in found]
    return tuple(caveats)


def _doubts(values: Floats, positions: Ints, timeline: Timeline) -> list[Caveat]:
    """Their messages lack a subject. A burn-in explains what else it would be taken for."""
    if values.size < FEWEST_TO_TEST:
        return []
    times = timeline.times
    runs = stuck(values, positions, times)
    if start := settled_from(values):
        rest = _unsteady(deviations(values[start:]), positions[start:], timeline)
        is_plain = (
            start < values.size / 3
            and abs(values[0] - values[start]) > _PLAINLY_FAR * values[start:].std()
        )
        if is_plain or not any(caveat.code in ("trend", "unit_root") for caveat in rest):
            return [burn_in(start, positions, times), *runs, *rest]
    found = _unsteady(values, positions, timeline)
    # The spread of a series that wanders follows its level, and a stuck one has none.
    has_a_spread = not runs and not any(caveat.code == "unit_root" for caveat in found)
    return runs + found + (spread_change(values, positions, times) if has_a_spread else [])


def _unsteady(values: Floats, positions: Ints, timeline: Timeline) -> list[Caveat]:
    """A season is taken out first, since it hides the others."""
    if values.size < FEWEST_TO_TEST:
        return []
    seasons = []
    if period := find_period(values, positions, timeline.times):
        seasons.append(_seasonality(period, timeline))
        values = difference_ignoring_rounding(values, season_of(values, positions, period))
    progress.pulse()
    return seasons + unsteady_level(values, positions, timeline) if values.any() else seasons


def _seasonality(period: float, timeline: Timeline) -> Caveat:
    return Caveat(
        "seasonality",
        f"repeats a pattern {every(period, timeline)}, which resampling mistakes for memory.",
        Message('Remove the season, or keep it in place with "gsbb".', methods=["gsbb"]),
        detail=period,
    )


def _for_a_function(caveat: Caveat, values: Floats, is_in_table: bool) -> Caveat:
    """A function that fits a line or a season needs them left in place, not removed."""
    if not (is_in_table and is_fixed_in_time(values)):
        return caveat
    return replace(
        caveat,
        message="is fixed in time, as a row number or a date is, but resampling moves its rows.",
        remedy="Use tsrs.regress, or resample the residuals of your model with tsrs.OnResiduals.",
    )
