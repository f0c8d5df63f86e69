"""How near each block-length rule comes to the optimal length, and what its choice costs."""

import warnings

import numpy as np

import tsrs
from tsrs.dependence.autocovariance import variance_of_mean
from tsrs.dependence.politis_white import optimal_lengths
from tsrs.tuning.rules import RULES

SERIES = 1000
CASES = [(0.1, 200), (0.7, 200), (0.7, 800), (-0.4, 800)]


def main() -> None:
    print(f"| φ | n | Optimal length | {' | '.join(f'`{rule}`' for rule in RULES)} |")
    print("| --- " * (3 + len(RULES)) + "|")
    for phi, n in CASES:
        rng, process = np.random.default_rng(1), tsrs.ARMA([phi])
        gamma = process.true_autocovariances(n - 1)
        lengths, errors = [], []
        for _ in range(SERIES):
            x = tsrs.simulate(process, n, rng=rng)
            lengths.append([tsrs.block_length(x, rule=rule).circular for rule in RULES])
            curve = tsrs.tuning_curve(x, "mean", "cb", lengths[-1])
            errors.append(curve["standard_error"] ** 2 / variance_of_mean(gamma) - 1)
        summaries = zip(
            np.median(lengths, axis=0), np.sqrt(np.mean(np.square(errors), axis=0)), strict=True
        )
        cells = " | ".join(f"{length:g} ({error:.0%})" for length, error in summaries)
        print(f"| {phi} | {n} | {optimal_lengths(gamma, n)[1]:.1f} | {cells} |")


if __name__ == "__main__":
    warnings.simplefilter("ignore", tsrs.TsrsWarning)
    main()
