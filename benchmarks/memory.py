"""How the peak memory of `estimate` grows with the number of resamples."""

import tracemalloc
from collections.abc import Callable
from functools import partial

import tsrs

N, FEW, MANY = 100_000, 200, 4000


def peak(work: Callable[[], object]) -> int:
    tracemalloc.start()
    work()
    _, size = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return size


def main() -> None:
    x = tsrs.simulate(tsrs.ARMA([0.5]), N, rng=1)
    print(f"| Case | Peak over the series' size | Peak at {MANY:,} resamples over that at {FEW} |")
    print("| --- " * 3 + "|")
    for method in ("cb", "sb"):
        for statistic in ("mean", "median", "autocorrelation"):
            run = partial(tsrs.estimate, x, statistic, method, rng=1)
            few, many = (peak(partial(run, n_resamples=count)) for count in (FEW, MANY))
            print(f"| {method.upper()} {statistic} | {many / x.nbytes:.0f} | {many / few:.2f} |")


if __name__ == "__main__":
    main()
