"""`simulate`."""

from __future__ import annotations

import numpy as np

from tsrs import checks
from tsrs.arrays import Floats, Seed
from tsrs.errors import InputError
from tsrs.formatting import quoted
from tsrs.processes.base import Process
from tsrs.processes.presets import PRESETS

# Those that users have registered.
PROCESSES: dict[str, type[Process]] = {}

_LONGEST_SERIES = 100_000_000


def simulate(process: Process | str, n: int = 500, *, rng: Seed = None) -> Floats:
    """Simulate one series, starting in the stationary law of the process.

    Parameters
    ----------
    process : ARMA, ARFIMA, FastPlusSlow, AbsoluteAR, GARCH, Process or str
        What to simulate, or the name of one of a registered process or a paper's, such as "apr-m2".
    n : int, default 500
        The number of values.
    rng : int or numpy.random.Generator, optional
        A seed, to get the same series again.

    Returns
    -------
    ndarray
        The n values.

    Examples
    --------
    >>> import tsrs
    >>> x = tsrs.simulate(tsrs.ARMA(ar=[0.8]), n=100_000, rng=1)
    >>> print(round(tsrs.correlogram(x).acf[1], 2))
    0.8
    """
    process = checked_process(process)
    n = checks.whole(n, "n", 1, _LONGEST_SERIES)
    return np.ascontiguousarray(process.draw(1, n, np.random.default_rng(checks.seed_of(rng)))[0])


def checked_process(process: object) -> Process:
    if isinstance(process, str) and process in PRESETS:
        return PRESETS[process].process
    if isinstance(process, str) and process in PROCESSES:
        process = PROCESSES[process]()
    if not isinstance(process, Process):
        raise InputError(
            "process must be a tsrs.ARMA, AbsoluteAR or GARCH, such as tsrs.ARMA(ar=[0.8]), "
            f'a tsrs.Process of your own, or a name such as "apr-m2", got {quoted(process)}.'
        )
    if not type(process).__module__.startswith("tsrs."):
        shape = np.shape(process.draw(2, 20, np.random.default_rng(0)))
        if shape != (2, 20):
            raise InputError(
                f"The process {quoted(process.name)} must draw one series a row, but for count=2 "
                f"and n=20 it gave shape {shape}."
            )
    return process
