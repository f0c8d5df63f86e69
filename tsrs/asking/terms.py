"""The season as a setting of a question: its control, its remedies and its code."""

from typing import Any

from tsrs.asking.presentation import Remedy
from tsrs.design.seasons import MOST_SEASONS, SUGGESTED, Seasons, checked_seasons, cycles_in
from tsrs.errors import Caveat
from tsrs.settings import setting


def season_setting() -> Any:
    return setting(
        "auto",
        title="Season",
        help="auto, none, day, week, year, a period in steps, or several between commas.",
        suggested=SUGGESTED,
    )


def with_periods(season: Seasons, periods: tuple[float, ...]) -> Seasons:
    """With those periods too, unless the user has said that there is no season."""
    return season and checked_seasons([*cycles_in(season), *periods][-MOST_SEASONS:])


def season_remedies(caveat: Caveat, season: Seasons) -> list[Remedy]:
    cycles = cycles_in(season)
    if caveat.code != "seasonality" or len(cycles) == MOST_SEASONS:
        return []
    more = ("auto",) if season is None else (*cycles, caveat.detail)
    return [Remedy("Allow for this season", {"season": ", ".join(map(str, dict.fromkeys(more)))})]


def seasons_code(season: Seasons) -> str:
    """The argument, after a comma; empty for the default."""
    written = list(season) if isinstance(season, tuple) else season
    return "" if season == "auto" else f", season={written!r}"
