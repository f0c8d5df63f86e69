"""The recommended intervals of a statistic that has several values, or a model of its errors."""

from functools import partial

import numpy as np

from tsrs import checks, progress
from tsrs.arrays import Floats, in_order_of
from tsrs.dependence.long_run import AveragedAutoregression, rebinned, usual_max_order
from tsrs.methods import residual_sieve
from tsrs.methods.block_length_selection import suggested_length
from tsrs.methods.fixed_length import CircularBootstrap
from tsrs.methods.studentization import StudentizedDraws
from tsrs.methods.studentized_sieve import studentized_sieve
from tsrs.statistics import Statistic

# Each value needs a sieve of its own, so a series is averaged into fewer values than for one.
_LONGEST = 500

# The draws of a value, and how far it moves for a small step on their scale.
Drawn = tuple[StudentizedDraws, float]


def studentized_values(
    x: Floats, statistic: Statistic, max_order: int, count: int, rng: np.random.Generator
) -> list[Drawn]:
    """For each value, from its influence series or from the residuals, whichever errs more.

    The influence series allows for errors whose spread follows the regressors. But it fails for a
    regressor that is fixed in time, such as a late step, which the residuals handle.
    """
    of_residuals = _of_residuals(x, statistic, max_order, count, rng)
    if not (components := statistic.components):
        return of_residuals
    size = min(statistic.row_count(x.shape[-1]), _LONGEST)
    order = max_order if x.shape[-1] <= _LONGEST else min(max_order, usual_max_order(size))

    def of_value(which: int) -> Drawn:
        component = components[which]
        if of_residuals and _error(x, component, order) <= of_residuals[which][0].error:
            return of_residuals[which]
        return studentized_sieve(x, component, order, count, rng, _LONGEST)

    drawn = progress.in_turn(of_value, range(len(components)))
    if of_residuals:
        guides = [draws.ratios for draws, _ in of_residuals]
    else:
        guides = list(_by_blocks(x, statistic, count, checks.seed_of(rng)).T)
    return [
        (draws._replace(ratios=draws.ratios[in_order_of(guide, draws.ratios)]), unit)
        for guide, (draws, unit) in zip(guides, drawn, strict=True)
    ]


def _of_residuals(
    x: Floats, statistic: Statistic, max_order: int, count: int, rng: np.random.Generator
) -> list[Drawn]:
    if (model := statistic.residual_model) is None:
        return []
    values = np.atleast_1d(statistic.of_series(x))
    errors = residual_sieve.standard_errors(model, max_order)
    ratios = residual_sieve.studentized_moves(model.shortened(_LONGEST), max_order, count, rng)
    biases = np.broadcast_to(model.biases, values.shape)
    return [
        (StudentizedDraws(own, float(error), partial(_moved, value, bias), symmetric=True), 1.0)
        for own, error, value, bias in zip(ratios.T, errors, values, biases, strict=True)
    ]


def _moved(value: float, bias: float, steps: Floats) -> Floats:
    """A bias lengthens the interval on the side where the truth would then lie."""
    return np.asarray(value + steps - bias * (steps * bias < 0))


def _error(x: Floats, component: Statistic, order: int) -> float:
    (influence,) = component.influences(x)
    if not influence.any():
        return 0.0
    return float(AveragedAutoregression.fit(rebinned(influence, _LONGEST), order).errors[0])


def _by_blocks(x: Floats, statistic: Statistic, count: int, seed: int) -> Floats:
    """Replicates that show how the values move together."""
    blocks = CircularBootstrap(suggested_length(x, statistic).circular)
    return blocks.replicates(x, statistic, count, np.random.default_rng(seed)).values
