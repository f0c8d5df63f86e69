"""How the peak memory of `estimate` grows with the number of resamples."""

import tracemalloc

import tsrs
from tsrs.arrays import Floats

N, FEW, MANY = 100_000, 200, 4000


def peak(x: Floats, statistic: str, method: str, count: int) -> int:
    tracemalloc.start()
    tsrs.estimate(x, statistic, method, n_resamples=count, rng=1)
    _, size = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return size


def main() -> None:
    x = tsrs.simulate(tsrs.ARMA([0.5]), N, rng=1)
    print(f"| Case | Peak over the series' size | Peak at {MANY:,} resamples over that at {FEW} |")
    print("| --- " * 3 + "|")
    for method in ("cb", "sb"):
        for statistic in ("mean", "median", "autocorrelation"):
            few, many = (peak(x, statistic, method, count) for count in (FEW, MANY))
            print(f"| {method.upper()} {statistic} | {many / x.nbytes:.0f} | {many / few:.2f} |")


if __name__ == "__main__":
    main()
