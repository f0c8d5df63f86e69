"""What a record of the table looks like, and so what each row of the grid is."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from tsrs.arrays import Mask
from tsrs.data import patterns
from tsrs.data.cells import Cells, Positions
from tsrs.data.grid import Grid
from tsrs.data.times.datetimes import evenness
from tsrs.errors import InputError
from tsrs.formatting import quoted
from tsrs.series import FEWEST_VALUES

_HEAD_ROWS, _HEAD_CELLS = 3_000, 200_000
ODD_LINES = 3
_TIME_OR_COUNT = rf"{patterns.TIME}|{patterns.BARE_NUMBER} ?(?:{patterns.FOOTNOTE}|[pre])?"


class Kind(IntEnum):
    """What a row is."""

    BLANK = 0
    ASIDE = 1  # a comment or a total
    TEXT = 2
    MIXED = 3  # figures, but not as a record has them
    RECORD = 4


class Profile(NamedTuple):
    """The pattern of the records."""

    model: int  # a row that is surely one of them
    key: int  # the column by which one is known: its time, or else its first figure
    is_timed: bool  # whether that column holds times or counts rows
    values: Positions  # the columns that hold figures, besides any such times


def find_profile(grid: Grid, start: int) -> Profile:
    """Learn the pattern from the first long run of like rows, at or after ``start``."""
    rows = start + np.flatnonzero(grid.is_filled[start:])
    if not rows.size:
        problem = "has no values below the header row" if start else "is empty"
        raise InputError(f"The file {problem}. It needs a column of numbers, one value a line.")
    head = rows[: min(_HEAD_ROWS, _HEAD_CELLS // grid.width)]
    head = head[~is_comment(grid.block(head, [0]))]
    figures = grid.fitting(patterns.FIGURE, head)
    if not figures.any():
        raise InputError(
            f"The file has text, starting with {quoted(grid.text(rows[0]))}, and no values below "
            "it. Add the values, or choose the mark between the columns (option separator)."
        )
    run = _model_run(figures)
    model, figures = head[run], figures[run]
    is_text = ~figures & ~grid.fitting(patterns.MISSING, model)
    is_mostly_figures = figures.any(axis=0) & (figures.sum(axis=0) >= is_text.sum(axis=0))
    # Of many lines, a few may be wider than the table, and the first few may be none of its rows.
    is_long = model.size > FEWEST_VALUES
    reach = np.sort(grid.reaches[model])[-1 - ODD_LINES * is_long]
    columns = np.flatnonzero(is_mostly_figures[:reach])
    dated = columns[grid.fitting(patterns.TIME, model).mean(axis=0)[columns] > 0.5]
    key = int(dated[0] if dated.size else figures[0].argmax())
    keys = grid.block(model[ODD_LINES * is_long :], [key])
    is_timed = dated.size > 0 or (columns.size > 1 and _counts(keys))
    values = columns[columns != key] if is_timed else columns
    return Profile(int(model[model.size // 2]), key, is_timed, values)


def kinds_of_rows(grid: Grid, profile: Profile) -> Positions:
    keys = grid.block(np.arange(len(grid)), [profile.key])
    is_record = keys.matches(_TIME_OR_COUNT if profile.is_timed else patterns.NUMBER)
    kinds = np.where(is_record, Kind.RECORD, Kind.BLANK)
    # Few rows are left, and only those need a closer look.
    others = np.flatnonzero(~is_record & grid.is_filled)
    is_figure = grid.fitting(patterns.FIGURE, others, profile.values)
    kinds[others] = np.where(is_figure.any(axis=1), Kind.MIXED, Kind.TEXT)
    if not profile.is_timed:
        is_missing = grid.fitting(patterns.MISSING, others, profile.values)
        is_filled = grid.fitting(".+", others, profile.values)
        kinds[others[(is_figure | is_missing).all(axis=1) & is_filled.any(axis=1)]] = Kind.RECORD
        # One word in every column names none of them: it marks missing values.
        words = grid.block(others, profile.values).distinct()[1].reshape(is_filled.shape)
        is_marked = (words == words[:, :1]).all(axis=1) & (is_filled.sum(axis=1) > 1)
        kinds[others[is_marked & (kinds[others] == Kind.TEXT)]] = Kind.MIXED
    is_total = keys[others].matches(patterns.TOTAL) & is_figure.any(axis=1)
    kinds[others[is_total]] = Kind.ASIDE
    firsts = keys if profile.key == 0 else grid.block(np.arange(len(grid)), [0])
    suspects = others if profile.key == 0 else np.arange(len(grid))
    # "#1" may label a record, but "# 1" starts a comment.
    is_aside = is_comment(firsts[suspects]) & ~(
        is_record[suspects] & firsts[suspects].matches(r"#\S+")
    )
    kinds[suspects[is_aside]] = Kind.ASIDE
    return kinds


def is_comment(first_cells: Cells) -> Mask:
    is_error_value = first_cells.matches(patterns.MISSING) & ~first_cells.matches("#|//")
    return first_cells.matches(patterns.COMMENT) & ~is_error_value


def _model_run(figures: Mask) -> slice:
    """A run of rows whose first figure is in the same column.

    Of the runs that are long enough to be a series, take the first of those whose figures start
    furthest left: details such as "Latitude, 52.5" have theirs after a label.
    """
    leftmost = np.where(figures.any(axis=1), figures.argmax(axis=1), -1)
    starts = np.flatnonzero(np.diff(leftmost, prepend=-2))
    lengths = np.diff(starts, append=leftmost.size) * (leftmost[starts] >= 0)
    long = np.flatnonzero(lengths >= min(lengths.max(), FEWEST_VALUES))
    best = long[leftmost[starts[long]].argmin()]
    return slice(starts[best], starts[best] + lengths[best])


def _counts(cells: Cells) -> bool:
    """Whether a column runs one way in even steps, as years and row numbers do."""
    values = cells[cells.matches(r"\d{1,19}(?:\.\d+)?")].floats()
    if values is None or values.size < max(2, 0.75 * len(cells)):
        return False
    steps = np.diff(values)
    runs_one_way = max((steps >= 0).sum(), (steps <= 0).sum()) >= 0.75 * steps.size
    is_long = values.min() >= 1000 and (values % 1 == 0).all()  # years, or dates as numbers
    is_even = (np.abs(steps) == 1).all() or (steps.size > 3 and evenness(values) > 0.8)
    return bool(runs_one_way and (is_long or is_even))
