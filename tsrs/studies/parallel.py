"""The one loop over this machine's cores, for studies and for the papers' experiments."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from tsrs import progress
from tsrs.errors import InputError
from tsrs.threads import thread_pools

T = TypeVar("T")

AFTER_A_LOSS = (
    "A lack of memory is the usual cause, so run it again with fewer workers or more memory. A "
    "study's checkpoint keeps the series that are finished."
)


def in_parallel(jobs: Iterable[Callable[[], T]], n_jobs: int) -> Iterator[T]:
    """Each job's result, in order, from this many processes; −1 stands for one a core."""
    # Imported here, so that the library does not wait for it.
    from joblib import Parallel, delayed
    from joblib.externals.loky.process_executor import TerminatedWorkerError

    run = Parallel(n_jobs, return_as="generator")
    try:
        yield from run(delayed(job)() for job in jobs)
    except TerminatedWorkerError:
        raise InputError(f"A worker process was killed. {AFTER_A_LOSS}") from None


@contextmanager
def as_a_worker() -> Iterator[None]:
    """Sums come out a last digit apart on another number of threads. No fit gets its own bar."""
    with thread_pools().limit(limits=1), progress.shown_by(progress.no_bar):
        yield
