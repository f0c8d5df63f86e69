"""Lines of numbers at the top of a table that are none of its rows: a site, a count, a year."""

import numpy as np

from tsrs.arrays import Floats, Mask
from tsrs.data import patterns
from tsrs.data.cells import Cells, Positions
from tsrs.data.doubts import Doubt
from tsrs.data.grid import Grid
from tsrs.data.layout.profile import ODD_LINES, Profile
from tsrs.data.numbers.codes import is_customary
from tsrs.formatting import quoted

_FEWEST_BELOW, _MOST_BELOW = 8, 2_000
# In spans of the values below.
_FAR = 5
# A time in six digits or more, such as 202401, jumps at the turn of a month or a year.
_LEAST_STAMP = 100_000


def misfits_on_top(
    grid: Grid, profile: Profile, rows: Positions, is_headed: bool, notes: list[str]
) -> int:
    """How many rows break the order of the rest, or have another shape and other values."""
    rows = rows[:_MOST_BELOW]
    if rows.size < ODD_LINES + _FEWEST_BELOW:
        return 0
    keys = grid.block(rows, [profile.key])
    if is_headed and keys.iso_datetimes() is not None:
        return 0
    is_dated, reaches = keys.matches(patterns.TIME), grid.reaches[rows]
    if is_dated[ODD_LINES:].all():
        # Under a header, a row without a date is refused later.
        is_misfit = ~is_dated[:ODD_LINES] & (not is_headed)
    else:
        numbers, run = np.split(_roughly(keys), [ODD_LINES])
        run = run[np.isfinite(run)]
        if run.size < _FEWEST_BELOW:
            return 0
        usual = np.unique(reaches[ODD_LINES:])
        is_ragged = (reaches[:ODD_LINES] != usual[0]) & (usual.size == 1)
        is_odd = is_ragged & (not is_headed)
        if profile.is_timed:
            is_misfit = np.array([_breaks_the_run(key, run, is_headed) for key in numbers])
            if is_headed:
                # A whole row that comes in order is one, however long the pause after it.
                is_misfit &= is_ragged | ((numbers < run[0]) != (run[0] < run[-1]))
            is_twice = numbers == np.append(numbers[1:], run[0])
            is_misfit |= is_twice & (np.diff(run).all() and not is_headed)
            if (is_apart := np.abs(numbers - run[0]) > _reach_of(run)).any() and not is_headed:
                is_stamp = (numbers >= _LEAST_STAMP) & (np.abs(numbers - run[0]) < run[0] / 1000)
                is_strange = _has_strange_number(grid, profile, rows) & ~is_stamp
                is_misfit |= is_apart & (is_odd | is_strange)
        else:
            is_misfit = is_odd & _has_strange_number(grid, profile, rows)
    # The lines above a misfit are no rows either, even if they happen to fit.
    count = int(np.flatnonzero(is_misfit).max(initial=-1)) + 1 if is_misfit[0] else 0
    for row in rows[:count]:
        notes.append(
            Doubt(
                f"Skipped {_cite(grid, row)}, which does not fit the rows below it.",
                "If it is one of them, correct it, or give the table a header.",
            )
        )
    return count


def heads_with_numbers(
    grid: Grid, profile: Profile, rows: Positions, is_headed: bool, notes: list[str]
) -> bool:
    """Whether a first row of whole numbers, far from the values below, names the columns."""
    head = rows[: _MOST_BELOW * 10 // grid.width]
    if head.size <= _FEWEST_BELOW or not profile.values.size or profile.is_timed:
        return False
    is_whole = grid.fitting(r"\d{1,9}", head[:1], profile.values)[0]
    if not is_whole.any():
        return False
    numbers = _roughly(grid.block(head, profile.values)).reshape(head.size, -1)
    # Neither a code for a missing value nor a total in the last row belongs to the range.
    first, below = numbers[0], np.where(is_customary(numbers), np.nan, numbers)[1:-1]
    is_far = is_whole & (_spans_away(first, below) > _FAR)
    if not (is_far.all() if is_headed else is_far.any()) or is_customary(first).any():
        return False
    is_name = is_far & (_could_be_years(first) | (first == rows.size - 1))
    is_header = not is_headed and bool(is_name.all())
    taken, other = ("the header", "data") if is_header else ("data", "the header")
    choice = "none" if is_header else f"line {grid.lines[rows[0]]:,}"
    notes.append(
        Doubt(
            f"Took {_cite(grid, rows[0])} as {taken}. It lies far from the values below it.",
            f"If it is {other}, choose {choice} as the header row (option header_row).",
        )
    )
    return is_header


def _breaks_the_run(key: float, run: Floats, is_headed: bool) -> bool:
    """Whether a time or a row number cannot come before the run of later ones."""
    low, high, steps = run.min(), run.max(), np.diff(run)
    is_ordered = (steps >= 0).all() or (steps <= 0).all()
    if max(low - key, key - high) > high - low + _reach_of(run):
        # A record may begin with one early year, and 20231231 is only a day before 20240101.
        is_as_long = len(f"{key:.0f}") == len(f"{low:.0f}") and (is_headed or low >= _LEAST_STAMP)
        is_alike = is_as_long or _could_be_years(np.array([key, low])).all()
        return not (
            is_alike and ((key < low) == (run[0] == low) or (is_as_long and not is_ordered))
        )
    return bool(is_ordered and not is_headed and (key - run[0]) * np.sign(run[-1] - run[0]) > 0)


def _reach_of(run: Floats) -> float:
    """How far before a run its first few times could lie. One of a single year has no step."""
    return float((ODD_LINES + 1) * np.abs(np.diff(run)).max()) or 1.0


def _has_strange_number(grid: Grid, profile: Profile, rows: Positions) -> Mask:
    """Which of the first rows have a number well outside the range of its column."""
    rows = rows[: ODD_LINES + max(_MOST_BELOW * 10 // grid.width, _FEWEST_BELOW)]
    numbers = _roughly(grid.block(rows, profile.values)).reshape(rows.size, -1)
    return np.asarray((_spans_away(*np.split(numbers, [ODD_LINES])) > 1).any(axis=1))


def _spans_away(first: Floats, below: Floats) -> Floats:
    """How far numbers lie outside the range of their columns, in spans; NaN for a constant one."""
    low, high = np.fmin.reduce(below), np.fmax.reduce(below)
    return np.asarray(
        np.maximum(first - high, low - first) / np.where(high > low, high - low, np.nan)
    )


def _could_be_years(numbers: Floats) -> Mask:
    return np.asarray((numbers >= 1500) & (numbers < 2200))


def _roughly(cells: Cells) -> Floats:
    """Near enough to compare sizes, before the decimal mark is known."""
    plain = cells.sub(r"^[$€£ ]+|[%€ ]+$").replace(",", ".")
    numbers = plain.put(~plain.matches(r"[-+]?\d{1,19}(?:\.\d*)?(?:e[-+]?\d\d?)?"), "").floats()
    return np.full(len(cells), np.nan) if numbers is None else numbers


def _cite(grid: Grid, row: int) -> str:
    return f"{quoted(grid.text(row))} on line {grid.lines[row]:,}"
