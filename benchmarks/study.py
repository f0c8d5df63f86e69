"""How many times faster a study is than the same loop written with arch, on one core."""

import time

import numpy as np
from arch.bootstrap import CircularBlockBootstrap, StationaryBootstrap, optimal_block_length

import tsrs

PROCESS, N, SERIES, RESAMPLES = tsrs.ARMA([0.7]), 200, 500, 499


def with_arch() -> list[float]:
    rng, hits = np.random.default_rng(1), []
    for x in PROCESS.draw(SERIES, N, rng):
        stationary, circular = np.maximum(optimal_block_length(x).iloc[0], 1)
        for bootstrap in (
            StationaryBootstrap(stationary, x, seed=rng),
            CircularBlockBootstrap(round(circular), x, seed=rng),
        ):
            low, high = np.quantile(bootstrap.apply(np.mean, RESAMPLES), [0.025, 0.975])
            hits.append(low <= 0 <= high)
    return list(np.reshape(hits, (-1, 2)).mean(axis=0))


def with_tsrs() -> list[float]:
    table = tsrs.study(PROCESS, N, n_series=SERIES, n_resamples=RESAMPLES, rng=1)
    return table["coverage"].tolist()


def main() -> None:
    seconds = []
    for work in (with_arch, with_tsrs):
        start = time.process_time()
        coverage = ", ".join(f"{share:.1%}" for share in work())
        seconds.append(time.process_time() - start)
        print(f"{work.__name__}: {seconds[-1]:.2f} s; SB and CB cover {coverage}")
    print(f"Ratio: {seconds[0] / seconds[1]:.1f}")


if __name__ == "__main__":
    main()
