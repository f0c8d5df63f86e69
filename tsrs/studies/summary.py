"""From the trials of many series to coverage, length and error, with their Monte Carlo errors."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tsrs.arrays import Floats
from tsrs.errors import InputError
from tsrs.studies.design import Design
from tsrs.studies.truth import SamplingLaw


class Truth(NamedTuple):
    """What the statistic estimates, its variance, and the Monte Carlo error of that."""

    value: float
    variance: float
    variance_se: float = 0.0

    @classmethod
    def of_law(cls, law: SamplingLaw) -> "Truth":
        if law.standard_error.exact or law.deviations is None:
            return cls(law.target.value, law.standard_error.value**2)
        return cls.of_draws(law.target.value, law.deviations)

    @classmethod
    def of_draws(cls, value: float, draws: Floats) -> "Truth":
        return cls(value, *_variance(draws[np.isfinite(draws)]))


def summarize(design: Design, trials: Floats, truth: Truth) -> pd.DataFrame:
    """``trials`` is by series, method and field of a `Trial`."""
    rows = []
    for method, of_method in zip(design.methods, trials.swapaxes(0, 1), strict=True):
        _, errors, low, high, _ = of_method[np.isfinite(of_method[:, 1])].T
        if errors.size < 2:
            raise InputError(
                f"The {method.title} gave a result on only {errors.size} of the {len(trials):,} "
                "series. Try it with tsrs.estimate on one of them, which will say why.",
                page={"with tsrs.estimate on one of them": "on the Answer page"},
            )
        misses = errors**2 - truth.variance
        bias, bias_se = _mean(misses)
        mse, mse_se = _mean(misses**2)
        measures = {
            "coverage": _share((low <= truth.value) & (truth.value <= high)),
            "mean_length": _mean(high - low),
            "bias": (bias, math.hypot(bias_se, truth.variance_se)),
            "variance": _variance(misses),
            "mse": (mse, math.hypot(mse_se, 2 * bias * truth.variance_se)),
        }
        row: dict[str, object] = {"method": method.name}
        for name, (value, error) in measures.items():
            row |= {name: value, f"{name}_se": error}
        rows.append({**row, "n_series": errors.size, "settings": method.settings})
    return pd.DataFrame(rows).assign(
        true_value=truth.value,
        true_variance=truth.variance,
        seed=design.request.seed,
        process=repr(design.process),
        n=design.n,
        statistic=design.statistic.label,
        confidence_level=design.request.confidence_level,
    )


def _share(hits: NDArray[np.bool_]) -> tuple[float, float]:
    """A run without a miss is no proof, so for its error it counts as having half of one."""
    share = float(hits.mean())
    short_of_sure = min(max(share, 0.5 / hits.size), 1 - 0.5 / hits.size)
    return share, math.sqrt(short_of_sure * (1 - short_of_sure) / hits.size)


def _mean(draws: Floats) -> tuple[float, float]:
    return float(draws.mean()), float(draws.std(ddof=1) / math.sqrt(draws.size))


def _variance(draws: Floats) -> tuple[float, float]:
    """With the count as divisor, so that the MSE is exactly the squared bias plus the variance."""
    return _mean((draws - draws.mean()) ** 2)
