"""Zhou and Lahiri's Table II. Give it FRED's file of the US personal saving rate, PSAVERT."""

import sys

import numpy as np

import tsrs
from tsrs.methods import Method

# Their standard errors of the AR and of the MA coefficient.
PUBLISHED: dict[Method, tuple[float, float]] = {
    tsrs.MovingBlockBootstrap(8): (0.135, 0.114),
    tsrs.StationaryBootstrap(8): (0.141, 0.120),
    tsrs.BlockJackknife(8): (0.138, 0.112),
    tsrs.StationaryJackknife(8): (0.140, 0.116),
}
RESAMPLES, SEEDS = 800, range(1, 6)


def main(path: str) -> None:
    rate = tsrs.read_series(path)
    months = rate.index.astype(str)
    x = np.diff(rate[(months >= "1988-09") & (months < "2018-09")])
    print("| Method | Term | Published | Ours | Difference | Range over the seeds |")
    print("| --- " * 6 + "|")
    for method, published in PUBLISHED.items():
        for term, theirs in zip(("ar1", "ma1"), published, strict=True):
            statistic = tsrs.ArmaCoefficient((1, 1), term)
            errors = [
                tsrs.estimate(x, statistic, method, n_resamples=RESAMPLES, rng=seed).standard_error
                for seed in (SEEDS if method.is_random else SEEDS[:1])
            ]
            ours = float(np.mean(errors))
            spread = f"{min(errors):.3f} to {max(errors):.3f}" if method.is_random else ""
            cells = [f"{theirs:.3f}", f"{ours:.3f}", f"{ours / theirs - 1:+.0%}", spread]
            print(f"| {method.abbreviation} | {term} | {' | '.join(cells)} |")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
