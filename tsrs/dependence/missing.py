"""A series made ready for analysis: checked, and with its gaps closed or filled."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tsrs import checks
from tsrs.arrays import Floats, Ints
from tsrs.dependence.interpolation import interpolate
from tsrs.errors import Caveat, InputError
from tsrs.formatting import counted
from tsrs.series import as_floats, as_pair, complete_positions

NAN_POLICIES = ("raise", "omit", "interpolate")

# Filled values count as if they had been observed, which shrinks a mean's error by their share.
_MUCH_FILLED = 0.05


class Observed(NamedTuple):
    """Values with time along the last axis, the place of each in the input, and any caveat."""

    values: Floats
    positions: Ints
    caveats: tuple[Caveat, ...]


def observed(
    x: ArrayLike, nan_policy: str, paired: bool = False, of_level: bool = False
) -> Observed:
    """Check that ``x`` is one finite, varying series of enough values, or a pair of them.

    ``of_level`` is as for `much_filled`.
    """
    checks.one_of(nan_policy, "nan_policy", NAN_POLICIES)
    values = as_pair(x) if paired else as_floats(x)
    n = values.shape[-1]
    missing = np.flatnonzero(np.isnan(np.atleast_2d(values)).any(axis=0))
    if missing.size and nan_policy == "raise":
        raise InputError(
            f"The series has {counted(missing.size, 'missing value')} (NaN), the first at "
            f'position {missing[0]}. Pass nan_policy="omit" to leave missing values out, or '
            '"interpolate" to fill them.'
        )
    positions = complete_positions(values)
    if not missing.size:
        return Observed(values, positions, ())
    if nan_policy == "omit":
        return Observed(values[..., positions], positions, (_omitted(positions, n),))
    filled = np.array([interpolate(column) for column in values]) if paired else interpolate(values)
    return Observed(filled, np.arange(n), much_filled(missing.size, n, of_level))


def _omitted(positions: Ints, n: int) -> Caveat:
    omitted = f"Omitted {counted(n - positions.size, 'missing value')} of {n:,}"
    if positions[-1] - positions[0] < positions.size:
        return Caveat("gaps", f"{omitted}, all at an end.", "That does no harm.", detail="ends")
    return Caveat(
        "gaps",
        f"{omitted}; the values on either side of a gap count as neighbors.",
        "Use a stretch without them, or for a mean or a trend, interpolate short gaps.",
    )


def much_filled(missing: int, n: int, of_level: bool) -> tuple[Caveat, ...]:
    """``of_level`` says that the statistic is a mean or a trend, which filling does not bias.

    Any other is biased by about the share that is filled, while its error shrinks as 1/√n. So on a
    long series even a small share is too much.
    """
    most = _MUCH_FILLED * n if of_level else min(_MUCH_FILLED * n, math.sqrt(n) / 4)
    if missing <= most:
        return ()
    return (
        Caveat(
            "gaps",
            f"Interpolated {counted(missing, 'missing value')} of {n:,} ({missing / n:.1%}). They "
            "are smoother than real ones, which shrinks a spread, inflates a memory, and can pin a "
            "median.",
            "Omit them instead, or use a stretch with fewer gaps.",
        ),
    )
