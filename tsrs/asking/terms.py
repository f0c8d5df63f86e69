"""A season, a trend and controls as settings of a question."""

from typing import Any, Self

from tsrs.arrays import Mask
from tsrs.asking.presentation import Remedy
from tsrs.asking.question import Question
from tsrs.columns import Columns
from tsrs.design.seasons import MOST_SEASONS, SUGGESTED, Seasons, checked_seasons, cycles_in
from tsrs.errors import Caveat, InputError
from tsrs.formatting import literal, quoted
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


class WithTerms(Question):
    """A question that chooses its own season and trend. The columns that it names are controls."""

    season: Any
    trend: str

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "season", checked_seasons(self.season))

    @property
    def fits_terms(self) -> bool:
        return True

    def holding(self, periods: tuple[float, ...], trend: bool) -> Self:
        line = "line" if trend and self.trend == "auto" else self.trend
        seasonal = self.with_setting("season", with_periods(self.season, periods))
        return seasonal.with_setting("trend", line)

    def controls_among(self, table: Columns) -> Mask:
        is_control = table.names.isin(self.named_columns)
        if is_control.all():
            raise InputError(f"{quoted(table.names[0])} cannot be its own control. Choose another.")
        return is_control

    def arguments(self, between: str, own_terms: str = "") -> str:
        """As code: the series, what comes between, and the terms that are not automatic."""
        names = "[" + ", ".join(map(literal, self.named_columns)) + "]"
        data = f"x.drop(columns={names}).squeeze(axis=1)" if self.named_columns else "x"
        season = list(self.season) if isinstance(self.season, tuple) else self.season
        terms = f", season={season!r}" * (season != "auto")
        terms += f", trend={self.trend == 'line'}" * (self.trend != "auto")
        controls = f", controls=x[{names}]" * bool(self.named_columns)
        return f"{data}, {between}{terms}{own_terms}{controls}"
