"""The recommended intervals of a statistic that has several values, or a model of its errors."""

from functools import partial

import numpy as np

from tsrs import checks, progress
from tsrs.arrays import Floats, deviations, in_order_of
from tsrs.dependence.long_run import AveragedAutoregression, rebinned, usual_max_order
from tsrs.dependence.slow_memory import SlowMemory
from tsrs.methods import residual_sieve
from tsrs.methods.block_length_selection import suggested_length
from tsrs.methods.fixed_length import CircularBootstrap
from tsrs.methods.studentization import StudentizedDraws
from tsrs.methods.studentized_sieve import LONGEST_SIEVE, studentized_sieve
from tsrs.statistics import Statistic
from tsrs.statistics.residual_models import ResidualModel

# Each value needs a sieve of its own, so a series is averaged into fewer values than for one.
_LONGEST = 500

# The draws of a value, and how far it moves for a small step on their scale.
Drawn = tuple[StudentizedDraws, float]


def studentized_values(
    x: Floats,
    statistic: Statistic,
    max_order: int,
    count: int,
    rng: np.random.Generator,
    stance: str,
) -> list[Drawn]:
    """For each value, from its influence series or from the residuals, whichever errs more.

    The influence series allows for errors whose spread follows the regressors. But it fails for a
    regressor that is fixed in time, such as a late step, which the residuals handle.
    """
    model = statistic.residual_model
    of_residuals = _of_residuals(x, statistic, model, max_order, count, rng) if model else []
    if not (components := statistic.components):
        return [_allowing(model, which, each, stance) for which, each in enumerate(of_residuals)]
    size = min(statistic.row_count(x.shape[-1]), _LONGEST)
    order = max_order if x.shape[-1] <= _LONGEST else min(max_order, usual_max_order(size))

    def of_value(which: int) -> Drawn:
        component = components[which]
        if of_residuals and _error(x, component, order) <= of_residuals[which][0].error:
            return _allowing(model, which, of_residuals[which], stance)
        return studentized_sieve(x, component, order, count, rng, stance, _LONGEST)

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
    x: Floats,
    statistic: Statistic,
    model: ResidualModel,
    max_order: int,
    count: int,
    rng: np.random.Generator,
) -> list[Drawn]:
    values = np.atleast_1d(statistic.of_series(x))
    errors = residual_sieve.standard_errors(model, max_order)
    ratios = residual_sieve.studentized_moves(model.shortened(_LONGEST), max_order, count, rng)
    biases = np.broadcast_to(model.biases, values.shape)
    return [
        (StudentizedDraws(own, float(error), partial(_moved, value, bias), symmetric=True), 1.0)
        for own, error, value, bias in zip(ratios.T, errors, values, biases, strict=True)
    ]


def _allowing(model: ResidualModel | None, which: int, drawn: Drawn, stance: str) -> Drawn:
    """For a slow memory of the residuals. A smooth trend takes any such drift for its own."""
    draws, unit = drawn
    if model is None or (weights := model.weights_of(which)) is None:
        return drawn
    residuals = rebinned(model.residuals, LONGEST_SIEVE)
    summed = np.add.reduceat(weights, np.arange(residuals.size) * weights.size // residuals.size)
    memory = SlowMemory.of(residuals, weights.size, summed, min(model.terms, residuals.size // 4))
    start = AveragedAutoregression.fit(deviations(model.residuals[:LONGEST_SIEVE]), 1)
    return draws.allowing_for(
        memory, stance, float(model.independent_errors[which]), start.independence
    ), unit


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
