"""Which models a series favors, and by how much."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from scipy import special

from tsrs.arrays import Floats, Ints, deviations
from tsrs.lazy import lazy
from tsrs.questions.forecast import candidates
from tsrs.questions.forecast.candidates import Errors
from tsrs.questions.forecast.history import History, Terms
from tsrs.questions.forecast.outliers import Outliers, isolated_outliers
from tsrs.questions.forecast.regression import Fitted, Model, Regression
from tsrs.questions.forecast.scales import LOG, ROOT
from tsrs.questions.forecast.sieves import Sieve, blended, order_shares

# With more columns times steps, a quick pass first picks this many models of the errors, and rates.
_MOST_CELLS, _KEPT_ERRORS, _KEPT_RATES = 8000, 8, 2


class Member(NamedTuple):
    """A model of the errors, with its log likelihood and its log prior under each option."""

    errors: Errors
    sieve: Sieve | None
    evidence: Floats
    priors: Floats


@dataclass(frozen=True, eq=False)
class Mixture:
    """The weights' axes are the member, the smoothing, and the three options of a `Model`."""

    regression: Regression
    members: tuple[Member, ...]
    outliers: Outliers | None = None

    @classmethod
    def of(cls, history: History, terms: Terms) -> Self:
        first = cls._weighed(history, terms)
        steps = isolated_outliers(first.best, first.best_fit.residuals, history.is_used)
        if not steps.size:
            return first
        cleaned = history.without(steps)
        sizes = (history.series - cleaned.series)[:, steps]
        return replace(cls._weighed(cleaned, terms), outliers=Outliers(steps, sizes))

    @classmethod
    def _weighed(cls, history: History, terms: Terms) -> Self:
        regression = Regression(history, candidates.smoothings(history.lags))
        allowed = [each for each in candidates.ERRORS if _is_allowed(each, terms)]
        if len(history.columns) <= 2 or len(history.columns) * history.n <= _MOST_CELLS:
            return cls._among(regression, allowed, terms)
        quick = cls._among(regression.net(), allowed, terms)
        best = np.sort(np.argsort(-quick.shares(1))[:_KEPT_RATES])
        regression = replace(regression, smoothings=tuple(regression.smoothings[it] for it in best))
        kept = (quick.members[each] for each in np.argsort(-quick.shares(0))[:_KEPT_ERRORS])
        return cls(
            regression, tuple(_member(regression, it.errors, it.sieve, terms) for it in kept)
        )

    @classmethod
    def _among(cls, regression: Regression, allowed: list[Errors], terms: Terms) -> Self:
        """Those models, and a sieve on the errors of the best that wanders and that does not."""
        members = [_member(regression, each, None, terms) for each in allowed]
        for wanders in sorted({each.arima.wanders for each in allowed}):
            alike = tuple(each for each in members if each.errors.arima.wanders == wanders)
            pilot = cls(regression, alike)
            sieve = Sieve(regression.errors(pilot.best, pilot.best_fit), wanders, blended)
            order = order_shares(deviations(sieve.errors)[None])[1].sum()
            prior = candidates.SIEVE_PRIORS[wanders] + candidates.COEFFICIENT_PRIOR * order
            near = candidates.nearness(sieve.arima)
            errors = Errors(sieve.arima, prior + near, order - near / 2)
            members.append(_member(regression, errors, sieve, terms))
        return cls(regression, tuple(members))

    @property
    def history(self) -> History:
        return self.regression.history

    @lazy
    def weights(self) -> Floats:
        scores = np.array([candidates.TEMPERING * it.evidence + it.priors for it in self.members])
        weights: Floats = special.softmax(scores)
        if [each.power for each in self.history.scales[1:]] == [ROOT, LOG]:
            # Only errors that return to a fixed level, with no drift, rule out growth.
            moved = candidates.HEDGE * weights[..., 2]
            moved[[not each.errors.arima.wanders for each in self.members], ..., 0] = 0
            weights[..., 2] -= moved
            weights[..., 1] += moved.sum() * special.softmax(scores[..., 1])
        return weights

    def shares(self, axis: int) -> Floats:
        """The weight of each option along one axis."""
        return np.asarray(np.moveaxis(self.weights, axis, 0).sum(axis=(1, 2, 3, 4)))

    def model(self, place: int) -> Model:
        """At a place in the flattened weights."""
        shape = (len(self.members), *self.members[0].evidence.shape)
        which, rate, season, drift, scale = map(int, np.unravel_index(place, shape))
        member, smoothing = self.members[which], self.regression.smoothings[rate]
        return Model(member.errors.arima, member.sieve, smoothing, season, drift, scale)

    @lazy
    def best(self) -> Model:
        """The likeliest that the user allows. Of two that fit alike, the plainer."""
        scores = np.array(
            [
                np.where(np.isinf(each.priors), -np.inf, each.evidence)
                - candidates.PARSIMONY * each.errors.parameters
                for each in self.members
            ]
        )
        for axis in range(1, scores.ndim):  # The first option of each is the plainest.
            np.moveaxis(scores, axis, 0)[1:] -= candidates.PARSIMONY
        return self.model(int(scores.argmax()))

    @lazy
    def best_fit(self) -> Fitted:
        return self.regression.fit(self.best)

    def sample(self, count: int) -> Ints:
        """That many places, each as often as its weight says. They do not depend on a seed."""
        totals = np.cumsum(self.weights)
        return np.asarray(totals.searchsorted((np.arange(count) + 0.5) / count * totals[-1]))


def _is_allowed(errors: Errors, terms: Terms) -> bool:
    if errors.has_slope and terms.trend == "none":
        return False
    return terms.differences == "auto" or errors.arima.wanders == (terms.differences == "yes")


def _member(regression: Regression, errors: Errors, sieve: Sieve | None, terms: Terms) -> Member:
    drifts = np.array(candidates.DRIFT_PRIORS[errors.arima.wanders])
    if terms.trend != "auto":
        drifts[slice(1, None) if terms.trend == "none" else slice(None, -1)] = -np.inf
    scales = [candidates.SCALE_PRIORS[each.power] for each in regression.history.scales]
    priors = errors.prior + drifts[:, None] + np.array(scales)
    return Member(errors, sieve, regression.evidence(errors.arima), priors)
