"""Rerunning an experiment, on any number of cores, with the same result."""

from __future__ import annotations

import os
import warnings
import zlib
from collections.abc import Sequence
from functools import partial
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd

from tsrs import checks, progress
from tsrs.arrays import Seed, spans
from tsrs.errors import InputError, TsrsWarning
from tsrs.studies.papers import verdicts
from tsrs.studies.papers.catalog import experiment_named
from tsrs.studies.papers.experiment import Case, Experiment, Measurements
from tsrs.studies.papers.saving_rate import WHERE_TO_GET_IT
from tsrs.studies.parallel import as_a_worker, in_parallel

MOST_REPLICATIONS = 10_000
# With fewer, the Monte Carlo error is itself too uncertain to judge by.
FEWEST_REPLICATIONS = 20
_SECONDS_A_BATCH = 0.2


def checked_replications(experiment: Experiment, asked: int | None) -> int:
    """By default as many as the paper's. What is not simulated takes one, whatever is asked."""
    if asked is not None:
        asked = checks.whole(asked, "replications", FEWEST_REPLICATIONS, MOST_REPLICATIONS)
    return (asked or experiment.replications) if experiment.is_simulated else 1


def cases_of(experiment: Experiment, series: pd.Series[float] | None = None) -> Sequence[Case]:
    if not experiment.needs_file:
        return experiment.cases()
    if series is None:
        raise InputError(f"{experiment.name} runs on the US saving rate. {WHERE_TO_GET_IT}")
    return experiment.cases(series)


def reproduce(
    table: str,
    replications: int | None = None,
    *,
    series: pd.Series[float] | None = None,
    n_jobs: int = 1,
    rng: Seed = 1,
) -> pd.DataFrame:
    """Rerun a table or a graph of one of the four papers.

    Parameters
    ----------
    table : str
        Such as "pw-4". The command ``tsrs reproduce`` lists them.
    replications : int, optional
        Series for each model and length. By default as many as the paper's.
    series : pandas.Series, optional
        For "zl-2", FRED's series PSAVERT.
    n_jobs : int, default 1
        The number of processes, of which at most one a core is started.
    rng : int or numpy.random.Generator, default 1
        A seed. It fixes every replication, whatever ``n_jobs`` is.

    Returns
    -------
    DataFrame
        One row a cell, with ``published``, ``ours``, the Monte Carlo ``error`` of their difference,
        the ``allowance`` for it, and a ``verdict``. A graph has a ``truth`` instead, and the
        ``spread`` of one series' estimate.

    Examples
    --------
    >>> import tsrs
    >>> cells = tsrs.reproduce("pw-1")
    >>> cells.query("model == 'AR(0.7)' and method == 'CB'")["ours"].round(2).tolist()
    [13.12, 20.83]
    """
    return rerun(experiment_named(table), replications, series, rng, n_jobs)


def rerun(
    experiment: Experiment,
    replications: int | None,
    series: pd.Series[float] | None,
    rng: Seed,
    n_jobs: int = 1,
) -> pd.DataFrame:
    """As `reproduce`."""
    count = checked_replications(experiment, replications)
    seed, n_jobs = checks.seed_of(rng), checks.whole(n_jobs, "The number of jobs", 1)
    return rerun_cases(experiment, cases_of(experiment, series), count, seed, n_jobs)


def rerun_cases(
    experiment: Experiment,
    cases: Sequence[Case],
    count: int,
    seed: int,
    n_jobs: int = 1,
) -> pd.DataFrame:
    """Some of an experiment's cases. Each comes out as it does among all of them."""
    batches = list(spans(count, max(int(_SECONDS_A_BATCH * len(cases) / experiment.seconds), 1)))
    jobs = (
        partial(_replicate, experiment.name, case, seed, range(*batch))
        for case in cases
        for batch in batches
    )
    finished = in_parallel(jobs, min(n_jobs, os.cpu_count() or 1))
    rows: list[dict[str, Any]] = []
    with progress.counting(f"Rerunning {experiment.name}", count * len(cases)):
        for case in cases:
            measured: list[Measurements] = []
            for batch in islice(finished, len(batches)):
                measured += batch
                progress.step(len(batch))
            rows += verdicts.judged(experiment, case, measured)
    return _frame(rows)


def before_rerun(experiment: Experiment) -> pd.DataFrame:
    """The cells with only what the paper gives."""
    cases = experiment.cases()
    return _frame([verdicts.described(experiment, case, c) for case in cases for c in case.cells])


def _frame(rows: list[dict[str, Any]]) -> pd.DataFrame:
    return pd.DataFrame(rows).astype({"block_length": "Int64"})


def _replicate(table: str, case: Case, seed: int, indices: range) -> list[Measurements]:
    place = zlib.crc32(f"{table} {case.model} {case.n}".encode())
    # One series' warnings and progress bars say nothing about a thousand.
    with warnings.catch_warnings(), as_a_worker():
        warnings.simplefilter("ignore", TsrsWarning)
        return [case.measure(np.random.default_rng([place, index, seed])) for index in indices]
