"""A design fitted to one series, with errors that return to the fit or wander off from it."""

from dataclasses import dataclass

import numpy as np

from tsrs.arrays import Floats, deviations, difference_ignoring_rounding
from tsrs.dependence.long_run import AveragedAutoregression
from tsrs.dependence.wandering import odds_of_wandering
from tsrs.dependence.whitening import Whitening
from tsrs.design.design import Design, Fit
from tsrs.design.seasons import Season
from tsrs.design.terms import Control, Curve, Intercept, Line, Term
from tsrs.errors import Caveat
from tsrs.lazy import lazy
from tsrs.statistics.residual_models import LinearModel

WANDERING = "a level that wanders"
# From these log odds on, errors count as wandering. To miss a walk costs all the coverage, and to
# see one that is not there costs only length, so the bar lies below even odds.
WANDERS_FROM = -1.3
# A shorter series cannot tell, and a longer one has its memory fitted on its end.
_FEWEST_TO_WANDER, _LONGEST_FITTED = 20, 20_000


def wandering_odds(y: Floats, design: Design, with_a_step: bool = False) -> float:
    if y.size < _FEWEST_TO_WANDER:
        return -np.inf
    residuals = design.fit(y).residuals
    if not difference_ignoring_rounding(deviations(y), deviations(y) - residuals).any():
        return -np.inf
    return odds_of_wandering(residuals, design.matrix[1:], with_a_step)


def held_by(design: Design, caveat: Caveat) -> bool:
    """Whether a warning is of a season or a line that the design has."""
    if caveat.code == "seasonality" and isinstance(caveat.detail, int | float):
        return any(each.holds(caveat.detail) for each in design.terms if isinstance(each, Season))
    return caveat.code == "trend" and design.has(Line)


@dataclass(frozen=True, eq=False)
class DesignFit:
    """Errors that wander are fitted on their changes. "The errors" then means those changes."""

    design: Design
    y: Floats
    wanders: bool = False

    @property
    def words(self) -> tuple[str, ...]:
        return self.design.words + (WANDERING,) * self.wanders

    @lazy
    def differences(self) -> Whitening:
        """From the values to the errors."""
        return Whitening.of_a_walk(self.design.times.steps) if self.wanders else Whitening(None)

    @lazy
    def plain(self) -> Fit:
        """By least squares on the errors."""
        return self.design.fit(self.y, self.differences)

    @lazy
    def whitening(self) -> Whitening:
        """The changes of a noisy walk undo each other, which a fit must know to see its level."""
        rest = deviations(self.plain.residuals[-_LONGEST_FITTED:])
        if not self.wanders or self.is_exact:
            return self.differences
        polynomial = AveragedAutoregression.fit(rest).model().polynomial
        return self.differences._replace(polynomial=polynomial)

    @lazy
    def fit(self) -> Fit:
        return self.design.fit(self.y, self.whitening) if self.wanders else self.plain

    @property
    def is_exact(self) -> bool:
        return bool(self.plain.residuals.std() <= 1e-7 * self.y.std())

    def on_errors(self, weights: Floats) -> Floats:
        """From weights on the whitened values to those on the errors."""
        return self.whitening._replace(roots=None).on_values(weights)

    def model(self, weights: Floats, spreads: Floats | float = 1.0) -> LinearModel:
        """Of sums of the errors with these weights, where each error has that relative spread."""
        slow = int(np.sum(self.design.columns_of(Intercept, Line, Curve))) + min(
            int(np.sum(~self.design.columns_of(Intercept, Line, Curve, Season, Control))), 2
        )
        residuals = deviations(self.plain.residuals / spreads)
        slow = 1 if self.wanders else slow
        return LinearModel(residuals, np.atleast_2d(weights), self.plain.basis, slow)

    def ratio(self, kind: type[Term]) -> float:
        """The largest t ratio, in size, of the coefficients of that kind of term."""
        if self.is_exact:
            shares = self.design.part(self.fit, kind).std() / self.y.std()
            return np.inf if shares > 1e-6 else 0.0
        own = self.design.columns_of(kind)
        weights = self.on_errors(self.fit.weights(np.eye(own.size)[own]))
        # A spread that is larger where the errors weigh most adds to the standard error.
        squares = (self.plain.residuals / np.abs(self.plain.residuals).max()) ** 2
        weighed = weights**2 @ squares / np.vecdot(weights, weights) / squares.mean()
        errors = self.model(weights).standard_errors() * np.sqrt(np.maximum(weighed, 1))
        return float(np.abs(self.fit.coefficients[own] / errors).max())
