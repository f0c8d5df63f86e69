"""Every named method on every kind of statistic, at one seed.

seeded.json holds what the release of commit b0b0a5c gave. It is a promise, so never write it anew.
"""

import itertools

import numpy as np

import tsrs

METHODS = "iid nbb mbb cb sb tbb m2bb mbj m2bj sj subsampling lpb sieve calibrated".split()  # noqa: SIM905
OF_ONE = {
    name: name
    for name in "mean median trimmed_mean variance std autocovariance autocorrelation ar1 sharpe trend".split()  # noqa: E501, SIM905
} | {
    "quantile": tsrs.Quantile(0.8),
    "joined": tsrs.Autocorrelation(2, tuples=False),
    "function": lambda x: np.mean(np.abs(np.diff(x))),
}
OF_TWO = ("correlation", "slope", "mean_difference")


def numbers(x, statistic, method, **more):
    try:
        result = tsrs.estimate(x, statistic, method, n_resamples=60, diagnose=False, rng=5, **more)
    except tsrs.InputError:
        return None
    return [result.standard_error, *result.confidence_interval, float(result.replicates[7])]


def results(method):
    """By case; None where the method refuses."""
    process, found = tsrs.ARMA([0.6], innovations="skewed", mean=1), {}
    # The longer series takes the paths that share their draws.
    for n in (83, 1203):
        x, y = (tsrs.simulate(process, n, rng=seed) for seed in (1, 2))
        for name, statistic in OF_ONE.items():
            found[f"{n} {name}"] = numbers(x, statistic, method)
        for name in OF_TWO:
            found[f"{n} {name}"] = numbers([x, x + y], name, method)
        for name, kind in itertools.product(("variance", "function"), ("bca", "studentized")):
            found[f"{n} {name} {kind}"] = numbers(x, OF_ONE[name], method, interval=kind)
        try:
            found[f"{n} resample"] = tsrs.resample(x, method, 2, rng=5)[1, [0, 40, 82]].tolist()
        except tsrs.InputError:
            found[f"{n} resample"] = None
    return found
