"""Doubts about how a method went, as against doubts about the data."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from tsrs.arrays import Floats
from tsrs.dependence.long_run import effective_size
from tsrs.errors import Caveat, Message
from tsrs.formatting import counted, percent, rounded
from tsrs.inference.diagnostics import UNSTEADY
from tsrs.inference.intervals import ConfidenceInterval
from tsrs.methods import Method
from tsrs.methods.auto.calibrated import CalibratedBootstrap
from tsrs.methods.block_length_selection import suggested_length
from tsrs.statistics import Statistic

_FEWEST_BLOCKS = 8
_LONGER_SERIES = "Use a longer series, if there is one."
_FEWEST_BEYOND_A_QUANTILE = 4
# In standard errors. Where the interval is centered again, only a gross shift is a sign of harm.
_OFF_CENTER, _FAR_OFF_CENTER = 0.75, 2.0


def few_blocks(x: Floats, statistic: Statistic, method: Method) -> list[Caveat]:
    size, length = statistic.row_count(x.shape[-1]), method.block_size
    if not length or size >= _FEWEST_BLOCKS * length:
        return []
    suggested = suggested_length(x, statistic).circular
    caveat = _of_blocks(size, length, suggested if suggested < length else None)
    is_default = isinstance(method, CalibratedBootstrap) and not caveat.detail
    return [replace(caveat, remedy=_LONGER_SERIES) if is_default else caveat]


def few_values(x: Floats, statistic: Statistic, known: Iterable[Caveat]) -> list[Caveat]:
    """Too little independent information under any method, by the series' own memory."""
    size = statistic.row_count(x.shape[-1])
    # A series that is not stationary has few effective values too, but a warning of its own.
    if any(caveat.code in UNSTEADY for caveat in known):
        return []
    varying = [each for each in statistic.tuning_series(x) if each.any()]
    if not varying:
        return []
    series, columns = varying[0], len(statistic.used_columns(x))
    effective = min(map(effective_size, varying[:columns]))
    if effective < min(_FEWEST_BLOCKS, size / 2):
        message = (
            f"The {size:,} values hang together so much that they tell about as much as "
            f"{counted(max(round(effective), 1), 'independent one')}, so any interval is rough."
        )
        return [Caveat("few_blocks", message, _LONGER_SERIES)]
    beyond = min(np.sum(series > 0), np.sum(series < 0))
    if statistic.is_quantile and beyond < _FEWEST_BEYOND_A_QUANTILE:
        message = f"Fewer than {_FEWEST_BEYOND_A_QUANTILE} values lie beyond the {statistic.label}"
        return [
            Caveat(
                "few_blocks",
                f"{message}, so any interval is rough on that side.",
                "Use a quantile nearer the middle, or a longer series.",
            )
        ]
    return []


def _of_blocks(size: int, length: float, shorter: int | None) -> Caveat:
    shown = f"{length:.3g}" if length < 100 else f"{length:,.0f}"
    return Caveat(
        "few_blocks",
        f"The series holds only {size // length:.0f} blocks of {shown}, too few to measure "
        "their spread, so the interval is likely too narrow.",
        shorter_blocks(shorter),
        detail=shorter,
    )


def shorter_blocks(suggested: int | None) -> str:
    return (
        f"Use the suggested length, {suggested:,}."
        if suggested
        else Message('Use "auto".', methods=["auto"])
    )


def off_center(
    value: float, replicates: Floats, statistic: Statistic, method: Method
) -> list[Caveat]:
    # Studentized replicates lie off center on purpose, to undo a bias.
    if method.default_interval == "studentized":
        return []
    center, spread = float(replicates.mean()), float(replicates.std())
    limit = _OFF_CENTER if method.centers_on_estimate else _FAR_OFF_CENTER
    noise = 3 / math.sqrt(replicates.size)
    if abs(center - value) <= max((limit + noise) * spread, 1e-9 * abs(value)):
        return []
    joins = statistic.pairs_across_joins and method.block_size
    return [
        Caveat(
            "off_center",
            f"The {method.pieces} of {method.mention} center on {rounded(center, spread)}, far "
            f"from the {statistic.label} of {rounded(value, spread)}, so they mimic it poorly.",
            "Resample pairs, or use longer blocks." if joins else "Compare it with other methods.",
        )
    ]


def beside_value(value: float, label: str, ends: ConfidenceInterval, level: float) -> list[Caveat]:
    slack = 1e-9 * max(abs(ends.low), abs(ends.high))
    if ends.low - slack <= value <= ends.high + slack:
        return []
    return [
        Caveat(
            "off_center",
            f"The interval does not hold the {label} itself, so the resamples mimic the "
            "series poorly. Many tied values can cause that.",
            "Compare it with other methods, and with other kinds of interval.",
        )
    ]


def few_resamples(count: int, ends: ConfidenceInterval, level: float) -> list[Caveat]:
    if (count + 1) * (1 - level) > 1 - 1e-9:
        return []
    return [
        Caveat(
            "few_resamples",
            f"{count:,} replicates cannot show where a {percent(level)} interval ends, so it is "
            "too narrow, and a small p-value means little.",
            f"Use {10 / (1 - level):,.0f} resamples or more, or a lower confidence level.",
        )
    ]


def no_width(label: str, ends: ConfidenceInterval, level: float) -> list[Caveat]:
    if ends.low < ends.high:
        return []
    return [
        Caveat(
            "zero_width",
            f"The {label} is the same on nearly every resample, so the interval has no "
            "width. That comes from ties or an exact pattern, and does not mean certainty.",
            "Try another statistic or block length.",
        )
    ]
