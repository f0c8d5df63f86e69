"""A series made ready for analysis: checked, and with its gaps closed or filled."""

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

# Filled values are too smooth, and count as if they had been observed.
_MUCH_FILLED = 0.05


class Observed(NamedTuple):
    """Values with time along the last axis, the place of each in the input, and any caveat."""

    values: Floats
    positions: Ints
    caveats: tuple[Caveat, ...]


def observed(x: ArrayLike, nan_policy: str, paired: bool = False) -> Observed:
    """Check that ``x`` is one finite, varying series of enough values, or a pair of them."""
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
        return Observed(values[..., positions], positions, (_omitted(missing.size, n),))
    filled = np.array([interpolate(column) for column in values]) if paired else interpolate(values)
    return Observed(filled, np.arange(n), much_filled(missing.size, n))


def _omitted(missing: int, n: int) -> Caveat:
    return Caveat(
        "gaps",
        f"Omitted {counted(missing, 'missing value')} of {n:,}; "
        "the values on either side of a gap count as neighbors.",
        "Interpolate short gaps, or use a stretch without them.",
    )


def much_filled(missing: int, n: int) -> tuple[Caveat, ...]:
    if missing <= _MUCH_FILLED * n:
        return ()
    return (
        Caveat(
            "gaps",
            f"Interpolated {counted(missing, 'missing value')} of {n:,} ({missing / n:.0%}). They "
            "are smoother than real ones, which shrinks a spread and inflates a memory.",
            "Omit them instead, or use a stretch with fewer gaps.",
        ),
    )
