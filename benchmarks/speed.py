"""How many times faster than arch, for the same resampling, in one run."""

import timeit
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from arch import bootstrap as arch

import tsrs

SIZES = [(500, 12, 1000), (2000, 20, 2000), (100_000, 70, 1000)]
PAIRS = [
    (tsrs.CircularBootstrap, arch.CircularBlockBootstrap),
    (tsrs.StationaryBootstrap, arch.StationaryBootstrap),
]
STATISTICS: dict[str, Callable[..., Any]] = {"mean": np.mean, "median": np.median}


def best_time(work: Callable[[], object], n: int) -> float:
    return min(timeit.repeat(work, number=1, repeat=15 if n < 10_000 else 2))


def main() -> None:
    print("| n, block length, resamples | CB mean | CB median | SB mean | SB median |")
    print("| --- " * 5 + "|")
    for n, length, count in SIZES:
        x = tsrs.simulate(tsrs.ARMA([0.5]), n, rng=1)
        ratios = []
        for ours, theirs in PAIRS:
            for name, function in STATISTICS.items():
                peer = partial(theirs(length, x, seed=1).apply, function, count)
                own = partial(
                    tsrs.estimate, x, name, ours(length), n_resamples=count, diagnose=False, rng=1
                )
                ratios.append(f"{best_time(peer, n) / best_time(own, n):.0f}")
        print(f"| {n:,}, {length}, {count:,} | {' | '.join(ratios)} |")


if __name__ == "__main__":
    main()
