"""A series made ready for analysis: checked, and with its gaps closed or filled."""

import math
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tsrs import checks
from tsrs.arrays import Floats, Ints
from tsrs.columns import Columns, as_columns
from tsrs.dependence.interpolation import interpolate
from tsrs.errors import Caveat, InputError
from tsrs.formatting import counted, quoted
from tsrs.series import complete_positions, is_constant, require_varying
from tsrs.timeline.steps import Timeline

NAN_POLICIES = ("raise", "omit", "interpolate")

# Filled values count as if they had been observed, which shrinks a mean's error by their share.
_MUCH_FILLED = 0.05


class Observed(NamedTuple):
    """Values with time along the last axis, oldest first, and the step of each on the timeline."""

    values: Floats
    positions: Ints
    timeline: Timeline
    given: Columns
    # About missing values and skipped periods.
    gaps: tuple[Caveat, ...] = ()

    @property
    def about_times(self) -> tuple[Caveat, ...]:
        """What the caller cannot know to expect, since no argument asks for it."""
        return self.timeline.caveats + tuple(each for each in self.gaps if each.detail == "skipped")

    @property
    def rows(self) -> Ints | None:
        """The given row that each value comes from; None if skipped periods were filled in."""
        rows = self.timeline.by_step(np.arange(self.given.values.shape[-1], dtype=float))
        kept = rows[self.positions]
        return None if np.isnan(kept).any() else kept.astype(np.intp)

    @property
    def row_labels(self) -> "pd.Index[Any] | None":
        """The given index, for the values that are used."""
        if self.given.row_labels is None:
            return None
        return (
            self.timeline.times if (rows := self.rows) is None else self.given.row_labels.take(rows)
        )

    @property
    def labels(self) -> "pd.Index[Any]":
        """To label a result by: the times of the values, but years as they were given."""
        labels, times = self.given.row_labels, self.timeline.times
        if labels is None or times is None:
            return pd.Index(self.positions)
        is_numbered = labels.dtype.kind in "iuf" or isinstance(labels, pd.MultiIndex)
        rows = self.rows if is_numbered else None
        return times[self.positions] if rows is None else labels.take(rows)

    @property
    def time_in_steps(self) -> Floats | Ints:
        """What a line is fitted against."""
        return self.timeline.in_steps(self.positions)

    @property
    def ticks(self) -> Any:
        """Of each value, on a clock that all the columns of its table share."""
        clock = self.timeline.clock
        return self.positions if clock is None else clock.ticks[self.positions]

    def each_column(self) -> "list[Observed]":
        if self.values.ndim == 1:
            return [self]
        for name, column in zip(subjects(self.given, None), self.values, strict=True):
            require_varying(column, name)
        return [self._replace(values=column) for column in self.values]


def subjects(given: Columns, n_columns: int | None) -> list[str]:
    """What to call each column at the start of a sentence."""
    if given.values.ndim == 1:
        return ["The series"]
    if n_columns == 2:
        return ["The first column", "The second column"]
    return [f"Column {quoted(name)}" for name in given.names]


def observed(
    x: ArrayLike | Columns, nan_policy: str, n_columns: int | None = 1, of_level: bool = False
) -> Observed:
    """Check that ``x`` is that many finite, varying series of enough values.

    With None for ``n_columns`` any number will do, and some may be constant. ``of_level`` is as
    for `much_filled`.
    """
    checks.one_of(nan_policy, "nan_policy", NAN_POLICIES)
    given = as_columns(x, n_columns).in_shared_rows()
    if n_columns == 2:
        given.require_amounts()
    rows, names = given.values, subjects(given, n_columns)
    is_missing = np.isnan(np.atleast_2d(rows))
    missing = np.flatnonzero(is_missing.any(axis=0))
    if missing.size and nan_policy == "raise":
        which = int(is_missing[:, missing[0]].argmax())
        raise InputError(
            f"{names[which]} has {counted(int(is_missing[which].sum()), 'missing value')} (NaN), "
            f'the first at position {missing[0]}. Pass nan_policy="omit" to leave missing values '
            'out, or "interpolate" to fill them.'
        )
    positions = complete_positions(rows, names)
    if n_columns is not None and n_columns > 1:
        for name, column in zip(names, rows, strict=True):
            require_varying(column[positions], name)
    timeline = Timeline.of(given.row_labels)
    if given.caveats:
        timeline = timeline._replace(caveats=given.caveats + timeline.caveats)
    values = timeline.by_step(rows)
    n = values.shape[-1]
    if timeline.steps is not None:
        positions = np.sort(timeline.steps[positions])
    if positions.size == n:
        return Observed(values, positions, timeline, given)
    if nan_policy == "interpolate":
        filled = much_filled(n - positions.size, n, of_level)
        values = np.apply_along_axis(_interpolated, -1, values)
        return Observed(values, np.arange(n), timeline, given, filled)
    omitted = (_omitted(rows, values, positions, timeline),) if missing.size else ()
    return Observed(values[..., positions], positions, timeline, given, omitted + timeline.gaps())


def _interpolated(column: Floats) -> Floats:
    known = column[~np.isnan(column)]
    return np.nan_to_num(column, nan=known[0]) if is_constant(known) else interpolate(column)


def _omitted(rows: Floats, by_step: Floats, positions: Ints, timeline: Timeline) -> Caveat:
    n = rows.shape[-1]
    omitted = f"Omitted {counted(n - positions.size, 'missing value')} of {n:,}"
    if positions[-1] - positions[0] >= positions.size:
        return Caveat(
            "gaps",
            f"{omitted}; the values on either side of a gap count as neighbors.",
            "If they are long or many, use a stretch without them. For a mean or a trend, short "
            "ones can be interpolated.",
        )
    unmatched = int((~np.isnan(np.atleast_2d(by_step))).any(axis=0).sum()) - positions.size
    # Times say which values belong together, so only rows without them can be mismatched.
    if unmatched and timeline.clock is None:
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
