"""What was to be expected after a time, and how far what happened lies from that."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from tsrs.arrays import Floats
from tsrs.dependence.long_run import AveragedAutoregression
from tsrs.dependence.missing import Observed
from tsrs.design.design import Design
from tsrs.design.seasons import Season, Seasons, seasons_of
from tsrs.design.terms import Control, Intercept, Line, Ramp, Step, Times
from tsrs.errors import Caveat
from tsrs.lazy import lazy
from tsrs.series import FEWEST_VALUES
from tsrs.statistics.design_fit import WANDERS_FROM, DesignFit, wandering_odds
from tsrs.statistics.residual_models import LinearModel

# What would have gone on without the change.
BACKGROUND = (Intercept, Line, Season, Control)
# A line enters from the middle of these t ratios on. A faint one is hard to tell from a step, yet
# biases it. So from the first ratio on, the interval reaches toward that of the fit with a line,
# and up to the last, toward that of the fit without.
_DOUBTED, _REACHED, _LINE, _CERTAIN = 0.9, 1.5, 2.2, 3.0
# The t ratio from which the time after gets a slope of its own.
_RAMP = 3.0
# That slope can also stand in for wandering, if it lowers the log odds this far below the bar.
_CLEARLY = 1.5
# The standard errors by which the two sides' spreads must differ, for each to keep its own.
_OWN_SPREADS = 2.0
# A spread that changes otherwise is measured in windows: so many to the series, and not shorter.
_WINDOWS, _SHORTEST_WINDOW = 4, 40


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


@dataclass(frozen=True, eq=False)
class Expectation:
    """All terms are fitted together with the change. Wandering errors are forecast from before."""

    data: Observed
    # How many values lie before the change.
    before: int
    fitted: DesignFit
    caveats: tuple[Caveat, ...] = ()
    # The fit that was nearly chosen, and how much of the way the interval goes toward its own.
    rival: "Expectation | None" = None
    doubt: float = 0.0

    @classmethod
    def of(cls, column: Column, before: int, terms: Terms) -> "Expectation":
        y, design = column.data.values, column.design
        steps = design.times.steps
        is_brief = y.size - before < FEWEST_VALUES
        # A few values cannot show an effect's shape, so each is free, and adds nothing to the fit.
        change = [
            Step(each) for each in np.unique(steps[before : None if is_brief else before + 1])
        ]
        told = np.arange(before if is_brief else y.size)

        def as_told(whole: Design) -> tuple[Floats, Design]:
            return y[told], whole.without(Step).rows(told) if is_brief else whole

        design = design.plus(*change)
        design.fit(y)  # It names a collinear control.
        lined = with_a_line(y, design, terms.trend)
        seasons, caveats = seasons_of(*as_told(lined), terms.season)
        design, lined = design.plus(*seasons), lined.plus(*seasons)
        if terms.trend == "auto" and not lined.can_fit(y):
            lined = design

        def fitted(chosen: Design, wanders: bool = False) -> Expectation:
            return cls(column.data, before, DesignFit(chosen, y, wanders), caveats)

        if terms.trend == "none":
            return fitted(design)
        ramp = Ramp(change[0].start)
        ramped = lined.plus(ramp) if not is_brief and lined.plus(ramp).can_fit(y) else lined
        wanders, has_ramp = terms.wanders, False
        if wanders is None and (wanders := wandering_odds(*as_told(lined)) > WANDERS_FROM):
            has_ramp = ramped is not lined and wandering_odds(y, ramped) < WANDERS_FROM - _CLEARLY
        if ramped is not lined and (has_ramp or not wanders):
            has_ramp = DesignFit(ramped, y).ratio(Ramp) > _RAMP
        if wanders and not has_ramp:
            return fitted(ramped, wanders=True)
        sloped = fitted(ramped if has_ramp else lined)
        if terms.trend == "line" or not lined.has(Line):
            return sloped
        level, ratio = fitted(sloped.fitted.design.without(Line)), sloped.fitted.ratio(Line)
        chosen, rival = (sloped, level) if ratio > _LINE else (level, sloped)
        doubt = float(np.interp(ratio, (_DOUBTED, _REACHED, _LINE, _CERTAIN), (0, 1, 1, 0)))
        return replace(chosen, rival=rival, doubt=doubt) if doubt else chosen

    @property
    def after(self) -> int:
        return self.data.values.size - self.before

    @property
    def is_plain(self) -> bool:
        """Whether it is just the mean of the values before, and both sides can be resampled."""
        has_terms = len(self.fitted.design.terms) > 2 or self.fitted.wanders
        return self.after >= FEWEST_VALUES and not has_terms

    @property
    def words(self) -> tuple[str, ...]:
        fitted, design = self.fitted, self.fitted.design
        shown = replace(design, terms=tuple(t for t in design.terms if isinstance(t, BACKGROUND)))
        ramps = [t.words(design.timeline) for t in design.terms if isinstance(t, Ramp)]
        is_doubted = self.rival is not None and not design.has(Line)
        return (
            *replace(fitted, design=shown).words,
            *ramps * (not fitted.wanders),
            *["a drift that cannot be ruled out"] * is_doubted,
        )

    @lazy
    def background(self) -> Floats:
        return self.fitted.design.part(self.fitted.fit, *BACKGROUND)

    @lazy
    def gap(self) -> Floats:
        """What happened less what was to be expected, at each time after."""
        whitening = self.fitted.whitening
        shocks = whitening(self.data.values - self.background)
        return whitening.undone(shocks * self._is_after)[self.before :]

    @property
    def effect(self) -> float:
        return float(self.gap.mean())

    @property
    def net(self) -> Floats:
        """The series as if its season, trend and controls had always been as they were after."""
        return np.asarray(
            self.data.values - (self.background - self.background[self.before :].mean())
        )

    @lazy
    def weights(self) -> Floats:
        """Of each error in the effect: the shocks after, and those behind the background's fit."""
        fitted, design = self.fitted, self.fitted.design
        surprise = self._is_after * fitted.whitening.on_shocks(self._is_after / self.after)
        contrast = design.matrix @ fitted.whitening.on_values(surprise)
        contrast *= design.columns_of(*BACKGROUND)
        return fitted.on_errors(surprise - fitted.fit.weights(contrast))

    def model(self, weights: Floats) -> LinearModel:
        spreads = np.where(self._is_after, self._spread_after, 1.0)
        # A walk's future is no surer for having been calm.
        sizes = np.maximum(spreads, 1) if self.fitted.wanders else spreads
        return self.fitted.model(weights * sizes * self._local_spread(weights, spreads), spreads)

    def _local_spread(self, weights: Floats, spreads: Floats) -> float:
        """A spread that is larger where the errors weigh most adds to the error, as growth does."""
        rest = self.fitted.plain.residuals / spreads
        told = rest[: self.before] if self.after < FEWEST_VALUES else rest
        squares = (told / np.abs(told).max()) ** 2
        window = max(told.size // _WINDOWS, _SHORTEST_WINDOW)
        local = np.pad(
            ndimage.uniform_filter1d(squares, window), (0, rest.size - told.size), "edge"
        )
        return math.sqrt(max(np.average(local, weights=weights**2) / squares.mean(), 1))

    @property
    def _is_after(self) -> Floats:
        return (np.arange(self.data.values.size) >= self.before).astype(float)

    @lazy
    def _spread_after(self) -> float:
        """As a multiple of that before. It is judged on shocks, which memory does not blur."""
        rest = self.fitted.plain.residuals
        if self.after < FEWEST_VALUES:
            return 1.0
        shocks = np.convolve(rest, AveragedAutoregression.fit(rest, 2).model().polynomial)
        early, late = shocks[2 : self.before], shocks[self.before + 2 : rest.size]
        if not (early.any() and late.any()):
            return 1.0
        ratio = math.sqrt(np.mean(late**2) / np.mean(early**2))
        error = math.sqrt(1 / (2 * early.size) + 1 / (2 * late.size))
        return ratio if abs(math.log(ratio)) > _OWN_SPREADS * error else 1.0


def with_a_line(y: Floats, design: Design, trend: str) -> Design:
    """Unless it is ruled out, or left to tsrs where a control already is one."""
    lined = design.plus(Line())
    return lined if trend == "line" or (trend == "auto" and lined.can_fit(y)) else design
