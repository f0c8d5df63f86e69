"""Distributions that follow the block-length slider while it is dragged.

A slider tells the server nothing until it is let go. So some lengths are resampled beforehand, and
the browser moves between their quantiles.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
import streamlit as st

from tsrs import plots
from tsrs.errors import InputError
from tsrs.inference.estimator import Request, run_method
from tsrs.inference.result import Estimate
from tsrs.methods import Method
from tsrs.statistics import Statistic
from tsrs.ui.analysis.estimating import problem
from tsrs.ui.charts.component import as_json
from tsrs.ui.runtime import pacing
from tsrs.ui.runtime.cache import cached
from tsrs.ui.series.current import CurrentSeries

_SCRIPT = Path(__file__).with_name("scrub.js").read_text(encoding="utf-8")
_LENGTHS = 16
# Values times resamples at one length; for a mean, blocks times resamples, which cost more.
_MOST_VALUES, _MOST_BLOCKS = 1_000_000, 100_000
_FEWEST_RESAMPLES, _LONGEST_SERIES = 200, 100_000


def prepare(
    series: CurrentSeries,
    statistic: Statistic,
    results: Sequence[Estimate],
    longest: int,
    request: Request,
) -> None:
    """Last on the page, so that nothing waits for it."""
    if statistic.is_slow or series.n > _LONGEST_SERIES:
        return
    with_blocks = [r.method for r in results if "block_length" in r.method.settings]
    free = [method.with_setting("block_length", None) for method in with_blocks]
    sweeps = [_sweep(series, statistic, method, longest, request) for method in free]
    component = st.components.v2.component("tsrs_scrub", js=_SCRIPT, isolate_styles=False)
    component(key="scrub", data=[sweep for sweep in sweeps if sweep])


@cached("Preparing the slider")
def _sweep(
    series: CurrentSeries, statistic: Statistic, method: Method, longest: int, request: Request
) -> str | None:
    posed, results = problem(series, statistic), list[Estimate]()
    lengths = np.unique(np.geomspace(1, longest, _LENGTHS).round().astype(int)).tolist()
    with pacing.doing("Preparing the slider", len(lengths)) as advance:
        for length in lengths:
            work = _MOST_BLOCKS * length if statistic.is_linear else _MOST_VALUES
            count = min(request.n_resamples, max(work // series.n, _FEWEST_RESAMPLES))
            quick = replace(request, n_resamples=count, diagnose=False)
            with suppress(InputError):
                results.append(
                    run_method(posed, method.with_setting("block_length", length), quick)
                )
            advance(1)
    return as_json(plots.sweep(results)) if results else None
