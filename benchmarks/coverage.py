"""How often nominal 95% percentile intervals, at the automatic length, cover the truth."""

import numpy as np

import tsrs
from tsrs.statistics import StatisticLike, as_statistic
from tsrs.studies.truth import true_value

SERIES, RESAMPLES = 2000, 999
METHODS = ["iid", "nbb", "mbb", "cb", "sb"]
CASES: list[tuple[str, StatisticLike, float, int]] = [
    ("Mean", "mean", 0.0, 120),
    ("Mean", "mean", 0.5, 120),
    ("Mean", "mean", 0.9, 120),
    ("Mean", "mean", 0.8, 500),
    ("Median", "median", 0.8, 500),
    ("Variance", "variance", 0.8, 500),
    ("Lag-1 autocorrelation", "autocorrelation", 0.8, 500),
    ("The same, `tuples=False`", tsrs.Autocorrelation(tuples=False), 0.8, 500),
]


def main() -> None:
    rng = np.random.default_rng(1)
    print(f"| Statistic | φ | n | {' | '.join(METHODS)} |")
    print("| --- " * (3 + len(METHODS)) + "|")
    for title, statistic, phi, n in CASES:
        process = tsrs.ARMA([phi])
        truth = true_value(process, as_statistic(statistic)).value
        hits = np.zeros(len(METHODS))
        for _ in range(SERIES):
            x = tsrs.simulate(process, n, rng=rng)
            table = tsrs.compare(x, statistic, METHODS, n_resamples=RESAMPLES, rng=rng)
            hits += ((table["low"] <= truth) & (truth <= table["high"])).to_numpy()
        print(f"| {title} | {phi} | {n} | {' | '.join(f'{h / SERIES:.0%}' for h in hits)} |")


if __name__ == "__main__":
    main()
