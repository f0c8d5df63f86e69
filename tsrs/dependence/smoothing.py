"""Local polynomial regression on time."""

import numpy as np

from tsrs.arrays import VALUES_AT_A_TIME, Floats, spans

# Where a gap leaves fewer values than this in its window, the kernel reaches further.
_FEWEST_NEIGHBORS = 6


def local_polynomial(times: Floats, at: Floats, bandwidth: float, degree: int) -> Floats:
    """Each value's weight (columns) in the fit at each time (rows), by Epanechnikov's kernel."""
    return np.concatenate(
        [
            _weights(times - at[first:last, None], bandwidth, degree)
            for first, last in spans(at.size, VALUES_AT_A_TIME // times.size)
        ]
    )


def _weights(distances: Floats, bandwidth: float, degree: int) -> Floats:
    neighbor = np.partition(np.abs(distances), _FEWEST_NEIGHBORS)[:, _FEWEST_NEIGHBORS, None]
    u = distances / np.maximum(bandwidth, neighbor)
    weighted = [np.maximum(1 - u**2, 0)]
    for _ in range(2 * degree):
        weighted.append(weighted[-1] * u)
    moments = np.column_stack([each.sum(axis=1) for each in weighted])
    powers = np.arange(degree + 1)
    at_center = np.linalg.pinv(moments[:, np.add.outer(powers, powers)], hermitian=True)[:, 0]
    return np.asarray(sum(at_center[:, [power]] * weighted[power] for power in powers))
