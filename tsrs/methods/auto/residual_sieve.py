"""A studentized sieve bootstrap of a fit's errors, which leaves its regressors in place."""

import numpy as np

from tsrs.arrays import Floats
from tsrs.dependence.long_run import AveragedAutoregression, usual_max_order
from tsrs.methods.auto.constants import LEAST_SPREAD
from tsrs.methods.auto.studentized_sieve import sieve_resamples
from tsrs.statistics.residual_models import ResidualModel

# Burg's recursion takes many small steps, so it pays to fit several batches together.
_FITS_AT_A_TIME, _MOST_VALUES = 400, 1_000_000


def standard_errors(model: ResidualModel, max_order: int) -> Floats:
    inflation = model.inflation(_fitted(model, max_order))[0]
    return model.by_label(model.independent_errors * np.sqrt(inflation))


def studentized_moves(
    model: ResidualModel, max_order: int, count: int, rng: np.random.Generator
) -> Floats:
    """Each resample's move of each value, over the standard error that a new fit gives it."""
    data, least = _fitted(model, max_order), LEAST_SPREAD * model.independent_errors
    at_a_time = min(_FITS_AT_A_TIME, _MOST_VALUES // model.residuals.size)
    batches = sieve_resamples(model.residuals, data, count, rng, at_a_time)
    ratios = []
    for moves, residuals, independent in map(model.refit, batches):
        blend = AveragedAutoregression.fit(residuals, len(data.partials), model.terms)
        errors = np.maximum(independent, least) * np.sqrt(model.inflation(blend))
        ratios.append(np.divide(moves, errors, out=0 * moves, where=errors > 0))
    return model.by_label(np.concatenate(ratios))


def _fitted(model: ResidualModel, max_order: int) -> AveragedAutoregression:
    order = min(max_order, max(model.residuals.size // 4, usual_max_order(model.residuals.size)))
    return AveragedAutoregression.fit(model.residuals, order, model.terms)
