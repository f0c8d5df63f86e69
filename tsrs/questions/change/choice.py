"""Which terms go into the fit of a change, and which were nearly chosen."""

from typing import NamedTuple

import numpy as np

from tsrs.arrays import Floats, Ints
from tsrs.dependence.missing import Observed
from tsrs.design.design import Design
from tsrs.design.season_choice import seasons_of
from tsrs.design.seasons import Season, Seasons
from tsrs.design.terms import Control, Line, Ramp, Step, Times
from tsrs.errors import Caveat
from tsrs.series import FEWEST_VALUES
from tsrs.statistics.design_fit import WANDERS_FROM, DesignFit, wandering_odds

# A line enters from the middle of these t ratios on. A faint one is hard to tell from a step, yet
# biases it. So from the first ratio on, the interval reaches toward that of the fit with a line,
# and up to the last, toward that of the fit without.
_DOUBTED, _REACHED, _LINE, _CERTAIN = 0.9, 1.5, 2.2, 3.0
# The t ratio from which the time after gets a slope of its own.
_RAMP = 3.0
# That slope can also stand in for wandering, if it lowers the log odds this far below the bar.
_CLEARLY = 1.5
# Real seasons and trends seldom hold still. So beside one, the interval reaches toward that of a
# walk from these log odds on.
_MAY_WANDER = -3.5


class Terms(NamedTuple):
    """What the user asked to allow for, and what a search for the date has settled."""

    season: Seasons
    trend: str
    wanders: bool | None = None


class Column(NamedTuple):
    """A series, and its controls on the same rows."""

    data: Observed
    controls: tuple[Control, ...] = ()

    @property
    def design(self) -> Design:
        return Design(Times.of(self.data), self.data.timeline).plus(*self.controls)


class Candidates(NamedTuple):
    """The designs to choose from. Each has the one before it, and a term more if that fits."""

    y: Floats
    # The rows that tell of the terms.
    told: Ints
    level: Design
    lined: Design
    ramped: Design
    caveats: tuple[Caveat, ...]

    @classmethod
    def of(cls, column: Column, before: int, terms: Terms) -> "Candidates":
        y, design = column.data.values, column.design
        # A few values cannot show an effect's shape, so each is free, and adds nothing to the fit.
        is_brief = y.size - before < FEWEST_VALUES
        starts = np.unique(design.times.steps[before : None if is_brief else before + 1])
        design, told = design.plus(*map(Step, starts)), np.arange(before if is_brief else y.size)
        design.fit(y)  # It names a collinear control.
        lined = with_a_line(y, design, terms.trend)
        seasons, caveats = seasons_of(*_on_rows(y, lined, told), terms.season)
        level = design.plus(*seasons)
        lined = with_a_line(y, level, terms.trend)
        ramped = lined.plus(Ramp(starts[0]))
        can_ramp = terms.trend != "none" and not is_brief and ramped.can_fit(y)
        return cls(y, told, level, lined, ramped if can_ramp else lined, caveats)

    def ranked(self, terms: Terms) -> list[tuple[DesignFit, float]]:
        """The chosen fit, and then its rivals with their shares."""
        y, told, level, lined, ramped, _ = self
        if terms.trend == "none":
            return [(DesignFit(level, y), 1)]
        walk = DesignFit(ramped, y, wanders=True)
        if terms.wanders:
            return [(walk, 1)]
        odds = wandering_odds(*_on_rows(y, lined, told)) if terms.wanders is None else -np.inf
        has_ramp = ramped is not lined and DesignFit(ramped, y).ratio(Ramp) > _RAMP
        if has_ramp and odds > WANDERS_FROM:
            odds = wandering_odds(y, ramped) + _CLEARLY
        if odds > WANDERS_FROM:
            return [(walk, 1)]
        fits = [(DesignFit(ramped if has_ramp else lined, y), 1.0)]
        if terms.trend == "auto" and lined.has(Line):
            sloped = fits[0][0]
            flat, ratio = DesignFit(sloped.design.without(Line), y), sloped.ratio(Line)
            doubt = float(np.interp(ratio, (_DOUBTED, _REACHED, _LINE, _CERTAIN), (0, 1, 1, 0)))
            fits = [(sloped, 1), (flat, doubt)] if ratio > _LINE else [(flat, 1), (sloped, doubt)]
        if fits[0][0].design.has(Line, Season):
            fits.append((walk, float(np.interp(odds, (_MAY_WANDER, WANDERS_FROM), (0, 1)))))
        return fits


def _on_rows(y: Floats, design: Design, told: Ints) -> tuple[Floats, Design]:
    return (y, design) if told.size == y.size else (y[told], design.without(Step).rows(told))


def with_a_line(y: Floats, design: Design, trend: str) -> Design:
    """Unless it is ruled out, or left to tsrs where a control already is one."""
    lined = design.plus(Line())
    return lined if trend == "line" or (trend == "auto" and lined.can_fit(y)) else design
