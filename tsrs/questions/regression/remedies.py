"""A regression meets a season or a trend by taking it as a term."""

from dataclasses import dataclass, replace

from tsrs.asking.presentation import Remedy
from tsrs.design.seasons import CYCLES, MOST_SEASONS, Cycle, Seasons, cycles_in
from tsrs.errors import Caveat, Message
from tsrs.formatting import quoted
from tsrs.inference.estimate import Estimate
from tsrs.timeline.steps import Timeline
from tsrs.timeline.words import every


def _adding(term: str, argument: str, flag: str) -> Message:
    how = f", with {argument} or {flag}"
    return Message(f"Add the {term} to the regression{how}.", page={how: ""})


ADD_THE_TREND = _adding("trend", "trend=True", "--trend line")


@dataclass(frozen=True)
class _MissedSeason(Caveat):
    # As the setting takes it: in the calendar's word, if it has one.
    cycle: Cycle = 0


def with_own_remedies(estimate: Estimate, timeline: Timeline) -> Estimate:
    """Its warnings no longer advise removing a season or a trend first."""

    def reworded(caveat: Caveat) -> Caveat:
        if caveat.code == "trend":
            return replace(caveat, remedy=ADD_THE_TREND)
        if caveat.code != "seasonality" or not isinstance(period := caveat.detail, int | float):
            return caveat
        word = every(period, timeline).removeprefix("every ")
        cycle = word if word in CYCLES and not timeline.counted_in else period
        remedy = _adding("season", f"season={quoted(cycle)}", f"--season {cycle}")
        return _MissedSeason(caveat.code, caveat.message, remedy, period, cycle)

    each = (reworded(it) if isinstance(it, Caveat) else it for it in estimate.doubts.each)
    return replace(estimate, doubts=estimate.doubts._replace(each=tuple(each)))


def remedies_for(caveat: Caveat, season: Seasons) -> list[Remedy]:
    """``season`` is the setting as it stands."""
    if caveat.code in ("trend", "shared_trend"):
        return [Remedy("Add the trend", {"trend": "line"})]
    held = cycles_in(season)
    if isinstance(caveat, _MissedSeason) and caveat.cycle not in held and len(held) < MOST_SEASONS:
        typed = ", ".join(map(str, [*held, caveat.cycle]))
        return [Remedy("Add this season too" if held else "Add the season", {"season": typed})]
    return []
