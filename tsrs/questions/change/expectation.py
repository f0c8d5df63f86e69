"""What was to be expected after a time, and how far what happened lies from that."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage

from tsrs.arrays import Floats
from tsrs.dependence.long_run import AveragedAutoregression
from tsrs.dependence.missing import Observed
from tsrs.design.seasons import Season
from tsrs.design.terms import Control, Intercept, Line, Ramp
from tsrs.errors import Caveat
from tsrs.lazy import lazy
from tsrs.questions.change.choice import Candidates, Column, Terms
from tsrs.series import FEWEST_VALUES
from tsrs.statistics.design_fit import DesignFit
from tsrs.statistics.residual_models import LinearModel

# What would have gone on without the change.
BACKGROUND = (Intercept, Line, Season, Control)
# The standard errors by which the two sides' spreads must differ, for each to keep its own.
_OWN_SPREADS = 2.0
# A spread that changes otherwise is measured in windows: so many to the series, and not shorter.
_WINDOWS, _SHORTEST_WINDOW = 4, 40


@dataclass(frozen=True, eq=False)
class Expectation:
    """All terms are fitted together with the change. Wandering errors are forecast from before."""

    data: Observed
    # How many values lie before the change.
    before: int
    fitted: DesignFit
    caveats: tuple[Caveat, ...] = ()
    # The fits that were nearly chosen, and how much of the way the interval goes toward each one's.
    rivals: "tuple[tuple[Expectation, float], ...]" = ()

    @classmethod
    def of(cls, column: Column, before: int, terms: Terms) -> "Expectation":
        candidates = Candidates.of(column, before, terms)
        (chosen, _), *rivals = candidates.ranked(terms)
        others = ((cls(column.data, before, each), share) for each, share in rivals if share)
        return cls(column.data, before, chosen, candidates.caveats, tuple(others))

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
        is_doubted = bool(self.rivals) and not design.has(Line)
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
