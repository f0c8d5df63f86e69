"""The models that a forecast weighs, and what was tuned.

The log prior weights, `TEMPERING`, `WANDERING_SPREAD` and the constants of `shocks.py` are rounded
from a fit to the series of the table `tuning` in `benchmarks/forecasts.py`, and to ARMA series.
No accuracy is reported on those.
"""

from typing import NamedTuple

import numpy as np

from tsrs.questions.forecast.filters import Arima, SeasonalSmoothing
from tsrs.questions.forecast.scales import LOG, PLAIN, ROOT

# The power of the likelihood in a model's weight. No model here is true of a real series, so the
# past says less about which will forecast best than the likelihood claims.
TEMPERING = 0.5
# A real series that wanders strays a little further than its past shocks imply.
WANDERING_SPREAD = 1.03

# The share of a shock that stays in its place of the season.
_SEASONAL_RATES = (0.1, 0.25, 0.45, 0.7)
# How large a season, and a drift per step, may be, in shocks. The last grows with the data's.
SEASON_SIZES = (0.1, 0.4, 1.2, 4.0)
DRIFT_SIZES = (1e-7, 0.05, 0.3, 1.5)
# By whether the errors wander. A line is seldom the whole story of errors that return to it.
DRIFT_PRIORS = {False: (3.2, 0.8, 0.7, 0.2), True: (0.0, -0.4, 0.0, -1.0)}
# A root hedges between the other two, and a logarithm's upper tail is costly when it is wrong.
SCALE_PRIORS = {PLAIN: 0.0, ROOT: 1.0, LOG: -0.2}
# The share of the logarithm's weight that goes to the root. Growth by a steady percentage ends
# sooner or later, and its past gives no sign of when.
HEDGE = 0.4
# Of the autoregression that is fitted to the errors, or to their changes; and of each coefficient.
SIEVE_PRIORS, COEFFICIENT_PRIOR = {False: 1.5, True: -0.5}, -0.4
# To be named as the likeliest model, each further feature must add this much log likelihood.
PARSIMONY = 1.5


def smoothings(lags: tuple[int, ...]) -> tuple[SeasonalSmoothing, ...]:
    """First none. Of two seasons, either may change, or both."""
    choices = dict.fromkeys(filter(None, [lags[:1], lags[1:], lags]))
    changing = (SeasonalSmoothing(each, rate) for each in choices for rate in _SEASONAL_RATES)
    return SeasonalSmoothing(), *changing


class Errors(NamedTuple):
    """A model of the errors, and its log prior weight."""

    arima: Arima
    prior: float = 0.0
    # How many it has, beyond those of white noise or of a random walk.
    parameters: float = 0
    has_slope: bool = False


_RETURNING = (
    *((ar, 0.0) for ar in (0.0, 0.3, 0.55, 0.75, 0.9)),
    *((0.7, 0.4), (0.85, 0.3), (0.85, 0.6), (0.95, 0.3), (0.95, 0.55), (0.95, 0.8)),
)
# A wandering level, under errors that fade.
_FADING = ((0.3, 0.9), (0.3, 0.7), (0.6, 0.95), (0.6, 0.8), (0.85, 0.97))
_LEVELS = (0.05, 0.12, 0.22, 0.35, 0.5, 0.65, 0.82, 1.0, 1.25)
_LEVELS_WITH_SLOPES = (0.12, 0.3, 0.5, 0.75, 1.0, 1.3)
# The slope's share of what stays in the level, and the share of the slope that lasts a step.
_SLOPES = ((0.05, 0.95), (0.2, 0.8), (0.2, 0.95), (0.6, 0.8))


def nearness(arima: Arima) -> float:
    """log(1 − ρ²), where ρ is the sum of the coefficients of its autoregression, if positive.

    It joins the prior of errors that return. Near a unit root they pass for a walk, and then
    promise a return that never comes.
    """
    total = 1 - arima.ar.sum() / arima.ma.sum()
    return float(np.log1p(-(np.clip(total, 0, 1 - 1e-6) ** 2)))


def _returning(ar: float, ma: float) -> Errors:
    arima = Arima.first_order(False, ar, ma)
    return Errors(arima, 0.8 + nearness(arima), bool(ar) + bool(ma))


ERRORS = (
    *(_returning(*each) for each in _RETURNING),
    *(Errors(Arima.first_order(True, *each), 0, 2) for each in _FADING),
    *(Errors(Arima.smoothing(level), 0, level != 1) for level in _LEVELS),
    *(
        Errors(Arima.smoothing(level, level * share, damping), -0.7, 2, has_slope=True)
        for level in _LEVELS_WITH_SLOPES
        for share, damping in _SLOPES
    ),
)
