"""Whether a regression may only reflect that its series drift."""

import math
from collections.abc import Hashable

import numpy as np

from tsrs.arrays import Floats
from tsrs.dependence.long_run import condensed
from tsrs.dependence.patterns import is_fixed_in_time, line_of
from tsrs.errors import Caveat
from tsrs.formatting import listed, quoted
from tsrs.inference.diagnostics import FEWEST_TO_TEST
from tsrs.inference.diagnostics.level import LONGEST_TESTED, RETURNS_TO_MEAN, keeps_unit_root
from tsrs.questions.regression.remedies import ADD_THE_TREND
from tsrs.series import is_constant

# Two series that a line explains this well go together for that reason alone.
_MOSTLY_A_LINE = 0.5


def spurious(
    x: Floats, names: tuple[Hashable, ...], residuals: Floats, time: Floats
) -> tuple[Caveat, ...]:
    """The first column is the one explained."""
    time, y, *regressors = (condensed(column, LONGEST_TESTED) for column in (time, *x))

    def is_mostly_a_line(values: Floats) -> bool:
        return bool(line_of(values, time).var() > _MOSTLY_A_LINE * values.var())

    if y.size < FEWEST_TO_TEST or not (is_mostly_a_line(y) or _wanders(y, RETURNS_TO_MEAN)):
        return ()
    fixed = [is_constant(column) or is_fixed_in_time(column) for column in x[1:]]
    free = [
        (n, c) for n, c, is_fixed in zip(names[1:], regressors, fixed, strict=True) if not is_fixed
    ]
    wandering = [name for name, column in free if _wanders(column, RETURNS_TO_MEAN)]
    # Close to Engle and Granger's 1% points, which are −3.9, −4.3 and −4.6 for 1 to 3 regressors.
    returns_below = -math.sqrt(11.8 + 3.3 * len(wandering))
    if wandering and _wanders(condensed(residuals, LONGEST_TESTED), returns_below):
        message = (
            f"This may be a spurious regression: {quoted(names[0])} and {listed(wandering, 5)} "
            "wander like random walks, and so do the residuals. Unrelated series of that kind "
            "seem to go together, and no interval here allows for it."
        )
        return (Caveat("spurious", message, "Regress the changes on the changes."),)
    trending = [name for name, column in free if is_mostly_a_line(column)]
    has_time = any(map(is_mostly_a_line, np.compress(fixed, regressors, axis=0)))
    if trending and is_mostly_a_line(y) and not has_time:
        message = (
            f"{quoted(names[0])} and {listed(trending, 5)} move steadily with time, which alone "
            "would make them go together."
        )
        return (Caveat("shared_trend", message, ADD_THE_TREND),)
    return ()


def _wanders(values: Floats, critical: float) -> bool:
    return bool(values.any()) and keeps_unit_root(values, critical)
