"""Whether a value differs among successive stretches of its series by more than chance."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy import special

from tsrs import progress
from tsrs.arrays import Floats, equal_borders, normal_scores
from tsrs.dependence.long_run import AveragedAutoregression, condensed, usual_max_order
from tsrs.dependence.missing import Observed
from tsrs.errors import Caveat
from tsrs.inference.diagnostics import UNSTEADY
from tsrs.inference.diagnostics.level import LONGEST_TESTED, place_of
from tsrs.statistics import Statistic

# Stretches differ if chance alone would part them as far less often than this.
SIGNIFICANT = 0.01
# More stretches would tell a change from chance less well.
_USUAL_COUNT = 4
# These make the stretches differ too, and say more.
_CAUSES = (*UNSTEADY, "stuck", "bends", "spurious", "shared_trend")
# A stretch with next to no spread, as one with no event has, gets this share of the whole's.
_LEAST_SPREAD = 0.25
# The highest order. A longer autoregression would explain a real drift away as memory.
_LONGEST_MEMORY = 6


def usual_count(n: int, statistic: Statistic) -> int:
    """How many stretches to compare. With fewer than 2, the series is too short."""
    return min(n // statistic.shortest_stretch, _USUAL_COUNT)


def p_values(x: Floats, statistic: Statistic, count: int) -> Iterator[float | None]:
    """For each value that has an influence series. None where that cannot tell."""
    for component in statistic.components if count > 1 and not statistic.weighs_time else ():
        progress.pulse()
        influence, *_ = component.tuning_series(x)
        can_tell = influence.any() and component.drift_sources(x, influence) is not None
        yield of_influence(influence, count) if can_tell else None


def of_influence(influence: Floats, count: int) -> float:
    """An F test of the stretches' means, with Box's (1954) degrees of freedom for unequal errors.

    It takes normal scores, since a few huge values would hide a shift of all the others. Each
    stretch has its own spread, and they share a short memory.
    """
    scores = normal_scores(condensed(influence, LONGEST_TESTED))
    parts = np.split(scores, equal_borders(scores.size, count)[1:-1])
    means = np.array([part.mean() for part in parts])
    spreads = np.maximum([part.std() for part in parts], _LEAST_SPREAD * scores.std())
    if not scores.std():
        return 1.0
    within = np.concatenate([(p - m) / s for p, m, s in zip(parts, means, spreads, strict=True)])
    if not np.abs(within).max() > 1e-9:
        return 0.0
    fit = AveragedAutoregression.fit(
        within, min(usual_max_order(within.size), _LONGEST_MEMORY), count
    )
    inflation, order = fit.inflation[0], fit.weights[:, 0] @ np.arange(1, len(fit.weights) + 1)
    # Each stretch's own mean has taken some of a strong memory with it.
    inflation /= max(1 - (count + 1) * inflation / scores.size, 0.5) ** 2
    covariance = (np.eye(count) - 1 / count) * spreads**2 * inflation / (scores.size / count - 1)
    between = np.trace(covariance) ** 2 / np.trace(covariance @ covariance)
    # A long-run variance is the noisier, the longer the memory and the higher the order.
    freedom = scores.size / (2 * max(inflation, 1) + 4 * order)
    return float(special.fdtrc(between, freedom, count * means.var() / np.trace(covariance)))


def of_estimates(values: Floats, errors: Floats) -> float:
    """Cochran's Q test, for values that have no influence series."""
    if not errors.all():
        return float(not np.ptp(values))
    weights = (errors.min() / errors) ** 2
    distances = (values - np.average(values, weights=weights)) / errors
    return float(special.chdtrc(values.size - 1, distances @ distances))


def is_explained(known: Sequence[object]) -> bool:
    return any(isinstance(each, Caveat) and each.code in _CAUSES for each in known)


def unstable(label: str, data: Observed, count: int) -> Caveat:
    first = int(data.positions[equal_borders(data.positions.size, count)[-2]])
    start, place = place_of(first, data.timeline.times)
    return Caveat(
        "unstable",
        f"The {label} differs among {count} successive stretches by more than chance would give, "
        "so one number may not describe the present.",
        f"Use the latest stretch, from {place} on, or ask when it changed.",
        detail=start,
    )
