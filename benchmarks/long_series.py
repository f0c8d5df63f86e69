"""Every method on a long series: its time beside arch's circular bootstrap, and its memory."""

import time
from collections.abc import Callable
from functools import partial

import numpy as np
from arch.bootstrap import CircularBlockBootstrap

import tsrs
from benchmarks.memory import peak
from tsrs.methods import METHODS

N, RESAMPLES = 100_000, 2000


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def main() -> None:
    x = tsrs.simulate(tsrs.ARMA([0.8]), N, rng=1)
    tsrs.estimate(x[:100], method="sieve")  # Its imports are no part of the work.
    peer = CircularBlockBootstrap(tsrs.block_length(x).circular, x, seed=1)
    baseline = {
        "mean": seconds(partial(peer.apply, np.mean, RESAMPLES)),
        "median": seconds(partial(peer.apply, np.median, RESAMPLES)),
    }
    print("| Method | Time, mean | Time, median | Peak memory over the series' size |")
    print("| --- " * 4 + "|")
    for method in METHODS:
        run = partial(tsrs.estimate, x, method=method, n_resamples=RESAMPLES, diagnose=False, rng=1)
        ratios = [seconds(partial(run, name)) / theirs for name, theirs in baseline.items()]
        largest = max(peak(partial(run, name)) for name in baseline)
        print(f"| `{method}` | {ratios[0]:.2f} | {ratios[1]:.2f} | {largest / x.nbytes:.0f} |")
    print(f"\narch took {baseline['mean']:.1f} s and {baseline['median']:.1f} s.")


if __name__ == "__main__":
    main()
