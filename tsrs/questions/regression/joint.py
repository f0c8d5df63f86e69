"""Whether several values are all 0."""

import numpy as np
from scipy import special

from tsrs.arrays import Floats
from tsrs.errors import InputError
from tsrs.inference.result import Result

# With fewer replicates for each value, their covariance is mostly noise.
_FEWEST_FOR_EACH = 3


def uncorrelated_sums(weights: Floats) -> Floats:
    """Sums (rows) of some coefficients that independent errors would leave uncorrelated.

    They are principal components, so they do not depend on units or on order. For lags, each then
    draws on its own band of frequencies, which keeps them nearly uncorrelated under memory too.
    """
    sizes = np.linalg.norm(weights, axis=1)
    directions = np.linalg.svd(weights / sizes[:, None], full_matrices=False)[0].T
    return np.asarray(directions / sizes)


def joint_p_value(result: Result) -> float:
    """The share of resamples that lie as far from the estimate as 0 does, by Mahalanobis.

    A jackknife's replicates overlap, and show too few extremes. It gets Wald's chi-square test.
    """
    values, errors = result.value.to_numpy(), result.standard_error.to_numpy()
    replicates, count = result.replicates, len(result)
    if len(replicates) < _FEWEST_FOR_EACH * count:
        raise InputError(
            f"A test of {count:,} coefficients needs at least {_FEWEST_FOR_EACH * count:,} "
            f"{result.method.pieces}, got {len(replicates):,}. Use more, or test fewer."
        )
    inverse = np.linalg.pinv(result.covariance.to_numpy() / np.outer(errors, errors))

    def distance(moves: Floats) -> Floats:
        return np.asarray(np.vecdot(moves / errors @ inverse, moves / errors))

    least = _for_few_blocks(float(distance(values)), result)
    if not result.method.is_bootstrap:
        return max(float(special.chdtrc(count, distance(values))), least)
    center = values if result.method.centers_on_estimate else replicates.mean(axis=0)
    farther = int(np.sum(distance(replicates - center) >= distance(values)))
    return max((1 + farther) / (len(replicates) + 1), least)


def _for_few_blocks(distance: float, result: Result) -> float:
    """Hotelling's p-value, which allows for the noise of a covariance that rests on few blocks."""
    method, count = result.method, len(result)
    # Blocks of residuals meet ever other values of the regressors, so they leave little such noise.
    if not method.block_size or (result.statistic.weighs_time and method.draws_rows):
        return 0.0
    # Overlapping blocks tell as much as one and a half times as many separate ones.
    blocks = 1.5 * result.n / method.block_size
    if (freedom := blocks - count) < 1:
        raise InputError(
            f"The {method.title} has too few blocks to test {count:,} coefficients at once. Use "
            'shorter blocks, or "auto".',
            methods=["auto"],
        )
    return float(special.fdtrc(count, freedom, distance * freedom / (count * (blocks - 1))))
