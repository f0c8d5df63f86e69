"""Which route the default gives a problem, and why."""

from typing import NamedTuple

from tsrs.arrays import Floats
from tsrs.methods.auto.constants import LONGEST_SIEVE
from tsrs.methods.auto.joins import joins_break
from tsrs.methods.auto.studentized_sieve import models_the_series
from tsrs.statistics import Statistic


class Route(NamedTuple):
    """A procedure, the reason for taking it, and how a methods paragraph describes it."""

    name: str
    reason: str
    procedure: str

    def __str__(self) -> str:
        return f"{self.name}, since {self.reason}"


def plan(x: Floats, statistic: Statistic) -> Route:
    """Choose the route from what the statistic can say of itself."""
    if statistic.defines_influence:
        # Memory biases a function of second moments, which only a model of the series shows.
        return INFLUENCE_AND_SERIES if models_the_series(statistic, x) else INFLUENCE
    if statistic.residual_model is not None:
        # Influence series allow for errors whose spread follows the regressors. But they fail for
        # a regressor that is fixed in time, such as a late step, which the residuals handle.
        return ROWS_OR_RESIDUALS if statistic.components else RESIDUALS
    if statistic.components:
        return EACH_INFLUENCE
    # A plain function can only be called. Blocks show it nothing but real rows, so they come first.
    return WHOLE_SERIES if joins_break(x, statistic) else BLOCKS


def _sieve_of(subject: str) -> str:
    return (
        f"Autoregressions were fitted by Burg's method (Burg 1975) to {subject}, averaged into at "
        f"most {LONGEST_SIEVE:,} values, and their long-run variances were averaged with "
        "Akaike-type weights. Resamples were drawn from the bias-corrected fit, and each was "
        "studentized by a new fit."
    )


_CALIBRATED = (
    "The part of the statistic that follows the mean, the standard deviation, the lag-1 "
    "autocorrelation or its own jackknife influence series was given the spread of that one's "
    "studentized sieve interval."
)
INFLUENCE = Route(
    "a sieve of the influence series",
    "the statistic has one",
    _sieve_of("the statistic's influence series"),
)
INFLUENCE_AND_SERIES = Route(
    "the wider of two sieves, of the influence series and of the data",
    "memory biases the statistic",
    f"{INFLUENCE.procedure} The same was done with a Gaussian autoregression of the data, and the "
    "wider interval kept.",
)
EACH_INFLUENCE = Route(
    "a sieve of each value's influence series",
    "there are several",
    f"{_sieve_of('the influence series of each value')} One circular bootstrap of the rows gave "
    "their joint order.",
)
RESIDUALS = Route(
    "a sieve of the residuals", "the fit has to stay in place", _sieve_of("the residuals")
)
ROWS_OR_RESIDUALS = Route(
    "the larger error of two sieves, of the influence series and of the residuals",
    "either can miss",
    f"{_sieve_of('the residuals and the influence series of each coefficient')} For each, the "
    "larger of the two standard errors was kept.",
)
BLOCKS = Route("blocks, calibrated by a sieve", "no influence series is known", _CALIBRATED)
WHOLE_SERIES = Route(
    "whole series from a model",
    "the joins of blocks break the function",
    f"Whole series were drawn from an autoregression, as joins break the statistic. {_CALIBRATED}",
)
ROUTES = (
    INFLUENCE,
    INFLUENCE_AND_SERIES,
    EACH_INFLUENCE,
    RESIDUALS,
    ROWS_OR_RESIDUALS,
    BLOCKS,
    WHOLE_SERIES,
)
