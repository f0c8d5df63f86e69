"""A series made ready for analysis: checked, and with its gaps closed or filled."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tsrs import checks
from tsrs.arrays import Floats, Ints
from tsrs.dependence.interpolation import interpolate
from tsrs.errors import Caveat, InputError
from tsrs.formatting import counted
from tsrs.series import as_floats, as_pair, complete_positions, index_of
from tsrs.timeline.steps import Timeline

NAN_POLICIES = ("raise", "omit", "interpolate")

# Filled values count as if they had been observed, which shrinks a mean's error by their share.
_MUCH_FILLED = 0.05


class Observed(NamedTuple):
    """Values with time along the last axis, oldest first, and the step of each on the timeline."""

    values: Floats
    positions: Ints
    timeline: Timeline
    # About missing values and skipped periods.
    gaps: tuple[Caveat, ...] = ()

    @property
    def about_times(self) -> tuple[Caveat, ...]:
        """What the caller cannot know to expect, since no argument asks for it."""
        return self.timeline.caveats + tuple(each for each in self.gaps if each.detail == "skipped")


def observed(
    x: ArrayLike, nan_policy: str, paired: bool = False, of_level: bool = False
) -> Observed:
    """Check that ``x`` is one finite, varying series of enough values, or a pair of them.

    ``of_level`` is as for `much_filled`.
    """
    checks.one_of(nan_policy, "nan_policy", NAN_POLICIES)
    rows = as_pair(x) if paired else as_floats(x)
    missing = np.flatnonzero(np.isnan(np.atleast_2d(rows)).any(axis=0))
    if missing.size and nan_policy == "raise":
        raise InputError(
            f"The series has {counted(missing.size, 'missing value')} (NaN), the first at "
            f'position {missing[0]}. Pass nan_policy="omit" to leave missing values out, or '
            '"interpolate" to fill them.'
        )
    positions = complete_positions(rows)
    timeline = Timeline.of(index_of(x))
    values = timeline.by_step(rows)
    n = values.shape[-1]
    if timeline.steps is not None:
        positions = np.sort(timeline.steps[positions])
    if positions.size == n:
        return Observed(values, positions, timeline)
    if nan_policy == "interpolate":
        filled = np.apply_along_axis(interpolate, -1, values)
        return Observed(
            filled, np.arange(n), timeline, much_filled(n - positions.size, n, of_level)
        )
    omitted = (_omitted(rows, values, positions),) if missing.size else ()
    return Observed(values[..., positions], positions, timeline, omitted + timeline.gaps())


def _omitted(rows: Floats, by_step: Floats, positions: Ints) -> Caveat:
    n = rows.shape[-1]
    omitted = f"Omitted {counted(n - positions.size, 'missing value')} of {n:,}"
    is_known = ~np.isnan(np.atleast_2d(by_step))
    if positions[-1] - positions[0] >= positions.size:
        return Caveat(
            "gaps",
            f"{omitted}; the values on either side of a gap count as neighbors.",
            "Use a stretch without them, or for a mean or a trend, interpolate short gaps.",
        )
    if unmatched := int(is_known.any(axis=0).sum()) - positions.size:
        return Caveat(
            "gaps",
            "The columns differ in length, so they are matched row by row, and the "
            f"values in {counted(unmatched, 'row')} of {n:,} are left out for want of a partner.",
            "Check that the values in a row belong together. Separate samples cannot be paired.",
            detail="ends",
        )
    return Caveat("gaps", f"{omitted}, all at an end.", "That does no harm.", detail="ends")


def much_filled(missing: int, n: int, of_level: bool) -> tuple[Caveat, ...]:
    """``of_level`` says that the statistic is a mean or a trend, which filling does not bias.

    Any other is biased by about the share that is filled, while its error shrinks as 1/√n. So on a
    long series even a small share is too much.
    """
    most = _MUCH_FILLED * n if of_level else min(_MUCH_FILLED * n, math.sqrt(n) / 4)
    if missing <= most:
        return ()
    return (
        Caveat(
            "gaps",
            f"Interpolated {counted(missing, 'missing value')} of {n:,} ({missing / n:.1%}). They "
            "are smoother than real ones, which shrinks a spread, inflates a memory, and can pin a "
            "median.",
            "Omit them instead, or use a stretch with fewer gaps.",
        ),
    )
