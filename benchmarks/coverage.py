"""How often each method's nominal 95% interval, with its automatic settings, covers the truth."""

import numpy as np

import tsrs
from tsrs.methods import METHODS
from tsrs.statistics import StatisticLike, as_statistic
from tsrs.studies.truth import true_value

SERIES, RESAMPLES = 2000, 999
JOINED = tsrs.Autocorrelation(tuples=False)
CASES: list[tuple[str, StatisticLike, float, int]] = [
    ("Mean", "mean", 0.0, 120),
    ("Mean", "mean", 0.5, 120),
    ("Mean", "mean", 0.9, 120),
    ("Mean", "mean", 0.8, 500),
    ("Median", "median", 0.8, 500),
    ("Variance", "variance", 0.8, 500),
    ("Lag-1 autocorrelation", "autocorrelation", 0.8, 500),
]


def coverage(statistic: StatisticLike, phi: float, n: int, methods: list[str]) -> list[float]:
    rng, process = np.random.default_rng(1), tsrs.ARMA([phi])
    truth = true_value(process, as_statistic(statistic)).value
    hits = np.zeros(len(methods))
    for _ in range(SERIES):
        x = tsrs.simulate(process, n, rng=rng)
        table = tsrs.compare(x, statistic, methods, n_resamples=RESAMPLES, diagnose=False, rng=rng)
        hits += ((table["low"] <= truth) & (truth <= table["high"])).to_numpy()
    return list(hits / SERIES)


def main() -> None:
    columns = [coverage(statistic, phi, n, list(METHODS)) for _, statistic, phi, n in CASES]
    print(f"| Method | {' | '.join(f'{name}, φ = {phi}, n = {n}' for name, _, phi, n in CASES)} |")
    print("| --- " * (1 + len(CASES)) + "|")
    for method, shares in zip(METHODS, np.transpose(columns), strict=True):
        print(f"| `{method}` | {' | '.join(f'{share:.0%}' for share in shares)} |")
    print(f"\nThe last case by CB with `tuples=False`: {coverage(JOINED, 0.8, 500, ['cb'])[0]:.0%}")


if __name__ == "__main__":
    main()
