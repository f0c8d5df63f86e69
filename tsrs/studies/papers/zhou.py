"""Zhou & Lahiri (2024), section 5: the stationary jackknife against three older methods."""

import math
from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from tsrs.arrays import Floats
from tsrs.methods import METHODS, Method
from tsrs.processes.presets import PRESETS, ZHOU_LAHIRI
from tsrs.processes.simulation import simulate
from tsrs.statistics import as_statistic
from tsrs.statistics.lagged import AR1Coefficient
from tsrs.statistics.moments import Moments
from tsrs.studies.papers.experiment import (
    Case,
    Cell,
    Experiment,
    Measurements,
    Printed,
    mean,
    published,
)
from tsrs.studies.papers.measuring import scaled_variance
from tsrs.studies.truth import sampling_law
from tsrs.tuning.curve import tuning_curve

_N = 1000
_QUANTITY = "variance times n"
# SJ cuts its blocks at ⌊2l·ln n⌋, which must stay below n. So it cannot follow the paper to 80.
_LONGEST_SJ = _N / (2 * math.log(_N))
_WIDE_RANGE = (*range(1, 11), *range(15, 81, 5))
_JACKKNIVES: dict[str, Sequence[int]] = {
    "mbj": _WIDE_RANGE,
    "sj": [each for each in _WIDE_RANGE if each < _LONGEST_SJ],
}
_FOUR_METHODS = dict.fromkeys(("mbb", "sb", "mbj", "sj"), (10, 20, 30))


class _ThroughTheOrigin(AR1Coefficient):
    """Their model has no intercept. Fitting one would raise Table I by about 0.02."""

    def of_moments(self, moments: Moments) -> Floats:
        (before, after), covariance = moments.mean, moments.covariance
        return (covariance[0, 1] + before * after) / (covariance[0, 0] + before**2)


def _method(name: str, length: int) -> Method:
    return METHODS[name]().with_setting("block_length", length)


def _cell(name: str, length: int, printed: Printed | None = None) -> Cell:
    return Cell(METHODS[name].abbreviation, _QUANTITY, mean, (f"{name} {length}",), printed, length)


def _mean_case(lengths: Mapping[str, Sequence[int]], key: str) -> Case:
    """The mean's variance is exact under each method, so no resamples need be drawn."""
    preset = PRESETS[key]

    def measure(rng: np.random.Generator) -> Measurements:
        x = simulate(preset.process, _N, rng=rng)
        found: Measurements = {}
        for name, tried in lengths.items():
            errors = tuning_curve(x, "mean", name, tried)["standard_error"]
            found |= {
                f"{name} {length}": _N * e**2 for length, e in zip(tried, errors, strict=True)
            }
        return found

    gamma = np.asarray(preset.process.true_autocovariances(_N))
    cells = [_cell(name, length) for name, tried in lengths.items() for length in tried]
    return Case(preset.title, _N, measure, cells, truth=float(2 * gamma.sum() - gamma[0]))


def _trimmed_case(key: str, length: int) -> Case:
    preset, statistic = PRESETS[key], as_statistic("trimmed_mean")

    def measure(rng: np.random.Generator) -> Measurements:
        x = simulate(preset.process, _N, rng=rng)
        return {f"sj {length}": scaled_variance(x, statistic, _method("sj", length), 2, rng)}

    truth = _N * sampling_law(preset.process, statistic, _N).standard_error.value ** 2
    return Case(preset.title, _N, measure, [_cell("sj", length)], truth)


def _coefficient_cases() -> list[Case]:
    """Their pairwise bootstrap has a block length, so it is MBB on the pairs (x[t], x[t+1])."""
    preset, n, statistic, printed = PRESETS["zl-ar0.5"], 200, _ThroughTheOrigin(), {}
    for word, name in {"sj": "sj", "pairwise_bootstrap": "mbb"}.items():
        for row in published("zhou_lahiri", source="table_1", method=word):
            spread = float(row["standard_error"]) * math.sqrt(int(row["replications"]))
            printed[name, int(row["block_length"])] = Printed.read(row["value"], spread)

    def measure(rng: np.random.Generator) -> Measurements:
        x = simulate(preset.process, n, rng=rng)
        return {
            f"{name} {length}": scaled_variance(x, statistic, _method(name, length), 500, rng)
            for name, length in printed
        }

    cells = [_cell(name, length, figure) for (name, length), figure in printed.items()]
    return [Case(preset.title, n, measure, cells)]


def _mean_graph(
    number: int, title: str, lengths: Mapping[str, Sequence[int]], keys: list[str], note: str
) -> Experiment:
    return Experiment(
        f"zl-fig{number}",
        ZHOU_LAHIRI,
        f"Figure {number}: {title}",
        lambda: list(map(partial(_mean_case, lengths), keys)),
        800,
        0.012,
        note,
        is_graph=True,
    )


_ONE_SERIES = "The paper draws one series, and SJ up to 80; its own cut-off stops SJ at 72."
EXPERIMENTS = (
    _mean_graph(1, "SJ and MBJ, positive MA", _JACKKNIVES, ["zl-ma3"], _ONE_SERIES),
    _mean_graph(2, "SJ and MBJ, alternating MA", _JACKKNIVES, ["zl-ma4"], _ONE_SERIES),
    _mean_graph(
        3,
        "four methods, AR(1)",
        _FOUR_METHODS,
        ["zl-ar-0.3", "zl-ar0.5", "zl-ar0.8"],
        "Estimates of n times the mean's variance, with blocks of 1, 2 and 3 times the cube root "
        "of n.",
    ),
    _mean_graph(
        5,
        "four methods, ARMA(2, 1)",
        _FOUR_METHODS,
        ["zl-arma"],
        "The true value is 7.111. The paper's 6.994 is an estimate from 200 series.",
    ),
    Experiment(
        "zl-fig6",
        ZHOU_LAHIRI,
        "Figure 6: SJ, trimmed mean",
        lambda: list(map(_trimmed_case, ("zl-ar0.2", "zl-ar0.5", "zl-ar0.8"), (9, 18, 27))),
        800,
        0.006,
        "A fifth is cut from each end. The true values are simulated, to about 2%.",
        is_graph=True,
    ),
    Experiment(
        "zl-1",
        ZHOU_LAHIRI,
        "Table I: SJ and MBB, AR(1) coefficient",
        _coefficient_cases,
        500,
        0.01,
        "The true value is 0.75. The paper's pairwise bootstrap is MBB on pairs of neighbors.",
    ),
)
