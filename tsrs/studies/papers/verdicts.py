"""Whether our figure and the paper's are as close as two runs of one experiment should be."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from tsrs.arrays import Floats
from tsrs.studies.papers.experiment import Case, Cell, Experiment, Measurements

ERRORS_ALLOWED = 3
AGREES, DIFFERS, NOT_PRINTED = "agrees", "differs", "not printed"

_RESAMPLES = 1000


def spread_of_one(cell: Cell, measured: Mapping[str, Floats]) -> float:
    """The standard error of a cell's summary, times the root of the number of replications.

    Replications are independent, so their plain bootstrap serves for a mean, a median or a ratio.
    """
    columns = [measured[name] for name in cell.of]
    count = columns[0].size
    if count == 1:
        return float(measured[cell.noise][0]) if cell.noise else 0.0
    picks = np.random.default_rng(0).integers(count, size=(_RESAMPLES, count))
    summaries = cell.summary(*(column[picks] for column in columns))
    return float(np.std(summaries)) * math.sqrt(count)


def error_of_difference(spread: float, count: int, theirs: float | None, their_count: int) -> float:
    """Both runs are noisy. Their spreads are pooled where the paper gives its own."""
    if not their_count:
        return 0.0
    variance = spread**2
    if theirs is not None:
        variance = (count * variance + their_count * theirs**2) / (count + their_count)
    return math.sqrt(variance * (1 / count + 1 / their_count))


def described(experiment: Experiment, case: Case, cell: Cell) -> dict[str, Any]:
    """What is known of a cell before it is rerun."""
    return {
        "table": experiment.name,
        "model": case.model,
        "n": case.n,
        "method": cell.method,
        "block_length": cell.block_length,
        "quantity": cell.quantity,
        "published": cell.printed.value if cell.printed else math.nan,
        "decimals": cell.printed.decimals if cell.printed else 2,
        "truth": math.nan if case.truth is None else case.truth,
    }


def judged(
    experiment: Experiment, case: Case, replications: Sequence[Measurements]
) -> list[dict[str, Any]]:
    columns = {name: np.array([each[name] for each in replications]) for name in replications[0]}
    return [
        described(experiment, case, cell) | _verdict(cell, columns, experiment.replications)
        for cell in case.cells
    ]


def _verdict(cell: Cell, measured: Mapping[str, Floats], their_count: int) -> dict[str, Any]:
    columns = [measured[name] for name in cell.of]
    count, printed = columns[0].size, cell.printed
    ours, spread = float(cell.summary(*columns)), spread_of_one(cell, measured)
    error, allowance, verdict = spread / math.sqrt(count), math.nan, NOT_PRINTED
    if printed:
        error = error_of_difference(spread, count, printed.spread, their_count)
        allowance = ERRORS_ALLOWED * error + 10.0**-printed.decimals / 2  # The paper rounds.
        verdict = AGREES if abs(ours - printed.value) <= allowance else DIFFERS
    return {
        "ours": ours,
        "error": error,
        "allowance": allowance,
        "verdict": verdict,
        "spread": spread,
        "replications": count,
    }
