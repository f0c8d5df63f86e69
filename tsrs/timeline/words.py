"""A number of steps, in the calendar's words."""

from tsrs.formatting import plural
from tsrs.timeline.calendar import DAY
from tsrs.timeline.steps import Timeline
from tsrs.timeline.units import DAYS_IN, step_in_words, unit_named

_CYCLES = ("day", "week", "year")


def lasting(steps: float, timeline: Timeline) -> str:
    """Such as "8 years"; or "8 steps", where a step is no unit of the calendar."""
    count = f"{steps:,.0f}" if steps >= 100 else f"{steps:.3g}"
    return f"{count} {plural(1 if steps == 1 else 2, _unit(timeline))}"


def every(period: float, timeline: Timeline) -> str:
    """Such as "every year", or "every 11 years"."""
    if timeline.clock is not None and timeline.clock.ticks.dtype.kind == "M":
        ticks = timeline.clock.ticks
        days = period * ((ticks[-1] - ticks[0]) / DAY) / max(ticks.size - 1, 1)
        for cycle in _CYCLES:
            if abs(days / DAYS_IN[cycle] - 1) < 0.02:
                return f"every {cycle}"
    return f"every {lasting(period, timeline)}"


def _unit(timeline: Timeline) -> str:
    if timeline.calendar is None or (step := timeline.calendar.step) is None:
        return "step"
    if timeline.counted_in:
        return (step == 1 and unit_named(timeline.counted_in)) or "step"
    unit, hours = step_in_words(step / DAY) or "step", timeline.calendar.hours
    return "working day" if unit == "day" and hours and hours.has_working_days else unit
