"""Running the series of a study: here, on this machine's cores, or on a Dask cluster."""

from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError
from functools import partial
from typing import Any

from tsrs.arrays import Floats, spans
from tsrs.errors import InputError
from tsrs.formatting import quoted
from tsrs.studies.design import Design
from tsrs.studies.parallel import AFTER_A_LOSS, as_a_worker, in_parallel

Finished = dict[int, Floats]

# Few enough that an interruption loses little, and enough to hide the cost of sending them.
_SERIES_AT_A_TIME = 20
_SECONDS_TO_CONNECT, _SECONDS_FOR_A_WORKER = 10, 60


def run_batch(design: Design, indices: Sequence[int]) -> Finished:
    with as_a_worker():
        return {index: design.run(index) for index in indices}


def on_joblib(design: Design, indices: Sequence[int], n_jobs: int) -> Iterator[Finished]:
    return in_parallel((partial(run_batch, design, b) for b in _batches(design, indices)), n_jobs)


def on_dask(design: Design, indices: Sequence[int], scheduler: str) -> Iterator[Finished]:
    """The scheduler hands the work of a lost worker to the others."""
    try:
        import distributed
    except ImportError:
        raise InputError(
            'A scheduler needs Dask. In a clone of tsrs, run: pip install ".[cluster]"'
        ) from None
    dask: Any = distributed
    try:
        client = dask.Client(scheduler, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            f"No Dask scheduler answers at {quoted(scheduler)}. Start one with `dask scheduler`, "
            "and give the address that it prints."
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_SECONDS_FOR_A_WORKER)
        except TimeoutError:
            raise InputError(
                f"The scheduler at {quoted(scheduler)} has no worker. Start one with `dask worker "
                "ADDRESS`, where tsrs is installed."
            ) from None
        batches = _batches(design, indices)
        futures = [client.submit(run_batch, design, batch, pure=False) for batch in batches]
        lost = None
        # Batches that others finish are still handed over, so that a checkpoint keeps them.
        for future in dask.as_completed(futures, loop=client.loop):
            try:
                yield future.result()
            except dask.KilledWorker:
                lost = "A batch of series brought down every worker that tried it."
            except (CancelledError, dask.comm.CommClosedError):
                lost = f"The connection to the scheduler at {quoted(scheduler)} was lost."
        if lost:
            raise InputError(f"{lost} {AFTER_A_LOSS}")


def _batches(design: Design, indices: Sequence[int]) -> Iterator[Sequence[int]]:
    size = 1 if design.statistic.is_slow else _SERIES_AT_A_TIME
    return (indices[first:last] for first, last in spans(len(indices), size))
