"""What sets two methods apart, said from their numbers. Markdown, with no user's text in it."""

import math
from collections.abc import Mapping, Sequence

from tsrs.formatting import counted, rounded
from tsrs.illustrations.intermediate_results import EditedBlock
from tsrs.inference.estimate import Estimate
from tsrs.methods import Method
from tsrs.reports.sentences import errors_of, true_error_of, value_of
from tsrs.studies.truth import SamplingLaw


def about_jackknives(
    blocks: Sequence[EditedBlock], results: Sequence[Estimate], truth: SamplingLaw | None
) -> str:
    first = results[0]
    moves = [
        f"**{rounded(block.left_out - first.value, first.standard_error)}** when it is "
        f"{'deleted' if block.filled is None else 'interpolated'}"
        for block in blocks
        if math.isfinite(block.left_out)
    ]
    here = f"This block moves the {value_of(first)} by {', and by '.join(moves)}. " if moves else ""
    return (
        f"{here}All positions together give a standard error of {errors_of(results)}."
        f"{true_error_of(truth)} SJ is the stationary jackknife, which deletes a random length."
    )


def about_joins(
    steps: Mapping[Method, float], results: Sequence[Estimate], truth: SamplingLaw | None
) -> str:
    sizes = ", and ".join(f"**{step:.1f} times** in {m.abbreviation}" for m, step in steps.items())
    sizes = sizes.replace("times**", "times** the series' usual step", 1)
    text = f"The step at a join is {sizes}. {_errors(results, truth)}"
    if results[-1].method.settings.get("gap") == 0:
        text += " With k = 0, M²BB draws CB's blocks, but its resamples are not cut to n values"
        statistic = results[-1].statistic
        keeps_pairs = len(statistic.row_lags) > 1 and not statistic.pairs_across_joins
        text += ", and its joins break the lagged pairs that CB keeps." if keeps_pairs else "."
    return text


def about_rebuilding(results: Sequence[Estimate], truth: SamplingLaw | None) -> str:
    clauses = []
    for result in results:
        bandwidth, order = (result.method.settings.get(name) for name in ("bandwidth", "order"))
        if bandwidth == 0:
            clauses.append("With bandwidth 0, LPB keeps **no memory**, whatever the taper.")
        elif bandwidth is not None:
            clauses.append(f"LPB keeps **{counted(bandwidth, 'lag')}** whole.")
        else:
            clauses.append(f"The sieve fits an **AR({order})** model.")
    return " ".join([*clauses, _errors(results, truth)])


def _errors(results: Sequence[Estimate], truth: SamplingLaw | None) -> str:
    first = results[0]
    text = f"The {value_of(first)} has a standard error of {errors_of(results)}."
    text += true_error_of(truth)
    for result in results:
        center = float(result.replicates.mean())
        if (
            not result.method.centers_on_estimate
            and abs(center - first.value) > result.standard_error
        ):
            text += (
                f" The resamples of {result.method.mention} center on "
                f"{rounded(center, result.standard_error)}, so its interval uses only their spread."
            )
    return text
