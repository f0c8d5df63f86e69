"""Lines of numbers at the top of a table that are none of its rows: a site, a count, a year."""

import numpy as np

from tsrs.arrays import Floats
from tsrs.data import patterns
from tsrs.data.cells import Cells, Positions
from tsrs.data.doubts import Doubt
from tsrs.data.grid import Column, Grid
from tsrs.data.layout.profile import ODD_LINES, Profile
from tsrs.data.numbers.codes import is_customary
from tsrs.data.times.datetimes import is_whole
from tsrs.data.times.numbered import read_numbered
from tsrs.data.times.oddness import oddness
from tsrs.formatting import quoted

_FEWEST_BELOW, _MOST_BELOW = 8, 2_000
# In spans of the values below.
_FAR = 5
# In points of oddness: to skip any lines, or any under a header; for each line that is skipped; and
# for one that is kept though it has another shape, or a number outside the range of its column.
_SKIPPING, _UNDER_A_HEADER, _A_LINE, _UNLIKE = 3.5, 12.5, 5.5, 5


def misfits_on_top(
    grid: Grid, profile: Profile, rows: Positions, is_headed: bool, notes: list[str]
) -> int:
    """How many lines to skip: the count that leaves the least odd table."""
    rows = rows[:_MOST_BELOW]
    if rows.size < ODD_LINES + _FEWEST_BELOW:
        return 0
    keys = Column("time", grid.block(rows, [profile.key]), grid.lines[rows])
    if (is_dated := keys.cells.matches(patterns.TIME))[ODD_LINES:].all():
        # Under a header, a row without a date is refused later.
        count = 0 if is_headed else int(is_dated.argmax())
    else:
        points = np.array([_oddness(keys, skipped) for skipped in range(ODD_LINES + 1)])
        # Where there are times, the last line to be skipped must be one that spoils them.
        may_skip = np.append(True, points[1:] + 1 < points[:-1]) | (not profile.is_timed)
        unlike = np.append(_unlikeness(grid, profile, rows), 0)
        skipping = (_UNDER_A_HEADER if is_headed else _SKIPPING) + _A_LINE * np.arange(points.size)
        points = points * profile.is_timed + unlike[::-1].cumsum()[::-1]
        points[1:] += skipping[1:]
        count = int(np.where(may_skip, points, np.inf).argmin())
    remedy = "If it is one of them, correct it, or give the table a header."
    for row in rows[:count]:
        message = f"Skipped {_cite(grid, row)}, which does not fit the rows below it."
        notes.append(Doubt(message, remedy))
    return count


def heads_with_numbers(
    grid: Grid, profile: Profile, rows: Positions, is_headed: bool, notes: list[str]
) -> bool:
    """Whether a first row of whole numbers, far from the values below, names the columns."""
    head = rows[: _MOST_BELOW * 10 // grid.width]
    if head.size <= _FEWEST_BELOW or not profile.values.size or profile.is_timed:
        return False
    is_count = grid.fitting(r"\d{1,9}", head[:1], profile.values)[0]
    if not is_count.any():
        return False
    numbers = _roughly(grid.block(head, profile.values)).reshape(head.size, -1)
    # Neither a code for a missing value nor a total in the last row belongs to the range.
    first, below = numbers[0], np.where(is_customary(numbers), np.nan, numbers)[1:-1]
    is_far = is_count & (_spans_away(first, below) > _FAR)
    if not (is_far.all() if is_headed else is_far.any()) or is_customary(first).any():
        return False
    is_name = is_far & (is_whole(first, 1500, 2199) | (first == rows.size - 1))
    is_header = not is_headed and bool(is_name.all())
    taken, other = ("the header", "data") if is_header else ("data", "the header")
    choice = "none" if is_header else f"line {grid.lines[rows[0]]:,}"
    message = f"Took {_cite(grid, rows[0])} as {taken}. It lies far from the values below it."
    remedy = f"If it is {other}, choose {choice} as the header row (option header_row)."
    notes.append(Doubt(message, remedy))
    return is_header


def _oddness(keys: Column, skipped: int) -> float:
    """That of the best reading of the times, without the first few."""
    numbers = _roughly(keys.cells)
    is_kept = np.isfinite(numbers) & (np.arange(numbers.size) >= skipped)
    rest = keys._replace(cells=keys.cells[is_kept])
    readings = read_numbered(rest, numbers[is_kept], True) if is_kept.any() else []
    return min(map(oddness, readings), default=0)


def _unlikeness(grid: Grid, profile: Profile, rows: Positions) -> Floats:
    """The points of each of the first rows, for its shape and for its numbers."""
    usual = np.unique(grid.reaches[rows[ODD_LINES:]])
    is_ragged = (grid.reaches[rows[:ODD_LINES]] != usual[0]) & (usual.size == 1)
    rows = rows[: ODD_LINES + max(_MOST_BELOW * 10 // grid.width, _FEWEST_BELOW)]
    numbers = _roughly(grid.block(rows, profile.values)).reshape(rows.size, -1)
    is_strange = (_spans_away(*np.split(numbers, [ODD_LINES])) > 1).any(axis=1)
    return np.asarray(_UNLIKE * np.add(is_ragged, is_strange, dtype=float))


def _spans_away(first: Floats, below: Floats) -> Floats:
    """How far numbers lie outside the range of their columns, in spans; NaN for a constant one."""
    low, high = np.fmin.reduce(below), np.fmax.reduce(below)
    return np.asarray(
        np.maximum(first - high, low - first) / np.where(high > low, high - low, np.nan)
    )


def _roughly(cells: Cells) -> Floats:
    """Near enough to compare sizes, before the decimal mark is known."""
    plain = cells.sub(r"^[$€£ ]+|[%€ ]+$").replace(",", ".")
    numbers = plain.put(~plain.matches(r"[-+]?\d{1,19}(?:\.\d*)?(?:e[-+]?\d\d?)?"), "").floats()
    return np.full(len(cells), np.nan) if numbers is None else numbers


def _cite(grid: Grid, row: int) -> str:
    return f"{quoted(grid.text(row))} on line {grid.lines[row]:,}"
