"""The automatic block length for a statistic, which most methods start from."""

from dataclasses import replace

import numpy as np

from tsrs import checks
from tsrs.arrays import Floats
from tsrs.dependence.correlogram import MRule, fragile
from tsrs.dependence.memo import remembered
from tsrs.dependence.politis_white import (
    DEFAULT_WINDOW_RULE,
    BlockLength,
    longest_length,
    politis_white,
)
from tsrs.errors import Caveat
from tsrs.series import is_constant, unit_free
from tsrs.statistics import Statistic

_DEFAULT_M_RULE = MRule()


def suggested_length(
    x: Floats,
    statistic: Statistic,
    m_rule: MRule = _DEFAULT_M_RULE,
    window_rule: str = DEFAULT_WINDOW_RULE,
) -> BlockLength:
    """Politis and White's lengths, on the statistic's influence series."""
    series, caveats = series_to_tune_on(x, statistic)
    cap = longest_length(statistic.row_count(x.shape[-1]))
    lengths = [_of_series(each, m_rule, window_rule, cap) for each in series]
    longest = max(lengths, key=lambda length: (length.stationary, length.circular))
    return replace(longest, warnings=caveats + fragile(longest.correlogram, tuned_on(statistic)))


@remembered
def _of_series(series: Floats, m_rule: MRule, window_rule: str, cap: int) -> BlockLength:
    return politis_white(m_rule.read(series), window_rule, cap)


def series_to_tune_on(x: Floats, statistic: Statistic) -> tuple[list[Floats], tuple[Caveat, ...]]:
    x = unit_free(x)
    varying = [series for series in statistic.tuning_series(x) if series.any()]
    columns = [column for column in np.atleast_2d(x) if not is_constant(column)]
    return (varying, ()) if varying else (columns, (_ties(statistic),))


def tuned_on(statistic: Statistic) -> str:
    """What block lengths are chosen on. The influence series of the mean is the series."""
    if not statistic.is_linearizable:
        return "the series or its squares"
    is_mean = statistic.is_linear and statistic.n_columns == 1
    return "the series" if is_mean else "the influence series"


def _ties(statistic: Statistic) -> Caveat:
    return Caveat(
        "ties",
        f"Tied values or an exact pattern make the influence series of the {statistic.label} "
        "constant, so the block length was chosen on the series itself.",
        "Try a few other lengths, or a statistic that moves with the data, such as the mean.",
    )


def longest_block(n: int, statistic: Statistic) -> int:
    """Half the series; with a lag above 1, half of its pairs."""
    return min(n, statistic.row_count(n) + 1) // 2


def check_length(block_length: float, n: int, statistic: Statistic) -> None:
    longest = longest_block(n, statistic)
    reason = "half the series" if longest == n // 2 else "half the lagged pairs"
    checks.between(block_length, "block_length", 1, longest, reason)
