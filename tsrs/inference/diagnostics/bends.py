"""Whether a trend is no straight line."""

from dataclasses import replace

import numpy as np

from tsrs.arrays import Floats, deviations
from tsrs.dependence.long_run import condensed
from tsrs.dependence.memo import remembered
from tsrs.dependence.missing import Observed
from tsrs.design.design import Design
from tsrs.design.terms import Curve, Line, Times
from tsrs.errors import Caveat, Message
from tsrs.inference.diagnostics import FEWEST_TO_TEST
from tsrs.inference.diagnostics.level import LONGEST_TESTED, unsteady_level
from tsrs.series import unit_free
from tsrs.statistics.design_fit import WANDERS_FROM, DesignFit, wandering_odds
from tsrs.timeline.steps import Timeline

# The least t ratio of a parabola's or a cubic's term. A short series needs more.
_LEAST_RATIO = 3.0
# Averaging into so few values lets an autoregression see the slowest swings.
_LONGEST = 150
# A curve takes up some of a walk, which lowers the log odds on one by about this much.
_TAKEN_UP = 1.5
_AVERAGE = "so the slope is only its average pace."
_REMEDY = Message(
    "SmoothTrend shows its shape.",
    page={"SmoothTrend": "The smooth trend"},
    command={"SmoothTrend": "--fit smooth"},
)


def not_straight(values: Floats, data: Observed) -> list[Caveat]:
    """Of values without their season: a step that fits better than a line, or else a bend."""
    if values.size < FEWEST_TO_TEST:
        return []
    y = unit_free(deviations(values))
    for caveat in unsteady_level(y, data.positions, data.timeline):
        if caveat.code == "level_shift":
            step = caveat.message.partition(", so ")[0]
            message = f"The series {step}. That fits better than a line, {_AVERAGE}"
            return [replace(caveat, message=message, remedy=_REMEDY)]
    time = condensed(data.time_in_steps.astype(float), LONGEST_TESTED)
    if not _bends(condensed(y, LONGEST_TESTED), time):
        return []
    return [Caveat("bends", f"The trend bends, {_AVERAGE}", _REMEDY)]


@remembered
def _bends(y: Floats, time: Floats) -> bool:
    def curved(steps: Floats) -> Design:
        design = Design(Times(steps, np.arange(steps.size)), Timeline(None))
        return design.plus(Line(), Curve((steps[0], steps[-1]), 3))

    few, design = condensed(y, _LONGEST), curved(condensed(time, _LONGEST))
    if not design.can_fit(few):
        return False
    wanders = wandering_odds(y, curved(time)) > WANDERS_FROM - _TAKEN_UP
    return DesignFit(design, few, wanders).ratio(Curve) > _LEAST_RATIO + 40 / few.size
